/* The graph formats that are read line by line. */
#include "vertex_rt/base/number.h"
#include "vertex_rt/io/arcs.h"
#include "vertex_rt/io/detect.h"
#include "vertex_rt/io/dictionary.h"
#include "vertex_rt/io/json.h"

#include <inttypes.h>

static const Field absent = {{NULL, 0, false}, 0};

static Field field_at(const Parser *parser, size_t place)
{
    return place < parser->record.count ? (Field){parser->record.cells[place], place} : absent;
}

static void touch(const Parser *parser, int64_t vertex)
{
    if (parser->census)
        census_touch(parser->census, (uint64_t)vertex);
}

/* Formats that state their number of vertices count them from 1. */
static bool check_vertex(Parser *parser, Field field, int64_t *number)
{
    const Dialect *dialect = &parser->dialect;
    if (dialect->vertices < 0 || dialect->format == FORMAT_KONECT)
        return true;
    *number = cell_as_count(field.cell);
    if (*number >= 1 && *number <= dialect->vertices) {
        touch(parser, *number);
        return true;
    }
    g_autofree char *shown = cell_shown(field.cell);
    return parser_reject(parser,
                         "column %zu: expected a vertex from 1 to %" PRId64
                         ", as the file's header says, but found '%s'",
                         field.place + 1, dialect->vertices, shown);
}

/* A vertex that has no arcs of its own may yet be the target of another's. */
static void declare(const Parser *parser, Field vertex)
{
    VrtValue id;
    if (!parser->census || !parser->dialect.touches_by_rows ||
        parser_read_cell(parser, ARC_SOURCE, vertex.cell, &id))
        return;
    uint64_t key = parser_key_of(parser, id);
    g_array_append_val(parser->census->declared, key);
}

/* The neighbours from `first` on, each followed by a weight if the format has them. */
static bool add_neighbours(Parser *parser, Field vertex, size_t first)
{
    size_t count = parser->record.filled, step = parser->dialect.weighted ? 2 : 1;
    if (count < first || (count - first) % step)
        return parser_reject(parser, "the line ends before column %zu: a weight is missing",
                             count + 1);
    for (size_t at = first; at < count; at += step, parser->entries++) {
        Field arc[] = {vertex, field_at(parser, at), step > 1 ? field_at(parser, at + 1) : absent};
        int64_t target = 0;
        if (!check_vertex(parser, arc[ARC_TARGET], &target) ||
            (parser->arity > 1 && !parser_add_edge(parser, arc, ONE_WAY)))
            return false;
        parser->asymmetry += metis_asymmetry(parser->vertex, target);
    }
    if (count == first && parser->arity > 1)
        declare(parser, vertex);
    return parser->arity > 1 || parser_add_vertex(parser, vertex);
}

static Field numbered(char digits[LONGEST_NUMBER], int64_t number, size_t place)
{
    return (Field){{digits, format_number(digits, VRT_I(number), VRT_LONG), false}, place};
}

static bool parse_metis(Parser *parser)
{
    char digits[LONGEST_NUMBER];
    if (parser->vertex == parser->dialect.vertices)
        return !parser->record.count || parser_reject(parser,
                                                      "the file has more lines than the %" PRId64
                                                      " vertices of its METIS header",
                                                      parser->vertex);
    Field vertex = numbered(digits, ++parser->vertex, 0);
    if (parser->arity == 1)
        touch(parser, parser->vertex);
    return add_neighbours(parser, vertex, parser->dialect.skipped_cells);
}

static bool is_zero(Cell cell)
{
    size_t length = 0;
    while (length < cell.length && cell.at[length] && strchr("+-0.,", cell.at[length]))
        length++;
    return length == cell.length || (length && g_ascii_tolower(cell.at[length]) == 'e');
}

/* A row of an adjacency matrix, after its label if it has one. An entry of 0 is no arc. */
static bool parse_matrix(Parser *parser)
{
    char **labels = parser->dialect.labels, from[LONGEST_NUMBER], to[LONGEST_NUMBER];
    size_t size = parser->dialect.usual_cells, first = labels != NULL;
    if (parser->record.count < first + size || parser->record.filled > first + size ||
        parser->vertex == (int64_t)size)
        return parser_reject(parser, "expected a square matrix, with %zu rows of %zu entries", size,
                             size);
    Field vertex = labels ? field_at(parser, 0) : numbered(from, parser->vertex, 0);
    parser->vertex++;
    for (size_t at = 0; at < size && parser->arity > 1; at++) {
        Field entry = field_at(parser, first + at);
        if (is_zero(entry.cell))
            continue;
        if (!cell_is_number(entry.cell))
            return parser_reject(parser, "column %zu: expected a number", entry.place + 1);
        Field arc[] = {vertex,
                       labels ? (Field){cell_of_text(labels[at]), entry.place}
                              : numbered(to, (int64_t)at, entry.place),
                       parser->arity > ARC_WEIGHT ? entry : absent};
        if (!parser_add_edge(parser, arc, ONE_WAY))
            return false;
    }
    if (parser->arity > 1)
        declare(parser, vertex);
    return parser->arity > 1 || parser_add_vertex(parser, vertex);
}

/* An entry's source and target begin at `first`. */
static bool parse_entry(Parser *parser, size_t first, bool weighted, Ways ways)
{
    size_t weight = first + 2 + parser->dialect.skipped_cells;
    Field arc[] = {field_at(parser, first), field_at(parser, first + 1),
                   weighted ? field_at(parser, weight) : absent};
    int64_t number;
    if (parser->record.count < (weighted ? weight + 1 : first + 2))
        return parser_reject(parser, "the line ends before column %zu: expected two vertices%s",
                             parser->record.count + 1, weighted ? " and a weight" : "");
    parser->entries++;
    return check_vertex(parser, arc[ARC_SOURCE], &number) &&
           check_vertex(parser, arc[ARC_TARGET], &number) && parser_add_edge(parser, arc, ways);
}

static bool parse_dimacs(Parser *parser)
{
    Cell kind = parser->record.cells[0];
    if (cell_is(kind, "a"))
        return parse_entry(parser, 1, true, ONE_WAY);
    if (cell_is(kind, "e"))
        return parse_entry(parser, 1, parser->record.count > 3, BOTH_WAYS);
    return *kind.at == 'c' || cell_is(kind, "n") ||
           parser_reject(parser, "column 1: a line of a DIMACS graph starts with a, e, n or c");
}

static bool parse_networkx(Parser *parser, Block text)
{
    const Record *record = &parser->record;
    Field fields[MOST_COLUMNS] = {absent};
    if (!dictionary_split_edge(&parser->record, text, parser->dialect.separator))
        return parser_reject(parser, "expected two vertices and a dictionary, as in 1 2 {'weight': "
                                     "3}; names with spaces need another separator");
    fields[ARC_SOURCE] = field_at(parser, 0);
    fields[ARC_TARGET] = field_at(parser, 1);
    for (size_t at = 2; at < record->count; at += 2) {
        bool is_taken = false;
        for (int column = ARC_WEIGHT; column < parser->arity; column++) {
            const char *key = parser->dialect.key_of[column];
            if (key ? cell_is(record->cells[at], key) : cell_is(record->cells[at], "weight"))
                fields[column] = (Field){record->cells[at + 1], 2}, is_taken = true;
        }
        if (!is_taken)
            parser_note_extra(parser);
    }
    return parser_add_edge(parser, fields, ONE_WAY);
}

bool parse_graph_line(Parser *parser, Block text)
{
    const Dialect *dialect = &parser->dialect;
    Record *record = &parser->record;
    if (dialect->format == FORMAT_NETWORKX)
        return parse_networkx(parser, text);
    if (dialect->format == FORMAT_GIRAPH_JSON)
        return json_split_vertex(record, text)
                   ? add_neighbours(parser, field_at(parser, 0), 1)
                   : parser_reject(parser, "expected [id, value, [[target, weight], ...]]");
    record_split(record, (Block){text.at, next_line(text.at, text.end)}, dialect->separator,
                 dialect->format == FORMAT_MATRIX ? dialect->quotes : QUOTES_NONE,
                 dialect->comments == COMMENTS_NEVER ? SIZE_MAX : 1);
    switch (dialect->format) {
    case FORMAT_METIS:
        return parse_metis(parser);
    case FORMAT_MATRIX:
        return parse_matrix(parser);
    case FORMAT_ADJACENCY:
    case FORMAT_GIRAPH_TEXT:
        return !record->filled ||
               add_neighbours(parser, field_at(parser, 0), dialect->weighted ? 2 : 1);
    case FORMAT_DIMACS:
        return parse_dimacs(parser);
    default:
        return parse_entry(parser, 0, dialect->weighted, dialect->ways);
    }
}

/* A wrong number of entries is reported by the loader, which adds up the parts. */
void parse_graph_end(Parser *parser)
{
    const Dialect *dialect = &parser->dialect;
    if (dialect->format == FORMAT_MATRIX && parser->vertex < (int64_t)dialect->usual_cells)
        parser_reject(parser, "the matrix has %zu columns, but only %" PRId64 " rows",
                      dialect->usual_cells, parser->vertex);
    if (dialect->format == FORMAT_METIS && parser->entries == dialect->entries && parser->asymmetry)
        parser_reject(parser, "METIS lists each edge at both of its ends, but this file does not; "
                              "is it cut short?");
}
