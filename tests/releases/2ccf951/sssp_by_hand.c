/* Shortest paths from one vertex, as in Malewicz et al. The twin of ../sssp.sl. */
#include <s2bsp_pregel.h>

typedef struct {
    double distance;
    bool reached;
} Path;

static PregelId source;
static PregelOutput paths;

static void setup(void)
{
    pregel_edge_input("Edge(long s, long t, double w)", PREGEL_DIRECTED);
    source = pregel_long_constant("source", 1);
    paths = pregel_output("Path(long t, double d)");
}

/* The source has a distance even if no edge mentions it. */
static void master(void)
{
    if (pregel_superstep() == 0)
        pregel_request_add_vertex(source);
    if (pregel_superstep() > pregel_vertex_count())
        vrt_fail(NULL, "the graph has a cycle of negative weight");
}

static void compute(PregelVertex *vertex)
{
    Path *path = vertex->value;
    bool improved = pregel_superstep() == 0 && vertex->id == source;
    PREGEL_EACH_MESSAGE (double, distance, vertex)
        if (!path->reached || *distance < path->distance) {
            path->distance = *distance;
            improved = true;
        }
    path->reached |= improved;
    for (size_t edge = 0; improved && edge < vertex->edge_count; edge++) {
        double distance = path->distance + pregel_edge_value(vertex, edge);
        pregel_send_along(vertex, edge, &distance, 1);
    }
    pregel_vote_to_halt(vertex);
}

static void write_vertex(PregelVertex *vertex)
{
    const Path *path = vertex->value;
    if (path->reached)
        pregel_write(paths, vertex->id, path->distance);
}

static void show_path(FILE *to, const void *value, size_t size)
{
    (void)size;
    const Path *path = value;
    if (path->reached)
        fprintf(to, "%g", path->distance);
}

int main(int argc, char **argv)
{
    PregelProgram program = {.setup = setup,
                             .master = master,
                             .compute = compute,
                             .write_vertex = write_vertex,
                             .value_size = sizeof(Path),
                             .combiner = pregel_min_double,
                             .message_size = sizeof(double),
                             .show_value = show_path};
    return pregel_run(argc, argv, &program);
}
