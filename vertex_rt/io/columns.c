/* Matches a header with a table's columns. */
#include "vertex_rt/io/detect.h"

static bool is_taken(const size_t *cell_of, int columns, size_t cell)
{
    for (int column = 0; column < columns; column++)
        if (cell_of[column] == cell)
            return true;
    return false;
}

/* Where columns share a name, each takes the next cell of that name. */
int match_columns(const Table *table, char *const *names, const Cell *cells, size_t count,
                  size_t step, size_t *cell_of)
{
    for (int column = 0; column < table_arity(table); column++) {
        const char *name = names ? names[column] : table_column(table, column)->name;
        guint64 number;
        size_t at = 0;
        if (names && g_ascii_string_to_unsigned(name, 10, 1, INT32_MAX, &number, NULL)) {
            cell_of[column] = number - 1;
            continue;
        }
        while (at < count &&
               (!cell_is(cells[at * step], name) || (!names && is_taken(cell_of, column, at))))
            at++;
        if (at == count)
            return column;
        cell_of[column] = at;
    }
    return -1;
}

/* Above strings, a header that does not name the columns can be told only by its words. */
bool are_usual_titles(const Cell *cells, size_t count)
{
    static const char *const usual[] = {
        "source",    "target",    "src",     "dst",    "destination", "from",       "to",
        "id",        "id1",       "id2",     "node",   "node1",       "node2",      "node_1",
        "node_2",    "name",      "label",   "type",   "weight",      "fromnodeid", "tonodeid",
        "source_id", "target_id", "column1", "column2"};
    size_t known = 0;
    for (size_t i = 0; i < MIN(count, 2); i++)
        for (size_t word = 0; word < G_N_ELEMENTS(usual); word++)
            known += cell_is(cells[i], usual[word]);
    return count > 0 && known == MIN(count, 2);
}

bool would_be_header(const Table *table, const Cell *cells, size_t count)
{
    size_t cell_of[MOST_COLUMNS];
    return match_columns(table, NULL, cells, count, 1, cell_of) < 0 ||
           are_usual_titles(cells, count);
}
