/* Delivers the sends of a fan-out whose witness is the sender, as a search with parents has. Of
 * equal values the smallest sender wins, so a pull goes through a vertex's sources by their ids. */
#include "bsp/tasks.h"
#include "vertex_rt/engine/sends.h"

enum { TARGETS_AHEAD = 16 };

static inline int64_t witness_of(const Table *table, VrtVertex vertex)
{
    return column_load(&table->columns[1], vertex).i;
}

SPECIALISED void store_row(Table *table, VrtVertex vertex, uint64_t grade, VrtValue sender,
                           Grading grading)
{
    store_grade(grading, cells_of(table), vertex, grade);
    column_store(&table->columns[1], vertex, sender);
}

/* A better witness alone changes nothing for a row that waits already, or whose rules ignore it. */
SPECIALISED void schedule_row(Scheduler *scheduler, VrtVertex vertex, bool is_better,
                              Grading grading)
{
    const Table *table = scheduler->derived->table;
    if (is_better || !(table->head.state[vertex] & ROW_QUEUED ||
                       (table->traits & VRT_IDLE_WITNESS && space_owns(table->space, vertex))))
        schedule_cell(scheduler, vertex, grading);
}

SPECIALISED void push(const VrtFanOut *fan, Grading grading)
{
    Table *table = fan->table;
    Scheduler scheduler = {&epoch()->by_number[table->number], NO_GRADE, 0};
    const VrtVertex *targets = fan->targets->values.data;
    const void *cells = cells_of(table);
    for (size_t i = 0; i < fan->send_count; i++) {
        uint64_t grade = grade_of(grading, value_at(fan, i));
        VrtValue sender = fan->edges->space->head.ids[sender_at(fan, i)];
        for (VrtSpan rows = vrt_rows(&fan->edges->head, sender_at(fan, i)); rows.row < rows.end;
             rows.row++) {
            VrtVertex target = targets[rows.row];
            uint64_t old = cell_grade(grading, cells, target);
            if (grade > old || (grade == old && sender.i >= witness_of(table, target)))
                continue;
            store_row(table, target, grade, sender, grading);
            schedule_row(&scheduler, target, grade < old, grading);
        }
    }
}

void push_witnesses(const VrtFanOut *fan)
{
    FOR_MEET(fan->grading, push, fan);
}

/* Flags the cells that change, for the owning thread to schedule. */
SPECIALISED void pull_targets(const VrtFanOut *fan, VrtVertex from, VrtVertex to, Grading grading)
{
    const Reverse *reverse = &fan->reversals->reverse;
    const VrtRow *first = reverse->first.data;
    const VrtVertex *sources = reverse->sources.data;
    const VrtValue *ids = fan->edges->space->head.ids;
    const uint64_t *bits = fan->senders.data, grade = grade_of(grading, value_at(fan, 0));
    Table *table = fan->table;
    for (VrtVertex target = from; target < to; target++) {
        uint64_t old = cell_grade(grading, cells_of(table), target);
        if (old < grade)
            continue;
        prefetch(sources + first[MIN(target + TARGETS_AHEAD, to)]);
        const VrtVertex *source = sources + first[target], *end = sources + first[target + 1];
        while (source < end && !(bits[*source / 64] >> *source % 64 & 1))
            source++;
        if (source == end || (old == grade && ids[*source].i >= witness_of(table, target)))
            continue;
        store_row(table, target, grade, ids[*source], grading);
        table->head.state[target] |= old == grade ? ROW_TIED : ROW_FRESH;
    }
}

static void pull_subshard(void *context, size_t subshard)
{
    const VrtFanOut *fan = context;
    const VrtVertex *cut = (VrtVertex *)fan->reversals->reverse.cuts.data + subshard;
    FOR_MEET(fan->grading, pull_targets, fan, cut[0], cut[1]);
}

SPECIALISED void schedule_pulled(const VrtFanOut *fan, Grading grading)
{
    Scheduler scheduler = {&epoch()->by_number[fan->table->number], NO_GRADE, 0};
    uint8_t *states = fan->table->head.state;
    for (VrtVertex target = 0, end = fan->reversals->reverse.targets; target < end; target++)
        if (states[target] & (ROW_FRESH | ROW_TIED)) {
            states[target] &= (uint8_t)~ROW_TIED;
            schedule_row(&scheduler, target, states[target] & ROW_FRESH, grading);
        }
}

void pull_witnesses(VrtFanOut *fan)
{
    mark_senders(fan);
    bsp_share(fan->reversals->reverse.subshards, pull_subshard, fan);
    FOR_MEET(fan->grading, schedule_pulled, fan);
    array_refill(&fan->senders, 0);
}
