/* The order of the expansions, and what they share. */
#include "translator/check/expansion.h"

#include "translator/check/check.h"
#include "translator/check/graph.h"
#include "translator/syntax/make.h"

Table *add_helper(Program *program, const Table *served, const char *suffix, const char *purpose,
                  Span span)
{
    Table *table = table_new(served->name, span);
    table->public_name = served->public_name;
    table->purpose = purpose;
    table->monotone = served->monotone;
    table->is_read = true;
    table->component = -list_size(program->tables); /* one of its own */
    table->expansion = NEW(Expansion, .suffix = suffix);
    list_add(program->tables, table);
    return table;
}

void remember_as_written(Rule *rule)
{
    if (!rule->written)
        rule->written = arena_copy(rule, sizeof *rule);
}

Rule *add_expanded_rule(Program *program, const Rule *origin, Table *table, List *args, List *body)
{
    Literal *head = NEW(Literal, .kind = LITERAL_ATOM, .span = origin->head->span,
                        .name = table->name, .args = args);
    Rule *rule = NEW(Rule, .span = origin->span, .head = head, .body = body, .vars = origin->vars,
                     .written = origin->written ? origin->written : origin);
    give_rule(table, rule);
    list_add(program->rules, rule);
    return rule;
}

/* Also moves each variable's place to its first use here, since two aggregates may use one name. */
static void count_uses(const Expr *expr, int *uses)
{
    if (expr && expr->var &&
        (!uses[expr->var->index]++ || expr->span.offset < expr->var->span.offset))
        expr->var->span = expr->span;
    for (int i = 0; expr && i < list_size(expr->args); i++)
        count_uses(arg_at(expr, i), uses);
}

/* A variable that only another of the expanded rules needs becomes `_`. */
void finish_rule(Rule *rule)
{
    *rule = *rule_clone(rule);
    int *uses = arena_alloc(rule->vars->len * sizeof *uses);
    const List *literals = outer_literals(rule);
    FOR_EACH (Literal, literal, literals) {
        FOR_EACH (Expr, arg, literal->args)
            count_uses(arg, uses);
        count_uses(literal->left, uses);
        count_uses(literal->right, uses);
    }
    FOR_EACH (Literal, atom, rule->body)
        FOR_EACH (Expr, arg, atom->args)
            if (atom->kind == LITERAL_ATOM && arg->var && uses[arg->var->index] == 1) {
                arg->var->wildcard = true;
                arg->var->name = "_";
            }
}

int written_column(const Table *table, int column)
{
    const Expansion *expansion = table->expansion;
    return column + (expansion && column >= expansion->group_size ? expansion->skipped : 0);
}

const Expr *aggregate_written_at(const Table *table, int column)
{
    if (table->declared_aggregate && table->aggregate_column == column)
        return table->declared_aggregate;
    for (int i = 0; table->later_aggregates && i < list_size(table->later_aggregates); i++)
        if (((Expr *)list_at(table->later_aggregates, i))->integer == column)
            return list_at(table->later_aggregates, i);
    FOR_EACH (Rule, rule, table->rules) {
        const Expr *arg = rule->broken ? NULL : list_at(rule->head->args, column);
        if (arg && arg->function && is_aggregate(arg->function))
            return arg;
    }
    return NULL;
}

bool is_in_cycle_of_rounds(const Program *program, const Table *table)
{
    FOR_EACH (Table, other, program->tables)
        if (other->component == table->component && other->iter_column >= 0)
            return true;
    return false;
}

static List *reads_at_any_depth(const Table *table, void *unused)
{
    (void)unused;
    List *tables = list_new();
    FOR_EACH (Rule, rule, table->rules) {
        const List *atoms = all_atoms(rule);
        FOR_EACH (Literal, atom, atoms)
            list_add(tables, atom->table);
    }
    if (table->until)
        list_add(tables, table->until->table);
    return tables;
}

/* The components are numbered again once loops are known. */
static void find_cycles(const Program *program)
{
    const List *cycles = find_components(program->tables, reads_at_any_depth, NULL);
    FOR_EACH (List, cycle, cycles)
        FOR_EACH (Table, table, cycle)
            table->component = cycle_index;
}

static void check_limits(const Program *program)
{
    int rules = 0;
    FOR_EACH (Rule, rule, program->rules)
        if (!is_plain_fact(rule) && ++rules == MAX_RULES + 1)
            error_at(rule->span,
                     "more than the limit of %d rules, with those that aggregates stand for",
                     MAX_RULES);
    if (list_size(program->tables) > MAX_TABLES)
        error_at(((Table *)list_at(program->tables, MAX_TABLES))->span,
                 "more than the limit of %d tables, with those that aggregates stand for",
                 MAX_TABLES);
}

/* After an error, a rule that would be expanded is only marked as broken. */
void expand_aggregates(Program *program)
{
    int tables = list_size(program->tables);
    if (!error_count())
        find_cycles(program);
    expand_body_aggregates(program);
    const List *split = split_several_aggregates(program);
    take_aggregates(program);
    if (!error_count())
        read_parts_in_cycles(program, split);
    if (!error_count() && list_size(program->tables) > tables)
        check_limits(program);
}

void settle_expansions(Program *program)
{
    while (!error_count() && settle_body_aggregates(program))
        check_types(program);
    FOR_EACH (Rule, rule, program->rules)
        FOR_EACH (Literal, literal, rule->body)
            if (!is_atom(literal))
                literal->table = NULL; /* see zero_of() in body_aggregates.c */
}

/* A name that the user has taken is changed by prepare_program(). */
void name_expansions(const Program *program)
{
    GHashTable *counts = arena_map();
    FOR_EACH (Table, table, program->tables) {
        if (!table->expansion)
            continue;
        char *name = arena_printf("%s_%s", table->name, table->expansion->suffix);
        int count = GPOINTER_TO_INT(g_hash_table_lookup(counts, name)) + 1;
        g_hash_table_insert(counts, name, GINT_TO_POINTER(count));
        table->name = count > 1 ? arena_printf("%s_%d", name, count) : name;
    }
}
