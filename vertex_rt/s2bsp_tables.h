/* Vertices and tables: declaring them, and reading their rows. Part of the public interface:
 * include s2bsp.h. */
#ifndef VRT_S2BSP_TABLES_H
#define VRT_S2BSP_TABLES_H

#include "s2bsp_values.h"

/* The program's state. The program defines this struct; the runtime only hands it back. */
typedef struct VrtTables VrtTables;
typedef void VrtPhase(VrtTables *db);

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

    /* An input along whose first address column one compute() sends. That reads nothing else of its
     * vertex but the changed value, so it can run at a proxy. Most rows of a hub may then be loaded
     * on the ranks that they lead to, where vrt_each_vertex() finds them at its proxy. */
    VRT_SPREADS_HUBS = 262144,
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

#endif
