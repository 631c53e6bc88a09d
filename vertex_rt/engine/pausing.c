/* Checkpoints within an epoch's first superstep, which for a large join may be all of the work.
 *
 * A rank that wants one ends the superstep early, and votes that it has only paused. The others
 * join it when they are due too or have finished the call, so all are then in the same call. */
#include "vertex_rt/engine/pausing.h"

#include "vertex_rt/engine/mail.h"
#include "vertex_rt/engine/saving.h"
#include "vertex_rt/engine/vote.h"

static void forget_visited(void)
{
    if (saving()->visited.width)
        space_detach(saving()->visiting->space, &saving()->visited);
    saving()->visited.width = 0;
    saving()->visiting = NULL;
}

static BspVote await_paused_ranks(void)
{
    saving()->cursor = VRT_NONE;
    for (;;) {
        BspVote vote = rules_end_superstep();
        if (vote.sums[VOTE_PAUSED] == 0) {
            forget_visited();
            return vote;
        }
        supersteps_checkpoint();
    }
}

static void mark_visited(void *unused, const VrtValue *id)
{
    (void)unused;
    VrtVertex vertex = space_vertex(saving()->visiting->space, *id);
    ((bool *)saving()->visited.data)[vertex] = true;
}

static void take_visited(Space *space)
{
    Shape shape = {1, space->of_strings, {space->of_strings}};
    saving()->visited.width = sizeof(bool);
    space_attach(space, &saving()->visited);
    records_deal_rows((BspLabel){0, RECORDS_VISITED}, space, &shape, mark_visited, NULL);
    mail_listen();
}

bool pausing_begin_call(const Table *visited, bool may_pause)
{
    epoch_start();
    if (!saving()->tables)
        return true;
    if (saving()->may_pause)
        await_paused_ranks();
    bool runs = saving()->calls++ >= saving()->calls_done;
    saving()->may_pause = runs && may_pause && supersteps_can_be_saved();
    saving()->visiting = saving()->may_pause ? visited : NULL;
    if (runs && saving()->resumes_call && saving()->visiting)
        take_visited(visited->space);
    saving()->resumes_call &= !runs;
    return runs;
}

void pausing_offer(VrtVertex cursor)
{
    if (!saving()->may_pause || !checkpoint_is_overdue())
        return;
    saving()->cursor = cursor;
    saving()->is_pausing = true;
    rules_end_superstep();
    saving()->is_pausing = false;
    supersteps_checkpoint();
}

const bool *pausing_visited(void)
{
    return saving()->visited.width ? saving()->visited.data : NULL;
}

BspVote pausing_end_calls(void)
{
    BspVote vote = await_paused_ranks();
    saving()->may_pause = false;
    saving()->calls = ALL_CALLS;
    return vote;
}
