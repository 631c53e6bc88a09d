/* GML: keys with numbers, strings or lists in brackets, as in
 *
 *     graph [ directed 1  node [ id 1 label "ann" ]  edge [ source 1 target 2 weight 0.5 ] ]
 */
#include "vertex_rt/io/document.h"
#include "vertex_rt/io/listing.h"

typedef struct {
    Listing listing;
    Parser *parser;
    const char *at, *end;
    int graphs;
    bool directed;
} Gml;

static void advance(Gml *gml)
{
    gml->parser->lines += *gml->at == '\n' || (*gml->at == '\r' && gml->at[1] != '\n');
    gml->at++;
}

/* A word, a bracket, or a string without its quotes. At the end of the text, `at` is NULL. */
static Cell next_token(Gml *gml)
{
    while (gml->at < gml->end && (g_ascii_isspace(*gml->at) || *gml->at == '#'))
        if (*gml->at == '#')
            gml->at = line_end(gml->at);
        else
            advance(gml);
    const char *start = gml->at;
    if (start == gml->end)
        return (Cell){0};
    if (*start != '"') {
        gml->at += MAX(strcspn(start, " \t\r\n[]\""), 1);
        return (Cell){start, (size_t)(gml->at - start), false};
    }
    const char *close = memchr(start + 1, '"', (size_t)(gml->end - start - 1));
    if (!close) {
        parser_reject(gml->parser, "the quote that starts on this line is never closed");
        return (Cell){0};
    }
    while (gml->at <= close)
        advance(gml);
    return (Cell){start + 1, (size_t)(close - start - 1), true};
}

static bool is_symbol(Cell token, const char *symbol)
{
    return token.at && !token.quoted && cell_is(token, symbol);
}

/* Returns false at the end of the list, which for the outermost is that of the text. */
static bool next_pair(Gml *gml, int depth, Cell *key, Cell *value)
{
    *value = (Cell){0};
    *key = gml->parser->error ? (Cell){0} : next_token(gml);
    if (depth ? is_symbol(*key, "]") : !key->at)
        return false;
    if (key->at && (key->quoted || !(g_ascii_isalpha(*key->at) || *key->at == '_')))
        return parser_reject(gml->parser, "expected a key of GML, such as node or edge");
    *value = key->at ? next_token(gml) : *key;
    if (!value->at)
        return parser_reject(gml->parser, "a list is not closed; is the file cut short?");
    return !is_symbol(*value, "]") || parser_reject(gml->parser, "the key has no value");
}

static void skip_list(Gml *gml, int depth)
{
    if (depth > DEEPEST_DOCUMENT)
        parser_reject(gml->parser, "this is nested deeper than the limit of %d", DEEPEST_DOCUMENT);
    for (Cell key, value; next_pair(gml, depth, &key, &value);)
        if (is_symbol(value, "["))
            skip_list(gml, depth + 1);
}

/* The character that the text between & and ; stands for, or 0. */
static gunichar character_of(Cell name)
{
    static const char *const names[] = {"quot", "amp", "lt", "gt", "apos"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        if (cell_is(name, names[i]))
            return (gunichar) "\"&<>'"[i];
    if (name.length < 2 || *name.at != '#')
        return 0;
    bool is_hex = name.at[1] == 'x';
    char *end;
    guint64 code = g_ascii_strtoull(name.at + 1 + is_hex, &end, is_hex ? 16 : 10);
    return end == name.at + name.length && code <= 0x10ffff ? (gunichar)code : 0;
}

static Cell unescaped(Cell text, GString *buffer)
{
    g_string_truncate(buffer, 0);
    for (const char *at = text.at, *end = at + text.length; at < end; at++) {
        const char *close = *at == '&' ? memchr(at, ';', (size_t)MIN(end - at, 12)) : NULL;
        gunichar code = close ? character_of((Cell){at + 1, (size_t)(close - at - 1), false}) : 0;
        if (code)
            g_string_append_unichar(buffer, code), at = close;
        else
            g_string_append_c(buffer, *at);
    }
    return (Cell){buffer->str, buffer->len, true};
}

static void read_node(Gml *gml)
{
    g_autoptr(GString) buffer = g_string_new(NULL);
    Cell id = {0}, label = {0};
    for (Cell key, value; next_pair(gml, 2, &key, &value);)
        if (is_symbol(value, "["))
            skip_list(gml, 3);
        else if (cell_is(key, "id"))
            id = value;
        else if (cell_is(key, "label") || (cell_is(key, "name") && !label.at))
            label = unescaped(value, buffer);
    if (id.at)
        listing_add_node(&gml->listing, id, label);
    else
        parser_reject(gml->parser, "the node has no id");
}

static void read_edge(Gml *gml)
{
    g_autoptr(GString) buffer = g_string_new(NULL);
    Cell source = {0}, target = {0};
    for (Cell key, value; next_pair(gml, 2, &key, &value);)
        if (is_symbol(value, "["))
            skip_list(gml, 3);
        else if (cell_is(key, "source"))
            source = value;
        else if (cell_is(key, "target"))
            target = value;
        else
            listing_add_attribute(&gml->listing, key, unescaped(value, buffer));
    if (source.at && target.at)
        listing_add_edge(&gml->listing, source, target, true);
    else
        parser_reject(gml->parser, "the edge has no %s", source.at ? "target" : "source");
}

static void read_graph(Gml *gml)
{
    if (gml->graphs++)
        parser_reject(gml->parser, "the file has a second graph; save each by itself");
    for (Cell key, value; next_pair(gml, 1, &key, &value);)
        if (!is_symbol(value, "["))
            gml->directed |= cell_is(key, "directed") && !cell_is(value, "0");
        else if (cell_is(key, "node"))
            read_node(gml);
        else if (cell_is(key, "edge"))
            read_edge(gml);
        else
            skip_list(gml, 2);
}

void document_parse_gml(Parser *parser, const Hints *hints, Block text)
{
    Gml gml = {graph_listing_new(parser, hints), parser, text.at, text.end, 0, false};
    gml.listing.prefers_labels = true;
    for (Cell key, value; next_pair(&gml, 0, &key, &value);)
        if (is_symbol(value, "[") && cell_is(key, "graph"))
            read_graph(&gml);
        else if (is_symbol(value, "["))
            skip_list(&gml, 1);
    if (!gml.graphs)
        parser_reject(parser, "expected GML, which starts with 'graph ['");
    if (!gml.directed)
        listing_undirect(&gml.listing);
    listing_finish(&gml.listing);
}
