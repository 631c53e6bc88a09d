/* A dynamic task queue per thread (Seo et al., section 4.2). A thread cuts a pass over its shard
 * into subshards, and threads of its process that would otherwise wait take some of them. */
#ifndef BSP_TASKS_H
#define BSP_TASKS_H

#include <stddef.h>

/* Runs on any thread, so the sharer's shard is out of its reach. Nothing is locked: a
 * task writes only to its own subshard. */
typedef void BspTask(void *context, size_t subshard);

/* Runs the task for each of `count` subshards, lowest first, and returns when all are done. */
void bsp_share(size_t count, BspTask *task, void *context);

#endif
