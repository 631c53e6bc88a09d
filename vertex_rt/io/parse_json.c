/* Rows that are JSON objects or arrays. */
#include "vertex_rt/base/number.h"
#include "vertex_rt/io/json.h"
#include "vertex_rt/io/parser.h"

/* The place of the key in the object, which is mostly where the first object had it. */
static size_t find_key(const Record *object, const char *key, size_t likely)
{
    size_t count = object->count / 2, at = 0;
    if (likely < count && cell_is(object->cells[2 * likely], key))
        return likely;
    while (at < count && !cell_is(object->cells[2 * at], key))
        at++;
    return at;
}

static bool fill_from_object(Parser *parser, int column)
{
    const Record *object = &parser->record;
    const char *key = parser->dialect.key_of[column];
    size_t at = find_key(object, key, parser->dialect.cell_of[column]);
    const Cell *value = 2 * at < object->count ? &object->cells[2 * at + 1] : NULL;
    if (value && (value->length || value->quoted))
        return parser_fill(parser, column, *value, at);
    return parser_fill_default(parser, column) ||
           parser_reject(parser, "the object has no \"%s\": %s needs %s for '%s'", key,
                         parser->table->name, a_type_name(parser->types[column]),
                         table_column(parser->table, column)->name);
}

static bool fill(Parser *parser, int column, bool is_object)
{
    size_t place = parser->dialect.cell_of[column];
    if (is_object && place != FROM_FOLDER)
        return fill_from_object(parser, column);
    const Cell *cell = parser_cell(parser, column);
    return cell ? parser_fill(parser, column, *cell, place)
                : parser_reject_missing(parser, column, place);
}

static bool reject_form(Parser *parser)
{
    return parser_reject(parser, "expected one JSON %s %s",
                         parser->dialect.key_of[0] ? "object" : "array",
                         parser->dialect.format == FORMAT_JSON ? "for each row" : "on each line");
}

bool parse_json_record(Parser *parser, bool is_object)
{
    if (is_object != (parser->dialect.key_of[0] != NULL))
        return reject_form(parser);
    for (int column = 0; column < parser->arity; column++)
        if (!fill(parser, column, is_object))
            return false;
    if (parser->record.count / (is_object ? 2 : 1) > (size_t)parser->arity)
        parser_note_extra(parser);
    return parser_commit(parser);
}

bool parse_json_line(Parser *parser, Block text)
{
    return json_split(&parser->record, text)
               ? parse_json_record(parser, *skip_blanks(text.at) == '{')
               : reject_form(parser);
}
