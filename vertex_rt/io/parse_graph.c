/* Graph formats. Each arc is a row of its source, its target and its weight, as far as the table
 * has columns. A table of one column gets the vertices. */
#include "vertex_rt/io/json.h"
#include "vertex_rt/io/number.h"
#include "vertex_rt/io/parser.h"

#include <inttypes.h>

enum { SOURCE, TARGET, WEIGHT, ARC_CELLS };

/* A cell with its place in the line. */
typedef struct {
    Cell cell;
    size_t place;
} Part;

static const Part no_weight = {{NULL, 0, false}, 0};

static Part part_at(const Parser *parser, size_t place)
{
    return place < parser->record.count ? (Part){parser->record.cells[place], place} : no_weight;
}

static bool add_vertex(Parser *parser, Part vertex)
{
    return parser_fill(parser, SOURCE, vertex.cell, vertex.place) && parser_commit(parser);
}

static bool negate_weight(Parser *parser)
{
    VrtValue *weight = &parser_next_row(parser)[WEIGHT];
    VrtType type = parser->types[WEIGHT];
    if (type == VRT_STRING ||
        (!is_floating(type) && weight->i == (type == VRT_INT ? INT32_MIN : INT64_MIN)))
        return parser_reject(parser,
                             "the matrix is skew-symmetric, but its entry has no negative in %s",
                             a_type_name(type));
    *weight = is_floating(type) ? VRT_F(0 - weight->f) : VRT_I(-weight->i);
    return true;
}

static bool add_arc(Parser *parser, Part source, Part target, Part weight, bool negated)
{
    Part parts[ARC_CELLS] = {source, target, weight};
    if (parser->arity == 1)
        return add_vertex(parser, source) && add_vertex(parser, target);
    if (weight.cell.at && parser->arity < ARC_CELLS)
        parser_note_extra(parser);
    if (!weight.cell.at && parser->arity == ARC_CELLS) {
        if (!parser->noted_weights)
            parser_note(parser, "has no weights; each '%s' is 1",
                        table_column(parser->table, WEIGHT)->name);
        parser->noted_weights = true;
        parts[WEIGHT].cell = (Cell){"1", 1, false};
    }
    for (int column = 0; column < MIN(parser->arity, ARC_CELLS); column++)
        if (!parser_fill(parser, column, parts[column].cell, parts[column].place))
            return false;
    return (!negated || parser->arity < ARC_CELLS || negate_weight(parser)) &&
           parser_commit(parser);
}

/* Formats that state their number of vertices count them from 1. */
static bool check_vertex(Parser *parser, Part part, int64_t *number)
{
    VrtValue id = {0};
    bool valid = !parse_value(part.cell.at, part.cell.length, VRT_LONG, &id) && id.i >= 1 &&
                 id.i <= parser->dialect.vertices;
    *number = id.i;
    if (valid || parser->dialect.vertices < 0)
        return true;
    g_autofree char *shown = cell_shown(part.cell);
    return parser_reject(parser,
                         "column %zu: expected a vertex from 1 to %" PRId64
                         ", as the file's header says, but found '%s'",
                         part.place + 1, parser->dialect.vertices, shown);
}

/* The neighbours from `first` on, each followed by a weight if the format has them. */
static bool add_neighbours(Parser *parser, Part vertex, size_t first)
{
    size_t count = parser->record.filled, step = parser->dialect.weighted ? 2 : 1;
    int64_t number;
    if (count < first || (count - first) % step)
        return parser_reject(parser, "the line ends before column %zu: a weight is missing",
                             count + 1);
    for (size_t at = first; at < count; at += step, parser->entries++)
        if (!check_vertex(parser, part_at(parser, at), &number) ||
            (parser->arity > 1 && !add_arc(parser, vertex, part_at(parser, at),
                                           step > 1 ? part_at(parser, at + 1) : no_weight, false)))
            return false;
    return parser->arity > 1 || add_vertex(parser, vertex);
}

static bool parse_metis(Parser *parser)
{
    char digits[LONGEST_NUMBER];
    if (parser->vertex == parser->dialect.vertices)
        return !parser->record.count || parser_reject(parser,
                                                      "the file has more lines than the %" PRId64
                                                      " vertices of its METIS header",
                                                      parser->vertex);
    Cell id = {digits, format_number(digits, VRT_I(++parser->vertex), VRT_LONG), false};
    return add_neighbours(parser, (Part){id, 0}, parser->dialect.vertex_cells);
}

/* An entry's source, target and any weight begin at `first`. */
static bool parse_entry(Parser *parser, size_t first, bool weighted, int mirror)
{
    Part source = part_at(parser, first), target = part_at(parser, first + 1),
         weight = weighted ? part_at(parser, first + 2) : no_weight;
    int64_t from, to;
    if (parser->record.count < first + 2 + weighted)
        return parser_reject(parser, "the line ends before column %zu: expected two vertices%s",
                             parser->record.count + 1, weighted ? " and a weight" : "");
    parser->entries++;
    return check_vertex(parser, source, &from) && check_vertex(parser, target, &to) &&
           add_arc(parser, source, target, weight, false) &&
           (!mirror || from == to || add_arc(parser, target, source, weight, mirror < 0));
}

static bool parse_dimacs(Parser *parser)
{
    Cell kind = parser->record.cells[0];
    if (cell_is(kind, "a"))
        return parse_entry(parser, 1, true, 0);
    if (cell_is(kind, "e"))
        return parse_entry(parser, 1, parser->record.count > 3, 1);
    return *kind.at == 'c' || cell_is(kind, "n") ||
           parser_reject(parser, "column 1: a line of a DIMACS graph starts with a, e, n or c");
}

bool parse_graph_line(Parser *parser, Block text)
{
    const Dialect *dialect = &parser->dialect;
    if (dialect->format == FORMAT_GIRAPH_JSON) {
        if (!json_split_vertex(&parser->record, text))
            return parser_reject(parser, "expected [id, value, [[target, weight], ...]]");
        return add_neighbours(parser, part_at(parser, 0), 1);
    }
    record_split(&parser->record, text, dialect->separator, false, 1);
    if (dialect->format == FORMAT_METIS)
        return parse_metis(parser);
    if (dialect->format == FORMAT_ADJACENCY)
        return !parser->record.filled || add_neighbours(parser, part_at(parser, 0), 1);
    return dialect->format == FORMAT_DIMACS
               ? parse_dimacs(parser)
               : parse_entry(parser, 0, dialect->weighted, dialect->mirror);
}
