/* With a combiner, each vertex and proxy has room for one message, which later ones are folded
 * into. Without, a message is stored once and its receivers are sorted by vertex when the superstep
 * ends. Either way the work follows the messages, not the size of the graph. */
#include "vertex_rt/pregel/combiners.h"
#include "vertex_rt/pregel/pregel.h"

typedef struct {
    VrtVertex vertex;
    uint64_t place;
} __attribute__((packed, aligned(4))) Delivery;

typedef struct {
    Array receivers; /* of VrtVertex, each once */
    size_t receiver_count;
    Array counts; /* per vertex: its messages, as a byte if they are combined */
    Array words;  /* a message per vertex if combined; otherwise each one's size, then its data */
    size_t word_count;
} Box;

typedef struct Messages {
    Box present, next;
    int kind;                         /* of the combiner */
    Array deliveries, sorted, ends;   /* without a combiner: as they came, then by vertex */
    size_t delivery_count, delivered; /* the second is of the present messages */
    PregelMessage combined;
} Messages;

PROGRAM_PART(Messages, inbox, 0)

void inbox_begin(void)
{
    const PregelProgram *program = &pregel_spec.program;
    size_t words = program->combiner ? (program->message_size + 7) / 8 : 1;
    inbox()->kind = combiner_kind(program->combiner);
    if (inbox()->kind >= 0 && program->message_size != sizeof(VrtValue))
        vrt_fail(NULL, "a built-in combiner needs a message_size of 8, not %zu",
                 program->message_size);
    inbox()->present = inbox()->next =
        (Box){.receivers = {.width = sizeof(VrtVertex)},
              .counts = {.width = program->combiner ? 1 : sizeof(uint32_t)},
              .words = {.width = words * sizeof(VrtValue)}};
    inbox()->deliveries.width = sizeof(Delivery);
    inbox()->sorted.width = sizeof(PregelMessage);
    inbox()->ends.width = sizeof(size_t);
}

static inline void add_receiver(Box *box, VrtVertex vertex)
{
    array_ensure(&box->receivers, box->receiver_count + 1);
    ((VrtVertex *)box->receivers.data)[box->receiver_count++] = vertex;
}

size_t inbox_keep(const void *data, size_t size)
{
    Box *box = &inbox()->next;
    size_t place = box->word_count;
    array_ensure(&box->words, box->word_count += 1 + (size + 7) / 8);
    ((size_t *)box->words.data)[place] = size;
    if (size)
        memcpy((size_t *)box->words.data + place + 1, data, size);
    return place;
}

void inbox_add(VrtVertex vertex, size_t place)
{
    Messages *own = inbox();
    array_ensure(&own->next.counts, (size_t)vertex + 1);
    uint32_t *count = (uint32_t *)own->next.counts.data + vertex;
    if (*count == UINT32_MAX)
        vrt_fail(NULL,
                 "a vertex has been sent more than the limit of 2^32 messages; use a combiner");
    if ((*count)++ == 0)
        add_receiver(&own->next, vertex);
    array_ensure(&own->deliveries, own->delivery_count + 1);
    ((Delivery *)own->deliveries.data)[own->delivery_count++] = (Delivery){vertex, place};
}

static inline __attribute__((always_inline)) void
combine_all(const VrtVertex *vertices, size_t count, const void *data, int kind)
{
    Box *box = &inbox()->next;
    size_t width = kind < 0 ? box->words.width : sizeof(VrtValue),
           size = kind < 0 ? pregel_spec.program.message_size : width;
    bool *has_one = box->counts.data;
    char *slots = box->words.data;
    VrtValue value = {0};
    if (kind >= 0)
        memcpy(&value, data, sizeof value);
    for (size_t i = 0; i < count; i++) {
        void *slot = slots + vertices[i] * width;
        if (!has_one[vertices[i]]) {
            has_one[vertices[i]] = true;
            memcpy(slot, data, size);
            add_receiver(box, vertices[i]);
        } else if (kind < 0) {
            pregel_spec.program.combiner(slot, data);
        } else {
            *(VrtValue *)slot = fold_values(kind, *(VrtValue *)slot, value);
        }
    }
}

void inbox_combine(const VrtVertex *vertices, size_t count, const void *data)
{
    Messages *own = inbox();
    array_ensure(&own->next.counts, worker()->space->count);
    array_ensure(&own->next.words, worker()->space->count);
    if (own->kind == PREGEL_DOUBLE_SUM)
        combine_all(vertices, count, data, PREGEL_DOUBLE_SUM);
    else if (own->kind == PREGEL_DOUBLE_MIN)
        combine_all(vertices, count, data, PREGEL_DOUBLE_MIN);
    else if (own->kind == PREGEL_LONG_MIN)
        combine_all(vertices, count, data, PREGEL_LONG_MIN);
    else
        combine_all(vertices, count, data, own->kind);
}

/* Shipping lets other ranks' messages in, which may move the arrays. */
void inbox_each_proxy(void (*ship)(VrtVertex proxy, const void *data, size_t size))
{
    Box *box = &inbox()->next;
    size_t size = pregel_spec.program.message_size, kept = 0;
    g_autofree char *copy = g_malloc(size);
    for (size_t i = 0; i < box->receiver_count; i++) {
        VrtVertex vertex = ((VrtVertex *)box->receivers.data)[i];
        if (space_owns(worker()->space, vertex)) {
            ((VrtVertex *)box->receivers.data)[kept++] = vertex;
            continue;
        }
        ((bool *)box->counts.data)[vertex] = false;
        ship(vertex, memcpy(copy, (char *)box->words.data + vertex * box->words.width, size), size);
    }
    box->receiver_count = kept;
}

static void sort_deliveries(const Box *box)
{
    const VrtVertex *receivers = box->receivers.data;
    const Delivery *deliveries = inbox()->deliveries.data;
    const size_t *words = box->words.data;
    array_ensure(&inbox()->ends, worker()->space->count);
    array_ensure(&inbox()->sorted, inbox()->delivery_count);
    size_t *ends = inbox()->ends.data, start = 0;
    for (size_t i = 0; i < box->receiver_count; i++) {
        ends[receivers[i]] = start;
        start += ((uint32_t *)box->counts.data)[receivers[i]];
    }
    for (size_t i = 0; i < inbox()->delivery_count; i++)
        ((PregelMessage *)inbox()->sorted.data)[ends[deliveries[i].vertex]++] =
            (PregelMessage){words + deliveries[i].place + 1, words[deliveries[i].place]};
    inbox()->delivered = inbox()->delivery_count;
    inbox()->delivery_count = 0;
}

void inbox_turn(void)
{
    Box read = inbox()->present, *box = &inbox()->present;
    for (size_t i = 0; i < read.receiver_count; i++)
        memset((char *)read.counts.data + ((VrtVertex *)read.receivers.data)[i] * read.counts.width,
               0, read.counts.width);
    read.receiver_count = read.word_count = 0;
    inbox()->present = inbox()->next;
    inbox()->next = read;
    array_ensure(&box->counts, worker()->space->count);
    if (!pregel_spec.program.combiner)
        sort_deliveries(box);
    inbox_wake_receivers();
}

void inbox_wake_receivers(void)
{
    const Box *box = &inbox()->present;
    for (size_t i = 0; i < box->receiver_count; i++) {
        graph_create(((VrtVertex *)box->receivers.data)[i]);
        graph_wake(((VrtVertex *)box->receivers.data)[i]);
    }
}

void inbox_fill(PregelVertex *vertex, VrtVertex number)
{
    const Box *box = &inbox()->present;
    bool combined = pregel_spec.program.combiner;
    vertex->message_count = number >= box->counts.capacity ? 0
                            : combined                     ? ((bool *)box->counts.data)[number]
                                                           : ((uint32_t *)box->counts.data)[number];
    if (!vertex->message_count)
        return;
    if (combined)
        inbox()->combined = (PregelMessage){(char *)box->words.data + number * box->words.width,
                                            pregel_spec.program.message_size};
    vertex->messages = combined
                           ? &inbox()->combined
                           : (PregelMessage *)inbox()->sorted.data +
                                 ((size_t *)inbox()->ends.data)[number] - vertex->message_count;
}

/* A message that is stored once for several vertices has consecutive deliveries. */
void inbox_each_message(MessageVisitor *visit, void *context)
{
    const Box *box = &inbox()->present;
    const Delivery *deliveries = inbox()->deliveries.data;
    const size_t *words = box->words.data;
    Array receivers = {.width = sizeof(VrtVertex)};
    for (size_t i = 0; pregel_spec.program.combiner && i < box->receiver_count; i++) {
        PregelVertex vertex = {0};
        inbox_fill(&vertex, ((VrtVertex *)box->receivers.data)[i]);
        visit(context, inbox()->combined, (VrtVertex *)box->receivers.data + i, 1);
    }
    for (size_t at = 0, count; at < inbox()->delivered; at += count) {
        size_t place = deliveries[at].place;
        for (count = 0; at + count < inbox()->delivered && deliveries[at + count].place == place;
             count++) {
            array_ensure(&receivers, count + 1);
            ((VrtVertex *)receivers.data)[count] = deliveries[at + count].vertex;
        }
        visit(context, (PregelMessage){words + place + 1, words[place]}, receivers.data, count);
    }
    array_release(&receivers);
}
