#include "vertex_rt/pregel/combiners.h"

#include <string.h>

#define DEFINE_COMBINER(name, how)             \
    void name(void *into, const void *message) \
    {                                          \
        VrtValue a, b;                         \
        memcpy(&a, into, sizeof a);            \
        memcpy(&b, message, sizeof b);         \
        a = fold_values(how, a, b);            \
        memcpy(into, &a, sizeof a);            \
    }

DEFINE_COMBINER(pregel_sum_long, PREGEL_LONG_SUM)
DEFINE_COMBINER(pregel_min_long, PREGEL_LONG_MIN)
DEFINE_COMBINER(pregel_max_long, PREGEL_LONG_MAX)
DEFINE_COMBINER(pregel_sum_double, PREGEL_DOUBLE_SUM)
DEFINE_COMBINER(pregel_min_double, PREGEL_DOUBLE_MIN)
DEFINE_COMBINER(pregel_max_double, PREGEL_DOUBLE_MAX)

int combiner_kind(PregelCombiner *combiner)
{
    PregelCombiner *const built_in[] = {pregel_sum_long,   pregel_min_long,   pregel_max_long,
                                        pregel_sum_double, pregel_min_double, pregel_max_double};
    for (int how = PREGEL_LONG_SUM; how <= PREGEL_DOUBLE_MAX; how++)
        if (combiner == built_in[how])
            return how;
    return -1;
}
