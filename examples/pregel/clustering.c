/* Local clustering coefficients: the share of possible arcs among a vertex's neighbours that exist.
 * Each vertex sends its neighbours the list of them, and each answers how many of its arcs lead
 * there. Messages are of three kinds, so there is no combiner. The twin of ../clustering.sl. */
#include "id_list.h"

enum { INTRODUCE, ASK, ANSWER, DIVIDE };

static PregelAggregator sum;
static PregelOutput local, mean;

static void setup(void)
{
    pregel_edge_input("Edge(long s, long t)", PREGEL_DIRECTED);
    sum = pregel_persistent_aggregator("sum", PREGEL_DOUBLE_SUM);
    local = pregel_output("Local(long v, double c)");
    mean = pregel_output("Mean(double c)");
}

static size_t list_targets(const PregelVertex *vertex, PregelId *ids)
{
    size_t count = 0;
    for (size_t edge = 0; edge < vertex->edge_count; edge++)
        if (pregel_edge_target(vertex, edge) != vertex->id)
            ids[count++] = pregel_edge_target(vertex, edge);
    return count;
}

/* A question is the asker, then its neighbours in either direction. Returns their number. */
static size_t ask(PregelVertex *vertex)
{
    PregelId *question = new_ids(1 + vertex->edge_count + vertex->message_count),
             *near = question + 1;
    size_t count = list_targets(vertex, near);
    PREGEL_EACH_MESSAGE (PregelId, source, vertex)
        if (*source != vertex->id)
            near[count++] = *source;
    count = sort_ids(near, count);
    question[0] = vertex->id;
    if (count > 1)
        pregel_send_to_many(near, count, question, 1 + count);
    free(question);
    return count;
}

static void answer(PregelVertex *vertex)
{
    PregelId *targets = new_ids(vertex->edge_count);
    size_t count = sort_ids(targets, list_targets(vertex, targets));
    PREGEL_EACH_MESSAGE (PregelId, question, vertex) {
        int64_t arcs = count_common(question + 1, question_count - 1, targets, count);
        if (arcs)
            pregel_send(question[0], &arcs, 1);
    }
    free(targets);
}

static void divide(PregelVertex *vertex, size_t degree)
{
    int64_t closed = 0;
    PREGEL_EACH_MESSAGE (int64_t, arcs, vertex)
        closed += *arcs;
    double coefficient = closed ? (double)closed / (double)(degree * (degree - 1)) : 0;
    pregel_write(local, vertex->id, coefficient);
    pregel_aggregate_double(sum, coefficient);
    pregel_vote_to_halt(vertex);
}

static void compute(PregelVertex *vertex)
{
    size_t *degree = vertex->value;
    if (pregel_superstep() == INTRODUCE)
        pregel_send_to_all(vertex, &vertex->id, 1);
    else if (pregel_superstep() == ASK)
        *degree = ask(vertex);
    else if (pregel_superstep() == ANSWER)
        answer(vertex);
    else
        divide(vertex, *degree);
}

static void write_totals(void)
{
    if (pregel_vertex_count())
        pregel_write(mean, pregel_aggregated_double(sum) / (double)pregel_vertex_count());
}

int main(int argc, char **argv)
{
    PregelProgram program = {.setup = setup,
                             .compute = compute,
                             .write_totals = write_totals,
                             .value_size = sizeof(size_t)};
    return pregel_run(argc, argv, &program);
}
