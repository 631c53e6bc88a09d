/* Every row goes to the owner of its key, who turns the ids into vertex numbers and appends it. */
#include "bsp/exchange.h"
#include "bsp/tasks.h"
#include "vertex_rt/base/strings.h"
#include "vertex_rt/checkpoint/identity.h"
#include "vertex_rt/io/load.h"
#include "vertex_rt/store/bulk.h"

enum { TURNED_VALUES = 2048, INTERNED_VALUES = 256, HELD_VALUES = 1 << 17 };

static void store_held_rows(Delivery *delivery)
{
    if (delivery->held_values)
        table_append_in_crew(delivery->target, delivery->held.data,
                             delivery->held_values / (size_t)delivery->shape.count);
    delivery->held_values = 0;
}

/* Until there are enough to wake the helpers for. */
static void hold_rows(Delivery *delivery, const VrtValue *rows, size_t values)
{
    array_make_room(&delivery->held, HELD_VALUES + values);
    memcpy((VrtValue *)delivery->held.data + delivery->held_values, rows, values * sizeof *rows);
    if ((delivery->held_values += values) >= HELD_VALUES)
        store_held_rows(delivery);
}

static void store_rows(Delivery *delivery, const VrtValue *rows, size_t count)
{
    Table *table = delivery->target;
    size_t stride = (size_t)delivery->shape.count;
    if (bsp_crew_size() > 1 && table->keyed) {
        hold_rows(delivery, rows, count * stride);
        return;
    }
    table_expect(table, count);
    if (delivery->table->keyed)
        space_resolve(table->space, rows++, stride, count,
                      (VrtVertex *)table->vertices.data + table->count);
    table_append_columns(table, rows, stride, count);
}

/* Stores some of the rows, and returns where the others start. */
static const VrtValue *store_with_strings(Delivery *delivery, const VrtValue *from,
                                          const VrtValue *end)
{
    const Shape *shape = &delivery->shape;
    VrtValue rows[INTERNED_VALUES], *to = rows;
    WireString strings[INTERNED_VALUES];
    size_t count = 0;
    while (from < end && to + shape->count <= rows + INTERNED_VALUES)
        for (int column = 0; column < shape->count; column++, to++) {
            if (shape->is_string[column])
                strings[count++] = (WireString){(const uint64_t *)from, to, 0};
            *to = *from;
            from += shape->is_string[column] ? 1 + ((size_t)from->i + 7) / 8 : 1;
        }
    strings_intern_all(strings, count);
    store_rows(delivery, rows, (size_t)((to - rows) / shape->count));
    return from;
}

static void receive_rows(void *context, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    Delivery *delivery = context;
    if (!delivery->shape.has_strings)
        store_rows(delivery, batch, size / sizeof(VrtValue) / (size_t)delivery->shape.count);
    else
        for (const VrtValue *from = batch, *end = from + size / sizeof *from; from < end;)
            from = store_with_strings(delivery, from, end);
}

static inline __attribute__((always_inline)) void
send_numbers(const Space *space, const VrtValue *rows, size_t count, size_t arity)
{
    for (const VrtValue *row = rows; row < rows + count * arity; row += arity)
        memcpy(bsp_reserve(0, space_owner(space, *row), arity * sizeof *row), row,
               arity * sizeof *row);
}

static void send_rows(Delivery *delivery, const VrtValue *rows, size_t count)
{
    const Space *space = delivery->target->space;
    const Shape *shape = &delivery->shape;
    if (delivery->digests)
        delivery->table->input_digest += identity_of_rows(delivery->table, rows, count);
    if (!shape->has_strings && bsp_size() == 1)
        store_rows(delivery, rows, count);
    else if (!shape->has_strings && shape->count == 2)
        send_numbers(space, rows, count, 2);
    else if (!shape->has_strings && shape->count == 3)
        send_numbers(space, rows, count, 3);
    else
        for (; count-- > 0; rows += shape->count)
            wire_put(
                bsp_reserve(0, space_owner(space, *rows), wire_words(shape, rows) * sizeof *rows),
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
        for (VrtValue *to = turned; to < turned + some * arity; rows += arity)
            for (size_t column = 0; column < arity; column++)
                *to++ = rows[order[column]];
        send_rows(delivery, turned, some);
    }
}

void delivery_begin(Delivery *delivery, Table *table, bool digests)
{
    Table *stored = table->loaded_as ? table->loaded_as : table;
    *delivery = (Delivery){table, table_for_input(stored), shape_of_row(stored, 0), digests,
                           .held = {.width = sizeof(VrtValue)}};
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
}
