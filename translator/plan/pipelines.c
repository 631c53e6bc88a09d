/* A large table that only feeds aggregates is derived and consumed in batches.
 *
 * A batch is the rows whose value in one column hashes into a range. Equal rows are in the same
 * batch, so each is still counted once. The rules test that value as soon as they have read it,
 * which must be in their first atom, so that little work is repeated from batch to batch. Without
 * such a column the batches are cut by starting vertex, and only a Bloom filter can tell their rows
 * apart. */
#include "translator/check/graph.h"
#include "translator/plan/passes.h"

/* ---- Cutting the first table ---- */

/* The step that binds `var` before the chain has left its first atom, or -1. */
static int early_step(const Chain *chain, const Var *var)
{
    int loops = 0;
    if (!var || is_floating(var->type) || chain->start != START_EACH_VERTEX)
        return -1;
    FOR_EACH (Step, step, chain->steps) {
        loops += step->kind == STEP_READ && !is_single_valued(step->table);
        if (loops > 1 || step->kind == STEP_HOP || step->kind == STEP_GENERATE)
            break;
        if (step->var == var || step_binds(step, var))
            return step_index;
    }
    return -1;
}

/* The latest step at which a chain can test the column, or -1 if one cannot. */
static int cost_of_cutting(const Table *table, int column)
{
    int latest = 0;
    if (is_floating(column_at(table, column)->type))
        return -1;
    FOR_EACH (Chain, chain, table->plan->chains) {
        const Var *var = var_at(chain->rule->head, column);
        int at = chain->start != START_ON_CHANGE                   ? early_step(chain, var)
                 : var == list_at(first_step(chain)->vars, column) ? 0
                                                                   : -1;
        if (at < 0)
            return -1;
        latest = MAX(latest, at);
    }
    return latest;
}

static int choose_column(const Table *table)
{
    int best = -1;
    for (int column = 0; column < group_size(table); column++)
        if (cost_of_cutting(table, column) >= 0 &&
            (best < 0 || cost_of_cutting(table, column) < cost_of_cutting(table, best)))
            best = column;
    return best;
}

static bool starts_at_vertices(const Table *table)
{
    FOR_EACH (Chain, chain, table->plan->chains)
        if (chain->start != START_EACH_VERTEX)
            return false;
    return true;
}

static void add_tests(Pipeline *pipeline, const Table *table)
{
    FOR_EACH (Chain, chain, table->plan->chains) {
        if (chain->start == START_ON_CHANGE)
            continue;
        Var *var = table->plan->batch_column >= 0
                       ? var_at(chain->rule->head, table->plan->batch_column)
                       : first_step(chain)->var;
        int at = early_step(chain, var);
        g_ptr_array_insert(chain->steps, at + 1, NEW(Step, .kind = STEP_BATCH, .var = var));
        pipeline->scans_rows |= at > 0;
        if (!list_has(pipeline->sources, first_step(chain)->table))
            list_add(pipeline->sources, first_step(chain)->table);
    }
}

/* ---- Following its rows to the aggregates ---- */

static bool is_batched(const Pipeline *pipeline, const Table *table)
{
    return list_has(pipeline->batched, table);
}

bool starts_from_batch(const Chain *chain)
{
    const Pipeline *pipeline = chain->rule->head->table->plan->pipeline;
    return pipeline && first_step(chain)->kind == STEP_VISIT &&
           is_batched(pipeline, first_step(chain)->table);
}

/* The column of the chain's head that has the value by which its first table is cut, or -1. */
static int inherited_column(const Chain *chain)
{
    const Table *source = first_step(chain)->table;
    const Literal *head = chain->rule->head;
    FOR_EACH (Literal, atom, chain->rule->body)
        for (int column = 0; atom->table == source && source->plan->batch_column >= 0 &&
                             column < list_size(head->args);
             column++)
            if (var_at(head, column) == var_at(atom, source->plan->batch_column) &&
                !is_floating(column_at(head->table, column)->type))
                return column;
    return -1;
}

static bool reads_any(const Chain *chain, const List *tables, int from)
{
    FOR_EACH (Step, step, chain->steps)
        if (step_index >= from && step->kind != STEP_DERIVE && list_has(tables, step->table))
            return true;
    return false;
}

/* Whether a reader's rows can be dropped after each batch too. */
static bool follows_batches(const Plan *plan, const Pipeline *pipeline, Table *reader)
{
    if (folds_rows(reader) || has_facts(reader) || !table_is_keyed(reader) ||
        is_single_valued(reader) || why_enumerated(plan->program, reader))
        return false;
    FOR_EACH (Chain, chain, reader->plan->chains) {
        if (first_step(chain)->kind != STEP_VISIT ||
            !is_batched(pipeline, first_step(chain)->table))
            return false;
        int column = inherited_column(chain);
        reader->plan->batch_column =
            chain_index && column != reader->plan->batch_column ? -1 : column;
    }
    return reader->multiset || reader->plan->batch_column >= 0;
}

/* A chain may read one batched table, once, as its start. */
static bool reads_batches_once(const Pipeline *pipeline, const Chain *chain)
{
    const Step *first = first_step(chain);
    int reads = 0;
    FOR_EACH (Literal, literal, chain->rule->body)
        reads += is_atom(literal) && is_batched(pipeline, literal->table);
    if (!reads && !reads_any(chain, pipeline->batched, 0))
        return true;
    return reads == 1 && first->kind == STEP_VISIT && is_batched(pipeline, first->table);
}

static bool find_members(const Plan *plan, Pipeline *pipeline)
{
    const Table *head = list_at(pipeline->batched, 0);
    FOR_EACH (Table, table, pipeline->batched)
        FOR_EACH (Table, reader, plan->program->tables) {
            bool reads = false;
            if (reader->plan->fetched == table || reader->plan->copied == table)
                return false;
            if (reader->plan->fetched_via == table && !is_batched(pipeline, reader))
                list_add(pipeline->batched, reader);
            FOR_EACH (Chain, chain, reader->plan->chains)
                reads |= reader != table && reads_any(chain, pipeline->batched, 0);
            if (reads && !is_batched(pipeline, reader) && !list_has(pipeline->fed, reader))
                list_add(follows_batches(plan, pipeline, reader) ? pipeline->batched
                                                                 : pipeline->fed,
                         reader);
        }
    for (int fed = 0; fed < 2; fed++)
        FOR_EACH (Table, member, (fed ? pipeline->fed : pipeline->batched)) {
            if (member->plan->pipeline)
                return false;
            FOR_EACH (Chain, chain, member->plan->chains)
                if (member != head && !reads_batches_once(pipeline, chain))
                    return false;
        }
    return true;
}

/* Whether a member needs, perhaps through other tables, what is whole only after the last batch. */
static bool needs_own_result(const Plan *plan, const Pipeline *pipeline)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    List *needed = list_new();
    for (int fed = 0; fed < 2; fed++)
        FOR_EACH (Table, member, (fed ? pipeline->fed : pipeline->batched)) {
            const List *needs = needs_of(member, NULL);
            FOR_EACH (Table, table, needs)
                if (!is_batched(pipeline, table) && g_hash_table_add(seen, table))
                    list_add(needed, table);
        }
    FOR_EACH (Table, table, needed) {
        const List *needs = needs_with_group(plan->program, table);
        if (list_has(pipeline->fed, table) || is_batched(pipeline, table))
            return true;
        FOR_EACH (Table, further, needs)
            if (g_hash_table_add(seen, further))
                list_add(needed, further);
    }
    return false;
}

static const char *try_pipeline(Plan *plan, Table *table)
{
    table->plan->batch_column = choose_column(table);
    Pipeline *pipeline = NEW(Pipeline, list_new(), list_new(), list_new(),
                             .disjoint = table->plan->batch_column >= 0 || table->multiset);
    list_add(pipeline->batched, table);
    if (table->plan->batch_column < 0 && (table->aggregate || !starts_at_vertices(table)))
        return "no column of it comes unchanged from the first atom of each of its rules";
    if (!find_members(plan, pipeline))
        return "a rule must enumerate it in another order, or together with another large table";
    if (needs_own_result(plan, pipeline))
        return "a rule must enumerate it again after an aggregate of it is complete";
    add_tests(pipeline, table);
    for (int fed = 0; fed < 2; fed++)
        FOR_EACH (Table, member, (fed ? pipeline->fed : pipeline->batched))
            member->plan->pipeline = pipeline;
    FOR_EACH (Table, member, pipeline->batched)
        member->plan->why_stored = NULL;
    return NULL;
}

void plan_pipelines(Plan *plan)
{
    const List *components = find_components(plan->program->tables, needs_of, NULL);
    FOR_EACH (List, component, components) {
        Table *table = list_at(component, 0);
        if (!table->plan->may_be_batched ||
            (table->plan->pipeline && is_batched(table->plan->pipeline, table)))
            continue;
        table->plan->why_stored = table->plan->pipeline
                                      ? "it gathers the rows of another large table"
                                      : try_pipeline(plan, table);
    }
}
