/* A closure that joins paths with paths finds each pair once for every vertex on the way. Joining
 * paths with single steps finds it once per edge:
 *
 *     Above[a](b) :- Parent[a](b); :- Above[a](m), Above[m](b).
 *     Above[a](b) :- Parent[a](b); :- Above[a](m), Parent[m](b). */
#include "translator/rewrite/rewriter.h"

/* If the rule is `T[a](b) :- T[a](m), T[m](b)` in either order, the atom that ends in b. */
static Literal *second_half(const Rule *rule)
{
    const Var *from = var_at(rule->head, 0), *to = var_at(rule->head, 1);
    if (list_size(rule->body) != 2 || list_size(recursive_atoms(rule)) != 2 || from == to)
        return NULL;
    for (int i = 0; i < 2; i++) {
        Literal *first = list_at(rule->body, i), *second = list_at(rule->body, 1 - i);
        if (first->table == rule->head->table && second->table == first->table &&
            var_at(first, 0) == from && var_at(first, 1) == var_at(second, 0) &&
            var_at(second, 1) == to)
            return second;
    }
    return NULL;
}

/* The table's one recursive rule, or NULL. */
static Rule *only_recursive_rule(const Table *table)
{
    Rule *found = NULL;
    FOR_EACH (Rule, rule, table->rules)
        if (list_size(rule->body) && list_size(recursive_atoms(rule))) {
            if (found)
                return NULL;
            found = rule;
        }
    return found;
}

/* The table whose rows the closure's one other rule copies as they are, or NULL. */
static Table *copied_table(const Table *table, const Rule *doubling)
{
    if (list_size(table->rules) != 2)
        return NULL;
    const Rule *base = list_at(table->rules, list_at(table->rules, 0) == doubling);
    const Literal *atom = list_size(base->body) == 1 ? list_at(base->body, 0) : NULL;
    if (!atom || list_size(atom->args) != 2 || !is_atom(atom) || atom->table->loop)
        return NULL;
    FOR_EACH (Expr, arg, atom->args)
        if (arg->var != var_at(base->head, arg_index) ||
            !is_stored_alike(arg->type, column_at(table, arg_index)->type))
            return NULL;
    return atom->table;
}

static Table *take_steps(Rewriter *rewriter, Table *table, Rule *doubling)
{
    Table *steps = add_table(
        rewriter, table_like(table, "step", arena_printf("the single steps of %s", table->name)));
    FOR_EACH (Rule, rule, table->rules)
        if (rule != doubling) {
            rule->text = NULL;
            give_rule(steps, rule);
        }
    table->rules = list_new();
    name_variables(rewriter->program, rule_reading(table, steps));
    list_add(table->rules, doubling);
    return steps;
}

void linearise_closures(Rewriter *rewriter)
{
    FOR_EACH (Table, table, rewriter->program->tables) {
        if (!table->recursive || table->aggregate || table->loop ||
            list_size(table->columns) != 2 || list_size(table->rules) < 2 ||
            may_take_input(rewriter, table) || !has_room(rewriter))
            continue;
        Rule *rule = only_recursive_rule(table);
        Literal *second = rule ? second_half(rule) : NULL;
        if (!second)
            continue;
        Table *copied = copied_table(table, rule);
        second->table = copied ? copied : take_steps(rewriter, table, rule);
        remark(rewriter, rule->span, "The closure %s grows by one step of %s at a time.",
               table->name, second->table->name);
        settle_rule(rewriter, rule);
        close_to_input(rewriter->program, table);
    }
}
