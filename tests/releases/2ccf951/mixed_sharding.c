/* mixed_sharding.sl as a vertex program, written by s2bsp. A vertex is a value of a shard key,
 * and holds the rows with that key. Each rule is a function that runs at a vertex, reads its
 * rows and sends messages. */
#include <s2bsp.h>

/* A place in the rules, for error messages. */
#define AT(line, column) "tests/golden/run/mixed_sharding.sl:" #line ":" #column

/* This rank's share of the tables, with an array per column. */
struct VrtTables {
    int64_t last;
    int64_t first;
    VrtSpace *range;
    VrtSpace *range_2;
    VrtSpace *ids;
    VrtHop *Path_compute_at_s;
    /* Edge: sorted rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *t;
        float *w;
    } Edge;
    /* Path: at most one row per vertex */
    struct {
        VrtTable *table;
        float *d;
    } Path;
    /* Hashed: at most one row per vertex */
    struct {
        VrtTable *table;
        float *d;
    } Hashed;
};

/* Sends a row of Path to vertex t. The combiner is $min. */
static inline void Path_send(VrtTables *db, VrtVertex t, float d)
{
    vrt_messages++;
    if (d < db->Path.d[t] || !vrt_is_finite(d))
        vrt_put(db->Path.table, t, VRT_ROW(VRT_F(d)));
}

/* Sends a row of Hashed to vertex t. The combiner is $min. */
static inline void Hashed_send(VrtTables *db, VrtVertex t, float d)
{
    vrt_messages++;
    if (d < db->Hashed.d[t] || !vrt_is_finite(d))
        vrt_put(db->Hashed.table, t, VRT_ROW(VRT_F(d)));
}

/* mixed_sharding.sl:7  Path[t]($min(d)) :- t = 1, d = 0.0. */
static void Path_start(VrtTables *db)
{
    int64_t t = 1;
    double d = 0.0;
    Path_send(db, vrt_vertex(db->range_2, VRT_I(t)), d);
}

/* mixed_sharding.sl:7  Path[t]($min(d)) :- d = w + d1, Edge[s](t, w), Path[s](d1). */
static void Path_compute(VrtTables *db, VrtVertex s, VrtRow row, VrtValue changed)
{
    (void)row;
    float d1 = changed.f;
    vrt_send(db->Path_compute_at_s, vrt_vertex(db->range, VRT_I(vrt_id(db->range_2, s).i)), VRT_ROW(VRT_F(d1)));
}

/* The rule goes on at vertex s, with what it was sent. */
static void Path_compute_at_s(VrtTables *db, VrtVertex s, const VrtValue *message)
{
    float d1 = message[0].f;
    for (VrtSpan e = vrt_rows(db->Edge.table, s); e.row < e.end; e.row++) {
        VrtVertex t = db->Edge.t[e.row];
        float w = db->Edge.w[e.row];
        float d = w + d1;
        Path_send(db, t, d);
    }
}

/* mixed_sharding.sl:6  Hashed[t]($min(d)) :- Path[t](d). */
static void Hashed_rule(VrtTables *db, VrtVertex t)
{
    if (vrt_has(db->Path.table, t)) {
        float d = db->Path.d[t];
        Hashed_send(db, vrt_vertex(db->ids, VRT_I(vrt_id(db->range_2, t).i)), d);
    }
}

/* Runs on every rank before the inputs are loaded. */
static void declare_tables(VrtTables *db)
{
    db->last = vrt_defined("last", VRT_INT, AT(2, 11)).i;
    db->first = vrt_int(vrt_subtract(0, db->last, AT(3, 20)), AT(3, 20));
    if (vrt_is_defined("first"))
        db->first = vrt_defined("first", VRT_LONG, AT(3, 12)).i;
    db->range = vrt_range_space(-5, db->last, AT(4, 11));
    db->range_2 = vrt_range_space(db->first, vrt_int(vrt_multiply(2, db->last, AT(5, 20)), AT(5, 20)), AT(5, 13));
    db->ids = vrt_hashed_space(VRT_LONG);
    db->Path_compute_at_s = vrt_hop(db->range, 1, "f", Path_compute_at_s);

    db->Edge.table = vrt_table("Edge", db->range, VRT_SORTED | VRT_NEEDS_INPUT, AT(4, 1));
    vrt_key(db->Edge.table, "s", VRT_INT);
    vrt_address_column(db->Edge.table, "t", VRT_LONG, db->range_2, &db->Edge.t);
    vrt_column(db->Edge.table, "w", VRT_FLOAT, &db->Edge.w);

    db->Path.table = vrt_table("Path", db->range_2, VRT_CELLS, AT(5, 1));
    vrt_key(db->Path.table, "t", VRT_LONG);
    vrt_column(db->Path.table, "d", VRT_FLOAT, &db->Path.d);
    vrt_aggregate(db->Path.table, VRT_MIN);

    db->Hashed.table = vrt_table("Hashed", db->ids, VRT_CELLS, AT(6, 1));
    vrt_key(db->Hashed.table, "t", VRT_LONG);
    vrt_column(db->Hashed.table, "d", VRT_FLOAT, &db->Hashed.d);
    vrt_aggregate(db->Hashed.table, VRT_MIN);

    vrt_query("Hashed", db->Hashed.table);

    /* What a checkpoint must match to be resumed. */
    vrt_identify_program("e7b73e42e26e062f", "c938125d1000952c");
    vrt_identify_constant("last", VRT_INT, VRT_I(db->last));
    vrt_identify_constant("first", VRT_LONG, VRT_I(db->first));
}

/* Runs on every rank. An epoch is supersteps until no vertex has work. */
static void evaluate_rules(VrtTables *db)
{
    vrt_begin_epoch("Path", 1);
    vrt_derive_recursively(db->Path.table, Path_compute, VRT_ADDS);
    vrt_once(Path_start);
    vrt_end_epoch();

    vrt_begin_epoch("Hashed", 0);
    vrt_derive(db->Hashed.table);
    vrt_each_vertex(db->Path.table, Hashed_rule);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    (void)argc;
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), declare_tables, evaluate_rules, false});
}
