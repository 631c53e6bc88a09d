/* triangles.sl as a vertex program, written by s2bsp. A vertex is a value of a shard key, and
 * holds the rows with that key. Each rule is a function that runs at a vertex, reads its rows
 * and sends messages. */
#include <s2bsp.h>

/* A place in the rules, for error messages. */
#define AT(line, column) "examples/triangles.sl:" #line ":" #column

/* This rank's share of the tables, with an array per column. */
struct VrtTables {
    VrtSpace *ids;
    VrtSpace *master;
    VrtIntersection *Up_and_Up_near;
    /* Edge: sorted rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *t;
    } Edge;
    /* Up: sorted rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *y;
    } Up;
    /* Triangles: at most one row per vertex */
    struct {
        VrtTable *table;
        int64_t *column1;
    } Triangles;
    /* Up_near: Up at the vertices in column y of Up */
    struct {
        VrtTable *table;
        VrtVertex *y;
    } Up_near;
};

/* Sends a row of Up to vertex x. */
static inline void Up_send(VrtTables *db, VrtVertex x, VrtVertex y)
{
    vrt_messages++;
    vrt_put_resolved(db->Up.table, x, VRT_ROW(VRT_I(y)));
}

/* Sends a row of Triangles to rank 0. The combiner is $sum. */
static inline void Triangles_send(VrtTables *db, int64_t column1)
{
    vrt_messages++;
    vrt_touch(db->Triangles.table, VRT_ONLY_VERTEX);
    db->Triangles.column1[VRT_ONLY_VERTEX] = vrt_add(db->Triangles.column1[VRT_ONLY_VERTEX], column1, AT(5, 1));
}

/* triangles.sl:4  Up[x](y) :- Edge[x](y), x < y. */
static void Up_rule(VrtTables *db, VrtVertex x)
{
    for (VrtSpan e = vrt_rows(db->Edge.table, x); e.row < e.end; e.row++) {
        VrtVertex y = db->Edge.t[e.row];
        if (vrt_id(db->ids, x).i < vrt_id(db->ids, y).i) {
            Up_send(db, x, y);
        }
    }
}

/* triangles.sl:4  Up[x](y) :- Edge[y](x), x < y. */
static void Up_rule_2(VrtTables *db, VrtVertex y)
{
    for (VrtSpan e = vrt_rows(db->Edge.table, y); e.row < e.end; e.row++) {
        VrtVertex x = db->Edge.t[e.row];
        if (vrt_id(db->ids, x).i < vrt_id(db->ids, y).i) {
            Up_send(db, x, y);
        }
    }
}

/* The rules that start at a vertex of Edge, in one pass. */
static void Edge_visit(VrtTables *db, VrtVertex vertex)
{
    Up_rule(db, vertex);
    Up_rule_2(db, vertex);
}

/* The facts of Triangles. */
static void Triangles_facts(VrtTables *db)
{
    static const struct {
        int64_t column1;
    } facts[] = {
        {0},
    };
    for (int i = 0; i < 1; i++)
        Triangles_send(db, facts[i].column1);
}

/* triangles.sl:6  Triangles($sum(1)) :- Up[x](y), Up[y](z), Up[x](z). */
static void Triangles_rule(VrtTables *db, VrtVertex x)
{
    for (VrtSpan e = vrt_rows(db->Up.table, x); e.row < e.end; e.row++) {
        VrtVertex y = db->Up.y[e.row];
        int64_t count = vrt_count_common(db->Up_and_Up_near, x, y);
        if (count > 0) {
            Triangles_send(db, count);
        }
    }
}

/* Runs on every rank before the inputs are loaded. */
static void declare_tables(VrtTables *db)
{
    db->ids = vrt_hashed_space(VRT_LONG);
    db->master = vrt_single_space();

    db->Edge.table = vrt_table("Edge", db->ids, VRT_SORTED | VRT_NEEDS_INPUT, AT(2, 1));
    vrt_key(db->Edge.table, "s", VRT_LONG);
    vrt_address_column(db->Edge.table, "t", VRT_LONG, db->ids, &db->Edge.t);

    db->Up.table = vrt_table("Up", db->ids, VRT_SORTED, AT(4, 1));
    vrt_key(db->Up.table, "x", VRT_LONG);
    vrt_address_column(db->Up.table, "y", VRT_LONG, db->ids, &db->Up.y);

    db->Triangles.table = vrt_table("Triangles", db->master, VRT_CELLS, AT(5, 1));
    vrt_column(db->Triangles.table, "column1", VRT_LONG, &db->Triangles.column1);
    vrt_aggregate(db->Triangles.table, VRT_SUM);

    db->Up_near.table = vrt_table("Up", db->ids, VRT_SORTED | VRT_NO_INPUT | VRT_NO_OUTPUT, AT(4, 1));
    vrt_key(db->Up_near.table, "x", VRT_LONG);
    vrt_address_column(db->Up_near.table, "y", VRT_LONG, db->ids, &db->Up_near.y);

    db->Up_and_Up_near = vrt_intersection(db->Up.table, db->Up_near.table);

    vrt_query("Triangles", db->Triangles.table);

    /* For messages about approximate answers. */
    vrt_must_store(db->Up.table, "the rule on line 6 joins it with itself, and so must enumerate it");

    /* What a checkpoint must match to be resumed. */
    vrt_identify_program("3947982a47d4c8fc", "f8aa6bf5620f07c4");
    vrt_identify_table(db->Up_near.table, "8952b90a6f10b979");
}

/* Runs on every rank. An epoch is supersteps until no vertex has work. */
static void evaluate_rules(VrtTables *db)
{
    vrt_begin_epoch("Up", 0);
    vrt_derive(db->Up.table);
    vrt_each_vertex(db->Edge.table, Edge_visit);
    vrt_end_epoch();
    vrt_seal(db->Up.table);

    vrt_begin_epoch("Up_near", 0);
    vrt_derive(db->Up_near.table);
    vrt_fetch(db->Up_near.table, db->Up.table, db->Up.table, 1);
    vrt_end_epoch();
    vrt_seal(db->Up_near.table);

    vrt_begin_epoch("Triangles", 0);
    vrt_derive(db->Triangles.table);
    vrt_once(Triangles_facts);
    vrt_each_vertex(db->Up.table, Triangles_rule);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    (void)argc;
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), declare_tables, evaluate_rules, false});
}
