/* Delta stepping (Meyer and Sanders; for any monotone aggregate, Seo et al.). In a superstep each
 * rank runs, best first, its rows within delta of the best value that waits anywhere.
 *
 * Since a rank keeps its own rows in order, delta only bounds how far it may run ahead of news from
 * the others. Too small a delta costs supersteps, too large a one makes rows run twice. So delta
 * widens while supersteps are short and little is repeated, and narrows otherwise. That needs no
 * notion of a weight. */
#include "vertex_rt/engine/engine.h"

/* Per rank, in units of work. */
enum {
    SUPERSTEP_COST = 200,       /* what an exchange costs */
    AMPLE_WORK = 1 << 13,       /* so much that the exchange no longer matters */
    SUPERSTEP_BUDGET = 1 << 14, /* after this much on values past the best, a rank exchanges */
    LONGEST_SUPERSTEP = 1 << 20,
};
static const double widen = 1.25, narrow = 0.6;

static double adapt(double delta, double least_before, const BspVote *vote)
{
    double work = vote->sums[VOTE_WORK] / bsp_size(),
           waste = vote->sums[VOTE_REPEATED_WORK] / bsp_size();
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
static void run_bucket(double least, double end)
{
    engine.limit = least;
    uint64_t work = best_first_run(LONGEST_SUPERSTEP);
    engine.limit = end;
    if (work < SUPERSTEP_BUDGET)
        best_first_run(SUPERSTEP_BUDGET - work);
}

/* The last priority of the bucket that holds `least`. */
static double bucket_end(double least, double delta)
{
    double end = nextafter((floor(least / delta) + 1) * delta, -INFINITY);
    return isfinite(end) ? MAX(end, least) : least;
}

bool schedule_delta(BspVote vote)
{
    double chosen = engine.schedule.delta, delta = 0;
    while (vote.sums[VOTE_WAITING] > 0) {
        if (divergence_suspected(vote.sums[VOTE_RUNS], vote.sums[VOTE_ROWS]))
            return false;
        if (limits_cut_epoch())
            break;
        saving_take_if_due();
        double least = vote.least;
        run_bucket(least, chosen > 0 ? bucket_end(least, chosen) : fmax(least + delta, least));
        vote = superstep_end();
        engine.supersteps += (uint64_t)engine.depth + 1;
        delta = adapt(delta, least, &vote);
    }
    return true;
}
