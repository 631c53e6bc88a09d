/* A batch travels as one or more packets of at most a chunk each. Each link has one packet in
 * flight, sent synchronously so that a slow receiver holds the sender back. A channel is a level
 * and the parity of the superstep, since a peer can be one superstep ahead but never two.
 *
 * Two variables serve tests: S2BSP_CHUNK_BYTES lowers the chunk size, and S2BSP_DELAY_SEED holds
 * each packet back for a random time. */
#include "bsp/exchange.h"

#include "bsp/transport.h"

#include <glib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_CHUNK = 30 * 1024, SMALLEST_CHUNK = 8 };
enum { LARGEST_CHUNK = 512 * 1024, CHUNKS_OF_RANK = 2 << 20, THREADS_WITH_FULL_CHUNKS = 8 };
enum { PACKET_CONTINUES = 1, PACKET_LAST = 2 };
static const double longest_delay = 0.002;

typedef struct {
    char *bytes;
    size_t used, capacity;
} Buffer;

/* This rank's traffic with one other on one level. */
typedef struct {
    char *batch; /* filled up to its BspRoom */
    size_t batch_capacity;
    Buffer reassembly;
    Outbox outbox;
    int channel;
    double held_until; /* 0 unless the packet is being delayed */
} Link;

typedef struct {
    Link *links;
    BspRoom *rooms;
    Inbox inboxes[2];
    int finished_peers;
} Level;

typedef struct Exchange {
    Level levels[BSP_MAX_LEVELS];
    int level_count, levels_made, lowest_open, parity;
    BspHandler *handler;
    void *context;
    BspVote *votes;
    size_t chunk;
    GRand *delays;
    int64_t sent, received;
    uint64_t remote_bytes;
} Exchange;

_Thread_local BspRoom *bsp_rooms[BSP_MAX_LEVELS];

static inline Exchange *exchange(void)
{
    return bsp_self.exchange;
}

static void *append(Buffer *buffer, size_t size)
{
    if (buffer->used + size > buffer->capacity) {
        buffer->capacity = MAX(2 * buffer->capacity, buffer->used + size);
        buffer->bytes = g_realloc(buffer->bytes, buffer->capacity);
    }
    buffer->used += size;
    return buffer->bytes + buffer->used - size;
}

static int channel_of(int level, int parity)
{
    return 2 * level + parity;
}

/* A link carries one chunk per round trip, so few ranks on several hosts get larger ones. Each
 * thread has a chunk or two for each other, so many threads get smaller ones. */
static long usual_chunk(void)
{
    long bytes = bsp_spans_hosts()
                     ? CLAMP(CHUNKS_OF_RANK / bsp_size(), DEFAULT_CHUNK, LARGEST_CHUNK)
                     : DEFAULT_CHUNK;
    return bytes * THREADS_WITH_FULL_CHUNKS / MAX(bsp_threads(), THREADS_WITH_FULL_CHUNKS) / 8 * 8;
}

static void configure(void)
{
    const char *chunk = getenv("S2BSP_CHUNK_BYTES"), *seed = getenv("S2BSP_DELAY_SEED");
    long usual = usual_chunk(), bytes = chunk ? strtol(chunk, NULL, 10) : usual;
    exchange()->chunk = (size_t)bsp_reduce_one(CLAMP(bytes, SMALLEST_CHUNK, usual), BSP_MIN);
    if (seed)
        exchange()->delays = g_rand_new_with_seed(g_str_hash(seed) * 65599 + (guint)bsp_rank());
    exchange()->votes = g_new0(BspVote, bsp_size());
}

static void make_level(int level)
{
    exchange()->levels[level].links = g_new0(Link, bsp_size());
    bsp_rooms[level] = exchange()->levels[level].rooms = g_new0(BspRoom, bsp_size());
    exchange()->levels_made++;
    for (int parity = 0; parity < 2; parity++)
        inbox_open(&exchange()->levels[level].inboxes[parity], channel_of(level, parity),
                   exchange()->chunk);
}

void bsp_listen(int levels, BspHandler *handler, void *context)
{
    g_assert(levels >= 1 && levels <= BSP_MAX_LEVELS);
    if (!exchange()->votes)
        configure();
    while (exchange()->levels_made < levels)
        make_level(exchange()->levels_made);
    exchange()->level_count = levels;
    exchange()->handler = handler;
    exchange()->context = context;
}

static void deliver(int level, const Packet *packet)
{
    int source = (int)packet->source;
    Buffer *parts = &exchange()->levels[level].links[source].reassembly;
    if (parts->used || packet->flags & PACKET_CONTINUES) {
        memcpy(append(parts, packet->size), packet->payload, packet->size);
        if (packet->flags & PACKET_CONTINUES)
            return;
        exchange()->handler(exchange()->context, level, source, parts->bytes, parts->used);
        parts->used = 0;
    } else if (packet->size) {
        exchange()->handler(exchange()->context, level, source, packet->payload, packet->size);
    }
    if (!(packet->flags & PACKET_LAST))
        return;
    exchange()->levels[level].finished_peers++;
    /* Levels overtake each other, and only the last one's packet carries this superstep's vote. */
    if (level == exchange()->level_count - 1)
        exchange()->votes[source] = packet->vote;
}

static bool receive(int level)
{
    Inbox *inbox = &exchange()->levels[level].inboxes[exchange()->parity];
    const Packet *packet = inbox_take(inbox);
    if (!packet)
        return false;
    exchange()->received++;
    deliver(level, packet);
    inbox_release(inbox);
    return true;
}

/* A last packet needs no acknowledgement: the end of the superstep holds its sender back. */
static void post_send(Link *link, int rank)
{
    link->held_until = 0;
    outbox_send(&link->outbox, rank, link->channel, !(link->outbox.packet->flags & PACKET_LAST));
}

/* Returns whether any packet is still held. */
static bool release_delayed(void)
{
    bool holding = false;
    for (int level = 0; level < exchange()->levels_made; level++)
        for (int rank = 0; rank < bsp_size(); rank++) {
            Link *link = &exchange()->levels[level].links[rank];
            if (link->held_until > 0 && link->held_until <= bsp_now())
                post_send(link, rank);
            holding |= link->held_until > 0;
        }
    return holding;
}

static bool receive_from_level(int lowest)
{
    bool any = false;
    if (exchange()->delays)
        release_delayed();
    for (int level = exchange()->level_count - 1; level >= lowest; level--)
        any |= receive(level);
    return any;
}

static void wait_turn(int level, unsigned *turns)
{
    if (receive_from_level(level))
        *turns = 0;
    else
        bsp_pause(turns);
}

static bool is_free(Link *link)
{
    return link->held_until == 0 && outbox_is_free(&link->outbox);
}

static void send_packet(int level, int rank, size_t offset, size_t size, uint32_t flags)
{
    Link *link = &exchange()->levels[level].links[rank];
    for (unsigned turns = 0; !is_free(link);)
        wait_turn(level, &turns);
    if (!link->outbox.packet)
        link->outbox.packet = g_malloc(sizeof(Packet) + exchange()->chunk);
    *link->outbox.packet =
        (Packet){flags, (uint32_t)size, bsp_rank(), exchange()->votes[bsp_rank()]};
    if (size)
        memcpy(link->outbox.packet->payload, link->batch + offset, size);
    link->channel = channel_of(level, exchange()->parity);
    exchange()->sent++;
    exchange()->remote_bytes += rank / bsp_threads() == bsp_process() ? 0 : size;
    if (exchange()->delays)
        link->held_until = bsp_now() + longest_delay * pow(g_rand_double(exchange()->delays), 8);
    else
        post_send(link, rank);
}

static size_t batch_size(int level, int rank)
{
    const char *batch = exchange()->levels[level].links[rank].batch;
    return batch ? (size_t)(bsp_rooms[level][rank].at - batch) : 0;
}

static void send_batch(int level, int rank, uint32_t flags)
{
    char *batch = exchange()->levels[level].links[rank].batch;
    size_t size = batch_size(level, rank), offset = 0;
    if (rank != bsp_rank()) {
        for (; size - offset > exchange()->chunk; offset += exchange()->chunk)
            send_packet(level, rank, offset, exchange()->chunk, PACKET_CONTINUES);
        send_packet(level, rank, offset, size - offset, flags);
    } else if (size) {
        exchange()->handler(exchange()->context, level, rank, batch, size);
    }
    bsp_rooms[level][rank] = (BspRoom){batch, batch ? exchange()->chunk : 0};
}

/* A record that is longer than a packet makes a batch of its own. */
void bsp_make_room(int level, int rank, size_t size)
{
    Link *link = &exchange()->levels[level].links[rank];
    size_t room = MAX(size, exchange()->chunk);
    if (batch_size(level, rank)) {
        send_batch(level, rank, 0);
        if (bsp_size() > 1)
            receive_from_level(level);
    }
    if (room > link->batch_capacity)
        link->batch = g_realloc(link->batch, link->batch_capacity = room);
    bsp_rooms[level][rank] = (BspRoom){link->batch, room};
}

bool bsp_poll(void)
{
    bsp_heed_failure();
    if (bsp_size() == 1)
        return false;
    bool any = false;
    for (int peer = 0; peer < bsp_size() && receive_from_level(0); peer++)
        any = true;
    return any;
}

static void drain_level(int level)
{
    for (int step = 1; step <= bsp_size(); step++)
        send_batch(level, (bsp_rank() + step) % bsp_size(), PACKET_LAST);
    for (unsigned turns = 0; exchange()->levels[level].finished_peers < bsp_size() - 1;)
        wait_turn(level, &turns);
    exchange()->levels[level].finished_peers = 0;
}

void bsp_drain_lower_levels(void)
{
    while (exchange()->lowest_open < exchange()->level_count - 1)
        drain_level(exchange()->lowest_open++);
}

static BspVote count_votes(void)
{
    BspVote total = exchange()->votes[0];
    for (int rank = 1; rank < bsp_size(); rank++) {
        for (int i = 0; i < BSP_VOTE_SUMS; i++)
            total.sums[i] += exchange()->votes[rank].sums[i];
        total.least = MIN(total.least, exchange()->votes[rank].least);
    }
    return total;
}

void bsp_end_superstep(BspVote *vote)
{
    bsp_drain_lower_levels();
    if (vote)
        exchange()->votes[bsp_rank()] = *vote;
    drain_level(exchange()->level_count - 1);
    for (unsigned turns = 0; exchange()->delays && release_delayed();)
        bsp_pause(&turns);
    if (vote)
        *vote = count_votes();
    bsp_next_superstep();
}

void bsp_next_superstep(void)
{
    exchange()->lowest_open = 0;
    exchange()->parity ^= 1;
}

bool bsp_flush(void)
{
    bool empty = true;
    for (int level = 0; level < exchange()->level_count; level++)
        for (int rank = 0; rank < bsp_size(); rank++) {
            Link *link = &exchange()->levels[level].links[rank];
            if (batch_size(level, rank) && (rank == bsp_rank() || is_free(link)))
                send_batch(level, rank, 0);
            empty &= !batch_size(level, rank);
        }
    return empty;
}

uint64_t bsp_remote_bytes(void)
{
    return exchange()->remote_bytes;
}

void bsp_packet_counts(int64_t counts[2])
{
    counts[0] = exchange()->sent;
    counts[1] = exchange()->received;
}

Exchange *bsp_exchange_new(void)
{
    return g_new0(Exchange, 1);
}

void bsp_close_exchange(void)
{
    for (int level = 0; level < exchange()->levels_made; level++)
        for (int rank = 0; rank < bsp_size(); rank++)
            for (unsigned turns = 0; !is_free(&exchange()->levels[level].links[rank]);)
                bsp_pause(&turns);
    bsp_exchange_stop_receiving(exchange());
}

void bsp_exchange_stop_receiving(Exchange *closed)
{
    for (int level = 0; level < closed->levels_made; level++)
        for (int parity = 0; parity < 2; parity++)
            inbox_close(&closed->levels[level].inboxes[parity]);
}

void bsp_exchange_await_sends(Exchange *closed)
{
    for (int level = 0; level < closed->levels_made; level++)
        for (int rank = 0; rank < bsp_size(); rank++)
            if (closed->levels[level].links[rank].outbox.requested)
                bsp_await(&closed->levels[level].links[rank].outbox.request);
}

void bsp_exchange_free(Exchange *closed)
{
    for (const Level *level = closed->levels; level < closed->levels + BSP_MAX_LEVELS; level++) {
        for (int rank = 0; level->links && rank < bsp_size(); rank++) {
            g_free(level->links[rank].batch);
            g_free(level->links[rank].reassembly.bytes);
            g_free(level->links[rank].outbox.packet);
        }
        g_free(level->links);
        g_free(level->rooms);
    }
    g_clear_pointer(&closed->delays, g_rand_free);
    g_free(closed->votes);
    g_free(closed);
}
