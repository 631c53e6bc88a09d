/* Rows and hop messages on their way to another rank's vertex.
 *
 * A record is a header word, the channel above the owner's vertex number; the vertex's id, if the
 * sender does not know that number; a mark, while tracing; and the values. A channel is a table or,
 * after all tables, a hop. Hops use the exchange's levels by depth and rows use the last.
 *
 * Four shorter records have RUN in place of the number, and then:
 *
 *   cells of consecutive proxies  the first one's place on the border above their count; if some
 *                                 are missing, a bit for each; the sums, if they have any
 *   values for a hop              the first one's number above their count; the values
 *   pairs of one vertex           the owner's number for it above the count; the partners' ids
 *   a cell with its own name      the owner's number for it */
#include "vertex_rt/engine/mail.h"

#include "bsp/exchange.h"
#include "vertex_rt/engine/activate.h"
#include "vertex_rt/engine/crew.h"
#include "vertex_rt/engine/pairing.h"
#include "vertex_rt/engine/put.h"
#include "vertex_rt/engine/sounding.h"
#include "vertex_rt/store/accounts.h"
#include "vertex_rt/store/cell_scan.h"

struct VrtHop {
    Space *space;
    int level;
    uint32_t number;
    Shape shape;
    VrtReceive *receive;
    RunReceiver *receive_run; /* in its place */
    void *context;
};

enum { LOOK_AHEAD = 16, PARTNERS_AT_ONCE = 250 };
#define RUN (VRT_NONE - 1)
#define HAS_GAPS (UINT32_C(1) << 31) /* in a count */

typedef struct Hops {
    GPtrArray *all;
    uint32_t first_channel; /* the number of tables */
} Hops;

PROGRAM_PART(Hops, hops, .all = program_list())

VrtHop *vrt_hop(VrtSpace *space, int depth, const char *fields, VrtReceive *receive)
{
    VrtHop *hop =
        PROGRAM_NEW(VrtHop, space_of(space), depth - 1, hops()->all->len, .receive = receive);
    for (; *fields; fields++)
        shape_add(&hop->shape, *fields == 's');
    g_ptr_array_add(hops()->all, hop);
    return hop;
}

VrtHop *mail_hop_numbered(uint32_t number)
{
    return hops()->all->pdata[number];
}

typedef struct {
    int level;
    uint32_t channel;
    const Space *space;
    const Shape *shape;
} Route;

static inline __attribute__((always_inline)) void post(Route route, Home home, VrtVertex vertex,
                                                       const VrtValue *values)
{
    bool by_id = home.vertex == VRT_NONE, string_id = route.space->of_strings;
    VrtValue id = by_id ? route.space->head.ids[vertex] : VRT_I(0);
    size_t words = 1 + (by_id ? wire_value_words(id, string_id) : 0) + epoch()->tracing +
                   wire_words(route.shape, values);
    VrtValue *to = bsp_reserve(route.level, home.rank, words * sizeof *to);
    *to++ = VRT_I((int64_t)((uint64_t)route.channel << 32 | home.vertex));
    if (by_id)
        to = wire_put_value(to, id, string_id);
    if (epoch()->tracing)
        *to++ = VRT_I((int64_t)epoch()->mark);
    wire_put(to, route.shape, values);
}

/* The commonest record is a header and one number, which a cell without columns ignores. `number`
 * is the owner's for the vertex. */
static inline bool travels_as_word(const Derived *derived, VrtVertex number)
{
    return derived->shape.count <= 1 && !derived->shape.has_strings && number < RUN &&
           !epoch()->tracing;
}

static inline void post_word(const Table *table, Home home, VrtValue value)
{
    VrtValue *to = bsp_reserve(epoch()->depth, home.rank, 2 * sizeof *to);
    to[0].i = (int64_t)((uint64_t)table->number << 32 | home.vertex);
    to[1] = value;
}

/* As in `Component[v]($min(v))`, where the owner has the string already. Merging sends from an own
 * vertex to another one, whose name differs. */
static inline bool is_own_name(const Derived *derived, Home home, VrtVertex vertex,
                               const VrtValue *values)
{
    const Table *table = derived->table;
    return table->traits & VRT_CELLS && table->width == 1 && table->space->of_strings &&
           derived->shape.has_strings && values->s == table->space->head.ids[vertex].s &&
           !space_owns(table->space, vertex) && home.vertex < RUN && !epoch()->tracing;
}

void mail_row(const Derived *derived, Home home, VrtVertex vertex, const VrtValue *values)
{
    const Table *table = derived->table;
    double priority = derived->direction ? priority_of(derived, values[table->group]) : -INFINITY;
    tally()->mailed++;
    tally()->least_mailed = MIN(tally()->least_mailed, priority);
    if (travels_as_word(derived, home.vertex))
        post_word(table, home, table->width ? *values : VRT_I(0));
    else if (is_own_name(derived, home, vertex, values))
        post_word(table, (Home){home.rank, RUN}, VRT_I(home.vertex));
    else
        post((Route){epoch()->depth, table->number, table->space, &derived->shape}, home, vertex,
             values);
}

bool mail_address(const Derived *derived, VrtVertex vertex, const VrtValue *row)
{
    const Table *table = derived->table;
    const Space *space = table->space;
    if (vertex < space->own_end || vertex >= space->proxy_end || table->width != 1 ||
        !table->columns->space || derived->ledger ||
        !travels_as_word(derived, space_home(space, vertex)->vertex))
        return false;
    tally()->mailed++;
    tally()->least_mailed = -INFINITY;
    post_word(table, *space_home(space, vertex),
              table->columns->space->head.ids[(VrtVertex)row->i]);
    return true;
}

size_t mail_best_values(const Derived *derived)
{
    const Table *table = derived->table;
    const VrtVertex *proxies = derived->unshipped.data;
    size_t at = 0, count = derived->unshipped_count;
    double least = tally()->least_mailed;
    for (; at < count && travels_as_word(derived, space_home(table->space, proxies[at])->vertex);
         at++) {
        if (at + LOOK_AHEAD < count) {
            prefetch_cell(table, proxies[at + LOOK_AHEAD]);
            prefetch(space_home(table->space, proxies[at + LOOK_AHEAD]));
        }
        VrtValue value = column_load(table->columns, proxies[at]);
        double priority = priority_of(derived, value);
        least = MIN(least, priority);
        table->head.state[proxies[at]] = ROW_PRESENT;
        post_word(table, *space_home(table->space, proxies[at]), value);
    }
    tally()->least_mailed = least;
    tally()->mailed += at;
    return at;
}

/* Returns where the rest of its `words` go. */
static VrtValue *post_run(int level, int rank, uint32_t channel, uint32_t first, uint32_t count,
                          size_t words)
{
    VrtValue *to = bsp_reserve(level, rank, (2 + words) * sizeof *to);
    to[0].i = (int64_t)((uint64_t)channel << 32 | RUN);
    to[1].i = (int64_t)((uint64_t)first << 32 | count);
    return to + 2;
}

VrtHop *mail_hop_for_runs(RunReceiver *receive, void *context)
{
    VrtHop *hop = vrt_hop(NULL, 1, "", NULL);
    hop->receive_run = receive;
    hop->context = context;
    return hop;
}

void mail_run(const VrtHop *hop, int rank, uint32_t first, const VrtValue *values, uint32_t count)
{
    memcpy(post_run(epoch()->depth - 1, rank, hops()->first_channel + hop->number, first, count,
                    count),
           values, count * sizeof *values);
}

static const VrtValue *receive_hop_run(const VrtHop *hop, int source, const VrtValue *from)
{
    uint32_t count = (uint32_t)from[1].i;
    hop->receive_run(hop->context, source, (uint32_t)((uint64_t)from[1].i >> 32), from + 2, count);
    return from + 2 + count;
}

void mail_border(const Table *table, int rank, VrtVertex first, VrtVertex count)
{
    const uint8_t *states = table->head.state + first;
    const VrtValue *sums = table->width ? (VrtValue *)table->columns->values.data + first : NULL;
    uint32_t place = first - space_border(table->space, rank)->first_proxy;
    if (sums && !memchr(states, 0, count)) {
        memcpy(post_run(epoch()->depth, rank, table->number, place, count, count), sums,
               count * sizeof *sums);
        return;
    }
    VrtVertex found[VRT_LONGEST_RUN] = {0};
    size_t present = list_cells(states, 0, count, found), words = (count + 63) / 64;
    VrtValue *to = post_run(epoch()->depth, rank, table->number, place, count | HAS_GAPS,
                            words + (sums ? present : 0));
    memset(to, 0, words * sizeof *to);
    for (size_t i = 0; i < present; i++)
        to[found[i] / 64].i |= (int64_t)(UINT64_C(1) << found[i] % 64);
    for (size_t i = 0; sums && i < present; i++)
        to[words + i] = sums[found[i]];
}

static const VrtValue *receive_border(Table *table, int source, const VrtValue *from)
{
    const VrtVertex *vertices = (VrtVertex *)space_border(table->space, source)->mirrored.data +
                                ((uint64_t)from[1].i >> 32);
    double *sums = table->width ? table->columns->values.data : NULL;
    uint8_t *states = table->head.state;
    size_t count = (uint32_t)from[1].i & ~HAS_GAPS,
           words = (uint32_t)from[1].i & HAS_GAPS ? (count + 63) / 64 : 0;
    const VrtValue *term = from + 2 + words;
    for (size_t i = 0; sums && !words && i < count; i++) {
        sums[vertices[i]] += term++->f;
        states[vertices[i]] = ROW_PRESENT;
    }
    for (size_t word = 0; word < words; word++)
        for (uint64_t bits = (uint64_t)from[2 + word].i; bits; bits &= bits - 1) {
            VrtVertex vertex = vertices[64 * word + (size_t)__builtin_ctzll(bits)];
            if (sums)
                sums[vertex] += term++->f;
            states[vertex] = ROW_PRESENT;
        }
    return term;
}

void mail_partners(const Derived *derived, VrtVertex proxy, const VrtVertex *partners, size_t count)
{
    const Table *table = derived->table;
    const Space *space = table->columns->space;
    Home home = *space_home(table->space, proxy);
    for (size_t some; count; partners += some, count -= some) {
        some = travels_as_word(derived, home.vertex) ? MIN(count, PARTNERS_AT_ONCE) : 1;
        if (some == 1) {
            mail_row(derived, home, proxy, &VRT_I(space->head.ids[*partners].i));
            continue;
        }
        VrtValue *to =
            post_run(epoch()->depth, home.rank, table->number, home.vertex, (uint32_t)some, some);
        for (size_t i = 0; i < some; i++)
            to[i] = space->head.ids[partners[i]];
        tally()->mailed += some;
        tally()->least_mailed = -INFINITY;
    }
}

static const VrtValue *receive_partners(Derived *derived, const VrtValue *from)
{
    VrtVertex partners[PARTNERS_AT_ONCE];
    size_t count = (uint32_t)from[1].i;
    for (size_t i = 0; i < count; i++)
        partners[i] = space_vertex(derived->table->columns->space, from[2 + i]);
    pairing_put(derived, (VrtVertex)((uint64_t)from[1].i >> 32), partners, count);
    return from + 2 + count;
}

static const VrtValue *receive_run(Derived *derived, int source, const VrtValue *from)
{
    if (derived->table->traits & VRT_PAIRS)
        return receive_partners(derived, from);
    if (!derived->shape.has_strings)
        return receive_border(derived->table, source, from);
    VrtValue name = derived->table->space->head.ids[from[1].i];
    put_received(derived, (VrtVertex)from[1].i, &name);
    return from + 2;
}

void mail_hop(const VrtHop *hop, Home home, VrtVertex vertex, const VrtValue *message)
{
    post((Route){hop->level, hops()->first_channel + hop->number, hop->space, &hop->shape}, home,
         vertex, message);
}

void vrt_send(VrtHop *hop, VrtVertex vertex, const VrtValue *message)
{
    if (deferring) {
        crew_defer(DEFERRED_HOP, hop->number, vertex, message, hop->shape.count);
        return;
    }
    if (epoch()->sounding) {
        sounding_note(epoch()->sounding, hop->space, vertex);
        return;
    }
    vrt_messages++;
    shard->program.hop_messages++;
    if (space_owns(hop->space, vertex))
        hop->receive(engine()->db, vertex, message);
    else
        mail_hop(hop, *space_home(hop->space, vertex), vertex, message);
}

static inline const VrtValue *receive_record(const Hops *known, const VrtValue *from)
{
    VrtValue buffer[MOST_FIELDS];
    uint32_t channel = (uint32_t)((uint64_t)from->i >> 32);
    VrtVertex vertex = (VrtVertex)from++->i;
    bool is_row = channel < known->first_channel;
    Derived *derived = &epoch()->by_number[is_row ? channel : 0];
    VrtHop *hop = is_row ? NULL : known->all->pdata[channel - known->first_channel];
    Space *space = is_row ? derived->table->space : hop->space;
    if (vertex == VRT_NONE)
        vertex = space_vertex(space, wire_take_value(&from, space->of_strings));
    if (epoch()->tracing)
        epoch()->mark = (uint64_t)from++->i;
    const VrtValue *values = wire_take(&from, is_row ? &derived->shape : &hop->shape, buffer);
    if (!is_row)
        hop->receive(engine()->db, vertex, values);
    else
        put_received(derived, vertex, values);
    return from;
}

static inline bool is_word_for(const Table *table, VrtValue header)
{
    return (uint64_t)header.i >> 32 == table->number && (VrtVertex)header.i < RUN;
}

/* For a table that is `quick`: whether the value is sure to change nothing. */
static inline bool is_as_good(const Table *table, VrtVertex vertex, VrtValue value)
{
    VrtValue old = column_load(table->columns, vertex);
    bool lower = table->aggregate == VRT_MIN;
    return (table->columns->type == VRT_DOUBLE ? (lower ? old.f <= value.f : old.f >= value.f)
                                               : (lower ? old.i <= value.i : old.i >= value.i)) &&
           table->head.state[vertex];
}

static const VrtValue *receive_terms(Table *table, const VrtValue *from, const VrtValue *end)
{
    double *sums = table->columns->values.data;
    uint8_t *states = table->head.state;
    for (uint64_t channel = (uint64_t)table->number << 32, vertex;
         from < end && (vertex = (uint64_t)from->i - channel) < RUN; from += 2) {
        sums[vertex] += from[1].f;
        states[vertex] = ROW_PRESENT;
    }
    return from;
}

/* For a table that `appends` rows of one address. */
static const VrtValue *receive_addresses(Table *table, const VrtValue *from, const VrtValue *end)
{
    Space *addressed = table->columns->space;
    table_expect(table, (size_t)(end - from) / 2);
    VrtVertex *vertices = table->vertices.data, *addresses = table->columns->values.data;
    VrtRow row = table->count;
    for (; from < end && is_word_for(table, *from); from += 2, row++) {
        vertices[row] = (VrtVertex)from->i;
        addresses[row] = space_vertex(addressed, from[1]);
    }
    table->count = row;
    return from;
}

/* Records mostly come in runs of one channel, and most hold one word. Returns the run's end. */
static const VrtValue *receive_words(Derived *derived, const VrtValue *from, const VrtValue *end)
{
    Table *table = derived->table;
    if (derived->sums_doubles && !epoch()->tracks_changes)
        return receive_terms(table, from, end);
    if (table->head.appends_below && table->width && table->columns->space && !derived->ledger)
        return receive_addresses(table, from, end);
    for (; from < end && is_word_for(table, *from); from += 2) {
        VrtVertex vertex = (VrtVertex)from->i;
        if (table->traits & VRT_CELLS && end - from > 2 * LOOK_AHEAD)
            prefetch_cell(table, (VrtVertex)from[2 * LOOK_AHEAD].i);
        if (!derived->quick ||
            !(is_as_good(table, vertex, from[1]) || engine_try_improve(derived, vertex, from[1])))
            put_received(derived, vertex, from + 1);
    }
    return from;
}

static void receive_batch(void *context, int level, int source, const void *batch, size_t size)
{
    (void)level;
    const Hops *known = context;
    uint64_t interrupted_mark = epoch()->mark;
    Account *interrupted = profile_begin("exchanging and waiting", NULL);
    for (const VrtValue *from = batch, *end = from + size / sizeof *from; from < end;) {
        uint64_t channel = (uint64_t)from->i >> 32;
        if (channel < known->first_channel && (VrtVertex)from->i == RUN)
            from = receive_run(&epoch()->by_number[channel], source, from);
        else if ((VrtVertex)from->i == RUN)
            from = receive_hop_run(known->all->pdata[channel - known->first_channel], source, from);
        else if (channel < known->first_channel &&
                 travels_as_word(&epoch()->by_number[channel], (VrtVertex)from->i))
            from = receive_words(&epoch()->by_number[channel], from, end);
        else
            from = receive_record(known, from);
    }
    epoch()->mark = interrupted_mark;
    profile_resume(interrupted);
}

void mail_listen(void)
{
    hops()->first_channel = table_registry()->len;
    tally()->mailed = 0;
    tally()->least_mailed = INFINITY;
    bsp_listen(epoch()->depth + 1, receive_batch, hops());
}
