#include "vertex_rt/engine/splitting.h"

#include "vertex_rt/engine/fan_out.h"
#include "vertex_rt/engine/limits.h"
#include "vertex_rt/engine/mail.h"
#include "vertex_rt/trace/recorder.h"

/* Between fewer processes, the bytes that mirrors save do not repay moving the edges. */
enum { FEWEST_PROCESSES = 4, LONGEST_RUN = 127 };

typedef struct Run {
    uint32_t first, count;
    VrtValue values[LONGEST_RUN];
} Run;

static void receive_run(void *context, int source, uint32_t first, const VrtValue *values,
                        uint32_t count)
{
    const Splitting *splitting = context;
    for (uint32_t i = 0; i < count; i++)
        fan_out_send(splitting->twin, splitting->edges->first_mirror[source] + first + i,
                     values[i]);
}

static void post_run(const Splitting *splitting, int rank)
{
    Run *run = &splitting->runs[rank];
    if (run->count)
        mail_run(splitting->hop, rank, run->first, run->values, run->count);
    run->count = 0;
}

/* A send from another hop's message may come after the last flush, so it is posted at once. */
void splitting_send(const Splitting *splitting, VrtVertex vertex, VrtValue value)
{
    const Mirrors *mirrors = &splitting->edges->mirrors;
    for (VrtSpan at = mirrors_of(mirrors, vertex); at.row < at.end; at.row++) {
        Mirror mirror = mirror_at(mirrors, at.row);
        Run *run = &splitting->runs[mirror.rank];
        if (run->count == LONGEST_RUN || mirror.slot != run->first + run->count)
            post_run(splitting, mirror.rank);
        run->first = mirror.slot - run->count;
        run->values[run->count++] = value;
        if (epoch()->depth > 1)
            post_run(splitting, mirror.rank);
    }
}

void splitting_flush(const Splitting *splitting)
{
    for (int rank = 0; rank < bsp_size(); rank++)
        post_run(splitting, rank);
}

/* A witness needs its sender's id. */
static bool suits_mirrors(const VrtFanOut *fan)
{
    return fan->repeats && fan->grading.kind != CELLS_UNGRADED && fan->table->width <= 1 &&
           !(fan->weights && fan->weights->space);
}

void splitting_announce(void)
{
    for (guint i = 0; i < table_registry()->len; i++) {
        Table *table = table_registry()->pdata[i];
        table->may_spread_hubs = table->traits & VRT_SPREADS_HUBS && !table->is_output;
        table->space->splits_hubs |= table->may_spread_hubs;
    }
    for (guint i = 0; i < fan_out_all()->len; i++) {
        const VrtFanOut *fan = fan_out_all()->pdata[i];
        fan->edges->space->splits_hubs |= suits_mirrors(fan);
    }
}

/* A session keeps its layouts for programs to come. */
static bool may_split(const VrtFanOut *fan)
{
    const Table *edges = fan->edges;
    return suits_mirrors(fan) && !edges->is_carried && !edges->is_batched && !edges->is_fetched &&
           !edges->space->is_lent && edges->space->kind != SPACE_REPLICATED &&
           engine_wanted_mode() == MODE_AUTO && !limits_exist() && !trace_is_on();
}

void splitting_try(VrtFanOut *fan)
{
    if (bsp_size() == 1 || fan->has_tried_splitting || !fan->edges->sealed)
        return;
    fan->has_tried_splitting = true;
    SplitEdges *edges = may_split(fan) ? split_edges_new(fan->edges, fan->targets, fan->weights,
                                                         fan->grading.kind == CELLS_SUM &&
                                                             bsp_processes() >= FEWEST_PROCESSES)
                                       : NULL;
    if (!edges)
        return;
    fan->splitting = PROGRAM_NEW(Splitting, edges,
                                 fan_out_new(fan->table, &edges->edges, &edges->targets,
                                             fan->weights ? &edges->weights : NULL),
                                 .runs = program_allocate((size_t)bsp_size() * sizeof(Run)));
    fan->splitting->hop = mail_hop_for_runs(receive_run, fan->splitting);
}
