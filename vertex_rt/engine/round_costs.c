/* The unit is one message of a round that is derived anew. Filling the ledgers costs about as much
 * as PATIENCE such rounds, so a loop waits that long first, and twice as long after each setback.
 */
#include "vertex_rt/engine/round_costs.h"

#include "vertex_rt/store/revision.h"

enum { PATIENCE = 16, MOST_SETBACKS = 32 };

static const struct {
    double vertex; /* to empty and scan a table, per vertex of its space */
    double adjusted_visit, adjusted_message;
} weights = {0.4, 2, 6};

enum { MESSAGES, VERTICES, ROWS, CHANGED_ROWS, FIGURES };

static void count_changes(Carry carry, int64_t *figures)
{
    const Space *space = carry.table->space;
    figures[VERTICES] += space->count;
    if (!carry.older)
        return;
    table_open(carry.table);
    table_open(carry.older);
    for (VrtVertex vertex = space_next_own(space, 0); vertex < space->count;
         vertex = space_next_own(space, vertex + 1)) {
        VrtSpan now = table_rows_at(carry.table, vertex),
                before = table_rows_at(carry.older, vertex);
        figures[ROWS] += vrt_count(now);
        if (!table_rows_equal(carry.table, now, carry.older, before))
            figures[CHANGED_ROWS] += vrt_count(now) + vrt_count(before);
    }
}

static uint64_t patience(const RoundCosts *costs)
{
    return (uint64_t)PATIENCE << costs->setbacks;
}

void round_costs_note_anew(RoundCosts *costs, const GArray *carries)
{
    int64_t figures[FIGURES] = {(int64_t)(vrt_messages - costs->messages_before)};
    costs->messages_before = vrt_messages;
    if (++costs->rounds < patience(costs))
        return;
    for (guint i = 0; i < carries->len; i++)
        count_changes(g_array_index(carries, Carry, i), figures);
    bsp_reduce(figures, FIGURES, BSP_SUM);
    double work = (double)(figures[MESSAGES] + figures[ROWS]),
           share = (double)figures[CHANGED_ROWS] / (double)MAX(figures[ROWS], 1);
    costs->anew = work + weights.vertex * (double)figures[VERTICES];
    costs->favour_adjusting = weights.adjusted_message * share * work < costs->anew / 2;
    costs->rounds = 0;
    costs->loss = 0;
}

/* The first round fills the ledgers, which says nothing of the later ones. */
void round_costs_note_adjusted(RoundCosts *costs, RoundWork work)
{
    double cost = weights.adjusted_visit * work.visits + weights.adjusted_message * work.messages;
    if (costs->rounds++)
        costs->loss = MAX(costs->loss + cost - costs->anew, 0);
    costs->favour_adjusting = costs->loss <= PATIENCE * costs->anew;
}

void round_costs_note_stop(RoundCosts *costs)
{
    bool has_paid = costs->favour_adjusting && costs->rounds >= PATIENCE;
    costs->setbacks = has_paid ? 0 : MIN(costs->setbacks + 1, MOST_SETBACKS);
    costs->favour_adjusting = false;
    costs->rounds = 0;
}
