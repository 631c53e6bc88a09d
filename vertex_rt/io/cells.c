#include "vertex_rt/io/cells.h"

#include "vertex_rt/base/number.h"

enum { SHOWN_BYTES = 40 };

SeparatorWords separator_words(char separator)
{
    static const char known[] = "\t ,;|";
    static const SeparatorWords words[] = {{"tabs", "tab"},
                                           {"spaces", "space"},
                                           {"commas", "comma"},
                                           {"semicolons", "semicolon"},
                                           {"bars", "pipe"}};
    const char *at = strchr(known, separator);
    return at && *at ? words[at - known] : (SeparatorWords){"its separator", "SEP"};
}

void record_begin(Record *record, size_t longest)
{
    record->count = record->filled = record->scratch_used = 0;
    record->lines = 1;
    record->saw_backslash = record->is_backslashed = false;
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
static const char *closing_quote(Record *record, const char *at, const char *end, Quoting quotes)
{
    if (quotes == QUOTES_BACKSLASHED) {
        while (at < end && *at != '"')
            at += *at == '\\' ? 2 : 1;
        return at < end ? at : NULL;
    }
    for (; (at = memchr(at, '"', (size_t)(end - at))); at += 2) {
        record->saw_backslash |= at[-1] == '\\';
        if (at[1] != '"')
            break;
    }
    return at;
}

static int count_line_ends(const char *at, const char *end)
{
    int count = 0;
    for (; at < end; at++)
        count += *at == '\n' || (*at == '\r' && at[1] != '\n');
    return count;
}

/* Unless the user has said so, a backslash escapes only in a cell that has a quote to escape. A
 * name is then read the same whatever else its line holds. */
static void take_quoted(Record *record, const char *at, const char *end, Quoting quotes, bool sure)
{
    char *start = record->scratch + record->scratch_used, *to = start;
    bool escapes = quotes == QUOTES_BACKSLASHED && (sure || memchr(at, '"', (size_t)(end - at)));
    for (; at < end; at++) {
        at += escapes ? *at == '\\' && (at[1] == '"' || at[1] == '\\') : *at == '"';
        *to++ = *at;
    }
    record->scratch_used += (size_t)(to - start);
    record_add(record, (Cell){start, (size_t)(to - start), true});
}

typedef struct {
    Block text;
    char separator;
    size_t needed;
    bool sure; /* of how quotes are written */
} Splitting;

/* A cell such as "Weird Al" Yankovic only happens to start with a quote, and is taken as it is. */
static SplitResult split(Record *record, const Splitting *how, Quoting quotes)
{
    char separator = how->separator;
    const char *at = skip_padding(how->text.at, separator), *end = how->text.end;
    record_begin(record, (size_t)(end - how->text.at));
    while (separator != BLANKS ||
           !(is_line_end(*at) || (*at == '#' && record->count >= how->needed))) {
        const char *close =
            quotes != QUOTES_NONE && *at == '"' ? closing_quote(record, at + 1, end, quotes) : at;
        if (!close)
            return SPLIT_OPEN_QUOTE;
        const char *after =
            separator == BLANKS ? close + 1 : skip_padding(close + (close > at), separator);
        int lines = count_line_ends(at, close);
        if (close > at && ends_cell(*after, separator)) {
            take_quoted(record, at + 1, close, quotes, how->sure);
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
    record->next = next_line(at, end);
    return SPLIT_DONE;
}

/* Whether no quote is left over in a cell that is not quoted. */
static bool is_clean(const Record *record, SplitResult result)
{
    for (const Cell *cell = record->cells; cell && cell < record->cells + record->count; cell++)
        if (!cell->quoted && memchr(cell->at, '"', cell->length))
            return false;
    return result == SPLIT_DONE;
}

/* Spark and R write a quote as \", which in standard CSV ends a cell such as "C:\". Each record is
 * judged by itself, since the first such quote may come anywhere in a file. A reading that is clean
 * and stays on one line is best, and the standard one wins a tie. */
SplitResult record_split(Record *record, Block text, char separator, Quoting quotes, size_t needed)
{
    const Splitting how = {text, separator, needed, quotes != QUOTES_EITHER};
    SplitResult standard = split(record, &how, quotes);
    if (how.sure || !record->saw_backslash || (is_clean(record, standard) && record->lines == 1))
        return standard;
    bool standard_may_do = standard == SPLIT_OPEN_QUOTE || is_clean(record, standard);
    SplitResult other = split(record, &how, QUOTES_BACKSLASHED);
    if (is_clean(record, other) && (record->lines == 1 || !standard_may_do)) {
        record->is_backslashed = true;
        return SPLIT_DONE;
    }
    return other == SPLIT_OPEN_QUOTE && !standard_may_do ? other : split(record, &how, quotes);
}

bool cell_is_number(Cell cell)
{
    char copy[LONGEST_NUMBER] = "";
    VrtValue value;
    if (!cell.length || cell.length >= sizeof copy)
        return false;
    for (size_t i = 0; i < cell.length; i++)
        copy[i] = cell.at[i] == ',' ? '.' : cell.at[i];
    return !parse_value(copy, cell.length, VRT_DOUBLE, &value);
}

int64_t cell_as_count(Cell cell)
{
    VrtValue value;
    if (parse_value(cell.at, cell.length, VRT_LONG, &value))
        return -1;
    return value.i >= 0 && value.i < INT64_MAX / 2 ? value.i : -1;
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
