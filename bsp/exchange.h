/* Batched exchange of records between ranks, in bounded memory.
 *
 * Records are appended to one buffer per level and destination. A full buffer is sent at once, and
 * the sender waits until the one before it has been taken, so a superstep of any size needs only
 * the buffers. The receiver handles batches as they come, also while it waits to send.
 *
 * Levels make that safe: the handler of a level may send only on higher levels, and a rank that
 * waits to send on a level receives only on that level and above. The highest level on which any
 * rank waits is therefore always being drained, and no handler is entered twice. */
#ifndef BSP_EXCHANGE_H
#define BSP_EXCHANGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { BSP_MAX_LEVELS = 160, BSP_VOTE_SUMS = 15 };

/* Receives whole records, in the order of sending, at an address aligned to 8 bytes. */
typedef void BspHandler(void *context, int level, int source, const void *batch, size_t size);

/* Figures that ride on a superstep's last packets, and so are reduced with no further latency.
 * Every rank gets bit-identical results. */
typedef struct {
    double sums[BSP_VOTE_SUMS];
    double least;
} BspVote;

/* Sets the levels and the handler of the supersteps that follow. Call it between supersteps. */
void bsp_listen(int levels, BspHandler *handler, void *context);

/* What is left of a buffer before it must be sent. */
typedef struct {
    char *at;
    size_t left;
} BspRoom;

extern _Thread_local BspRoom *bsp_rooms[BSP_MAX_LEVELS];

void bsp_make_room(int level, int rank, size_t size);

/* Room for one record to `rank`, which may be this one. `size` is a multiple of 8. Handlers may run
 * before it returns; the record must be written before the next call into the exchange. */
static inline void *bsp_reserve(int level, int rank, size_t size)
{
    BspRoom *room = &bsp_rooms[level][rank];
    if (size > room->left)
        bsp_make_room(level, rank, size);
    room->left -= size;
    room->at += size;
    return room->at - size;
}

/* Handles what has arrived, and says whether there was anything. Not for use in a handler. */
bool bsp_poll(void);

/* Collective: handles every record of all levels but the last. */
void bsp_drain_lower_levels(void);

/* Collective: ends the superstep, after which every record has been handled. `vote` may be NULL. */
void bsp_end_superstep(BspVote *vote);

/* Sends partly filled buffers where that needs no waiting. Says whether all are now empty. */
bool bsp_flush(void);

/* Bytes of records that this rank has sent to other processes. */
uint64_t bsp_remote_bytes(void);

#endif
