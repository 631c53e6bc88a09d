/* nonlinear.sl as a vertex program, written by s2bsp. A vertex is a value of a shard key, and
 * holds the rows with that key. Each rule is a function that runs at a vertex, reads its rows
 * and sends messages. */
#include <s2bsp.h>

/* A place in the rules, for error messages. */
#define AT(line, column) "tests/golden/run/nonlinear.sl:" #line ":" #column

/* This rank's share of the tables, with an array per column. */
struct VrtTables {
    VrtSpace *ids;
    VrtSpace *master;
    VrtSpace *everywhere;
    VrtHop *Far_query_rule_at_a;
    /* Edge: sorted rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *t;
        int32_t *w;
    } Edge;
    /* Far: growing rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *b;
        int32_t *d;
    } Far;
    /* Even: at most one row per vertex */
    struct {
        VrtTable *table;
    } Even;
    /* Odd: at most one row per vertex */
    struct {
        VrtTable *table;
    } Odd;
    /* Reached: at most one row per vertex */
    struct {
        VrtTable *table;
        int32_t *b;
    } Reached;
    /* Far_query: the rows of a query */
    struct {
        VrtTable *table;
        int32_t *d;
    } Far_query;
    /* Far_by_b: Far, sharded by b */
    struct {
        VrtTable *table;
        VrtVertex *a;
        int32_t *d;
    } Far_by_b;
    /* Even_everywhere: Even, on every rank */
    struct {
        VrtTable *table;
        int32_t *column1;
    } Even_everywhere;
};

/* Sends a row of Far to vertex a. The combiner is $min. */
static inline void Far_send(VrtTables *db, VrtVertex a, VrtVertex b, int64_t d)
{
    vrt_messages++;
    vrt_put_resolved(db->Far.table, a, VRT_ROW(VRT_I(b), VRT_I(d)));
}

/* Sends a row of Even to vertex column1. */
static inline void Even_send(VrtTables *db, VrtVertex column1)
{
    vrt_messages++;
    if (!vrt_has(db->Even.table, column1))
        vrt_put(db->Even.table, column1, NULL);
}

/* Sends a row of Odd to vertex t. */
static inline void Odd_send(VrtTables *db, VrtVertex t)
{
    vrt_messages++;
    if (!vrt_has(db->Odd.table, t))
        vrt_put(db->Odd.table, t, NULL);
}

/* Sends a row of Reached to rank 0. The combiner is $bitor. */
static inline void Reached_send(VrtTables *db, int64_t b)
{
    vrt_messages++;
    if (!vrt_has(db->Reached.table, VRT_ONLY_VERTEX) || (b & ~db->Reached.b[VRT_ONLY_VERTEX]))
        vrt_put(db->Reached.table, VRT_ONLY_VERTEX, VRT_ROW(VRT_I(b)));
}

/* Sends a row of Far_query to vertex b. */
static inline void Far_query_send(VrtTables *db, VrtVertex b, int64_t d)
{
    vrt_messages++;
    vrt_put(db->Far_query.table, b, VRT_ROW(VRT_I(d)));
}

/* Sends a row of Far_by_b to vertex b. The combiner is $min. */
static inline void Far_by_b_send(VrtTables *db, VrtVertex b, VrtVertex a, int64_t d)
{
    vrt_messages++;
    vrt_put_resolved(db->Far_by_b.table, b, VRT_ROW(VRT_I(a), VRT_I(d)));
}

/* Sends a row of Even_everywhere to every rank. */
static inline void Even_everywhere_send(VrtTables *db, int64_t column1)
{
    vrt_messages++;
    vrt_put(db->Even_everywhere.table, VRT_ONLY_VERTEX, VRT_ROW(VRT_I(column1)));
}

/* nonlinear.sl:3  Far[a](b, $min(d)) :- Edge[a](b, d). */
static void Far_start(VrtTables *db, VrtVertex a)
{
    for (VrtSpan e = vrt_rows(db->Edge.table, a); e.row < e.end; e.row++) {
        VrtVertex b = db->Edge.t[e.row];
        int64_t d = db->Edge.w[e.row];
        Far_send(db, a, b, d);
    }
}

/* nonlinear.sl:3  Far[a](b, $min(d)) :- Far[a](m, d1), Far[m](b, d2), d = d1 + d2. */
static void Far_from_Far(VrtTables *db, VrtVertex m, VrtRow row, VrtValue changed)
{
    VrtVertex b = db->Far.b[row];
    int64_t d2 = changed.i;
    for (VrtRow r = vrt_newest(db->Far_by_b.table, m); r != VRT_NONE; r = vrt_older(db->Far_by_b.table, r)) {
        VrtVertex a = db->Far_by_b.a[r];
        int64_t d1 = db->Far_by_b.d[r];
        int64_t d = vrt_int(vrt_add(d1, d2, AT(3, 75)), AT(3, 75));
        Far_send(db, a, b, d);
    }
}

/* Far_by_b[b](a, $min(d)) :- Far[a](b, d). */
static void Far_by_b_from_Far(VrtTables *db, VrtVertex a, VrtRow row, VrtValue changed)
{
    VrtVertex b = db->Far.b[row];
    int64_t d = changed.i;
    Far_by_b_send(db, b, a, d);
}

/* Runs when a row of Far has changed. */
static void Far_compute(VrtTables *db, VrtVertex vertex, VrtRow row, VrtValue changed)
{
    Far_from_Far(db, vertex, row, changed);
    Far_by_b_from_Far(db, vertex, row, changed);
}

/* nonlinear.sl:3  Far[a](b, $min(d)) :- Far[a](m, d1), Far[m](b, d2), d = d1 + d2. */
static void Far_by_b_compute(VrtTables *db, VrtVertex m, VrtRow row, VrtValue changed)
{
    VrtVertex a = db->Far_by_b.a[row];
    int64_t d1 = changed.i;
    for (VrtRow r = vrt_newest(db->Far.table, m); r != VRT_NONE; r = vrt_older(db->Far.table, r)) {
        VrtVertex b = db->Far.b[r];
        int64_t d2 = db->Far.d[r];
        int64_t d = vrt_int(vrt_add(d1, d2, AT(3, 75)), AT(3, 75));
        Far_send(db, a, b, d);
    }
}

/* The facts of Even. */
static void Even_facts(VrtTables *db)
{
    static const struct {
        int64_t column1;
    } facts[] = {
        {1},
    };
    for (int i = 0; i < 1; i++)
        Even_send(db, vrt_vertex(db->ids, VRT_I(facts[i].column1)));
}

/* nonlinear.sl:5  Odd[t] :- Even[s], Edge[s](t, _), t != 3. */
static void Even_compute(VrtTables *db, VrtVertex s, VrtRow row, VrtValue changed)
{
    (void)row;
    (void)changed;
    for (VrtSpan e = vrt_rows(db->Edge.table, s); e.row < e.end; e.row++) {
        VrtVertex t = db->Edge.t[e.row];
        if (vrt_id(db->ids, t).i != 3) {
            Odd_send(db, t);
        }
    }
}

/* nonlinear.sl:6  Even[t] :- Odd[s], Edge[s](t, _), t != 3, t != 1. */
static void Odd_compute(VrtTables *db, VrtVertex s, VrtRow row, VrtValue changed)
{
    (void)row;
    (void)changed;
    for (VrtSpan e = vrt_rows(db->Edge.table, s); e.row < e.end; e.row++) {
        VrtVertex t = db->Edge.t[e.row];
        if (vrt_id(db->ids, t).i != 3) {
            if (vrt_id(db->ids, t).i != 1) {
                Even_send(db, t);
            }
        }
    }
}

/* Even_everywhere(column1) :- Even[column1]. */
static void Even_everywhere_rule(VrtTables *db, VrtVertex column1)
{
    if (vrt_has(db->Even.table, column1)) {
        Even_everywhere_send(db, vrt_id(db->ids, column1).i);
    }
}

/* nonlinear.sl:8  ?- Far[1](b, d). */
static void Far_query_rule(VrtTables *db)
{
    int64_t a = 1;
    vrt_send(db->Far_query_rule_at_a, vrt_vertex(db->ids, VRT_I(a)), NULL);
}

/* The rule goes on at vertex a, with what it was sent. */
static void Far_query_rule_at_a(VrtTables *db, VrtVertex a, const VrtValue *message)
{
    (void)message;
    for (VrtSpan e = vrt_rows(db->Far.table, a); e.row < e.end; e.row++) {
        VrtVertex b = db->Far.b[e.row];
        int64_t d = db->Far.d[e.row];
        Far_query_send(db, b, d);
    }
}

/* nonlinear.sl:7  Reached($bitor(b)) :- b = 1. */
static void Reached_start(VrtTables *db)
{
    int64_t b = 1;
    Reached_send(db, b);
}

/* nonlinear.sl:7  Reached($bitor(b)) :- Reached(b), Even[_]. */
static void Reached_compute(VrtTables *db, VrtVertex vertex, VrtRow row, VrtValue changed)
{
    (void)vertex;
    (void)row;
    int64_t b = changed.i;
    if (vrt_any(vrt_rows(db->Even_everywhere.table, VRT_ONLY_VERTEX))) {
        Reached_send(db, b);
    }
}

/* Runs on every rank before the inputs are loaded. */
static void declare_tables(VrtTables *db)
{
    db->ids = vrt_hashed_space(VRT_LONG);
    db->master = vrt_single_space();
    db->everywhere = vrt_replicated_space();
    db->Far_query_rule_at_a = vrt_hop(db->ids, 1, "", Far_query_rule_at_a);

    db->Edge.table = vrt_table("Edge", db->ids, VRT_SORTED | VRT_NEEDS_INPUT, AT(2, 1));
    vrt_key(db->Edge.table, "s", VRT_INT);
    vrt_address_column(db->Edge.table, "t", VRT_INT, db->ids, &db->Edge.t);
    vrt_column(db->Edge.table, "w", VRT_INT, &db->Edge.w);

    db->Far.table = vrt_table("Far", db->ids, VRT_GROWING, AT(3, 1));
    vrt_key(db->Far.table, "a", VRT_INT);
    vrt_address_column(db->Far.table, "b", VRT_INT, db->ids, &db->Far.b);
    vrt_column(db->Far.table, "d", VRT_INT, &db->Far.d);
    vrt_aggregate(db->Far.table, VRT_MIN);

    db->Even.table = vrt_table("Even", db->ids, VRT_CELLS, AT(4, 1));
    vrt_key(db->Even.table, "column1", VRT_INT);

    db->Odd.table = vrt_table("Odd", db->ids, VRT_CELLS, AT(5, 1));
    vrt_key(db->Odd.table, "t", VRT_INT);

    db->Reached.table = vrt_table("Reached", db->master, VRT_CELLS, AT(7, 1));
    vrt_column(db->Reached.table, "b", VRT_INT, &db->Reached.b);
    vrt_aggregate(db->Reached.table, VRT_BITOR);

    db->Far_query.table = vrt_table("Far_query", db->ids, VRT_SORTED | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(8, 4));
    vrt_key(db->Far_query.table, "b", VRT_INT);
    vrt_column(db->Far_query.table, "d", VRT_INT, &db->Far_query.d);

    db->Far_by_b.table = vrt_table("Far", db->ids, VRT_GROWING | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(3, 1));
    vrt_key(db->Far_by_b.table, "b", VRT_INT);
    vrt_address_column(db->Far_by_b.table, "a", VRT_INT, db->ids, &db->Far_by_b.a);
    vrt_column(db->Far_by_b.table, "d", VRT_INT, &db->Far_by_b.d);
    vrt_aggregate(db->Far_by_b.table, VRT_MIN);

    db->Even_everywhere.table = vrt_table("Even", db->everywhere, VRT_SORTED | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(4, 1));
    vrt_column(db->Even_everywhere.table, "column1", VRT_INT, &db->Even_everywhere.column1);

    vrt_query("Far", db->Far_query.table);
    vrt_query("Odd", db->Odd.table);
    vrt_query("Even", db->Even.table);
    vrt_query("Reached", db->Reached.table);

    /* What a checkpoint must match to be resumed. */
    vrt_identify_program("c4dbb9db8ad38b4d", "8a40ce942fda6115");
    vrt_identify_table(db->Far_query.table, "dce1b9e7ed1ef07e");
    vrt_identify_table(db->Far_by_b.table, "9fbfcfd5de5f5532");
    vrt_identify_table(db->Even_everywhere.table, "4e6370eb70dd3339");
}

/* Runs on every rank. An epoch is supersteps until no vertex has work. */
static void evaluate_rules(VrtTables *db)
{
    vrt_begin_epoch("Far, Far_by_b", 0);
    vrt_derive_recursively(db->Far.table, Far_compute, VRT_ADDS);
    vrt_derive_recursively(db->Far_by_b.table, Far_by_b_compute, VRT_ADDS);
    vrt_each_vertex(db->Edge.table, Far_start);
    vrt_end_epoch();
    vrt_seal(db->Far.table);

    vrt_begin_epoch("Even, Odd", 0);
    vrt_derive_recursively(db->Even.table, Even_compute, VRT_SELECTS);
    vrt_will_scan(db->Even.table, db->Edge.table);
    vrt_derive_recursively(db->Odd.table, Odd_compute, VRT_SELECTS);
    vrt_will_scan(db->Odd.table, db->Edge.table);
    vrt_once(Even_facts);
    vrt_end_epoch();

    vrt_begin_epoch("Even_everywhere, Far_query", 1);
    vrt_derive(db->Even_everywhere.table);
    vrt_derive(db->Far_query.table);
    vrt_each_vertex(db->Even.table, Even_everywhere_rule);
    vrt_once(Far_query_rule);
    vrt_end_epoch();
    vrt_seal(db->Even_everywhere.table);

    vrt_begin_epoch("Reached", 0);
    vrt_derive_recursively(db->Reached.table, Reached_compute, VRT_SELECTS);
    vrt_once(Reached_start);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    (void)argc;
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), declare_tables, evaluate_rules, false});
}
