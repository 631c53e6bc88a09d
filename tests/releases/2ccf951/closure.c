/* closure.sl as a vertex program, written by s2bsp. A vertex is a value of a shard key, and
 * holds the rows with that key. Each rule is a function that runs at a vertex, reads its rows
 * and sends messages. */
#include <s2bsp.h>

/* A place in the rules, for error messages. */
#define AT(line, column) "examples/closure.sl:" #line ":" #column

/* This rank's share of the tables, with an array per column. */
struct VrtTables {
    VrtSpace *ids;
    VrtSpace *master;
    VrtHop *Reach_compute_at_z;
    VrtPipeline *Reach_batches;
    /* Edge: sorted rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *t;
    } Edge;
    /* Reach: growing rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *y;
    } Reach;
    /* Pairs: at most one row per vertex */
    struct {
        VrtTable *table;
        int64_t *column1;
    } Pairs;
};

/* Sends a row of Pairs to rank 0. The combiner is $sum. */
static inline void Pairs_send(VrtTables *db, int64_t column1)
{
    vrt_messages++;
    vrt_touch(db->Pairs.table, VRT_ONLY_VERTEX);
    db->Pairs.column1[VRT_ONLY_VERTEX] = vrt_add(db->Pairs.column1[VRT_ONLY_VERTEX], column1, AT(6, 1));
}

/* closure.sl:5  Reach[x](y) :- Edge[x](y). */
static void Reach_start(VrtTables *db, VrtVertex x)
{
    if (vrt_in_batch(db->Reach_batches, vrt_id(db->ids, x).i)) {
        vrt_put_partners(db->Reach.table, x, &db->Edge.t, vrt_rows(db->Edge.table, x));
    }
}

/* closure.sl:5  Reach[x](y) :- Reach[x](z), Edge[z](y). */
static void Reach_compute(VrtTables *db, VrtVertex x, VrtRow row, VrtValue changed)
{
    (void)changed;
    VrtVertex z = db->Reach.y[row];
    vrt_send(db->Reach_compute_at_z, z, VRT_ROW(VRT_I(vrt_id(db->ids, x).i)));
}

/* The rule goes on at vertex z, with what it was sent. */
static void Reach_compute_at_z(VrtTables *db, VrtVertex z, const VrtValue *message)
{
    VrtVertex x = vrt_vertex(db->ids, message[0]);
    vrt_put_partners(db->Reach.table, x, &db->Edge.t, vrt_rows(db->Edge.table, z));
}

/* The facts of Pairs. */
static void Pairs_facts(VrtTables *db)
{
    static const struct {
        int64_t column1;
    } facts[] = {
        {0},
    };
    for (int i = 0; i < 1; i++)
        Pairs_send(db, facts[i].column1);
}

/* closure.sl:7  Pairs($sum(1)) :- Reach[_](_). */
static void Pairs_rule(VrtTables *db, VrtVertex any)
{
    int64_t count = vrt_count(vrt_rows(db->Reach.table, any));
    if (count > 0) {
        Pairs_send(db, count);
    }
}

/* Runs on every rank before the inputs are loaded. */
static void declare_tables(VrtTables *db)
{
    db->ids = vrt_hashed_space(VRT_LONG);
    db->master = vrt_single_space();
    db->Reach_compute_at_z = vrt_hop(db->ids, 1, "i", Reach_compute_at_z);

    db->Edge.table = vrt_table("Edge", db->ids, VRT_SORTED | VRT_NEEDS_INPUT, AT(3, 1));
    vrt_key(db->Edge.table, "s", VRT_LONG);
    vrt_address_column(db->Edge.table, "t", VRT_LONG, db->ids, &db->Edge.t);

    db->Reach.table = vrt_table("Reach", db->ids, VRT_GROWING | VRT_PAIRS, AT(5, 1));
    vrt_key(db->Reach.table, "x", VRT_LONG);
    vrt_address_column(db->Reach.table, "y", VRT_LONG, db->ids, &db->Reach.y);

    db->Pairs.table = vrt_table("Pairs", db->master, VRT_CELLS, AT(6, 1));
    vrt_column(db->Pairs.table, "column1", VRT_LONG, &db->Pairs.column1);
    vrt_aggregate(db->Pairs.table, VRT_SUM);

    vrt_query("Pairs", db->Pairs.table);

    db->Reach_batches = vrt_pipeline(VRT_DISJOINT | VRT_RECURSES);
    vrt_pipeline_source(db->Reach_batches, db->Edge.table);
    vrt_pipeline_batched(db->Reach_batches, db->Reach.table);
    vrt_pipeline_fed(db->Reach_batches, db->Pairs.table);

    /* What a checkpoint must match to be resumed. */
    vrt_identify_program("3cb2923dd573e9c9", "3bfbdb9b5ac52894");
}

/* Runs on every rank. An epoch is supersteps until no vertex has work. */
static void evaluate_rules(VrtTables *db)
{
    while (vrt_next_batch(db->Reach_batches)) {
        vrt_begin_epoch("Reach", 1);
        vrt_derive_recursively(db->Reach.table, Reach_compute, VRT_SELECTS);
        vrt_each_vertex(db->Edge.table, Reach_start);
        vrt_end_epoch();
        vrt_seal(db->Reach.table);

        vrt_begin_epoch("Pairs", 0);
        vrt_derive(db->Pairs.table);
        if (vrt_is_first_batch(db->Reach_batches))
            vrt_once(Pairs_facts);
        vrt_each_vertex(db->Reach.table, Pairs_rule);
        vrt_end_epoch();
    }
}

int main(int argc, char **argv)
{
    (void)argc;
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), declare_tables, evaluate_rules, false});
}
