#include "vertex_rt/io/listing.h"

#include "vertex_rt/base/number.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/io/arcs.h"
#include "vertex_rt/io/columns.h"

typedef struct {
    const char *id, *label;
    int64_t line;
    bool is_touched;
} Node;

typedef struct {
    guint source, target;
    guint attributes_end; /* they begin where those of the edge before end */
    bool directed;
    int64_t line;
} Edge;

typedef struct {
    const char *key, *value;
} Attribute;

static void free_listing(void *copy)
{
    const Listing *listing = copy;
    g_string_chunk_free(listing->texts);
    g_array_unref(listing->nodes);
    g_array_unref(listing->edges);
    g_array_unref(listing->attributes);
    g_hash_table_unref(listing->node_of);
    g_ptr_array_unref(listing->keys);
    g_hash_table_unref(listing->defaults);
    g_free(copy);
}

Listing graph_listing_new(Parser *parser, const Hints *hints)
{
    Listing listing = {.parser = parser,
                       .hints = hints,
                       .texts = g_string_chunk_new(1 << 16),
                       .nodes = g_array_new(FALSE, FALSE, sizeof(Node)),
                       .edges = g_array_new(FALSE, FALSE, sizeof(Edge)),
                       .attributes = g_array_new(FALSE, FALSE, sizeof(Attribute)),
                       .node_of = g_hash_table_new(g_str_hash, g_str_equal),
                       .keys = g_ptr_array_new(),
                       .defaults = g_hash_table_new(g_str_hash, g_str_equal)};
    listing.owned = program_own(g_memdup2(&listing, sizeof listing), free_listing);
    return listing;
}

static char *keep(const Listing *listing, Cell cell)
{
    return g_string_chunk_insert_len(listing->texts, cell.at, (gssize)cell.length);
}

static Node *node_at(const Listing *listing, guint place)
{
    return &g_array_index(listing->nodes, Node, place);
}

static guint place_of(Listing *listing, Cell id)
{
    g_autofree char *text = g_strndup(id.at, id.length);
    guint place = GPOINTER_TO_UINT(g_hash_table_lookup(listing->node_of, text));
    if (place)
        return place - 1;
    Node node = {.id = keep(listing, id), .line = listing->parser->lines};
    g_array_append_val(listing->nodes, node);
    g_hash_table_insert(listing->node_of, (char *)node.id, GUINT_TO_POINTER(listing->nodes->len));
    return listing->nodes->len - 1;
}

void listing_add_node(Listing *listing, Cell id, Cell label)
{
    Node *node = node_at(listing, place_of(listing, id));
    node->label = label.at && label.length ? keep(listing, label) : NULL;
}

static const char *key_named(Listing *listing, Cell name)
{
    g_autofree char *text = g_strndup(name.at, name.length);
    void *key;
    if (g_hash_table_lookup_extended(listing->defaults, text, &key, NULL))
        return key;
    g_ptr_array_add(listing->keys, key = keep(listing, name));
    g_hash_table_insert(listing->defaults, key, NULL);
    return key;
}

void listing_add_default(Listing *listing, Cell key, Cell value)
{
    g_hash_table_insert(listing->defaults, (char *)key_named(listing, key), keep(listing, value));
}

void listing_add_attribute(Listing *listing, Cell key, Cell value)
{
    const char *known = key_named(listing, key);
    if (listing->parser->arity > ARC_WEIGHT)
        g_array_append_val(listing->attributes, ((Attribute){known, keep(listing, value)}));
}

void listing_add_edge(Listing *listing, Cell source, Cell target, bool directed)
{
    guint from = place_of(listing, source), to = place_of(listing, target);
    g_array_append_val(listing->edges, ((Edge){from, to, listing->attributes->len, directed,
                                               listing->parser->lines}));
    node_at(listing, from)->is_touched = node_at(listing, to)->is_touched = true;
}

void listing_undirect(Listing *listing)
{
    for (guint i = 0; i < listing->edges->len; i++)
        g_array_index(listing->edges, Edge, i).directed = false;
}

/* ---- Names ---- */

static int64_t unlisted_nodes(const Listing *listing)
{
    return MAX(listing->numbered - listing->nodes->len, 0);
}

/* NULL if labels can stand for the nodes, and otherwise why not. Sets the parser's line. */
static const char *fault_of_labels(const Listing *listing)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < listing->nodes->len; i++) {
        const Node *node = node_at(listing, i);
        VrtValue value;
        listing->parser->lines = node->line;
        if (!node->label)
            return "some nodes have no label";
        if (!g_hash_table_add(seen, (char *)node->label))
            return "some nodes share a label";
        if (listing->parser->types[0] != VRT_STRING &&
            parser_read_cell(listing->parser, 0, cell_of_text(node->label), &value))
            return "the labels are not numbers";
    }
    return unlisted_nodes(listing) ? "some nodes have no label" : NULL;
}

static bool labels_differ_from_ids(const Listing *listing)
{
    for (guint i = 0; i < listing->nodes->len; i++)
        if (node_at(listing, i)->label &&
            !g_str_equal(node_at(listing, i)->label, node_at(listing, i)->id))
            return true;
    return false;
}

static bool choose_labels(const Listing *listing)
{
    Parser *parser = listing->parser;
    Choice choice = listing->hints->labels;
    if (choice == CHOICE_NO || (choice == CHOICE_AUTO && !labels_differ_from_ids(listing)))
        return false;
    const char *fault = fault_of_labels(listing), *table = parser->table->name;
    if (choice == CHOICE_YES)
        return !fault || parser_reject(parser, "the labels cannot name the vertices: %s", fault);
    if (fault)
        parser_note(parser, "has its vertices named by their ids, since %s", fault);
    else if (listing->prefers_labels)
        parser_note(parser,
                    "has its vertices named by their labels; --labels %s=no takes their ids",
                    table);
    else
        parser_note(parser,
                    "has its vertices named by their ids; --labels %s=yes takes their labels",
                    table);
    return !fault && listing->prefers_labels;
}

static Field name_of(const Listing *listing, guint place, bool by_label)
{
    const Node *node = node_at(listing, place);
    return (Field){cell_of_text(by_label ? node->label : node->id), 0};
}

/* ---- Rows ---- */

static void give_vertices(const Listing *listing, bool by_label)
{
    Parser *parser = listing->parser;
    for (guint i = 0; i < listing->nodes->len && !parser->error; i++) {
        parser->lines = node_at(listing, i)->line;
        parser_add_vertex(parser, name_of(listing, i, by_label));
    }
    for (int64_t number = 1; number <= listing->numbered && !parser->error; number++) {
        char id[LONGEST_NUMBER + 1] = "";
        format_number(id, VRT_I(number), VRT_LONG);
        if (!g_hash_table_contains(listing->node_of, id))
            parser_add_numbered_vertex(parser, number);
    }
}

static Field attribute_of(const Listing *listing, const Edge *edge, const char *key)
{
    guint first = edge > (Edge *)listing->edges->data ? edge[-1].attributes_end : 0;
    const char *value = key ? g_hash_table_lookup(listing->defaults, key) : NULL;
    for (guint i = first; key && i < edge->attributes_end; i++)
        if (g_str_equal(g_array_index(listing->attributes, Attribute, i).key, key))
            value = g_array_index(listing->attributes, Attribute, i).value;
    return (Field){{value, value ? strlen(value) : 0, true}, 0};
}

static void give_edges(const Listing *listing, bool by_label)
{
    Parser *parser = listing->parser;
    Field fields[MOST_COLUMNS] = {0};
    int64_t untouched = unlisted_nodes(listing);
    parser->lines = 0;
    if (listing->edges->len)
        columns_choose_attributes(parser, listing->hints->columns, listing->keys);
    for (guint i = 0; i < listing->edges->len && !parser->error; i++) {
        const Edge *edge = &g_array_index(listing->edges, Edge, i);
        fields[ARC_SOURCE] = name_of(listing, edge->source, by_label);
        fields[ARC_TARGET] = name_of(listing, edge->target, by_label);
        for (int column = ARC_WEIGHT; column < parser->arity; column++)
            fields[column] = attribute_of(listing, edge, parser->dialect.key_of[column]);
        parser->lines = edge->line;
        parser_add_edge(parser, fields, edge->directed ? ONE_WAY : BOTH_WAYS);
    }
    for (guint i = 0; i < listing->nodes->len; i++)
        untouched += !node_at(listing, i)->is_touched;
    if (untouched)
        g_ptr_array_add(parser->notes, untouched_vertices_note(untouched));
}

void listing_finish(Listing *listing)
{
    Parser *parser = listing->parser;
    bool by_label = !parser->error && choose_labels(listing);
    if (!parser->error)
        (parser->arity == 1 ? give_vertices : give_edges)(listing, by_label);
    program_release(listing->owned);
}
