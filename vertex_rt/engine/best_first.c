/* Runs this rank's waiting rows in order of priority, for the delta and async schedules. */
#include "vertex_rt/engine/engine.h"

/* Rows are taken a batch at a time so that their cache misses overlap. */
enum { BATCH = 32 };

static inline void prefetch_element(const Array *array, size_t index)
{
    __builtin_prefetch((const char *)array->data + index * array->width);
}

static inline bool is_waiting(const Task *task)
{
    return engine.by_number[task->table].table->head.state[task->row] & ROW_QUEUED;
}

/* Drops tasks whose row has run since, and starts to fetch what the others will read. */
static size_t prepare(Task *tasks, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        tasks[kept] = tasks[i];
        kept += is_waiting(&tasks[i]);
    }
    for (size_t i = 0; i < kept; i++) {
        const Derived *derived = &engine.by_number[tasks[i].table];
        const Table *table = derived->table, *scanned = derived->scanned;
        if (table->aggregate)
            prefetch_element(&table->columns[table->group].values, tasks[i].row);
        if (!scanned)
            continue;
        VrtRow first = scanned->head.first[table_vertex(table, tasks[i].row)];
        for (int column = 0; column < scanned->width; column++)
            prefetch_element(&scanned->columns[column].values, first);
    }
    return kept;
}

static inline void run(const Task *task)
{
    Derived *derived = &engine.by_number[task->table];
    bool repeated = derived->table->head.state[task->row] & ROW_RAN;
    uint64_t before = engine_work();
    VrtValue value = engine_claim(derived, task->row);
    derived->compute(engine.db, table_vertex(derived->table, task->row), task->row, value);
    if (repeated)
        engine.repeated_work += engine_work() - before;
}

uint64_t best_first_run(uint64_t budget)
{
    uint64_t start = engine_work(), limit = key_of(engine.limit);
    Task tasks[BATCH];
    while (engine_work() - start < budget) {
        size_t count = queue_take(&engine.queue, limit, tasks, BATCH);
        if (!count)
            break;
        count = prepare(tasks, count);
        for (size_t i = 0; i < count; i++)
            if (is_waiting(&tasks[i]))
                run(&tasks[i]);
        engine_poll();
    }
    return engine_work() - start;
}

double best_first_least(void)
{
    return engine.queue.size ? ordered_value(queue_least(&engine.queue), true).f : INFINITY;
}

void best_first_abandon(void)
{
    queue_release(&engine.queue);
    engine.mode = MODE_BSP;
    for (guint i = 0; i < engine.derived->len; i++) {
        const Table *table = ((Derived *)engine.derived->pdata[i])->table;
        for (VrtRow row = 0, end = table_row_bound(table); row < end; row++)
            if (table->head.state[row] & ROW_QUEUED) {
                array_ensure(&engine.frontier, engine.frontier_count + 1);
                ((Task *)engine.frontier.data)[engine.frontier_count++] =
                    (Task){0, row, table->number};
            }
    }
}
