/* rank.sl as a vertex program, written by s2bsp. A vertex is a value of a shard key, and holds
 * the rows with that key. Each rule is a function that runs at a vertex, reads its rows and
 * sends messages. */
#include <s2bsp.h>

/* A place in the rules, for error messages. */
#define AT(line, column) "tests/golden/run/rank.sl:" #line ":" #column

/* This rank's share of the tables, with an array per column. */
struct VrtTables {
    int64_t round;
    VrtSpace *master;
    VrtSpace *names;
    VrtSpace *names_2;
    VrtSpace *everywhere;
    /* Kept: sorted rows per vertex */
    struct {
        VrtTable *table;
        int32_t *i;
        int32_t *place;
        int32_t *x;
    } Kept;
    /* Score: sorted rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *column2;
        double *column3;
    } Score;
    /* Wants: sorted rows per vertex */
    struct {
        VrtTable *table;
        int32_t *column2;
    } Wants;
    /* Best: growing rows per vertex */
    struct {
        VrtTable *table;
        int32_t *k;
        double *column3;
        VrtVertex *test;
    } Best;
    /* Tests: sorted rows per vertex */
    struct {
        VrtTable *table;
        int32_t *rank;
        VrtString *test;
    } Tests;
    /* Second: growing rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *w;
    } Second;
    /* Count: at most one row per vertex */
    struct {
        VrtTable *table;
        int64_t *place;
    } Count;
    /* Kept_now: the current round of Kept */
    struct {
        VrtTable *table;
        int32_t *place;
        int32_t *x;
    } Kept_now;
    /* Kept_due: the rounds that may derive Kept */
    struct {
        VrtTable *table;
        int32_t *i;
    } Kept_due;
    /* Kept_seeds: what starts rounds of Kept */
    struct {
        VrtTable *table;
        int32_t *i;
        int32_t *place;
        int32_t *x;
    } Kept_seeds;
    /* Kept_before: the round before Kept_now */
    struct {
        VrtTable *table;
        int32_t *place;
        int32_t *x;
    } Kept_before;
    /* Tests_everywhere: Tests, on every rank */
    struct {
        VrtTable *table;
        int32_t *rank;
        VrtString *test;
    } Tests_everywhere;
};

/* Sends a row of Kept to rank 0. */
static inline void Kept_send(VrtTables *db, int64_t i, int64_t place, int64_t x)
{
    vrt_messages++;
    vrt_put(db->Kept.table, VRT_ONLY_VERTEX, VRT_ROW(VRT_I(i), VRT_I(place), VRT_I(x)));
}

/* Sends a row of Score to vertex column1. */
static inline void Score_send(VrtTables *db, VrtVertex column1, VrtVertex column2, double column3)
{
    vrt_messages++;
    vrt_put_resolved(db->Score.table, column1, VRT_ROW(VRT_I(column2), VRT_F(column3)));
}

/* Sends a row of Wants to vertex column1. */
static inline void Wants_send(VrtTables *db, VrtVertex column1, int64_t column2)
{
    vrt_messages++;
    vrt_put(db->Wants.table, column1, VRT_ROW(VRT_I(column2)));
}

/* Sends a row of Best to vertex w. */
static inline void Best_send(VrtTables *db, VrtVertex w, int64_t k, double column3, VrtVertex test)
{
    vrt_messages++;
    vrt_put_resolved(db->Best.table, w, VRT_ROW(VRT_I(k), VRT_F(column3), VRT_I(test)));
}

/* Sends a row of Tests to rank 0. */
static inline void Tests_send(VrtTables *db, int64_t rank, VrtString test)
{
    vrt_messages++;
    vrt_put(db->Tests.table, VRT_ONLY_VERTEX, VRT_ROW(VRT_I(rank), VRT_S(test)));
}

/* Sends a row of Second to vertex test. */
static inline void Second_send(VrtTables *db, VrtVertex test, VrtVertex w)
{
    vrt_messages++;
    if (!vrt_pair_is_marked(db->Second.table, test, w))
        vrt_put_resolved(db->Second.table, test, VRT_ROW(VRT_I(w)));
}

/* Sends a row of Count to rank 0. The combiner is $sum. */
static inline void Count_send(VrtTables *db, int64_t place)
{
    vrt_messages++;
    vrt_touch(db->Count.table, VRT_ONLY_VERTEX);
    db->Count.place[VRT_ONLY_VERTEX] = vrt_add(db->Count.place[VRT_ONLY_VERTEX], place, AT(7, 1));
}

/* Sends a row of Kept_now to rank 0. */
static inline void Kept_now_send(VrtTables *db, int64_t place, int64_t x)
{
    vrt_messages++;
    vrt_put(db->Kept_now.table, VRT_ONLY_VERTEX, VRT_ROW(VRT_I(place), VRT_I(x)));
}

/* Sends a row of Kept_due to rank 0. */
static inline void Kept_due_send(VrtTables *db, int64_t i)
{
    vrt_messages++;
    vrt_put(db->Kept_due.table, VRT_ONLY_VERTEX, VRT_ROW(VRT_I(i)));
}

/* Sends a row of Tests_everywhere to every rank. */
static inline void Tests_everywhere_send(VrtTables *db, int64_t rank, VrtString test)
{
    vrt_messages++;
    vrt_put(db->Tests_everywhere.table, VRT_ONLY_VERTEX, VRT_ROW(VRT_I(rank), VRT_S(test)));
}

/* The facts of Kept_due. */
static void Kept_due_facts(VrtTables *db)
{
    static const struct {
        int64_t i;
    } facts[] = {
        {0},
    };
    for (int i = 0; i < 1; i++)
        Kept_due_send(db, facts[i].i);
}

/* The facts of Score. */
static void Score_facts(VrtTables *db)
{
    static const struct {
        const char *column1;
        const char *column2;
        double column3;
    } facts[] = {
        {"al", "art", 6.5},
        {"al", "law", 6.5},
        {"al", "maths", 3.0},
        {"al", "zoo", 9.0},
        {"bo", "art", 5.0},
        {"cy", "art", 1.0},
    };
    for (int i = 0; i < 6; i++)
        Score_send(db, vrt_vertex(db->names, VRT_S(vrt_c_string(facts[i].column1, AT(1, 1)))), vrt_vertex(db->names_2, VRT_S(vrt_c_string(facts[i].column2, AT(1, 1)))), facts[i].column3);
}

/* The facts of Wants. */
static void Wants_facts(VrtTables *db)
{
    static const struct {
        const char *column1;
        int64_t column2;
    } facts[] = {
        {"al", 3},
        {"al", 1},
        {"bo", 2},
        {"cy", 0},
    };
    for (int i = 0; i < 4; i++)
        Wants_send(db, vrt_vertex(db->names, VRT_S(vrt_c_string(facts[i].column1, AT(3, 1)))), facts[i].column2);
}

/* rank.sl:4  Best[w]($rank(k), -p, test) :- Score[w](test, p), Wants[w](k). */
static void Best_rule(VrtTables *db, VrtVertex w)
{
    for (VrtSpan e = vrt_rows(db->Score.table, w); e.row < e.end; e.row++) {
        VrtVertex test = db->Score.column2[e.row];
        double p = db->Score.column3[e.row];
        for (VrtSpan e_2 = vrt_rows(db->Wants.table, w); e_2.row < e_2.end; e_2.row++) {
            int64_t k = db->Wants.column2[e_2.row];
            Best_send(db, w, k, -p, test);
        }
    }
}

/* rank.sl:5  Tests($rank(), test) :- Score[_](test, _). */
static void Tests_rule(VrtTables *db, VrtVertex test)
{
    Tests_send(db, 2147483647, vrt_id(db->names_2, test).s);
}

/* rank.sl:11  Kept(0, $rank(2), x) :- x = $range(2, 6), y = $range(0, 2). */
static void Kept_now_rule(VrtTables *db)
{
    for (int64_t x = 2, end = 6; x < end; x++) {
        for (int64_t y = 0, end_2 = 2; y < end_2; y++) {
            Kept_now_send(db, 2, x);
        }
    }
}

/* Kept_now(place, x) :- Kept_seeds(i, place, x), i = $round. */
static void Kept_now_rule_2(VrtTables *db)
{
    int64_t i = db->round;
    for (VrtSpan e = vrt_rows_with(db->Kept_seeds.table, VRT_ONLY_VERTEX, 1, VRT_ROW(VRT_I(i))); e.row < e.end; e.row++) {
        int64_t place = db->Kept_seeds.place[e.row];
        int64_t x = db->Kept_seeds.x[e.row];
        Kept_now_send(db, place, x);
    }
}

/* rank.sl:12  Kept(i + 1, $rank(2), 3 * x mod 7) :- Kept(i, _, x), i < 2. */
static void Kept_now_rule_3(VrtTables *db)
{
    int64_t i = db->round - 1;
    if (i < 2) {
        for (VrtSpan e = vrt_rows(db->Kept_before.table, VRT_ONLY_VERTEX); e.row < e.end; e.row++) {
            int64_t x = db->Kept_before.x[e.row];
            Kept_now_send(db, 2, vrt_int(vrt_mod(vrt_int(vrt_multiply(3, x, AT(12, 23)), AT(12, 23)), 7, AT(12, 23)), AT(12, 23)));
        }
    }
}

/* Kept($round, place, x) :- Kept_now(place, x). */
static void Kept_rule(VrtTables *db)
{
    for (VrtSpan e = vrt_rows(db->Kept_now.table, VRT_ONLY_VERTEX); e.row < e.end; e.row++) {
        int64_t place = db->Kept_now.place[e.row];
        int64_t x = db->Kept_now.x[e.row];
        Kept_send(db, db->round, place, x);
    }
}

/* Tests_everywhere(rank, test) :- Tests(rank, test). */
static void Tests_everywhere_rule(VrtTables *db)
{
    for (VrtSpan e = vrt_rows(db->Tests.table, VRT_ONLY_VERTEX); e.row < e.end; e.row++) {
        int64_t rank = db->Tests.rank[e.row];
        VrtString test = db->Tests.test[e.row];
        Tests_everywhere_send(db, rank, test);
    }
}

/* rank.sl:7  Count($sum(place)) :- Best[_](place, _, _). */
static void Count_rule(VrtTables *db, VrtVertex any)
{
    for (VrtSpan e = vrt_rows(db->Best.table, any); e.row < e.end; e.row++) {
        int64_t place = db->Best.k[e.row];
        Count_send(db, place);
    }
}

/* rank.sl:6  Second[test](w) :- Tests(2, test), Best[w](_, _, test). */
static void Second_rule(VrtTables *db, VrtVertex w)
{
    int64_t rank = 2;
    for (VrtSpan e = vrt_rows(db->Best.table, w); e.row < e.end; e.row++) {
        VrtVertex test = db->Best.test[e.row];
        if (vrt_any(vrt_rows_with(db->Tests_everywhere.table, VRT_ONLY_VERTEX, 2, VRT_ROW(VRT_I(rank), VRT_S(vrt_id(db->names_2, test).s))))) {
            Second_send(db, test, vrt_vertex(db->names_2, VRT_S(vrt_id(db->names, w).s)));
        }
    }
}

/* Runs on every rank before the inputs are loaded. */
static void declare_tables(VrtTables *db)
{
    db->master = vrt_single_space();
    db->names = vrt_hashed_space(VRT_STRING);
    db->names_2 = vrt_hashed_space(VRT_STRING);
    db->everywhere = vrt_replicated_space();

    db->Kept.table = vrt_table("Kept", db->master, VRT_SORTED | VRT_NO_INPUT, AT(10, 1));
    vrt_column(db->Kept.table, "i", VRT_INT, &db->Kept.i);
    vrt_column(db->Kept.table, "place", VRT_INT, &db->Kept.place);
    vrt_column(db->Kept.table, "x", VRT_INT, &db->Kept.x);

    db->Score.table = vrt_table("Score", db->names, VRT_SORTED, AT(1, 1));
    vrt_key(db->Score.table, "column1", VRT_STRING);
    vrt_address_column(db->Score.table, "column2", VRT_STRING, db->names_2, &db->Score.column2);
    vrt_column(db->Score.table, "column3", VRT_DOUBLE, &db->Score.column3);

    db->Wants.table = vrt_table("Wants", db->names, VRT_SORTED, AT(3, 1));
    vrt_key(db->Wants.table, "column1", VRT_STRING);
    vrt_column(db->Wants.table, "column2", VRT_INT, &db->Wants.column2);

    db->Best.table = vrt_table("Best", db->names, VRT_GROWING, AT(4, 1));
    vrt_key(db->Best.table, "w", VRT_STRING);
    vrt_column(db->Best.table, "k", VRT_INT, &db->Best.k);
    vrt_column(db->Best.table, "column3", VRT_DOUBLE, &db->Best.column3);
    vrt_address_column(db->Best.table, "test", VRT_STRING, db->names_2, &db->Best.test);

    db->Tests.table = vrt_table("Tests", db->master, VRT_SORTED, AT(5, 1));
    vrt_column(db->Tests.table, "rank", VRT_INT, &db->Tests.rank);
    vrt_column(db->Tests.table, "test", VRT_STRING, &db->Tests.test);

    db->Second.table = vrt_table("Second", db->names_2, VRT_GROWING | VRT_PAIRS, AT(6, 1));
    vrt_key(db->Second.table, "test", VRT_STRING);
    vrt_address_column(db->Second.table, "w", VRT_STRING, db->names_2, &db->Second.w);

    db->Count.table = vrt_table("Count", db->master, VRT_CELLS, AT(7, 1));
    vrt_column(db->Count.table, "place", VRT_LONG, &db->Count.place);
    vrt_aggregate(db->Count.table, VRT_SUM);

    db->Kept_now.table = vrt_table("Kept", db->master, VRT_GROWING | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(10, 1));
    vrt_column(db->Kept_now.table, "place", VRT_INT, &db->Kept_now.place);
    vrt_column(db->Kept_now.table, "x", VRT_INT, &db->Kept_now.x);

    db->Kept_due.table = vrt_table("Kept_due", db->master, VRT_SORTED | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(10, 1));
    vrt_column(db->Kept_due.table, "i", VRT_INT, &db->Kept_due.i);

    db->Kept_seeds.table = vrt_table("Kept", db->master, VRT_SORTED | VRT_MULTISET | VRT_NO_OUTPUT, AT(10, 1));
    vrt_column(db->Kept_seeds.table, "i", VRT_INT, &db->Kept_seeds.i);
    vrt_column(db->Kept_seeds.table, "place", VRT_INT, &db->Kept_seeds.place);
    vrt_column(db->Kept_seeds.table, "x", VRT_INT, &db->Kept_seeds.x);

    db->Kept_before.table = vrt_table("Kept", db->master, VRT_GROWING | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(10, 1));
    vrt_column(db->Kept_before.table, "place", VRT_INT, &db->Kept_before.place);
    vrt_column(db->Kept_before.table, "x", VRT_INT, &db->Kept_before.x);

    db->Tests_everywhere.table = vrt_table("Tests", db->everywhere, VRT_SORTED | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(5, 1));
    vrt_column(db->Tests_everywhere.table, "rank", VRT_INT, &db->Tests_everywhere.rank);
    vrt_column(db->Tests_everywhere.table, "test", VRT_STRING, &db->Tests_everywhere.test);

    vrt_query("Best", db->Best.table);
    vrt_query("Tests", db->Tests.table);
    vrt_query("Second", db->Second.table);
    vrt_query("Count", db->Count.table);
    vrt_query("Kept", db->Kept.table);

    /* For messages about approximate answers. */
    vrt_must_store(db->Score.table, "a query prints the rows that line 4 takes from it");
    vrt_must_store(db->Wants.table, "a query prints the rows that line 4 takes from it");

    /* What a checkpoint must match to be resumed. */
    vrt_identify_program("6e70552511c02d1c", "4ade7b62da092832");
    vrt_identify_table(db->Kept_now.table, "419ec4a82127cd1e");
    vrt_identify_table(db->Kept_due.table, "ceca50f23d8bd87c");
    vrt_identify_table(db->Kept_seeds.table, "57b4c1b0835f04e9");
    vrt_identify_table(db->Kept_before.table, "5e677e9fdd122a26");
    vrt_identify_table(db->Tests_everywhere.table, "ea4216ae55419281");
}

/* Runs on every rank. An epoch is supersteps until no vertex has work. */
static void evaluate_rules(VrtTables *db)
{
    vrt_begin_epoch("Kept_seeds, Kept_due, Score, Wants", 0);
    vrt_derive(db->Kept_seeds.table);
    vrt_derive(db->Kept_due.table);
    vrt_derive(db->Score.table);
    vrt_derive(db->Wants.table);
    vrt_once(Kept_due_facts);
    vrt_once(Score_facts);
    vrt_once(Wants_facts);
    vrt_end_epoch();
    vrt_seal(db->Kept_seeds.table);
    vrt_seal(db->Score.table);
    vrt_seal(db->Wants.table);

    vrt_begin_epoch("Best, Tests", 0);
    vrt_derive(db->Best.table);
    vrt_derive(db->Tests.table);
    vrt_each_vertex(db->Score.table, Best_rule);
    vrt_each_target(db->Score.table, 1, Tests_rule);
    vrt_end_epoch();
    vrt_rank(db->Best.table, 1);
    vrt_rank(db->Tests.table, 0);
    vrt_seal(db->Best.table);
    vrt_seal(db->Tests.table);

    VrtLoop *Kept_rounds = vrt_loop(AT(10, 1));
    vrt_loop_seeds(Kept_rounds, db->Kept_due.table, 0);
    vrt_loop_seeds(Kept_rounds, db->Kept_seeds.table, 0);
    vrt_loop_carry(Kept_rounds, db->Kept_before.table, NULL);
    vrt_loop_carry(Kept_rounds, db->Kept_now.table, db->Kept_before.table);
    while (vrt_next_round(Kept_rounds, &db->round)) {
        vrt_begin_epoch("Kept_now", 0);
        vrt_derive(db->Kept_now.table);
        if (db->round == 0)
            vrt_once(Kept_now_rule);
        if (vrt_round_is_seeded(Kept_rounds))
            vrt_once(Kept_now_rule_2);
        vrt_once(Kept_now_rule_3);
        vrt_end_epoch();
        vrt_rank(db->Kept_now.table, 0);
        vrt_seal(db->Kept_now.table);

        vrt_begin_epoch("Kept", 0);
        vrt_derive(db->Kept.table);
        vrt_once(Kept_rule);
        vrt_end_epoch();
    }

    vrt_begin_epoch("Tests_everywhere, Count", 0);
    vrt_derive(db->Tests_everywhere.table);
    vrt_derive(db->Count.table);
    vrt_once(Tests_everywhere_rule);
    vrt_each_vertex(db->Best.table, Count_rule);
    vrt_end_epoch();
    vrt_seal(db->Tests_everywhere.table);

    vrt_begin_epoch("Second", 0);
    vrt_derive(db->Second.table);
    vrt_each_vertex(db->Best.table, Second_rule);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    (void)argc;
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), declare_tables, evaluate_rules, false});
}
