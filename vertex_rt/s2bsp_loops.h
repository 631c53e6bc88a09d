/* Epochs that run many times: once per round, or once per batch. Part of the public interface:
 * include s2bsp.h. */
#ifndef VRT_S2BSP_LOOPS_H
#define VRT_S2BSP_LOOPS_H

#include "s2bsp_epochs.h"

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

#endif
