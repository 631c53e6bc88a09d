#include "tools/shell/editor.h"

#include "tools/shell/completion.h"
#include "tools/shell/printing.h"

#include <histedit.h>
#include <langinfo.h>
#include <locale.h>
#include <termios.h>
#include <unistd.h>

enum { HISTORY_LINES = 1000, CTRL_C = 3 };

struct Editor {
    const Shell *shell;
    EditLine *line;
    History *history;
    char *history_path;
    FILE *screen;
    bool continues;
};

static Editor *editor_of(EditLine *line)
{
    Editor *editor;
    el_get(line, EL_CLIENTDATA, &editor);
    return editor;
}

static char *prompt(EditLine *line)
{
    return (char *)(editor_of(line)->continues ? "  ...> " : "s2bsp> ");
}

static void list_choices(const Editor *editor, const GPtrArray *choices)
{
    int width = screen_size(fileno(editor->screen)).ws_col, used = width;
    for (guint i = 0; i < choices->len; i++) {
        int length = (int)strlen(choices->pdata[i]) + 2;
        fprintf(editor->screen, "%s%s", used + length > width ? "\n" : "  ",
                (char *)choices->pdata[i]);
        used = (used + length > width ? 0 : used) + length;
    }
    fputc('\n', editor->screen);
}

static unsigned char complete(EditLine *line, int key)
{
    (void)key;
    const LineInfo *info = el_line(line);
    g_autofree char *before = g_strndup(info->buffer, (gsize)(info->cursor - info->buffer));
    Completion completion = completion_of(editor_of(line)->shell->session, before);
    g_autoptr(GPtrArray) choices = completion.choices;
    g_autofree char *more = completion.more;
    if (*more)
        return el_insertstr(line, more) == 0 ? CC_REFRESH : CC_ERROR;
    if (choices->len < 2)
        return CC_REFRESH_BEEP;
    list_choices(editor_of(line), choices);
    return CC_REDISPLAY;
}

static unsigned char cancel(EditLine *line, int key)
{
    (void)line;
    (void)key;
    shell_is_interrupted = true;
    return CC_EOF;
}

static void open_history(Editor *editor)
{
    g_autofree char *folder = g_build_filename(g_get_user_state_dir(), "s2bsp", NULL);
    HistEvent event;
    g_mkdir_with_parents(folder, 0700);
    editor->history_path = g_build_filename(folder, "history", NULL);
    editor->history = history_init();
    history(editor->history, &event, H_SETSIZE, HISTORY_LINES);
    history(editor->history, &event, H_SETUNIQUE, 1);
    history(editor->history, &event, H_LOAD, editor->history_path);
    el_set(editor->line, EL_HIST, history, editor->history);
}

/* Rules are UTF-8, and in any other locale libedit would drop letters from them. */
Editor *editor_open(const Shell *shell)
{
    Editor *editor = g_new0(Editor, 1);
    if (!setlocale(LC_CTYPE, "") || !g_str_equal(nl_langinfo(CODESET), "UTF-8"))
        setlocale(LC_CTYPE, "C.UTF-8");
    editor->shell = shell;
    editor->screen = shell->aligns ? stdout : stderr;
    editor->line = el_init("s2bsp", stdin, editor->screen, stderr);
    el_set(editor->line, EL_CLIENTDATA, editor);
    el_set(editor->line, EL_PROMPT, prompt);
    el_set(editor->line, EL_EDITOR, "emacs");
    el_set(editor->line, EL_SIGNAL, 1);
    el_set(editor->line, EL_ADDFN, "complete", "Complete a name", complete);
    el_set(editor->line, EL_BIND, "^I", "complete", NULL);
    el_set(editor->line, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(editor->line, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_set(editor->line, EL_BIND, "\\e[3~", "ed-delete-next-char", NULL);
    open_history(editor);
    el_source(editor->line, NULL);
    el_set(editor->line, EL_ADDFN, "cancel", "Drop the statement", cancel);
    el_set(editor->line, EL_BIND, "^C", "cancel", NULL);
    el_set(editor->line, EL_BIND, "-a", "^C", "cancel", NULL);
    return editor;
}

void editor_close(Editor *editor)
{
    el_end(editor->line);
    history_end(editor->history);
    g_free(editor->history_path);
    g_free(editor);
}

/* Until the line ends, Ctrl-C is a key, which keeps its place among the others. As a signal it
 * would go unnoticed if it came between two reads. */
static void take_keys(const Editor *editor)
{
    struct termios mode;
    el_set(editor->line, EL_PREP_TERM, 1);
    if (tcgetattr(STDIN_FILENO, &mode) == 0 && mode.c_cc[VINTR] == CTRL_C) {
        mode.c_cc[VINTR] = _POSIX_VDISABLE;
        tcsetattr(STDIN_FILENO, TCSANOW, &mode);
    }
}

const char *editor_read(Editor *editor, bool continues)
{
    HistEvent event;
    int count;
    editor->continues = continues;
    /* Before the prompt shows, or a quick Ctrl-D would be lost in the change of mode. */
    take_keys(editor);
    const char *line = el_gets(editor->line, &count);
    if (!line || count <= 0) {
        fputs(shell_is_interrupted ? "^C\n" : "\n", editor->screen);
        return NULL;
    }
    shell_is_interrupted = false;
    if (line[strspn(line, " \t\n")]) {
        history(editor->history, &event, H_ENTER, line);
        history(editor->history, &event, H_SAVE, editor->history_path);
    }
    return line;
}
