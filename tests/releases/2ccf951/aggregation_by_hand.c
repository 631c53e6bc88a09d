/* No vertex halts. The master prints the aggregators, steers by one, and ends the run. */
#include <s2bsp_pregel.h>

static PregelAggregator factor, sum, total, least;
static PregelOutput seen, last;

static void setup(void)
{
    pregel_edge_input("Edge(long s, long t)", PREGEL_DIRECTED);
    pregel_vertex_input("Vertex(long v, double x)");
    factor = pregel_aggregator("factor", PREGEL_LONG_MAX);
    sum = pregel_aggregator("sum", PREGEL_LONG_SUM);
    total = pregel_persistent_aggregator("total", PREGEL_LONG_SUM);
    least = pregel_aggregator("least", PREGEL_DOUBLE_MIN);
    seen = pregel_output("Seen(long superstep, long sum, long total)");
    last = pregel_output("Last(double least)");
}

static void master(void)
{
    pregel_write(seen, pregel_superstep(), pregel_aggregated_long(sum),
                 pregel_aggregated_long(total));
    pregel_set_aggregated_long(factor, pregel_superstep() + 1);
    if (pregel_superstep() == 3)
        pregel_halt();
}

static void compute(PregelVertex *vertex)
{
    pregel_aggregate_long(sum, vertex->id * pregel_aggregated_long(factor));
    pregel_aggregate_long(total, 1);
    pregel_aggregate_double(least, *(double *)vertex->value);
}

static void write_totals(void)
{
    pregel_write(last, pregel_aggregated_double(least));
}

int main(int argc, char **argv)
{
    PregelProgram program = {.setup = setup,
                             .master = master,
                             .compute = compute,
                             .write_totals = write_totals,
                             .value_size = sizeof(double)};
    return pregel_run(argc, argv, &program);
}
