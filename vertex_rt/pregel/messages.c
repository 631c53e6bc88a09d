/* Sending. A message's record is its header, its receivers, and its data padded to whole words. The
 * receivers are the owner's number for one vertex; or its id; or a count and that many numbers. */
#include "vertex_rt/base/sort.h"
#include "vertex_rt/pregel/pregel.h"

enum { LARGEST_MESSAGE = 1 << 30 };

static void put_data(VrtValue *to, const void *data, size_t size)
{
    if (!size)
        return;
    to[words_for(size) - 1].i = 0;
    memcpy(to, data, size);
}

static void post(VrtVertex proxy, const void *data, size_t size)
{
    const Space *space = worker()->space;
    Home home = *space_home(space, proxy);
    bool by_id = home.vertex == VRT_NONE, is_string = by_id && space->of_strings;
    VrtValue receiver = by_id ? space->head.ids[proxy] : VRT_I(home.vertex);
    VrtValue *to = bsp_reserve(
        0, home.rank, (1 + wire_value_words(receiver, is_string) + words_for(size)) * sizeof *to);
    *to = record_header(by_id ? RECORD_MESSAGE_BY_ID : RECORD_MESSAGE, size);
    put_data(wire_put_value(to + 1, receiver, is_string), data, size);
}

/* `homes` are ranks above numbers, and sorted. */
static void post_to_many(const uint64_t *homes, size_t count, const void *data, size_t size)
{
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && homes[end] >> 32 == homes[first] >> 32)
            end++;
        size_t number_words = words_for((end - first) * sizeof(VrtVertex));
        VrtValue *to = bsp_reserve(0, (int)(homes[first] >> 32),
                                   (2 + number_words + words_for(size)) * sizeof *to);
        to[0] = record_header(RECORD_MANY, size);
        to[1].i = (int64_t)(end - first);
        to[1 + number_words].i = 0;
        for (size_t i = first; i < end; i++)
            memcpy((char *)(to + 2) + (i - first) * sizeof(VrtVertex),
                   &(VrtVertex){(VrtVertex)homes[i]}, sizeof(VrtVertex));
        put_data(to + 2 + number_words, data, size);
    }
}

static void send_uncombined(const VrtVertex *vertices, size_t count, const void *data, size_t size)
{
    Array *homes = &worker()->homes;
    const Space *space = worker()->space;
    size_t place = SIZE_MAX, shared = 0;
    array_ensure(homes, count);
    for (size_t i = 0; i < count; i++) {
        if (space_owns(space, vertices[i])) {
            place = place == SIZE_MAX ? inbox_keep(data, size) : place;
            inbox_add(vertices[i], place);
            continue;
        }
        Home home = *space_home(space, vertices[i]);
        if (count > 1 && home.vertex != VRT_NONE)
            ((uint64_t *)homes->data)[shared++] = (uint64_t)home.rank << 32 | home.vertex;
        else
            post(vertices[i], data, size);
    }
    if (bsp_size() > 2)
        sort_records(homes->data, shared, 1);
    post_to_many(homes->data, shared, data, size);
}

static inline void send(const char *call, const VrtVertex *vertices, size_t count, const void *data,
                        size_t size)
{
    const PregelProgram *program = &pregel_spec.program;
    require_phase(call, PHASE_COMPUTE);
    if (program->combiner ? size != program->message_size : size > LARGEST_MESSAGE)
        vrt_fail(NULL, "%s() is given %zu bytes, but %s is %zu", call, size,
                 program->combiner ? "message_size" : "the limit",
                 program->combiner ? program->message_size : LARGEST_MESSAGE);
    vrt_messages += count;
    if (worker()->traced)
        observe_send(vertices, count, data, size);
    if (program->combiner)
        inbox_combine(vertices, count, data);
    else
        send_uncombined(vertices, count, data, size);
}

void pregel_send_bytes(PregelId id, const void *data, size_t size)
{
    require_phase("pregel_send", PHASE_COMPUTE);
    send("pregel_send", &(VrtVertex){space_vertex(worker()->space, VRT_I(id))}, 1, data, size);
}

void pregel_send_bytes_along(const PregelVertex *vertex, size_t edge, const void *data, size_t size)
{
    send("pregel_send_along", &graph_checked_edge("pregel_send_along", vertex, edge)->targets[edge],
         1, data, size);
}

void pregel_send_bytes_to_all(const PregelVertex *vertex, const void *data, size_t size)
{
    (void)vertex;
    require_phase("pregel_send_to_all", PHASE_COMPUTE);
    send("pregel_send_to_all", node_at(worker()->running)->targets,
         node_at(worker()->running)->edge_count, data, size);
}

void pregel_send_bytes_to_many(const PregelId *ids, size_t id_count, const void *data, size_t size)
{
    Array *vertices = &worker()->receivers;
    require_phase("pregel_send_to_many", PHASE_COMPUTE);
    array_ensure(vertices, id_count);
    for (size_t i = 0; i < id_count; i++)
        ((VrtVertex *)vertices->data)[i] = space_vertex(worker()->space, VRT_I(ids[i]));
    send("pregel_send_to_many", vertices->data, id_count, data, size);
}

void messages_ship(void)
{
    if (pregel_spec.program.combiner)
        inbox_each_proxy(post);
}

const VrtValue *messages_receive(const VrtValue *record)
{
    RecordKind kind = (RecordKind)((uint64_t)record->i >> 32);
    size_t size = (uint32_t)record->i, count = kind == RECORD_MANY ? (size_t)record[1].i : 1;
    const VrtValue *data = record + 1;
    VrtValue receiver =
        wire_take_value(&data, kind == RECORD_MESSAGE_BY_ID && worker()->space->of_strings);
    VrtVertex vertex = kind == RECORD_MESSAGE_BY_ID ? space_vertex(worker()->space, receiver)
                                                    : (VrtVertex)receiver.i;
    const char *numbers = kind == RECORD_MANY ? (const char *)data : (const char *)&vertex;
    data += kind == RECORD_MANY ? words_for(count * sizeof vertex) : 0;
    if (pregel_spec.program.combiner) {
        inbox_combine(&vertex, 1, data);
        return data + words_for(size);
    }
    for (size_t i = 0, place = inbox_keep(data, size); i < count; i++) {
        VrtVertex number;
        memcpy(&number, numbers + i * sizeof number, sizeof number);
        inbox_add(number, place);
    }
    return data + words_for(size);
}
