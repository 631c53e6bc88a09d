#include "vertex_rt/engine/best_first.h"

#include "vertex_rt/engine/fan_out.h"
#include "vertex_rt/engine/poll.h"
#include "vertex_rt/engine/rows.h"
#include "vertex_rt/engine/shared_rows.h"

/* Rows are taken a batch at a time so that their cache misses overlap. */
enum {
    LARGEST_BATCH = 64,
    BATCH_WORK = 4096,
    PREFETCHED_ROWS = 16,
    PREFETCHED_LINES = 4,
    CACHE_LINE = 64,
    PART_OF_QUEUE = 16
};

/* The cells that a row's last messages will be compared with. Hubs sort first, and are cached. */
static void prefetch_addressed(const Derived *derived, const Task *tasks, size_t count)
{
    const VrtVertex *addresses = derived->addresses->values.data;
    const VrtTable *scanned = &derived->scanned->head;
    const Array values = derived->table->columns->values;
    for (size_t i = 0; i < count; i++) {
        VrtSpan rows = vrt_rows(scanned, tasks[i].row);
        for (rows.row = rows.end - MIN(rows.end - rows.row, PREFETCHED_ROWS); rows.row < rows.end;
             rows.row++) {
            array_prefetch(&values, addresses[rows.row]);
        }
    }
}

/* The first lines and the last. The processor finds the rest of a long row by itself. */
static inline void prefetch_span(const Array *values, VrtSpan rows)
{
    size_t step = values->width == 4 ? CACHE_LINE / 4 : CACHE_LINE / 8,
           end = MIN(rows.end, rows.row + PREFETCHED_LINES * step);
    for (size_t row = rows.row; row < end; row += step)
        array_prefetch(values, row);
    array_prefetch(values, (size_t)rows.end - 1);
}

/* Each pass fetches what the next one reads. */
static void prefetch_scans(const Derived *derived, const Task *tasks, size_t count)
{
    const Table *table = derived->table, *scanned = derived->scanned;
    for (size_t i = 0; i < count; i++)
        prefetch(&scanned->head.first[table_vertex(table, tasks[i].row)]);
    if (derived->fans_out)
        return;
    for (size_t i = 0; i < count; i++) {
        VrtSpan rows = vrt_rows(&scanned->head, table_vertex(table, tasks[i].row));
        for (int column = 0; column < scanned->width; column++)
            prefetch_span(&scanned->columns[column].values, rows);
    }
    if (derived->addresses)
        prefetch_addressed(derived, tasks, count);
}

/* Runs tasks of one table, but for those whose row has run since. */
static void run_tasks(Derived *derived, Task *tasks, size_t count)
{
    const Table *table = derived->table;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        tasks[kept] = tasks[i];
        kept += (table->head.state[tasks[i].row] & ROW_QUEUED) != 0;
    }
    for (size_t i = 0; table->aggregate && i < kept; i++)
        array_prefetch(&table->columns[table->group].values, tasks[i].row);
    if (derived->scanned)
        prefetch_scans(derived, tasks, kept);
    VrtTables *db = engine()->db;
    VrtCompute *compute = derived->compute;
    for (size_t i = 0; i < kept; i++) {
        VrtRow row = tasks[i].row;
        uint8_t state = table->head.state[row];
        uint64_t before = vrt_messages;
        if (!(state & ROW_QUEUED))
            continue;
        compute(db, table_vertex(table, row), row, engine_claim(derived, row));
        if (state & ROW_RAN)
            tally()->repeated_work += 1 + vrt_messages - before;
    }
}

static void run_batch(Task *tasks, size_t count)
{
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && tasks[end].table == tasks[start].table)
            end++;
        run_tasks(&epoch()->by_number[tasks[start].table], tasks + start, end - start);
    }
}

/* Rows that run together cannot improve each other in time. So they are those with the best key,
 * and beyond those only a small part of the queue. Returns false if there are none. */
static bool run_with_crew(uint64_t limit, uint64_t budget)
{
    Derived *derived = epoch()->derived->pdata[0];
    Queue *queue = &agenda()->queue;
    Array *claimed = &agenda()->frontier; /* which is free, unless the mode is bsp */
    uint64_t best = queue_least(queue), work = 0;
    size_t count = 0, spare = queue->size / PART_OF_QUEUE, taken = 0;
    for (Task tasks[LARGEST_BATCH]; work < budget;) {
        size_t some = taken <= spare
                          ? queue_take(queue, limit, tasks, MIN(spare + 1, LARGEST_BATCH))
                          : queue_take(queue, MIN(best, limit), tasks, LARGEST_BATCH);
        if (!some)
            break;
        taken += some;
        array_ensure(claimed, count + some);
        for (const Task *task = tasks; task < tasks + some; task++) {
            uint8_t state = derived->table->head.state[task->row];
            if (!(state & ROW_QUEUED))
                continue;
            uint64_t cost = (uint64_t)row_cost(derived, task->row);
            work += cost;
            tally()->repeated_work += state & ROW_RAN ? cost : 0;
            ((Task *)claimed->data)[count++] =
                (Task){(uint64_t)engine_claim(derived, task->row).i, task->row, task->table};
        }
    }
    shared_rows_run(claimed->data, count);
    fan_out_deliver();
    return taken > 0;
}

static bool may_run_more(uint64_t start, uint64_t budget)
{
    return engine_work() - start < budget &&
           !(agenda()->floor && queue_least(&agenda()->queue) < agenda()->floor);
}

uint64_t best_first_run(uint64_t budget)
{
    size_t batch = agenda()->batch;
    uint64_t start = engine_work(), limit = key_of(agenda()->limit);
    Task tasks[LARGEST_BATCH];
    if (shared_rows_are_possible()) {
        while (may_run_more(start, budget) &&
               run_with_crew(limit, budget - (engine_work() - start)))
            continue;
        return engine_work() - start;
    }
    while (may_run_more(start, budget)) {
        uint64_t before = engine_work();
        size_t taken = queue_take(&agenda()->queue, limit, tasks, batch);
        if (!taken)
            break;
        uint64_t key = tasks[0].key;
        run_batch(tasks, taken);
        /* The sends of equally good rows are delivered together, so that they can be pulled. */
        if (tally()->deferred_work && queue_least(&agenda()->queue) > key)
            fan_out_deliver();
        /* Rows with many messages need no batching, and suffer most from running out of order. */
        batch =
            engine_work() - before > BATCH_WORK ? (batch + 1) / 2 : MIN(batch + 2, LARGEST_BATCH);
        engine_poll();
    }
    agenda()->batch = batch;
    return engine_work() - start;
}

double best_first_least(void)
{
    return agenda()->queue.size ? ordered_value(queue_least(&agenda()->queue), true).f : INFINITY;
}

void best_first_reschedule(Mode mode)
{
    queue_release(&agenda()->queue);
    agenda()->frontier_count = 0;
    epoch()->mode = mode;
    for (guint i = 0; i < epoch()->derived->len; i++) {
        const Derived *derived = epoch()->derived->pdata[i];
        const Table *table = derived->table;
        for (VrtRow row = 0, end = table_row_bound(table); row < end; row++)
            if (!(table->head.state[row] & ROW_QUEUED) ||
                !space_owns(table->space, table_vertex(table, row)))
                continue;
            else if (mode == MODE_BSP)
                frontier_add(table, row);
            else
                queue_push(&agenda()->queue,
                           (Task){key_of(priority_of(
                                      derived, column_load(&table->columns[table->group], row))),
                                  row, table->number});
    }
}
