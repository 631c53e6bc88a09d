/* The neighbours that two vertices have in common. Each of the two tells its neighbours, and those
 * that hear from both are the answer. The twin of ../mutual_neighbours.sl. */
#include <s2bsp_pregel.h>

enum { FROM_A = 1, FROM_B = 2 };

static PregelId a, b;
static PregelOutput mutual;

static void setup(void)
{
    pregel_edge_input("Edge(long s, long t)", PREGEL_DIRECTED);
    a = pregel_long_constant("a", 1);
    b = pregel_long_constant("b", 2);
    mutual = pregel_output("Mutual(long v)");
}

static void combine(void *into, const void *message)
{
    *(int *)into |= *(const int *)message;
}

static void compute(PregelVertex *vertex)
{
    int own = (vertex->id == a ? FROM_A : 0) | (vertex->id == b ? FROM_B : 0), heard = 0;
    if (own && pregel_superstep() == 0)
        pregel_send_to_all(vertex, &own, 1);
    PREGEL_EACH_MESSAGE (int, senders, vertex)
        heard |= *senders;
    if (heard == (FROM_A | FROM_B))
        pregel_write(mutual, vertex->id);
    pregel_vote_to_halt(vertex);
}

int main(int argc, char **argv)
{
    PregelProgram program = {
        .setup = setup, .compute = compute, .combiner = combine, .message_size = sizeof(int)};
    return pregel_run(argc, argv, &program);
}
