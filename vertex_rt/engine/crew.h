/* Runs rules on all threads of a crew at once; see bsp/tasks.h.
 *
 * Meanwhile the shard stands still, so each thread can read all of it. A message that would change
 * more than the sender's own cell is *deferred*: it goes to that thread's bin. Afterwards the owner
 * sends what is in the bins, in the order of the tasks. A rule that compares before it sends, as
 * one for shortest paths does, leaves few messages for that. */
#ifndef VRT_ENGINE_CREW_H
#define VRT_ENGINE_CREW_H

#include "vertex_rt/store/view.h"

typedef enum { DEFERRED_ROW, DEFERRED_RESOLVED_ROW, DEFERRED_FAN_OUT, DEFERRED_HOP } DeferredKind;

/* `count` values follow it. */
typedef struct {
    uint32_t kind : 2, count : 10, number : 20; /* the last of its table, fan-out or hop */
    VrtVertex vertex;
} Deferred;

/* One thread of a crew. Each has its own lines of cache. */
typedef struct {
    _Alignas(64) Array bin; /* of VrtValue */
    size_t used;
    uint64_t turn; /* in which its views were last aimed */
    uint64_t messages;
    uint64_t *outbox_edges; /* per fan-out: those of the sends that needed no deferring */
    const GPtrArray *fans;  /* the owner's, or NULL if a vertex may run twice in this turn */
} CrewMember;

/* The calling thread, while it runs a task of crew_run(). Otherwise NULL. */
extern _Thread_local CrewMember *deferring;

static inline void crew_defer(DeferredKind kind, uint32_t number, VrtVertex vertex,
                              const VrtValue *values, int count)
{
    CrewMember *member = deferring;
    Deferred header = {kind, (uint32_t)count, number, vertex};
    array_ensure(&member->bin, member->used + 1 + (size_t)count);
    VrtValue *to = (VrtValue *)member->bin.data + member->used;
    memcpy(to, &header, sizeof header);
    for (int i = 0; i < count; i++)
        to[1 + i] = values[i];
    member->used += 1 + (size_t)count;
}

/* For a helper. Before it runs its first rule, it declares the program's tables by that call. */
void crew_join(VrtTables *(*declare)(void));

/* Whether this shard has helpers, and so much work is worth waking them for. */
bool crew_is_worth(uint64_t work);

/* How many tasks keep the crew busy. */
size_t crew_tasks(void);

typedef void CrewTask(VrtTables *db, void *context, size_t index);

/* Runs the tasks, which are at most crew_tasks(), and sends their messages. Returns how many words
 * those took in the bins. */
size_t crew_run(size_t count, CrewTask *task, void *context, bool vertices_differ);

#endif
