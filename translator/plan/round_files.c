/* -i may give rows to any round of a loop's table, and -o may ask for all of its rounds. Where no
 * rule has a share in that, the two tables for it are taken out of the plan, and left to the
 * runtime; see vrt_rounds_in(). */
#include "translator/plan/passes.h"

/* How many chains read the table, and the last of them. A copy counts as too many. */
static int find_readers(const Program *program, const Table *table, Chain **last)
{
    int count = 2 * list_size(table->plan->copies);
    FOR_EACH (Table, reader, program->tables) {
        count += 2 * (reader->plan->fetched == table || reader->plan->fetched_via == table);
        FOR_EACH (Chain, chain, reader->plan->chains) {
            bool reads = false;
            FOR_EACH (Step, step, chain->steps)
                reads |= step->table == table && step->kind != STEP_DERIVE;
            count += reads;
            *last = reads ? chain : *last;
        }
    }
    return count;
}

static void remove_from_stages(List *stages, Table *table)
{
    for (int i = list_size(stages) - 1; i >= 0; i--) {
        Stage *stage = list_at(stages, i);
        if (stage->stages)
            remove_from_stages(stage->stages, table);
        if (g_ptr_array_remove(stage->tables, table) && !list_size(stage->tables))
            g_ptr_array_remove_index(stages, (guint)i);
    }
}

static void remove_table(Plan *plan, Table *table)
{
    g_ptr_array_remove(plan->program->tables, table);
    remove_from_stages(plan->stages, table);
}

static void leave_seeds(Plan *plan, Loop *loop, Table *seeds)
{
    Chain *chain = NULL;
    if (list_size(seeds->rules) || !seeds->takes_input ||
        required_columns(seeds) < list_size(seeds->columns) ||
        find_readers(plan->program, seeds, &chain) != 1 || !chain)
        return;
    Table *round = chain->rule->head->table;
    if (!round->is_round || round->plan->gathers || list_size(round->plan->chains) == 1)
        return;
    round->plan->rounds_in = seeds;
    g_ptr_array_remove(round->plan->chains, chain);
    g_ptr_array_remove(loop->seeds, seeds);
    remove_table(plan, seeds);
}

static void leave_kept_rounds(Plan *plan, Table *kept)
{
    if (!kept->outlives_round || kept->is_read || kept->printed ||
        list_size(kept->plan->chains) != 1)
        return;
    Table *round = first_step(list_at(kept->plan->chains, 0))->table;
    if (!round || !round->is_round)
        return;
    round->plan->rounds_out = kept;
    remove_table(plan, kept);
}

static bool has_inner_loop(const Stage *loop)
{
    FOR_EACH (Stage, stage, loop->stages)
        if (stage->loop)
            return true;
    return false;
}

void leave_round_files(Plan *plan)
{
    const List *stages = list_copy(plan->stages);
    FOR_EACH (Stage, stage, stages) {
        if (!stage->loop || stage->is_adjustable || has_inner_loop(stage))
            continue;
        const List *all_seeds = list_copy(stage->loop->seeds), *tables = list_copy(stage->tables);
        FOR_EACH (Table, seeds, all_seeds)
            leave_seeds(plan, stage->loop, seeds);
        FOR_EACH (Table, table, tables)
            leave_kept_rounds(plan, table);
    }
}
