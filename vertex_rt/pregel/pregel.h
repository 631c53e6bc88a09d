/* What the files behind s2bsp_pregel.h share. A hand-written program stands on the same spaces,
 * loader, superstep loop and writers as rules do, but has its own vertices and messages. */
#ifndef VRT_PREGEL_PREGEL_H
#define VRT_PREGEL_PREGEL_H

#include "bsp/exchange.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/checkpoint/checkpoint.h"
#include "vertex_rt/s2bsp_pregel.h"
#include "vertex_rt/store/table.h"
#include "vertex_rt/trace/recorder.h"

enum { MOST_AGGREGATORS = 64 };

typedef struct {
    char *name;
    int count;
    char *names[MOST_COLUMNS];
    VrtType types[MOST_COLUMNS];
} Declaration;

struct PregelOutputSpec {
    Declaration table;
    guint number;
};

struct PregelAggregatorSpec {
    char *name;
    PregelAggregation aggregation;
    bool persistent;
    guint number;
};

/* What setup() has said. It is one per process, and fixed before any thread starts. */
typedef struct {
    PregelProgram program;
    Declaration edges, vertices;
    PregelDirection direction;
    GPtrArray *constants, *outputs, *aggregators;
} Spec;

extern Spec pregel_spec;

typedef enum {
    PHASE_NONE = 0,
    PHASE_SETUP = 1,
    PHASE_MASTER = 2,
    PHASE_COMPUTE = 4,
    PHASE_WRITE = 8,
    PHASE_TOTALS = 16
} Phase;

enum { PHASE_RUNNING = PHASE_MASTER | PHASE_COMPUTE | PHASE_WRITE | PHASE_TOTALS };

/* The edges lie in the loaded table until the vertex first adds one. */
typedef struct {
    VrtVertex *targets;
    double *values; /* NULL if all are 1 */
    uint32_t edge_count, capacity;
    bool exists, awake;
    bool has_changed; /* whether its edges may differ from the input's */
} Node;

typedef struct Worker {
    Phase phase;
    Space *space;
    Table *edges, *vertices, **outputs;
    Array nodes, values; /* per vertex; they move only between calls of the program */
    Array awake;         /* of VrtVertex: those that will run without a message */
    size_t awake_count;
    int64_t own_vertices, own_edges, all_vertices, all_edges;
    int64_t superstep;
    bool halted;    /* by the master */
    bool replaying; /* the master, whose calls then have no effect */
    bool traced;
    PregelVertex vertex;
    VrtVertex running;
    bool votes_to_halt;
    Array homes, receivers; /* room for one send */
    Array requests;         /* changes to the graph that wait for the barrier */
    size_t request_count;
    GArray *history; /* see saving.c */
} Worker;

PROGRAM_PART(Worker, worker, .homes = {.width = sizeof(uint64_t)},
             .receivers = {.width = sizeof(VrtVertex)})

/* A record starts with its kind above a size or a count. */
typedef enum {
    RECORD_MESSAGE,
    RECORD_MESSAGE_BY_ID,
    RECORD_MANY,
    RECORD_REQUEST,
    RECORD_AGGREGATES,
    RECORD_ORDERS
} RecordKind;

static inline VrtValue record_header(RecordKind kind, size_t size)
{
    return VRT_I((int64_t)((uint64_t)kind << 32 | size));
}

static inline size_t words_for(size_t size)
{
    return (size + 7) / 8;
}

static inline Node *node_at(VrtVertex vertex)
{
    return (Node *)worker()->nodes.data + vertex;
}

static inline void *value_of(VrtVertex vertex)
{
    const Worker *own = worker();
    return (char *)own->values.data + vertex * own->values.width;
}

/* ---- setup.c ---- */

_Noreturn void pregel_misplaced(const char *call, unsigned phases);

static inline void require_phase(const char *call, unsigned phases)
{
    if (!(worker()->phase & phases))
        pregel_misplaced(call, phases);
}

/* ---- graph.c ---- */

void graph_begin(void);

/* Gives the vertices met since the last call their place in the arrays. */
void graph_catch_up(void);
void graph_create(VrtVertex vertex);
void graph_delete(VrtVertex vertex);
void graph_wake(VrtVertex vertex);
void graph_add_edge(VrtVertex vertex, VrtVertex target, double value);
void graph_remove_edge(VrtVertex vertex, size_t edge);

/* The running vertex's node, once the edge is known to be one of its own. */
Node *graph_checked_edge(const char *call, const PregelVertex *vertex, size_t edge);

/* ---- requests.c. Each receiving function returns the end of its record. ---- */

const VrtValue *requests_receive(const VrtValue *record);
void requests_apply(void);

/* ---- inbox.c: this rank's messages, those being read and those for the next superstep ---- */

void inbox_begin(void);

/* Keeps a copy, and returns the place by which inbox_add() gives it to own vertices. */
size_t inbox_keep(const void *data, size_t size);
void inbox_add(VrtVertex vertex, size_t place);

/* With a combiner: for own vertices and proxies. */
void inbox_combine(const VrtVertex *vertices, size_t count, const void *data);
void inbox_each_proxy(void (*ship)(VrtVertex proxy, const void *data, size_t size));

/* Makes the next superstep's messages the present ones, and wakes their vertices. */
void inbox_turn(void);
void inbox_wake_receivers(void);
void inbox_fill(PregelVertex *vertex, VrtVertex number);

/* Goes through the present messages, between supersteps. */
typedef void MessageVisitor(void *context, PregelMessage message, const VrtVertex *receivers,
                            size_t count);
void inbox_each_message(MessageVisitor *visit, void *context);

/* ---- messages.c ---- */

void messages_ship(void);
const VrtValue *messages_receive(const VrtValue *record);

/* ---- aggregators.c ---- */

void aggregators_begin(void);
void aggregators_ship(void);
const VrtValue *aggregators_receive(const VrtValue *record, int source);
void aggregators_turn(void);
VrtValue *aggregators_readable(void);

/* From rank 0 to the others: what the master has set, and whether it has halted. */
void orders_ship(void);
const VrtValue *orders_receive(const VrtValue *record);

/* ---- observe.c: call these only if trace_is_on() ---- */

void observe_compute(VrtVertex vertex);
void observe_send(const VrtVertex *receivers, size_t count, const void *data, size_t size);
void observe_barrier(const BspVote *vote);

/* ---- compute.c ---- */

void pregel_evaluate(VrtTables *unused);
void compute_listen(void);

/* ---- saving.c ---- */

/* On rank 0, before each call of master(). */
void saving_note_master(void);

Saver *saving_pregel_saver(void);

/* Collective. */
void saving_resume_pregel(void);

#endif
