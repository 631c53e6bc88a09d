/* Stops a recursive epoch once the cells that are read afterwards, its goals, are final.
 *
 * Under a $min, a cell is final if no smaller value waits anywhere. The ranks learn the least
 * waiting value only at the end of a superstep, so each judges its goals by that of the superstep
 * before. */
#include "vertex_rt/engine/goals.h"

#include "vertex_rt/engine/rows.h"
#include "vertex_rt/engine/vote.h"

/* Larger integers that differ may have the same priority. */
static const double exact_priorities = 0x1p53;

typedef struct {
    const Derived *derived;
    VrtVertex vertex;
} Goal;

typedef struct Goals {
    GArray *all;
    bool are_void;
    double least;
} Goals;

PROGRAM_PART(Goals, goals, .all = program_array(sizeof(Goal)))

void vrt_goal(VrtTable *head, VrtValue key)
{
    Table *table = table_of(head);
    if (!goals()->all->len) {
        goals()->least = -INFINITY;
        goals()->are_void = engine()->schedule.is_saved;
        for (guint i = 0; i < epoch()->derived->len; i++) {
            const Table *derived = ((Derived *)epoch()->derived->pdata[i])->table;
            goals()->are_void |= derived->is_output && table_arity(derived);
        }
    }
    Goal goal = {&epoch()->by_number[table->number],
                 table->keyed ? space_vertex(table->space, key) : VRT_ONLY_VERTEX};
    g_array_append_val(goals()->all, goal);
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
    if (!goals()->are_void)
        goals()->are_void =
            bsp_reduce_one(has_negative(table, table_column(table, column)), BSP_MAX);
}

static bool is_final(Goal goal)
{
    const Table *table = goal.derived->table;
    if (!vrt_has(&table->head, goal.vertex) || !table->aggregate)
        return vrt_has(&table->head, goal.vertex);
    double priority = priority_of(goal.derived, column_load(table->columns, goal.vertex));
    return priority < goals()->least ||
           (priority == goals()->least && table->width == 1 && fabs(priority) < exact_priorities);
}

static bool have_effect(void)
{
    return goals()->all->len && !goals()->are_void && !epoch()->merging;
}

/* The rows of plain supersteps wait in no order. */
static double least_in_frontier(void)
{
    double least = INFINITY;
    for (size_t i = 0; i < agenda()->frontier_count; i++) {
        Task task = ((Task *)agenda()->frontier.data)[i];
        const Derived *derived = &epoch()->by_number[task.table];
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
    for (guint i = 0; have_effect() && i < goals()->all->len; i++) {
        Goal goal = g_array_index(goals()->all, Goal, i);
        vote->sums[VOTE_OPEN_GOALS] +=
            space_owns(goal.derived->table->space, goal.vertex) && !is_final(goal);
    }
    if (have_effect())
        vote->least = fmin(vote->least, least_in_frontier());
}

bool goals_are_met(const BspVote *vote)
{
    bool met = have_effect() && vote->sums[VOTE_OPEN_GOALS] == 0;
    goals()->least = vote->least;
    for (guint i = 0; met && vote->sums[VOTE_WAITING] > 0 && i < epoch()->derived->len; i++)
        ((Derived *)epoch()->derived->pdata[i])->table->is_incomplete = true;
    return met;
}

bool goals_exist(void)
{
    return have_effect();
}

void goals_end(void)
{
    g_array_set_size(goals()->all, 0);
}
