/* Chooses the keys of JSON objects that a table's columns are read from. */
#include "vertex_rt/io/columns.h"
#include "vertex_rt/io/detect.h"
#include "vertex_rt/io/json.h"
#include "vertex_rt/io/titles.h"

enum { MOST_KEYS = 4096 };

static void free_key(void *key)
{
    g_free((char *)((Cell *)key)->at);
}

GArray *detect_new_keys(void)
{
    GArray *keys = g_array_new(FALSE, FALSE, sizeof(Cell));
    g_array_set_clear_func(keys, free_key);
    return keys;
}

static bool has_key(const GArray *keys, Cell key, size_t likely)
{
    for (guint i = 0; i < keys->len; i++)
        if (cells_equal(g_array_index(keys, Cell, (likely + i) % keys->len), key))
            return true;
    return false;
}

void detect_add_keys(GArray *keys, const Record *object)
{
    for (size_t at = 0; at < object->count && keys->len < MOST_KEYS; at += 2) {
        Cell key = object->cells[at];
        if (!has_key(keys, key, at / 2))
            g_array_append_val(keys, ((Cell){g_memdup2(key.at, key.length), key.length, true}));
    }
}

static void take_in_order(Parser *parser, Titles keys, int missing)
{
    const char *name = table_column(parser->table, missing)->name;
    size_t *cell_of = parser->dialect.cell_of;
    columns_by_position(parser, 0, cell_of);
    int misplaced = columns_find_conflict(parser, keys, cell_of);
    g_autofree char *how =
        misplaced < 0 ? columns_describe(parser, keys, cell_of) : cell_shown(keys.cells[misplaced]);
    if (misplaced < 0)
        parser_note(parser, "has no key \"%s\", so the first object's keys are taken in order: %s",
                    name, how);
    else
        parser_reject(parser,
                      "the object has no \"%s\", and in order its \"%s\" would go to the wrong "
                      "column; --columns %s=KEY,... chooses the keys",
                      name, how, parser->table->name);
}

/* A column with a default is read only from a key of its name, or if it is a weight, of that
 * meaning. */
static bool lacks_last_column(const Parser *parser, Titles keys)
{
    size_t cell_of[MOST_COLUMNS];
    int last = parser->arity - 1;
    for (size_t at = 0; at < keys.count; at++)
        if (title_is(keys.cells[at], table_column(parser->table, last)->name))
            return false;
    return !columns_by_meaning(parser, keys, cell_of) || cell_of[last] >= keys.count ||
           title_sense(keys.cells[cell_of[last]]).meaning != MEANS_WEIGHT;
}

void detect_keys(Parser *parser, const Hints *hints, const GArray *all, bool of_objects)
{
    Dialect *dialect = &parser->dialect;
    Titles keys = {(Cell *)all->data, all->len};
    while (of_objects && !hints->columns && parser->arity > table_required(parser->table) &&
           lacks_last_column(parser, keys))
        parser_set_arity(parser, parser->arity - 1);
    int missing = columns_by_name(parser, hints->columns, keys, dialect->cell_of);
    if (missing >= 0 && hints->columns) {
        parser_reject(parser, "the line has no key \"%s\"", hints->columns[missing]);
    } else if (missing >= 0 && !of_objects) {
        columns_by_position(parser, 0, dialect->cell_of);
    } else if (missing >= 0 && columns_by_meaning(parser, keys, dialect->cell_of)) {
        g_autofree char *how = columns_describe(parser, keys, dialect->cell_of);
        parser_note(parser, "has its keys taken by meaning: %s", how);
    } else if (missing >= 0) {
        take_in_order(parser, keys, missing);
    }
    for (int column = 0; of_objects && column < parser->arity; column++) {
        size_t at = dialect->cell_of[column];
        dialect->key_of[column] = at < keys.count && keys.cells[at].length
                                      ? g_strndup(keys.cells[at].at, keys.cells[at].length)
                                      : g_strdup(table_column(parser->table, column)->name);
    }
}

bool looks_like_json_lines(const Head *head)
{
    Record *record = &head->parser->record;
    return has_extension_among(head->path, ".jsonl .ndjson .json") ||
           (json_split(record, (Block){head_first_line(head), head->rest.end}) &&
            record->count >= (size_t)table_required(head->parser->table) && record->count > 1);
}

/* Writers leave out a key whose value is null, so the first object may not have them all. */
void detect_json_lines(Head *head)
{
    Record *record = &head->parser->record;
    g_autoptr(GArray) keys = detect_new_keys();
    head_skip_to(head, head_first_line(head));
    const char *line = head->rest.at, *end = head->rest.end;
    if (line == end)
        return;
    if (!json_split(record, head->rest)) {
        parser_reject(head->parser, "expected one JSON object or array on each line");
        return;
    }
    for (int seen = 0; line < end && seen < EXAMINED_LINES && *skip_blanks(line) == '{' &&
                       json_split(record, (Block){line, end});
         line = head_line_after(head, line), seen++)
        detect_add_keys(keys, record);
    detect_keys(head->parser, head->hints, keys, *skip_blanks(head->rest.at) == '{');
}
