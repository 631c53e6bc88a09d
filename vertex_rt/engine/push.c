/* Delivers a fan-out's sends along the senders' edges. */
#include "vertex_rt/engine/sends.h"

enum { EDGES_AHEAD = 12, STEP = 4, BATCH_EDGES = 256 };

static inline VrtSpan rows_of_send(const VrtFanOut *fan, size_t index)
{
    if (index + EDGES_AHEAD < fan->send_count)
        array_prefetch(&fan->targets->values,
                       fan->edges->head.first[sender_at(fan, index + EDGES_AHEAD)]);
    return vrt_rows(&fan->edges->head, sender_at(fan, index));
}

/* Whether a message improves its cell cannot be predicted, nor can the end of a short row. So edges
 * are copied into a batch in fixed steps, and the batch is folded without a branch. */
typedef struct {
    VrtVertex targets[BATCH_EDGES + STEP];
    uint64_t grades[BATCH_EDGES + STEP];
} Batch;

SPECIALISED void fold_batch(Derived *derived, Batch *batch, size_t count, Grading grading)
{
    void *cells = cells_of(derived->table);
    size_t improved = 0;
    Scheduler scheduler = {derived, NO_GRADE, 0};
    for (size_t i = 0; i < count; i++) {
        VrtVertex target = batch->targets[improved] = batch->targets[i];
        uint64_t old = cell_grade(grading, cells, target),
                 grade = fold_grades(grading, old, batch->grades[i]);
        store_grade(grading, cells, target, grade);
        improved += grade != old;
    }
    for (size_t i = 0; i < improved; i++)
        schedule_cell(&scheduler, batch->targets[i], grading);
}

SPECIALISED void push_meet(const VrtFanOut *fan, Derived *derived, Grading grading)
{
    const VrtVertex *targets = fan->targets->values.data;
    size_t count = 0, all = fan->edges->count;
    Batch batch;
    for (size_t i = 0; i < fan->send_count; i++) {
        uint64_t grade = grade_of(grading, value_at(fan, i));
        VrtSpan rows = rows_of_send(fan, i);
        for (size_t row = rows.row; row < rows.end; row += STEP) {
            if (row + STEP <= all)
                memcpy(batch.targets + count, targets + row, STEP * sizeof *targets);
            else
                memcpy(batch.targets + count, targets + row, (all - row) * sizeof *targets);
            for (size_t lane = 0; lane < STEP; lane++)
                batch.grades[count + lane] = grade;
            count += MIN(rows.end - row, STEP);
            if (count >= BATCH_EDGES) {
                fold_batch(derived, &batch, count, grading);
                count = 0;
            }
        }
    }
    fold_batch(derived, &batch, count, grading);
}

static void push_sum(const VrtFanOut *fan, Derived *derived)
{
    double *sums = cells_of(fan->table);
    uint8_t *states = fan->table->head.state;
    bool is_plain = adds_in_supersteps(derived);
    const VrtVertex *targets = fan->targets->values.data;
    for (size_t i = 0; i < fan->send_count; i++) {
        VrtValue term = value_at(fan, i);
        VrtSpan rows = rows_of_send(fan, i);
        for (; epoch()->tracks_changes && rows.row < rows.end; rows.row++)
            if (!is_plain || !engine_try_add(derived, targets[rows.row], term.f))
                engine_merge(derived, targets[rows.row], &term);
        for (; rows.row < rows.end; rows.row++) {
            sums[targets[rows.row]] += term.f;
            states[targets[rows.row]] = ROW_PRESENT;
        }
    }
}

static void push_weighted(const VrtFanOut *fan, Derived *derived)
{
    double *sums = cells_of(fan->table);
    uint8_t *states = fan->table->head.state;
    bool is_plain = adds_in_supersteps(derived), is_direct = !epoch()->tracks_changes,
         is_negative = false;
    const VrtVertex *targets = fan->targets->values.data;
    const Column weights = *fan->weights;
    for (size_t i = 0; i < fan->send_count; i++)
        for (VrtSpan rows = rows_of_send(fan, i); rows.row < rows.end; rows.row++) {
            VrtVertex target = targets[rows.row];
            double term = value_at(fan, i).f * column_number(&weights, rows.row);
            is_negative |= term < 0;
            if (is_direct)
                sums[target] += term, states[target] = ROW_PRESENT;
            else if (!is_plain || !engine_try_add(derived, target, term))
                engine_merge(derived, target, &VRT_F(term));
        }
    epoch()->sent_negative |= is_negative;
}

void push_sends(const VrtFanOut *fan)
{
    Derived *derived = &epoch()->by_number[fan->table->number];
    if (fan->grading.kind == CELLS_SUM)
        (fan->weights ? push_weighted : push_sum)(fan, derived);
    else
        FOR_MEET(fan->grading, push_meet, fan, derived);
}
