/* own_code.sl as a vertex program, written by s2bsp. A vertex is a value of a shard key, and
 * holds the rows with that key. Each rule is a function that runs at a vertex, reads its rows
 * and sends messages. */
#include <s2bsp.h>

/* A place in the rules, for error messages. */
#define AT(line, column) "tests/golden/run/own_code.sl:" #line ":" #column

/* This rank's share of the tables, with an array per column. */
struct VrtTables {
    VrtString texts[1];
    VrtSpace *ids;
    /* Common: at most one row per vertex */
    struct {
        VrtTable *table;
        int64_t *d;
    } Common;
    /* Link: sorted rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *column2;
    } Link;
    /* Tag: sorted rows per vertex */
    struct {
        VrtTable *table;
        VrtString *t;
    } Tag;
};

int64_t gcd(int64_t, int64_t);
const char * initial(const char *, int32_t);

static VrtValue gcd_of_values(VrtValue a, VrtValue b)
{
    return VRT_I(gcd(a.i, b.i));
}

/* Sends a row of Common to vertex v. The combiner is $gcd. */
static inline void Common_send(VrtTables *db, VrtVertex v, int64_t d)
{
    vrt_messages++;
    vrt_put(db->Common.table, v, VRT_ROW(VRT_I(d)));
}

/* Sends a row of Link to vertex column1. */
static inline void Link_send(VrtTables *db, VrtVertex column1, VrtVertex column2)
{
    vrt_messages++;
    vrt_put_resolved(db->Link.table, column1, VRT_ROW(VRT_I(column2)));
}

/* Sends a row of Tag to vertex v. */
static inline void Tag_send(VrtTables *db, VrtVertex v, VrtString t)
{
    vrt_messages++;
    vrt_put(db->Tag.table, v, VRT_ROW(VRT_S(t)));
}

/* The facts of Link. */
static void Link_facts(VrtTables *db)
{
    static const struct {
        int64_t column1;
        int64_t column2;
    } facts[] = {
        {1, 2},
        {2, 3},
        {3, 2},
        {4, 3},
    };
    for (int i = 0; i < 4; i++)
        Link_send(db, vrt_vertex(db->ids, VRT_I(facts[i].column1)), vrt_vertex(db->ids, VRT_I(facts[i].column2)));
}

/* The facts of Common. */
static void Common_facts(VrtTables *db)
{
    static const struct {
        int64_t v;
        int64_t d;
    } facts[] = {
        {1, 12},
        {4, 18},
        {5, 7},
    };
    for (int i = 0; i < 3; i++)
        Common_send(db, vrt_vertex(db->ids, VRT_I(facts[i].v)), facts[i].d);
}

/* own_code.sl:7  Common[t]($gcd(d)) :- Common[s](d), Link[s](t). */
static void Common_compute(VrtTables *db, VrtVertex s, VrtRow row, VrtValue changed)
{
    (void)row;
    int64_t d = changed.i;
    for (VrtSpan e = vrt_rows(db->Link.table, s); e.row < e.end; e.row++) {
        VrtVertex t = db->Link.column2[e.row];
        Common_send(db, t, d);
    }
}

/* own_code.sl:8  Tag[v](t) :- Common[v](6), t = $initial("vertex", v). */
static void Tag_rule(VrtTables *db, VrtVertex v)
{
    int64_t d = 6;
    if (vrt_has(db->Common.table, v) && db->Common.d[v] == d) {
        VrtString t = vrt_c_string(initial(db->texts[0]->bytes, vrt_id(db->ids, v).i), AT(8, 32));
        Tag_send(db, v, t);
    }
}

/* Runs on every rank before the inputs are loaded. */
static void declare_tables(VrtTables *db)
{
    db->texts[0] = vrt_string("vertex", 6);
    db->ids = vrt_hashed_space(VRT_LONG);

    db->Common.table = vrt_table("Common", db->ids, VRT_CELLS, AT(4, 1));
    vrt_key(db->Common.table, "v", VRT_INT);
    vrt_column(db->Common.table, "d", VRT_LONG, &db->Common.d);
    vrt_meet(db->Common.table, gcd_of_values);

    db->Link.table = vrt_table("Link", db->ids, VRT_SORTED, AT(5, 1));
    vrt_key(db->Link.table, "column1", VRT_INT);
    vrt_address_column(db->Link.table, "column2", VRT_INT, db->ids, &db->Link.column2);

    db->Tag.table = vrt_table("Tag", db->ids, VRT_SORTED, AT(8, 1));
    vrt_key(db->Tag.table, "v", VRT_INT);
    vrt_column(db->Tag.table, "t", VRT_STRING, &db->Tag.t);

    vrt_query("Common", db->Common.table);
    vrt_query("Tag", db->Tag.table);

    /* For messages about approximate answers. */
    vrt_must_store(db->Link.table, "the rule on line 7 must enumerate it again and again");

    /* What a checkpoint must match to be resumed. */
    vrt_identify_program("7732ac71aa078291", "6fc517f76b86b77c");
}

/* Runs on every rank. An epoch is supersteps until no vertex has work. */
static void evaluate_rules(VrtTables *db)
{
    vrt_begin_epoch("Link", 0);
    vrt_derive(db->Link.table);
    vrt_once(Link_facts);
    vrt_end_epoch();
    vrt_seal(db->Link.table);

    vrt_begin_epoch("Common", 0);
    vrt_derive_recursively(db->Common.table, Common_compute, VRT_SELECTS);
    vrt_will_scan(db->Common.table, db->Link.table);
    vrt_once(Common_facts);
    vrt_end_epoch();

    vrt_begin_epoch("Tag", 0);
    vrt_derive(db->Tag.table);
    vrt_each_vertex(db->Common.table, Tag_rule);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    (void)argc;
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), declare_tables, evaluate_rules, true});
}

#line 1 "tests/golden/run/own_code.c"
#include <ctype.h>
#include <stdint.h>
#include <stdio.h>

int64_t gcd(int64_t a, int64_t b)
{
    return b ? gcd(b, a % b) : a;
}

const char *initial(const char *name, int32_t number)
{
    static char text[32];
    snprintf(text, sizeof text, "%c%d", toupper((unsigned char)name[0]), number);
    return text;
}

