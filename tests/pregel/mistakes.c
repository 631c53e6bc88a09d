/* Makes the mistake that -D mistake=N picks. */
#include <s2bsp_pregel.h>

static int64_t mistake;
static PregelAggregator sum;
static PregelOutput out;

static void setup(void)
{
    mistake = pregel_long_constant("mistake", -1);
    pregel_edge_input(mistake == 0 ? "Edge(long s, lung t)" : "Edge(long s, long t)",
                      PREGEL_DIRECTED);
    sum = pregel_aggregator("sum", PREGEL_LONG_SUM);
    out = pregel_output("Out(long v)");
}

static void compute(PregelVertex *vertex)
{
    int64_t items[] = {INT64_MAX, 1};
    if (mistake == 1)
        pregel_halt();
    if (mistake == 2)
        pregel_edge_target(vertex, vertex->edge_count);
    if (mistake == 3)
        pregel_send(1, items, 2);
    if (mistake == 4)
        pregel_aggregate_double(sum, 1);
    if (mistake == 5)
        pregel_write(out, 1.5);
    if (mistake == 6)
        pregel_write(out, 1, 2);
    if (mistake == 7)
        pregel_aggregate_long(sum, INT64_MAX);
    if (mistake == 8 && pregel_superstep() == 0)
        pregel_send(1, items, 1);
    pregel_vote_to_halt(vertex);
}

int main(int argc, char **argv)
{
    PregelProgram program = {.setup = setup,
                             .compute = compute,
                             .combiner = pregel_sum_long,
                             .message_size = sizeof(int64_t)};
    return pregel_run(argc, argv, &program);
}
