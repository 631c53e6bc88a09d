/* The state of the running epoch, shared by the files of the engine. */
#ifndef VRT_ENGINE_ENGINE_H
#define VRT_ENGINE_ENGINE_H

#include "bsp/exchange.h"
#include "vertex_rt/engine/epoch.h"
#include "vertex_rt/engine/limits.h"
#include "vertex_rt/engine/queue.h"

#include "vertex_rt/engine/wire.h"
#include "vertex_rt/run/profile.h"
#include "vertex_rt/run/progress.h"

#include <math.h>

/* Work is counted as messages sent plus rows run. */
enum { WORK_BETWEEN_POLLS = 2048 };

/* A table of the current epoch. */
typedef struct {
    Table *table;
    VrtCompute *compute;     /* NULL unless the table is recursive */
    const Table *scanned;    /* see vrt_will_scan() */
    bool fans_out;           /* along the rows of `scanned`, which are then read later if at all */
    const Column *addresses; /* the column of `scanned` that points at cells of `table` */
    VrtGrowth growth;
    double direction;  /* 1 if low values should run first, -1 if high ones, 0 if neither */
    bool quick;        /* whether it has cells with a $min or $max of ints, longs or doubles, and no
                          witness */
    bool has_input;    /* whether it may have had rows when the epoch began */
    bool appends;      /* whether its rows need no check and are simply appended */
    bool sums_doubles; /* whether it has cells with a $sum of doubles */
    bool runs_in_order; /* bsp: whether the rows from `ran` on are the frontier */
    VrtRow ran;
    bool has_passed_on; /* whether rows had run before a checkpoint that it was taken from */
    bool sweeping;
    Array starts; /* see sweeps.c */
    Shape shape;
    Array unshipped; /* of VrtVertex: proxies whose cells have changed */
    size_t unshipped_count;
} Derived;

typedef struct {
    VrtTables *db;
    Schedule schedule;
    bool barriers_are_slow;
    Derived *by_number; /* indexed by table number; `table` is NULL outside the epoch */
    GPtrArray *derived;
    int depth;
    Mode mode;
    bool recursive, sums;
    bool tracks_changes; /* if not, cells are written directly, and proxies are found by a scan */
    bool sent_negative;  /* a term of a sum of doubles */
    bool pausing, checkpoint_due; /* on this rank, and by the last vote */
    bool is_late;                 /* for --time-limit, by the last vote */
    bool in_loop;
    int cuts;                 /* recursive epochs that a limit has stopped */
    bool overflowed;          /* before a checkpoint */
    const VrtFanOut *merging; /* see merging.c */

    Array frontier; /* bsp: of Task, the rows for the next superstep */
    size_t frontier_count;
    Queue queue;  /* delta and async */
    double limit; /* only priorities up to this may run */

    /* This rank's figures. */
    uint64_t rows, runs, never_run, next_poll;
    uint64_t work_before, repeated_work; /* before this superstep, and in it on rows run before */
    uint64_t deferred_work;              /* messages that wait in fan-outs */
    uint64_t mailed;                     /* rows sent to other ranks in this superstep */
    double least_mailed;                 /* and the best priority among them */
    uint64_t supersteps;
    uint64_t visits, active_before, messages_before; /* for the series */

    bool tracing;  /* see divergence.c */
    uint64_t mark; /* of the value being acted on */
} Engine;

extern _Thread_local Engine engine;

/* The figures of a BspVote. Its `least` is the best priority that waits anywhere. */
enum {
    VOTE_WAITING,
    VOTE_ROWS,
    VOTE_RUNS,
    VOTE_WORK,
    VOTE_REPEATED_WORK,
    VOTE_PENDING,
    VOTE_TOTAL,
    VOTE_NEW,
    VOTE_ACTIVE,
    VOTE_MESSAGES,
    VOTE_DUE,
    VOTE_PAUSED,
    VOTE_LATE,
    VOTE_OPEN_GOALS
};

static inline bool engine_may_merge(void)
{
    return engine.schedule.mode == MODE_AUTO;
}

static inline uint64_t engine_work(void)
{
    return vrt_messages + engine.runs - engine.deferred_work;
}

/* Lets other ranks' messages in now and then, so that their senders need not wait. */
static inline void engine_poll(void)
{
    if (engine_work() >= engine.next_poll) {
        bsp_poll();
        progress_tick();
        engine.next_poll = engine_work() + WORK_BETWEEN_POLLS;
    }
}

static inline double as_double(VrtValue value, VrtType type)
{
    return is_floating(type) ? value.f : (double)value.i;
}

/* Lower priorities run first. A table without an order runs ahead of all others. */
static inline double priority_of(const Derived *derived, VrtValue value)
{
    const Table *table = derived->table;
    if (derived->direction == 0)
        return -INFINITY;
    return derived->direction * as_double(value, table->columns[table->group].type) + 0.0;
}

/* About how many messages running the row takes. */
static inline double row_cost(const Derived *derived, VrtRow row)
{
    if (!derived->scanned)
        return 1;
    return 1 +
           (double)vrt_count(vrt_rows(&derived->scanned->head, table_vertex(derived->table, row)));
}

static inline uint64_t key_of(double priority)
{
    return ordered_word(VRT_F(priority), true);
}

static inline void frontier_add(const Table *table, VrtRow row)
{
    array_ensure(&engine.frontier, engine.frontier_count + 1);
    ((Task *)engine.frontier.data)[engine.frontier_count++] = (Task){0, row, table->number};
}

static inline void prefetch_cell(const Table *table, VrtVertex vertex)
{
    array_prefetch(&table->state, vertex);
    if (table->width)
        array_prefetch(&table->columns[0].values, vertex);
}

/* Marks a waiting row as run, and returns the value for its compute(). */
static inline VrtValue engine_claim(Derived *derived, VrtRow row)
{
    Table *table = derived->table;
    engine.never_run -= !(table->head.state[row] & ROW_RAN);
    table->head.state[row] = ROW_PRESENT | ROW_RAN;
    engine.runs++;
    if (table->aggregate != VRT_SUM)
        return table->aggregate ? column_load(&table->columns[table->group], row) : VRT_I(0);
    VrtValue *pending = (VrtValue *)table->pending.data + row, increment = *pending;
    pending->i = 0;
    return increment;
}

/* ---- activate.c ---- */

/* Merges a row into an own vertex or a proxy's cell, and schedules what that changes. */
void engine_merge(Derived *derived, VrtVertex vertex, const VrtValue *values);

/* Schedules the rows that a recursive table was given as input. */
void engine_activate_input(Derived *derived);

/* Schedules a row as if it were new, if it exists. */
void engine_activate_row(Derived *derived, VrtRow row);

/* Likewise for a sum of which only `increment` has yet to be passed on. */
void engine_activate_increment(Derived *derived, VrtRow row, VrtValue increment);

/* Adds a new pair to an own vertex, and schedules it. */
void engine_add_pair(Derived *derived, VrtVertex vertex, VrtVertex partner);

/* ---- fan_out.c ---- */

/* Reverses the loaded edges that will be pulled along. */
void fan_out_lay_out_inputs(void);

/* Whether the table has a fan-out along these edges. */
bool fan_out_exists(const Table *table, const Table *edges);

/* Called when an epoch starts. */
void fan_out_begin(void);

/* Delivers the sends that wait in fan-outs. */
void fan_out_deliver(void);

/* ---- merging.c: round the schedule of an epoch that merges. Both are collective. ---- */

BspVote merging_begin(void);
void merging_end(void);

/* ---- put.c ---- */

/* Takes a row that another rank has sent to an own vertex. */
void put_received(Derived *derived, VrtVertex vertex, const VrtValue *values);

/* ---- mail.c ---- */

void mail_listen(void);

/* `vertex` is this rank's number, for its id if the home has no number yet. */
void mail_row(const Derived *derived, Home home, VrtVertex vertex, const VrtValue *values);

/* Ships the listed proxies of a table that is `quick`, up to the first that needs more than a word.
 * Returns how many. */
size_t mail_best_values(const Derived *derived);

/* Sends the cells of consecutive proxies on the border with `rank`. Only if no changes are tracked.
 */
void mail_sums(const Table *table, int rank, VrtVertex first, VrtVertex count);

/* ---- superstep.c ---- */

/* Delivers the fan-outs, and sends every changed proxy cell to its owner. */
void superstep_ship(void);

/* Collective: ends a superstep, and returns the sum of all ranks' figures. */
BspVote superstep_end(void);

/* Collective: adds what has been done without supersteps to the series, as if it were one. */
void superstep_account(void);

/* ---- link.c ---- */

/* Collective: tells every proxy its owner's number for it. */
void link_proxies(void);

/* ---- saving.c. Without checkpoints these do nothing. ---- */

void saving_note_epoch(bool ended);
void saving_note_carry(const Table *table, const Table *older);

/* `round` is NULL once the loop has ended. */
void saving_note_round(uint64_t loop, const int64_t *round);

/* Collective: takes a checkpoint. Nothing may be in flight, or wait in a proxy or a fan-out. */
void saving_take(void);

/* Likewise before an answer becomes partial. None is taken after it. */
void saving_take_last(void);

/* Whether this rank wants one, and one could be taken. */
bool saving_is_due(void);

static inline void saving_take_if_due(void)
{
    if (engine.checkpoint_due)
        saving_take();
}

/* ---- resuming.c. Taking anything up is collective. ---- */

/* Returns whether the epoch had ended. */
bool resuming_take_epoch(void);
bool resuming_skips_all_calls(void);

typedef enum { LOOP_AFRESH, LOOP_GOES_ON, LOOP_ENDED } LoopStart;
LoopStart resuming_take_loop(uint64_t loop, int64_t *round);

/* ---- limits.c ---- */

/* Collective, between supersteps: whether a limit ends the recursive epoch here. */
bool limits_cut_epoch(void);

/* ---- goals.c ---- */

/* Whether the epoch may stop early. */
bool goals_exist(void);

/* Before and after each vote. */
void goals_vote(BspVote *vote);
bool goals_are_met(const BspVote *vote);

void goals_end(void);

/* ---- pausing.c: the calls that start rules in a first superstep ---- */

/* Collective. Returns false if the call has been made before a checkpoint. One that pauses without
 * a table `visited` is made again in full. */
bool pausing_begin_call(const Table *visited, bool may_pause);

/* A chance for a checkpoint, once the vertices below `cursor` have been visited. */
void pausing_offer(VrtVertex cursor);

/* NULL, or for each vertex whether this call has visited it before a checkpoint. */
const bool *pausing_visited(void);

/* Collective: ends the first superstep. */
BspVote pausing_end_calls(void);

/* ---- The schedules. Each starts from the vote that ended the first superstep. ---- */

void schedule_bsp(BspVote vote);

/* These two return false if they have given up, leaving the rest to schedule_bsp(). */
bool schedule_delta(BspVote vote);
bool schedule_async(void);

/* sweeps.c: returns false, with the rows queued, if the sum does not suit or does not settle. */
bool sweeps_settle(void);

/* ---- best_first.c ---- */

/* Runs rows up to engine.limit until none is left or `budget` work is done. Returns the work. */
uint64_t best_first_run(uint64_t budget);

/* The best priority in this rank's queue. */
double best_first_least(void);

/* Moves the queue's rows to the bsp frontier. */
void best_first_abandon(void);

/* ---- divergence.c ---- */

/* Whether the epoch might never end, and has run its rows often enough to suspect it. */
bool divergence_suspected(double runs, double rows);

/* Follows a bsp schedule, and stops the run once it is known not to end. */
typedef struct {
    uint64_t supersteps, traced, stalled;
    double least_pending;
} Watch;

void divergence_watch(Watch *watch, const BspVote *vote);

/* Round a recursive epoch. The second is collective. */
void divergence_begin(void);
void divergence_end(void);

/* Called, while tracing, when a row has improved. */
void divergence_note_improvement(Derived *derived, VrtRow row, bool own);
_Noreturn void divergence_fail(const Table *table);

/* ---- sums.c ---- */

/* Collective: measures the increments still pending in a recursive $sum, between supersteps. */
BspVote sums_measure(void);

/* Whether they are small enough to stop. */
bool sums_settled(const BspVote *measured);

#endif
