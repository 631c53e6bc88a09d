/* Finds the epochs whose one table only passes its values along edges unchanged, as labels of
 * components are. The runtime can merge their vertices if the edges lead both ways. */
#include "translator/plan/passes.h"

/* The chain's fan-out, if all that it does is to send its changed value there. */
static Step *passing_step(const Chain *chain)
{
    const Step *changed = first_step(chain);
    int last = list_size(chain->steps) - 2;
    Step *fan = list_at(chain->steps, last);
    bool passes = last == 1 && fan->way == WAY_FAN_OUT &&
                  var_at(chain->rule->head, 1) == list_at(changed->vars, 1) &&
                  list_at(fan->vars, 0) == list_at(changed->vars, 0) &&
                  fan->table->plan->space == changed->table->plan->space;
    return passes ? fan : NULL;
}

static bool is_reverse_of(const Step *against, const Step *along)
{
    if (against->table->plan->copied != along->table)
        return false;
    const Rule *copying = list_at(against->table->rules, 0);
    const Literal *source = list_at(copying->body, 0);
    return var_at(copying->head, 0) == var_at(source, along->column) &&
           var_at(copying->head, against->column) == var_at(source, 0);
}

static int count_readers(const Plan *plan, const Table *table)
{
    int count = 0;
    FOR_EACH (Table, reader, plan->program->tables) {
        count += reader->plan->fetched == table || reader->plan->fetched_via == table;
        FOR_EACH (Chain, chain, reader->plan->chains)
            FOR_EACH (Step, step, chain->steps) {
                const List *atoms = atoms_of_step(step);
                FOR_EACH (Step, atom, atoms)
                    count += atom->table == table;
            }
    }
    return count;
}

void plan_merging(const Plan *plan, Stage *stage)
{
    const Table *table = list_at(stage->tables, 0);
    if (list_size(stage->tables) != 1 || !is_meet(table->aggregate) || !table_is_keyed(table) ||
        table->aggregate_column != 1 || list_size(table->columns) > 2)
        return;
    const List *chains = chains_started_by(stage, table);
    if (list_size(chains) < 1 || list_size(chains) > 2)
        return;
    Step *first = passing_step(list_at(chains, 0)),
         *last = passing_step(list_at(chains, list_size(chains) - 1));
    if (!first || !last)
        return;
    stage->both_ways = is_reverse_of(first, last) || is_reverse_of(last, first);
    if (first != last && !stage->both_ways)
        return;
    bool is_symmetric = first == last && first->table->symmetric && first->column == 1;
    stage->passes_along = is_reverse_of(first, last) ? last : first;
    Table *reversed = (stage->passes_along == first ? last : first)->table;
    reversed->plan->unless_merging = stage->both_ways && count_readers(plan, reversed) == 1;
    stage->both_ways |= is_symmetric;
    if (is_symmetric)
        close_to_input(plan->program, first->table);
    first->table->plan->may_mirror |=
        !stage->both_ways && first->table->needs_input && first->column == 1;
    first->merges = last->merges = true;
}
