/* pagerank.sl as a vertex program, written by s2bsp. A vertex is a value of a shard key, and
 * holds the rows with that key. Each rule is a function that runs at a vertex, reads its rows
 * and sends messages. */
#include <s2bsp.h>

/* A place in the rules, for error messages. */
#define AT(line, column) "examples/pagerank.sl:" #line ":" #column

/* This rank's share of the tables, with an array per column. */
struct VrtTables {
    int64_t rounds;
    double damping;
    int64_t round;
    VrtSpace *ids;
    VrtSpace *master;
    VrtSpace *everywhere;
    VrtFanOut *Rank_now_along_Edge;
    /* Edge: sorted rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *t;
    } Edge;
    /* Rank: sorted rows per vertex */
    struct {
        VrtTable *table;
        int32_t *i;
        double *r;
    } Rank;
    /* Lost: sorted rows per vertex */
    struct {
        VrtTable *table;
        int32_t *i;
        double *r;
    } Lost;
    /* Node: at most one row per vertex */
    struct {
        VrtTable *table;
    } Node;
    /* Size: at most one row per vertex */
    struct {
        VrtTable *table;
        int64_t *sum;
    } Size;
    /* Degree: at most one row per vertex */
    struct {
        VrtTable *table;
        int64_t *sum;
    } Degree;
    /* Rank_query: the rows of a query */
    struct {
        VrtTable *table;
        double *r;
    } Rank_query;
    /* Rank_now: the current round of Rank */
    struct {
        VrtTable *table;
        double *r;
    } Rank_now;
    /* Rank_due: the rounds that may derive Rank */
    struct {
        VrtTable *table;
        int32_t *i;
    } Rank_due;
    /* Rank_seeds: what starts rounds of Rank */
    struct {
        VrtTable *table;
        int32_t *i;
        double *r;
    } Rank_seeds;
    /* Lost_now: the current round of Lost */
    struct {
        VrtTable *table;
        double *r;
    } Lost_now;
    /* Lost_seeds: what starts rounds of Lost */
    struct {
        VrtTable *table;
        int32_t *i;
        double *r;
    } Lost_seeds;
    /* Rank_before: the round before Rank_now */
    struct {
        VrtTable *table;
        double *r;
    } Rank_before;
    /* Lost_before: the round before Lost_now */
    struct {
        VrtTable *table;
        double *r;
    } Lost_before;
    /* Size_everywhere: Size, on every rank */
    struct {
        VrtTable *table;
        int64_t *sum;
    } Size_everywhere;
    /* Lost_before_everywhere: Lost_before, on every rank */
    struct {
        VrtTable *table;
        double *r;
    } Lost_before_everywhere;
};

/* Sends a row of Rank to vertex v. */
static inline void Rank_send(VrtTables *db, VrtVertex v, int64_t i, double r)
{
    vrt_messages++;
    vrt_put(db->Rank.table, v, VRT_ROW(VRT_I(i), VRT_F(r)));
}

/* Sends a row of Lost to rank 0. */
static inline void Lost_send(VrtTables *db, int64_t i, double r)
{
    vrt_messages++;
    vrt_put(db->Lost.table, VRT_ONLY_VERTEX, VRT_ROW(VRT_I(i), VRT_F(r)));
}

/* Sends a row of Node to vertex v. */
static inline void Node_send(VrtTables *db, VrtVertex v)
{
    vrt_messages++;
    vrt_touch(db->Node.table, v);
}

/* Sends a row of Size to rank 0. The combiner is $sum. */
static inline void Size_send(VrtTables *db, int64_t sum)
{
    vrt_messages++;
    vrt_touch(db->Size.table, VRT_ONLY_VERTEX);
    db->Size.sum[VRT_ONLY_VERTEX] = vrt_add(db->Size.sum[VRT_ONLY_VERTEX], sum, AT(9, 1));
}

/* Sends a row of Degree to vertex v. The combiner is $sum. */
static inline void Degree_send(VrtTables *db, VrtVertex v, int64_t sum)
{
    vrt_messages++;
    vrt_touch(db->Degree.table, v);
    db->Degree.sum[v] = vrt_add(db->Degree.sum[v], sum, AT(10, 1));
}

/* Sends a row of Rank_query to vertex v. */
static inline void Rank_query_send(VrtTables *db, VrtVertex v, double r)
{
    vrt_messages++;
    vrt_put(db->Rank_query.table, v, VRT_ROW(VRT_F(r)));
}

/* Sends a row of Rank_now to vertex v. The combiner is $sum. */
static inline void Rank_now_send(VrtTables *db, VrtVertex v, double r)
{
    vrt_messages++;
    vrt_touch(db->Rank_now.table, v);
    db->Rank_now.r[v] += r;
}

/* Sends a row of Rank_due to rank 0. */
static inline void Rank_due_send(VrtTables *db, int64_t i)
{
    vrt_messages++;
    vrt_put(db->Rank_due.table, VRT_ONLY_VERTEX, VRT_ROW(VRT_I(i)));
}

/* Sends a row of Lost_now to rank 0. The combiner is $sum. */
static inline void Lost_now_send(VrtTables *db, double r)
{
    vrt_messages++;
    vrt_touch(db->Lost_now.table, VRT_ONLY_VERTEX);
    db->Lost_now.r[VRT_ONLY_VERTEX] += r;
}

/* Sends a row of Size_everywhere to every rank. The combiner is $sum. */
static inline void Size_everywhere_send(VrtTables *db, int64_t sum)
{
    vrt_messages++;
    vrt_put(db->Size_everywhere.table, VRT_ONLY_VERTEX, VRT_ROW(VRT_I(sum)));
}

/* Sends a row of Lost_before_everywhere to every rank. The combiner is $sum. */
static inline void Lost_before_everywhere_send(VrtTables *db, double r)
{
    vrt_messages++;
    vrt_put(db->Lost_before_everywhere.table, VRT_ONLY_VERTEX, VRT_ROW(VRT_F(r)));
}

/* pagerank.sl:8  Node[v] :- Edge[v](_). */
static void Node_rule(VrtTables *db, VrtVertex v)
{
    if (vrt_any(vrt_rows(db->Edge.table, v))) {
        Node_send(db, v);
    }
}

/* pagerank.sl:8  Node[v] :- Edge[_](v). */
static void Node_rule_2(VrtTables *db, VrtVertex v)
{
    Node_send(db, v);
}

/* pagerank.sl:10  Degree[v]($sum(1)) :- Edge[v](_). */
static void Degree_rule(VrtTables *db, VrtVertex v)
{
    int64_t count = vrt_count(vrt_rows(db->Edge.table, v));
    if (count > 0) {
        Degree_send(db, v, count);
    }
}

/* The facts of Rank_due. */
static void Rank_due_facts(VrtTables *db)
{
    static const struct {
        int64_t i;
    } facts[] = {
        {0},
    };
    for (int i = 0; i < 1; i++)
        Rank_due_send(db, facts[i].i);
}

/* The rules that start at a vertex of Edge, in one pass. */
static void Edge_visit(VrtTables *db, VrtVertex vertex)
{
    Node_rule(db, vertex);
    Degree_rule(db, vertex);
}

/* pagerank.sl:9  Size($sum(1)) :- Node[_]. */
static void Size_rule(VrtTables *db, VrtVertex any)
{
    if (vrt_has(db->Node.table, any)) {
        Size_send(db, 1);
    }
}

/* Size_everywhere($sum(sum)) :- Size(sum). */
static void Size_everywhere_rule(VrtTables *db)
{
    if (vrt_has(db->Size.table, VRT_ONLY_VERTEX)) {
        int64_t sum = db->Size.sum[VRT_ONLY_VERTEX];
        Size_everywhere_send(db, sum);
    }
}

/* Lost_before_everywhere($sum(r)) :- Lost_before(r). */
static void Lost_before_everywhere_rule(VrtTables *db)
{
    if (vrt_has(db->Lost_before.table, VRT_ONLY_VERTEX)) {
        double r = db->Lost_before.r[VRT_ONLY_VERTEX];
        Lost_before_everywhere_send(db, r);
    }
}

/* pagerank.sl:12  Rank[v](0, r) :- Node[v], Size(n), r = 1.0 / n. */
static void Rank_now_rule(VrtTables *db, VrtVertex v)
{
    if (vrt_has(db->Node.table, v)) {
        if (vrt_has(db->Size_everywhere.table, VRT_ONLY_VERTEX)) {
            int64_t n = db->Size_everywhere.sum[VRT_ONLY_VERTEX];
            double r = 1.0 / n;
            Rank_now_send(db, v, r);
        }
    }
}

/* Rank_now[v]($sum(r)) :- Rank_seeds[v](i, r), i = $round. */
static void Rank_now_rule_2(VrtTables *db, VrtVertex v)
{
    int64_t i = db->round;
    for (VrtSpan e = vrt_rows_with(db->Rank_seeds.table, v, 1, VRT_ROW(VRT_I(i))); e.row < e.end; e.row++) {
        double r = db->Rank_seeds.r[e.row];
        Rank_now_send(db, v, r);
    }
}

/* pagerank.sl:14  Rank[v](i + 1, $sum(r)) :- Rank[v](i, _), i < rounds, Size(n), r = (1 -
 * damping) / n. */
static void Rank_now_rule_3(VrtTables *db, VrtVertex v)
{
    int64_t i = db->round - 1;
    if (i < db->rounds) {
        if (vrt_has(db->Rank_before.table, v)) {
            if (vrt_has(db->Size_everywhere.table, VRT_ONLY_VERTEX)) {
                int64_t n = db->Size_everywhere.sum[VRT_ONLY_VERTEX];
                double r = (1 - db->damping) / n;
                Rank_now_send(db, v, r);
            }
        }
    }
}

/* pagerank.sl:15  Rank[v](i + 1, $sum(r)) :- Rank[v](i, _), i < rounds, Size(n), Lost(i, lost),
 * r = damping * lost / n. */
static void Rank_now_rule_4(VrtTables *db, VrtVertex v)
{
    int64_t i = db->round - 1;
    if (i < db->rounds) {
        if (vrt_has(db->Rank_before.table, v)) {
            if (vrt_has(db->Size_everywhere.table, VRT_ONLY_VERTEX)) {
                int64_t n = db->Size_everywhere.sum[VRT_ONLY_VERTEX];
                if (vrt_has(db->Lost_before_everywhere.table, VRT_ONLY_VERTEX)) {
                    double lost = db->Lost_before_everywhere.r[VRT_ONLY_VERTEX];
                    double r = db->damping * lost / n;
                    Rank_now_send(db, v, r);
                }
            }
        }
    }
}

/* pagerank.sl:16  Rank[v](i + 1, $sum(r)) :- Rank[s](i, old), i < rounds, Degree[s](d), r =
 * damping * old / d, Edge[s](v). */
static void Rank_now_rule_5(VrtTables *db, VrtVertex s)
{
    int64_t i = db->round - 1;
    if (i < db->rounds) {
        if (vrt_has(db->Rank_before.table, s)) {
            double old = db->Rank_before.r[s];
            if (vrt_has(db->Degree.table, s)) {
                int64_t d = db->Degree.sum[s];
                double r = db->damping * old / d;
                vrt_send_to_all(db->Rank_now_along_Edge, s, VRT_F(r));
            }
        }
    }
}

/* The rules that start at a vertex of Rank_before, in one pass. */
static void Rank_before_visit(VrtTables *db, VrtVertex vertex)
{
    Rank_now_rule_3(db, vertex);
    Rank_now_rule_4(db, vertex);
    Rank_now_rule_5(db, vertex);
}

/* Rank[v]($round, r) :- Rank_now[v](r). */
static void Rank_rule(VrtTables *db, VrtVertex v)
{
    if (vrt_has(db->Rank_now.table, v)) {
        double r = db->Rank_now.r[v];
        Rank_send(db, v, db->round, r);
    }
}

/* Lost_now($sum(r)) :- Lost_seeds(i, r), i = $round. */
static void Lost_now_rule(VrtTables *db)
{
    int64_t i = db->round;
    for (VrtSpan e = vrt_rows_with(db->Lost_seeds.table, VRT_ONLY_VERTEX, 1, VRT_ROW(VRT_I(i))); e.row < e.end; e.row++) {
        double r = db->Lost_seeds.r[e.row];
        Lost_now_send(db, r);
    }
}

/* pagerank.sl:13  Lost(i, $sum(r)) :- Rank[v](i, r), !Degree[v](_). */
static void Lost_now_rule_2(VrtTables *db, VrtVertex v)
{
    if (vrt_has(db->Rank_now.table, v)) {
        double r = db->Rank_now.r[v];
        if (!vrt_has(db->Degree.table, v)) {
            Lost_now_send(db, r);
        }
    }
}

/* Lost($round, r) :- Lost_now(r). */
static void Lost_rule(VrtTables *db)
{
    if (vrt_has(db->Lost_now.table, VRT_ONLY_VERTEX)) {
        double r = db->Lost_now.r[VRT_ONLY_VERTEX];
        Lost_send(db, db->round, r);
    }
}

/* pagerank.sl:17  ?- Rank[v](rounds, r). */
static void Rank_query_rule(VrtTables *db, VrtVertex v)
{
    int64_t i = db->rounds;
    for (VrtSpan e = vrt_rows_with(db->Rank.table, v, 1, VRT_ROW(VRT_I(i))); e.row < e.end; e.row++) {
        double r = db->Rank.r[e.row];
        Rank_query_send(db, v, r);
    }
}

/* Runs on every rank before the inputs are loaded. */
static void declare_tables(VrtTables *db)
{
    db->rounds = 20;
    if (vrt_is_defined("rounds"))
        db->rounds = vrt_defined("rounds", VRT_INT, AT(2, 11)).i;
    db->damping = 0.85;
    if (vrt_is_defined("damping"))
        db->damping = vrt_defined("damping", VRT_DOUBLE, AT(3, 14)).f;
    db->ids = vrt_hashed_space(VRT_LONG);
    db->master = vrt_single_space();
    db->everywhere = vrt_replicated_space();

    db->Edge.table = vrt_table("Edge", db->ids, VRT_SORTED | VRT_NEEDS_INPUT, AT(4, 1));
    vrt_key(db->Edge.table, "s", VRT_LONG);
    vrt_address_column(db->Edge.table, "t", VRT_LONG, db->ids, &db->Edge.t);

    db->Rank.table = vrt_table("Rank", db->ids, VRT_SORTED | VRT_NO_INPUT, AT(5, 1));
    vrt_key(db->Rank.table, "v", VRT_LONG);
    vrt_column(db->Rank.table, "i", VRT_INT, &db->Rank.i);
    vrt_column(db->Rank.table, "r", VRT_DOUBLE, &db->Rank.r);

    db->Lost.table = vrt_table("Lost", db->master, VRT_SORTED | VRT_NO_INPUT, AT(6, 1));
    vrt_column(db->Lost.table, "i", VRT_INT, &db->Lost.i);
    vrt_column(db->Lost.table, "r", VRT_DOUBLE, &db->Lost.r);

    db->Node.table = vrt_table("Node", db->ids, VRT_CELLS, AT(8, 1));
    vrt_key(db->Node.table, "v", VRT_LONG);

    db->Size.table = vrt_table("Size", db->master, VRT_CELLS, AT(9, 1));
    vrt_column(db->Size.table, "sum", VRT_LONG, &db->Size.sum);
    vrt_aggregate(db->Size.table, VRT_SUM);

    db->Degree.table = vrt_table("Degree", db->ids, VRT_CELLS, AT(10, 1));
    vrt_key(db->Degree.table, "v", VRT_LONG);
    vrt_column(db->Degree.table, "sum", VRT_LONG, &db->Degree.sum);
    vrt_aggregate(db->Degree.table, VRT_SUM);

    db->Rank_query.table = vrt_table("Rank_query", db->ids, VRT_SORTED | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(17, 4));
    vrt_key(db->Rank_query.table, "v", VRT_LONG);
    vrt_column(db->Rank_query.table, "r", VRT_DOUBLE, &db->Rank_query.r);

    db->Rank_now.table = vrt_table("Rank", db->ids, VRT_CELLS | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(5, 1));
    vrt_key(db->Rank_now.table, "v", VRT_LONG);
    vrt_column(db->Rank_now.table, "r", VRT_DOUBLE, &db->Rank_now.r);
    vrt_aggregate(db->Rank_now.table, VRT_SUM);

    db->Rank_due.table = vrt_table("Rank_due", db->master, VRT_SORTED | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(5, 1));
    vrt_column(db->Rank_due.table, "i", VRT_INT, &db->Rank_due.i);

    db->Rank_seeds.table = vrt_table("Rank", db->ids, VRT_SORTED | VRT_MULTISET | VRT_NO_OUTPUT, AT(5, 1));
    vrt_key(db->Rank_seeds.table, "v", VRT_LONG);
    vrt_column(db->Rank_seeds.table, "i", VRT_INT, &db->Rank_seeds.i);
    vrt_column(db->Rank_seeds.table, "r", VRT_DOUBLE, &db->Rank_seeds.r);

    db->Lost_now.table = vrt_table("Lost", db->master, VRT_CELLS | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(6, 1));
    vrt_column(db->Lost_now.table, "r", VRT_DOUBLE, &db->Lost_now.r);
    vrt_aggregate(db->Lost_now.table, VRT_SUM);

    db->Lost_seeds.table = vrt_table("Lost", db->master, VRT_SORTED | VRT_MULTISET | VRT_NO_OUTPUT, AT(6, 1));
    vrt_column(db->Lost_seeds.table, "i", VRT_INT, &db->Lost_seeds.i);
    vrt_column(db->Lost_seeds.table, "r", VRT_DOUBLE, &db->Lost_seeds.r);

    db->Rank_before.table = vrt_table("Rank", db->ids, VRT_CELLS | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(5, 1));
    vrt_key(db->Rank_before.table, "v", VRT_LONG);
    vrt_column(db->Rank_before.table, "r", VRT_DOUBLE, &db->Rank_before.r);
    vrt_aggregate(db->Rank_before.table, VRT_SUM);

    db->Lost_before.table = vrt_table("Lost", db->master, VRT_CELLS | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(6, 1));
    vrt_column(db->Lost_before.table, "r", VRT_DOUBLE, &db->Lost_before.r);
    vrt_aggregate(db->Lost_before.table, VRT_SUM);

    db->Size_everywhere.table = vrt_table("Size", db->everywhere, VRT_CELLS | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(9, 1));
    vrt_column(db->Size_everywhere.table, "sum", VRT_LONG, &db->Size_everywhere.sum);
    vrt_aggregate(db->Size_everywhere.table, VRT_SUM);

    db->Lost_before_everywhere.table = vrt_table("Lost", db->everywhere, VRT_CELLS | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(6, 1));
    vrt_column(db->Lost_before_everywhere.table, "r", VRT_DOUBLE, &db->Lost_before_everywhere.r);
    vrt_aggregate(db->Lost_before_everywhere.table, VRT_SUM);

    db->Rank_now_along_Edge = vrt_fan_out(db->Rank_now.table, db->Edge.table, 1, true);

    vrt_query("Rank", db->Rank_query.table);

    /* For messages about approximate answers. */
    vrt_must_store(db->Rank.table, "it has rounds, which later rounds enumerate");
    vrt_must_store(db->Lost.table, "it has rounds, which later rounds enumerate");

    /* What a checkpoint must match to be resumed. */
    vrt_identify_program("f58424817698d868", "b4f6dee74f0ed36a");
    vrt_identify_constant("rounds", VRT_INT, VRT_I(db->rounds));
    vrt_identify_constant("damping", VRT_DOUBLE, VRT_F(db->damping));
    vrt_identify_table(db->Rank_query.table, "f519513f68afbd40");
    vrt_identify_table(db->Rank_now.table, "99a411b2bb543346");
    vrt_identify_table(db->Rank_due.table, "f1396e7fb1f3d721");
    vrt_identify_table(db->Rank_seeds.table, "4b7986803dbcc407");
    vrt_identify_table(db->Lost_now.table, "c1aee98fa29d212d");
    vrt_identify_table(db->Lost_seeds.table, "0356514b141411e2");
    vrt_identify_table(db->Rank_before.table, "39628e84cef79e27");
    vrt_identify_table(db->Lost_before.table, "25f4d643f7ddfcf0");
    vrt_identify_table(db->Size_everywhere.table, "14ca10c193a247d2");
    vrt_identify_table(db->Lost_before_everywhere.table, "ba563798afe564ce");
}

/* Runs on every rank. An epoch is supersteps until no vertex has work. */
static void evaluate_rules(VrtTables *db)
{
    vrt_begin_epoch("Node, Rank_seeds, Lost_seeds, Degree, ...", 0);
    vrt_derive(db->Node.table);
    vrt_derive(db->Rank_seeds.table);
    vrt_derive(db->Lost_seeds.table);
    vrt_derive(db->Degree.table);
    vrt_derive(db->Rank_due.table);
    vrt_once(Rank_due_facts);
    vrt_each_vertex(db->Edge.table, Edge_visit);
    vrt_each_target(db->Edge.table, 1, Node_rule_2);
    vrt_end_epoch();
    vrt_seal(db->Rank_seeds.table);
    vrt_seal(db->Lost_seeds.table);

    vrt_begin_epoch("Size", 0);
    vrt_derive(db->Size.table);
    vrt_each_vertex(db->Node.table, Size_rule);
    vrt_end_epoch();

    vrt_begin_epoch("Size_everywhere", 0);
    vrt_derive(db->Size_everywhere.table);
    vrt_once(Size_everywhere_rule);
    vrt_end_epoch();

    VrtLoop *Rank_rounds = vrt_loop(AT(5, 1));
    vrt_loop_seeds(Rank_rounds, db->Rank_due.table, 0);
    vrt_loop_seeds(Rank_rounds, db->Rank_seeds.table, 1);
    vrt_loop_seeds(Rank_rounds, db->Lost_seeds.table, 0);
    vrt_loop_carry(Rank_rounds, db->Rank_before.table, NULL);
    vrt_loop_carry(Rank_rounds, db->Rank_now.table, db->Rank_before.table);
    vrt_loop_carry(Rank_rounds, db->Lost_before.table, NULL);
    vrt_loop_carry(Rank_rounds, db->Lost_now.table, db->Lost_before.table);
    vrt_loop_carry(Rank_rounds, db->Lost_before_everywhere.table, NULL);
    while (vrt_next_round(Rank_rounds, &db->round)) {
        vrt_begin_epoch("Lost_before_everywhere", 0);
        vrt_derive(db->Lost_before_everywhere.table);
        vrt_once(Lost_before_everywhere_rule);
        vrt_end_epoch();

        vrt_begin_epoch("Rank_now", 0);
        vrt_derive(db->Rank_now.table);
        if (db->round == 0)
            vrt_each_vertex(db->Node.table, Rank_now_rule);
        if (vrt_round_is_seeded(Rank_rounds))
            vrt_each_vertex(db->Rank_seeds.table, Rank_now_rule_2);
        vrt_each_vertex(db->Rank_before.table, Rank_before_visit);
        vrt_end_epoch();

        vrt_begin_epoch("Rank, Lost_now", 0);
        vrt_derive(db->Rank.table);
        vrt_derive(db->Lost_now.table);
        if (db->round == db->rounds || vrt_is_output(db->Rank.table))
            vrt_each_vertex(db->Rank_now.table, Rank_rule);
        if (vrt_round_is_seeded(Rank_rounds))
            vrt_once(Lost_now_rule);
        vrt_each_vertex(db->Rank_now.table, Lost_now_rule_2);
        vrt_end_epoch();

        vrt_begin_epoch("Lost", 0);
        vrt_derive(db->Lost.table);
        if (vrt_is_output(db->Lost.table))
            vrt_once(Lost_rule);
        vrt_end_epoch();
    }
    vrt_seal(db->Rank.table);

    vrt_begin_epoch("Rank_query", 0);
    vrt_derive(db->Rank_query.table);
    vrt_each_vertex(db->Rank.table, Rank_query_rule);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    (void)argc;
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), declare_tables, evaluate_rules, false});
}
