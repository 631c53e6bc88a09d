/* Delivers a meet's sends along the receivers' edges. A receiver stops at the first sender that no
 * other can beat, and does not start if it is that good already. */
#include "bsp/tasks.h"
#include "vertex_rt/engine/sends.h"

enum { TARGETS_AT_ONCE = 256, TARGETS_AHEAD = 16 };

typedef struct {
    const VrtFanOut *fan;
    uint64_t best; /* all sends folded together */
    bool equal;    /* if all are that, the outbox has a bit per sender rather than a grade */
} Pull;

SPECIALISED uint64_t pull_target(const Pull *pull, VrtVertex target, uint64_t grade,
                                 Grading grading)
{
    const Reverse *reverse = &pull->fan->reversals->reverse;
    const VrtRow *first = (const VrtRow *)reverse->first.data + target;
    const VrtVertex *source = (VrtVertex *)reverse->sources.data + first[0],
                    *end = source + (first[1] - first[0]);
    uint64_t goal = fold_grades(grading, grade, pull->best);
    if (pull->equal) {
        for (const uint64_t *bits = pull->fan->senders.data; source < end; source++)
            if (bits[*source / 64] >> *source % 64 & 1)
                return goal;
        return grade;
    }
    for (const uint64_t *outbox = pull->fan->outbox.data; grade != goal && source < end; source++)
        grade = fold_grades(grading, grade, outbox[*source]);
    return grade;
}

/* Writes the cells that improve, and flags them for the owning thread to schedule. */
SPECIALISED void pull_targets(const Pull *pull, VrtVertex from, VrtVertex to, Grading grading)
{
    const Reverse *reverse = &pull->fan->reversals->reverse;
    const VrtRow *first = reverse->first.data;
    Table *table = pull->fan->table;
    void *cells = cells_of(table);
    VrtVertex open[TARGETS_AT_ONCE] = {0};
    size_t count = 0;
    for (VrtVertex target = from; target < to; target++) {
        uint64_t old = cell_grade(grading, cells, target);
        open[count] = target;
        count +=
            (fold_grades(grading, old, pull->best) != old) & (first[target] < first[target + 1]);
    }
    for (size_t i = 0; i < count; i++) {
        if (i + TARGETS_AHEAD < count)
            prefetch((VrtVertex *)reverse->sources.data + first[open[i + TARGETS_AHEAD]]);
        uint64_t old = cell_grade(grading, cells, open[i]),
                 grade = pull_target(pull, open[i], old, grading);
        if (grade != old) {
            store_grade(grading, cells, open[i], grade);
            table->head.state[open[i]] |= ROW_FRESH;
        }
    }
}

static void pull_subshard(void *context, size_t subshard)
{
    const Pull *pull = context;
    const VrtVertex *cut = (VrtVertex *)pull->fan->reversals->reverse.cuts.data + subshard;
    for (VrtVertex from = cut[0], to; from < cut[1]; from = to) {
        to = from + MIN(cut[1] - from, TARGETS_AT_ONCE);
        FOR_MEET(pull->fan->grading, pull_targets, pull, from, to);
    }
}

SPECIALISED void schedule_pulled(const VrtFanOut *fan, Grading grading)
{
    Scheduler scheduler = {&epoch()->by_number[fan->table->number], NO_GRADE, 0};
    const uint8_t *states = fan->table->head.state;
    VrtVertex fresh[TARGETS_AT_ONCE];
    for (size_t target = 0, end = fan->reversals->reverse.targets; target < end;) {
        size_t count = 0;
        for (size_t stop = MIN(end, target + TARGETS_AT_ONCE); target < stop; target++) {
            fresh[count] = (VrtVertex)target;
            count += (states[target] & ROW_FRESH) != 0;
        }
        for (size_t i = 0; i < count; i++)
            schedule_cell(&scheduler, fresh[i], grading);
    }
}

void mark_senders(VrtFanOut *fan)
{
    array_reserve(&fan->senders, fan->reversals->reverse.source_bound / 64 + 1);
    for (size_t i = 0; i < fan->send_count; i++)
        ((uint64_t *)fan->senders.data)[sender_at(fan, i) / 64] |= UINT64_C(1)
                                                                   << sender_at(fan, i) % 64;
}

static void post_senders(VrtFanOut *fan, Pull *pull)
{
    VrtVertex bound = fan->reversals->reverse.source_bound;
    if (pull->equal) {
        mark_senders(fan);
        pull->best = grade_of(fan->grading, value_at(fan, 0));
        return;
    }
    array_reserve(&fan->outbox, bound);
    for (size_t i = 0; i < fan->send_count; i++) {
        uint64_t grade = grade_of(fan->grading, value_at(fan, i)),
                 *slot = (uint64_t *)fan->outbox.data + sender_at(fan, i);
        *slot = fold_grades(fan->grading, *slot, grade);
        pull->best = fold_grades(fan->grading, pull->best, grade);
    }
}

void pull_meets(VrtFanOut *fan)
{
    Pull pull = {fan, NO_GRADE, !fan->sends_differ};
    post_senders(fan, &pull);
    bsp_share(fan->reversals->reverse.subshards, pull_subshard, &pull);
    FOR_MEET(fan->grading, schedule_pulled, fan);
    array_refill(pull.equal ? &fan->senders : &fan->outbox, 0);
}
