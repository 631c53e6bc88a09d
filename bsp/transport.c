#include "bsp/transport.h"

#include <glib.h>

/* Per thread and channel, a stack of outboxes. Senders push one, and the receiver takes all. */
static _Atomic(Outbox *) mail[BSP_MAX_THREADS][CHANNELS];

static int tag_of(int channel, int thread)
{
    return BSP_TAG_FIRST_LEVEL + channel * bsp_threads() + thread;
}

static void lend(Outbox *outbox, _Atomic(Outbox *) *stack)
{
    atomic_store_explicit(&outbox->lent, true, memory_order_relaxed);
    outbox->next = *stack;
    while (!atomic_compare_exchange_weak(stack, &outbox->next, outbox))
        continue;
}

void outbox_send(Outbox *outbox, int rank, int channel, bool acknowledged)
{
    int process = rank / bsp_threads(), thread = rank % bsp_threads();
    if (process == bsp_process()) {
        lend(outbox, &mail[thread][channel]);
        return;
    }
    bsp_lock();
    (acknowledged ? MPI_Issend : MPI_Isend)(
        outbox->packet, (int)(sizeof(Packet) + outbox->packet->size), MPI_BYTE, process,
        tag_of(channel, thread), MPI_COMM_WORLD, &outbox->request);
    bsp_unlock();
    outbox->requested = true;
}

bool outbox_is_free(Outbox *outbox)
{
    if (outbox->requested) {
        bsp_lock();
        outbox->requested = !bsp_done(&outbox->request);
        bsp_unlock();
    }
    return !outbox->requested && !outbox->lent;
}

static void post_receive(Inbox *inbox)
{
    bsp_lock();
    MPI_Irecv(inbox->packet, (int)(sizeof(Packet) + inbox->room), MPI_BYTE, MPI_ANY_SOURCE,
              tag_of(inbox->channel, bsp_thread()), MPI_COMM_WORLD, &inbox->request);
    bsp_unlock();
}

void inbox_open(Inbox *inbox, int channel, size_t room)
{
    *inbox = (Inbox){.channel = channel, .room = room};
    if (bsp_processes() == 1)
        return;
    inbox->packet = g_malloc(sizeof(Packet) + room);
    post_receive(inbox);
}

void inbox_close(Inbox *inbox)
{
    if (!inbox->packet)
        return;
    bsp_lock();
    MPI_Cancel(&inbox->request);
    MPI_Wait(&inbox->request, MPI_STATUS_IGNORE);
    bsp_unlock();
}

const Packet *inbox_take(Inbox *inbox)
{
    _Atomic(Outbox *) *stack = &mail[bsp_thread()][inbox->channel];
    if (!inbox->borrowed && *stack)
        inbox->borrowed = atomic_exchange(stack, NULL);
    if (inbox->borrowed)
        return inbox->borrowed->packet;
    if (!inbox->packet)
        return NULL;
    bsp_lock();
    bool arrived = bsp_done(&inbox->request);
    bsp_unlock();
    return arrived ? inbox->packet : NULL;
}

void inbox_release(Inbox *inbox)
{
    Outbox *read = inbox->borrowed;
    if (!read) {
        post_receive(inbox);
        return;
    }
    inbox->borrowed = read->next;
    atomic_store_explicit(&read->lent, false, memory_order_release);
}
