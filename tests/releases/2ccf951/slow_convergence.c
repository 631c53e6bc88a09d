/* slow_convergence.sl as a vertex program, written by s2bsp. A vertex is a value of a shard key,
 * and holds the rows with that key. Each rule is a function that runs at a vertex, reads its
 * rows and sends messages. */
#include <s2bsp.h>

/* A place in the rules, for error messages. */
#define AT(line, column) "tests/golden/run/slow_convergence.sl:" #line ":" #column

/* This rank's share of the tables, with an array per column. */
struct VrtTables {
    VrtSpace *ids;
    /* Level: at most one row per vertex */
    struct {
        VrtTable *table;
        int32_t *max;
    } Level;
};

/* Sends a row of Level to vertex column1. The combiner is $max. */
static inline void Level_send(VrtTables *db, VrtVertex column1, int64_t max)
{
    vrt_messages++;
    if (max > db->Level.max[column1] || max == INT32_MIN)
        vrt_put(db->Level.table, column1, VRT_ROW(VRT_I(max)));
}

/* The facts of Level. */
static void Level_facts(VrtTables *db)
{
    static const struct {
        int64_t column1;
        int64_t max;
    } facts[] = {
        {1, 0},
    };
    for (int i = 0; i < 1; i++)
        Level_send(db, vrt_vertex(db->ids, VRT_I(facts[i].column1)), facts[i].max);
}

/* slow_convergence.sl:3  Level[k]($max(x)) :- Level[k](y), x = $least(y + 1, 20000). */
static void Level_compute(VrtTables *db, VrtVertex k, VrtRow row, VrtValue changed)
{
    (void)row;
    int64_t y = changed.i;
    int64_t x = vrt_least_i(vrt_int(vrt_add(y, 1, AT(3, 46)), AT(3, 46)), 20000);
    Level_send(db, k, x);
}

/* Runs on every rank before the inputs are loaded. */
static void declare_tables(VrtTables *db)
{
    db->ids = vrt_hashed_space(VRT_LONG);

    db->Level.table = vrt_table("Level", db->ids, VRT_CELLS, AT(2, 1));
    vrt_key(db->Level.table, "column1", VRT_INT);
    vrt_column(db->Level.table, "max", VRT_INT, &db->Level.max);
    vrt_aggregate(db->Level.table, VRT_MAX);

    vrt_query("Level", db->Level.table);

    /* What a checkpoint must match to be resumed. */
    vrt_identify_program("84cbe3b1488c57e8", "f80b74690cc96158");
}

/* Runs on every rank. An epoch is supersteps until no vertex has work. */
static void evaluate_rules(VrtTables *db)
{
    vrt_begin_epoch("Level", 0);
    vrt_derive_recursively(db->Level.table, Level_compute, VRT_COMPUTES);
    vrt_once(Level_facts);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    (void)argc;
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), declare_tables, evaluate_rules, false});
}
