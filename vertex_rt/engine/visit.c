/* An epoch's first superstep: the rules that start from finished tables. */
#include "vertex_rt/engine/pausing.h"
#include "vertex_rt/engine/poll.h"
#include "vertex_rt/engine/state.h"

enum { LONGEST_RUN = 128 };

/* Other ranks are heard only between runs, so runs of hubs are short. */
static VrtVertex next_length(const VrtRun *last)
{
    VrtVertex length = last->end - last->first;
    bool long_enough = engine_work() - tally()->work_before_visit > WORK_BETWEEN_POLLS;
    tally()->work_before_visit = engine_work();
    return CLAMP(long_enough ? length / 2 : 2 * length, 1, LONGEST_RUN);
}

/* The first vertex from `vertex` on that has a cell, or the number of vertices. */
static VrtVertex next_cell(const Table *table, VrtVertex vertex)
{
    for (uint64_t states[4]; vertex + sizeof states <= table->space->count;
         vertex += sizeof states) {
        memcpy(states, table->head.state + vertex, sizeof states);
        if (states[0] | states[1] | states[2] | states[3])
            break;
    }
    while (vertex < table->space->count && !vrt_has(&table->head, vertex))
        vertex++;
    return vertex;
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
    const bool *done = pausing_visited();
    VrtVertex start =
        table->traits & VRT_CELLS && table->state.data ? next_cell(table, run->end) : run->end;
    VrtVertex first = table->is_fetched ? start : space_next_own(space, start),
              wanted = next_length(run);
    while (done && first < space->count && done[first])
        first = space_next_own(space, first + 1);
    VrtVertex length = own_length(space, first, wanted);
    const bool *next_done = done && length > 1 ? memchr(done + first, true, length) : NULL;
    length = next_done ? (VrtVertex)(next_done - done) - first : length;
    tally()->visits += run->visited;
    *run = (VrtRun){engine()->db, first, first + length, table->traits & VRT_CELLS, 0};
    return first < space->count;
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
            if (tally()->visits % LONGEST_RUN == 0)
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
