#include "bsp/transport.h"

#include <glib.h>

/* Per thread and channel, a stack of outboxes. Senders push one, and the receiver takes all. */
static _Atomic(Outbox *) mail[BSP_MAX_THREADS][CHANNELS];

/* Packets that this process has given to MPI, less those that it has had from it. Under the lock.
 */
static int64_t surplus;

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
        tag_of(channel, thread), bsp_work_comm, &outbox->request);
    surplus++;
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
              tag_of(inbox->channel, bsp_thread()), bsp_work_comm, &inbox->request);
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

/* A packet may have arrived after all, if the attempt has failed. */
void inbox_close(Inbox *inbox)
{
    MPI_Status status;
    int cancelled = true;
    if (!inbox->packet)
        return;
    bsp_lock();
    if (inbox->request != MPI_REQUEST_NULL) {
        MPI_Cancel(&inbox->request);
        MPI_Wait(&inbox->request, &status);
        MPI_Test_cancelled(&status, &cancelled);
    }
    surplus -= !cancelled;
    bsp_unlock();
    g_clear_pointer(&inbox->packet, g_free);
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
    surplus -= arrived;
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

void transport_forget_lent(void)
{
    for (int thread = 0; thread < bsp_threads(); thread++)
        for (int channel = 0; channel < CHANNELS; channel++)
            mail[thread][channel] = NULL;
}

int64_t transport_discard_arrived(void)
{
    bsp_lock();
    for (int arrived = true, size; arrived;) {
        MPI_Status status;
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, bsp_work_comm, &arrived, &status);
        if (!arrived)
            break;
        MPI_Get_count(&status, MPI_BYTE, &size);
        g_autofree void *packet = g_malloc((size_t)size);
        MPI_Recv(packet, size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, bsp_work_comm,
                 MPI_STATUS_IGNORE);
        surplus--;
    }
    int64_t left = surplus;
    bsp_unlock();
    return left;
}
