/* s2bsp-shell, which `s2bsp shell` becomes. */
#include "tools/cli/usage.h"
#include "tools/shell/editor.h"
#include "tools/shell/lines.h"
#include "translator/limits.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/run/options.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

static void read_terminal(Shell *shell, Unfinished *unfinished)
{
    Editor *editor = editor_open(shell);
    fputs("s2bsp " VRT_VERSION ". Statements end in a dot. Try .help; Ctrl-D ends the session.\n",
          stderr);
    while (!shell->has_ended) {
        shell_is_interrupted = false;
        const char *line = editor_read(editor, unfinished->text->len);
        if (line)
            lines_take(shell, unfinished, line);
        else if (shell_is_interrupted)
            g_string_truncate(unfinished->text, 0);
        else
            break;
    }
    editor_close(editor);
}

/* Returns false at the end. Of a line that is too long, only enough is kept to refuse it. */
static bool read_line(GString *line)
{
    g_string_truncate(line, 0);
    for (int letter = 0; letter != '\n' && (letter = getchar_unlocked()) != EOF;)
        if (line->len <= MAX_SOURCE_BYTES)
            g_string_append_c(line, (char)letter);
    return line->len > 0;
}

static void read_script(Shell *shell, Unfinished *unfinished)
{
    g_autoptr(GString) line = g_string_new(NULL);
    while (!shell->has_ended && read_line(line)) {
        bool has_mark = !shell->line && g_str_has_prefix(line->str, "\xef\xbb\xbf");
        shell_is_interrupted = false;
        if (strlen(line->str) == line->len) {
            lines_take(shell, unfinished, line->str + (has_mark ? 3 : 0));
            continue;
        }
        shell->line++;
        shell_complain(shell, "this is not UTF-8 text; if it is UTF-16, save it as UTF-8");
        shell->has_ended = shell->line == 1;
    }
    if (ferror(stdin))
        shell_complain(shell, "cannot read standard input: %s", g_strerror(errno));
}

int main(int argc, char **argv)
{
    (void)argc;
    Flags flags = usage_parse("shell", argv + 1);
    g_autoptr(GPtrArray) options = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    Shell shell = {.is_typed = isatty(STDIN_FILENO),
                   .aligns = isatty(STDIN_FILENO) && isatty(STDOUT_FILENO)};
    Unfinished unfinished = {.text = program_string()};
    flags_pass_on(options, &flags, run_flags);
    shell_open(&shell, (const char *const *)options->pdata);
    for (guint i = 0; i < flags.operands->len && !shell.has_ended; i++)
        shell_do(&shell, (const char *[]){"read", flags.operands->pdata[i], NULL}, false);
    if (shell.is_typed)
        read_terminal(&shell, &unfinished);
    else
        read_script(&shell, &unfinished);
    bool is_broken = shell.has_ended && shell.has_failed;
    if (!shell.is_typed && !is_broken) {
        lines_flush(&shell, &unfinished);
        shell.line = 0;
        shell_do(&shell, (const char *[]){"finish", NULL}, false);
    }
    signal(SIGINT, SIG_IGN);
    s2bsp_close(shell.session);
    shard_destroy();
    return shell.has_failed && !shell.is_typed;
}
