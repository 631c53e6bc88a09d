/* arithmetic.sl as a vertex program, written by s2bsp. A vertex is a value of a shard key, and
 * holds the rows with that key. Each rule is a function that runs at a vertex, reads its rows
 * and sends messages. */
#include <s2bsp.h>

/* A place in the rules, for error messages. */
#define AT(line, column) "tests/golden/run/arithmetic.sl:" #line ":" #column

/* This rank's share of the tables, with an array per column. */
struct VrtTables {
    VrtSpace *ids;
    VrtSpace *ids_2;
    VrtSpace *master;
    VrtSpace *ids_3;
    VrtSpace *ids_4;
    VrtSpace *ids_5;
    /* One: at most one row per vertex */
    struct {
        VrtTable *table;
    } One;
    /* Ints: sorted rows per vertex */
    struct {
        VrtTable *table;
        int32_t *column2;
        int32_t *column3;
        int32_t *column4;
        int32_t *column5;
        int32_t *column6;
        int32_t *column7;
        int32_t *column8;
    } Ints;
    /* Reals: sorted rows per vertex */
    struct {
        VrtTable *table;
        double *column1;
        double *column2;
        double *column3;
        double *column4;
        double *column5;
        double *column6;
        double *column7;
        double *column8;
    } Reals;
    /* Casts: sorted rows per vertex */
    struct {
        VrtTable *table;
        int64_t *column2;
        float *column3;
        double *column4;
        int64_t *column5;
    } Casts;
    /* Ends: sorted rows per vertex */
    struct {
        VrtTable *table;
        int64_t *column2;
    } Ends;
    /* Calls: sorted rows per vertex */
    struct {
        VrtTable *table;
        double *column2;
        double *column3;
        double *column4;
        double *column5;
        double *column6;
        double *column7;
        int32_t *column8;
        int32_t *column9;
        double *column10;
    } Calls;
};

/* Sends a row of One to vertex column1. */
static inline void One_send(VrtTables *db, VrtVertex column1)
{
    vrt_messages++;
    vrt_touch(db->One.table, column1);
}

/* Sends a row of Ints to vertex column1. */
static inline void Ints_send(VrtTables *db, VrtVertex column1, int64_t column2, int64_t column3, int64_t column4, int64_t column5, int64_t column6, int64_t column7, int64_t column8)
{
    vrt_messages++;
    vrt_put(db->Ints.table, column1, VRT_ROW(VRT_I(column2), VRT_I(column3), VRT_I(column4), VRT_I(column5), VRT_I(column6), VRT_I(column7), VRT_I(column8)));
}

/* Sends a row of Reals to rank 0. */
static inline void Reals_send(VrtTables *db, double column1, double column2, double column3, double column4, double column5, double column6, double column7, double column8)
{
    vrt_messages++;
    vrt_put(db->Reals.table, VRT_ONLY_VERTEX, VRT_ROW(VRT_F(column1), VRT_F(column2), VRT_F(column3), VRT_F(column4), VRT_F(column5), VRT_F(column6), VRT_F(column7), VRT_F(column8)));
}

/* Sends a row of Casts to vertex column1. */
static inline void Casts_send(VrtTables *db, VrtVertex column1, int64_t column2, float column3, double column4, int64_t column5)
{
    vrt_messages++;
    vrt_put(db->Casts.table, column1, VRT_ROW(VRT_I(column2), VRT_F(column3), VRT_F(column4), VRT_I(column5)));
}

/* Sends a row of Ends to vertex column1. */
static inline void Ends_send(VrtTables *db, VrtVertex column1, int64_t column2)
{
    vrt_messages++;
    vrt_put(db->Ends.table, column1, VRT_ROW(VRT_I(column2)));
}

/* Sends a row of Calls to vertex column1. */
static inline void Calls_send(VrtTables *db, VrtVertex column1, double column2, double column3, double column4, double column5, double column6, double column7, int64_t column8, int64_t column9, double column10)
{
    vrt_messages++;
    vrt_put(db->Calls.table, column1, VRT_ROW(VRT_F(column2), VRT_F(column3), VRT_F(column4), VRT_F(column5), VRT_F(column6), VRT_F(column7), VRT_I(column8), VRT_I(column9), VRT_F(column10)));
}

/* The facts of One. */
static void One_facts(VrtTables *db)
{
    static const struct {
        int64_t column1;
    } facts[] = {
        {1},
    };
    for (int i = 0; i < 1; i++)
        One_send(db, vrt_vertex(db->ids, VRT_I(facts[i].column1)));
}

/* arithmetic.sl:2  Ints(7 / 2, -7 / 2, 7 mod 3, -7 mod 3, 2 + 3 * 4, (2 + 3) * 4, 10 - 3 - 2,
 * -(-5)). */
static void Ints_rule(VrtTables *db)
{
    Ints_send(db, vrt_vertex(db->ids_2, VRT_I(vrt_int(vrt_divide(7, 2, AT(2, 6)), AT(2, 6)))), vrt_int(vrt_divide(-7, 2, AT(2, 13)), AT(2, 13)), vrt_int(vrt_mod(7, 3, AT(2, 21)), AT(2, 21)), vrt_int(vrt_mod(-7, 3, AT(2, 30)), AT(2, 30)), vrt_int(vrt_add(2, vrt_int(vrt_multiply(3, 4, AT(2, 44)), AT(2, 44)), AT(2, 40)), AT(2, 40)), vrt_int(vrt_multiply(vrt_int(vrt_add(2, 3, AT(2, 51)), AT(2, 51)), 4, AT(2, 51)), AT(2, 51)), vrt_int(vrt_subtract(vrt_int(vrt_subtract(10, 3, AT(2, 64)), AT(2, 64)), 2, AT(2, 64)), AT(2, 64)), vrt_int(vrt_subtract(0, -5, AT(2, 76)), AT(2, 76)));
}

/* arithmetic.sl:3  Reals(7 / 2.0, (double) 7 / 2, 0.1 + 0.2, 1e21, 1.0 / 0, 5.5 mod 2, 1.0 -
 * (2.0 - 3.0), -0.0). */
static void Reals_rule(VrtTables *db)
{
    Reals_send(db, 7 / 2.0, (double)7 / 2, 0.1 + 0.2, 1e+21, 1.0 / 0.0f, __builtin_fmod(5.5, 2), 1.0 - (2.0 - 3.0), -0.0);
}

/* arithmetic.sl:4  Casts((int) 2.9, (long) -2.9, (float) 0.1, (double) (float) 0.1, (long)
 * 2147483647 + 1). */
static void Casts_rule(VrtTables *db)
{
    Casts_send(db, vrt_vertex(db->ids_3, VRT_I(vrt_int(vrt_truncate(2.9, AT(4, 7)), AT(4, 7)))), vrt_truncate(-2.9, AT(4, 18)), (float)0.1, (double)(float)0.1, vrt_add(2147483647, 1, AT(4, 66)));
}

/* The facts of Ends. */
static void Ends_facts(VrtTables *db)
{
    static const struct {
        int64_t column1;
        int64_t column2;
    } facts[] = {
        {INT64_MIN, 9223372036854775807},
    };
    for (int i = 0; i < 1; i++)
        Ends_send(db, vrt_vertex(db->ids_4, VRT_I(facts[i].column1)), facts[i].column2);
}

/* arithmetic.sl:6  Calls($abs(-3), $sqrt(16), $log(1), $exp(0), $pow(2, 10), $floor(-1.5),
 * $ceil(1.2), $floor(3), $least(3, 1, 2), $greatest(1, 2.5)). */
static void Calls_rule(VrtTables *db)
{
    Calls_send(db, vrt_vertex(db->ids_5, VRT_I(vrt_int(vrt_abs(-3, AT(6, 7)), AT(6, 7)))), __builtin_sqrt(16), __builtin_log(1), __builtin_exp(0), __builtin_pow(2, 10), __builtin_floor(-1.5), __builtin_ceil(1.2), 3, vrt_least_i(vrt_least_i(3, 1), 2), vrt_greatest_f(1, 2.5));
}

/* Runs on every rank before the inputs are loaded. */
static void declare_tables(VrtTables *db)
{
    db->ids = vrt_hashed_space(VRT_LONG);
    db->ids_2 = vrt_hashed_space(VRT_LONG);
    db->master = vrt_single_space();
    db->ids_3 = vrt_hashed_space(VRT_LONG);
    db->ids_4 = vrt_hashed_space(VRT_LONG);
    db->ids_5 = vrt_hashed_space(VRT_LONG);

    db->One.table = vrt_table("One", db->ids, VRT_CELLS, AT(1, 1));
    vrt_key(db->One.table, "column1", VRT_INT);

    db->Ints.table = vrt_table("Ints", db->ids_2, VRT_SORTED, AT(2, 1));
    vrt_key(db->Ints.table, "column1", VRT_INT);
    vrt_column(db->Ints.table, "column2", VRT_INT, &db->Ints.column2);
    vrt_column(db->Ints.table, "column3", VRT_INT, &db->Ints.column3);
    vrt_column(db->Ints.table, "column4", VRT_INT, &db->Ints.column4);
    vrt_column(db->Ints.table, "column5", VRT_INT, &db->Ints.column5);
    vrt_column(db->Ints.table, "column6", VRT_INT, &db->Ints.column6);
    vrt_column(db->Ints.table, "column7", VRT_INT, &db->Ints.column7);
    vrt_column(db->Ints.table, "column8", VRT_INT, &db->Ints.column8);

    db->Reals.table = vrt_table("Reals", db->master, VRT_SORTED, AT(3, 1));
    vrt_column(db->Reals.table, "column1", VRT_DOUBLE, &db->Reals.column1);
    vrt_column(db->Reals.table, "column2", VRT_DOUBLE, &db->Reals.column2);
    vrt_column(db->Reals.table, "column3", VRT_DOUBLE, &db->Reals.column3);
    vrt_column(db->Reals.table, "column4", VRT_DOUBLE, &db->Reals.column4);
    vrt_column(db->Reals.table, "column5", VRT_DOUBLE, &db->Reals.column5);
    vrt_column(db->Reals.table, "column6", VRT_DOUBLE, &db->Reals.column6);
    vrt_column(db->Reals.table, "column7", VRT_DOUBLE, &db->Reals.column7);
    vrt_column(db->Reals.table, "column8", VRT_DOUBLE, &db->Reals.column8);

    db->Casts.table = vrt_table("Casts", db->ids_3, VRT_SORTED, AT(4, 1));
    vrt_key(db->Casts.table, "column1", VRT_INT);
    vrt_column(db->Casts.table, "column2", VRT_LONG, &db->Casts.column2);
    vrt_column(db->Casts.table, "column3", VRT_FLOAT, &db->Casts.column3);
    vrt_column(db->Casts.table, "column4", VRT_DOUBLE, &db->Casts.column4);
    vrt_column(db->Casts.table, "column5", VRT_LONG, &db->Casts.column5);

    db->Ends.table = vrt_table("Ends", db->ids_4, VRT_SORTED, AT(5, 1));
    vrt_key(db->Ends.table, "column1", VRT_LONG);
    vrt_column(db->Ends.table, "column2", VRT_LONG, &db->Ends.column2);

    db->Calls.table = vrt_table("Calls", db->ids_5, VRT_SORTED, AT(6, 1));
    vrt_key(db->Calls.table, "column1", VRT_INT);
    vrt_column(db->Calls.table, "column2", VRT_DOUBLE, &db->Calls.column2);
    vrt_column(db->Calls.table, "column3", VRT_DOUBLE, &db->Calls.column3);
    vrt_column(db->Calls.table, "column4", VRT_DOUBLE, &db->Calls.column4);
    vrt_column(db->Calls.table, "column5", VRT_DOUBLE, &db->Calls.column5);
    vrt_column(db->Calls.table, "column6", VRT_DOUBLE, &db->Calls.column6);
    vrt_column(db->Calls.table, "column7", VRT_DOUBLE, &db->Calls.column7);
    vrt_column(db->Calls.table, "column8", VRT_INT, &db->Calls.column8);
    vrt_column(db->Calls.table, "column9", VRT_INT, &db->Calls.column9);
    vrt_column(db->Calls.table, "column10", VRT_DOUBLE, &db->Calls.column10);

    vrt_query("Ints", db->Ints.table);
    vrt_query("Reals", db->Reals.table);
    vrt_query("Casts", db->Casts.table);
    vrt_query("Ends", db->Ends.table);
    vrt_query("Calls", db->Calls.table);

    /* What a checkpoint must match to be resumed. */
    vrt_identify_program("88e56d321d0de8a3", "3421bf556571a979");
}

/* Runs on every rank. An epoch is supersteps until no vertex has work. */
static void evaluate_rules(VrtTables *db)
{
    vrt_begin_epoch("One, Ints, Reals, Casts, ...", 0);
    vrt_derive(db->One.table);
    vrt_derive(db->Ints.table);
    vrt_derive(db->Reals.table);
    vrt_derive(db->Casts.table);
    vrt_derive(db->Ends.table);
    vrt_derive(db->Calls.table);
    vrt_once(One_facts);
    vrt_once(Ends_facts);
    vrt_once(Ints_rule);
    vrt_once(Reals_rule);
    vrt_once(Casts_rule);
    vrt_once(Calls_rule);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    (void)argc;
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), declare_tables, evaluate_rules, false});
}
