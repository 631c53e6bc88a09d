#include "vertex_rt/io/typed_columns.h"

#include "vertex_rt/io/columns.h"
#include "vertex_rt/io/titles.h"

enum { MOST_SHOWN = 10 };

typedef enum { BY_NAME, BY_MEANING, BY_POSITION } Way;

static char *listed(Titles titles)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < MIN(titles.count, MOST_SHOWN); i++) {
        g_autofree char *shown = cell_shown(titles.cells[i]);
        g_string_append_printf(text, "%s'%s'", i ? ", " : "", shown);
    }
    return g_string_free(g_string_append(text, titles.count > MOST_SHOWN ? " and more" : ""),
                         FALSE);
}

static Way place(Parser *parser, Titles titles)
{
    size_t *cell_of = parser->dialect.cell_of;
    if (columns_by_name(parser, NULL, titles, cell_of) < 0)
        return BY_NAME;
    if (columns_by_meaning(parser, titles, cell_of))
        return BY_MEANING;
    columns_by_position(
        parser, titles.count > (size_t)parser->arity && title_is_of_row_numbers(titles.cells[0]),
        cell_of);
    return BY_POSITION;
}

/* A column with a default is left to that, if all there is for it is of another kind or would take
 * the place of a column that has its own title. */
static bool lacks_last(const Parser *parser, Titles titles, const TypedColumn *columns, Way way)
{
    int last = parser->arity - 1;
    size_t at = parser->dialect.cell_of[last];
    if (way == BY_NAME || at == FROM_FOLDER)
        return false;
    if (at >= titles.count ||
        (way == BY_POSITION && columns_find_conflict(parser, titles, parser->dialect.cell_of) >= 0))
        return true;
    return columns[at].is_number == (parser->types[last] == VRT_STRING) &&
           !title_is(titles.cells[at], table_column(parser->table, last)->name) &&
           title_sense(titles.cells[at]).meaning != MEANS_WEIGHT;
}

/* The first of the table's columns that has no place, or -1. */
static int first_unplaced(const Parser *parser, Titles titles)
{
    for (int column = 0; column < parser->arity; column++)
        if (parser->dialect.cell_of[column] >= titles.count &&
            parser->dialect.cell_of[column] != FROM_FOLDER)
            return column;
    return -1;
}

static bool choose_named(Parser *parser, char *const *names, Titles titles)
{
    g_autofree char *all = listed(titles);
    int missing = columns_by_name(parser, names, titles, parser->dialect.cell_of);
    missing = missing < 0 ? first_unplaced(parser, titles) : missing;
    return missing < 0 ||
           parser_reject(parser, "it has no column '%s'; it has %s", names[missing], all);
}

static bool choose_freely(Parser *parser, Titles titles, const TypedColumn *columns)
{
    const size_t *cell_of = parser->dialect.cell_of;
    Way way = place(parser, titles);
    while (parser->arity > table_required(parser->table) &&
           lacks_last(parser, titles, columns, way)) {
        parser_set_arity(parser, parser->arity - 1);
        way = place(parser, titles);
    }
    int missing = first_unplaced(parser, titles),
        conflict = way == BY_POSITION ? columns_find_conflict(parser, titles, cell_of) : -1;
    g_autofree char *all = listed(titles), *how = columns_describe(parser, titles, cell_of);
    if (missing >= 0)
        return parser_reject(parser, "it has no column for '%s' of %s; it has %s",
                             table_column(parser->table, missing)->name, parser->table->name, all);
    if (conflict >= 0)
        return parser_reject(parser,
                             "by position, its columns would go to the wrong ones of %s: %s; "
                             "--columns %s=LIST chooses them",
                             parser->table->name, how, parser->table->name);
    if (way != BY_NAME)
        parser_note(parser, "has its columns taken by %s: %s",
                    way == BY_MEANING ? "meaning" : "position", how);
    return true;
}

/* pandas saves a frame's index as further columns. */
bool typed_columns_choose(Parser *parser, char *const *names, const TypedColumn *columns,
                          size_t count)
{
    g_autofree Cell *cells = g_new(Cell, count + 1);
    while (!names && count > 1 && g_str_has_prefix(columns[count - 1].title, "__index_level_"))
        count--;
    for (size_t i = 0; i < count; i++)
        cells[i] = cell_of_text(columns[i].title);
    return names ? choose_named(parser, names, (Titles){cells, count})
                 : choose_freely(parser, (Titles){cells, count}, columns);
}
