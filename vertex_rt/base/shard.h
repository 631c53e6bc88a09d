/* A shard is all the state of one thread: its share of the data, and of the program that runs.
 *
 * The data lasts as long as the shard. A program only visits: whatever it has made is freed at once
 * by shard_end_program(), however far it had got. That is what lets an error abandon a program at
 * any point.
 *
 * Each module keeps its state in a part, whose type is its own secret. For example,
 *
 *     PROGRAM_PART(Goals, goals, .least = -INFINITY)
 *
 * defines goals(), which returns the part, and makes it on the program's first call. */
#ifndef VRT_BASE_SHARD_H
#define VRT_BASE_SHARD_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Something that is destroyed when the program ends, unless it is disowned first. */
typedef struct Owned {
    struct Owned *older, *newer;
    void (*destroy)(struct Owned *owned);
} Owned;

/* The parts, by layer. */
typedef struct {
    Owned *newest;

    const char *activity, *subject; /* see shortage.h */
    void (*name_largest)(char *text, size_t size);
    struct Series *series;
    struct Patterns *patterns;

    GPtrArray *spaces, *tables;
    struct SortScratch *sort_scratch, *seal_scratch;
    struct Accounts *accounts;
    struct Account *account; /* these two are read with every message; see accounts.h */
    uint64_t hop_messages;
    bool takes_checkpoints;
    double layout_seconds;

    struct Checkpoints *checkpoints;
    struct Identity *identity;
    struct Sinks *sinks;
    struct Queries *queries;
    struct Recorder *recorder;

    const bool *skipped_stages; /* see vrt_runs_stage() */
    struct Engine *engine;
    struct Crew *crew;
    struct Supersteps *supersteps;
    struct Figures *figures;
    struct Fans *fans;
    struct Hops *hops;
    struct Hubs *hubs;
    struct Goals *goals;
    struct Limits *limits;
    struct Merging *merging;
    struct Ordering *ordering;
    struct Saving *saving;
    struct Observed *observed;

    struct Worker *worker;
    struct Messages *inbox;
    struct Aggregates *aggregates;

    struct Definitions *definitions;
    struct Statistics *statistics;
} ProgramState;

typedef struct Shard {
    ProgramState program;
    struct Pages *pages;
    struct Strings *strings;
    uint64_t seals; /* the last version of a table */
} Shard;

/* The calling thread's. A thread that has entered none gets its own from shard_here(). */
extern _Thread_local Shard *shard;

Shard *shard_create(void);
void shard_enter(Shard *entered);
Shard *shard_enter_new(void);

static inline Shard *shard_here(void)
{
    return shard ? shard : shard_enter_new();
}

/* Both act on the calling thread's shard. After the second, it has none. */
void shard_end_program(void);
void shard_destroy(void);

/* ---- What the program owns. The newest is destroyed first. ---- */

void program_adopt(Owned *owned);
void program_disown(Owned *owned);

/* Each returns `thing`, or a new one, which lasts until the program ends. */
void *program_own(void *thing, GDestroyNotify destroy);
void *program_copy(const void *bytes, size_t size);
void *program_allocate(size_t size); /* zeroed */
GPtrArray *program_list(void);
GArray *program_array(size_t width);
GString *program_string(void);

/* Destroys now what program_own() or program_allocate() has returned. It is quick for recent ones.
 */
void program_release(void *thing);

#define PROGRAM_NEW(Type, ...) ((Type *)program_copy(&(Type){__VA_ARGS__}, sizeof(Type)))

#define PROGRAM_PART(Type, name, ...)                                              \
    static __attribute__((noinline, cold, unused)) Type *make_##name(void)         \
    {                                                                              \
        Type *made = PROGRAM_NEW(Type, __VA_ARGS__);                               \
        g_assert(made);                                                            \
        return shard_here()->program.name = made;                                  \
    }                                                                              \
    static inline Type *name(void)                                                 \
    {                                                                              \
        return shard && shard->program.name ? shard->program.name : make_##name(); \
    }

#endif
