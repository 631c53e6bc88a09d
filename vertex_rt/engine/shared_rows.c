#include "vertex_rt/engine/shared_rows.h"

#include "bsp/tasks.h"
#include "vertex_rt/engine/crew.h"
#include "vertex_rt/engine/poll.h"
#include "vertex_rt/engine/rows.h"

/* A turn's rules compare with the cells as they were before it, so it must not be too long. */
enum { TASK_WORK = 2048, LOOK_AHEAD = 4 };

typedef struct {
    const Derived *derived;
    const Task *rows;
    size_t *ends; /* per task */
} Turn;

bool shared_rows_are_possible(void)
{
    const Derived *derived = epoch()->derived->len == 1 ? epoch()->derived->pdata[0] : NULL;
    return derived && derived->may_share && derived->scanned && !derived->fans_out &&
           !epoch()->merging && crew_is_worth(UINT64_MAX);
}

static void run_rows(VrtTables *db, void *context, size_t index)
{
    const Turn *turn = context;
    const Table *table = turn->derived->table, *scanned = turn->derived->scanned;
    const Task *end = turn->rows + turn->ends[index];
    for (const Task *task = turn->rows + (index ? turn->ends[index - 1] : 0); task < end; task++) {
        for (int i = 0; end - task > LOOK_AHEAD && i < scanned->width; i++)
            array_prefetch(&scanned->columns[i].values,
                           scanned->head.first[table_vertex(table, task[LOOK_AHEAD].row)]);
        turn->derived->compute(db, table_vertex(table, task->row), task->row,
                               VRT_I((int64_t)task->key));
    }
}

void shared_rows_run(const Task *tasks, size_t count)
{
    g_autofree size_t *ends = g_new(size_t, crew_tasks());
    Turn turn = {epoch()->derived->pdata[0], tasks, ends};
    for (const Task *end = tasks + count; turn.rows < end;) {
        size_t cut = 0, taken = 0;
        uint64_t work = 0;
        for (; cut < crew_tasks() && turn.rows + taken < end; ends[cut++] = taken)
            for (uint64_t enough = work + TASK_WORK; work < enough && turn.rows + taken < end;)
                work += (uint64_t)row_cost(turn.derived, turn.rows[taken++].row);
        if (crew_is_worth(work))
            crew_run(cut, run_rows, &turn, false);
        else
            for (size_t i = 0; i < cut; i++)
                run_rows(engine()->db, &turn, i);
        turn.rows += taken;
        engine_poll();
    }
}
