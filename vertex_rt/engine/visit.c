/* An epoch's first superstep: the rules that start from finished tables. */
#include "vertex_rt/engine/pausing.h"
#include "vertex_rt/engine/poll.h"
#include "vertex_rt/engine/state.h"
#include "vertex_rt/store/cell_scan.h"

enum { TARGETS_BETWEEN_PAUSES = 128 };

/* Other ranks are heard only between runs, so runs of hubs are short. */
static VrtVertex next_length(const VrtRun *last)
{
    VrtVertex length = last->end - last->first;
    bool long_enough = engine_work() - tally()->work_before_visit > WORK_BETWEEN_POLLS;
    tally()->work_before_visit = engine_work();
    return CLAMP(long_enough ? length / 2 : 2 * length, 1, VRT_LONGEST_RUN);
}

static VrtVertex own_length(const Space *space, VrtVertex first, VrtVertex wanted)
{
    if (first < space->own_end || (bsp_size() == 1 && first < space->count))
        return MIN((bsp_size() == 1 ? space->count : space->own_end) - first, wanted);
    VrtVertex length = 1;
    while (length < wanted && first + length < space->count && space_owns(space, first + length))
        length++;
    return length;
}

bool vrt_next_run(const VrtTable *head, VrtRun *run)
{
    const Table *table = (const Table *)head;
    const Space *space = table->space;
    bool is_own = !table->is_fetched && space->kind != SPACE_REPLICATED;
    if (!run->db && !pausing_begin_call(table, is_own))
        return false;
    engine_poll();
    if (run->db)
        pausing_offer(run->end);
    else
        run->first = run->end = run->visited = 0;
    const bool *done = pausing_visited();
    VrtVertex start = table->traits & VRT_CELLS && table->state.data
                          ? next_cell(head->state, run->end, space->count)
                          : run->end;
    VrtVertex first = table->is_fetched ? start : space_next_own(space, start),
              wanted = next_length(run);
    while (done && first < space->count && done[first])
        first = space_next_own(space, first + 1);
    VrtVertex length = own_length(space, first, wanted);
    const bool *next_done = done && length > 1 ? memchr(done + first, true, length) : NULL;
    length = next_done ? (VrtVertex)(next_done - done) - first : length;
    tally()->visits += run->visited;
    if (first >= space->count)
        return false;
    run->db = engine()->db;
    run->first = first;
    run->end = first + length;
    run->visited = table->traits & VRT_CELLS
                       ? list_cells(head->state, first, run->end, run->vertices)
                   : table->sealed ? list_rows(head->first, first, run->end, run->vertices)
                                   : 0;
    return true;
}

void vrt_each_target(const VrtTable *table, int column, VrtVisit *visit)
{
    if (!pausing_begin_call(NULL, true))
        return;
    const Column *targets = table_column((const Table *)table, column);
    VrtVertex end = targets->space->count;
    Array mentioned = {.width = sizeof(bool)};
    array_reserve(&mentioned, end);
    table_mark_targets((const Table *)table, targets, mentioned.data);
    for (VrtVertex vertex = 0; vertex < end; vertex++)
        if (((bool *)mentioned.data)[vertex]) {
            tally()->visits++;
            visit(engine()->db, vertex);
            engine_poll();
            if (tally()->visits % TARGETS_BETWEEN_PAUSES == 0)
                pausing_offer(0);
        }
    array_release(&mentioned);
}

void vrt_each_rank(VrtPhase *rule)
{
    if (pausing_begin_call(NULL, false))
        rule(engine()->db);
}

void vrt_once(VrtPhase *rule)
{
    if (pausing_begin_call(NULL, false) && bsp_rank() == 0)
        rule(engine()->db);
}
