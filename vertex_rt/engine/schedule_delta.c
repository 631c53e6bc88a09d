/* Delta stepping (Meyer and Sanders; for any monotone aggregate, Seo et al.). In a superstep each
 * rank runs, best first, its rows within delta of the best value that waits anywhere.
 *
 * Since a rank keeps its own rows in order, delta only bounds how far it may run ahead of news from
 * the others. Too small a delta costs supersteps, too large a one makes rows run twice. So delta
 * widens while supersteps are short and little is repeated, and narrows otherwise. That needs no
 * notion of a weight. */
#include "bsp/tasks.h"
#include "vertex_rt/engine/best_first.h"
#include "vertex_rt/engine/divergence.h"
#include "vertex_rt/engine/limits.h"
#include "vertex_rt/engine/ordering.h"
#include "vertex_rt/engine/rows.h"
#include "vertex_rt/engine/schedules.h"
#include "vertex_rt/engine/vote.h"

#include <math.h>

/* Per thread, in units of work. */
enum {
    SUPERSTEP_COST = 200,       /* what an exchange costs */
    AMPLE_WORK = 1 << 13,       /* so much that the exchange no longer matters */
    SUPERSTEP_BUDGET = 1 << 14, /* after this much on values past the best, a rank exchanges */
    LONGEST_SUPERSTEP = 1 << 20,
};
/* Once a rule has improved on the best value, `auto` tries dependency order after this share of the
 * edges, and changes to bsp after so many runs. */
enum { SHARE_BEFORE_ORDER = 64, MOST_RUNS_PER_ROW = 3 };
static const double widen = 1.25, narrow = 0.6;

static double adapt(double delta, double least_before, const BspVote *vote)
{
    double threads = bsp_size() + bsp_processes() * bsp_helpers();
    double work = vote->sums[VOTE_WORK] / threads, waste = vote->sums[VOTE_REPEATED_WORK] / threads;
    double advance = vote->least - least_before;
    if (waste > SUPERSTEP_COST || work > 1.5 * AMPLE_WORK)
        return delta * narrow;
    /* A front that moves far less than delta is held back by something else. */
    if (2 * waste > SUPERSTEP_COST || work > AMPLE_WORK || !isfinite(advance) ||
        advance <= delta / 4)
        return delta;
    return fmax(delta * widen, advance / 2);
}

/* Rows at the best value are final unless a rule can improve on what it reads. */
static void run_bucket(double least, double end, uint64_t budget)
{
    uint64_t crew = (uint64_t)bsp_crew_size();
    agenda()->limit = least;
    uint64_t work = best_first_run(crew * budget);
    agenda()->limit = end;
    if (work < crew * SUPERSTEP_BUDGET)
        best_first_run(crew * SUPERSTEP_BUDGET - work);
}

/* The last priority of the bucket that holds `least`. */
static double bucket_end(double least, double delta)
{
    double end = nextafter((floor(least / delta) + 1) * delta, -INFINITY);
    return isfinite(end) ? MAX(end, least) : least;
}

typedef struct {
    BspVote vote;
    double delta; /* unless the user has chosen one */
    /* Whether a rule has improved on the best value, as under a $max of lengths. Best first may
     * then be the worst of orders. */
    bool regresses;
    double work, work_before_order;
} Stepping;

static bool has_work(void *stepping)
{
    return ((const Stepping *)stepping)->vote.sums[VOTE_WAITING] > 0;
}

static bool watches_for_regress(void)
{
    return engine()->schedule.mode == MODE_AUTO && epoch()->derived->len == 1;
}

/* A search that stays small is not worth a pass over all edges. */
static void heed_regress(Stepping *stepping, double least_before)
{
    if (!stepping->regresses && stepping->vote.least < least_before && watches_for_regress()) {
        stepping->regresses = true;
        stepping->work_before_order =
            ordering_is_possible() ? ordering_cost().edges / SHARE_BEFORE_ORDER : 0;
    }
    stepping->work += stepping->vote.sums[VOTE_WORK];
    if (stepping->regresses && stepping->work >= stepping->work_before_order &&
        ordering_is_possible())
        stepping->vote = ordering_run();
}

static bool run_superstep(void *context)
{
    Stepping *stepping = context;
    const double *sums = stepping->vote.sums;
    double chosen = engine()->schedule.delta, least = stepping->vote.least;
    if (divergence_suspected(sums[VOTE_RUNS], sums[VOTE_ROWS]) ||
        (stepping->regresses && sums[VOTE_RUNS] > MOST_RUNS_PER_ROW * sums[VOTE_ROWS] &&
         !ordering_is_possible()))
        return false;
    agenda()->floor = !stepping->regresses && watches_for_regress() ? key_of(least) : 0;
    run_bucket(least, chosen > 0 ? bucket_end(least, chosen) : fmax(least + stepping->delta, least),
               stepping->regresses ? SUPERSTEP_BUDGET : LONGEST_SUPERSTEP);
    agenda()->floor = 0;
    stepping->vote = rules_end_superstep();
    epoch()->supersteps += (uint64_t)epoch()->depth + 1;
    stepping->delta = adapt(stepping->delta, least, &stepping->vote);
    heed_regress(stepping, least);
    return true;
}

bool schedule_delta(BspVote vote)
{
    static const Stepper stepper = {has_work, limits_cut_epoch, run_superstep};
    return supersteps_run(&stepper, &(Stepping){.vote = vote}, &epoch()->supersteps,
                          (uint64_t)epoch()->depth + 1);
}
