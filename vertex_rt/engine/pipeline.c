/* Runs a pipeline's epochs once per batch. A batch is a range of 32-bit hashes, and each is made as
 * wide as the rows of the last suggest. If the table is small, or wanted whole, there is one batch.
 *
 * S2BSP_BATCH_ROWS serves tests: it makes batches of about so many rows. */
#include "vertex_rt/engine/pipeline.h"

#include "vertex_rt/engine/lanes.h"
#include "vertex_rt/engine/limits.h"
#include "vertex_rt/engine/resuming.h"
#include "vertex_rt/engine/saving.h"
#include "vertex_rt/engine/state.h"
#include "vertex_rt/engine/supersteps.h"

#include <math.h>
#include <stdlib.h>

#define ALL_HASHES (UINT64_C(1) << 32)

enum {
    FIRST_SOURCE_ROWS = 2048, /* that the first batch starts from */
    BATCH_ROWS = 1 << 20,     /* per rank */
    ROWS_PER_SCANNED = 8,     /* so that passing over the other batches' sources costs little */
    MOST_LANE_ROWS = 1 << 24, /* per rank, in a batch of lanes */
    FASTEST_GROWTH = 8,
};

typedef struct {
    VrtPipeline head;
    unsigned traits;
    GPtrArray *sources, *batched, *fed;
    uint64_t identity;
    bool started, is_whole;
    double wanted_rows;
} Pipeline;

VrtPipeline *vrt_pipeline(unsigned traits)
{
    Pipeline *pipeline = PROGRAM_NEW(Pipeline, .traits = traits, .sources = program_list(),
                                     .batched = program_list(), .fed = program_list());
    return &pipeline->head;
}

void vrt_pipeline_source(VrtPipeline *pipeline, VrtTable *table)
{
    g_ptr_array_add(((Pipeline *)pipeline)->sources, table);
}

void vrt_pipeline_batched(VrtPipeline *pipeline, VrtTable *table)
{
    g_ptr_array_add(((Pipeline *)pipeline)->batched, table);
    table_of(table)->is_batched = true;
}

void vrt_pipeline_fed(VrtPipeline *pipeline, VrtTable *table)
{
    g_ptr_array_add(((Pipeline *)pipeline)->fed, table);
}

void vrt_must_store(VrtTable *table, const char *reason)
{
    table_of(table)->why_stored = reason;
}

const char *pipeline_why_no_filter(const Table *table)
{
    if (table->is_output)
        return "-o prints it, so its rows must be enumerated";
    if (table->is_printed)
        return "a query prints it, so its rows must be enumerated";
    if (table->traits & VRT_NEEDS_INPUT)
        return "it is an input, whose rows the rules enumerate";
    if (table->aggregate)
        return "it has an aggregate, whose values a filter cannot hold";
    if (table->traits & VRT_MULTISET)
        return "it is a multiset, which keeps its duplicates";
    if (table->traits & VRT_CELLS)
        return "it has at most one row per vertex, which rules look up, enumerate or negate";
    if (table->is_batched)
        return NULL;
    return table->why_stored ? table->why_stored : "this program stores every table";
}

static Table *table_at(const GPtrArray *tables, guint index)
{
    return tables->pdata[index];
}

static bool has_any_filter(const Pipeline *pipeline)
{
    for (guint i = 0; i < pipeline->batched->len; i++)
        if (table_at(pipeline->batched, i)->filter)
            return true;
    return false;
}

/* A limit on recursion is meant for the whole table. */
static bool must_be_whole(const Pipeline *pipeline)
{
    bool whole = engine()->schedule.stores_all ||
                 !(pipeline->traits & VRT_DISJOINT || table_at(pipeline->batched, 0)->filter) ||
                 (pipeline->traits & VRT_RECURSES && limits_exist());
    for (guint i = 0; i < pipeline->batched->len; i++) {
        const Table *table = table_at(pipeline->batched, i);
        whole |= table->is_output || table->input || table->count;
    }
    return bsp_reduce_one(whole, BSP_MAX);
}

static void count_row(void *count, VrtVertex vertex, VrtRow row)
{
    (void)vertex, (void)row;
    ++*(int64_t *)count;
}

/* A source's row may start a lane, which may reach every vertex. A batch should fill a word of
 * bits. */
static uint64_t first_width_of_lanes(Pipeline *pipeline)
{
    int64_t counts[2] = {0, table_at(pipeline->batched, 0)->space->count};
    for (guint i = 0; i < pipeline->sources->len; i++)
        table_each_place(table_at(pipeline->sources, i), count_row, counts);
    bsp_reduce(counts, 2, BSP_SUM);
    double vertices = (double)MAX(counts[1], 1);
    pipeline->wanted_rows =
        MAX(pipeline->wanted_rows, MIN(BIT_LANES * vertices, (double)MOST_LANE_ROWS * bsp_size()));
    return (uint64_t)ceil((double)ALL_HASHES *
                          MIN(pipeline->wanted_rows / vertices / (double)MAX(counts[0], 1), 1));
}

static uint64_t first_width(Pipeline *pipeline)
{
    int64_t counts[2] = {0};
    for (guint i = 0; i < pipeline->sources->len; i++) {
        const Table *source = table_at(pipeline->sources, i);
        counts[0] += table_row_bound(source);
        counts[1] += source->space->count + (pipeline->traits & VRT_SCANS_ROWS ? source->count : 0);
    }
    bsp_reduce(counts, 2, BSP_SUM);
    const char *chosen = getenv("S2BSP_BATCH_ROWS");
    pipeline->wanted_rows =
        chosen ? MAX(g_ascii_strtod(chosen, NULL), 1)
               : MAX((double)BATCH_ROWS * bsp_size(), ROWS_PER_SCANNED * (double)counts[1]);
    double first_rows = MIN(pipeline->wanted_rows, FIRST_SOURCE_ROWS);
    if (table_at(pipeline->batched, 0)->lanes && !chosen)
        return first_width_of_lanes(pipeline);
    return (uint64_t)ceil((double)ALL_HASHES * MIN(first_rows / (double)MAX(counts[0], 1), 1));
}

static bool begin(Pipeline *pipeline)
{
    uint64_t low = 0, width = first_width(pipeline);
    pipeline->started = true;
    pipeline->identity = identity_of_text(table_at(pipeline->batched, 0)->name);
    for (guint i = 0; i < pipeline->fed->len; i++)
        pipeline->identity += identity_of_table(table_at(pipeline->fed, i));
    pipeline->is_whole = must_be_whole(pipeline);
    switch (resuming_take_pipeline(pipeline->identity, pipeline->batched, pipeline->fed,
                                   pipeline->is_whole, &low)) {
    case PIPELINE_ENDED:
        saving_note_batches(pipeline->identity, pipeline->batched, pipeline->fed, NULL);
        return false;
    case PIPELINE_WHOLE:
        pipeline->is_whole = true;
        break;
    default:
        pipeline->is_whole |= !low && width == ALL_HASHES;
    }
    pipeline->head =
        (VrtPipeline){low, pipeline->is_whole ? ALL_HASHES : MIN(width, ALL_HASHES - low)};
    supersteps()->is_suspended = !pipeline->is_whole || has_any_filter(pipeline);
    return true;
}

/* Empties the batched tables, and returns how many rows all ranks had. */
static double drop_batch(Pipeline *pipeline)
{
    int64_t rows = 0;
    for (guint i = 0; i < pipeline->batched->len; i++) {
        Table *table = table_at(pipeline->batched, i);
        rows += table->count;
        table->is_incomplete = !table->is_output;
        if (table->is_incomplete)
            table_clear(table);
    }
    return (double)bsp_reduce_one(rows, BSP_SUM);
}

/* Each filter gets room for a little more than its share of the next batch. */
static void empty_filters(const Pipeline *pipeline, double growth)
{
    for (guint i = 0; i < pipeline->batched->len; i++) {
        Bloom *filter = table_at(pipeline->batched, i)->filter;
        if (filter)
            bloom_empty(filter,
                        (uint64_t)(1.25 * growth * (double)(filter->held + filter->reviewed)));
    }
}

/* A checkpoint could not hold a filter that outlasts the batch. */
static void offer_checkpoint(const Pipeline *pipeline, const uint64_t *next)
{
    saving_note_batches(pipeline->identity, pipeline->batched, pipeline->fed, next);
    supersteps()->is_suspended = next && !(pipeline->traits & VRT_DISJOINT);
    if (checkpoint_is_on() && bsp_reduce_one(checkpoint_is_due(), BSP_MAX))
        supersteps_checkpoint();
    supersteps()->is_suspended = next != NULL;
}

bool vrt_next_batch(VrtPipeline *head)
{
    Pipeline *pipeline = (Pipeline *)head;
    if (!pipeline->started)
        return begin(pipeline);
    double rows = drop_batch(pipeline),
           growth = MIN(pipeline->wanted_rows / MAX(rows, 1), FASTEST_GROWTH);
    head->low += head->width;
    uint64_t width = MIN((uint64_t)ceil((double)head->width * growth), ALL_HASHES - head->low);
    if (pipeline->traits & VRT_DISJOINT || !width)
        empty_filters(pipeline, (double)width / (double)head->width);
    head->width = width;
    offer_checkpoint(pipeline, width ? &head->low : NULL);
    return width > 0;
}
