/* Restricts one column of a cycle to the values that are asked for.
 *
 * A constant in a carried column goes into the rules, and the column goes. Otherwise a table of
 * wanted values guards the rules, and follows the column back through the recursion:
 *
 *     Level_wanted[x] :- x = n; :- Level_wanted[y], Up[y](x).
 *     Level[x](y) :- Level_wanted[x], Up[x](a), Level[a](b), Up[y](b).
 *
 * These are the magic sets of Bancilhon and others (1986), with one column each. So they have at
 * most a row per vertex, and since they never read the cycle, aggregates and negation stay sound.
 */
#include "translator/rewrite/demand.h"

static int place_in(const List *cycle, const Table *table)
{
    guint place = 0;
    g_ptr_array_find((List *)cycle, table, &place);
    return (int)place;
}

static bool joins(const Rule *rule, const Literal *literal, const List *excluded, const bool *known,
                  const bool *constants)
{
    if (is_atom(literal) && (is_recursive_atom(rule, literal) || literal->table->loop ||
                             list_has(excluded, literal->table)))
        return false;
    if (literal->kind == LITERAL_ATOM)
        return (columns_with(literal, known) & ~columns_with(literal, constants)) != 0;
    return literal->kind == LITERAL_COMPARISON && literal_risk(literal) == RISK_NONE &&
           (is_decided(literal, known) || bindable(literal, known));
}

List *joined_with(const Rule *rule, const Var *var, const List *excluded, bool *known)
{
    const bool *constants = constant_vars(rule);
    List *joined = list_new();
    known[var->index] = true;
    for (int before = -1; before < list_size(joined);) {
        before = list_size(joined);
        FOR_EACH (Literal, literal, rule->body)
            if (!list_has(joined, literal) && joins(rule, literal, excluded, known, constants)) {
                list_add(joined, literal);
                flag_vars(known, literal);
            }
    }
    return joined;
}

/* `*column` is the atom's column, or -1 if that is still to be chosen. */
static FlowKind flow_into(const Rule *rule, const Var *var, const Literal *atom, int *column)
{
    bool *known = flags_new(rule);
    if (var)
        joined_with(rule, var, list_new(), known);
    for (FlowKind kind = FLOW_CARRIED; var && kind < FLOW_LOST; kind++)
        for (int at = 0; at < group_size(atom->table); at++)
            if ((*column < 0 || *column == at) && !is_floating(column_at(atom->table, at)->type) &&
                (kind == FLOW_CARRIED ? var_at(atom, at) == var : known[var_at(atom, at)->index])) {
                *column = at;
                return kind;
            }
    return FLOW_LOST;
}

static Literal *atom_of_var(Table *table, Var *var)
{
    List *vars = list_new();
    list_add(vars, var);
    return atom_new(table, vars, var->span);
}

static bool guard_makes_risky_link(const Rule *rule, int column)
{
    Rule *guarded = rule_clone(rule);
    Var *var = head_var(guarded, column);
    list_add(guarded->body, atom_of_var(rule->head->table, var));
    return has_risky_link(guarded);
}

/* A risky value in the head is computed last, and must not move in front of what guards it. */
static bool can_test_head(const Rule *rule, int column)
{
    const Expr *arg = list_at(rule->head->args, column);
    return is_stored_alike(arg->type, column_at(rule->head->table, column)->type) &&
           (has_risk(rule) ? expr_risk(arg) == RISK_NONE && !guard_makes_risky_link(rule, column)
                           : can_wrap(arg));
}

Flow flow_of(const List *cycle, const Table *table, int column)
{
    Flow flow = {FLOW_CARRIED, arena_alloc(cycle->len * sizeof(int))};
    List *reached = list_new();
    FOR_EACH (Table, member, cycle)
        flow.columns[member_index] = member == table ? column : -1;
    list_add(reached, table);
    FOR_EACH (Table, member, reached)
        FOR_EACH (Rule, rule, member->rules) {
            int from = flow.columns[place_in(cycle, member)];
            if (!can_test_head(rule, from))
                return (Flow){FLOW_LOST, NULL};
            FOR_EACH (Literal, atom, rule->body) {
                if (!is_recursive_atom(rule, atom))
                    continue;
                FlowKind kind = flow_into(rule, var_at(rule->head, from), atom,
                                          &flow.columns[place_in(cycle, atom->table)]);
                if (kind == FLOW_LOST)
                    return (Flow){FLOW_LOST, NULL};
                flow.kind = MAX(flow.kind, kind);
                if (!list_has(reached, atom->table))
                    list_add(reached, atom->table);
            }
        }
    return flow;
}

/* A generator's target gets a second name, since no atom may have it. */
Var *head_var(Rule *rule, int column)
{
    Expr *arg = list_at(rule->head->args, column);
    if (arg->var && !is_generated(arg->var))
        return arg->var;
    Var *var = rule_add_var(rule, column_at(rule->head->table, column)->name, arg->type, arg->span);
    rule->head->args->pdata[column] = expr_of_var(var);
    list_add(rule->body, comparison_new(expr_of_var(var), OP_BIND, arg));
    return var;
}

void drop_column(Rewriter *rewriter, const List *cycle, const Site *site, const Question *question)
{
    Flow flow = flow_of(cycle, site->use.atom->table, question->column);
    FOR_EACH (Table, table, cycle) {
        int column = flow.columns[table_index];
        FOR_EACH (Rule, rule, table->rules) {
            Expr *var = expr_of_var(head_var(rule, column));
            if (question->constant)
                list_add(rule->body, comparison_new(var, OP_BIND, question->constant));
            g_ptr_array_remove_index(rule->head->args, (guint)column);
            FOR_EACH (Literal, atom, rule->body)
                if (is_recursive_atom(rule, atom))
                    g_ptr_array_remove_index(atom->args,
                                             (guint)flow.columns[place_in(cycle, atom->table)]);
        }
        g_ptr_array_remove_index(table->columns, (guint)column);
        table->aggregate_column -= table->aggregate != NULL;
        if (!column)
            table->low = table->high = NULL;
    }
    FOR_EACH (Table, table, cycle)
        FOR_EACH (Rule, rule, table->rules)
            settle_rule(rewriter, rule);
}

static Table *wanted_table(Rewriter *rewriter, const Table *table, int column)
{
    const Column *model = column_at(table, column);
    Table *wanted = table_new(arena_printf("%s_wanted", explained_name(table)), table->span);
    list_add(wanted->columns, NEW(Column, model->name, model->span,
                                  is_integer(model->type) ? TYPE_LONG : model->type, .plan = NULL));
    wanted->public_name = table->public_name;
    wanted->purpose =
        arena_printf("the values of %s for which %s is needed", model->name, explained_name(table));
    return add_table(rewriter, wanted);
}

/* The recursion will come to `atom` from `to`. Where that takes a copy of its table, a copy of the
 * wanted rows will do. */
static void keep_wanted_rows(Rewriter *rewriter, const Rule *rule, Literal *atom, Literal *guard,
                             Var *to)
{
    List *columns = list_new(), *body = list_new();
    if (!literal_has(atom, to) || !literal_has(atom, var_at(guard, 0)) || var_at(atom, 0) == to)
        return;
    list_add(columns, to);
    collect_literal_vars(atom, columns);
    list_add(body, guard);
    list_add(body, atom);
    Table *table =
        add_table_over(rewriter, rule, arena_printf("%s_wanted", atom->table->name), columns);
    table->purpose = arena_printf("the rows of %s that lead to what is asked", atom->table->name);
    table->multiset = atom->table->multiset;
    add_rule(rewriter, rule_from(rule, atom_new(table, columns, rule->span), body));
    *atom = *atom_new(table, columns, atom->span);
}

/* `wanted` has a table for each of the cycle's. */
static void guard_rule(Rewriter *rewriter, Rule *rule, const List *cycle, Flow flow,
                       const List *wanted)
{
    int place = place_in(cycle, rule->head->table);
    Var *var = head_var(rule, flow.columns[place]);
    const List *atoms = recursive_atoms(rule);
    FOR_EACH (Literal, atom, atoms) {
        int to = place_in(cycle, atom->table);
        if (flow.kind == FLOW_CARRIED || (to == place && var_at(atom, flow.columns[to]) == var))
            continue;
        List *body = joined_with(rule, var, list_new(), flags_new(rule));
        g_ptr_array_insert(body, 0, atom_of_var(list_at(wanted, place), var));
        add_rule(rewriter,
                 rule_from(rule, atom_of_var(list_at(wanted, to), var_at(atom, flow.columns[to])),
                           body));
        FOR_EACH (Literal, step, body)
            if (step_index && step->kind == LITERAL_ATOM && count_kind(body, LITERAL_ATOM) == 2 &&
                list_size(atoms) == 1)
                keep_wanted_rows(rewriter, rule, step, list_at(body, 0),
                                 var_at(atom, flow.columns[to]));
    }
    if (flow.kind == FLOW_CARRIED && list_size(atoms))
        return;
    g_ptr_array_insert(rule->body, 0, atom_of_var(list_at(wanted, place), var));
    settle_rule(rewriter, rule);
}

/* The table that lists the question's values as it is, such as Hub in `Hub[a]`; or NULL. */
static Table *listing(const Question *question)
{
    const Literal *atom = list_size(question->body) == 1 ? list_at(question->body, 0) : NULL;
    return atom && atom->kind == LITERAL_ATOM && list_size(atom->args) == 1 &&
                   !atom->table->multiset && is_single_valued(atom->table) &&
                   table_is_keyed(atom->table)
               ? atom->table
               : NULL;
}

void guard_column(Rewriter *rewriter, const List *cycle, const Site *site, const Question *question)
{
    const Table *asked = site->use.atom->table;
    Flow flow = flow_of(cycle, asked, question->column);
    List *wanted = list_new();
    g_assert(flow.kind != FLOW_LOST && flow.columns);
    Table *ready = flow.kind == FLOW_CARRIED ? listing(question) : NULL;
    FOR_EACH (Table, table, cycle)
        list_add(wanted, ready ? ready
                         : table_index && flow.kind == FLOW_CARRIED
                             ? list_at(wanted, 0)
                             : wanted_table(rewriter, table, flow.columns[table_index]));
    FOR_EACH (Table, table, wanted)
        table->component = ((Table *)list_at(wanted, 0))->component; /* they derive each other */
    if (!ready)
        add_rule(rewriter,
                 rule_from(site->use.rule,
                           atom_of_var(list_at(wanted, place_in(cycle, asked)), question->var),
                           question->body));
    FOR_EACH (Table, table, cycle)
        FOR_EACH (Rule, rule, table->rules)
            guard_rule(rewriter, rule, cycle, flow, wanted);
}
