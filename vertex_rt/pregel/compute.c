/* Supersteps as in Malewicz et al. and Giraph: the master, then every active vertex, then a barrier
 * at which changes to the graph, messages and aggregators take effect. */
#include "vertex_rt/base/progress.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/engine/figures.h"
#include "vertex_rt/engine/limits.h"
#include "vertex_rt/engine/supersteps.h"
#include "vertex_rt/pregel/pregel.h"

#include <math.h>

/* Past a share of the vertices, going through all in order is quicker than jumping between them. */
enum { DENSE_SHARE = 16, WORK_BETWEEN_POLLS = 4096 };

int64_t pregel_superstep(void)
{
    require_phase(__func__, PHASE_RUNNING);
    return worker()->superstep;
}

int64_t pregel_vertex_count(void)
{
    require_phase(__func__, PHASE_RUNNING);
    return worker()->all_vertices;
}

int64_t pregel_edge_count(void)
{
    require_phase(__func__, PHASE_RUNNING);
    return worker()->all_edges;
}

void pregel_vote_to_halt(PregelVertex *vertex)
{
    (void)vertex;
    require_phase(__func__, PHASE_COMPUTE);
    worker()->votes_to_halt = true;
}

void pregel_halt(void)
{
    require_phase(__func__, PHASE_MASTER);
    worker()->halted = true;
}

static void receive(void *context, int level, int source, const void *batch, size_t size)
{
    (void)context, (void)level;
    for (const VrtValue *at = batch, *end = at + size / sizeof *at; at < end;) {
        RecordKind kind = (RecordKind)((uint64_t)at->i >> 32);
        at = kind <= RECORD_MANY         ? messages_receive(at)
             : kind == RECORD_REQUEST    ? requests_receive(at)
             : kind == RECORD_AGGREGATES ? aggregators_receive(at, source)
                                         : orders_receive(at);
    }
}

void compute_listen(void)
{
    bsp_listen(1, receive, NULL);
}

static PregelVertex *enter(VrtVertex vertex)
{
    Worker *own = worker();
    own->running = vertex;
    own->vertex = (PregelVertex){.id = own->space->head.ids[vertex].i,
                                 .value = value_of(vertex),
                                 .edge_count = node_at(vertex)->edge_count};
    return &own->vertex;
}

static size_t take_active(Array *active)
{
    const Space *space = worker()->space;
    size_t count = worker()->awake_count;
    array_swap(active, &worker()->awake);
    worker()->awake_count = 0;
    VrtVertex *to = active->data;
    for (VrtVertex vertex = space_next_own(space, 0);
         count > space->count / DENSE_SHARE && vertex < space->count;
         vertex = space_next_own(space, vertex + 1))
        if (node_at(vertex)->awake)
            *to++ = vertex;
    return count;
}

/* Returns how many ran. */
static int64_t run_vertices(Array *active)
{
    int64_t ran = 0;
    uint64_t next_poll = 0;
    worker()->phase = PHASE_COMPUTE;
    for (size_t i = 0, count = take_active(active); i < count; i++) {
        VrtVertex vertex = ((VrtVertex *)active->data)[i];
        node_at(vertex)->awake = worker()->votes_to_halt = false;
        if (!node_at(vertex)->exists)
            continue;
        inbox_fill(enter(vertex), vertex);
        if (worker()->traced)
            observe_compute(vertex);
        pregel_spec.program.compute(&worker()->vertex);
        if (!worker()->votes_to_halt)
            graph_wake(vertex);
        if (vrt_messages + (uint64_t)++ran >= next_poll) {
            bsp_poll();
            progress_tick();
            next_poll = vrt_messages + (uint64_t)ran + WORK_BETWEEN_POLLS;
        }
    }
    worker()->phase = PHASE_NONE;
    return ran;
}

/* Returns whether any vertex anywhere is active. */
static bool count_graph(void)
{
    int64_t counts[] = {worker()->own_vertices, worker()->own_edges, 0};
    for (size_t i = 0; i < worker()->awake_count && !counts[2]; i++)
        counts[2] = node_at(((VrtVertex *)worker()->awake.data)[i])->exists;
    bsp_reduce(counts, G_N_ELEMENTS(counts), BSP_SUM);
    worker()->all_vertices = counts[0];
    worker()->all_edges = counts[1];
    return counts[2] > 0;
}

static bool run_master(void)
{
    if (bsp_rank() == 0) {
        saving_note_master();
        worker()->phase = PHASE_MASTER;
        pregel_spec.program.master();
        worker()->phase = PHASE_NONE;
        orders_ship();
    }
    bsp_end_superstep(NULL);
    requests_apply();
    inbox_wake_receivers();
    return count_graph() && !worker()->halted;
}

typedef struct {
    Array active;
    uint64_t count; /* of the supersteps of this run */
    bool has_halted;
} Running;

/* The master runs before superstep 0 even in an empty graph, to which it may add vertices. */
static bool has_work(void *running)
{
    return !((Running *)running)->has_halted &&
           (count_graph() || (pregel_spec.program.master && !worker()->superstep));
}

static void cut(void *running, const char *flag)
{
    (void)running;
    supersteps_last_checkpoint();
    limits_record((Partial){"the vertex program", flag, NULL, KNOWN_NOTHING, NAN, NAN});
}

static bool run_superstep(void *context)
{
    Running *running = context;
    BspVote vote = {0};
    running->has_halted = pregel_spec.program.master && !run_master();
    if (running->has_halted)
        return true;
    worker()->traced = trace_is_on();
    int64_t ran = run_vertices(&running->active);
    messages_ship();
    aggregators_ship();
    supersteps_barrier(&vote, (uint64_t)ran);
    progress_superstep((uint64_t)worker()->superstep++, vote.sums[VOTE_ACTIVE]);
    running->count++;
    return true;
}

static void deliver(void)
{
    requests_apply();
    inbox_turn();
    aggregators_turn();
}

static void write_results(void)
{
    const PregelProgram *program = &pregel_spec.program;
    const Space *space = worker()->space;
    worker()->phase = PHASE_WRITE;
    for (VrtVertex vertex = space_next_own(space, 0);
         program->write_vertex && vertex < space->count; vertex = space_next_own(space, vertex + 1))
        if (node_at(vertex)->exists)
            program->write_vertex(enter(vertex));
    worker()->phase = PHASE_TOTALS;
    if (program->write_totals && bsp_rank() == 0)
        program->write_totals();
    worker()->phase = PHASE_NONE;
}

void pregel_evaluate(VrtTables *unused)
{
    (void)unused;
    static const ProgramHooks hooks = {deliver, observe_barrier, saving_pregel_saver};
    static const Stepper stepper = {has_work, cut, run_superstep};
    Running running = {.active = {.width = sizeof(VrtVertex)}};
    if (engine_wanted_mode() > MODE_BSP)
        report_note("a hand-written vertex program runs as bsp");
    supersteps()->hooks = &hooks;
    figures_begin_epoch("compute");
    figures_of_epoch()->mode = MODE_BSP;
    figures_of_epoch()->recursive = true;
    graph_begin();
    inbox_begin();
    aggregators_begin();
    saving_resume_pregel();
    compute_listen();
    supersteps_run(&stepper, &running, &running.count, 1);
    array_release(&running.active);
    write_results();
    figures_end_epoch(running.count);
}
