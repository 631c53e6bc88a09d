/* A dynamic task queue per shard (Seo et al., section 4.2). The thread that owns a shard cuts a
 * pass over it into subshards, and other threads of its process take some of them: owners that
 * would otherwise wait, and its own *helpers*, which do nothing else. An owner with its helpers is
 * a *crew*. */
#ifndef BSP_TASKS_H
#define BSP_TASKS_H

#include <stddef.h>

/* Runs on any thread, so the sharer's shard is out of its reach. Nothing is locked: a
 * task writes only to its own subshard. */
typedef void BspTask(void *context, size_t subshard);

/* Runs the task for each of `count` subshards, lowest first, and returns when all are done. */
void bsp_share(size_t count, BspTask *task, void *context);

/* Likewise, but only on the threads of this crew. */
void bsp_share_in_crew(size_t count, BspTask *task, void *context);

/* Deals so many helpers out to the threads of this process, for bsp_run_threads() and
 * bsp_attempt(). Each calls `prepare` once, before its first task. */
void bsp_set_helpers(int helpers, void (*prepare)(void));
int bsp_helpers(void);

/* The threads of the caller's crew, and its place among them. The owner's is 0. */
int bsp_crew_size(void);
int bsp_crew_place(void);

/* The caller's number among all threads of its process, where the helpers follow the owners. */
int bsp_seat(void);

#endif
