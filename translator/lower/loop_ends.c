/* A loop that can end while rows are left for later rounds gets a table without columns, which has
 * its row in the last round. It is derived from the tables that `until` names, or else says that
 * the round is the same as the one before:
 *
 *     Label_changes() :- Label_now[v](l), !Label_before[v](l).
 *     Label_changes() :- Label_before[v](l), !Label_now[v](l).
 *     Label_ends() :- !Label_changes(). */
#include "translator/check/check.h"
#include "translator/lower/loops.h"

Table *add_flag(Program *program, Loop *loop, const char *name, const char *purpose)
{
    Table *flag = table_new(name, loop->span);
    flag->public_name = loop->name;
    flag->purpose = purpose;
    flag->loop = loop;
    list_add(program->tables, flag);
    return flag;
}

void add_negation(Rule *rule, Table *table, int count)
{
    List *vars = list_new();
    FOR_EACH (Column, column, table->columns) {
        Var *var = column_index < count ? var_at(list_at(rule->body, 0), column_index)
                                        : rule_add_var(rule, "_", column->type, column->span);
        var->wildcard = column_index >= count;
        list_add(vars, var);
    }
    Literal *negation = atom_new(table, vars, rule->span);
    negation->kind = LITERAL_NEGATION;
    list_add(rule->body, negation);
}

static Rule *add_test(Table *flag, Table *table)
{
    Rule *rule = rule_reading(flag, table);
    rule->head->args = list_new();
    return rule;
}

/* A lasting table with one row per key can lose a row only to another. */
static void add_changes(Table *changes, Table *newer, Table *older)
{
    add_negation(add_test(changes, newer), older, list_size(older->columns));
    if (!newer->lasting || newer->multiset || identifying_size(newer) > newer->lasting_key)
        add_negation(add_test(changes, older), newer, list_size(newer->columns));
}

/* A round with seeds, now or later, may be followed by a different one. */
static void wait_for_seeds(Program *program, Table *changes, Table *seeds)
{
    const Loop *loop = changes->loop;
    Table *last = table_new(arena_printf("%s_last", seeds->name), seeds->span);
    last->public_name = seeds->public_name;
    last->purpose = arena_printf("the last round of %s", seeds->name);
    last->loop = loop->outer;
    last->aggregate = builtin_function(loop->step > 0 ? FN_MAX : FN_MIN);
    last->aggregate_column = 0;
    list_add(last->columns, NEW(Column, .name = "round", .span = seeds->span, .type = TYPE_LONG));
    list_add(program->tables, last);
    Rule *rule = rule_reading(last, seeds);
    Expr *round = list_at(rule->head->args, seeds->iter_column);
    list_add(rule->head->args = list_new(), round);
    rule = add_test(changes, last);
    list_add(rule->body, comparison_new(expr_of_var(list_at(rule->vars, 0)),
                                        loop->step > 0 ? OP_GREATER_EQUAL : OP_LESS_EQUAL,
                                        round_new(loop, 0, loop->span)));
}

/* Likewise a round that a rule names by its number. */
static void wait_for_known_rounds(Table *changes)
{
    const Loop *loop = changes->loop;
    Expr *last = NULL;
    FOR_EACH (Expr, round, loop->known_rounds)
        if (!last || (round->integer - last->integer) * loop->step > 0)
            last = round;
    if (!last)
        return;
    Rule *rule = NEW(Rule, .span = loop->span, .body = list_new(), .vars = list_new(),
                     .head = atom_new(changes, list_new(), loop->span));
    list_add(rule->body, comparison_new(round_new(loop, 0, loop->span),
                                        loop->step > 0 ? OP_LESS_EQUAL : OP_GREATER_EQUAL, last));
    give_rule(changes, rule);
}

static void end_when_settled(Program *program, Loop *loop, const List *current)
{
    Table *changes = add_flag(program, loop, arena_printf("%s_changes", loop->name),
                              "whether this round differs from the one before");
    FOR_EACH (Table, now, current)
        for (int lag = 0; lag < now->state_lag; lag++)
            add_changes(changes, version_of(program, now, lag), version_of(program, now, lag + 1));
    FOR_EACH (Table, seeds, loop->seeds)
        wait_for_seeds(program, changes, seeds);
    wait_for_known_rounds(changes);
    Rule *rule = NEW(Rule, .span = loop->span, .body = list_new(), .vars = list_new(),
                     .head = atom_new(loop->end, list_new(), loop->span));
    add_negation(rule, changes, 0);
    give_rule(loop->end, rule);
}

void add_loop_end(Program *program, Loop *loop, const List *current)
{
    List *ends = list_new();
    FOR_EACH (Table, now, current)
        if (now->ends_loop && !now->inner_loop)
            list_add(ends, now);
    if (!list_size(ends) && !loop->settles)
        return;
    loop->end = add_flag(program, loop, arena_printf("%s_ends", loop->name),
                         "whether this round is the last");
    FOR_EACH (Table, end, ends)
        add_test(loop->end, end);
    if (loop->settles)
        end_when_settled(program, loop, current);
}
