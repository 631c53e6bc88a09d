/* Adjacency matrices: a square of numbers, perhaps with labels above it and to its left. */
#include "vertex_rt/base/number.h"
#include "vertex_rt/io/detect.h"

static char separator_of(const Head *head, const char *line)
{
    for (const char *separator = "\t;,|"; !head->hints->separator && *separator; separator++)
        if (memchr(line, *separator, (size_t)(line_end(line) - line)))
            return *separator;
    return head->hints->separator ? head->hints->separator : BLANKS;
}

static const Record *split_line(const Head *head, const char *line, char separator)
{
    record_split(&head->parser->record, (Block){line, next_line(line, head->rest.end)}, separator,
                 head->hints->quotes, SIZE_MAX);
    return &head->parser->record;
}

/* The first line holds labels if it has an empty corner, or is a cell shorter than the next. */
static char **labels_of(const Head *head, char separator)
{
    const char *first = head_first_line(head), *second = head_line_after(head, first);
    size_t below = second < head->rest.end ? split_line(head, second, separator)->filled : 0;
    const Record *record = split_line(head, first, separator);
    size_t corner = record->filled + 1 != below;
    if (!record->filled || (corner && cell_is_number(record->cells[0])))
        return NULL;
    char **labels = g_new0(char *, record->filled + 1);
    for (size_t at = corner; at < record->filled; at++)
        labels[at - corner] = g_strndup(record->cells[at].at, record->cells[at].length);
    return labels;
}

typedef struct {
    bool has_zero_diagonal, is_binary;
} Entries;

static bool judge_row(const Record *record, size_t first, size_t row, Entries *entries)
{
    for (size_t at = first; at < record->filled; at++) {
        VrtValue value;
        if (parse_value(record->cells[at].at, record->cells[at].length, VRT_DOUBLE, &value))
            return false;
        entries->is_binary &= value.f == 0 || value.f == 1;
        entries->has_zero_diagonal &= at - first != row || value.f == 0;
    }
    return true;
}

/* A few rows of a table can make a square too, but hardly one with these entries or labels. */
size_t looks_like_matrix(const Head *head)
{
    const Parser *parser = head->parser;
    const char *line = head_first_line(head);
    if (line == head->rest.end || parser->arity < 2 || parser->arity > 3 ||
        parser->types[0] != parser->types[1] || is_floating(parser->types[0]))
        return 0;
    char separator = separator_of(head, line);
    g_auto(GStrv) labels = labels_of(head, separator);
    size_t size = labels ? g_strv_length(labels) : split_line(head, line, separator)->filled;
    size_t rows = 0, first = labels != NULL;
    Entries entries = {true, true};
    for (line = labels ? head_line_after(head, line) : line; line < head->rest.end;
         line = head_line_after(head, line), rows++) {
        const Record *record = split_line(head, line, separator);
        if (rows == size || record->filled != first + size ||
            (labels && !cell_is(record->cells[0], labels[rows])) ||
            !judge_row(record, first, rows, &entries))
            return 0;
    }
    bool is_named = labels && size > 1 && !cell_is_number(cell_of_text(*labels));
    if ((head->whole && rows < size) || rows < 2)
        return 0;
    return is_named || (size >= 3 && (entries.has_zero_diagonal || entries.is_binary))
               ? size + first
               : 0;
}

void detect_matrix(Head *head)
{
    Dialect *dialect = &head->parser->dialect;
    head_skip_to(head, head_first_line(head));
    if (head->rest.at == head->rest.end)
        return;
    dialect->separator = separator_of(head, head->rest.at);
    dialect->decimal = dialect->separator == ';' ? DECIMAL_EITHER : DECIMAL_POINT;
    dialect->labels = labels_of(head, dialect->separator);
    dialect->usual_cells = dialect->labels
                               ? g_strv_length(dialect->labels)
                               : split_line(head, head->rest.at, dialect->separator)->filled;
    dialect->touches_by_rows = head->parser->arity > 1;
    if (dialect->labels)
        head_skip_to(head, next_line(head->rest.at, head->rest.end));
}
