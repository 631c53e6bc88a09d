/* Between two ranks, each edge needs a message per round: either its target's sum from a proxy, or
 * its source's value to a mirror. The fewest messages are a least vertex cover of those edges.
 *
 * That is approximated in one pass. A target's proxy is shared among the edges into it. A source
 * gets a mirror on a rank if the shares of its edges there add up to more than one proxy. */
#include "vertex_rt/store/mirror_choice.h"

/* A hub has at least so many edges, and SPLIT_PART of a rank's mean. */
enum { FEWEST_EDGES_OF_HUB = 1024 };

/* Moving the edges must leave at most this share of the messages, and those must be more than one
 * for so many edges. */
static const double most_left = 0.75, least_proxies = 1.25;
enum { EDGES_PER_MESSAGE = 32 };

typedef struct {
    const Table *edges;
    const Space *space; /* of the targets */
    const VrtVertex *targets;
    VrtRow hub_edges;
    Array entering; /* of uint32_t per target: its edges; with `is_needed`, only to save messages */
    Array is_needed; /* of bool per target: whether one of those stays */
    Array ranks;     /* of Tally */
    Array touched;   /* of int32_t: the ranks that the current source has edges to */
    size_t count;    /* of mirrors */
} Chooser;

typedef struct {
    double proxies; /* the current source's share of them */
    uint32_t slots;
} Tally;

static int owner_of(const Chooser *chooser, VrtRow row)
{
    return space_home(chooser->space, chooser->targets[row])->rank;
}

static void choose_for(Chooser *chooser, Mirrors *mirrors, VrtSpan rows)
{
    Tally *ranks = chooser->ranks.data;
    int32_t *touched = chooser->touched.data, count = 0;
    const uint32_t *entering = chooser->entering.data;
    bool is_hub = vrt_count(rows) >= chooser->hub_edges;
    for (VrtRow row = rows.row; (is_hub || entering) && row < rows.end; row++) {
        int rank = touched[count] = owner_of(chooser, row);
        count += ranks[rank].proxies == 0;
        ranks[rank].proxies += is_hub ? least_proxies : 1.0 / entering[chooser->targets[row]];
    }
    ranks[bsp_rank()].proxies = 0;
    for (VrtRow row = rows.row; entering && row < rows.end; row++)
        if (ranks[owner_of(chooser, row)].proxies < least_proxies)
            ((bool *)chooser->is_needed.data)[chooser->targets[row]] = true;
    for (int32_t *rank = touched; rank < touched + count; ranks[*rank++].proxies = 0)
        if (ranks[*rank].proxies >= least_proxies) {
            array_ensure(&mirrors->all, chooser->count + 1);
            ((Mirror *)mirrors->all.data)[chooser->count++] = (Mirror){*rank, ranks[*rank].slots++};
        }
}

static void choose_all(Chooser *chooser, Mirrors *mirrors)
{
    array_reserve(&mirrors->first, (size_t)mirrors->sources + 1);
    array_reserve(&chooser->ranks, (size_t)bsp_size());
    array_reserve(&chooser->touched, (size_t)bsp_size() + 1);
    array_refill(&chooser->ranks, 0);
    chooser->count = 0;
    for (VrtVertex source = 0; source < mirrors->sources; source++) {
        choose_for(chooser, mirrors, vrt_rows(&chooser->edges->head, source));
        ((VrtRow *)mirrors->first.data)[source + 1] = (VrtRow)chooser->count;
    }
}

/* Collective. */
static bool saves_messages(Chooser *chooser, Mirrors *mirrors, int64_t all_edges)
{
    enum { BEFORE, AFTER, FIGURES };
    array_reserve(&chooser->entering, (size_t)chooser->space->count + 1);
    array_reserve(&chooser->is_needed, (size_t)chooser->space->count + 1);
    uint32_t *entering = chooser->entering.data;
    for (VrtRow row = 0; row < chooser->edges->count; row++)
        entering[chooser->targets[row]]++;
    choose_all(chooser, mirrors);
    int64_t messages[FIGURES] = {[AFTER] = (int64_t)chooser->count};
    for (VrtVertex target = 0; target < chooser->space->count; target++)
        if (!space_owns(chooser->space, target)) {
            messages[BEFORE] += entering[target] > 0;
            messages[AFTER] += ((bool *)chooser->is_needed.data)[target];
        }
    array_release(&chooser->entering);
    array_release(&chooser->is_needed);
    bsp_reduce(messages, FIGURES, BSP_SUM);
    return messages[BEFORE] > all_edges / EDGES_PER_MESSAGE &&
           (double)messages[AFTER] <= most_left * (double)messages[BEFORE];
}

bool mirrors_choose(Mirrors *mirrors, const Table *edges, const Column *targets,
                    bool to_save_messages)
{
    int64_t all_edges = bsp_reduce_one(edges->count, BSP_SUM), most = 0;
    Chooser chooser = {edges,
                       targets->space,
                       targets->values.data,
                       (VrtRow)MAX(all_edges / bsp_size() / SPLIT_PART, FEWEST_EDGES_OF_HUB),
                       {.width = sizeof(uint32_t)},
                       {.width = sizeof(bool)},
                       {.width = sizeof(Tally)},
                       {.width = sizeof(int32_t)},
                       0};
    *mirrors = (Mirrors){0, {.width = sizeof(VrtRow)}, {.width = sizeof(Mirror)}};
    for (; edges->head.first[mirrors->sources] < edges->count; mirrors->sources++)
        most = MAX(most, vrt_count(vrt_rows(&edges->head, mirrors->sources)));
    bool has_hub = bsp_reduce_one(most, BSP_MAX) >= chooser.hub_edges,
         saves = to_save_messages && saves_messages(&chooser, mirrors, all_edges);
    if (has_hub && !saves)
        choose_all(&chooser, mirrors);
    array_release(&chooser.ranks);
    array_release(&chooser.touched);
    if (!has_hub && !saves) {
        array_release(&mirrors->first);
        array_release(&mirrors->all);
    }
    return has_hub || saves;
}
