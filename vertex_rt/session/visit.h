/* One program's visit to the shards of a worker. */
#ifndef VRT_SESSION_VISIT_H
#define VRT_SESSION_VISIT_H

#include "vertex_rt/session/protocol.h"

typedef struct Shards Shards;

/* Makes so many of this process's threads owners, and the others their helpers. With 0 it chooses.
 */
void shards_divide_threads(int threads, int owners);

/* One for each owner, each with a catalogue. */
Shards *shards_create(void);
void shards_destroy(Shards *shards);

/* Collective over the processes. On process 0, `reply` gets what there is to tell the server. */
void shards_work(Shards *shards, const Work *work, bool (*is_interrupted)(void),
                 void (*reply)(Message *message));

#endif
