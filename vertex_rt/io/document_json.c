/* A file that is one JSON value, in any of the shapes that tools save a table or a graph in:
 *
 *     [{"s": 1, "t": 2}, ...] or [[1, 2], ...]    rows, perhaps under "edges", "links" or "data"
 *     {"s": {"0": 1, ...}, "t": {"0": 2, ...}}    columns, as pandas writes them; or as arrays
 *     {"nodes": [...], "links": [...]}            a graph, as networkx and D3 have it
 *
 * Objects that follow each other, each over several lines, are rows too. */
#include "vertex_rt/base/number.h"
#include "vertex_rt/io/detect.h"
#include "vertex_rt/io/document.h"
#include "vertex_rt/io/json.h"
#include "vertex_rt/io/listing.h"
#include "vertex_rt/io/titles.h"

#define WHITE_SPACE " \t\r\n"

typedef struct {
    Parser *parser;
    const Hints *hints;
    const char *text;
    GArray *line_ends; /* their offsets, since the text has been made one line */
} Document;

/* ---- Recognising one ---- */

/* What follows the array or object at `at`, or NULL if it goes on past `end`. */
static const char *skip_value(const char *at, const char *end)
{
    bool in_string = false;
    for (size_t depth = 0; at < end; at++) {
        if (in_string) {
            in_string = *at != '"';
            at += *at == '\\';
        } else if (*at == ']' || *at == '}') {
            if (--depth == 0)
                return at + 1;
        } else {
            in_string = *at == '"';
            depth += *at == '[' || *at == '{';
        }
    }
    return NULL;
}

/* An object on a line of its own is a row of JSON Lines, unless its values are lists. */
static bool holds_lists(Block object)
{
    Record record = {0};
    size_t lists = 0;
    bool has_edges = false, split = json_split_value(&record, object);
    for (size_t at = 0; split && at < record.count; at += 2) {
        bool is_list = !record.cells[at + 1].quoted && strchr("[{", *record.cells[at + 1].at) &&
                       record.cells[at + 1].length;
        lists += is_list;
        has_edges |=
            is_list && (cell_is(record.cells[at], "edges") || cell_is(record.cells[at], "links") ||
                        (cell_is(record.cells[at], "data") && *record.cells[at + 1].at == '['));
    }
    bool holds = has_edges || (lists && 2 * lists == record.count);
    record_free(&record);
    return holds;
}

bool document_is_json(Block start, bool whole, bool by_name)
{
    const char *at = start.at + strspn(start.at, WHITE_SPACE);
    if (*at != '[' && *at != '{')
        return false;
    const char *first = at + 1 + strspn(at + 1, WHITE_SPACE), *end = skip_value(at, start.end);
    bool spans_lines = !end || strcspn(at, "\r\n") < (size_t)(end - at);
    bool is_all = end && whole && !end[strspn(end, WHITE_SPACE)];
    if (*at == '{' ? *first != '"'
                   : !*first || !strchr(by_name ? "[{]\"-0123456789" : "[{]", *first))
        return false;
    /* A row of JSON Lines that is cut short must not swallow the next. */
    const char *break_at = at + strcspn(at, "\r\n");
    if (*at == '{' && spans_lines)
        return break_at[strspn(break_at, "\r\n")] != '{';
    if (*at == '{')
        return is_all && holds_lists((Block){at, end});
    return !end || (is_all && (spans_lines || strchr("[{]", *first)));
}

/* ---- Values ---- */

static void move_to(const Document *document, const char *place)
{
    guint low = 0, high = document->line_ends->len;
    while (low < high) {
        guint middle = (low + high) / 2;
        if (g_array_index(document->line_ends, guint32, middle) < place - document->text)
            low = middle + 1;
        else
            high = middle;
    }
    document->parser->lines = low;
}

static bool is_nested(Cell value, char bracket)
{
    return value.length && !value.quoted && *value.at == bracket;
}

static bool split(const Document *document, Record *record, Cell value)
{
    if (!is_nested(value, '[') && !is_nested(value, '{'))
        return parser_reject(document->parser, "expected a JSON array or object");
    bool valid = json_split_value(record, (Block){value.at, value.at + value.length});
    move_to(document, valid ? value.at : record->reached);
    return valid || parser_reject(document->parser, "this is not JSON, or it is cut short");
}

/* `at` is NULL if the object has no such member. */
static Cell member(const Record *object, const char *key)
{
    for (size_t at = 0; at < object->count; at += 2)
        if (cell_is(object->cells[at], key))
            return object->cells[at + 1];
    return (Cell){0};
}

/* ---- Tables ---- */

/* Puts a row into the parser's record. `titles` is NULL, or makes an array into an object. */
static bool load_row(const Document *document, Cell row, const Record *titles, bool *is_object)
{
    Record *record = &document->parser->record;
    *is_object = is_nested(row, '{');
    if (!*is_object && !is_nested(row, '[')) {
        record_begin(record, 0);
        record_add(record, row);
        return true;
    }
    if (!split(document, record, row) || *is_object || !titles)
        return !document->parser->error;
    size_t count = MIN(record->count, titles->count);
    while (record->count < 2 * count)
        record_add(record, row);
    for (size_t at = count; at-- > 0;) {
        record->cells[2 * at + 1] = record->cells[at];
        record->cells[2 * at] = titles->cells[at];
    }
    record->count = 2 * count;
    return *is_object = true;
}

static void take_rows(const Document *document, const Record *rows, const Record *titles)
{
    Parser *parser = document->parser;
    g_autoptr(GArray) keys = detect_new_keys();
    bool is_object = false;
    for (size_t i = 0; i < MIN(rows->count, EXAMINED_LINES); i++)
        if (load_row(document, rows->cells[i], titles, &is_object) && is_object)
            detect_add_keys(keys, &parser->record);
    if (rows->count && !parser->error && load_row(document, *rows->cells, titles, &is_object))
        detect_keys(parser, document->hints, keys, is_object);
    for (size_t i = 0; i < rows->count && !parser->error; i++)
        if (load_row(document, rows->cells[i], titles, &is_object))
            parse_json_record(parser, is_object);
}

/* Whether the two columns have the same rows. An object's keys are the rows' names. */
static bool agree(const Record *a, const Record *b, size_t step)
{
    for (size_t at = 0; step == 2 && at < MIN(a->count, b->count); at += 2)
        if (!cells_equal(a->cells[at], b->cells[at]))
            return false;
    return a->count == b->count;
}

static void take_columns(const Document *document, const Record *table)
{
    Parser *parser = document->parser;
    size_t count = table->count / 2, step = is_nested(table->cells[1], '{') ? 2 : 1;
    g_autofree Record *columns = g_new0(Record, count);
    g_autoptr(GArray) keys = detect_new_keys();
    for (size_t c = 0; c < count && !parser->error; c++)
        if (!is_nested(table->cells[2 * c + 1], step == 2 ? '{' : '[') ||
            !split(document, &columns[c], table->cells[2 * c + 1]) ||
            !agree(columns, &columns[c], step))
            parser_reject(parser, "expected an array of rows, columns with the same rows, or a "
                                  "graph with \"nodes\" and \"edges\"");
    detect_add_keys(keys, table);
    if (!parser->error)
        detect_keys(parser, document->hints, keys, true);
    for (size_t at = step - 1; at < columns->count && !parser->error; at += step) {
        record_begin(&parser->record, 0);
        for (size_t c = 0; c < count; c++) {
            record_add(&parser->record, table->cells[2 * c]);
            record_add(&parser->record, columns[c].cells[at]);
        }
        parse_json_record(parser, true);
    }
    for (size_t c = 0; c < count; c++)
        record_free(&columns[c]);
}

/* ---- Graphs ---- */

/* D3's edges refer to nodes without ids by their places. */
static void take_node(Listing *listing, const Record *node, size_t place)
{
    char digits[LONGEST_NUMBER];
    Cell id = member(node, "id"), label = member(node, "name");
    listing->prefers_labels |= !id.at;
    if (!id.at)
        id = (Cell){digits, format_number(digits, VRT_I((int64_t)place), VRT_LONG), false};
    listing_add_node(listing, id, label.at ? label : member(node, "label"));
}

static void take_edge(Listing *listing, const Record *edge, bool directed)
{
    Cell ends[2] = {0};
    int certainties[2] = {0};
    for (const Cell *key = edge->cells; key < edge->cells + edge->count; key += 2) {
        Sense sense = title_sense(*key);
        if (sense.meaning <= MEANS_TARGET && sense.certainty > certainties[sense.meaning])
            ends[sense.meaning] = key[1], certainties[sense.meaning] = sense.certainty;
        else if (key[1].length || key[1].quoted)
            listing_add_attribute(listing, *key, key[1]);
    }
    if (ends[0].length && ends[1].length)
        listing_add_edge(listing, ends[0], ends[1], directed);
    else
        parser_reject(listing->parser, "the edge has no \"%s\"",
                      ends[0].length ? "target" : "source");
}

static void take_graph(const Document *document, const Record *graph, const Record *edges)
{
    Parser *parser = document->parser;
    Listing listing = graph_listing_new(parser, document->hints);
    Record nodes = {0}, *each = &parser->record;
    Cell directed = member(graph, "directed");
    parser->dialect.format = FORMAT_GRAPHML; /* whose rows these become */
    split(document, &nodes, member(graph, "nodes"));
    for (size_t i = 0; i < nodes.count && !parser->error; i++)
        if (!is_nested(nodes.cells[i], '{'))
            listing_add_node(&listing, nodes.cells[i], (Cell){0});
        else if (split(document, each, nodes.cells[i]))
            take_node(&listing, each, i);
    for (size_t i = 0; i < edges->count && !parser->error; i++)
        if (!is_nested(edges->cells[i], '{'))
            parser_reject(parser, "expected an object for each edge");
        else if (split(document, each, edges->cells[i]))
            take_edge(&listing, each, !directed.at || !cell_is(directed, "false"));
    listing_finish(&listing);
    record_free(&nodes);
}

/* ---- The shape ---- */

static void take_object(const Document *document, const Record *object, Cell text)
{
    static const char *const names[] = {"edges", "links", "data"};
    Record rows = {0}, titles = {0};
    Cell list = {0}, columns = member(object, "columns");
    for (size_t i = 0; i < G_N_ELEMENTS(names) && !is_nested(list, '['); i++)
        list = member(object, names[i]);
    bool is_row = false;
    for (size_t at = 1; at < object->count; at += 2)
        is_row |= !is_nested(object->cells[at], '[') && !is_nested(object->cells[at], '{');
    if (!is_nested(list, '[') && is_row) {
        record_add(&rows, text);
        take_rows(document, &rows, NULL);
    } else if (!is_nested(list, '[')) {
        if (object->count)
            take_columns(document, object);
    } else if (split(document, &rows, list)) {
        if (is_nested(member(object, "nodes"), '[') && (!rows.count || is_nested(*rows.cells, '{')))
            take_graph(document, object, &rows);
        else if (!columns.at || split(document, &titles, columns))
            take_rows(document, &rows, columns.at ? &titles : NULL);
    }
    record_free(&rows);
    record_free(&titles);
}

static void split_sequence(const Document *document, Record *values, const char *at,
                           const char *end)
{
    for (const char *next; (at = skip_blanks(at)) < end; at = next) {
        if ((*at != '{' && (*at != '[' || values->count)) || !(next = skip_value(at, end))) {
            /* Splitting it finds the member that is wrong. */
            move_to(document, at);
            if (split(document, &document->parser->record, (Cell){at, (size_t)(end - at), false}))
                parser_reject(document->parser, "expected the end of the JSON text");
            return;
        }
        record_add(values, (Cell){at, (size_t)(next - at), false});
    }
}

void document_parse_json(Parser *parser, const Hints *hints, char *text, size_t size)
{
    g_autoptr(GArray) line_ends = g_array_new(FALSE, FALSE, sizeof(guint32));
    const Document document = {parser, hints, text, line_ends};
    Record values = {0}, members = {0};
    for (guint32 at = 0; at + 1 < size; at++) {
        if (text[at] == '\n' || (text[at] == '\r' && text[at + 1] != '\n'))
            g_array_append_val(line_ends, at);
        text[at] = is_line_end(text[at]) ? ' ' : text[at];
    }
    split_sequence(&document, &values, text, text + size - 1);
    if (!parser->error && values.count > 1)
        take_rows(&document, &values, NULL);
    if (!parser->error && values.count == 1 && split(&document, &members, *values.cells)) {
        if (is_nested(*values.cells, '['))
            take_rows(&document, &members, NULL);
        else
            take_object(&document, &members, *values.cells);
    }
    record_free(&values);
    record_free(&members);
}
