/* GraphML, through GLib's XML parser, which fetches nothing and expands no declared entities:
 *
 *     <key id="d0" for="edge" attr.name="weight"/>
 *     <graph edgedefault="directed">
 *       <node id="ann"/>
 *       <edge source="ann" target="bob"><data key="d0">0.5</data></edge>
 *     </graph>
 */
#include "vertex_rt/io/document.h"
#include "vertex_rt/io/listing.h"

/* An element that has begun and not ended. */
typedef struct {
    char *id, *target; /* a node's id, an edge's ends, or the attribute of a key or of data */
    char *label;       /* of a node */
    bool directed;     /* for an edge, or for the edges within any other */
    bool is_of_edges;  /* a key */
} Element;

typedef struct {
    Listing listing;
    GHashTable *name_of; /* from a key's id to its attribute's name */
    Element open[DEEPEST_DOCUMENT + 1];
    int depth, graphs;
    GString *text;
} Graphml;

static const char *without_prefix(const char *name)
{
    return strchr(name, ':') ? strchr(name, ':') + 1 : name;
}

static const char *value_of(const char **names, const char **values, const char *wanted)
{
    while (*names && !g_str_equal(*names, wanted))
        names++, values++;
    return *names ? *values : NULL;
}

static void refuse(GError **error, const char *message)
{
    g_set_error_literal(error, G_MARKUP_ERROR, G_MARKUP_ERROR_INVALID_CONTENT, message);
}

static void note_line(const Graphml *graphml, GMarkupParseContext *context)
{
    int line;
    g_markup_parse_context_get_position(context, &line, NULL);
    graphml->listing.parser->lines = line - 1;
}

static void begin_key(Graphml *graphml, Element *key, const char **names, const char **values)
{
    const char *id = value_of(names, values, "id"), *name = value_of(names, values, "attr.name");
    const char *kind = value_of(names, values, "for");
    key->id = g_strdup(name ? name : id);
    key->is_of_edges = !kind || g_str_equal(kind, "edge") || g_str_equal(kind, "all");
    if (id)
        g_hash_table_insert(graphml->name_of, g_strdup(id), g_strdup(key->id));
}

static void begin_element(GMarkupParseContext *context, const char *tag, const char **names,
                          const char **values, void *data, GError **error)
{
    Graphml *graphml = data;
    (void)context;
    if (graphml->depth == DEEPEST_DOCUMENT) {
        refuse(error, "this is nested deeper than the limit of 100");
        return;
    }
    Element *element = &graphml->open[++graphml->depth];
    const char *name = without_prefix(tag), *directed = value_of(names, values, "directed"),
               *key = value_of(names, values, "key");
    *element = (Element){.directed = element[-1].directed};
    g_string_truncate(graphml->text, 0);
    if (g_str_equal(name, "key")) {
        begin_key(graphml, element, names, values);
    } else if (g_str_equal(name, "graph")) {
        element->directed = g_strcmp0(value_of(names, values, "edgedefault"), "undirected") != 0;
        if (graphml->depth == 2 && graphml->graphs++)
            refuse(error, "the file has a second graph; save each by itself");
    } else if (g_str_equal(name, "node")) {
        element->id = g_strdup(value_of(names, values, "id"));
    } else if (g_str_equal(name, "edge")) {
        element->id = g_strdup(value_of(names, values, "source"));
        element->target = g_strdup(value_of(names, values, "target"));
        element->directed = directed ? *directed == 't' || *directed == '1' : element->directed;
    } else if (g_str_equal(name, "data") && key) {
        const char *attribute = g_hash_table_lookup(graphml->name_of, key);
        element->id = g_strdup(attribute ? attribute : key);
    } else if (g_str_equal(name, "hyperedge")) {
        refuse(error, "a hyperedge is no row; export the graph with plain edges");
    }
}

static void end_data(Graphml *graphml, const Element *data, Element *owner)
{
    const char *text = graphml->text->str;
    if (owner->target) {
        listing_add_attribute(&graphml->listing, cell_of_text(data->id), cell_of_text(text));
    } else if (!g_ascii_strcasecmp(data->id, "name") ||
               (!g_ascii_strcasecmp(data->id, "label") && !owner->label)) {
        g_free(owner->label);
        owner->label = g_strdup(text);
    }
}

/* igraph and Neo4j number the nodes n0, n1 and so on, and keep their names as data. */
static void end_node(Graphml *graphml, const Element *node)
{
    const char *id = node->id;
    graphml->listing.prefers_labels &= *id == 'n' && id[1] && !id[1 + strspn(id + 1, "0123456789")];
    listing_add_node(&graphml->listing, cell_of_text(id),
                     node->label ? cell_of_text(node->label) : (Cell){0});
}

static void leave_element(Graphml *graphml)
{
    Element *element = &graphml->open[graphml->depth--];
    g_free(element->id);
    g_free(element->target);
    g_free(element->label);
}

static void end_element(GMarkupParseContext *context, const char *tag, void *data, GError **error)
{
    Graphml *graphml = data;
    Element *element = &graphml->open[graphml->depth], *outer = element - 1;
    const char *name = without_prefix(tag);
    note_line(graphml, context);
    if (g_str_equal(name, "data") && element->id)
        end_data(graphml, element, outer);
    else if (g_str_equal(name, "default") && outer->is_of_edges && outer->id)
        listing_add_default(&graphml->listing, cell_of_text(outer->id),
                            cell_of_text(graphml->text->str));
    else if (g_str_equal(name, "node") && element->id)
        end_node(graphml, element);
    else if (g_str_equal(name, "edge") && element->id && element->target)
        listing_add_edge(&graphml->listing, cell_of_text(element->id),
                         cell_of_text(element->target), element->directed);
    else if (g_str_equal(tag, "node") || g_str_equal(tag, "edge"))
        refuse(error, *tag == 'n' ? "the node has no id" : "the edge lacks its source or target");
    leave_element(graphml);
}

static void add_text(GMarkupParseContext *context, const char *text, gsize length, void *graphml,
                     GError **error)
{
    (void)context, (void)error;
    g_string_append_len(((Graphml *)graphml)->text, text, (gssize)length);
}

/* NULL if the text is UTF-8 already, or does not say what else it is. */
static char *converted(Block text)
{
    g_autofree char *start = g_strndup(text.at, (size_t)MIN(text.end - text.at, 200));
    g_auto(GStrv) parts =
        g_regex_split_simple("^<\\?xml[^>]*encoding=[\"']([\\w.-]+)", start, G_REGEX_RAW, 0);
    if (g_utf8_validate(text.at, text.end - text.at, NULL) || g_strv_length(parts) < 2)
        return NULL;
    return g_convert(text.at, text.end - text.at, "UTF-8", parts[1], NULL, NULL, NULL);
}

void document_parse_graphml(Parser *parser, const Hints *hints, Block text)
{
    static const GMarkupParser handlers = {begin_element, end_element, add_text, NULL, NULL};
    g_autoptr(GHashTable) name_of = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GString) data = g_string_new(NULL);
    g_autoptr(GError) error = NULL;
    g_autofree char *utf8 = converted(text);
    Graphml graphml = {
        .listing = graph_listing_new(parser, hints), .name_of = name_of, .text = data};
    g_autoptr(GMarkupParseContext) context =
        g_markup_parse_context_new(&handlers, G_MARKUP_TREAT_CDATA_AS_TEXT, &graphml, NULL);
    graphml.listing.prefers_labels = true;
    if (!g_markup_parse_context_parse(context, utf8 ? utf8 : text.at,
                                      utf8 ? -1 : text.end - text.at, &error) ||
        !g_markup_parse_context_end_parse(context, &error)) {
        const char *colon = strstr(error->message, ": ");
        note_line(&graphml, context);
        parser_reject(parser, "%s%.300s",
                      error->code == G_MARKUP_ERROR_INVALID_CONTENT ? "" : "this is not XML: ",
                      colon ? colon + 2 : error->message);
        g_strdelimit(parser->error, "\r\n\033", ' ');
    } else if (!graphml.graphs) {
        parser_reject(parser, "expected GraphML, with a <graph> inside <graphml>");
    }
    while (graphml.depth)
        leave_element(&graphml);
    listing_finish(&graphml.listing);
}
