/* sssp.sl as a vertex program, written by s2bsp. A vertex is a value of a shard key, and holds
 * the rows with that key. Each rule is a function that runs at a vertex, reads its rows and
 * sends messages. */
#include <s2bsp.h>

/* A place in the rules, for error messages. */
#define AT(line, column) "examples/sssp.sl:" #line ":" #column

/* This rank's share of the tables, with an array per column. */
struct VrtTables {
    int64_t source;
    VrtSpace *ids;
    /* Edge: sorted rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *t;
        double *w;
    } Edge;
    /* Path: at most one row per vertex */
    struct {
        VrtTable *table;
        double *d;
    } Path;
};

/* Sends a row of Path to vertex t. The combiner is $min. */
static inline void Path_send(VrtTables *db, VrtVertex t, double d)
{
    vrt_messages++;
    if (d < db->Path.d[t] || !vrt_is_finite(d))
        vrt_put(db->Path.table, t, VRT_ROW(VRT_F(d)));
}

/* sssp.sl:6  Path[t]($min(d)) :- t = source, d = 0.0. */
static void Path_start(VrtTables *db)
{
    int64_t t = db->source;
    double d = 0.0;
    Path_send(db, vrt_vertex(db->ids, VRT_I(t)), d);
}

/* sssp.sl:7  Path[t]($min(d)) :- Path[s](d1), Edge[s](t, d2), d = d1 + d2. */
static void Path_compute(VrtTables *db, VrtVertex s, VrtRow row, VrtValue changed)
{
    (void)row;
    double d1 = changed.f;
    for (VrtSpan e = vrt_rows(db->Edge.table, s); e.row < e.end; e.row++) {
        VrtVertex t = db->Edge.t[e.row];
        double d2 = db->Edge.w[e.row];
        double d = d1 + d2;
        Path_send(db, t, d);
    }
}

/* Runs on every rank before the inputs are loaded. */
static void declare_tables(VrtTables *db)
{
    db->source = 1;
    if (vrt_is_defined("source"))
        db->source = vrt_defined("source", VRT_LONG, AT(2, 12)).i;
    db->ids = vrt_hashed_space(VRT_LONG);

    db->Edge.table = vrt_table("Edge", db->ids, VRT_SORTED | VRT_NEEDS_INPUT, AT(3, 1));
    vrt_key(db->Edge.table, "s", VRT_LONG);
    vrt_address_column(db->Edge.table, "t", VRT_LONG, db->ids, &db->Edge.t);
    vrt_column(db->Edge.table, "w", VRT_DOUBLE, &db->Edge.w);

    db->Path.table = vrt_table("Path", db->ids, VRT_CELLS, AT(4, 1));
    vrt_key(db->Path.table, "t", VRT_LONG);
    vrt_column(db->Path.table, "d", VRT_DOUBLE, &db->Path.d);
    vrt_aggregate(db->Path.table, VRT_MIN);

    vrt_query("Path", db->Path.table);

    /* What a checkpoint must match to be resumed. */
    vrt_identify_program("fade3f336566bf05", "4d777149a4e4a143");
    vrt_identify_constant("source", VRT_LONG, VRT_I(db->source));
}

/* Runs on every rank. An epoch is supersteps until no vertex has work. */
static void evaluate_rules(VrtTables *db)
{
    vrt_begin_epoch("Path", 0);
    vrt_derive_recursively(db->Path.table, Path_compute, VRT_ADDS);
    vrt_will_scan(db->Path.table, db->Edge.table);
    vrt_once(Path_start);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    (void)argc;
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), declare_tables, evaluate_rules, false});
}
