/* strings.sl as a vertex program, written by s2bsp. A vertex is a value of a shard key, and
 * holds the rows with that key. Each rule is a function that runs at a vertex, reads its rows
 * and sends messages. */
#include <s2bsp.h>

/* A place in the rules, for error messages. */
#define AT(line, column) "tests/golden/run/strings.sl:" #line ":" #column

/* This rank's share of the tables, with an array per column. */
struct VrtTables {
    VrtString greeting;
    VrtString texts[13];
    VrtSpace *names;
    VrtSpace *names_2;
    VrtSpace *names_3;
    VrtSpace *names_4;
    VrtSpace *ids;
    VrtSpace *ids_2;
    /* Typed: sorted rows per vertex */
    struct {
        VrtTable *table;
        int32_t *year;
        VrtString *likes;
    } Typed;
    /* Born: growing rows per vertex */
    struct {
        VrtTable *table;
        int32_t *y;
    } Born;
    /* Likes: growing rows per vertex */
    struct {
        VrtTable *table;
        VrtVertex *n;
    } Likes;
    /* Said: at most one row per vertex */
    struct {
        VrtTable *table;
    } Said;
    /* Parsed: sorted rows per vertex */
    struct {
        VrtTable *table;
        double *column2;
        float *column3;
        int32_t *column4;
        VrtString *column5;
    } Parsed;
    /* Square: sorted rows per vertex */
    struct {
        VrtTable *table;
        int32_t *column2;
    } Square;
};

/* Sends a row of Born to vertex n. */
static inline void Born_send(VrtTables *db, VrtVertex n, int64_t y)
{
    vrt_messages++;
    vrt_put(db->Born.table, n, VRT_ROW(VRT_I(y)));
}

/* Sends a row of Likes to vertex x. */
static inline void Likes_send(VrtTables *db, VrtVertex x, VrtVertex n)
{
    vrt_messages++;
    if (!vrt_pair_is_marked(db->Likes.table, x, n))
        vrt_put_resolved(db->Likes.table, x, VRT_ROW(VRT_I(n)));
}

/* Sends a row of Said to vertex s. */
static inline void Said_send(VrtTables *db, VrtVertex s)
{
    vrt_messages++;
    vrt_touch(db->Said.table, s);
}

/* Sends a row of Parsed to vertex column1. */
static inline void Parsed_send(VrtTables *db, VrtVertex column1, double column2, float column3, int64_t column4, VrtString column5)
{
    vrt_messages++;
    vrt_put(db->Parsed.table, column1, VRT_ROW(VRT_F(column2), VRT_F(column3), VRT_I(column4), VRT_S(column5)));
}

/* Sends a row of Square to vertex i. */
static inline void Square_send(VrtTables *db, VrtVertex i, int64_t column2)
{
    vrt_messages++;
    vrt_put(db->Square.table, i, VRT_ROW(VRT_I(column2)));
}

/* strings.sl:4  Born[n](y) :- line = $read("tests/golden/run/people.tsv"), (n, year) =
 * $split(line, "\t"), y = $toInt(year). */
static void Born_rule(VrtTables *db)
{
    VrtLines *lines = vrt_open_lines(db->texts[0], true, AT(4, 22));
    for (VrtString line; vrt_next_line(lines, &line);) {
        VrtString pieces[2];
        vrt_split(line, db->texts[1], 2, pieces, AT(4, 72));
        int64_t y = vrt_parse(pieces[1], VRT_INT, AT(5, 19)).i;
        Born_send(db, vrt_vertex(db->names_2, VRT_S(pieces[0])), y);
    }
}

/* strings.sl:6  Likes[x](n) :- Typed[n](_, all), x = $splitIter(all, ","), $len(x) > 0. */
static void Likes_rule(VrtTables *db, VrtVertex n)
{
    for (VrtSpan e = vrt_rows(db->Typed.table, n); e.row < e.end; e.row++) {
        VrtString all = db->Typed.likes[e.row];
        size_t offset = 0;
        for (VrtString x; vrt_next_piece(all, db->texts[2], &offset, &x, AT(6, 38));) {
            if ((int64_t)x->length > 0) {
                Likes_send(db, vrt_vertex(db->names_3, VRT_S(x)), vrt_vertex(db->names_3, VRT_S(vrt_id(db->names, n).s)));
            }
        }
    }
}

/* strings.sl:8  Parsed($toLong("-12"), $toDouble("1e3"), $toFloat("0.1"), $toInt(2.7),
 * $greatest("a", "b")). */
static void Parsed_rule(VrtTables *db)
{
    Parsed_send(db, vrt_vertex(db->ids, VRT_I(vrt_parse(db->texts[3], VRT_LONG, AT(8, 8)).i)), vrt_parse(db->texts[4], VRT_DOUBLE, AT(8, 24)).f, (float)vrt_parse(db->texts[5], VRT_FLOAT, AT(8, 42)).f, vrt_int(vrt_truncate(2.7, AT(8, 59)), AT(8, 59)), vrt_greatest_s(db->texts[6], db->texts[7]));
}

/* strings.sl:9  Square[i](i * i) :- i = $range(2, 5). */
static void Square_rule(VrtTables *db)
{
    for (int64_t i = 2, end = 5; i < end; i++) {
        Square_send(db, vrt_vertex(db->ids_2, VRT_I(i)), vrt_int(vrt_multiply(i, i, AT(9, 11)), AT(9, 11)));
    }
}

/* strings.sl:7  Said(s) :- Born[n](y), n < "B", s = greeting + ", " + n + " " + $toStr(y + 0.5)
 * + " \"\\". */
static void Said_rule(VrtTables *db, VrtVertex n)
{
    if (vrt_compare(vrt_id(db->names_2, n).s, db->texts[8]) < 0) {
        for (VrtSpan e = vrt_rows(db->Born.table, n); e.row < e.end; e.row++) {
            int64_t y = db->Born.y[e.row];
            VrtString s = vrt_concat(vrt_concat(vrt_concat(vrt_concat(vrt_concat(db->greeting, db->texts[9], AT(7, 37)), vrt_id(db->names_2, n).s, AT(7, 37)), db->texts[10], AT(7, 37)), vrt_format(VRT_F((y + 0.5)), VRT_DOUBLE), AT(7, 37)), db->texts[11], AT(7, 37));
            Said_send(db, vrt_vertex(db->names_4, VRT_S(s)));
        }
    }
}

/* Runs on every rank before the inputs are loaded. */
static void declare_tables(VrtTables *db)
{
    db->texts[0] = vrt_string("tests/golden/run/people.tsv", 27);
    db->texts[1] = vrt_string("\t", 1);
    db->texts[2] = vrt_string(",", 1);
    db->texts[3] = vrt_string("-12", 3);
    db->texts[4] = vrt_string("1e3", 3);
    db->texts[5] = vrt_string("0.1", 3);
    db->texts[6] = vrt_string("a", 1);
    db->texts[7] = vrt_string("b", 1);
    db->texts[8] = vrt_string("B", 1);
    db->texts[9] = vrt_string(", ", 2);
    db->texts[10] = vrt_string(" ", 1);
    db->texts[11] = vrt_string(" \"\\", 3);
    db->texts[12] = vrt_string("Hello", 5);
    db->greeting = db->texts[12];
    if (vrt_is_defined("greeting"))
        db->greeting = vrt_defined("greeting", VRT_STRING, AT(2, 14)).s;
    db->names = vrt_hashed_space(VRT_STRING);
    db->names_2 = vrt_hashed_space(VRT_STRING);
    db->names_3 = vrt_hashed_space(VRT_STRING);
    db->names_4 = vrt_hashed_space(VRT_STRING);
    db->ids = vrt_hashed_space(VRT_LONG);
    db->ids_2 = vrt_hashed_space(VRT_LONG);

    db->Typed.table = vrt_table("Typed", db->names, VRT_SORTED | VRT_NEEDS_INPUT, AT(3, 1));
    vrt_key(db->Typed.table, "name", VRT_STRING);
    vrt_column(db->Typed.table, "year", VRT_INT, &db->Typed.year);
    vrt_column(db->Typed.table, "likes", VRT_STRING, &db->Typed.likes);

    db->Born.table = vrt_table("Born", db->names_2, VRT_GROWING, AT(4, 1));
    vrt_key(db->Born.table, "n", VRT_STRING);
    vrt_column(db->Born.table, "y", VRT_INT, &db->Born.y);

    db->Likes.table = vrt_table("Likes", db->names_3, VRT_GROWING | VRT_PAIRS, AT(6, 1));
    vrt_key(db->Likes.table, "x", VRT_STRING);
    vrt_address_column(db->Likes.table, "n", VRT_STRING, db->names_3, &db->Likes.n);

    db->Said.table = vrt_table("Said", db->names_4, VRT_CELLS, AT(7, 1));
    vrt_key(db->Said.table, "s", VRT_STRING);

    db->Parsed.table = vrt_table("Parsed", db->ids, VRT_SORTED, AT(8, 1));
    vrt_key(db->Parsed.table, "column1", VRT_LONG);
    vrt_column(db->Parsed.table, "column2", VRT_DOUBLE, &db->Parsed.column2);
    vrt_column(db->Parsed.table, "column3", VRT_FLOAT, &db->Parsed.column3);
    vrt_column(db->Parsed.table, "column4", VRT_INT, &db->Parsed.column4);
    vrt_column(db->Parsed.table, "column5", VRT_STRING, &db->Parsed.column5);

    db->Square.table = vrt_table("Square", db->ids_2, VRT_SORTED, AT(9, 1));
    vrt_key(db->Square.table, "i", VRT_INT);
    vrt_column(db->Square.table, "column2", VRT_INT, &db->Square.column2);

    vrt_query("Born", db->Born.table);
    vrt_query("Likes", db->Likes.table);
    vrt_query("Said", db->Said.table);
    vrt_query("Parsed", db->Parsed.table);
    vrt_query("Square", db->Square.table);

    /* What a checkpoint must match to be resumed. */
    vrt_identify_program("b6094a392687067f", "585e09315750f61a");
    vrt_identify_constant("greeting", VRT_STRING, VRT_S(db->greeting));
}

/* Runs on every rank. An epoch is supersteps until no vertex has work. */
static void evaluate_rules(VrtTables *db)
{
    vrt_begin_epoch("Born, Likes, Parsed, Square", 0);
    vrt_derive(db->Born.table);
    vrt_derive(db->Likes.table);
    vrt_derive(db->Parsed.table);
    vrt_derive(db->Square.table);
    vrt_each_rank(Born_rule);
    vrt_each_vertex(db->Typed.table, Likes_rule);
    vrt_once(Parsed_rule);
    vrt_once(Square_rule);
    vrt_end_epoch();
    vrt_seal(db->Born.table);

    vrt_begin_epoch("Said", 0);
    vrt_derive(db->Said.table);
    vrt_each_vertex(db->Born.table, Said_rule);
    vrt_end_epoch();
}

int main(int argc, char **argv)
{
    (void)argc;
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), declare_tables, evaluate_rules, false});
}
