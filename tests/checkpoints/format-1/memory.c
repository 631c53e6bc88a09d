/* Keeps state everywhere that a checkpoint must reach: behind a pointer in each value, in a static
 * variable of the master, and in the numbering of edges. With -D forgetful=1 it saves no values. */
#include <s2bsp_pregel.h>
#include <stdlib.h>
#include <string.h>

enum { SUPERSTEPS = 6 };

typedef struct {
    int64_t *heard; /* a total for each superstep */
} Value;

static PregelAggregator step;
static PregelOutput totals;

static void setup(void)
{
    pregel_edge_input("Edge(long s, long t)", PREGEL_DIRECTED);
    pregel_long_constant("forgetful", 0);
    step = pregel_aggregator("step", PREGEL_LONG_MAX);
    totals = pregel_output("Total(long v, long n)");
}

static void master(void)
{
    static int64_t power = 1;
    pregel_set_aggregated_long(step, power *= 3);
    if (pregel_superstep() == SUPERSTEPS)
        pregel_halt();
}

/* Each edge is used in one superstep, so the totals hold only if its number stays. */
static void compute(PregelVertex *vertex)
{
    Value *value = vertex->value;
    int64_t superstep = pregel_superstep(), one = 1;
    if (!value->heard && !(value->heard = calloc(SUPERSTEPS, sizeof *value->heard)))
        vrt_fail(NULL, "out of memory");
    value->heard[superstep] = pregel_aggregated_long(step) + (int64_t)vertex->message_count;
    for (size_t edge = (size_t)superstep; superstep < SUPERSTEPS - 1 && edge < vertex->edge_count;
         edge += SUPERSTEPS - 1)
        pregel_send_along(vertex, edge, &one, 1);
}

static void write_vertex(PregelVertex *vertex)
{
    int64_t total = 0;
    for (int i = 0; i < SUPERSTEPS; i++)
        total += ((Value *)vertex->value)->heard[i];
    pregel_write(totals, vertex->id, total);
}

static void save_value(FILE *to, const void *value)
{
    fwrite(((const Value *)value)->heard, sizeof(int64_t), SUPERSTEPS, to);
}

static void load_value(FILE *from, void *value)
{
    int64_t *heard = ((Value *)value)->heard = calloc(SUPERSTEPS, sizeof *heard);
    if (!heard || fread(heard, sizeof *heard, SUPERSTEPS, from) != SUPERSTEPS)
        vrt_fail(NULL, "a saved value is too short");
}

int main(int argc, char **argv)
{
    bool saves = strcmp(argv[argc - 1], "forgetful=1") != 0;
    PregelProgram program = {.setup = setup,
                             .master = master,
                             .compute = compute,
                             .write_vertex = write_vertex,
                             .value_size = sizeof(Value),
                             .save_value = saves ? save_value : NULL,
                             .load_value = saves ? load_value : NULL};
    return pregel_run(argc, argv, &program);
}
