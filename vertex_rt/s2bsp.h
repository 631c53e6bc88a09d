/* The vertex runtime's public interface: all that a generated program includes.
 *
 * A program declares its tables, then evaluates them epoch by epoch. Every rank runs the same
 * calls in the same order, each on its own share of the vertices. With -t, each thread counts as a
 * rank. The header declares no name outside the prefixes vrt_, Vrt and VRT_, so that programs can
 * keep their users' names. */
#ifndef VRT_S2BSP_H
#define VRT_S2BSP_H

#include "s2bsp_values.h"

#define VRT_VERSION "0.1.0"

/* ---- The program ---- */

/* The program's state. The program defines this struct; the runtime only hands it back. */
typedef struct VrtTables VrtTables;
typedef void VrtPhase(VrtTables *db);

/* The C of a large program can be compiled in parts, each on a core of its own: once for each
 * VRT_PART from 0 to VRT_PARTS - 1. Its functions are numbered, and dealt out in turn. */
#ifndef VRT_PARTS
#define VRT_PARTS 1
#define VRT_PART 0
#endif
#define VRT_IN_PART(number) ((number) % VRT_PARTS == VRT_PART)
#define VRT_SHARED(number) __asm__("vrt_shared_" #number)

/* For a long function that is not worth the compiler's time. */
#ifdef __clang__
#define VRT_UNOPTIMIZED __attribute__((optnone))
#else
#define VRT_UNOPTIMIZED __attribute__((optimize("O0")))
#endif

typedef struct {
    size_t size; /* of VrtTables. Each thread gets its own, zeroed. */
    VrtPhase *declare, *evaluate;
    bool has_foreign_code; /* which may not be thread-safe, so it runs on processes */
} VrtProgram;

/* Before vrt_run(): the foreign code is thread-safe, so -t applies. */
void vrt_allow_threads(void);

/* Before vrt_run(): nearly all of the work is in rules that several threads can run on one shard.
 * So many threads need only a few shards; see vrt_all_vertices(). They get half as many if each
 * shard `copies_rows` of the others by vrt_fetch(). */
void vrt_suits_crews(bool copies_rows);

/* Before vrt_run(): the rules were rewritten or reordered, so --no-optimize is refused. */
void vrt_is_optimized(void);

/* Before vrt_run(): a run whose -i names a table in `inputs`, or whose -o or --bloom names one in
 * `outputs`, calls these two functions and not the program's. Spaces separate the names. If the
 * functions are NULL, such a run is refused. */
void vrt_run_whole_for(const char *inputs, const char *outputs, VrtPhase *declare,
                       VrtPhase *evaluate);

/* Zeroed memory that lasts for the run. */
void *vrt_allocate(size_t size);

/* Reads the options, starts the ranks, calls `declare`, loads the inputs, calls `evaluate` and
 * writes the results. Returns the exit status. */
int vrt_run(char **argv, VrtProgram code);

/* Likewise for a program with one state per process, which cannot have threads. */
int vrt_main(int argc, char **argv, VrtTables *db, VrtPhase *declare, VrtPhase *evaluate);

/* Whether -D sets the constant `name`. */
bool vrt_is_defined(const char *name);

/* The value that -D gives to `name`. Stops the run if it gives none. */
VrtValue vrt_defined(const char *name, VrtType type, const char *where);

/* ---- Vertices ---- */

/* A vertex as this rank numbers it: an index into per-vertex arrays. A vertex that another rank
 * owns has a number here too, a proxy, in which messages to it are combined before they leave. */
typedef uint32_t VrtVertex;
#define VRT_NONE UINT32_MAX
#define VRT_ONLY_VERTEX 0u /* the vertex of a single or a replicated space */

/* A set of vertices, and the rule that gives each to a rank. */
typedef struct {
    VrtValue *ids;
} VrtSpace;

VrtSpace *vrt_hashed_space(VrtType type);
VrtSpace *vrt_range_space(int64_t low, int64_t high, const char *where);
VrtSpace *vrt_single_space(void);     /* one vertex, on rank 0: holds keyless tables */
VrtSpace *vrt_replicated_space(void); /* one vertex on every rank, each given all rows */

/* The vertex with this id, which is created if need be. */
VrtVertex vrt_vertex(VrtSpace *space, VrtValue id);

/* The vertex with this id, or VRT_NONE if this rank has never met it. */
VrtVertex vrt_find_vertex(const VrtSpace *space, VrtValue id);

static inline VrtValue vrt_id(const VrtSpace *space, VrtVertex vertex)
{
    return space->ids[vertex];
}

/* ---- Tables ---- */

typedef uint32_t VrtRow;

typedef struct {
    VrtRow row, end;
} VrtSpan;

/* A vertex of a VRT_PAIRS table may have a bit for each of the first `count` possible partners. */
typedef struct {
    uint32_t start, count, misses;
} VrtPairBits;

/* A VRT_LOOKED_UP table whose second column has few values, called lanes, may be sealed with a
 * place for each lane and vertex. This is the lane that was last asked for, and its places. */
typedef struct {
    int64_t value;
    VrtRow start, count;
} VrtDenseLanes;

typedef struct {
    VrtRow count, capacity;  /* of rows; not used by cells */
    VrtVertex *vertices;     /* per row, until the table is sealed */
    VrtVertex appends_below; /* see vrt_try_appending() */
    VrtRow *first;           /* per vertex: where its rows start */
    VrtRow *next;            /* per row of a growing table: the vertex's next row */
    uint8_t *state;          /* per row: 0 if there is no such row */
    VrtPairBits *bits;       /* per vertex */
    uint64_t *words;         /* of those bits */
    VrtSpan *lists;          /* per vertex of a VRT_LISTED table: its part of `partners` */
    VrtVertex *partners;
    void *lane;           /* per vertex: the values of the running lane, or NULL; see vrt_lanes() */
    VrtSpan *spans;       /* per vertex, or NULL; see vrt_round_rows() */
    VrtDenseLanes *dense; /* or NULL */
    bool is_adjusted;     /* so every row must be sent by vrt_put(); see vrt_adjust_epoch() */
    bool is_swept;        /* see vrt_try_adding() */
    double *increments, least_term;
} VrtTable;

/* A table's traits are one layout, and any of the flags. */
enum {
    VRT_CELLS = 1,   /* at most one row per vertex, whose number is the vertex's */
    VRT_SORTED = 2,  /* rows are collected, and can be read once the table is sealed */
    VRT_GROWING = 4, /* rows are merged as they come, and can be read at any time */

    VRT_MULTISET = 8,     /* equal rows are all kept */
    VRT_NEEDS_INPUT = 16, /* running without -i for it is an error */
    VRT_NO_INPUT = 32,    /* -i does not mean this table */
    VRT_NO_OUTPUT = 64,   /* -o does not mean this table */
    VRT_PAIRS = 128,      /* a growing set whose one column after the key holds addresses */
    VRT_LISTED = 256,     /* pairs that also keep each vertex's partners side by side */
    VRT_KEEPS_NAN = 512,  /* a part of a sum: a NaN is an error only if it reaches the whole */
    VRT_TALLY = 1024, /* a $sum that refuses negative terms, and whose compute() gets the total */
    VRT_IDLE_WITNESS = 2048, /* no rule of its cycle reads its witness */
    VRT_UNSORTED = 4096,     /* no rule searches its rows, or sends a VRT_SORTED one a row twice */
    VRT_UNCHAINED = 8192,    /* pairs whose rows are never found by vrt_newest() */
    VRT_LOOKED_UP = 16384,   /* a fetched copy that is read only for the one row of a lane */
    VRT_OPTIONAL = 32768,    /* with VRT_NEEDS_INPUT: it is empty if it gets none */
    VRT_HAS_IDS = 65536,     /* has integers that --ids would make names */
    VRT_MAY_MIRROR = 131072, /* an input that vrt_is_symmetric() will be asked about */
};

typedef enum { VRT_MIN = 1, VRT_MAX, VRT_SUM, VRT_BITOR, VRT_BITAND, VRT_MEET } VrtAggregate;
typedef VrtValue VrtMeet(VrtValue a, VrtValue b);

VrtTable *vrt_table(const char *name, VrtSpace *space, unsigned traits, const char *where);

/* Columns are declared from left to right. `array` is the address of a pointer, which the runtime
 * keeps aimed at the column's values. They may move during any call that takes a non-const space
 * or table, so read through the pointer every time. */
void vrt_key(VrtTable *table, const char *name, VrtType type);
void vrt_column(VrtTable *table, const char *name, VrtType type, void *array);

/* A column of message addresses, stored as vertices of `space` rather than as ids. */
void vrt_address_column(VrtTable *table, const char *name, VrtType type, VrtSpace *space,
                        VrtVertex **array);

/* Gives the last declared column a value for rows that an input has without it. All columns after
 * it need one too. */
void vrt_default(VrtTable *table, const char *value);

/* Makes the last declared column an aggregate. Columns declared after it are its witness. */
void vrt_aggregate(VrtTable *table, VrtAggregate aggregate);
void vrt_meet(VrtTable *table, VrtMeet *meet);

/* The input `table` is read only to fill `copy`, which has its columns in this order. Its rows may
 * then be loaded straight into the copy. */
void vrt_load_as(VrtTable *table, VrtTable *copy, const int *order);

/* Rules read both the input `table` and such a copy, so loading may fill the two of them. */
void vrt_load_also_as(VrtTable *table, VrtTable *copy, const int *order);

/* Whether the sealed input has, for each row, one with its first two columns swapped. Unless
 * `whole_rows`, the other columns do not count. Every rank makes the call. */
bool vrt_is_symmetric(const VrtTable *table, bool whole_rows);

/* Before its epoch: `table` is to hold the first columns of the input `edges` in both directions,
 * perhaps `without_loops`. If `edges` is like that already, the two share its rows. */
void vrt_try_sharing(VrtTable *table, const VrtTable *edges, bool without_loops);

/* Whether loading or sharing has given the table all of its rows, so that its rules need not run.
 */
bool vrt_is_filled(const VrtTable *table);

/* Whether -o asks for the table. */
bool vrt_is_output(const VrtTable *table);

/* ---- Reading rows ---- */

/* VRT_CELLS: whether the vertex has a row. */
static inline bool vrt_has(const VrtTable *table, VrtVertex vertex)
{
    return table->state[vertex] != 0;
}

/* Sealed tables: the vertex's rows, sorted by their columns from left to right. */
static inline VrtSpan vrt_rows(const VrtTable *table, VrtVertex vertex)
{
    return (VrtSpan){table->first[vertex], table->first[vertex + 1]};
}

/* In its place for a table of a loop that has called vrt_adjust_epoch(). */
static inline VrtSpan vrt_round_rows(const VrtTable *table, VrtVertex vertex)
{
    return table->spans ? table->spans[vertex] : vrt_rows(table, vertex);
}

/* Sealed tables: the vertex's rows whose first `count` columns after the key equal `values`. */
VrtSpan vrt_rows_with(const VrtTable *table, VrtVertex vertex, int count, const VrtValue *values);

/* Sealed tables whose `rows` all differ in the column after the key: the one that has `value`
 * there, or VRT_NONE. There is one function for each way that such a column is stored. */
#define VRT_DEFINE_ROW_WITH(name, Type)                                                  \
    static inline VrtRow name(const Type *column, VrtSpan rows, int64_t value)           \
    {                                                                                    \
        VrtRow row = rows.row, count = rows.end - rows.row;                              \
        for (; count > 1; count -= count / 2)                                            \
            row += (uint64_t)column[row + count / 2] <= (uint64_t)value ? count / 2 : 0; \
        return count && column[row] == value ? row : VRT_NONE;                           \
    }
VRT_DEFINE_ROW_WITH(vrt_row_with_int, int32_t)
VRT_DEFINE_ROW_WITH(vrt_row_with_long, int64_t)
VRT_DEFINE_ROW_WITH(vrt_row_with_vertex, VrtVertex)

/* In their place, for a table that is `dense`. */
void vrt_choose_lane(VrtDenseLanes *lanes, int64_t value);

static inline VrtRow vrt_row_in_lane(const VrtTable *table, VrtVertex vertex, int64_t value)
{
    VrtDenseLanes *lane = table->dense;
    if (lane->value != value)
        vrt_choose_lane(lane, value);
    return vertex < lane->count && table->state[lane->start + vertex] ? lane->start + vertex
                                                                      : VRT_NONE;
}

/* Sealed tables: a stretch of `rows` that has all whose `column` is in the range, and may have
 * others. The column counts the key, and the rows must agree in all columns before it. */
VrtSpan vrt_rows_in(const VrtTable *table, VrtSpan rows, int column, const VrtRange *range);

static inline int64_t vrt_count(VrtSpan rows)
{
    return rows.end - rows.row;
}

static inline bool vrt_any(VrtSpan rows)
{
    return rows.row < rows.end;
}

/* Sealed tables whose first column after the key holds addresses: answers "does this vertex have a
 * row for that one?" in one step, for the vertex whose marks are set. Clear them afterwards. */
typedef struct {
    bool *marked;
} VrtMarks;

VrtMarks *vrt_marks(const VrtTable *table);
void vrt_set_marks(VrtMarks *marks, VrtVertex vertex, bool value);

/* Two such tables: the addresses that a vertex of each has in common, once for each pair of rows
 * that match. It is fastest if `held` stays the same from call to call. The list lasts until the
 * next. */
typedef struct VrtIntersection VrtIntersection;
typedef struct {
    const VrtVertex *at, *end;
} VrtCommon;

VrtIntersection *vrt_intersection(const VrtTable *held, const VrtTable *scanned);
VrtCommon vrt_common(VrtIntersection *both, VrtVertex held, VrtVertex scanned);
int64_t vrt_count_common(VrtIntersection *both, VrtVertex held, VrtVertex scanned);

/* Any number of such tables. vrt_keep_all() starts from the addresses that a vertex has in `held`,
 * and the next two calls take some away. Those that are left are listed or counted, once for each
 * combination of rows that match. Only `by_id` allows vrt_keep_ids(). It is fastest if the held
 * vertex stays the same for long. */
typedef struct VrtNeighbourhood VrtNeighbourhood;

VrtNeighbourhood *vrt_neighbourhood(const VrtTable *held, bool by_id);
void vrt_keep_all(VrtNeighbourhood *near, VrtVertex held);
void vrt_keep_common(VrtNeighbourhood *near, const VrtTable *table, VrtVertex vertex);
void vrt_keep_ids(VrtNeighbourhood *near, VrtRelation relation, int64_t id);
VrtCommon vrt_kept(VrtNeighbourhood *near);
int64_t vrt_count_kept(VrtNeighbourhood *near);

/* Growing tables: the vertex's rows, as a chain that ends in VRT_NONE. */
static inline VrtRow vrt_newest(const VrtTable *table, VrtVertex vertex)
{
    return table->first[vertex];
}

static inline VrtRow vrt_older(const VrtTable *table, VrtRow row)
{
    return table->next[row];
}

/* Growing tables but those of pairs: the row with these values left of the aggregate, or VRT_NONE.
 */
VrtRow vrt_find_row(const VrtTable *table, VrtVertex vertex, const VrtValue *group);

/* VRT_PAIRS, until it is sealed: whether the vertex has the row. */
bool vrt_has_pair(const VrtTable *table, VrtVertex vertex, VrtVertex partner);

/* VRT_LISTED, until it is sealed: the vertex's present part of `partners`. */
static inline VrtSpan vrt_partners(const VrtTable *table, VrtVertex vertex)
{
    return table->lists[vertex];
}

/* A quick test, also for proxies, that finds most pairs that have been sent before and no others.
 */
static inline bool vrt_pair_is_marked(const VrtTable *table, VrtVertex vertex, VrtVertex partner)
{
    const VrtPairBits *bits = &table->bits[vertex];
    return partner < bits->count && table->words[bits->start + partner / 64] >> partner % 64 & 1;
}

/* ---- Sending ---- */

/* Messages that this rank has sent, before any combining. */
extern _Thread_local uint64_t vrt_messages;

extern _Thread_local const char *vrt_running_rule;
extern _Thread_local bool vrt_profiling;
void vrt_profile_rule(const char *where, const VrtTable *head) __attribute__((cold));

/* Says which rule begins, for --profile and for the error if memory runs out. */
static inline void vrt_enter_rule(const char *where, const VrtTable *head)
{
    vrt_running_rule = where;
    if (vrt_profiling)
        vrt_profile_rule(where, head);
}

/* Adds a row, given without its key, to a table of the current epoch. An aggregate combines it. */
void vrt_put(VrtTable *table, VrtVertex vertex, const VrtValue *row);

/* Likewise for a table with address columns, in which `row` has vertices rather than ids. */
void vrt_put_resolved(VrtTable *table, VrtVertex vertex, const VrtValue *row);

/* VRT_SORTED without floating columns: adds a row whose columns the caller then writes, unless the
 * row needs vrt_put(), as another rank's does. Then it returns VRT_NONE. */
static inline VrtRow vrt_try_appending(VrtTable *table, VrtVertex vertex)
{
    if (vertex >= table->appends_below || table->count == table->capacity)
        return VRT_NONE;
    table->vertices[table->count] = vertex;
    return table->count++;
}

/* VRT_PAIRS: sends `vertex` each partner in `rows` of an address column, which may move meanwhile.
 */
void vrt_put_partners(VrtTable *table, VrtVertex vertex, VrtVertex *const *column, VrtSpan rows);

/* VRT_CELLS, outside replicated spaces and recursive epochs: makes the vertex's row exist. A new
 * $sum is 0, and the caller adds to it. */
static inline void vrt_touch(VrtTable *table, VrtVertex vertex)
{
    ((bool *)table->state)[vertex] = true; /* a store of a byte could change any pointer */
}

/* VRT_CELLS of a VRT_TALLY: whether the vertex has a total that is yet to be acted on, or sent to
 * its owner. The caller may then add a term that is not negative. */
static inline bool vrt_is_waiting(const VrtTable *table, VrtVertex vertex)
{
    return table->state[vertex] & 2;
}

/* VRT_CELLS with a recursive $sum of doubles, which is `sums`: adds the term, unless the runtime
 * must hear of it by vrt_put(). While all rows are swept in turn, it never need. While there are
 * `increments`, it need not if the row is waiting to pass its own on. */
static inline bool vrt_try_adding(VrtTable *table, double *sums, VrtVertex vertex, double term)
{
    double sum = sums[vertex] + term;
    if (term < table->least_term || !vrt_is_finite(sum))
        return false;
    if (table->is_swept)
        vrt_touch(table, vertex);
    else if (table->increments && vrt_is_waiting(table, vertex))
        table->increments[vertex] += term;
    else
        return false;
    sums[vertex] = sum;
    return true;
}

/* A fan-out sends one value to every vertex in an address column of a vertex's rows in the sealed
 * table `edges`; `column` counts the key. `table` has cells with no column, or with a $sum of
 * doubles, or with a meet. A $min or $max may have one witness, which gets the sender's id. The
 * values arrive within the superstep, pushed or pulled. `repeats` hints that many supersteps will
 * use it. */
typedef struct VrtFanOut VrtFanOut;

VrtFanOut *vrt_fan_out(VrtTable *table, const VrtTable *edges, int column, bool repeats);

/* For a $sum along edges with three columns: each vertex gets the value times its edge's `weights`.
 */
VrtFanOut *vrt_weighted(VrtFanOut *fan, int weights);

void vrt_send_to_all(VrtFanOut *fan, VrtVertex vertex, VrtValue value);

/* An accumulator adds up the rows of one vertex at a time, for a VRT_GROWING table with an address
 * column and a $sum. It has a sum for each address, so a term costs no search. */
typedef struct {
    VrtValue *sums;
    bool *is_used;
    VrtVertex *used;
    size_t count;
} VrtAccumulator;

VrtAccumulator *vrt_accumulator(VrtTable *table);

/* The caller adds its term to the sum. */
static inline VrtValue *vrt_sum_for(VrtAccumulator *sums, VrtVertex address)
{
    sums->used[sums->count] = address;
    sums->count += !sums->is_used[address];
    sums->is_used[address] = true;
    return &sums->sums[address];
}

/* In the first superstep, and as its only source of rows: `rules` runs on each own vertex, and what
 * it has added up becomes that vertex's rows. */
void vrt_gather(VrtAccumulator *sums, void (*rules)(VrtTables *db, VrtVertex vertex));

/* Likewise, if `rules` do nothing at a vertex without rows in one of `starts`, which end in NULL.
 */
void vrt_gather_from(VrtAccumulator *sums, void (*rules)(VrtTables *db, VrtVertex vertex),
                     VrtTable *const *starts);

/* A hop carries the variables of a half-evaluated rule to the vertex that holds its next rows. */
typedef struct VrtHop VrtHop;
typedef void VrtReceive(VrtTables *db, VrtVertex vertex, const VrtValue *message);

/* `fields` has a letter per value: i, f or s, as in VrtValue. `depth` counts from 1, and `receive`
 * may send only on deeper hops. */
VrtHop *vrt_hop(VrtSpace *space, int depth, const char *fields, VrtReceive *receive);
void vrt_send(VrtHop *hop, VrtVertex vertex, const VrtValue *message);

/* ---- Epochs ---- */

/* Acts on a changed row of `vertex`. `value` is its aggregate, or for a sum the increment. */
typedef void VrtCompute(VrtTables *db, VrtVertex vertex, VrtRow row, VrtValue value);
typedef void VrtVisit(VrtTables *db, VrtVertex vertex);

/* How recursive rules make a new minimum or maximum from an old one. It tells the runtime how to
 * recognise a cycle that improves forever. */
typedef enum {
    VRT_SELECTS, /* by choosing among existing values, which must end */
    VRT_ADDS,    /* by adding to it: a value that improves itself once does so forever */
    VRT_COMPUTES /* in any other way */
} VrtGrowth;

/* In a session: whether to run the epoch, loop or pipeline of this number. It is skipped if the
 * session has kept its results, or does not need them. */
bool vrt_runs_stage(int number);

/* `depth` is that of the epoch's deepest hop. Epochs of one name share their statistics. */
void vrt_begin_epoch(const char *name, int depth);

/* Names a table that the epoch fills. Call it before anything is sent. */
void vrt_derive(VrtTable *table);

/* Likewise for a recursive table: `compute` runs whenever one of its rows has changed. */
void vrt_derive_recursively(VrtTable *table, VrtCompute *compute, VrtGrowth growth);

/* A hint: the compute() of `table` reads its vertex's rows of the sealed table `scanned`. */
void vrt_will_scan(const VrtTable *table, const VrtTable *scanned);

/* Says that the epoch's one table does nothing but send its changed values to this fan-out, or with
 * `both_ways` also against those edges. If vrt_may_merge(), and the edges lead both ways, connected
 * vertices are merged and compute() is never called. Call it before any of the epoch's rules. */
void vrt_passes_unchanged(const VrtFanOut *fan, bool both_ways);
bool vrt_may_merge(void);

/* Called by `declare`, after all tables. `table` is VRT_GROWING, with a key, a second column and an
 * aggregate, and is alone in its epoch. Each of its recursive rules reads it once, and passes the
 * second column on unchanged. The rows with one value there are a lane, such as the distances from
 * one source. The lanes may then run one after another, in cells. */
void vrt_lanes(VrtTable *table);

/* In its place, if the only such rule adds `step` to a $min or $max and sends that along an address
 * column of the sealed `edges`. Then 64 lanes may run at once, as bits. */
void vrt_bit_lanes(VrtTable *table, const VrtTable *edges, int column, VrtValue step);

/* Or, if it adds the edge's column `weights` to a $min or $max that is not a float. Then several
 * lanes may run at once, as a vector. Both columns count the key. */
void vrt_vector_lanes(VrtTable *table, const VrtTable *edges, int column, int weights);

/* Says that of the epoch's tables only some cells are read afterwards, and that `key` has one. The
 * epoch may stop when all of those goals are final. In a set that is when they exist. Under a $min
 * or $max, no rule may derive a better value than it reads; if that holds only while a column of a
 * finished table has no negative number, say so with the second call. Call both before any of the
 * epoch's rules. */
void vrt_goal(VrtTable *table, VrtValue key);
void vrt_goals_unless_negative(const VrtTable *table, int column);

/* Fills `copy`, a table with the columns of the finished `source`, with the rows of every vertex
 * that this rank's rows of the sealed table `via` have in `column`, which counts the key. The copy
 * is VRT_SORTED, or has cells if the source does. After the epoch and sealing, it can be read at
 * those vertices, whoever owns them. Call it before any of the epoch's rules. */
void vrt_fetch(VrtTable *copy, const VrtTable *source, const VrtTable *via, int column);

/* A stretch of this rank's vertices, and those among them that have rows. The loop over those is
 * inline so that a rule can be too. */
enum { VRT_LONGEST_RUN = 256 };

typedef struct {
    VrtTables *db;
    VrtVertex first, end;
    uint32_t visited; /* how many `vertices` there are */
    VrtVertex vertices[VRT_LONGEST_RUN];
} VrtRun;

bool vrt_next_run(const VrtTable *table, VrtRun *run);

/* The first superstep: `visit` runs on each vertex that has rows in a finished table. */
static inline __attribute__((always_inline)) void vrt_each_vertex(const VrtTable *table,
                                                                  VrtVisit *visit)
{
    VrtRun run;
    run.db = NULL;
    while (vrt_next_run(table, &run))
        for (uint32_t i = 0, count = run.visited; i < count; i++)
            visit(run.db, run.vertices[i]);
}

/* Likewise, for a rule that several threads may run at once, each with a VrtTables of its own that
 * leads to the same arrays. It makes no vertex and no string, and writes directly only to the cells
 * of its own vertex and of tables without a key. Its other messages wait until the threads are
 * done.
 */
bool vrt_share_visits(const VrtTable *table, VrtVisit *visit);

static inline __attribute__((always_inline)) void vrt_all_vertices(const VrtTable *table,
                                                                   VrtVisit *visit)
{
    if (!vrt_share_visits(table, visit))
        vrt_each_vertex(table, visit);
}

/* Says as much of the compute() of a recursive table. */
void vrt_may_share(const VrtTable *table);

/* The first superstep: `visit` runs once on each vertex, own or proxy, that this rank's rows of a
 * sealed table have in an address column. `column` counts the key. */
void vrt_each_target(const VrtTable *table, int column, VrtVisit *visit);

/* The first superstep: `rule` runs on rank 0, or on every rank. */
void vrt_once(VrtPhase *rule);
void vrt_each_rank(VrtPhase *rule);

/* Runs supersteps, in the order that --mode chooses, until every vertex has halted. */
void vrt_end_epoch(void);

/* $rank, for a finished VRT_SORTED or VRT_GROWING table. `column`, which counts the key, holds each
 * row's limit. It gets the row's place, from 1, by the columns to its right among the rows that
 * agree to its left. Rows past their limits are dropped. */
void vrt_rank(VrtTable *table, int column);

/* Called by `declare`, for a VRT_SORTED table whose rules all give that limit: rows that cannot be
 * among the best are dropped as they come. It does nothing if the table is given input. */
void vrt_keep_best(VrtTable *table, int column, int64_t limit);

/* Sorts a finished VRT_SORTED or VRT_GROWING table for vrt_rows(). */
void vrt_seal(VrtTable *table);

/* ---- Rounds ---- */

typedef struct VrtLoop VrtLoop;

/* A loop may be made and run within a round of another. */
VrtLoop *vrt_loop(const char *where);

/* Before its seeds: round 5 is followed by round 4. */
void vrt_loop_counts_down(VrtLoop *loop);

/* `end` is carried, and has no columns. A round in which it gets its row is the last. */
void vrt_loop_until(VrtLoop *loop, const VrtTable *end);

/* `seeds` is finished, and the loop visits each round that it has a row for; `column` counts the
 * key. */
void vrt_loop_seeds(VrtLoop *loop, VrtTable *seeds, int column);

/* Between rounds, the rows of `table` move to `older`, or are dropped if that is NULL. Register a
 * table after the one that it moves to. */
void vrt_loop_carry(VrtLoop *loop, VrtTable *table, VrtTable *older);

typedef bool VrtCondition(VrtTables *db, const VrtLoop *loop);

/* A rule of a loop. It runs at each vertex of `start`, or if that is NULL, once. */
typedef struct {
    VrtTable *head;
    const VrtTable *start;
    int column; /* of `start`, if the rule runs at its addresses, as under vrt_each_target() */
    VrtVisit *visit;
    VrtPhase *once;
    VrtCondition *applies;  /* whether this round needs it; NULL if all do */
    VrtTable *const *reads; /* the carried tables that it reads, ended by NULL */
    int tested;             /* of so many of the first, it asks only whether they are empty */
    bool reads_more;        /* rows after a hop, or the round's number as a value */
} VrtRoundRule;

/* Describes the loop's epochs in order, each followed by its rules. No epoch may be recursive.
 * While rounds differ little, vrt_next_round() then runs them itself. It *adjusts* the tables in
 * place, by running each rule only at the vertices where a row that it reads has changed. */
void vrt_adjust_epoch(VrtLoop *loop, const char *name, int depth);
void vrt_adjust_rule(VrtLoop *loop, VrtRoundRule rule);

/* In place of a rule: a vrt_fetch() of cells, by a table that is not the loop's. A rule that reads
 * the copy has found the vertex in its first vertex's rows of `via`, or else `reads_more`. */
void vrt_adjust_fetch(VrtLoop *loop, VrtTable *copy, VrtTable *source, VrtTable *via, int column);

/* Sets `round` to the next round that can derive anything, or returns false at the end. */
bool vrt_next_round(VrtLoop *loop, int64_t *round);

/* Whether any rank holds seeds for the current round. */
bool vrt_round_is_seeded(const VrtLoop *loop);

/* ---- Pipelines: epochs that run once per batch, so that a table is never stored whole ---- */

/* The current batch is the values whose hashes are in this range. */
typedef struct {
    uint64_t low, width;
} VrtPipeline;

enum {
    VRT_DISJOINT = 1,   /* equal rows are in the same batch; if not, only --bloom makes batches */
    VRT_SCANS_ROWS = 2, /* each batch goes through all rows of the sources */
    VRT_RECURSES = 4,
};

/* Called by `declare`. Rules start from the sources. The batched tables, of which the first is the
 * one that is cut, are emptied after each batch. Those that are fed gather the results. */
VrtPipeline *vrt_pipeline(unsigned traits);
void vrt_pipeline_source(VrtPipeline *pipeline, VrtTable *table);
void vrt_pipeline_batched(VrtPipeline *pipeline, VrtTable *table);
void vrt_pipeline_fed(VrtPipeline *pipeline, VrtTable *table);

bool vrt_next_batch(VrtPipeline *pipeline);

/* `word` is an integer, or a string's hash. */
static inline bool vrt_in_batch(const VrtPipeline *pipeline, uint64_t word)
{
    return (word * UINT64_C(0x9e3779b97f4a7c15) >> 32) - pipeline->low < pipeline->width;
}

static inline bool vrt_is_first_batch(const VrtPipeline *pipeline)
{
    return pipeline->low == 0;
}

/* For messages: why --bloom cannot take a table, and which tables negate what depends on one. */
void vrt_must_store(VrtTable *table, const char *reason);
void vrt_is_negated(VrtTable *table, const char *by);

/* ---- Queries ---- */

/* Prints the table once the program has been evaluated. One without columns prints a Boolean. */
typedef struct VrtQuery VrtQuery;

VrtQuery *vrt_query(const char *title, VrtTable *table);

/* For --answer: a word for each column, where the query does not call them as the table does. */
void vrt_name_columns(VrtQuery *query, const char *names);
void vrt_order_by(VrtQuery *query, int column, bool descending);
void vrt_limit(VrtQuery *query, int64_t rows, const char *where);

/* ---- Checkpoints: called by `declare`, which keeps the strings ---- */

/* `rules` stands for what the program means, and `plan` for the order of its calls. Without this, a
 * program is known by VRT_SOURCE_DIGEST, or failing that by its executable. */
void vrt_identify_program(const char *rules, const char *plan);
void vrt_identify_constant(const char *name, VrtType type, VrtValue value);

/* For a table that its name does not describe. */
void vrt_identify_table(VrtTable *table, const char *definition);

/* ---- Tracing: what a program that is translated for --trace reports ---- */

/* Call it before vrt_run(), which otherwise refuses --trace. `program` titles the page. */
void vrt_allow_trace(const char *program);

/* Called by `declare`: the page is not to show the table's rows. */
void vrt_trace_hide(VrtTable *table);

/* A rule begins at a vertex, at none if `space` is NULL, or from a changed row; and it returns. If
 * `rule` is NULL, neither it nor its messages are shown. */
void vrt_trace_rule(const char *rule, const VrtSpace *space, VrtVertex vertex);
void vrt_trace_change(const char *rule, const VrtTable *table, VrtVertex vertex, VrtRow row,
                      VrtValue changed);
void vrt_trace_return(void);

/* A row is about to be sent. It is given as for vrt_put_resolved(). */
void vrt_trace_put(const VrtTable *table, VrtVertex vertex, const VrtValue *row);

/* Likewise a hop's message. `names` has a word for each of `fields`. */
void vrt_trace_hop(const VrtSpace *space, VrtVertex vertex, const char *names, const char *fields,
                   const VrtValue *message);

/* ---- Reading text ---- */

/* The lines of a file. With `shared`, every rank makes the same call and gets a part of them. */
typedef struct VrtLines VrtLines;

VrtLines *vrt_open_lines(VrtString path, bool shared, const char *where);

/* Returns false, and frees `lines`, after the last line. */
bool vrt_next_line(VrtLines *lines, VrtString *line);

#include "s2bsp_short.h"

#endif
