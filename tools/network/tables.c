/* The network's tables, as the runtime knows them. */
#include "tools/network/state.h"

enum { INTERNAL = VRT_NO_INPUT | VRT_NO_OUTPUT };

static VrtTable *keyed_table(const char *name, VrtSpace *space, unsigned traits, const char *key,
                             VrtType type)
{
    VrtTable *table = vrt_table(name, space, traits, NULL);
    vrt_key(table, key, type);
    return table;
}

static void declare_pairs(VrtTables *db, Pairs *pairs, const char *name, unsigned traits)
{
    pairs->table = keyed_table(name, db->numbers, VRT_GROWING | VRT_PAIRS | INTERNAL | traits,
                               "node", VRT_LONG);
    vrt_address_column(pairs->table, "partner", VRT_LONG, db->numbers, &pairs->partner);
}

static void add_attribute_columns(VrtTable *table)
{
    for (guint i = 0; i < request.rules->attributes->len; i++)
        vrt_column(table, g_array_index(request.rules->attributes, Mention, i).text, VRT_STRING,
                   NULL);
}

static VrtTable *answer_table(VrtSpace *space, VrtType type)
{
    VrtTable *table = keyed_table("Added", space, VRT_SORTED | INTERNAL, "source", type);
    vrt_column(table, "target", type, NULL);
    return table;
}

/* The range of the numbers is set once the nodes have been counted. */
void tables_declare(VrtTables *db)
{
    db->names = vrt_hashed_space(VRT_STRING);
    db->numbers = vrt_range_space(0, 0, NULL);
    db->integers = vrt_hashed_space(VRT_LONG);
    db->edges.table = keyed_table("F", db->names, VRT_SORTED | VRT_NEEDS_INPUT | VRT_NO_OUTPUT,
                                  "source", VRT_STRING);
    vrt_address_column(db->edges.table, "target", VRT_STRING, db->names, &db->edges.partner);
    db->attributes =
        keyed_table("Attributes", db->names, VRT_SORTED | VRT_NO_OUTPUT, "node", VRT_STRING);
    add_attribute_columns(db->attributes);
    db->added_names = answer_table(db->names, VRT_STRING);
    db->added_numbers = answer_table(db->integers, VRT_LONG);

    declare_pairs(db, &db->friends, "Friends", VRT_LISTED);
    declare_pairs(db, &db->fans, "Fans", VRT_LISTED);
    declare_pairs(db, &db->known, "Known", 0);
    db->rules = keyed_table("Rules", db->numbers, VRT_SORTED | INTERNAL, "node", VRT_LONG);
    vrt_column(db->rules, "shape", VRT_INT, &db->shape);
    db->values = keyed_table("Values", db->numbers, VRT_SORTED | INTERNAL, "node", VRT_LONG);
    add_attribute_columns(db->values);
    db->path_results =
        program_own(g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref);
    db->sent = id_map_new();
    db->nodes.width = sizeof(Node);
    db->crossing.width = sizeof(Edge);
    db->near.width = sizeof(VrtVertex);
}

void begin_epoch(const char *name, int depth, VrtTable *const *tables)
{
    vrt_begin_epoch(name, depth);
    for (; tables && *tables; tables++)
        vrt_derive(*tables);
    vrt_start_sending();
}
