/* The added edges by their nodes' names, which sort as numbers if all of them are integers. */
#include "tools/network/state.h"
#include "vertex_rt/io/number.h"

#include <string.h>

static _Thread_local bool as_numbers;

/* Only if it also prints the same. */
static bool is_integer_name(VrtString name, VrtValue *number)
{
    char text[LONGEST_NUMBER];
    return !parse_value(name->bytes, name->length, VRT_LONG, number) &&
           format_number(text, *number, VRT_LONG) == name->length &&
           !memcmp(text, name->bytes, name->length);
}

static bool has_only_integers(VrtTables *db)
{
    bool all = true;
    FOR_EACH_OWN(vertex, db->numbers)
    all = all && is_integer_name(node_at(db, vertex)->name, &(VrtValue){0});
    return bsp_reduce_one(all, BSP_MIN);
}

static void name_edge(VrtTables *db, VrtVertex target, const VrtValue *source)
{
    Table *table = table_of(as_numbers ? db->added_numbers : db->added_names);
    VrtValue ends[] = {*source, VRT_S(node_at(db, target)->name)};
    for (int i = 0; as_numbers && i < 2; i++)
        is_integer_name(ends[i].s, &ends[i]);
    vrt_put(&table->head, space_vertex(table->space, ends[0]), &ends[1]);
}

int64_t print_added_edges(VrtTables *db)
{
    const Table *known = table_of(db->known.table);
    VrtHop *naming = vrt_hop(db->numbers, 1, "s", name_edge);
    as_numbers = has_only_integers(db);
    VrtTable *answer = as_numbers ? db->added_numbers : db->added_names;
    begin_epoch("naming", 1, TABLES(answer));
    for (VrtRow row = db->given; row < known->count; row++)
        vrt_send(naming, db->known.partner[row],
                 &VRT_S(node_at(db, table_vertex(known, row))->name));
    vrt_end_epoch();
    vrt_query("Added", answer);
    return bsp_reduce_one(known->count - db->given, BSP_SUM);
}
