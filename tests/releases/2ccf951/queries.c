/* queries.sl as a vertex program, written by s2bsp. A vertex is a value of a shard key, and
 * holds the rows with that key. Each rule is a function that runs at a vertex, reads its rows
 * and sends messages. */
#include <s2bsp.h>

/* A place in the rules, for error messages. */
#define AT(line, column) "tests/golden/run/queries.sl:" #line ":" #column

/* This rank's share of the tables, with an array per column. */
struct VrtTables {
    int64_t top;
    VrtString texts[2];
    VrtSpace *ids;
    VrtSpace *ids_2;
    VrtSpace *master;
    VrtHop *S_query_rule_5_at_column1;
    VrtHop *S_query_rule_6_at_column1;
    /* S: sorted rows per vertex */
    struct {
        VrtTable *table;
        VrtString *column2;
        double *column3;
    } S;
    /* Same: sorted rows per vertex */
    struct {
        VrtTable *table;
        int32_t *column2;
    } Same;
    /* S_query: the rows of a query */
    struct {
        VrtTable *table;
        double *x;
    } S_query;
    /* S_query: the rows of a query */
    struct {
        VrtTable *table;
        VrtString *n;
    } S_query_2;
    /* S_query: the rows of a query */
    struct {
        VrtTable *table;
        double *x;
    } S_query_3;
    /* S_query: the rows of a query */
    struct {
        VrtTable *table;
    } S_query_4;
    /* S_query: the rows of a query */
    struct {
        VrtTable *table;
    } S_query_5;
    /* S_query: the rows of a query */
    struct {
        VrtTable *table;
    } S_query_6;
    /* Same_query: the rows of a query */
    struct {
        VrtTable *table;
    } Same_query;
    /* S_query: the rows of a query */
    struct {
        VrtTable *table;
        double *x;
    } S_query_7;
};

/* Sends a row of S to vertex column1. */
static inline void S_send(VrtTables *db, VrtVertex column1, VrtString column2, double column3)
{
    vrt_messages++;
    vrt_put(db->S.table, column1, VRT_ROW(VRT_S(column2), VRT_F(column3)));
}

/* Sends a row of Same to vertex column1. */
static inline void Same_send(VrtTables *db, VrtVertex column1, int64_t column2)
{
    vrt_messages++;
    vrt_put(db->Same.table, column1, VRT_ROW(VRT_I(column2)));
}

/* Sends a row of S_query to vertex k. */
static inline void S_query_send(VrtTables *db, VrtVertex k, double x)
{
    vrt_messages++;
    vrt_put(db->S_query.table, k, VRT_ROW(VRT_F(x)));
}

/* Sends a row of S_query to vertex k. */
static inline void S_query_send_2(VrtTables *db, VrtVertex k, VrtString n)
{
    vrt_messages++;
    vrt_put(db->S_query_2.table, k, VRT_ROW(VRT_S(n)));
}

/* Sends a row of S_query to rank 0. */
static inline void S_query_send_3(VrtTables *db, double x)
{
    vrt_messages++;
    vrt_put(db->S_query_3.table, VRT_ONLY_VERTEX, VRT_ROW(VRT_F(x)));
}

/* Sends a row of S_query to vertex k. */
static inline void S_query_send_4(VrtTables *db, VrtVertex k)
{
    vrt_messages++;
    vrt_touch(db->S_query_4.table, k);
}

/* Sends a row of S_query to rank 0. */
static inline void S_query_send_5(VrtTables *db)
{
    vrt_messages++;
    vrt_touch(db->S_query_5.table, VRT_ONLY_VERTEX);
}

/* Sends a row of S_query to rank 0. */
static inline void S_query_send_6(VrtTables *db)
{
    vrt_messages++;
    vrt_touch(db->S_query_6.table, VRT_ONLY_VERTEX);
}

/* Sends a row of Same_query to vertex x. */
static inline void Same_query_send(VrtTables *db, VrtVertex x)
{
    vrt_messages++;
    vrt_touch(db->Same_query.table, x);
}

/* Sends a row of S_query to vertex k. */
static inline void S_query_send_7(VrtTables *db, VrtVertex k, double x)
{
    vrt_messages++;
    vrt_put(db->S_query_7.table, k, VRT_ROW(VRT_F(x)));
}

/* The facts of S. */
static void S_facts(VrtTables *db)
{
    static const struct {
        int64_t column1;
        const char *column2;
        double column3;
    } facts[] = {
        {1, "b", 2.5},
        {2, "a", 2.5},
        {3, "c", -1.0},
        {4, "c", 9.0},
        {-5, "d", 2.5},
    };
    for (int i = 0; i < 5; i++)
        S_send(db, vrt_vertex(db->ids, VRT_I(facts[i].column1)), vrt_c_string(facts[i].column2, AT(2, 1)), facts[i].column3);
}

/* The facts of Same. */
static void Same_facts(VrtTables *db)
{
    static const struct {
        int64_t column1;
        int64_t column2;
    } facts[] = {
        {1, 1},
        {1, 2},
    };
    for (int i = 0; i < 2; i++)
        Same_send(db, vrt_vertex(db->ids_2, VRT_I(facts[i].column1)), facts[i].column2);
}

/* queries.sl:3  ?- S(k, _, x). */
static void S_query_rule(VrtTables *db, VrtVertex k)
{
    for (VrtSpan e = vrt_rows(db->S.table, k); e.row < e.end; e.row++) {
        double x = db->S.column3[e.row];
        S_query_send(db, k, x);
    }
}

/* queries.sl:4  ?- S(k, n, _). */
static void S_query_rule_2(VrtTables *db, VrtVertex k)
{
    for (VrtSpan e = vrt_rows(db->S.table, k); e.row < e.end; e.row++) {
        VrtString n = db->S.column2[e.row];
        S_query_send_2(db, k, n);
    }
}

/* queries.sl:5  ?- S(_, _, x). */
static void S_query_rule_3(VrtTables *db, VrtVertex any)
{
    for (VrtSpan e = vrt_rows(db->S.table, any); e.row < e.end; e.row++) {
        double x = db->S.column3[e.row];
        S_query_send_3(db, x);
    }
}

/* queries.sl:6  ?- S(k, "c", _). */
static void S_query_rule_4(VrtTables *db, VrtVertex k)
{
    VrtString column2 = db->texts[0];
    if (vrt_any(vrt_rows_with(db->S.table, k, 1, VRT_ROW(VRT_S(column2))))) {
        S_query_send_4(db, k);
    }
}

/* queries.sl:7  ?- S(1, _, _). */
static void S_query_rule_5(VrtTables *db)
{
    int64_t column1 = 1;
    vrt_send(db->S_query_rule_5_at_column1, vrt_vertex(db->ids, VRT_I(column1)), NULL);
}

/* The rule goes on at vertex column1, with what it was sent. */
static void S_query_rule_5_at_column1(VrtTables *db, VrtVertex column1, const VrtValue *message)
{
    (void)message;
    if (vrt_any(vrt_rows(db->S.table, column1))) {
        S_query_send_5(db);
    }
}

/* queries.sl:8  ?- S(1, "a", _). */
static void S_query_rule_6(VrtTables *db)
{
    int64_t column1 = 1;
    VrtString column2 = db->texts[1];
    vrt_send(db->S_query_rule_6_at_column1, vrt_vertex(db->ids, VRT_I(column1)), VRT_ROW(VRT_S(column2)));
}

/* The rule goes on at vertex column1, with what it was sent. */
static void S_query_rule_6_at_column1(VrtTables *db, VrtVertex column1, const VrtValue *message)
{
    VrtString column2 = message[0].s;
    if (vrt_any(vrt_rows_with(db->S.table, column1, 1, VRT_ROW(VRT_S(column2))))) {
        S_query_send_6(db);
    }
}

/* queries.sl:9  ?- Same(x, x). */
static void Same_query_rule(VrtTables *db, VrtVertex x)
{
    VrtVertex column2 = x;
    if (vrt_any(vrt_rows_with(db->Same.table, x, 1, VRT_ROW(VRT_I(vrt_id(db->ids_2, column2).i))))) {
        Same_query_send(db, x);
    }
}

/* queries.sl:10  ?- S(k, _, x), x > 3. */
static void S_query_rule_7(VrtTables *db, VrtVertex k)
{
    for (VrtSpan e = vrt_rows(db->S.table, k); e.row < e.end; e.row++) {
        double x = db->S.column3[e.row];
        if (x > 3) {
            S_query_send_7(db, k, x);
        }
    }
}

/* The rules that start at a vertex of S, in one pass. */
static void S_visit(VrtTables *db, VrtVertex vertex)
{
    S_query_rule(db, vertex);
    S_query_rule_2(db, vertex);
    S_query_rule_3(db, vertex);
    S_query_rule_4(db, vertex);
    S_query_rule_7(db, vertex);
}

/* Runs on every rank before the inputs are loaded. */
static void declare_tables(VrtTables *db)
{
    db->texts[0] = vrt_string("c", 1);
    db->texts[1] = vrt_string("a", 1);
    db->top = 3;
    if (vrt_is_defined("top"))
        db->top = vrt_defined("top", VRT_INT, AT(1, 11)).i;
    db->ids = vrt_hashed_space(VRT_LONG);
    db->ids_2 = vrt_hashed_space(VRT_LONG);
    db->master = vrt_single_space();
    db->S_query_rule_5_at_column1 = vrt_hop(db->ids, 1, "", S_query_rule_5_at_column1);
    db->S_query_rule_6_at_column1 = vrt_hop(db->ids, 1, "s", S_query_rule_6_at_column1);

    db->S.table = vrt_table("S", db->ids, VRT_SORTED, AT(2, 1));
    vrt_key(db->S.table, "column1", VRT_INT);
    vrt_column(db->S.table, "column2", VRT_STRING, &db->S.column2);
    vrt_column(db->S.table, "column3", VRT_DOUBLE, &db->S.column3);

    db->Same.table = vrt_table("Same", db->ids_2, VRT_SORTED, AT(2, 83));
    vrt_key(db->Same.table, "column1", VRT_INT);
    vrt_column(db->Same.table, "column2", VRT_INT, &db->Same.column2);

    db->S_query.table = vrt_table("S_query", db->ids, VRT_SORTED | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(3, 4));
    vrt_key(db->S_query.table, "k", VRT_INT);
    vrt_column(db->S_query.table, "x", VRT_DOUBLE, &db->S_query.x);

    db->S_query_2.table = vrt_table("S_query", db->ids, VRT_SORTED | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(4, 4));
    vrt_key(db->S_query_2.table, "k", VRT_INT);
    vrt_column(db->S_query_2.table, "n", VRT_STRING, &db->S_query_2.n);

    db->S_query_3.table = vrt_table("S_query", db->master, VRT_SORTED | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(5, 4));
    vrt_column(db->S_query_3.table, "x", VRT_DOUBLE, &db->S_query_3.x);

    db->S_query_4.table = vrt_table("S_query", db->ids, VRT_CELLS | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(6, 4));
    vrt_key(db->S_query_4.table, "k", VRT_INT);

    db->S_query_5.table = vrt_table("S_query", db->master, VRT_CELLS | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(7, 4));

    db->S_query_6.table = vrt_table("S_query", db->master, VRT_CELLS | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(8, 4));

    db->Same_query.table = vrt_table("Same_query", db->ids_2, VRT_CELLS | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(9, 4));
    vrt_key(db->Same_query.table, "x", VRT_INT);

    db->S_query_7.table = vrt_table("S_query", db->ids, VRT_SORTED | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(10, 4));
    vrt_key(db->S_query_7.table, "k", VRT_INT);
    vrt_column(db->S_query_7.table, "x", VRT_DOUBLE, &db->S_query_7.x);

    VrtQuery *query = vrt_query("S", db->S_query.table);
    vrt_order_by(query, 1, true);
    vrt_limit(query, db->top, AT(3, 36));
    VrtQuery *query_2 = vrt_query("S", db->S_query_2.table);
    vrt_order_by(query_2, 1, true);
    vrt_order_by(query_2, 0, true);
    vrt_query("S", db->S_query_3.table);
    VrtQuery *query_3 = vrt_query("S", db->S_query_4.table);
    vrt_limit(query_3, 1, AT(6, 23));
    vrt_query("S", db->S_query_5.table);
    vrt_query("S", db->S_query_6.table);
    vrt_query("Same", db->Same_query.table);
    vrt_query("S", db->S_query_7.table);

    /* For messages about approximate answers. */
    vrt_must_store(db->S.table, "a query prints the rows that line 3 takes from it");
    vrt_must_store(db->Same.table, "a query prints the rows that line 9 takes from it");

    /* What a checkpoint must match to be resumed. */
    vrt_identify_program("ce1ada0388a9528b", "9fab1cc6f5ed6ff3");
    vrt_identify_constant("top", VRT_INT, VRT_I(db->top));
    vrt_identify_table(db->S_query.table, "452c48f6d1c55bfe");
    vrt_identify_table(db->S_query_2.table, "33e8aa9d0cd32a4c");
    vrt_identify_table(db->S_query_3.table, "f15c978746c775bc");
    vrt_identify_table(db->S_query_4.table, "55994fa0f650be6b");
    vrt_identify_table(db->S_query_5.table, "055fdbfb35e3ff39");
    vrt_identify_table(db->S_query_6.table, "1e13f1e34d46fe48");
    vrt_identify_table(db->Same_query.table, "7c803caf753a43f1");
    vrt_identify_table(db->S_query_7.table, "b0dd759eb0d2236a");
}

/* Runs on every rank. An epoch is supersteps until no vertex has work. */
static void evaluate_rules(VrtTables *db)
{
    vrt_begin_epoch("S, Same", 0);
    vrt_derive(db->S.table);
    vrt_derive(db->Same.table);
    vrt_once(S_facts);
    vrt_once(Same_facts);
    vrt_end_epoch();
    vrt_seal(db->S.table);
    vrt_seal(db->Same.table);

    vrt_begin_epoch("S_query, S_query, S_query, S_query, ...", 1);
    vrt_derive(db->S_query.table);
    vrt_derive(db->S_query_2.table);
    vrt_derive(db->S_query_3.table);
    vrt_derive(db->S_query_4.table);
    vrt_derive(db->S_query_5.table);
    vrt_derive(db->S_query_6.table);
    vrt_derive(db->Same_query.table);
    vrt_derive(db->S_query_7.table);
    vrt_each_vertex(db->S.table, S_visit);
    vrt_once(S_query_rule_5);
    vrt_once(S_query_rule_6);
    vrt_each_vertex(db->Same.table, Same_query_rule);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    (void)argc;
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), declare_tables, evaluate_rules, false});
}
