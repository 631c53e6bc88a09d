/* Delivers a fan-out's sends along the receivers' edges. The senders' values are laid out in an
 * outbox, and each subshard of receivers folds them into its part of an inbox, on any thread. */
#include "bsp/tasks.h"
#include "vertex_rt/engine/fan_out.h"

typedef struct {
    const VrtFanOut *fan;
    uint64_t best; /* all sends folded together, which no receiver can beat */
} Pull;

SPECIALISED void pull_meet(const Pull *pull, size_t subshard, Grading grading)
{
    const Reverse *reverse = pull->fan->reverse;
    const VrtVertex *sources = reverse->sources.data,
                    *cut = (VrtVertex *)reverse->cuts.data + subshard;
    const VrtRow *first = reverse->first.data;
    const uint64_t *outbox = pull->fan->outbox.data, best = pull->best;
    const void *cells = cells_of(pull->fan->table);
    uint64_t *inbox = pull->fan->inbox.data;
    for (VrtVertex target = cut[0]; target < cut[1]; target++) {
        uint64_t old = cell_grade(grading, cells, target), grade = old,
                 goal = fold_grades(grading, old, best);
        for (VrtRow row = first[target]; grade != goal && row < first[target + 1]; row++)
            grade = fold_grades(grading, grade, outbox[sources[row]]);
        inbox[target] = grade == old ? NO_GRADE : grade;
    }
}

static void pull_meet_subshard(void *context, size_t subshard)
{
    const Pull *pull = context;
    FOR_MEET(pull->fan->grading, pull_meet, pull, subshard);
}

static void receive_meets(const VrtFanOut *fan, Derived *derived)
{
    const uint64_t *inbox = fan->inbox.data;
    for (VrtVertex target = 0, end = fan->reverse->targets; target < end; target++)
        if (inbox[target] != NO_GRADE) {
            VrtValue value =
                ordered_value(inbox[target] ^ fan->grading.flip, fan->grading.kind == CELLS_DOUBLE);
            engine_merge(derived, target, &value);
        }
}

static void pull_meets(VrtFanOut *fan, Derived *derived)
{
    const Send *sends = fan->sends.data;
    uint64_t *outbox = fan->outbox.data;
    Pull pull = {fan, NO_GRADE};
    for (const Send *send = sends; send < sends + fan->send_count; send++) {
        uint64_t grade = grade_of(fan->grading, send->value);
        outbox[send->vertex] = fold_grades(fan->grading, outbox[send->vertex], grade);
        pull.best = fold_grades(fan->grading, pull.best, grade);
    }
    bsp_share(fan->reverse->subshards, pull_meet_subshard, &pull);
    receive_meets(fan, derived);
}

static void pull_sum_subshard(void *context, size_t subshard)
{
    const VrtFanOut *fan = context;
    const VrtVertex *sources = fan->reverse->sources.data,
                    *cut = (VrtVertex *)fan->reverse->cuts.data + subshard;
    const VrtRow *first = fan->reverse->first.data;
    const double *outbox = fan->outbox.data;
    double *inbox = fan->inbox.data;
    for (VrtVertex target = cut[0]; target < cut[1]; target++) {
        double a = -0.0, b = -0.0, c = -0.0, d = -0.0;
        size_t row = first[target], end = first[target + 1];
        for (; row + 4 <= end; row += 4) {
            a += outbox[sources[row]];
            b += outbox[sources[row + 1]];
            c += outbox[sources[row + 2]];
            d += outbox[sources[row + 3]];
        }
        for (; row < end; row++)
            a += outbox[sources[row]];
        inbox[target] = (a + b) + (c + d);
    }
}

static void pull_sums(VrtFanOut *fan, Derived *derived)
{
    const Send *sends = fan->sends.data;
    const VrtValue *inbox = fan->inbox.data;
    double *outbox = fan->outbox.data;
    for (const Send *send = sends; send < sends + fan->send_count; send++)
        outbox[send->vertex] += send->value.f;
    bsp_share(fan->reverse->subshards, pull_sum_subshard, fan);
    for (VrtVertex target = 0, end = fan->reverse->targets; target < end; target++)
        if ((uint64_t)inbox[target].i != NO_SUM)
            engine_add(derived, target, inbox[target].f);
}

void pull_sends(VrtFanOut *fan)
{
    Derived *derived = &engine.by_number[fan->table->number];
    array_reserve(&fan->outbox, fan->reverse->source_bound);
    array_reserve(&fan->inbox, fan->reverse->targets);
    (fan->grading.kind == CELLS_SUM ? pull_sums : pull_meets)(fan, derived);
    array_refill(&fan->outbox, 0);
}
