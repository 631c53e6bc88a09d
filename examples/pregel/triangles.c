/* Counts the triangles of the graph taken as undirected. Each edge is directed towards its end of
 * higher degree, which keeps the lists short, and each vertex sends its list to the vertices on it.
 * Messages are lists, so there is nothing to combine. The twin of ../triangles.sl. */
#include "id_list.h"

typedef struct {
    PregelId id;
    size_t degree;
} Neighbour;

typedef struct {
    PregelId *ids;
    size_t count;
} Higher;

static PregelAggregator triangles;
static PregelOutput total;

static void setup(void)
{
    pregel_edge_input("Edge(long s, long t)", PREGEL_UNDIRECTED);
    triangles = pregel_persistent_aggregator("triangles", PREGEL_LONG_SUM);
    total = pregel_output("Triangles(long n)");
}

static void send_higher_neighbours(PregelVertex *vertex, Higher *higher)
{
    higher->ids = new_ids(vertex->message_count);
    PREGEL_EACH_MESSAGE (Neighbour, other, vertex)
        if (other->degree > vertex->edge_count ||
            (other->degree == vertex->edge_count && other->id > vertex->id))
            higher->ids[higher->count++] = other->id;
    sort_ids(higher->ids, higher->count);
    if (higher->count > 1)
        pregel_send_to_many(higher->ids, higher->count, higher->ids, higher->count);
}

static void compute(PregelVertex *vertex)
{
    Higher *higher = vertex->value;
    if (pregel_superstep() == 0) {
        Neighbour self = {vertex->id, vertex->edge_count};
        pregel_send_to_all(vertex, &self, 1);
    } else if (pregel_superstep() == 1) {
        send_higher_neighbours(vertex, higher);
    } else {
        PREGEL_EACH_MESSAGE (PregelId, theirs, vertex)
            pregel_aggregate_long(triangles,
                                  count_common(theirs, theirs_count, higher->ids, higher->count));
        free(higher->ids);
        pregel_vote_to_halt(vertex);
    }
}

static void write_totals(void)
{
    pregel_write(total, pregel_aggregated_long(triangles));
}

int main(int argc, char **argv)
{
    PregelProgram program = {.setup = setup,
                             .compute = compute,
                             .write_totals = write_totals,
                             .value_size = sizeof(Higher)};
    return pregel_run(argc, argv, &program);
}
