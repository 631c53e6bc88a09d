/* PageRank by rounds. An aggregator spreads the rank of vertices without edges over all vertices.
 * The twin of ../pagerank.sl. */
#include <s2bsp_pregel.h>

static int64_t rounds;
static double damping;
static PregelAggregator lost;
static PregelOutput ranks;

static void setup(void)
{
    pregel_edge_input("Edge(long s, long t)", PREGEL_DIRECTED);
    rounds = pregel_long_constant("rounds", 20);
    damping = pregel_double_constant("damping", 0.85);
    lost = pregel_aggregator("lost", PREGEL_DOUBLE_SUM);
    ranks = pregel_output("Rank(long v, double r)");
}

static void compute(PregelVertex *vertex)
{
    double *rank = vertex->value, size = (double)pregel_vertex_count();
    double received = pregel_aggregated_double(lost) / size;
    PREGEL_EACH_MESSAGE (double, share, vertex)
        received += *share;
    *rank = pregel_superstep() == 0 ? 1 / size : (1 - damping) / size + damping * received;
    if (pregel_superstep() >= rounds) {
        pregel_vote_to_halt(vertex);
    } else if (vertex->edge_count) {
        double share = *rank / (double)vertex->edge_count;
        pregel_send_to_all(vertex, &share, 1);
    } else {
        pregel_aggregate_double(lost, *rank);
    }
}

static void write_vertex(PregelVertex *vertex)
{
    pregel_write(ranks, vertex->id, *(double *)vertex->value);
}

int main(int argc, char **argv)
{
    PregelProgram program = {.setup = setup,
                             .compute = compute,
                             .write_vertex = write_vertex,
                             .value_size = sizeof(double),
                             .combiner = pregel_sum_double,
                             .message_size = sizeof(double),
                             .show_value = pregel_show_doubles};
    return pregel_run(argc, argv, &program);
}
