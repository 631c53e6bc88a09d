/* Checks what makes a loop end: `until`, or for a loop with a lasting table, a round that is the
 * same as the one before. */
#include "translator/check/check.h"
#include "translator/check/graph.h"

static Loop *innermost_loop(const Table *table)
{
    return table->inner_column >= 0 ? table->inner_loop : table->loop;
}

static int innermost_round(const Table *table)
{
    return MAX(table->iter_column, table->inner_column);
}

static void check_until(const Table *table)
{
    Table *end = table->until->table;
    end->ends_loop = end->is_read = true;
    if (!innermost_loop(table) || innermost_loop(end) != innermost_loop(table))
        error_at(table->until->span,
                 "%s cannot end the loop of %s, since it is not derived from that loop's rounds, "
                 "as in 'Done(i) :- Change(i, c), c < 0.01.'",
                 end->name, table->name);
}

static void check_lasting(const Table *table)
{
    FOR_EACH (Rule, rule, table->rules)
        FOR_EACH (Literal, atom, rule->body)
            if (is_recursive_atom(rule, atom)) {
                error_at(atom->span,
                         "%s is lasting, so its new rows cannot depend on the round that they "
                         "replace rows in; derive round i + 1 from round i",
                         table->name);
                note_cycle(rule, atom);
                return;
            }
}

static bool calls_with(const Expr *expr, const Var *round)
{
    for (int i = 0; expr && i < list_size(expr->args); i++)
        if (calls_with(arg_at(expr, i), round))
            return true;
    return expr && (expr->kind == EXPR_CALL || (expr->kind == EXPR_BINARY && expr->op == OP_MOD)) &&
           expr_has(expr, round);
}

/* A bound such as `i < 100` only ever stops a rule. Any other test may start one in a later round.
 */
static bool may_act_later(const Literal *literal, const Var *round, int step)
{
    if (literal->kind != LITERAL_COMPARISON)
        return false;
    if (calls_with(literal->left, round) || calls_with(literal->right, round))
        return true;
    bool is_left = literal->left->var == round, is_below = literal->op < OP_GREATER;
    if (!is_left && literal->right->var != round)
        return false;
    if (is_equality(literal))
        return !list_size(expr_vars(is_left ? literal->right : literal->left));
    return literal->op == OP_NOT_EQUAL || (is_left == is_below) != (step > 0);
}

static void warn_of_early_end(const Rule *rule, const Literal *atom)
{
    const Loop *loop = innermost_loop(atom->table);
    const Var *round = var_at(atom, innermost_round(atom->table));
    FOR_EACH (Literal, literal, rule->body)
        if (innermost_loop(rule->head->table) == loop
                ? may_act_later(literal, round, loop->step)
                : equated_with(literal, round) &&
                      !list_size(expr_vars(equated_with(literal, round))))
            warning_at(literal->span,
                       "this depends on the round's number, but the loop of %s ends as soon as a "
                       "round changes nothing; %s",
                       loop->name,
                       innermost_loop(rule->head->table) == loop
                           ? "give it an 'until'"
                           : "read $last, or give it an 'until'");
}

void check_loop_ends(const Program *program)
{
    FOR_EACH (Table, table, program->tables) {
        if (table->until)
            check_until(table);
        if (table->lasting)
            check_lasting(table);
        FOR_EACH (Rule, rule, table->rules)
            FOR_EACH (Literal, atom, rule->body)
                if (is_atom(atom) && innermost_loop(atom->table) &&
                    innermost_loop(atom->table)->settles)
                    warn_of_early_end(rule, atom);
    }
}
