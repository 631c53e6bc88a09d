/* Plain supersteps (Malewicz et al., Pregel): every changed row runs once per superstep.
 *
 * Messages are folded into the tables as they are sent, so each row's value is read when the
 * superstep begins. What is sent in one superstep is thus acted on in the next. */
#include "vertex_rt/engine/activate.h"
#include "vertex_rt/engine/divergence.h"
#include "vertex_rt/engine/limits.h"
#include "vertex_rt/engine/ordering.h"
#include "vertex_rt/engine/poll.h"
#include "vertex_rt/engine/schedules.h"
#include "vertex_rt/engine/shared_rows.h"
#include "vertex_rt/engine/sums.h"
#include "vertex_rt/engine/vote.h"

#include <math.h>

/* A set's rows never change, so those added since the last superstep need no list. */
static void run_new_rows(Derived *derived, VrtRow end)
{
    for (; derived->ran < end; derived->ran++) {
        tally()->runs++;
        derived->compute(engine()->db, table_vertex(derived->table, derived->ran), derived->ran,
                         VRT_I(0));
        engine_poll();
    }
}

typedef struct {
    BspVote vote;
    Array running, marks;
    Watch watch;
    double vertices; /* see OrderingCost; 0 until it is needed */
    bool may_sweep;
} Plain;

static void run_frontier(Array *running, Array *marks)
{
    g_autofree VrtRow *ends = g_new0(VrtRow, epoch()->derived->len);
    for (guint i = 0; i < epoch()->derived->len; i++) {
        Derived *derived = epoch()->derived->pdata[i];
        ends[i] = derived->runs_in_order ? derived->table->count : 0;
        allow_adding(derived, true);
    }
    size_t count = agenda()->frontier_count;
    array_swap(running, &agenda()->frontier);
    agenda()->frontier_count = 0;
    Task *tasks = running->data;
    const bool tracing = epoch()->tracing;
    array_ensure(marks, tracing ? count : 0);
    for (size_t i = 0; i < count; i++) {
        Derived *derived = &epoch()->by_number[tasks[i].table];
        tasks[i].key = (uint64_t)engine_claim(derived, tasks[i].row).i;
        if (tracing)
            ((uint64_t *)marks->data)[i] = ((uint64_t *)derived->table->marks.data)[tasks[i].row];
    }
    bool is_shared = shared_rows_are_possible();
    if (is_shared)
        shared_rows_run(tasks, count);
    for (size_t i = 0; !is_shared && i < count; i++) {
        Derived *derived = &epoch()->by_number[tasks[i].table];
        if (tracing)
            epoch()->mark = ((uint64_t *)marks->data)[i];
        derived->compute(engine()->db, table_vertex(derived->table, tasks[i].row), tasks[i].row,
                         VRT_I((int64_t)tasks[i].key));
        engine_poll();
    }
    for (guint i = 0; i < epoch()->derived->len; i++) {
        run_new_rows(epoch()->derived->pdata[i], ends[i]);
        allow_adding(epoch()->derived->pdata[i], false);
    }
}

/* Counting the edges costs about as much as running a quarter of the vertices. It is done once that
 * many are about to run again, which is likely for all rows that start a sum together. */
static bool should_try_order(Plain *plain)
{
    const double *sums = plain->vote.sums;
    double repeats =
        epoch()->sums && sums[VOTE_RUNS] == 0
            ? sums[VOTE_WAITING]
            : sums[VOTE_RUNS] + sums[VOTE_WAITING] - sums[VOTE_MAILED] - sums[VOTE_ROWS];
    if (repeats < 2 || !ordering_is_possible())
        return false;
    plain->vertices = plain->vertices > 0 ? plain->vertices : ordering_cost().vertices;
    return 4 * repeats >= plain->vertices;
}

/* Sounding runs every row. It waits until they have all run twice on average, unless so many rows
 * start a sum that its edges were counted at once, and most of them are still waiting. */
static bool should_sound(const Plain *plain)
{
    const double *sums = plain->vote.sums;
    return (sums[VOTE_RUNS] >= 2 * sums[VOTE_ROWS] ||
            (epoch()->has_tried_order && 2 * sums[VOTE_WAITING] >= sums[VOTE_ROWS])) &&
           ordering_may_sound();
}

static bool has_work(void *context)
{
    BspVote *vote = &((Plain *)context)->vote;
    if (vote->sums[VOTE_WAITING] > 0 && should_try_order(context))
        *vote = ordering_run();
    if (vote->sums[VOTE_WAITING] > 0 && should_sound(context))
        *vote = ordering_sound(*vote);
    if (((Plain *)context)->may_sweep)
        *vote = sweeps_finish(*vote);
    ((Plain *)context)->may_sweep = false;
    if (!(vote->sums[VOTE_WAITING] > 0))
        return false;
    if (epoch()->sums && vote->sums[VOTE_NEW] == 0)
        *vote = sums_measure();
    return !epoch()->sums || !sums_settled(vote);
}

static bool run_superstep(void *context)
{
    Plain *plain = context;
    divergence_watch(&plain->watch, &plain->vote);
    double runs_before = plain->vote.sums[VOTE_RUNS];
    run_frontier(&plain->running, &plain->marks);
    plain->vote = rules_end_superstep();
    if (plain->vote.sums[VOTE_RUNS] > runs_before)
        epoch()->supersteps += (uint64_t)epoch()->depth + 1;
    return true;
}

void schedule_bsp(BspVote vote)
{
    static const Stepper stepper = {has_work, limits_cut_epoch, run_superstep};
    Plain plain = {vote,
                   {.width = sizeof(Task)},
                   {.width = sizeof(uint64_t)},
                   {.least_pending = INFINITY},
                   .may_sweep = sweeps_note_starts(&vote)};
    supersteps_run(&stepper, &plain, &epoch()->supersteps, (uint64_t)epoch()->depth + 1);
    array_release(&plain.running);
    array_release(&plain.marks);
}
