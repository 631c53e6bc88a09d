/* bit_sets.sl as a vertex program, written by s2bsp. A vertex is a value of a shard key, and
 * holds the rows with that key. Each rule is a function that runs at a vertex, reads its rows
 * and sends messages. */
#include <s2bsp.h>

/* A place in the rules, for error messages. */
#define AT(line, column) "tests/golden/run/bit_sets.sl:" #line ":" #column

/* This rank's share of the tables, with an array per column. */
struct VrtTables {
    VrtSpace *ids;
    VrtSpace *ids_2;
    /* Edge: sorted rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *column2;
        int32_t *column3;
    } Edge;
    /* Start: sorted rows per vertex */
    struct {
        VrtTable *table;
        int32_t *column2;
    } Start;
    /* Reach: at most one row per vertex */
    struct {
        VrtTable *table;
        int64_t *bits;
    } Reach;
    /* Lanes: sorted rows per vertex */
    struct {
        VrtTable *table;
        int32_t *lane;
    } Lanes;
    /* Values: sorted rows per vertex */
    struct {
        VrtTable *table;
        int32_t *column2;
        int32_t *column3;
        int32_t *column4;
        int32_t *column5;
    } Values;
};

/* Sends a row of Edge to vertex column1. */
static inline void Edge_send(VrtTables *db, VrtVertex column1, VrtVertex column2, int64_t column3)
{
    vrt_messages++;
    vrt_put_resolved(db->Edge.table, column1, VRT_ROW(VRT_I(column2), VRT_I(column3)));
}

/* Sends a row of Start to vertex column1. */
static inline void Start_send(VrtTables *db, VrtVertex column1, int64_t column2)
{
    vrt_messages++;
    vrt_put(db->Start.table, column1, VRT_ROW(VRT_I(column2)));
}

/* Sends a row of Reach to vertex v. The combiner is $bitor. */
static inline void Reach_send(VrtTables *db, VrtVertex v, int64_t bits)
{
    vrt_messages++;
    if (!vrt_has(db->Reach.table, v) || (bits & ~db->Reach.bits[v]))
        vrt_put(db->Reach.table, v, VRT_ROW(VRT_I(bits)));
}

/* Sends a row of Lanes to vertex v. */
static inline void Lanes_send(VrtTables *db, VrtVertex v, int64_t lane)
{
    vrt_messages++;
    vrt_put(db->Lanes.table, v, VRT_ROW(VRT_I(lane)));
}

/* Sends a row of Values to vertex column1. */
static inline void Values_send(VrtTables *db, VrtVertex column1, int64_t column2, int64_t column3, int64_t column4, int64_t column5)
{
    vrt_messages++;
    vrt_put(db->Values.table, column1, VRT_ROW(VRT_I(column2), VRT_I(column3), VRT_I(column4), VRT_I(column5)));
}

/* The facts of Edge. */
static void Edge_facts(VrtTables *db)
{
    static const struct {
        int64_t column1;
        int64_t column2;
        int64_t column3;
    } facts[] = {
        {1, 2, 3},
        {2, 3, 1},
        {3, 1, -1},
        {2, 4, -1},
        {5, 4, -1},
    };
    for (int i = 0; i < 5; i++)
        Edge_send(db, vrt_vertex(db->ids, VRT_I(facts[i].column1)), vrt_vertex(db->ids, VRT_I(facts[i].column2)), facts[i].column3);
}

/* The facts of Start. */
static void Start_facts(VrtTables *db)
{
    static const struct {
        int64_t column1;
        int64_t column2;
    } facts[] = {
        {1, 0},
        {1, 1},
        {5, 63},
    };
    for (int i = 0; i < 3; i++)
        Start_send(db, vrt_vertex(db->ids, VRT_I(facts[i].column1)), facts[i].column2);
}

/* bit_sets.sl:6  Values($or(1, 2, 8), $xor(6, 3), $not(5), $popcount(-1), $and(-2, 7, 3)). */
static void Values_rule(VrtTables *db)
{
    Values_send(db, vrt_vertex(db->ids_2, VRT_I((1 | 2 | 8))), (6 ^ 3), (~5), (int64_t)__builtin_popcountll((uint64_t)-1), (-2 & 7 & 3));
}

/* bit_sets.sl:3  Reach[v]($bitor(bits)) :- Start[v](lane), bits = $bit(lane). */
static void Reach_start(VrtTables *db, VrtVertex v)
{
    for (VrtSpan e = vrt_rows(db->Start.table, v); e.row < e.end; e.row++) {
        int64_t lane = db->Start.column2[e.row];
        int64_t bits = vrt_bit(lane, AT(3, 50));
        Reach_send(db, v, bits);
    }
}

/* bit_sets.sl:4  Reach[v]($bitor(bits)) :- Reach[u](old), Edge[u](v, mask), bits = $and(old,
 * mask). */
static void Reach_compute(VrtTables *db, VrtVertex u, VrtRow row, VrtValue changed)
{
    (void)row;
    int64_t old = changed.i;
    for (VrtSpan e = vrt_rows(db->Edge.table, u); e.row < e.end; e.row++) {
        VrtVertex v = db->Edge.column2[e.row];
        int64_t mask = db->Edge.column3[e.row];
        int64_t bits = (old & mask);
        Reach_send(db, v, bits);
    }
}

/* bit_sets.sl:5  Lanes[v](lane) :- Reach[v](bits), lane = $bits(bits). */
static void Lanes_rule(VrtTables *db, VrtVertex v)
{
    if (vrt_has(db->Reach.table, v)) {
        int64_t bits = db->Reach.bits[v];
        uint64_t bits_2 = (uint64_t)bits;
        for (int64_t lane; vrt_next_bit(&bits_2, &lane);) {
            Lanes_send(db, v, lane);
        }
    }
}

/* Runs on every rank before the inputs are loaded. */
static void declare_tables(VrtTables *db)
{
    db->ids = vrt_hashed_space(VRT_LONG);
    db->ids_2 = vrt_hashed_space(VRT_LONG);

    db->Edge.table = vrt_table("Edge", db->ids, VRT_SORTED, AT(1, 1));
    vrt_key(db->Edge.table, "column1", VRT_INT);
    vrt_address_column(db->Edge.table, "column2", VRT_INT, db->ids, &db->Edge.column2);
    vrt_column(db->Edge.table, "column3", VRT_INT, &db->Edge.column3);

    db->Start.table = vrt_table("Start", db->ids, VRT_SORTED, AT(2, 1));
    vrt_key(db->Start.table, "column1", VRT_INT);
    vrt_column(db->Start.table, "column2", VRT_INT, &db->Start.column2);

    db->Reach.table = vrt_table("Reach", db->ids, VRT_CELLS, AT(3, 1));
    vrt_key(db->Reach.table, "v", VRT_INT);
    vrt_column(db->Reach.table, "bits", VRT_LONG, &db->Reach.bits);
    vrt_aggregate(db->Reach.table, VRT_BITOR);

    db->Lanes.table = vrt_table("Lanes", db->ids, VRT_SORTED, AT(5, 1));
    vrt_key(db->Lanes.table, "v", VRT_INT);
    vrt_column(db->Lanes.table, "lane", VRT_INT, &db->Lanes.lane);

    db->Values.table = vrt_table("Values", db->ids_2, VRT_SORTED, AT(6, 1));
    vrt_key(db->Values.table, "column1", VRT_INT);
    vrt_column(db->Values.table, "column2", VRT_INT, &db->Values.column2);
    vrt_column(db->Values.table, "column3", VRT_INT, &db->Values.column3);
    vrt_column(db->Values.table, "column4", VRT_INT, &db->Values.column4);
    vrt_column(db->Values.table, "column5", VRT_INT, &db->Values.column5);

    vrt_query("Lanes", db->Lanes.table);
    vrt_query("Values", db->Values.table);

    /* For messages about approximate answers. */
    vrt_must_store(db->Edge.table, "the rule on line 4 must enumerate it again and again");
    vrt_must_store(db->Start.table, "the rule on line 3 must enumerate it again and again");

    /* What a checkpoint must match to be resumed. */
    vrt_identify_program("92623edd5feb4011", "d22bb23de836a428");
}

/* Runs on every rank. An epoch is supersteps until no vertex has work. */
static void evaluate_rules(VrtTables *db)
{
    vrt_begin_epoch("Edge, Start, Values", 0);
    vrt_derive(db->Edge.table);
    vrt_derive(db->Start.table);
    vrt_derive(db->Values.table);
    vrt_once(Edge_facts);
    vrt_once(Start_facts);
    vrt_once(Values_rule);
    vrt_end_epoch();
    vrt_seal(db->Edge.table);
    vrt_seal(db->Start.table);

    vrt_begin_epoch("Reach", 0);
    vrt_derive_recursively(db->Reach.table, Reach_compute, VRT_COMPUTES);
    vrt_will_scan(db->Reach.table, db->Edge.table);
    vrt_each_vertex(db->Start.table, Reach_start);
    vrt_end_epoch();

    vrt_begin_epoch("Lanes", 0);
    vrt_derive(db->Lanes.table);
    vrt_each_vertex(db->Reach.table, Lanes_rule);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    (void)argc;
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), declare_tables, evaluate_rules, false});
}
