/* Tells the recorder of --trace what a hand-written program does. A vertex's rows are its value,
 * its edges, and the messages that wait for it. */
#include "vertex_rt/base/number.h"
#include "vertex_rt/pregel/combiners.h"
#include "vertex_rt/pregel/pregel.h"

#include <stdlib.h>

enum { MOST_BYTES_SHOWN = 32 };

static void show_numbers(FILE *to, const void *data, size_t size, VrtType type)
{
    char text[LONGEST_NUMBER];
    for (size_t at = 0; at + sizeof(VrtValue) <= size; at += sizeof(VrtValue)) {
        VrtValue value;
        memcpy(&value, (const char *)data + at, sizeof value);
        fprintf(to, "%s%.*s", at ? ", " : "", (int)format_number(text, value, type), text);
    }
}

void pregel_show_longs(FILE *to, const void *data, size_t size)
{
    show_numbers(to, data, size, VRT_LONG);
}

void pregel_show_doubles(FILE *to, const void *data, size_t size)
{
    show_numbers(to, data, size, VRT_DOUBLE);
}

static void show_bytes(FILE *to, const void *data, size_t size)
{
    for (size_t i = 0; i < MIN(size, MOST_BYTES_SHOWN); i++)
        fprintf(to, "%s%02x", i ? " " : "", ((const unsigned char *)data)[i]);
    if (size > MOST_BYTES_SHOWN)
        fprintf(to, " ... of %zu bytes", size);
}

static char *shown(PregelShow *show, const void *data, size_t size)
{
    char *text = NULL;
    size_t length;
    FILE *to = open_memstream(&text, &length);
    if (!to)
        vrt_fail(NULL, "out of memory");
    (show ? show : show_bytes)(to, data, size);
    fclose(to);
    return text;
}

static char *message_text(const void *data, size_t size)
{
    int kind = combiner_kind(pregel_spec.program.combiner);
    PregelShow *built_in = kind >= PREGEL_DOUBLE_SUM ? pregel_show_doubles : pregel_show_longs;
    PregelShow *own = pregel_spec.program.show_message;
    return shown(own || kind < 0 ? own : built_in, data, size);
}

static char *name_of(VrtVertex vertex)
{
    VrtValue id = worker()->space->head.ids[vertex];
    return worker()->space->of_strings ? g_strdup(id.s->bytes)
                                       : g_strdup_printf("%" G_GINT64_FORMAT, id.i);
}

static TraceVertex traced(const char *name, VrtVertex vertex)
{
    return (TraceVertex){name, space_owner(worker()->space, worker()->space->head.ids[vertex])};
}

void observe_compute(VrtVertex vertex)
{
    g_autofree char *name = name_of(vertex);
    trace_ran(traced(name, vertex), "compute()", (TraceRow){0});
}

static TraceFate fate_of_messages(void)
{
    int kind = combiner_kind(pregel_spec.program.combiner);
    if (!pregel_spec.program.combiner)
        return TRACE_DELIVERED;
    return kind < 0 || kind == PREGEL_LONG_SUM || kind == PREGEL_DOUBLE_SUM ? TRACE_FOLDED
                                                                            : TRACE_COMPETES;
}

void observe_send(const VrtVertex *receivers, size_t count, const void *data, size_t size)
{
    g_autofree char *sender = name_of(worker()->running), *text = message_text(data, size);
    for (size_t i = 0; i < count && trace_is_on(); i++) {
        g_autofree char *receiver = name_of(receivers[i]);
        trace_message(traced(sender, worker()->running), traced(receiver, receivers[i]),
                      (TraceRow){"Inbox", text}, fate_of_messages());
    }
}

static void note_edges(TraceVertex from, const Node *node)
{
    for (size_t edge = 0; edge < node->edge_count && trace_is_on(); edge++) {
        g_autofree char *target = name_of(node->targets[edge]);
        g_autofree char *value =
            node->values ? shown(pregel_show_doubles, &node->values[edge], sizeof(double)) : NULL;
        g_autofree char *text = g_strjoin(", ", target, value, NULL);
        trace_row(from, (TraceRow){pregel_spec.edges.name, text}, true);
    }
}

static void note_vertex(VrtVertex number)
{
    const PregelProgram *program = &pregel_spec.program;
    g_autofree char *name = name_of(number);
    g_autofree char *value = shown(program->show_value, value_of(number), program->value_size);
    TraceVertex vertex = traced(name, number);
    PregelVertex next = {0};
    if (*value)
        trace_row(vertex, (TraceRow){"Value", value}, false);
    note_edges(vertex, node_at(number));
    inbox_fill(&next, number);
    for (size_t i = 0; i < next.message_count; i++) {
        g_autofree char *text = message_text(next.messages[i].data, next.messages[i].size);
        trace_row(vertex, (TraceRow){"Inbox", text}, true);
    }
    if (node_at(number)->awake)
        trace_waiting(vertex, NULL, 0);
}

void observe_barrier(const BspVote *vote)
{
    (void)vote;
    const Space *space = worker()->space;
    for (VrtVertex vertex = space_next_own(space, 0); vertex < space->count && trace_is_on();
         vertex = space_next_own(space, vertex + 1))
        if (node_at(vertex)->exists)
            note_vertex(vertex);
    trace_end_step((TraceStep){"compute()", .starts_afresh = true});
}
