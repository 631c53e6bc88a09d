/* Graphs whose lines could pass for a table: adjacency lists, Giraph's text, and networkx's edges.
 */
#include "vertex_rt/io/columns.h"
#include "vertex_rt/io/detect.h"
#include "vertex_rt/io/dictionary.h"

#define FOR_EACH_LINE(line, head, count)                          \
    for (const char *line = head_first_line(head);                \
         (line) < (head)->rest.end && (count)++ < EXAMINED_LINES; \
         (line) = head_line_after(head, line))

static gpointer key_of_cell(Cell cell)
{
    return (gpointer)vrt_string(cell.at, cell.length);
}

static bool may_be_lists(const Parser *parser)
{
    return parser->arity >= 2 && parser->types[0] == parser->types[1] &&
           !is_floating(parser->types[0]) && !parser->dialect.rearranged &&
           (parser->dialect.separator == BLANKS || parser->dialect.separator == '\t');
}

static bool is_vertex(const Parser *parser, Cell cell)
{
    VrtValue value;
    return !parser_read_cell(parser, 0, cell, &value) && *cell.at != '"';
}

static bool has_all(GHashTable *set, const GPtrArray *keys)
{
    for (guint i = 0; i < keys->len; i++)
        if (!g_hash_table_contains(set, keys->pdata[i]))
            return false;
    return true;
}

/* Lines of different lengths could also be edges with optional columns. In an adjacency list no
 * line starts with the same vertex as another, and the further cells are vertices too. */
bool looks_like_adjacency(const Head *head)
{
    const Parser *parser = head->parser;
    g_autoptr(GHashTable) starts = g_hash_table_new(NULL, NULL),
                          known = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) further = g_ptr_array_new();
    uint64_t lengths = 0;
    int lines = 0;
    if (parser->arity != 2 || !may_be_lists(parser) ||
        (parser->has_strings && parser->dialect.separator == '\t'))
        return false;
    FOR_EACH_LINE (line, head, lines) {
        const Record *record = head_split(head, line);
        if (!g_hash_table_add(starts, key_of_cell(record->cells[0])))
            return false;
        for (size_t i = 0; i < MIN(record->count, EXAMINED_LINES); i++) {
            if (!is_vertex(parser, record->cells[i]))
                return false;
            if (i < 2)
                g_hash_table_add(known, key_of_cell(record->cells[i]));
            else
                g_ptr_array_add(further, key_of_cell(record->cells[i]));
        }
        lengths |= UINT64_C(1) << MIN(record->count, 63);
    }
    bool closed = further->len > 0 && has_all(known, further);
    return __builtin_popcountll(lengths) >= (closed ? 2 : parser->has_strings ? 64 : 3);
}

/* Every line has pairs of a vertex and a number. An adjacency list whose vertices all have an odd
 * number of neighbours looks the same, unless one of those numbers is no vertex. */
bool looks_like_giraph_text(const Head *head)
{
    const Parser *parser = head->parser;
    g_autoptr(GHashTable) starts = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) targets = g_ptr_array_new(), numbers = g_ptr_array_new();
    uint64_t lengths = 0;
    int lines = 0;
    bool has_fractions = false;
    if (parser->arity > 3 || !may_be_lists(parser))
        return false;
    FOR_EACH_LINE (line, head, lines) {
        const Record *record = head_split(head, line);
        if (record->count % 2 || !g_hash_table_add(starts, key_of_cell(record->cells[0])))
            return false;
        for (size_t i = 0; i < MIN(record->count, EXAMINED_LINES); i++) {
            if (i % 2 ? !cell_is_number(record->cells[i]) : !is_vertex(parser, record->cells[i]))
                return false;
            has_fractions |= i % 2 && cell_as_count(record->cells[i]) < 0;
            g_ptr_array_add(i % 2 ? numbers : targets, key_of_cell(record->cells[i]));
        }
        lengths |= UINT64_C(1) << MIN(record->count / 2, 63);
    }
    bool complete = head->whole && lines <= EXAMINED_LINES,
         closed = complete && has_all(starts, targets);
    if (__builtin_popcountll(lengths) < (closed || has_fractions ? 2 : 3))
        return false;
    return parser->arity == 3 || has_fractions || (closed && !has_all(starts, numbers));
}

/* The separator under which the first line is an edge and a dictionary, or 0. */
static char networkx_separator(const Head *head)
{
    const char *line = head_first_line(head);
    for (const char *separator = "\t,;| "; *separator && line < head->rest.end; separator++) {
        char tried = head->hints->separator ? head->hints->separator : *separator;
        if (dictionary_split_edge(&head->parser->record, (Block){line, head->rest.end}, tried))
            return tried;
    }
    return 0;
}

static GPtrArray *networkx_keys(const Head *head, char separator)
{
    GPtrArray *keys = g_ptr_array_new();
    Record *record = &head->parser->record;
    int lines = 0;
    FOR_EACH_LINE (line, head, lines) {
        if (!dictionary_split_edge(record, (Block){line, head->rest.end}, separator))
            continue;
        for (size_t at = 2; at < record->count && keys->len < EXAMINED_LINES; at += 2) {
            const char *key = vrt_string(record->cells[at].at, record->cells[at].length)->bytes;
            if (!g_ptr_array_find(keys, key, NULL))
                g_ptr_array_add(keys, (char *)key);
        }
    }
    return keys;
}

static bool ends_in_dictionary(const Head *head)
{
    const char *line = head_first_line(head), *end = line < head->rest.end ? line_end(line) : line;
    size_t length = (size_t)(end - line);
    return length > 3 && end[-1] == '}' &&
           (!memcmp(end - 3, " {}", 3) || memmem(line, length, " {'", 3));
}

/* Between tabs, a third column of strings may be meant to get the dictionary's text. A line with
 * too many names in front of its dictionary counts, so that it is an error. */
bool looks_like_networkx(const Head *head)
{
    const Parser *parser = head->parser;
    char separator = networkx_separator(head);
    if (!separator)
        return !head->hints->separator && ends_in_dictionary(head) &&
               !has_extension_among(head->path, ".csv .tsv") &&
               strpbrk(head_first_line(head), "\t\r\n")[0] != '\t';
    g_autoptr(GPtrArray) keys = networkx_keys(head, separator);
    bool takes_text = separator == '\t' && parser->arity > 2 && parser->types[2] == VRT_STRING;
    for (guint i = 0; takes_text && i < keys->len; i++)
        takes_text = g_ascii_strcasecmp(keys->pdata[i], table_column(parser->table, 2)->name) != 0;
    return !takes_text && !(head->hints->columns && g_ascii_isdigit(**head->hints->columns));
}

void detect_networkx(Head *head)
{
    char separator = networkx_separator(head);
    head->parser->dialect.separator = separator ? separator : BLANKS;
    g_autoptr(GPtrArray) keys = networkx_keys(head, head->parser->dialect.separator);
    if (separator)
        columns_choose_attributes(head->parser, head->hints->columns, keys);
}
