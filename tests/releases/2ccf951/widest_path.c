/* widest_path.sl as a vertex program, written by s2bsp. A vertex is a value of a shard key, and
 * holds the rows with that key. Each rule is a function that runs at a vertex, reads its rows
 * and sends messages. */
#include <s2bsp.h>

/* A place in the rules, for error messages. */
#define AT(line, column) "examples/widest_path.sl:" #line ":" #column

/* This rank's share of the tables, with an array per column. */
struct VrtTables {
    int64_t source;
    double unlimited;
    VrtSpace *ids;
    /* Edge: sorted rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *t;
        double *capacity;
    } Edge;
    /* Width: at most one row per vertex */
    struct {
        VrtTable *table;
        double *w;
    } Width;
};

/* Sends a row of Width to vertex t. The combiner is $max. */
static inline void Width_send(VrtTables *db, VrtVertex t, double w)
{
    vrt_messages++;
    if (w > db->Width.w[t] || !vrt_is_finite(w))
        vrt_put(db->Width.table, t, VRT_ROW(VRT_F(w)));
}

/* widest_path.sl:7  Width[t]($max(w)) :- t = source, w = unlimited. */
static void Width_start(VrtTables *db)
{
    int64_t t = db->source;
    double w = db->unlimited;
    Width_send(db, vrt_vertex(db->ids, VRT_I(t)), w);
}

/* widest_path.sl:8  Width[t]($max(w)) :- Width[s](w1), Edge[s](t, capacity), w = $least(w1,
 * capacity). */
static void Width_compute(VrtTables *db, VrtVertex s, VrtRow row, VrtValue changed)
{
    (void)row;
    double w1 = changed.f;
    for (VrtSpan e = vrt_rows(db->Edge.table, s); e.row < e.end; e.row++) {
        VrtVertex t = db->Edge.t[e.row];
        double capacity = db->Edge.capacity[e.row];
        double w = vrt_least_f(w1, capacity);
        Width_send(db, t, w);
    }
}

/* Runs on every rank before the inputs are loaded. */
static void declare_tables(VrtTables *db)
{
    db->source = 1;
    if (vrt_is_defined("source"))
        db->source = vrt_defined("source", VRT_LONG, AT(2, 12)).i;
    db->unlimited = 1.0 / 0.0;
    if (vrt_is_defined("unlimited"))
        db->unlimited = vrt_defined("unlimited", VRT_DOUBLE, AT(3, 14)).f;
    db->ids = vrt_hashed_space(VRT_LONG);

    db->Edge.table = vrt_table("Edge", db->ids, VRT_SORTED | VRT_NEEDS_INPUT, AT(4, 1));
    vrt_key(db->Edge.table, "s", VRT_LONG);
    vrt_address_column(db->Edge.table, "t", VRT_LONG, db->ids, &db->Edge.t);
    vrt_column(db->Edge.table, "capacity", VRT_DOUBLE, &db->Edge.capacity);

    db->Width.table = vrt_table("Width", db->ids, VRT_CELLS, AT(5, 1));
    vrt_key(db->Width.table, "t", VRT_LONG);
    vrt_column(db->Width.table, "w", VRT_DOUBLE, &db->Width.w);
    vrt_aggregate(db->Width.table, VRT_MAX);

    vrt_query("Width", db->Width.table);

    /* What a checkpoint must match to be resumed. */
    vrt_identify_program("78e04f2d4f81de96", "ebf8f9fbfd284219");
    vrt_identify_constant("source", VRT_LONG, VRT_I(db->source));
    vrt_identify_constant("unlimited", VRT_DOUBLE, VRT_F(db->unlimited));
}

/* Runs on every rank. An epoch is supersteps until no vertex has work. */
static void evaluate_rules(VrtTables *db)
{
    vrt_begin_epoch("Width", 0);
    vrt_derive_recursively(db->Width.table, Width_compute, VRT_SELECTS);
    vrt_will_scan(db->Width.table, db->Edge.table);
    vrt_once(Width_start);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    (void)argc;
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), declare_tables, evaluate_rules, false});
}
