/* Plain supersteps (Malewicz et al., Pregel): every changed row runs once per superstep.
 *
 * Messages are folded into the tables as they are sent, so each row's value is read when the
 * superstep begins. What is sent in one superstep is thus acted on in the next. */
#include "vertex_rt/engine/engine.h"

/* A set's rows never change, so those added since the last superstep need no list. */
static void run_new_rows(Derived *derived, VrtRow end)
{
    for (; derived->ran < end; derived->ran++) {
        engine.runs++;
        derived->compute(engine.db, table_vertex(derived->table, derived->ran), derived->ran,
                         VRT_I(0));
        engine_poll();
    }
}

static void run_superstep(Array *running, Array *marks)
{
    g_autofree VrtRow *ends = g_new0(VrtRow, engine.derived->len);
    for (guint i = 0; i < engine.derived->len; i++) {
        const Derived *derived = engine.derived->pdata[i];
        ends[i] = derived->runs_in_order ? derived->table->count : 0;
    }
    size_t count = engine.frontier_count;
    array_swap(running, &engine.frontier);
    engine.frontier_count = 0;
    Task *tasks = running->data;
    const bool tracing = engine.tracing;
    array_ensure(marks, tracing ? count : 0);
    for (size_t i = 0; i < count; i++) {
        Derived *derived = &engine.by_number[tasks[i].table];
        tasks[i].key = (uint64_t)engine_claim(derived, tasks[i].row).i;
        if (tracing)
            ((uint64_t *)marks->data)[i] = ((uint64_t *)derived->table->marks.data)[tasks[i].row];
    }
    for (size_t i = 0; i < count; i++) {
        Derived *derived = &engine.by_number[tasks[i].table];
        if (tracing)
            engine.mark = ((uint64_t *)marks->data)[i];
        derived->compute(engine.db, table_vertex(derived->table, tasks[i].row), tasks[i].row,
                         VRT_I((int64_t)tasks[i].key));
        engine_poll();
    }
    for (guint i = 0; i < engine.derived->len; i++)
        run_new_rows(engine.derived->pdata[i], ends[i]);
}

void schedule_bsp(BspVote vote)
{
    Array running = {.width = sizeof(Task)}, marks = {.width = sizeof(uint64_t)};
    Watch watch = {.least_pending = INFINITY};
    while (vote.sums[VOTE_WAITING] > 0) {
        if (engine.sums) {
            vote = sums_measure();
            if (sums_settled(&vote))
                break;
        }
        if (limits_cut_epoch())
            break;
        saving_take_if_due();
        divergence_watch(&watch, &vote);
        double runs_before = vote.sums[VOTE_RUNS];
        run_superstep(&running, &marks);
        vote = superstep_end();
        if (vote.sums[VOTE_RUNS] > runs_before)
            engine.supersteps += (uint64_t)engine.depth + 1;
    }
    array_release(&running);
    array_release(&marks);
}
