/* wcc.sl as a vertex program, written by s2bsp. A vertex is a value of a shard key, and holds
 * the rows with that key. Each rule is a function that runs at a vertex, reads its rows and
 * sends messages. */
#include <s2bsp.h>

/* A place in the rules, for error messages. */
#define AT(line, column) "examples/wcc.sl:" #line ":" #column

/* This rank's share of the tables, with an array per column. */
struct VrtTables {
    VrtSpace *ids;
    VrtFanOut *Component_along_Edge;
    VrtFanOut *Component_along_Edge_by_t;
    /* Edge: sorted rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *t;
    } Edge;
    /* Component: at most one row per vertex */
    struct {
        VrtTable *table;
        int64_t *c;
    } Component;
    /* Edge_by_t: Edge, sharded by t */
    struct {
        VrtTable *table;
        VrtVertex *s;
    } Edge_by_t;
};

/* Sends a row of Component to vertex v. The combiner is $min. */
static inline void Component_send(VrtTables *db, VrtVertex v, int64_t c)
{
    vrt_messages++;
    if (c < db->Component.c[v] || c == INT64_MAX)
        vrt_put(db->Component.table, v, VRT_ROW(VRT_I(c)));
}

/* Sends a row of Edge_by_t to vertex t. */
static inline void Edge_by_t_send(VrtTables *db, VrtVertex t, VrtVertex s)
{
    vrt_messages++;
    vrt_put_resolved(db->Edge_by_t.table, t, VRT_ROW(VRT_I(s)));
}

/* Edge_by_t[t](s) :- Edge[s](t). */
static void Edge_by_t_rule(VrtTables *db, VrtVertex s)
{
    for (VrtSpan e = vrt_rows(db->Edge.table, s); e.row < e.end; e.row++) {
        VrtVertex t = db->Edge.t[e.row];
        Edge_by_t_send(db, t, s);
    }
}

/* wcc.sl:5  Component[v]($min(c)) :- Edge[v](_), c = v. */
static void Component_start(VrtTables *db, VrtVertex v)
{
    VrtVertex c = v;
    if (vrt_any(vrt_rows(db->Edge.table, v))) {
        Component_send(db, v, vrt_id(db->ids, c).i);
    }
}

/* wcc.sl:8  Component[v]($min(c)) :- Edge[_](v), c = v. */
static void Component_start_2(VrtTables *db, VrtVertex v)
{
    VrtVertex c = v;
    Component_send(db, v, vrt_id(db->ids, c).i);
}

/* wcc.sl:6  Component[v]($min(c)) :- Component[u](c), Edge[u](v). */
static void Component_from_Component(VrtTables *db, VrtVertex u, VrtRow row, VrtValue changed)
{
    (void)row;
    int64_t c = changed.i;
    vrt_send_to_all(db->Component_along_Edge, u, VRT_I(c));
}

/* wcc.sl:7  Component[v]($min(c)) :- Component[u](c), Edge[v](u). */
static void Component_from_Component_2(VrtTables *db, VrtVertex u, VrtRow row, VrtValue changed)
{
    (void)row;
    int64_t c = changed.i;
    vrt_send_to_all(db->Component_along_Edge_by_t, u, VRT_I(c));
}

/* Runs when a row of Component has changed. */
static void Component_compute(VrtTables *db, VrtVertex vertex, VrtRow row, VrtValue changed)
{
    Component_from_Component(db, vertex, row, changed);
    Component_from_Component_2(db, vertex, row, changed);
}

/* Runs on every rank before the inputs are loaded. */
static void declare_tables(VrtTables *db)
{
    db->ids = vrt_hashed_space(VRT_LONG);

    db->Edge.table = vrt_table("Edge", db->ids, VRT_SORTED | VRT_NEEDS_INPUT, AT(2, 1));
    vrt_key(db->Edge.table, "s", VRT_LONG);
    vrt_address_column(db->Edge.table, "t", VRT_LONG, db->ids, &db->Edge.t);

    db->Component.table = vrt_table("Component", db->ids, VRT_CELLS, AT(3, 1));
    vrt_key(db->Component.table, "v", VRT_LONG);
    vrt_column(db->Component.table, "c", VRT_LONG, &db->Component.c);
    vrt_aggregate(db->Component.table, VRT_MIN);

    db->Edge_by_t.table = vrt_table("Edge", db->ids, VRT_SORTED | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(2, 1));
    vrt_key(db->Edge_by_t.table, "t", VRT_LONG);
    vrt_address_column(db->Edge_by_t.table, "s", VRT_LONG, db->ids, &db->Edge_by_t.s);

    db->Component_along_Edge = vrt_fan_out(db->Component.table, db->Edge.table, 1, false);
    db->Component_along_Edge_by_t = vrt_fan_out(db->Component.table, db->Edge_by_t.table, 1, false);

    vrt_query("Component", db->Component.table);

    /* What a checkpoint must match to be resumed. */
    vrt_identify_program("57d01dd4ce5c05c1", "6d6bbdb7811dbd66");
    vrt_identify_table(db->Edge_by_t.table, "6907ea85b175e7b5");
}

/* Runs on every rank. An epoch is supersteps until no vertex has work. */
static void evaluate_rules(VrtTables *db)
{
    vrt_begin_epoch("Edge_by_t", 0);
    vrt_derive(db->Edge_by_t.table);
    if (!vrt_may_merge())
        vrt_each_vertex(db->Edge.table, Edge_by_t_rule);
    vrt_end_epoch();
    vrt_seal(db->Edge_by_t.table);

    vrt_begin_epoch("Component", 0);
    vrt_derive_recursively(db->Component.table, Component_compute, VRT_SELECTS);
    vrt_will_scan(db->Component.table, db->Edge.table);
    vrt_passes_unchanged(db->Component_along_Edge, true);
    vrt_each_vertex(db->Edge.table, Component_start);
    vrt_each_target(db->Edge.table, 1, Component_start_2);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    (void)argc;
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), declare_tables, evaluate_rules, false});
}
