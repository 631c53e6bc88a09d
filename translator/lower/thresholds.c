/* A $sum in a cycle with thresholds becomes a tally, which takes each term once:
 *
 *     Lost[v]($sum(1)) :- Gone[u], Edge[u](v).
 *
 * The rules that read a tally get its total each time that it rises, as they would from a $max. A
 * rule that could find one match twice first puts its matches into a set. */
#include "translator/check/check.h"
#include "translator/check/graph.h"
#include "translator/lower/lower.h"

/* The head's key comes first, so that a match is stored where it is counted. */
static List *steady_vars(const Rule *rule)
{
    List *mentioned = literal_vars(rule->head), *vars = list_new();
    FOR_EACH (Literal, literal, rule->body)
        if (literal->kind == LITERAL_ATOM || literal->kind == LITERAL_GENERATOR)
            FOR_EACH (Expr, arg, literal->args)
                collect_expr_vars(arg, mentioned);
    FOR_EACH (Var, var, mentioned)
        if (!is_changing(rule, expr_of_var(var)))
            list_add(vars, var);
    return vars;
}

static void split_off_matches(Program *program, Rule *rule, Table *tally, int number)
{
    const List *vars = steady_vars(rule);
    Table *matches =
        table_like(tally, arena_printf("matches%d", number),
                   arena_printf("the matches of %s, each once", line_text(rule->span)));
    matches->columns = list_new();
    matches->low = matches->high = NULL;
    FOR_EACH (Var, var, vars)
        list_add(matches->columns,
                 NEW(Column, arena_printf("%s%d", var->wildcard ? "any" : var->name, var_index + 1),
                     var->span, var->type == TYPE_REAL ? TYPE_DOUBLE : var->type, .plan = NULL));
    List *reading = list_new();
    list_add(reading, atom_new(matches, vars, rule->span));
    give_rule(matches,
              rule_clone(rule_from(rule, atom_new(matches, vars, rule->span), rule->body)));
    Rule *counting = rule_clone(rule_from(rule, rule->head, reading));
    FOR_EACH (Var, var, counting->vars)
        var->binder = list_at(counting->body, 0);
    give_rule(tally, counting);
    list_add(program->tables, matches);
}

static void make_tally(Program *program, Table *table, GHashTable *repeating)
{
    const List *rules = table->rules;
    table->is_tally = true;
    table->rules = list_new();
    FOR_EACH (Rule, rule, rules)
        if (g_hash_table_contains(repeating, rule))
            split_off_matches(program, rule, table, rule_index + 1);
        else
            give_rule(table, rule);
}

void lower_thresholds(Program *program)
{
    g_autoptr(GHashTable) repeating = g_hash_table_new(NULL, NULL);
    List *sums = list_new();
    FOR_EACH (Table, table, program->tables)
        if (table->has_thresholds && has_aggregate(table, FN_SUM))
            list_add(sums, table);
    if (list_size(sums))
        number_components(program->tables);
    FOR_EACH (Table, table, sums)
        FOR_EACH (Rule, rule, table->rules)
            if (list_size(rule->body) && may_repeat_matches(rule))
                g_hash_table_add(repeating, rule);
    FOR_EACH (Table, table, sums)
        if (table->recursive)
            make_tally(program, table, repeating);
    if (list_size(sums))
        number_components(program->tables);
}
