/* The added edges by their nodes' names, which sort as numbers if all of them are integers. */
#include "tools/network/state.h"
#include "vertex_rt/base/number.h"

#include <string.h>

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
    FOR_EACH_OWN (vertex, db->numbers)
        all = all && is_integer_name(node_at(db, vertex)->name, &(VrtValue){0});
    return bsp_reduce_one(all, BSP_MIN);
}

static void name_edge(VrtTables *db, VrtVertex target, const VrtValue *source)
{
    VrtValue ends[] = {*source, VRT_S(node_at(db, target)->name)};
    for (int i = 0; db->prints_numbers && i < 2; i++)
        is_integer_name(ends[i].s, &ends[i]);
    vrt_put(db->prints_numbers ? db->added_numbers : db->added_names,
            vrt_vertex(db->prints_numbers ? db->integers : db->names, ends[0]), &ends[1]);
}

int64_t print_added_edges(VrtTables *db)
{
    const VrtTable *known = db->known.table;
    VrtHop *naming = vrt_hop(db->numbers, 1, "s", name_edge);
    db->prints_numbers = has_only_integers(db);
    VrtTable *answer = db->prints_numbers ? db->added_numbers : db->added_names;
    begin_epoch("naming", 1, TABLES(answer));
    for (VrtRow row = db->given; row < vrt_row_count(known); row++)
        vrt_send(naming, db->known.partner[row],
                 &VRT_S(node_at(db, vrt_row_vertex(known, row))->name));
    vrt_end_epoch();
    vrt_query("Added", answer);
    return bsp_reduce_one(vrt_row_count(known) - db->given, BSP_SUM);
}
