/* Builds the chosen order into a chain of steps. It makes the copies that the atoms are read from,
 * and cuts the chain into hops wherever the next atom lives at another vertex. */
#include "translator/plan/order.h"

#include "translator/check/graph.h"

typedef struct {
    Planner *planner;
    Chain *chain;
    bool *bound; /* by variable */
    const Var *here;
    const Space *space;
} Builder;

static void add_step(Builder *builder, Step step)
{
    list_add(builder->chain->steps, arena_copy(&step, sizeof step));
}

static Table *table_for(Builder *builder, const Move *move)
{
    Table *table = move->literal->table;
    if (move->access == ACCESS_SWAPPED)
        close_to_input(builder->planner->plan->program, table);
    if (move->access > ACCESS_SWAPPED)
        return copy_for(builder->planner, table, &move->columns);
    table->plan->is_read_itself |= builder->chain->rule->head->table->plan->copied != table;
    return table;
}

/* The first step since the last hop that has `var` among a vertex's many rows. The rows of a table
 * that is not fetched itself name the fewest vertices. */
static Table *fetched_for(Builder *builder, Table *table, const Var *var)
{
    const Step *via = NULL;
    guint column = 0, found;
    for (int i = list_size(builder->chain->steps) - 1; i >= 0; i--) {
        const Step *step = list_at(builder->chain->steps, i);
        if (step->kind == STEP_HOP)
            break;
        if (step->kind == STEP_READ && !step->live && !is_single_valued(step->table) &&
            g_ptr_array_find(step->vars, var, &found) &&
            (int)found >= table_is_keyed(step->table) && (!via || via->table->plan->fetched))
            via = step, column = found;
    }
    return via ? fetched_copy(builder->planner, table, via->table, (int)column) : NULL;
}

static void hop_to(Builder *builder, Var *key, Space *space)
{
    if (builder->here == key && builder->space == space)
        return;
    add_step(
        builder,
        (Step){.kind = STEP_HOP, .var = key, .space = space, .depth = ++builder->chain->depth});
    builder->here = key;
    builder->space = space;
}

static void add_atom(Builder *builder, const Move *move)
{
    const Literal *atom = move->literal;
    Step step = {.kind = atom->kind == LITERAL_NEGATION ? STEP_ABSENT : STEP_READ,
                 .literal = atom,
                 .table = table_for(builder, move),
                 .live = is_recursive_atom(builder->chain->rule, atom),
                 .vars = list_new(),
                 .roles = arena_alloc(atom->args->len * sizeof(Role))};
    for (int column = 0; column < list_size(atom->args); column++) {
        Var *var = var_at(atom, move->access == ACCESS_OWN ? column : move->columns.order[column]);
        list_add(step.vars, var);
        step.roles[column] = builder->bound[var->index] ? ROLE_TEST : ROLE_BIND;
    }
    Table *near = move->fetches ? fetched_for(builder, step.table, key_of_move(move)) : NULL;
    if (near)
        step.table = near;
    else if (table_is_keyed(step.table))
        hop_to(builder, list_at(step.vars, 0), step.table->plan->space);
    add_step(builder, step);
}

static void add_moves(Builder *builder, const Move *move)
{
    if (!move)
        return;
    add_moves(builder, move->previous);
    const Literal *literal = move->literal;
    if (move->kind == MOVE_ATOM) {
        add_atom(builder, move);
    } else if (move->kind == MOVE_VISIT) {
        Table *table = table_for(builder, move);
        add_step(builder, (Step){.kind = STEP_VISIT, .table = table, .var = move->var});
        builder->here = move->var;
        builder->space = table->plan->space;
    } else if (move->var) {
        add_step(builder,
                 (Step){.kind = STEP_BIND,
                        .literal = literal,
                        .var = move->var,
                        .value = literal ? equated_with(literal, move->var) : move->value});
    } else {
        add_step(builder,
                 (Step){.kind = literal->kind == LITERAL_GENERATOR ? STEP_GENERATE : STEP_TEST,
                        .literal = literal});
    }
    if (move->var)
        builder->bound[move->var->index] = true;
    else
        flag_vars(builder->bound, literal);
}

static void start_on_change(Builder *builder, Step step)
{
    step.kind = STEP_CHANGED;
    step.roles = arena_alloc(step.vars->len * sizeof(Role));
    for (int column = 0; column < list_size(step.vars); column++)
        step.roles[column] = ROLE_BIND;
    add_step(builder, step);
    flag_vars(builder->bound, step.literal);
    builder->here = table_is_keyed(step.table) ? list_at(step.vars, 0) : NULL;
    builder->space = step.table->plan->space;
}

Chain *build_chain(Planner *planner, const Order *order, const Step *changed)
{
    const Rule *rule = order->body->rule;
    Builder builder = {planner, NEW(Chain, rule, order->start, list_new(), .cost = order->cost),
                       .bound = flags_new(rule)};
    if (changed)
        start_on_change(&builder, *changed);
    add_moves(&builder, order->last);
    add_step(&builder,
             (Step){.kind = STEP_DERIVE, .literal = rule->head, .table = rule->head->table});
    trim_chain(builder.chain);
    return builder.chain;
}
