/* A folder of checkpoints. Each rank writes blocks to files of its own, and a manifest commits them
 * all. Any number of ranks can read them back. A failure to write ends the job.
 *
 * A lasting block also belongs to every second checkpoint that follows in this run. So what never
 * changes is written twice in all, and the two checkpoints that are kept share no file. */
#ifndef BSP_CHECKPOINTS_H
#define BSP_CHECKPOINTS_H

#include "bsp/blocks.h"

/* Collective: makes the folder, and checks that all ranks share it and that no other job uses it.
 * Returns how many checkpoints it has. */
int bsp_checkpoints_open(const char *folder);

/* Collective: verifies the one that is `age` older than the newest, and makes it the one to read
 * and to keep. Returns its manifest, or NULL with the path of a damaged file, which is to be freed.
 */
GKeyFile *bsp_checkpoint_choose(int age, char **damaged);

/* Starts afresh after all: the chosen one is not kept. */
void bsp_checkpoint_abandon(void);

/* Hands this rank its share of the chosen checkpoint's blocks with a label. What rank 0 has written
 * goes to rank 0, in order. */
typedef void BspBlockReader(void *context, const void *bytes, size_t size);
void bsp_checkpoint_read(BspLabel label, BspBlockReader *reader, void *context);

/* Adds a block to the next checkpoint. */
void bsp_checkpoint_write(BspLabel label, bool lasting, const void *bytes, size_t size);

/* Collective: commits the next checkpoint with rank 0's manifest, and removes all but the one
 * before it. Returns the bytes that all ranks have written for it. */
int64_t bsp_checkpoint_commit(GKeyFile *manifest);

/* The number of the checkpoint that was last chosen or committed, or 0. */
int64_t bsp_checkpoint_number(void);

#endif
