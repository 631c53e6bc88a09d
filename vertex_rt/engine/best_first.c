/* Runs this rank's waiting rows in order of priority, for the delta and async schedules. */
#include "vertex_rt/engine/engine.h"

/* Rows are taken a batch at a time so that their cache misses overlap. */
enum { LARGEST_BATCH = 64, BATCH_WORK = 4096, PREFETCHED_ROWS = 16 };

static inline bool is_waiting(const Task *task)
{
    return engine.by_number[task->table].table->head.state[task->row] & ROW_QUEUED;
}

static inline void prefetch_row(const Task *task)
{
    const Derived *derived = &engine.by_number[task->table];
    const Table *table = derived->table;
    if (table->aggregate)
        array_prefetch(&table->columns[table->group].values, task->row);
    if (derived->scanned)
        array_prefetch(&derived->scanned->first, table_vertex(table, task->row));
}

static inline VrtSpan scanned_rows(const Derived *derived, const Task *task)
{
    return vrt_rows(&derived->scanned->head, table_vertex(derived->table, task->row));
}

static inline void prefetch_scanned(const Task *task)
{
    const Derived *derived = &engine.by_number[task->table];
    for (int column = 0; derived->scanned && column < derived->scanned->width; column++)
        array_prefetch(&derived->scanned->columns[column].values, scanned_rows(derived, task).row);
}

/* The cells that the last messages will be compared with. Hubs sort first, and are cached. */
static inline void prefetch_addressed(const Task *task)
{
    const Derived *derived = &engine.by_number[task->table];
    if (!derived->addresses)
        return;
    const VrtVertex *addresses = derived->addresses->values.data;
    VrtSpan rows = scanned_rows(derived, task);
    for (VrtRow row = rows.end - MIN(rows.end - rows.row, PREFETCHED_ROWS); row < rows.end; row++)
        prefetch_cell(derived->table, addresses[row]);
}

/* Drops tasks whose row has run since. Each pass fetches what the next one reads. */
static size_t prepare(Task *tasks, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        prefetch(&engine.by_number[tasks[i].table].table->head.state[tasks[i].row]);
    for (size_t i = 0; i < count; i++) {
        tasks[kept] = tasks[i];
        kept += is_waiting(&tasks[i]);
    }
    for (size_t i = 0; i < kept; i++)
        prefetch_row(&tasks[i]);
    for (size_t i = 0; i < kept; i++)
        prefetch_scanned(&tasks[i]);
    for (size_t i = 0; i < kept; i++)
        prefetch_addressed(&tasks[i]);
    return kept;
}

static inline void run(const Task *task)
{
    Derived *derived = &engine.by_number[task->table];
    bool repeated = derived->table->head.state[task->row] & ROW_RAN;
    uint64_t before = vrt_messages;
    VrtValue value = engine_claim(derived, task->row);
    derived->compute(engine.db, table_vertex(derived->table, task->row), task->row, value);
    if (repeated)
        engine.repeated_work += 1 + vrt_messages - before;
}

uint64_t best_first_run(uint64_t budget)
{
    static _Thread_local size_t batch = 1;
    uint64_t start = engine_work(), limit = key_of(engine.limit);
    Task tasks[LARGEST_BATCH];
    while (engine_work() - start < budget) {
        uint64_t before = engine_work();
        size_t taken = queue_take(&engine.queue, limit, tasks, batch),
               count = prepare(tasks, taken);
        if (!taken)
            break;
        uint64_t key = tasks[0].key;
        for (size_t i = 0; i < count; i++)
            if (is_waiting(&tasks[i]))
                run(&tasks[i]);
        /* The sends of equally good rows are delivered together, so that they can be pulled. */
        if (engine.deferred_work && queue_least(&engine.queue) > key)
            fan_out_deliver();
        /* Rows with many messages need no batching, and suffer most from running out of order. */
        batch =
            engine_work() - before > BATCH_WORK ? (batch + 1) / 2 : MIN(batch + 2, LARGEST_BATCH);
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
            if (table->head.state[row] & ROW_QUEUED)
                frontier_add(table, row);
    }
}
