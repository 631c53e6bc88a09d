/* A *level* is the rows that wait to run, if they all have one value and no row has a worse one.
 * Where each edge adds the same step, they all send the same value, and it improves no row that
 * exists. So the next level is the targets that have no row yet. That needs no queue, no
 * comparison and no call of compute(), and a message between ranks is only a vertex.
 *
 * At each barrier the level's rows are marked as waiting. A checkpoint or the usual schedule can
 * therefore take over there. */
#include "vertex_rt/engine/levels.h"

#include "vertex_rt/base/progress.h"
#include "vertex_rt/engine/best_first.h"
#include "vertex_rt/engine/fan_out.h"
#include "vertex_rt/engine/goals.h"
#include "vertex_rt/engine/limits.h"
#include "vertex_rt/engine/mail.h"
#include "vertex_rt/engine/reaching.h"
#include "vertex_rt/engine/vote.h"
#include "vertex_rt/store/cell_scan.h"
#include "vertex_rt/trace/recorder.h"

/* A barrier costs each rank about so much work. Delta stepping crosses many levels with one, and
 * takes over once so many barriers have not been repaid. */
enum { BARRIER_COST = 200, MOST_WASTED_BARRIERS = 256 };

typedef struct {
    Table *table;
    const VrtFanOut *model; /* any of its fan-outs, which all have the same step */
    VertexList level, reached;
    VrtValue value; /* of the level */
    double waiting; /* on all ranks */
    double wasted;  /* barriers */
} Search;

VrtFanOut *vrt_stepping(VrtFanOut *fan, VrtValue step, const char *where)
{
    double length = fan->table->width ? as_double(step, fan->table->columns->type) : 0;
    if (isfinite(length) && (fan->table->aggregate == VRT_MAX ? length <= 0 : length >= 0)) {
        fan->step = step;
        fan->stepping_rule = where;
    }
    return fan;
}

/* The table's next fan-out that steps, from number `*at` on; or NULL. */
static VrtFanOut *next_fan_out(const Table *table, guint *at)
{
    while (*at < fan_out_all()->len) {
        VrtFanOut *fan = fan_out_all()->pdata[(*at)++];
        if (fan->table == table && fan->stepping_rule)
            return fan;
    }
    return NULL;
}

/* Collective. Returns false if the rows that wait are no level. */
static bool take_level(Search *search)
{
    enum { WORST, BEST_WAITING, FIGURES };
    const Table *table = search->table;
    const uint8_t *states = table->head.state;
    Grading grading = search->model->grading;
    int64_t most[FIGURES] = {INT64_MIN, INT64_MIN};
    for (VrtVertex vertex = 0, end = table->space->count;
         (vertex = next_cell(states, vertex, end)) < end; vertex++) {
        int64_t grade = (int64_t)(cell_grade(grading, cells_of(table), vertex) ^ SIGN_BIT);
        most[WORST] = MAX(most[WORST], grade);
        if (states[vertex] & ROW_QUEUED) {
            most[BEST_WAITING] = MAX(most[BEST_WAITING], ~grade);
            search->level.vertices[search->level.count++] = vertex;
        }
    }
    bsp_reduce(most, FIGURES, BSP_MAX);
    search->value = value_of_grade(grading, (uint64_t)most[WORST] ^ SIGN_BIT);
    return most[WORST] == ~most[BEST_WAITING];
}

/* Returns false near the end of the type's range, where the rule itself must say what happens. */
static bool take_step(Search *search)
{
    CellKind kind = search->model->grading.kind;
    VrtValue *value = &search->value, step = search->model->step;
    int64_t most = kind == CELLS_INT ? INT32_MAX : INT64_MAX;
    if (kind == CELLS_DOUBLE)
        return isfinite(value->f += step.f);
    return kind == CELLS_PRESENCE || (!__builtin_add_overflow(value->i, step.i, &value->i) &&
                                      value->i < most && value->i > -most);
}

/* A record is the owner's number for a proxy. */
static void receive(void *context, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    Search *search = context;
    uint8_t *states = search->table->head.state;
    VrtVertex *to = search->level.vertices + search->level.count;
    for (const uint64_t *at = batch, *end = at + size / sizeof *at; at < end; at++) {
        uint8_t state = states[ *to = (VrtVertex)*at];
        states[*at] = state | ROW_PRESENT;
        to += !state;
    }
    search->level.count = (size_t)(to - search->level.vertices);
}

/* Makes the own vertices that were reached the next level, and leaves the proxies. */
static void take_own(Search *search)
{
    const Space space = *search->table->space; /* a copy, which no store can change */
    VrtVertex *own = search->level.vertices, *proxies = search->reached.vertices;
    for (const VrtVertex *at = proxies, *end = at + search->reached.count; at < end; at++) {
        VrtVertex vertex = *own = *proxies = *at;
        bool is_own =
            vertex < space.proxy_end ? vertex < space.own_end : space_owns(&space, vertex);
        own += is_own;
        proxies += !is_own;
    }
    search->level.count = (size_t)(own - search->level.vertices);
    search->reached.count = (size_t)(proxies - search->reached.vertices);
}

static void ship_proxies(const Search *search)
{
    for (size_t i = 0; i < search->reached.count; i++) {
        Home home = *space_home(search->table->space, search->reached.vertices[i]);
        *(uint64_t *)bsp_reserve(0, home.rank, sizeof(uint64_t)) = home.vertex;
    }
}

static void set_states(const Search *search, uint8_t state)
{
    uint8_t *states = search->table->head.state;
    for (const VrtVertex *at = search->level.vertices, *end = at + search->level.count; at < end;)
        states[*at++] = state;
}

static void set_values(const Search *search, VertexList list)
{
    if (!search->table->width)
        return;
    Column column = *search->table->columns;
    VrtValue value = search->value;
    for (size_t i = 0; i < list.count; i++)
        column_store(&column, list.vertices[i], value);
}

static bool has_work(void *search)
{
    return ((const Search *)search)->waiting > 0;
}

static bool run_level(void *context)
{
    Search *search = context;
    size_t runs = search->level.count;
    if ((search->wasted > MOST_WASTED_BARRIERS && epoch()->mode == MODE_DELTA) ||
        !take_step(search))
        return false;
    set_states(search, ROW_PRESENT | ROW_RAN);
    search->reached.count = 0;
    guint at = 0;
    for (VrtFanOut *fan; (fan = next_fan_out(search->table, &at));) {
        vrt_enter_rule(fan->stepping_rule, &search->table->head);
        reach_along(fan, search->level, &search->reached);
    }
    BspVote vote = {.sums[VOTE_WAITING] = (double)search->reached.count};
    take_own(search);
    Account *before = profile_begin("exchanging and waiting", NULL);
    ship_proxies(search);
    supersteps_barrier(&vote, runs);
    profile_resume(before);
    set_states(search, ROW_PRESENT | ROW_QUEUED);
    set_values(search, search->level);
    set_values(search, search->reached);
    tally()->runs += runs;
    tally()->active_before += runs;
    tally()->rows += search->level.count;
    tally()->never_run = search->level.count;
    double work = vote.sums[VOTE_MESSAGES] + vote.sums[VOTE_ACTIVE];
    search->wasted = fmax(search->wasted + 1 - work / BARRIER_COST / bsp_size(), 0);
    search->waiting = vote.sums[VOTE_WAITING];
    progress_superstep(++epoch()->supersteps, search->waiting);
    return true;
}

static bool may_search(void)
{
    return engine()->schedule.mode == MODE_AUTO && epoch()->mode != MODE_ASYNC &&
           !epoch()->splits && !goals_exist() && !limits_exist() && !trace_is_on();
}

BspVote levels_run(BspVote vote)
{
    static const Stepper stepper = {has_work, limits_cut_epoch, run_level};
    Table *table = ((Derived *)epoch()->derived->pdata[0])->table;
    Search search = {table, next_fan_out(table, &(guint){0}), .waiting = vote.sums[VOTE_WAITING]};
    if (!search.model || !has_work(&search) || !may_search())
        return vote;
    Array level = {.width = sizeof(VrtVertex)}, reached = level;
    array_make_room(&level, (size_t)table->space->count + 1);
    array_make_room(&reached, 2 * (size_t)table->space->count + 1);
    search.level.vertices = level.data;
    search.reached.vertices = reached.data;
    if (take_level(&search)) {
        queue_release(&agenda()->queue);
        agenda()->frontier_count = 0;
        bsp_listen(1, receive, &search);
        if (!supersteps_run(&stepper, &search, &epoch()->supersteps, 1))
            best_first_reschedule(epoch()->mode);
        tally()->work_before = engine_work();
        mail_listen();
        vote = rules_end_superstep();
    }
    array_release(&level);
    array_release(&reached);
    return vote;
}
