/* Rows and hop messages on their way to a vertex. Those for an own vertex are handled at once.
 *
 * A record is a header word, the channel above the owner's vertex number; the vertex's id, if the
 * sender does not know that number; a mark, while tracing; and the values. A channel is a table or,
 * after all tables, a hop. Hops use the exchange's levels by depth and rows use the last. */
#include "vertex_rt/engine/engine.h"

struct VrtHop {
    Space *space;
    int level;
    uint32_t number;
    Shape shape;
    VrtReceive *receive;
};

enum { LOOK_AHEAD = 16 };

static _Thread_local GPtrArray *hops;
static _Thread_local uint32_t table_count;

VrtHop *vrt_hop(VrtSpace *space, int depth, const char *fields, VrtReceive *receive)
{
    if (!hops)
        hops = g_ptr_array_new();
    VrtHop *hop = g_new(VrtHop, 1);
    *hop = (VrtHop){space_of(space), depth - 1, hops->len, {0}, receive};
    for (; *fields; fields++)
        shape_add(&hop->shape, *fields == 's');
    g_ptr_array_add(hops, hop);
    return hop;
}

typedef struct {
    int level;
    uint32_t channel;
    const Space *space;
    const Shape *shape;
} Route;

static inline void post(Route route, Home home, VrtVertex vertex, const VrtValue *values)
{
    bool by_id = home.vertex == VRT_NONE, string_id = route.space->of_strings;
    VrtValue id = by_id ? route.space->head.ids[vertex] : VRT_I(0);
    size_t words = 1 + (by_id ? wire_value_words(id, string_id) : 0) + engine.tracing +
                   wire_words(route.shape, values);
    VrtValue *to = bsp_reserve(route.level, home.rank, words * sizeof *to);
    *to++ = VRT_I((int64_t)((uint64_t)route.channel << 32 | home.vertex));
    if (by_id)
        to = wire_put_value(to, id, string_id);
    if (engine.tracing)
        *to++ = VRT_I((int64_t)engine.mark);
    wire_put(to, route.shape, values);
}

static inline void post_row(const Derived *derived, Home home, VrtVertex vertex,
                            const VrtValue *values)
{
    const Table *table = derived->table;
    double priority = derived->direction ? priority_of(derived, values[table->group]) : -INFINITY;
    engine.mailed++;
    engine.least_mailed = MIN(engine.least_mailed, priority);
    post((Route){engine.depth, table->number, table->space, &derived->shape}, home, vertex, values);
}

void vrt_put(VrtTable *head, VrtVertex vertex, const VrtValue *row)
{
    const Table *table = table_of(head);
    const Space *space = table->space;
    Derived *derived = &engine.by_number[table->number];
    if (seen_before(&derived->seen, vertex, row))
        return;
    for (int rank = 0; space->kind == SPACE_REPLICATED && rank < bsp_size(); rank++)
        if (rank != bsp_rank())
            post_row(derived, (Home){rank, VRT_ONLY_VERTEX}, vertex, row);
    if (table->traits & VRT_CELLS || space_owns(space, vertex))
        engine_merge(derived, vertex, row);
    else
        post_row(derived, *space_home(space, vertex), vertex, row);
}

void vrt_send(VrtHop *hop, VrtVertex vertex, const VrtValue *message)
{
    vrt_messages++;
    if (space_owns(hop->space, vertex))
        hop->receive(engine.db, vertex, message);
    else
        post((Route){hop->level, table_count + hop->number, hop->space, &hop->shape},
             *space_home(hop->space, vertex), vertex, message);
}

static inline const VrtValue *receive_record(const VrtValue *from)
{
    VrtValue buffer[MOST_FIELDS];
    uint32_t channel = (uint32_t)((uint64_t)from->i >> 32);
    VrtVertex vertex = (VrtVertex)from++->i;
    bool is_row = channel < table_count;
    Derived *derived = is_row ? &engine.by_number[channel] : NULL;
    VrtHop *hop = is_row ? NULL : hops->pdata[channel - table_count];
    Space *space = is_row ? derived->table->space : hop->space;
    if (vertex == VRT_NONE)
        vertex = vrt_vertex(&space->head, wire_take_value(&from, space->of_strings));
    if (engine.tracing)
        engine.mark = (uint64_t)from++->i;
    const VrtValue *values = wire_take(&from, is_row ? &derived->shape : &hop->shape, buffer);
    if (!is_row)
        hop->receive(engine.db, vertex, values);
    else if (!seen_before(&derived->seen, vertex, values))
        engine_merge(derived, vertex, values);
    return from;
}

/* Records mostly come in runs of one channel, so `guess` is likely to be a header. */
static inline void prefetch_receiver(VrtValue guess)
{
    uint64_t channel = (uint64_t)guess.i >> 32;
    const Table *table = channel < table_count ? engine.by_number[channel].table : NULL;
    if (table && table->traits & VRT_CELLS)
        prefetch_cell(table, (VrtVertex)guess.i);
}

static void receive_batch(void *context, int level, int source, const void *batch, size_t size)
{
    (void)context, (void)level, (void)source;
    uint64_t interrupted_mark = engine.mark;
    for (const VrtValue *from = batch, *end = from + size / sizeof *from; from < end;) {
        const VrtValue *next = receive_record(from);
        ptrdiff_t ahead = (next - from) * LOOK_AHEAD;
        if (ahead < end - from)
            prefetch_receiver(from[ahead]);
        from = next;
    }
    engine.mark = interrupted_mark;
}

void mail_listen(void)
{
    table_count = table_registry()->len;
    engine.mailed = 0;
    engine.least_mailed = INFINITY;
    bsp_listen(engine.depth + 1, receive_batch, NULL);
}

/* A proxy keeps the best value that it has shipped, to stop worse ones. A sum starts afresh. */
static void ship(Derived *derived, VrtVertex proxy)
{
    Table *table = derived->table;
    VrtValue values[MOST_COLUMNS];
    values[0].i = 0;
    for (int i = 0; i < table->width; i++)
        values[i] = column_load(&table->columns[i], proxy);
    table->head.state[proxy] = table->aggregate == VRT_SUM ? 0 : ROW_PRESENT;
    if (engine.tracing)
        engine.mark = ((uint64_t *)table->marks.data)[proxy];
    post_row(derived, *space_home(table->space, proxy), proxy, values);
}

void mail_ship_proxies(void)
{
    for (guint i = 0; i < engine.derived->len; i++) {
        Derived *derived = engine.derived->pdata[i];
        const VrtVertex *proxies = derived->unshipped.data;
        for (size_t at = 0; at < derived->unshipped_count; at++) {
            if (at + LOOK_AHEAD < derived->unshipped_count) {
                prefetch_cell(derived->table, proxies[at + LOOK_AHEAD]);
                prefetch(space_home(derived->table->space, proxies[at + LOOK_AHEAD]));
            }
            ship(derived, proxies[at]);
        }
        derived->unshipped_count = 0;
    }
}

/* Rows still in flight when the votes are cast are counted by their sender. */
BspVote mail_end_superstep(void)
{
    bsp_drain_lower_levels();
    mail_ship_proxies();
    BspVote vote = {.least = MIN(best_first_least(), engine.least_mailed)};
    vote.sums[VOTE_WAITING] = (double)(engine.frontier_count + engine.queue.size + engine.mailed);
    vote.sums[VOTE_ROWS] = (double)engine.rows;
    vote.sums[VOTE_RUNS] = (double)engine.runs;
    vote.sums[VOTE_REPEATED_WORK] = (double)engine.repeated_work;
    vote.sums[VOTE_WORK] = (double)(engine_work() - engine.work_before);
    engine.work_before = engine_work();
    engine.mailed = engine.repeated_work = 0;
    engine.least_mailed = INFINITY;
    bsp_end_superstep(&vote);
    return vote;
}
