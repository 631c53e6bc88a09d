#include "tools/shell/lines.h"

#include "tools/shell/dot_commands.h"
#include "translator/limits.h"
#include "translator/outline.h"
#include "translator/translator.h"

/* Placing a statement costs time by its column, so those beyond this one are handed over together.
 */
enum { FAR_COLUMN = 1000 };

static void enter(Shell *shell, Unfinished *unfinished, size_t length)
{
    g_autofree char *text = g_strndup(unfinished->text->str, length),
                    *line = g_strdup_printf("%d", unfinished->line),
                    *column = g_strdup_printf("%d", unfinished->column);
    g_string_erase(unfinished->text, 0, (gssize)length);
    for (const char *at = text; *at; at++)
        if (*at == '\n')
            unfinished->line++, unfinished->column = 1;
        else
            unfinished->column += (*at & 0xc0) != 0x80;
    shell_do(shell,
             (const char *[]){"enter", text, STANDARD_INPUT_NAME, line, column,
                              shell->is_typed ? "tell" : NULL, NULL},
             false);
}

void lines_flush(Shell *shell, Unfinished *unfinished)
{
    g_string_set_size(unfinished->text, strlen(g_strchomp(unfinished->text->str)));
    if (unfinished->text->len)
        enter(shell, unfinished, unfinished->text->len);
}

static bool is_in_comment(const Unfinished *unfinished)
{
    g_autofree char *ended = g_strconcat(unfinished->text->str, "\n.", NULL);
    return !outline_first_statement(ended, &(bool){false});
}

static void enter_finished(Shell *shell, Unfinished *unfinished)
{
    bool is_blank = false;
    for (size_t length; !shell->has_ended &&
                        (length = outline_first_statement(unfinished->text->str, &is_blank));) {
        for (size_t more;
             unfinished->column > FAR_COLUMN &&
             (more = outline_first_statement(unfinished->text->str + length, &is_blank));)
            length += more;
        enter(shell, unfinished, length);
    }
    if (is_blank)
        g_string_truncate(unfinished->text, 0);
}

/* A command or a query at the start of a line ends what is unfinished, so that a missing dot costs
 * only its own statement. */
void lines_take(Shell *shell, Unfinished *unfinished, const char *line)
{
    const char *start = line + strspn(line, " \t\r\n");
    bool starts_anew =
        (is_dot_command(line) || g_str_has_prefix(start, "?-")) && !is_in_comment(unfinished);
    unfinished->is_too_long &= *start && !starts_anew;
    if (starts_anew)
        lines_flush(shell, unfinished);
    shell->line++;
    if (starts_anew && is_dot_command(line)) {
        dot_command_do(shell, line);
    } else if (unfinished->text->len + strlen(line) > MAX_SOURCE_BYTES) {
        shell_complain(shell, "the statement is larger than the limit of 4 MB");
        unfinished->is_too_long = true;
        g_string_truncate(unfinished->text, 0);
    } else if (!unfinished->is_too_long) {
        bool is_first = !unfinished->text->len;
        if (is_first)
            unfinished->line = shell->line, unfinished->column = 1;
        g_string_append(unfinished->text, line);
        if (is_first || strpbrk(line, ".\"/"))
            enter_finished(shell, unfinished);
    }
}
