/* A vertex program written against the first public header, whose calls must keep working. Given an
 * edge list as Edge, it prints the closure's pairs that are edges too, after at least two steps. */
#include "vertex_rt/s2bsp.h"

struct VrtTables {
    VrtSpace *ids;
    VrtTable *edge, *reach, *shortcut;
    VrtVertex *targets, *reached;
    VrtHop *extend;
    VrtMarks *marks;
};

static void extend(VrtTables *db, VrtVertex middle, const VrtValue *message)
{
    VrtVertex start = vrt_vertex(db->ids, message[0]);
    for (VrtSpan e = vrt_rows(db->edge, middle); e.row < e.end; e.row++) {
        vrt_messages++;
        vrt_put(db->reach, start, VRT_ROW(vrt_id(db->ids, db->targets[e.row])));
    }
}

static void begin(VrtTables *db, VrtVertex start)
{
    for (VrtSpan e = vrt_rows(db->edge, start); e.row < e.end; e.row++)
        vrt_send(db->extend, db->targets[e.row], VRT_ROW(vrt_id(db->ids, start)));
}

static void compute(VrtTables *db, VrtVertex start, VrtRow row, VrtValue value)
{
    (void)value;
    if (vrt_find_row(db->reach, start, VRT_ROW(vrt_id(db->ids, db->reached[row]))) != row)
        vrt_fail(NULL, "vrt_find_row() has missed a row");
    vrt_send(db->extend, db->reached[row], VRT_ROW(vrt_id(db->ids, start)));
}

static void compare(VrtTables *db, VrtVertex start)
{
    vrt_set_marks(db->marks, start, true);
    for (VrtSpan r = vrt_rows(db->reach, start); r.row < r.end; r.row++)
        if (db->marks->marked[db->reached[r.row]])
            vrt_put(db->shortcut, start, VRT_ROW(vrt_id(db->ids, db->reached[r.row])));
    vrt_set_marks(db->marks, start, false);
}

static VrtTable *pair_table(VrtTables *db, const char *name, unsigned traits, VrtVertex **column)
{
    VrtTable *table = vrt_table(name, db->ids, traits, __FILE__);
    vrt_key(table, "from", VRT_LONG);
    vrt_address_column(table, "to", VRT_LONG, db->ids, column);
    return table;
}

static void declare(VrtTables *db)
{
    db->ids = vrt_hashed_space(VRT_LONG);
    db->extend = vrt_hop(db->ids, 1, "i", extend);
    db->edge = pair_table(db, "Edge", VRT_SORTED | VRT_NEEDS_INPUT, &db->targets);
    db->reach = pair_table(db, "Reach", VRT_GROWING, &db->reached);
    db->shortcut = pair_table(db, "Shortcut", VRT_SORTED, NULL);
    db->marks = vrt_marks(db->edge);
    vrt_query("Shortcut", db->shortcut);
}

static void evaluate(VrtTables *db)
{
    vrt_begin_epoch("Reach", 1);
    vrt_derive_recursively(db->reach, compute, VRT_SELECTS);
    vrt_each_vertex(db->edge, begin);
    vrt_end_epoch();
    vrt_seal(db->reach);

    vrt_begin_epoch("Shortcut", 0);
    vrt_derive(db->shortcut);
    vrt_each_vertex(db->reach, compare);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    static VrtTables db;
    return vrt_main(argc, argv, &db, declare, evaluate);
}
