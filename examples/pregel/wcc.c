/* Weakly connected components: each vertex takes the least id that reaches it. The twin of
 * ../wcc.sl. */
#include <s2bsp_pregel.h>

static PregelOutput components;

static void setup(void)
{
    pregel_edge_input("Edge(long s, long t)", PREGEL_UNDIRECTED);
    components = pregel_output("Component(long v, long c)");
}

/* A vertex knows its neighbours' ids, so it starts from the least of those, and says nothing unless
 * that is news to some of them. */
static void compute(PregelVertex *vertex)
{
    PregelId *component = vertex->value;
    if (pregel_superstep() == 0)
        *component = vertex->id;
    PregelId least = *component;
    for (size_t edge = 0; pregel_superstep() == 0 && edge < vertex->edge_count; edge++)
        least = vrt_least_i(least, pregel_edge_target(vertex, edge));
    PREGEL_EACH_MESSAGE (PregelId, label, vertex)
        least = vrt_least_i(least, *label);
    if (least < *component) {
        *component = least;
        pregel_send_to_all(vertex, component, 1);
    }
    pregel_vote_to_halt(vertex);
}

static void write_vertex(PregelVertex *vertex)
{
    pregel_write(components, vertex->id, *(PregelId *)vertex->value);
}

int main(int argc, char **argv)
{
    PregelProgram program = {.setup = setup,
                             .compute = compute,
                             .write_vertex = write_vertex,
                             .value_size = sizeof(PregelId),
                             .combiner = pregel_min_long,
                             .message_size = sizeof(PregelId),
                             .show_value = pregel_show_longs};
    return pregel_run(argc, argv, &program);
}
