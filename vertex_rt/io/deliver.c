/* Every row goes to the owner of its key, who turns the ids into vertex numbers and appends it. A
 * row of a spread hub goes to the owner of its second column instead; see VRT_SPREADS_HUBS. */
#include "bsp/exchange.h"
#include "bsp/tasks.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/strings.h"
#include "vertex_rt/checkpoint/identity.h"
#include "vertex_rt/io/load.h"
#include "vertex_rt/store/bulk.h"

enum { TURNED_VALUES = 2048, INTERNED_VALUES = 256, HELD_VALUES = 1 << 17 };

/* Rows whose strings are still as they have travelled, and a list of those. */
typedef struct {
    VrtValue *rows;
    WireString *strings;
    size_t row_count, string_count;
} Decoded;

/* Takes records while their rows fit into `room` values. Returns where the others start. */
static const VrtValue *decode(const Shape *shape, const VrtValue *from, const VrtValue *end,
                              size_t room, Decoded *decoded)
{
    VrtValue *to = decoded->rows;
    WireString *string = decoded->strings;
    while (from < end && to + shape->count <= decoded->rows + room)
        for (int column = 0; column < shape->count; column++, to++) {
            if (shape->is_string[column])
                *string++ = (WireString){(const uint64_t *)from, to, 0};
            *to = *from;
            from += shape->is_string[column] ? 1 + ((size_t)from->i + 7) / 8 : 1;
        }
    decoded->row_count = (size_t)((to - decoded->rows) / shape->count);
    decoded->string_count = (size_t)(string - decoded->strings);
    return from;
}

static void store_held_rows(Delivery *delivery)
{
    size_t values = delivery->held_values;
    if (!values)
        return;
    Decoded held = {delivery->held.data, .row_count = values / (size_t)delivery->shape.count};
    if (delivery->shape.has_strings) {
        const VrtValue *records = held.rows;
        array_make_room(&delivery->decoded, values);
        array_make_room(&delivery->strings, values);
        held = (Decoded){delivery->decoded.data, delivery->strings.data, 0, 0};
        decode(&delivery->shape, records, records + values, values, &held);
        strings_intern_in_crew(held.strings, held.string_count);
    }
    table_append_in_crew(delivery->target, held.rows, held.row_count);
    delivery->held_values = 0;
}

/* Until there are enough to wake the helpers for. */
static void hold_records(Delivery *delivery, const VrtValue *records, size_t values)
{
    array_ensure(&delivery->held, delivery->held_values + values);
    memcpy((VrtValue *)delivery->held.data + delivery->held_values, records,
           values * sizeof *records);
    if ((delivery->held_values += values) >= HELD_VALUES)
        store_held_rows(delivery);
}

static void store_rows(const Delivery *delivery, const VrtValue *rows, size_t count)
{
    Table *table = delivery->target;
    size_t stride = (size_t)delivery->shape.count;
    table_expect(table, count);
    if (delivery->table->keyed)
        space_resolve(table->space, rows++, stride, count,
                      (VrtVertex *)table->vertices.data + table->count);
    table_append_columns(table, rows, stride, count);
}

static void store_with_strings(const Delivery *delivery, const VrtValue *from, const VrtValue *end)
{
    VrtValue rows[INTERNED_VALUES];
    WireString strings[INTERNED_VALUES];
    for (Decoded some = {rows, strings, 0, 0}; from < end;) {
        from = decode(&delivery->shape, from, end, INTERNED_VALUES, &some);
        strings_intern_all(strings, some.string_count);
        store_rows(delivery, rows, some.row_count);
    }
}

static void store_records(Delivery *delivery, const VrtValue *records, size_t values)
{
    if (bsp_crew_size() > 1 && delivery->target->keyed)
        hold_records(delivery, records, values);
    else if (delivery->shape.has_strings)
        store_with_strings(delivery, records, records + values);
    else
        store_rows(delivery, records, values / (size_t)delivery->shape.count);
}

static void receive_rows(void *delivery, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    store_records(delivery, batch, size / sizeof(VrtValue));
}

static inline __attribute__((always_inline)) void
send_numbers(const Space *space, const VrtValue *rows, size_t count, size_t arity)
{
    for (const VrtValue *row = rows; row < rows + count * arity; row += arity)
        memcpy(bsp_reserve(0, space_owner(space, *row), arity * sizeof *row), row,
               arity * sizeof *row);
}

/* A hub keeps the first row from each rank, so that it is seen to have some. Should two names share
 * a hash, the later one keeps all. Those of `row` may be lent. */
static int owner_of_row(const Delivery *delivery, const VrtValue *row)
{
    const Space *space = delivery->target->space;
    if (!delivery->hub_states)
        return space_owner(space, *row);
    bool is_name = space->of_strings;
    const Hub *hub = sharding_split_hub(&space->sharding, word_of_value(*row, is_name));
    if (!hub)
        return space_owner(space, *row);
    VrtValue *seen = &delivery->hub_states[hub - space->sharding.hubs];
    // NOLINTNEXTLINE(*NullDereference): a row with a key has a first value
    VrtValue mark = is_name ? VRT_S(vrt_string(row->s->bytes, row->s->length)) : VRT_I(1);
    bool moves = seen->i == mark.i;
    if (!seen->i)
        *seen = mark;
    return space_owner(space, row[moves]);
}

static void send_rows(Delivery *delivery, const VrtValue *rows, size_t count)
{
    const Space *space = delivery->target->space;
    const Shape *shape = &delivery->shape;
    bool is_plain = !shape->has_strings && !delivery->hub_states;
    if (delivery->digests)
        delivery->table->input_digest += identity_of_rows(delivery->table, rows, count);
    if (is_plain && bsp_size() == 1)
        store_records(delivery, rows, count * (size_t)shape->count);
    else if (is_plain && shape->count == 2)
        send_numbers(space, rows, count, 2);
    else if (is_plain && shape->count == 3)
        send_numbers(space, rows, count, 3);
    else
        for (; count-- > 0; rows += shape->count)
            wire_put(bsp_reserve(0, owner_of_row(delivery, rows),
                                 wire_words(shape, rows) * sizeof *rows),
                     shape, rows);
}

void delivery_send(void *context, VrtValue *rows, size_t count)
{
    Delivery *delivery = context;
    const int *order = delivery->table->loaded_order;
    size_t arity = (size_t)delivery->shape.count;
    VrtValue turned[TURNED_VALUES];
    if (!delivery->table->loaded_as) {
        send_rows(delivery, rows, count);
        return;
    }
    for (size_t some; count > 0; count -= some) {
        some = MIN(count, TURNED_VALUES / arity);
        VrtValue *to = turned;
        for (size_t row = 0; row < some; row++, rows += arity)
            for (size_t column = 0; column < arity; column++)
                *to++ = rows[order[column]];
        send_rows(delivery, turned, some);
    }
}

void delivery_begin(Delivery *delivery, Table *table, bool digests)
{
    Table *stored = table->loaded_as ? table->loaded_as : table;
    stored->has_spread_hubs = stored->may_spread_hubs && stored->space->sharding.has_split_hubs;
    *delivery = (Delivery){table,
                           table_for_input(stored),
                           shape_of_row(stored, 0),
                           digests,
                           .held = {.width = sizeof(VrtValue)},
                           .decoded = {.width = sizeof(VrtValue)},
                           .strings = {.width = sizeof(WireString)}};
    if (stored->has_spread_hubs)
        delivery->hub_states =
            program_allocate((stored->space->sharding.hub_mask + 1) * sizeof(VrtValue));
    table->input_digest = 0;
    delivery_go_on(delivery);
}

void delivery_go_on(Delivery *delivery)
{
    bsp_listen(1, receive_rows, delivery);
}

void delivery_end(Delivery *delivery)
{
    bsp_end_superstep(NULL);
    store_held_rows(delivery);
    array_release(&delivery->held);
    array_release(&delivery->decoded);
    array_release(&delivery->strings);
}
