#include "vertex_rt/io/cells.h"

enum { SHOWN_BYTES = 40 };

void record_begin(Record *record, size_t longest)
{
    record->count = record->filled = record->scratch_used = 0;
    record->lines = 1;
    if (longest > record->scratch_size) {
        g_free(record->scratch);
        record->scratch = g_malloc(record->scratch_size = longest);
    }
}

void record_add(Record *record, Cell cell)
{
    if (record->count == record->capacity)
        record->cells = g_renew(Cell, record->cells, record->capacity = 2 * record->count + 16);
    record->cells[record->count++] = cell;
    if (cell.length || cell.quoted)
        record->filled = record->count;
}

void record_free(Record *record)
{
    g_free(record->cells);
    g_free(record->scratch);
}

static inline bool ends_cell(char c, char separator)
{
    return c == separator || is_line_end(c) || (separator == BLANKS && c == '\t');
}

static inline bool is_padding(char c, char separator)
{
    return is_blank(c) && (c != separator || separator == BLANKS);
}

static inline const char *skip_padding(const char *at, char separator)
{
    while (is_padding(*at, separator))
        at++;
    return at;
}

static const char *take_bare(Record *record, const char *start, char separator)
{
    const char *end = start;
    while (!ends_cell(*end, separator))
        end++;
    size_t length = (size_t)(end - start);
    while (length && is_blank(start[length - 1]))
        length--;
    record_add(record, (Cell){start, length, false});
    return end;
}

/* The quote that ends the cell whose text begins at `at`, or NULL. */
static const char *closing_quote(const char *at, const char *end)
{
    while ((at = memchr(at, '"', (size_t)(end - at))) && at[1] == '"')
        at += 2;
    return at;
}

static int count_line_ends(const char *at, const char *end)
{
    int count = 0;
    for (; at < end; at++)
        count += *at == '\n' || (*at == '\r' && at[1] != '\n');
    return count;
}

static void take_quoted(Record *record, const char *at, const char *end)
{
    char *start = record->scratch + record->scratch_used, *to = start;
    for (; at < end; at += *at == '"' ? 2 : 1)
        *to++ = *at;
    record->scratch_used += (size_t)(to - start);
    record_add(record, (Cell){start, (size_t)(to - start), true});
}

/* A cell such as "Weird Al" Yankovic only happens to start with a quote, and is taken as it is. */
SplitResult record_split(Record *record, Block text, char separator, bool quotes, size_t needed)
{
    const char *at = skip_padding(text.at, separator);
    record_begin(record, (size_t)(text.end - text.at));
    while (separator != BLANKS || !(is_line_end(*at) || (*at == '#' && record->count >= needed))) {
        const char *close = quotes && *at == '"' ? closing_quote(at + 1, text.end) : at;
        if (!close)
            return SPLIT_OPEN_QUOTE;
        const char *after =
            separator == BLANKS ? close + 1 : skip_padding(close + (close > at), separator);
        int lines = count_line_ends(at, close);
        if (close > at && ends_cell(*after, separator)) {
            take_quoted(record, at + 1, close);
            record->lines += lines;
            at = after;
        } else if (lines) {
            return SPLIT_BAD_QUOTE;
        } else {
            at = take_bare(record, at, separator);
        }
        if (is_line_end(*at))
            break;
        at = skip_padding(at + 1, separator);
    }
    record->next = next_line(at, text.end);
    return SPLIT_DONE;
}

bool cell_is(Cell cell, const char *name)
{
    return cell.length == strlen(name) && !g_ascii_strncasecmp(cell.at, name, cell.length);
}

char *cell_shown(Cell cell)
{
    GString *shown = g_string_new(NULL);
    bool is_text = g_utf8_validate_len(cell.at, cell.length, NULL);
    size_t i = 0;
    for (; i < cell.length && (i < SHOWN_BYTES || (is_text && (cell.at[i] & 0xc0) == 0x80)); i++)
        if (g_ascii_iscntrl(cell.at[i]) || (!is_text && cell.at[i] & 0x80))
            g_string_append_printf(shown, "\\x%02x", (unsigned char)cell.at[i]);
        else
            g_string_append_c(shown, cell.at[i]);
    g_string_append(shown, i < cell.length ? "..." : "");
    return g_string_free(shown, FALSE);
}
