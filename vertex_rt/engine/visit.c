/* An epoch's first superstep: the rules that start from finished tables. */
#include "vertex_rt/engine/engine.h"

enum { LONGEST_RUN = 128 };

/* Other ranks are heard only between runs, so runs of hubs are short. */
static VrtVertex next_length(const VrtRun *last)
{
    static _Thread_local uint64_t work_before;
    VrtVertex length = last->end - last->first;
    bool long_enough = engine_work() - work_before > WORK_BETWEEN_POLLS;
    work_before = engine_work();
    return CLAMP(long_enough ? length / 2 : 2 * length, 1, LONGEST_RUN);
}

bool vrt_next_run(const VrtTable *head, VrtRun *run)
{
    const Table *table = (const Table *)head;
    const Space *space = table->space;
    epoch_start();
    engine_poll();
    VrtVertex first = table->is_fetched ? run->end : space_next_own(space, run->end),
              wanted = next_length(run);
    VrtVertex length = first < space->own_end ? MIN(space->own_end - first, wanted) : 1;
    engine.visits += run->visited;
    *run = (VrtRun){engine.db, first, first + length, table->traits & VRT_CELLS, 0};
    return first < space->count;
}

void vrt_each_target(const VrtTable *table, int column, VrtVisit *visit)
{
    const Column *targets = table_column((const Table *)table, column);
    VrtVertex end = targets->space->count;
    Array mentioned = {.width = sizeof(bool)};
    array_reserve(&mentioned, end);
    table_mark_targets((const Table *)table, targets, mentioned.data);
    epoch_start();
    for (VrtVertex vertex = 0; vertex < end; vertex++)
        if (((bool *)mentioned.data)[vertex]) {
            engine.visits++;
            visit(engine.db, vertex);
            engine_poll();
        }
    array_release(&mentioned);
}

void vrt_each_rank(VrtPhase *rule)
{
    epoch_start();
    rule(engine.db);
}

void vrt_once(VrtPhase *rule)
{
    epoch_start();
    if (bsp_rank() == 0)
        rule(engine.db);
}
