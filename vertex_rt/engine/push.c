/* Delivers a fan-out's sends along the senders' edges. */
#include "vertex_rt/engine/fan_out.h"

/* Later senders' edges, and the cells that nearer ones will reach, are fetched meanwhile. */
enum { EDGES_AHEAD = 12, CELLS_AHEAD = 5, PREFETCHED_CELLS = 8 };

static inline VrtSpan rows_of_send(const VrtFanOut *fan, size_t index)
{
    return vrt_rows(&fan->edges->head, ((const Send *)fan->sends.data)[index].vertex);
}

SPECIALISED void look_ahead(const VrtFanOut *fan, size_t index)
{
    const VrtVertex *targets = fan->targets->values.data;
    if (index + EDGES_AHEAD < fan->send_count)
        prefetch(&targets[rows_of_send(fan, index + EDGES_AHEAD).row]);
    if (index + CELLS_AHEAD >= fan->send_count)
        return;
    VrtSpan rows = rows_of_send(fan, index + CELLS_AHEAD);
    for (VrtRow row = rows.end - MIN(rows.end - rows.row, PREFETCHED_CELLS); row < rows.end; row++)
        prefetch_cell(fan->table, targets[row]);
}

SPECIALISED void push_meet(const VrtFanOut *fan, Derived *derived, Grading grading)
{
    const VrtVertex *targets = fan->targets->values.data;
    const void *cells = cells_of(fan->table);
    for (size_t i = 0; i < fan->send_count; i++) {
        const VrtValue *value = &((const Send *)fan->sends.data)[i].value;
        uint64_t grade = grade_of(grading, *value), key = key_of(priority_of(derived, *value));
        look_ahead(fan, i);
        for (VrtSpan rows = rows_of_send(fan, i); rows.row < rows.end; rows.row++) {
            uint64_t old = cell_grade(grading, cells, targets[rows.row]);
            if (fold_grades(grading, old, grade) == old)
                continue;
            store_grade(grading, fan->table, targets[rows.row], fold_grades(grading, old, grade));
            engine_cell_improved(derived, targets[rows.row], key);
        }
    }
}

static void push_sum(const VrtFanOut *fan, Derived *derived)
{
    double *sums = cells_of(fan->table);
    uint8_t *states = fan->table->head.state;
    const VrtVertex *targets = fan->targets->values.data;
    for (size_t i = 0; i < fan->send_count; i++) {
        double term = ((const Send *)fan->sends.data)[i].value.f;
        VrtSpan rows = rows_of_send(fan, i);
        look_ahead(fan, i);
        for (; engine.tracks_changes && rows.row < rows.end; rows.row++)
            engine_merge(derived, targets[rows.row], &VRT_F(term));
        for (; rows.row < rows.end; rows.row++) {
            sums[targets[rows.row]] += term;
            states[targets[rows.row]] = ROW_PRESENT;
        }
    }
}

void push_sends(const VrtFanOut *fan)
{
    Derived *derived = &engine.by_number[fan->table->number];
    if (fan->grading.kind == CELLS_SUM)
        push_sum(fan, derived);
    else
        FOR_MEET(fan->grading, push_meet, fan, derived);
}
