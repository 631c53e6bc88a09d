/* Carries one packet at a time from a rank to a channel of another: through memory within a
 * process, and through MPI between processes. */
#ifndef BSP_TRANSPORT_H
#define BSP_TRANSPORT_H

#include "bsp/exchange.h"
#include "bsp/internal.h"

#include <stdatomic.h>

enum { CHANNELS = 2 * BSP_MAX_LEVELS };

typedef struct {
    uint32_t flags, size;
    int64_t source;
    BspVote vote;
    char payload[];
} Packet;

typedef struct Outbox {
    Packet *packet;
    MPI_Request request;
    bool requested;
    atomic_bool lent;    /* to another thread, which reads the packet in place */
    struct Outbox *next; /* in that thread's mail */
} Outbox;

typedef struct {
    int channel;
    size_t room; /* for a payload */
    Packet *packet;
    MPI_Request request;
    Outbox *borrowed; /* the first is the one being read */
} Inbox;

/* With `acknowledged`, the outbox stays busy until the receiver has taken the packet. */
void outbox_send(Outbox *outbox, int rank, int channel, bool acknowledged);
bool outbox_is_free(Outbox *outbox);

void inbox_open(Inbox *inbox, int channel, size_t room);
void inbox_close(Inbox *inbox);

/* A packet that has arrived, or NULL. Release it before taking the next. */
const Packet *inbox_take(Inbox *inbox);
void inbox_release(Inbox *inbox);

/* After a failed attempt, with all inboxes closed. The second returns how many more packets this
 * process has sent than received: none is on its way once those add up to 0. */
void transport_forget_lent(void);
int64_t transport_discard_arrived(void);

#endif
