#include "vertex_rt/io/columns.h"

#include "vertex_rt/io/titles.h"

#define UNPLACED (FROM_FOLDER - 1)

static const char *name_of(const Parser *parser, int column)
{
    return table_column(parser->table, column)->name;
}

static bool is_taken(const size_t *cell_of, int columns, size_t cell)
{
    for (int column = 0; column < columns; column++)
        if (cell_of[column] == cell)
            return true;
    return false;
}

/* The first title of that name that none of the first `columns` has taken. */
static size_t find_title(Titles titles, const char *name, const size_t *cell_of, int columns)
{
    for (size_t at = 0; at < titles.count; at++)
        if (title_is(titles.cells[at], name) && !is_taken(cell_of, columns, at))
            return at;
    return UNPLACED;
}

static size_t or_from_folder(const Parser *parser, int column, size_t place)
{
    return place == UNPLACED && parser->from_folder[column].at ? FROM_FOLDER : place;
}

int columns_by_name(const Parser *parser, char *const *names, Titles titles, size_t *cell_of)
{
    bool any_in_file = false;
    for (int column = 0; column < parser->arity; column++) {
        const char *name = names ? names[column] : name_of(parser, column);
        guint64 number;
        if (names && g_ascii_string_to_unsigned(name, 10, 1, INT32_MAX, &number, NULL))
            cell_of[column] = number - 1;
        else
            cell_of[column] = or_from_folder(parser, column,
                                             find_title(titles, name, cell_of, names ? 0 : column));
        if (cell_of[column] == UNPLACED)
            return column;
        any_in_file |= cell_of[column] != FROM_FOLDER;
    }
    return any_in_file ? -1 : 0;
}

void columns_by_position(const Parser *parser, size_t first, size_t *cell_of)
{
    for (int column = 0; column < parser->arity; column++)
        cell_of[column] = parser->from_folder[column].at ? FROM_FOLDER : first++;
}

/* ---- By meaning ---- */

static bool could_hold_edges(const Parser *parser)
{
    return parser->arity >= 2 && !is_floating(parser->types[0]) && !is_floating(parser->types[1]) &&
           (parser->types[0] == VRT_STRING) == (parser->types[1] == VRT_STRING);
}

/* `Edge[dst](src)` has its ends the other way round. */
static Meaning end_in(const Parser *parser, int column)
{
    bool reversed = title_sense_of_name(name_of(parser, 0)).meaning == MEANS_TARGET &&
                    title_sense_of_name(name_of(parser, 1)).meaning == MEANS_SOURCE;
    return reversed == (column == 0) ? MEANS_TARGET : MEANS_SOURCE;
}

static bool is_weight(const Parser *parser, int column)
{
    return column >= 2 && parser->types[column] != VRT_STRING &&
           (title_sense_of_name(name_of(parser, column)).meaning == MEANS_WEIGHT ||
            (column == 2 &&
             (strlen(name_of(parser, column)) == 1 || is_floating(parser->types[column]))));
}

/* The first of the most certain titles with this meaning that are not taken. */
static size_t find_meaning(const Parser *parser, Titles titles, const size_t *cell_of,
                           Meaning meaning, int *certainty)
{
    size_t best = UNPLACED;
    *certainty = 0;
    for (size_t at = 0; at < titles.count; at++) {
        Sense sense = title_sense(titles.cells[at]);
        if (sense.meaning == meaning && sense.certainty > *certainty &&
            !is_taken(cell_of, parser->arity, at))
            best = at, *certainty = sense.certainty;
    }
    return best;
}

/* The two ends are titled in like words: in "from,to,source" the last is something else. Returns
 * the certainty of the leftmost such pair, or 0. */
static int find_like_ends(const Parser *parser, Titles titles, size_t *cell_of)
{
    size_t after[CERTAINTY_FULL + 1][2] = {0}; /* a place plus 1 */
    for (size_t at = 0; at < titles.count; at++) {
        Sense sense = title_sense(titles.cells[at]);
        size_t *pair = after[sense.certainty];
        if (sense.meaning > MEANS_TARGET || sense.certainty == CERTAINTY_FAINT ||
            pair[sense.meaning])
            continue;
        pair[sense.meaning] = at + 1;
        if (!pair[MEANS_SOURCE] || !pair[MEANS_TARGET])
            continue;
        for (int end = 0; end < 2; end++)
            cell_of[end] = pair[end_in(parser, end)] - 1;
        return sense.certainty;
    }
    return 0;
}

/* The column `prob` takes the title "probability". */
static size_t find_longer_name(const Parser *parser, Titles titles, const size_t *cell_of,
                               int column)
{
    const char *name = name_of(parser, column);
    for (size_t at = 0; strlen(name) >= 3 && at < titles.count; at++)
        if (titles.cells[at].length > strlen(name) && !is_taken(cell_of, parser->arity, at) &&
            !g_ascii_strncasecmp(titles.cells[at].at, name, strlen(name)))
            return at;
    return UNPLACED;
}

/* The next free title right of the ends, or else the only one left of them that is no detail. */
static size_t find_leftover(const Parser *parser, Titles titles, const size_t *cell_of, int column)
{
    size_t ends = 0, left = UNPLACED, count = 0;
    for (int end = 0; end < 2; end++)
        ends = cell_of[end] < UNPLACED ? MAX(ends, cell_of[end]) : ends;
    for (size_t at = 0; at < titles.count; at++) {
        bool is_detail = title_sense(titles.cells[at]).meaning == MEANS_DETAIL;
        if (is_taken(cell_of, parser->arity, at) || !titles.cells[at].length)
            continue;
        if (at > ends && !(is_detail && is_floating(parser->types[column])))
            return at;
        if (at < ends && (!is_detail || parser->types[column] == VRT_STRING))
            left = at, count++;
    }
    return count == 1 ? left : UNPLACED;
}

static size_t place_further_column(const Parser *parser, Titles titles, const size_t *cell_of,
                                   int column)
{
    int certainty = 0;
    size_t place =
        or_from_folder(parser, column, find_longer_name(parser, titles, cell_of, column));
    size_t weight = is_weight(parser, column)
                        ? find_meaning(parser, titles, cell_of, MEANS_WEIGHT, &certainty)
                        : UNPLACED;
    if (place == UNPLACED && certainty < CERTAINTY_FULL)
        place = find_leftover(parser, titles, cell_of, column);
    if (place == UNPLACED)
        place = weight;
    for (size_t past = titles.count; place == UNPLACED; past++)
        place = is_taken(cell_of, parser->arity, past) ? UNPLACED : past;
    return place;
}

int columns_by_meaning(const Parser *parser, Titles titles, size_t *cell_of)
{
    int least = CERTAINTY_FULL, meant = 0;
    if (!could_hold_edges(parser))
        return 0;
    for (int column = 0; column < parser->arity; column++)
        cell_of[column] = UNPLACED;
    int certainty = find_like_ends(parser, titles, cell_of);
    for (int end = 0; end < 2; end++) {
        if (cell_of[end] == UNPLACED)
            cell_of[end] = find_meaning(parser, titles, cell_of, end_in(parser, end), &certainty);
        meant += certainty > 0;
        least = certainty ? MIN(least, certainty) : least;
    }
    for (int column = 0; column < parser->arity; column++)
        if (cell_of[column] == UNPLACED)
            cell_of[column] = find_title(titles, name_of(parser, column), cell_of, parser->arity);
    for (int end = 0; end < 2; end++)
        if ((cell_of[end] = or_from_folder(parser, end, cell_of[end])) == UNPLACED || !meant)
            return 0;
    /* In "u,v,start,end" the last two are times. */
    if (least == CERTAINTY_FAINT && MIN(cell_of[0], cell_of[1]) >= 2)
        return 0;
    for (int column = 2; column < parser->arity; column++)
        if (cell_of[column] == UNPLACED)
            cell_of[column] = place_further_column(parser, titles, cell_of, column);
    return least;
}

/* `Edge[s](t)` does, but `Distance[t](d)` may well be read from the titles "target,weight". */
static bool surely_holds_edges(const Parser *parser)
{
    static const char *const pairs[] = {"s t", "u v", "a b", "x y", "i j", NULL};
    if (!could_hold_edges(parser))
        return false;
    g_autofree char *pair = g_strjoin(" ", name_of(parser, 0), name_of(parser, 1), NULL),
                    *table = g_ascii_strdown(parser->table->name, -1);
    return g_strv_contains(pairs, pair) || strstr(table, "edge") ||
           (title_sense_of_name(name_of(parser, 0)).meaning <= MEANS_TARGET &&
            title_sense_of_name(name_of(parser, 1)).meaning <= MEANS_TARGET);
}

int columns_find_misplaced(const Parser *parser, Titles titles, const size_t *cell_of)
{
    for (int end = 0; end < 2 && surely_holds_edges(parser); end++) {
        if (cell_of[end] >= titles.count)
            continue;
        Sense sense = title_sense(titles.cells[cell_of[end]]);
        if (sense.meaning <= MEANS_WEIGHT && sense.meaning != end_in(parser, end) &&
            (sense.certainty > CERTAINTY_FAINT || sense.meaning == MEANS_WEIGHT))
            return (int)cell_of[end];
    }
    return -1;
}

int columns_find_conflict(const Parser *parser, Titles titles, const size_t *cell_of)
{
    for (size_t at = 0; at < titles.count; at++)
        for (int column = 0; column < parser->arity; column++)
            if (cell_is(titles.cells[at], table_column(parser->table, column)->name) &&
                cell_of[column] != at)
                return (int)at;
    return columns_find_misplaced(parser, titles, cell_of);
}

/* ---- Attributes and folders ---- */

static const char *key_for(const Parser *parser, char *const *names, const GPtrArray *keys,
                           int column)
{
    const char *best = NULL;
    int most = 0;
    for (guint i = 0; i < keys->len; i++) {
        Sense sense = title_sense_of_name(keys->pdata[i]);
        if (!g_ascii_strcasecmp(keys->pdata[i], names ? names[column] : name_of(parser, column)))
            return keys->pdata[i];
        if (!names && is_weight(parser, column) && sense.meaning == MEANS_WEIGHT &&
            sense.certainty > most)
            best = keys->pdata[i], most = sense.certainty;
    }
    return best;
}

bool columns_choose_attributes(Parser *parser, char *const *names, const GPtrArray *keys)
{
    g_autoptr(GString) known = g_string_new(keys->len ? "" : "none");
    for (guint i = 0; i < MIN(keys->len, 10); i++) {
        g_autofree char *shown = cell_shown(cell_of_text(keys->pdata[i]));
        g_string_append_printf(known, "%s'%s'", i ? ", " : "", shown);
    }
    for (int end = 0; names && end < MIN(parser->arity, 2); end++)
        if (title_sense_of_name(names[end]).meaning != (Meaning)end)
            return parser_reject(parser, "a graph's columns start with source,target");
    for (int column = 2; column < parser->arity; column++) {
        const char *key = key_for(parser, names, keys, column), *name = name_of(parser, column);
        bool is_needed = !table_column(parser->table, column)->fallback &&
                         (column > 2 || (keys->len && parser->types[column] == VRT_STRING));
        if (!key && (names || is_needed))
            return parser_reject(parser,
                                 "no edge has an attribute '%s' (they have %s); --columns "
                                 "%s=source,target,... can choose another",
                                 names ? names[column] : name, known->str, parser->table->name);
        if (!key && keys->len)
            parser_note(parser, "has the attributes %s; --columns %s=source,target,KEY takes one",
                        known->str, parser->table->name);
        if (key && !names && title_sense_of_name(key).certainty == CERTAINTY_FAINT &&
            g_ascii_strcasecmp(key, name) != 0)
            parser_note(parser, "has '%s' taken from the attribute '%s'", name, key);
        parser->dialect.key_of[column] = g_strdup(key);
    }
    return true;
}

static bool is_meant_by(const Parser *parser, int column, const char *key)
{
    Sense sense = title_sense_of_name(key);
    if (sense.certainty < CERTAINTY_PLAIN || !could_hold_edges(parser))
        return false;
    return column < 2 ? sense.meaning == end_in(parser, column)
                      : sense.meaning == MEANS_WEIGHT && is_weight(parser, column);
}

/* source=twitter is not where the edges of a table of numbers start. */
void columns_take_folders(Parser *parser, char *const *names, char *const *folders)
{
    for (; folders && *folders; folders += 2)
        for (int column = 0; column < parser->arity; column++) {
            Cell cell = cell_of_text(folders[1]);
            VrtValue value;
            if (!g_ascii_strcasecmp(*folders, names ? names[column] : name_of(parser, column)) ||
                (!names && is_meant_by(parser, column, *folders) &&
                 !parser_read_cell(parser, column, cell, &value)))
                parser->from_folder[column] = cell;
        }
}

char *columns_describe(const Parser *parser, Titles titles, const size_t *cell_of)
{
    GString *text = g_string_new(NULL);
    for (int column = 0; column < parser->arity; column++) {
        if (cell_of[column] >= titles.count)
            continue;
        g_autofree char *title = cell_shown(titles.cells[cell_of[column]]);
        g_string_append_printf(text, "%s%s from '%s'", text->len ? ", " : "",
                               name_of(parser, column), title);
    }
    return g_string_free(text, FALSE);
}

bool would_be_header(const Table *table, const Cell *cells, size_t count)
{
    g_autofree Parser *parser = g_new(Parser, 1);
    size_t cell_of[MOST_COLUMNS];
    Titles titles = {cells, count};
    parser_init(parser, table, false, NULL, NULL);
    bool would = columns_by_name(parser, NULL, titles, cell_of) < 0 ||
                 columns_by_meaning(parser, titles, cell_of) > CERTAINTY_FAINT ||
                 titles_are_usual(cells, count);
    parser_free(parser);
    return would;
}
