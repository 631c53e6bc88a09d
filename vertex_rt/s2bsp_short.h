/* Short forms of the calls in s2bsp.h, which includes this file. Each stands for a few of those
 * calls, so that generated C spends its lines on the rules. */
#ifndef VRT_S2BSP_SHORT_H
#define VRT_S2BSP_SHORT_H

#define VRT_TABLES(...) ((VrtTable *[]){__VA_ARGS__, NULL})

/* ---- Declaring ---- */

enum { VRT_INTERNAL = VRT_NO_INPUT | VRT_NO_OUTPUT };

/* Declares a table and its columns, which `form` describes. For example:
 *
 *     Edge[long s](@long t, double w)       a key, an address column and a plain one
 *     Size($sum long n) #14ca10c193a247d2   no key, an aggregate, and vrt_identify_table()
 *
 * `member` is a struct that starts with a VrtTable *, followed by a pointer for each column but the
 * key. After `where` come, in the columns' order, the space of each address column and the VrtMeet
 * of a $meet. */
void vrt_declare(void *member, const char *form, VrtSpace *space, unsigned traits,
                 const char *where, ...);

/* Declares a table with the form, the traits and the place of `model`, but for its `definition`. */
void vrt_declare_like(void *member, const VrtTable *model, VrtSpace *space, const char *definition);

/* As vrt_default(), for any column. `column` counts the key. */
void vrt_default_at(VrtTable *table, int column, const char *value);

/* The value that -D gives to `name`, or else `usual`. Checkpoints are identified by it. */
VrtValue vrt_constant(const char *name, VrtType type, VrtValue usual, const char *where);

/* ---- Sending: each counts a message, and delivers it ---- */

static inline void vrt_send_row(VrtTable *table, VrtVertex vertex, const VrtValue *row)
{
    vrt_messages++;
    vrt_put(table, vertex, row);
}

static inline void vrt_send_resolved(VrtTable *table, VrtVertex vertex, const VrtValue *row)
{
    vrt_messages++;
    vrt_put_resolved(table, vertex, row);
}

/* For the tables that vrt_touch() takes: a set of vertices, and two kinds of $sum. */
static inline void vrt_send_mark(VrtTable *table, VrtVertex vertex)
{
    vrt_messages++;
    vrt_touch(table, vertex);
}

static inline void vrt_send_sum(VrtTable *table, double *const *sums, VrtVertex vertex, double term)
{
    vrt_send_mark(table, vertex);
    (*sums)[vertex] += term;
}

static inline void vrt_send_count(VrtTable *table, int64_t *const *sums, VrtVertex vertex,
                                  int64_t term, const char *where)
{
    vrt_send_mark(table, vertex);
    (*sums)[vertex] = vrt_add((*sums)[vertex], term, where);
}

/* In their place for a table of a loop that has called vrt_adjust_epoch(). */
static inline void vrt_send_round_mark(VrtTable *table, VrtVertex vertex)
{
    if (table->is_adjusted)
        vrt_send_row(table, vertex, NULL);
    else
        vrt_send_mark(table, vertex);
}

static inline void vrt_send_round_sum(VrtTable *table, double *const *sums, VrtVertex vertex,
                                      double term)
{
    if (table->is_adjusted)
        vrt_send_row(table, vertex, VRT_ROW(VRT_F(term)));
    else
        vrt_send_sum(table, sums, vertex, term);
}

static inline void vrt_send_round_count(VrtTable *table, int64_t *const *sums, VrtVertex vertex,
                                        int64_t term, const char *where)
{
    if (table->is_adjusted)
        vrt_send_row(table, vertex, VRT_ROW(VRT_I(term)));
    else
        vrt_send_count(table, sums, vertex, term, where);
}

/* For such cells with a $min or $max and no witness. A value that is plainly better is stored. One
 * that an empty cell holds too, or a NaN, is left to the runtime. */
#define VRT_DEFINE_SEND_BEST(name, Cell, Value, field, beats, is_odd)                           \
    static inline void name(VrtTable *table, Cell *const *cells, VrtVertex vertex, Value value) \
    {                                                                                           \
        vrt_messages++;                                                                         \
        if (value beats(*cells)[vertex] && !table->is_adjusted) {                               \
            vrt_touch(table, vertex);                                                           \
            (*cells)[vertex] = (Cell)(value + 0);                                               \
        } else if (table->is_adjusted || (is_odd)) {                                            \
            vrt_put(table, vertex, VRT_ROW({.field = value}));                                  \
        }                                                                                       \
    }
VRT_DEFINE_SEND_BEST(vrt_send_min_int, int32_t, int64_t, i, <, value == INT32_MAX)
VRT_DEFINE_SEND_BEST(vrt_send_max_int, int32_t, int64_t, i, >, value == INT32_MIN)
VRT_DEFINE_SEND_BEST(vrt_send_min_long, int64_t, int64_t, i, <, value == INT64_MAX)
VRT_DEFINE_SEND_BEST(vrt_send_max_long, int64_t, int64_t, i, >, value == INT64_MIN)
VRT_DEFINE_SEND_BEST(vrt_send_min_double, double, double, f, <, !vrt_is_finite(value))
VRT_DEFINE_SEND_BEST(vrt_send_max_double, double, double, f, >, !vrt_is_finite(value))

/* For the tables that vrt_try_appending() takes, if they have one column after the key. */
#define VRT_DEFINE_APPEND(name, Cell, Value)                                                     \
    static inline void name(VrtTable *table, Cell *const *column, VrtVertex vertex, Value value) \
    {                                                                                            \
        VrtRow row = vrt_try_appending(table, vertex);                                           \
        vrt_messages++;                                                                          \
        if (row != VRT_NONE)                                                                     \
            (*column)[row] = (Cell)value;                                                        \
        else                                                                                     \
            vrt_put_resolved(table, vertex, VRT_ROW(VRT_I(value)));                              \
    }
VRT_DEFINE_APPEND(vrt_append_int, int32_t, int64_t)
VRT_DEFINE_APPEND(vrt_append_long, int64_t, int64_t)
VRT_DEFINE_APPEND(vrt_append_vertex, VrtVertex, VrtVertex)

/* ---- Epochs ---- */

/* vrt_begin_epoch(), and vrt_derive() for each of the tables. */
#define vrt_epoch(name, depth, ...) vrt_begin_deriving(name, depth, VRT_TABLES(__VA_ARGS__))
void vrt_begin_deriving(const char *name, int depth, VrtTable *const *tables);

/* A whole epoch without hops, in which one call derives the table `db->name`. */
#define VRT_EPOCH(name, call) (vrt_epoch(#name, 0, db->name.table), call, vrt_end_epoch())

/* The first superstep: rank 0 sends the rows of the finished `source`, which has no key, to the
 * replicated `copy`. This is how every vertex gets to read what Pregel calls an aggregator. */
void vrt_broadcast(VrtTable *copy, const VrtTable *source);

/* Before a search that starts at the constant `name`: prints a note if the inputs have vertices in
 * `space`, but not that one. Every rank makes the call. */
void vrt_check_start(const char *name, const VrtSpace *space, VrtValue id);

/* ---- Rounds ---- */

/* Makes the loop visit this round, as if it had seeds for it. */
void vrt_loop_visits(VrtLoop *loop, int64_t round);

/* Between rounds, each table's rows move to the next in the list, and the last one's are dropped.
 */
#define vrt_loop_shifts(loop, ...) vrt_loop_shift_all(loop, VRT_TABLES(__VA_ARGS__))
void vrt_loop_shift_all(VrtLoop *loop, VrtTable *const *tables);

/* Between rounds, the rows of all of these tables are dropped. */
#define vrt_loop_clears(loop, ...) vrt_loop_clear_all(loop, VRT_TABLES(__VA_ARGS__))
void vrt_loop_clear_all(VrtLoop *loop, VrtTable *const *tables);

/* The next six are calls of a first superstep, in a loop without vrt_adjust_epoch() or after one.
 * They read finished tables.
 *
 * `kept` gets the rows of `round`, with `number` put in at `column`, which counts the key. */
void vrt_keep_round(VrtTable *kept, const VrtTable *round, int column, int64_t number);

/* `last`, a $min or $max without a key, gets the values of that column. */
void vrt_find_last_round(VrtTable *last, const VrtTable *kept, int column);

/* All three have cells. `table`, a $min or $max with no witness, gets those of `source` at each
 * vertex that has none in `unless`, which may be NULL. */
void vrt_copy_cells(VrtTable *table, const VrtTable *source, const VrtTable *unless);

/* `flag` has no columns. It gets its row if `table` has a row; if it has none, and no key; or if it
 * has a cell that `other` has not. */
void vrt_flag_if_any(VrtTable *flag, const VrtTable *table);
void vrt_flag_if_none(VrtTable *flag, const VrtTable *table);
void vrt_flag_if_differs(VrtTable *flag, const VrtTable *table, const VrtTable *other);

/* Called by `declare`. `round` holds one round of a table, in a loop that is not nested and has no
 * vrt_adjust_epoch(). `form` is that of the whole table, whose `column` has the round's number.
 * The first call lets -i give rows to any round, and the second lets -o write all rounds. */
void vrt_rounds_in(VrtTable *round, const char *form, int column, VrtSpace *space, unsigned traits);
void vrt_rounds_out(VrtTable *round, const char *form, int column, VrtSpace *space,
                    unsigned traits);

#endif
