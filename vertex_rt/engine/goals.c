/* Stops a recursive epoch once the cells that are read afterwards, its goals, are final.
 *
 * Under a $min, a cell is final if no smaller value waits anywhere. The ranks learn the least
 * waiting value only at the end of a superstep, so each judges its goals by that of the superstep
 * before. */
#include "vertex_rt/engine/engine.h"

/* Larger integers that differ may have the same priority. */
static const double exact_priorities = 0x1p53;

typedef struct {
    const Derived *derived;
    VrtVertex vertex;
} Goal;

static _Thread_local struct {
    GArray *all;
    bool are_void;
    double least;
} goals;

void vrt_goal(VrtTable *head, VrtValue key)
{
    Table *table = table_of(head);
    if (!goals.all) {
        goals.all = g_array_new(FALSE, FALSE, sizeof(Goal));
        goals.least = -INFINITY;
        goals.are_void = engine.schedule.is_saved;
        for (guint i = 0; i < engine.derived->len; i++) {
            const Table *derived = ((Derived *)engine.derived->pdata[i])->table;
            goals.are_void |= derived->is_output && table_arity(derived);
        }
    }
    Goal goal = {&engine.by_number[table->number],
                 table->keyed ? space_vertex(table->space, key) : VRT_ONLY_VERTEX};
    g_array_append_val(goals.all, goal);
}

static bool has_negative(const Table *table, const Column *column)
{
    int64_t signs = 0;
    if (column == &table->key || column->space) {
        const Space *space = column->space ? column->space : table->space;
        for (VrtVertex vertex = 0; vertex < space->count; vertex++)
            signs |= space->head.ids[vertex].i;
        return signs < 0;
    }
    for (VrtRow row = 0, end = table_row_bound(table); row < end; row++)
        signs |= table->traits & VRT_CELLS && !vrt_has(&table->head, row)
                     ? 0
                     : column_load(column, row).i;
    return signs < 0;
}

void vrt_goals_unless_negative(const VrtTable *head, int column)
{
    const Table *table = (const Table *)head;
    if (!goals.are_void)
        goals.are_void = bsp_reduce_one(has_negative(table, table_column(table, column)), BSP_MAX);
}

static bool is_final(Goal goal)
{
    const Table *table = goal.derived->table;
    if (!vrt_has(&table->head, goal.vertex) || !table->aggregate)
        return vrt_has(&table->head, goal.vertex);
    double priority = priority_of(goal.derived, column_load(table->columns, goal.vertex));
    return priority < goals.least ||
           (priority == goals.least && table->width == 1 && fabs(priority) < exact_priorities);
}

static bool have_effect(void)
{
    return goals.all && !goals.are_void && !engine.merging;
}

/* The rows of plain supersteps wait in no order. */
static double least_in_frontier(void)
{
    double least = INFINITY;
    for (size_t i = 0; i < engine.frontier_count; i++) {
        Task task = ((Task *)engine.frontier.data)[i];
        const Derived *derived = &engine.by_number[task.table];
        if (derived->direction != 0)
            least =
                fmin(least, priority_of(derived,
                                        column_load(&derived->table->columns[derived->table->group],
                                                    task.row)));
    }
    return least;
}

void goals_vote(BspVote *vote)
{
    for (guint i = 0; have_effect() && i < goals.all->len; i++) {
        Goal goal = g_array_index(goals.all, Goal, i);
        vote->sums[VOTE_OPEN_GOALS] +=
            space_owns(goal.derived->table->space, goal.vertex) && !is_final(goal);
    }
    if (have_effect())
        vote->least = fmin(vote->least, least_in_frontier());
}

bool goals_are_met(const BspVote *vote)
{
    goals.least = vote->least;
    return have_effect() && vote->sums[VOTE_OPEN_GOALS] == 0;
}

bool goals_exist(void)
{
    return have_effect();
}

void goals_end(void)
{
    g_clear_pointer(&goals.all, g_array_unref);
}
