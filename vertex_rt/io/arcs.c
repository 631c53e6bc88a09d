#include "vertex_rt/io/arcs.h"

#include "vertex_rt/base/number.h"

#include <inttypes.h>

bool parser_add_vertex(Parser *parser, Field vertex)
{
    return parser_fill(parser, ARC_SOURCE, vertex.cell, vertex.place) && parser_commit(parser);
}

bool parser_add_numbered_vertex(Parser *parser, int64_t number)
{
    char digits[LONGEST_NUMBER];
    Cell id = {digits, format_number(digits, VRT_I(number), VRT_LONG), false};
    return parser_add_vertex(parser, (Field){id, 0});
}

bool parser_check_vertex_count(Parser *parser, int64_t count)
{
    return parser->arity > 1 || count < UINT32_MAX ||
           parser_reject(parser, "%" PRId64 " vertices are more than the limit of 2^32 - 2", count);
}

static bool negate_weight(Parser *parser)
{
    VrtValue *weight = &parser_next_row(parser)[ARC_WEIGHT];
    VrtType type = parser->types[ARC_WEIGHT];
    if (type == VRT_STRING ||
        (!is_floating(type) && weight->i == (type == VRT_INT ? INT32_MIN : INT64_MIN)))
        return parser_reject(parser,
                             "the matrix is skew-symmetric, but its entry has no negative in %s",
                             a_type_name(type));
    *weight = is_floating(type) ? VRT_F(0 - weight->f) : VRT_I(-weight->i);
    return true;
}

static bool fill_missing(Parser *parser, int column)
{
    const char *key = parser->dialect.key_of[column],
               *name = table_column(parser->table, column)->name;
    const char *fallback = table_column(parser->table, column)->fallback;
    if (fallback) {
        parser->noted_default |= !key; /* it is no surprise that a whole file has none */
        return parser_fill_default(parser, column);
    }
    if (key && (column > ARC_WEIGHT || parser->types[column] == VRT_STRING))
        return parser_reject(parser, "the edge has no attribute '%s': %s needs %s for '%s'", key,
                             parser->table->name, a_type_name(parser->types[column]), name);
    if (!parser->noted_weights && key)
        parser_note(parser, "has edges without the attribute '%s'; their '%s' is 1", key, name);
    else if (!parser->noted_weights)
        parser_note(parser, "has no weights; each '%s' is 1", name);
    parser->noted_weights = true;
    return parser_fill(parser, column, cell_of_text("1"), 0);
}

static bool add_arc(Parser *parser, const Field *fields, bool reversed, bool negated)
{
    for (int column = 0; column < parser->arity; column++) {
        const Field *field = &fields[column < ARC_WEIGHT ? column ^ reversed : column];
        if (!(field->cell.at ? parser_fill(parser, column, field->cell, field->place)
                             : fill_missing(parser, column)))
            return false;
    }
    return (!negated || parser->arity <= ARC_WEIGHT || negate_weight(parser)) &&
           parser_commit(parser);
}

/* --undirected must not double what the file has both ways already. A table that drops equal rows
 * cannot tell, so parser_flush() simply reverses all of its rows. */
static bool needs_reverse(const Parser *parser, const Field *fields, Ways ways)
{
    if (ways != ONE_WAY)
        return !cells_equal(fields[ARC_SOURCE].cell, fields[ARC_TARGET].cell);
    return parser->undirected && parser_counts_rows(parser) &&
           parser->dialect.format != FORMAT_METIS;
}

bool parser_add_edge(Parser *parser, const Field *fields, Ways ways)
{
    if (fields[ARC_WEIGHT].cell.at && parser->arity == ARC_WEIGHT)
        parser_note_extra(parser);
    for (int reversed = 0; reversed <= needs_reverse(parser, fields, ways); reversed++)
        if (parser->arity == 1
                ? !parser_add_vertex(parser, fields[reversed]) ||
                      !parser_add_vertex(parser, fields[!reversed])
                : !add_arc(parser, fields, reversed, reversed && ways == BOTH_WAYS_NEGATED))
            return false;
    return true;
}
