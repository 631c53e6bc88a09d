/* Epochs. An epoch fills some tables, in supersteps that go on until no vertex has work. Part of
 * the public interface: include s2bsp.h. */
#ifndef VRT_S2BSP_EPOCHS_H
#define VRT_S2BSP_EPOCHS_H

#include "s2bsp_sending.h"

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

#endif
