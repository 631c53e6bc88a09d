/* Makes one kind of change to the graph in each superstep, and prints the graph that is left. */
#include <s2bsp_pregel.h>

static PregelOutput edges, lone, sizes;

static void setup(void)
{
    pregel_edge_input("Edge(long s, long t, double w)", PREGEL_DIRECTED);
    edges = pregel_output("Left(long s, long t, double w)");
    lone = pregel_output("Lone(long v)");
    sizes = pregel_output("Size(long superstep, long vertices, long edges)");
}

static void master(void)
{
    pregel_write(sizes, pregel_superstep(), pregel_vertex_count(), pregel_edge_count());
}

static void change_own_edges(PregelVertex *vertex)
{
    for (size_t edge = vertex->edge_count; edge-- > 0;)
        if (pregel_edge_value(vertex, edge) < 0)
            pregel_remove_edge(vertex, edge);
        else
            pregel_set_edge_value(vertex, edge, 10 * pregel_edge_value(vertex, edge));
    if (vertex->id == 4)
        pregel_add_edge(vertex, 1, 0.5);
}

/* In the reverse of the order in which they take effect. */
static void request_changes(void)
{
    pregel_request_add_edge(3, 1, 7);
    pregel_request_add_edge(8, 2, 6);
    pregel_request_add_vertex(9);
    pregel_request_add_vertex(1);
    pregel_request_remove_vertex(3);
    pregel_request_remove_vertex(5);
    pregel_request_remove_edges(1, 2);
}

static void compute(PregelVertex *vertex)
{
    if (pregel_superstep() == 0)
        change_own_edges(vertex);
    if (pregel_superstep() == 1 && vertex->id == 2)
        request_changes();
    if (pregel_superstep() == 2 && vertex->id == 9)
        pregel_send(100, &vertex->id, 1);
    if (pregel_superstep() > 0)
        pregel_vote_to_halt(vertex);
}

static void write_vertex(PregelVertex *vertex)
{
    for (size_t edge = 0; edge < vertex->edge_count; edge++)
        pregel_write(edges, vertex->id, pregel_edge_target(vertex, edge),
                     pregel_edge_value(vertex, edge));
    if (!vertex->edge_count)
        pregel_write(lone, vertex->id);
}

int main(int argc, char **argv)
{
    PregelProgram program = {
        .setup = setup, .master = master, .compute = compute, .write_vertex = write_vertex};
    return pregel_run(argc, argv, &program);
}
