/* The state that the files of the engine share: the running epoch, the rows that wait to run, and
 * the counts of work. */
#ifndef VRT_ENGINE_STATE_H
#define VRT_ENGINE_STATE_H

#include "vertex_rt/base/shard.h"
#include "vertex_rt/engine/epoch.h"
#include "vertex_rt/engine/queue.h"
#include "vertex_rt/store/pair_batch.h"
#include "vertex_rt/store/table.h"

/* A table of the current epoch. */
typedef struct {
    Table *table;
    VrtCompute *compute;     /* NULL unless the table is recursive */
    const Table *scanned;    /* see vrt_will_scan() */
    bool fans_out;           /* along the rows of `scanned`, which are then read later if at all */
    const Column *addresses; /* the column of `scanned` that points at cells of `table` */
    VrtGrowth growth;
    double direction; /* 1 if low values should run first, -1 if high ones, 0 if neither */
    bool quick;       /* whether it has cells with a $min or $max of ints, longs or doubles, and no
                         witness */
    bool has_input;   /* whether it may have had rows when the epoch began */
    bool appends;     /* whether its rows are simply appended */
    bool appends_values, has_doubles; /* the first if it also has no address column */
    bool marks;                       /* whether it has cells without columns, in a hashed space */
    bool counts;        /* whether it has cells with a tally of longs, and runs as bsp */
    bool sums_doubles;  /* whether it has cells with a $sum of doubles */
    bool may_share;     /* see vrt_may_share() */
    bool runs_in_order; /* bsp: whether the rows from `ran` on are the frontier */
    VrtRow ran;
    bool has_passed_on; /* whether rows had run before a checkpoint that it was taken from */
    bool sweeping;
    Array starts; /* see sweeps.c */
    Shape shape;
    PairBatch own_pairs, outgoing_pairs; /* see pairing.h */
    struct Ledger *ledger;               /* while its round is adjusted */
    Array unshipped;                     /* of VrtVertex: proxies whose cells have changed */
    size_t unshipped_count;
} Derived;

typedef struct {
    Derived *by_number; /* indexed by table number; `table` is NULL outside the epoch */
    GPtrArray *derived;
    int depth;
    Mode mode;
    uint64_t supersteps;
    bool recursive, sums;
    bool tracks_changes; /* if not, cells are written directly, and proxies are found by a scan */
    bool sent_negative;  /* a term of a sum of doubles */
    bool overflowed;     /* before a checkpoint */
    bool started, had_ended; /* whether a rule has run, and whether a checkpoint had it finished */
    bool is_first_of_name;
    bool splits;                       /* its fan-outs, which adds 1 to `depth`; see splitting.h */
    bool sweeps_all;                   /* see sweeps.c */
    bool takes_back;                   /* the rows that are sent; see adjusting.c */
    Derived *whole;                    /* while its lanes run; see lanes.h */
    bool has_tried_order, has_sounded; /* see ordering.h */
    struct Sounding *sounding;         /* that takes the messages, or NULL */
    const VrtFanOut *merging;          /* see merging.c */
    bool tracing;                      /* see divergence.c */
    uint64_t mark;                     /* of the value being acted on */
} Epoch;

/* The rows that wait to run. */
typedef struct {
    Array frontier; /* bsp: of Task, the rows for the next superstep */
    size_t frontier_count;
    double limit;   /* delta and async: only priorities up to this may run */
    uint64_t floor; /* delta: a key below this ends the run of the queue */
    size_t batch;   /* of rows that are taken from the queue at once */
    Queue queue;
} Agenda;

/* This rank's counts. Work is messages sent plus rows run. */
typedef struct {
    uint64_t rows, runs, never_run, visits, next_poll;
    uint64_t work_before, repeated_work; /* before this superstep, and in it on rows run before */
    uint64_t active_before;              /* runs and visits before this superstep */
    uint64_t work_before_visit;          /* before the last run of vertices */
    uint64_t deferred_work;              /* messages that wait in fan-outs */
    uint64_t mailed;                     /* rows sent to other ranks in this superstep */
    double least_mailed;                 /* and the best priority among them */
} Tally;

typedef struct Engine {
    VrtTables *db;
    Schedule schedule;
    bool barriers_are_slow;
    VrtLoop *loop;            /* the innermost that is running, or NULL */
    const int64_t *rounds[2]; /* where `db` has the numbers of an outer and an inner round */
    int cuts;                 /* recursive epochs and inner loops that a limit has stopped */
    Epoch epoch;
    Tally tally;
    Agenda agenda;
} Engine;

/* These four exist once engine_start() has been called. */
static inline Engine *engine(void)
{
    return shard->program.engine;
}

static inline Epoch *epoch(void)
{
    return &engine()->epoch;
}

static inline Agenda *agenda(void)
{
    return &engine()->agenda;
}

static inline Tally *tally(void)
{
    return &engine()->tally;
}

static inline bool engine_may_merge(void)
{
    return engine()->schedule.mode == MODE_AUTO;
}

/* What the table's `appends_below` is while its rules may append. */
static inline VrtVertex appending_bound(const Derived *derived)
{
    const Space *space = derived->table->space;
    return derived->appends && space->kind == SPACE_HASHED ? space->own_end : 0;
}

static inline uint64_t engine_work(void)
{
    return vrt_messages + tally()->runs - tally()->deferred_work;
}

#endif
