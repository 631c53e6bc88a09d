/* vrt_put_resolved() takes any table. Each edge of Edge sends its target a row with no column, one
 * with a number and one with an address, and the three tables are printed. */
#include "vertex_rt/s2bsp.h"

struct VrtTables {
    VrtSpace *ids;
    VrtTable *edge, *bare, *numbered, *addressed;
    VrtVertex *targets;
};

static void send_rows(VrtTables *db, VrtVertex source)
{
    for (VrtSpan e = vrt_rows(db->edge, source); e.row < e.end; e.row++) {
        VrtVertex target = db->targets[e.row];
        vrt_put_resolved(db->bare, target, NULL);
        vrt_put_resolved(db->numbered, target, VRT_ROW(VRT_I(100 * vrt_id(db->ids, source).i)));
        vrt_put_resolved(db->addressed, target, VRT_ROW(VRT_I(source)));
    }
}

static VrtTable *keyed_table(VrtTables *db, const char *name, unsigned traits)
{
    VrtTable *table = vrt_table(name, db->ids, VRT_SORTED | traits, __FILE__);
    vrt_key(table, "vertex", VRT_LONG);
    return table;
}

static void declare(VrtTables *db)
{
    db->ids = vrt_hashed_space(VRT_LONG);
    db->edge = keyed_table(db, "Edge", VRT_NEEDS_INPUT);
    vrt_address_column(db->edge, "to", VRT_LONG, db->ids, &db->targets);
    db->bare = keyed_table(db, "Bare", 0);
    db->numbered = keyed_table(db, "Numbered", 0);
    vrt_column(db->numbered, "number", VRT_LONG, NULL);
    db->addressed = keyed_table(db, "Addressed", 0);
    vrt_address_column(db->addressed, "from", VRT_LONG, db->ids, NULL);
    vrt_query("Bare", db->bare);
    vrt_query("Numbered", db->numbered);
    vrt_query("Addressed", db->addressed);
}

static void evaluate(VrtTables *db)
{
    vrt_begin_epoch("Rows", 0);
    vrt_derive(db->bare);
    vrt_derive(db->numbered);
    vrt_derive(db->addressed);
    vrt_each_vertex(db->edge, send_rows);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    static VrtTables db;
    return vrt_main(argc, argv, &db, declare, evaluate);
}
