/* Delta stepping (Meyer and Sanders; for any monotone aggregate, Seo et al.). In a superstep each
 * rank runs, best first, its rows within delta of the best value that waits anywhere.
 *
 * Since a rank keeps its own rows in order, delta only bounds how far it may run ahead of news from
 * the others. Too small a delta costs supersteps, too large a one makes rows run twice. Both costs
 * are measured, and delta is steered to where they are equal. That needs no notion of a weight. */
#include "vertex_rt/engine/engine.h"

enum {
    SUPERSTEP_BUDGET = 1 << 17, /* work after which a rank exchanges, whatever is left to do */
    SUPERSTEP_COST = 100,       /* what an exchange costs each rank, as work */
};
static const double widen = 1.25, narrow = 0.7;

static double adapt(double delta, double least_before, const BspVote *vote)
{
    double cost = (double)SUPERSTEP_COST * bsp_size(), waste = vote->sums[VOTE_REPEATED_WORK];
    double advance = vote->least - least_before;
    if (waste > cost)
        return delta * narrow;
    if (waste > cost / 2 || !isfinite(advance) || advance <= 0)
        return delta;
    if (delta == 0)
        return advance;
    /* A front that moves far less than delta is held back by something else. */
    return advance > delta / 4 ? delta * widen : delta;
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
        double least = vote.least;
        engine.limit = chosen > 0 ? bucket_end(least, chosen) : fmax(least + delta, least);
        best_first_run(SUPERSTEP_BUDGET);
        vote = mail_end_superstep();
        engine.supersteps += (uint64_t)engine.depth + 1;
        delta = adapt(delta, least, &vote);
    }
    return true;
}
