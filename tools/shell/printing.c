#include "tools/shell/printing.h"

#include "vertex_rt/base/number.h"
#include "vertex_rt/session/protocol.h"

#include <glib.h>
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

enum {
    USUAL_ROWS = 24,
    USUAL_COLUMNS = 80,
    OTHER_LINES = 5, /* the query, the titles, the rule below them, the count and the next prompt */
    FEWEST_ROWS = 3,
};

struct winsize screen_size(int fd)
{
    struct winsize size = {0};
    ioctl(fd, TIOCGWINSZ, &size);
    return (struct winsize){.ws_row = size.ws_row ? size.ws_row : USUAL_ROWS,
                            .ws_col = size.ws_col ? size.ws_col : USUAL_COLUMNS};
}

typedef struct {
    const char *bytes;
    size_t length;
} Text;

static Text text_at(const S2bspColumn *column, int64_t row, char number[LONGEST_NUMBER])
{
    const void *values = column->values;
    if (column->type == S2BSP_STRING)
        return (Text){(const char *)values + column->offsets[row],
                      (size_t)(column->offsets[row + 1] - column->offsets[row])};
    VrtValue value = column->type == S2BSP_INT     ? VRT_I(((const int32_t *)values)[row])
                     : column->type == S2BSP_LONG  ? VRT_I(((const int64_t *)values)[row])
                     : column->type == S2BSP_FLOAT ? VRT_F(((const float *)values)[row])
                                                   : VRT_F(((const double *)values)[row]);
    return (Text){number, format_number(number, value, (VrtType)column->type)};
}

/* ---- For other programs ---- */

static void print_cell(Text text, bool is_string)
{
    bool quoted = false;
    for (size_t i = 0; is_string && i < text.length; i++)
        quoted |= text.bytes[i] == '\t' || text.bytes[i] == '\r' || text.bytes[i] == '\n';
    if (!quoted) {
        fwrite_unlocked(text.bytes, 1, text.length, stdout);
        return;
    }
    putchar('"');
    for (size_t i = 0; i < text.length; i++) {
        if (text.bytes[i] == '"')
            putchar('"');
        putchar(text.bytes[i]);
    }
    putchar('"');
}

void print_rows(const S2bspResult *result)
{
    char number[LONGEST_NUMBER];
    if (!result->column_count)
        puts(result->row_count ? "true" : "false");
    for (int64_t row = 0; row < result->row_count; row++)
        for (int c = 0; c < result->column_count; c++) {
            print_cell(text_at(&result->columns[c], row, number),
                       result->columns[c].type == S2BSP_STRING);
            putchar_unlocked(c + 1 < result->column_count ? '\t' : '\n');
        }
}

void print_lines(const S2bspResult *result)
{
    char number[LONGEST_NUMBER];
    for (int64_t row = 0; row < result->row_count; row++) {
        print_cell(text_at(result->columns, row, number), false);
        putchar('\n');
    }
}

/* ---- For people ---- */

typedef struct {
    char *text;
    int width; /* on the screen */
} Cell;

/* Data must not steer the terminal, so control characters and stray bytes are spelled out. */
static Cell cell_of(Text text, int widest)
{
    GString *shown = g_string_new(NULL);
    const char *at = text.bytes, *end = at + text.length;
    int width = 0;
    while (at < end && width < widest) {
        gunichar letter = g_utf8_get_char_validated(at, end - at);
        size_t before = shown->len;
        if (g_unichar_validate(letter) && !g_unichar_iscntrl(letter)) {
            g_string_append_unichar(shown, letter);
            width += g_unichar_iszerowidth(letter) ? 0 : 1 + g_unichar_iswide(letter);
            at = g_utf8_next_char(at);
            continue;
        }
        if (*at == '\t' || *at == '\n' || *at == '\r')
            g_string_append(shown, *at == '\t' ? "\\t" : *at == '\n' ? "\\n" : "\\r");
        else
            g_string_append_printf(shown, "\\x%02x", (unsigned char)*at);
        width += (int)(shown->len - before);
        at++;
    }
    return (Cell){g_string_free(g_string_append(shown, at < end ? "..." : ""), FALSE),
                  width + (at < end ? 3 : 0)};
}

/* Numbers stand to the right, and strings to the left. */
static void print_line(const S2bspResult *result, const Cell *cells, const int *widths)
{
    for (int c = 0; c < result->column_count; c++) {
        int gap = widths[c] - cells[c].width;
        bool is_left = result->columns[c].type == S2BSP_STRING,
             is_last = c + 1 == result->column_count;
        printf("%*s%s%*s", is_left ? 0 : gap, "", cells[c].text,
               is_last ? 0 : (is_left ? gap : 0) + 2, "");
    }
    putchar('\n');
}

static void print_rule(const S2bspResult *result, const int *widths)
{
    for (int c = 0; c < result->column_count; c++) {
        g_autofree char *dashes = g_strnfill((gsize)widths[c], '-');
        printf("%s%s", dashes, c + 1 < result->column_count ? "  " : "\n");
    }
}

void print_aligned(const S2bspResult *result, bool cuts)
{
    struct winsize screen = screen_size(STDOUT_FILENO);
    int count = result->column_count, widths[MOST_ROW_COLUMNS] = {0};
    int64_t shown = cuts ? MIN(result->row_count, MAX(screen.ws_row - OTHER_LINES, FEWEST_ROWS))
                         : result->row_count;
    char number[LONGEST_NUMBER];
    if (!count) {
        print_rows(result);
        return;
    }
    g_autofree Cell *cells = g_new0(Cell, (shown + 1) * count);
    for (int64_t i = 0; i < (shown + 1) * count; i++) {
        const S2bspColumn *column = &result->columns[i % count];
        cells[i] = cell_of(i < count ? (Text){column->name, strlen(column->name)}
                                     : text_at(column, i / count - 1, number),
                           MAX(screen.ws_col, LONGEST_NUMBER));
        widths[i % count] = MAX(widths[i % count], cells[i].width);
    }
    for (int64_t line = 0; line <= shown; line++) {
        print_line(result, cells + line * count, widths);
        if (!line)
            print_rule(result, widths);
    }
    for (int64_t i = 0; i < (shown + 1) * count; i++)
        g_free(cells[i].text);
    if (shown < result->row_count)
        printf("(the first %" PRId64 " of %" PRId64 " rows; .save writes a whole table)\n", shown,
               result->row_count);
    else if (cuts)
        printf("(%" PRId64 " row%s)\n", shown, shown == 1 ? "" : "s");
}
