/* Each of a table's aggregates gets a table of its own, called a part, with a copy of every rule.
 * The table itself joins the parts, which all have the same groups:
 *
 *     Span[g]($min(x), $max(x)) :- Value[g](x).
 *
 *     Span_min[g]($min(x)) :- Value[g](x).
 *     Span_max[g]($max(x)) :- Value[g](x).
 *     Span[g](a, b) :- Span_min[g](a), Span_max[g](b).
 *
 * Plain columns after an aggregate are its witnesses, and go with it. */
#include "translator/check/check.h"
#include "translator/check/expansion.h"
#include "translator/check/risk.h"
#include "translator/syntax/make.h"

static bool has_several_aggregates(const Table *table)
{
    FOR_EACH (Rule, rule, table->rules) {
        int count = 0;
        FOR_EACH (Expr, arg, rule->head->args)
            count += arg->function && is_aggregate(arg->function);
        if (count > 1)
            return true;
    }
    return table->later_aggregates && list_size(table->later_aggregates);
}

static int next_aggregated(const Table *table, int column)
{
    while (column < list_size(table->columns) && !aggregate_written_at(table, column))
        column++;
    return column;
}

/* Of a list with an item for each column of the whole, the items for the part's columns. */
static List *items_of_part(const List *items, const Table *part, int width)
{
    List *some = list_new();
    for (int column = 0; column < width; column++)
        list_add(some, list_at(items, written_column(part, column)));
    return some;
}

static Table *add_part(Program *program, const Table *table, int first, int column)
{
    const Expr *aggregate = aggregate_written_at(table, column);
    const char *name = aggregate->function ? aggregate->function->name : aggregate->text;
    g_autofree char *suffix = g_ascii_strdown(name, -1);
    Table *part = add_helper(
        program, table, arena_printf("%s", suffix),
        arena_printf("the $%s in column %d of %s", suffix, column + 1, table->name), table->span);
    part->expansion->whole = table;
    part->expansion->group_size = first;
    part->expansion->skipped = column - first;
    const List *columns =
        items_of_part(table->columns, part, first + next_aggregated(table, column + 1) - column);
    FOR_EACH (Column, model, columns)
        list_add(part->columns, arena_copy(model, sizeof *model));
    part->declared = table->declared;
    part->low = table->low;
    part->high = table->high;
    part->iter_column = table->iter_column;
    part->inner_column = table->inner_column;
    part->component = table->component;
    if (column == first) { /* so that an error in them is reported once */
        part->multiset = table->multiset;
        part->group_by = table->group_by;
    }
    if (aggregate->kind == EXPR_DOLLAR_NAME) {
        part->declared_aggregate = (Expr *)aggregate;
        part->aggregate_column = first;
    }
    FOR_EACH (Rule, rule, table->rules)
        finish_rule(add_expanded_rule(program, rule, part,
                                      items_of_part(rule->head->args, part, list_size(columns)),
                                      rule->body));
    return part;
}

static void add_join(Program *program, Table *table, const List *parts)
{
    Literal *head = atom_new(table, list_new(), table->span);
    Rule *join =
        NEW(Rule, .span = table->span, .head = head, .body = list_new(), .vars = list_new());
    FOR_EACH (Column, column, table->columns)
        list_add(head->args,
                 expr_of_var(rule_add_var(join, column->name, TYPE_UNKNOWN, column->span)));
    FOR_EACH (Table, part, parts)
        list_add(
            join->body,
            atom_new(part, items_of_part(join->vars, part, list_size(part->columns)), table->span));
    table->rules = list_new();
    give_rule(table, join);
    list_add(program->rules, join);
}

static void check_splittable(const Program *program, const Table *table)
{
    if (!list_size(table->rules)) {
        error_at(table->span,
                 "%s has several aggregates, so it takes no input and needs a rule; "
                 "read the rows into a table of their own",
                 table->name);
        error_is_gap();
    }
    FOR_EACH (Column, column, table->columns) {
        const Expr *aggregate = aggregate_written_at(table, column_index);
        const Function *function = !aggregate            ? NULL
                                   : aggregate->function ? aggregate->function
                                                         : find_function(program, aggregate->text);
        if (function && function->kind == FN_RANK)
            error_at(aggregate->span,
                     "$rank keeps several rows of a group, so %s can have no other aggregate",
                     table->name);
    }
}

static void split_table(Program *program, Table *table)
{
    List *parts = list_new();
    int first = next_aggregated(table, 0);
    for (int column = first; column < list_size(table->columns);
         column = next_aggregated(table, column + 1))
        list_add(parts, add_part(program, table, first, column));
    int kept = 0;
    FOR_EACH (Rule, rule, program->rules)
        if (rule->head->table != table)
            program->rules->pdata[kept++] = rule;
    g_ptr_array_set_size(program->rules, kept);
    add_join(program, table, parts);
    table->takes_input = false; /* its rows would stand beside the groups, and not be added in */
}

List *split_several_aggregates(Program *program)
{
    List *split = list_new();
    FOR_EACH (Table, table, program->tables) {
        if (!has_several_aggregates(table))
            continue;
        check_splittable(program, table);
        if (error_count()) {
            FOR_EACH (Rule, rule, table->rules)
                rule->broken = true;
        } else {
            split_table(program, table);
            list_add(split, table);
        }
        table->declared_aggregate = NULL;
        table->aggregate_column = -1;
    }
    return split;
}

/* ---- Recursion. The join holds aggregated values in plain columns, which no cycle may do. So the
 * rules of the cycle read the parts themselves, and each only those that it needs. ---- */

static bool is_used_elsewhere(const Rule *rule, const Literal *literal, const Var *var)
{
    const List *literals = outer_literals(rule);
    FOR_EACH (Literal, other, literals)
        if (other != literal && literal_has(other, var))
            return true;
    return false;
}

static bool binds_for_nothing(const Rule *rule, const Literal *literal)
{
    if (!is_equality(literal) || literal->op != OP_BIND || !literal->left->var)
        return false;
    return !is_used_elsewhere(rule, literal, literal->left->var) &&
           !expr_has(literal->right, literal->left->var) && !may_fail_on_purpose(literal->right);
}

static void drop_other_parts_bindings(Rule *rule)
{
    for (int before = G_MAXINT; list_size(rule->body) < before;) {
        before = list_size(rule->body);
        for (int i = before - 1; i >= 0; i--)
            if (binds_for_nothing(rule, list_at(rule->body, i)))
                g_ptr_array_remove_index(rule->body, (guint)i);
    }
}

static bool needs_part(const Rule *rule, const Literal *atom, const Table *part)
{
    for (int column = part->aggregate_column; column < list_size(part->columns); column++) {
        const Expr *value = list_at(atom->args, written_column(part, column));
        if (!value->var || is_used_elsewhere(rule, atom, value->var))
            return true;
        FOR_EACH (Expr, other, atom->args)
            if (other != value && expr_has(other, value->var))
                return true;
    }
    return false;
}

/* Any part tells whether a group exists. A meet can do so for a rule of any kind. */
static List *needed_parts(const Rule *rule, const Literal *atom)
{
    const Rule *join = list_at(atom->table->rules, 0);
    List *parts = list_new();
    const Table *any = NULL;
    FOR_EACH (Literal, part, join->body) {
        if (needs_part(rule, atom, part->table))
            list_add(parts, part->table);
        if (!any || (!is_meet(any->aggregate) && is_meet(part->table->aggregate)))
            any = part->table;
    }
    if (!list_size(parts))
        list_add(parts, any);
    return parts;
}

static bool reads_own_cycle(const Rule *rule, const Literal *atom, const List *split)
{
    return atom->kind == LITERAL_ATOM && list_has(split, atom->table) &&
           atom->table->component == rule->head->table->component;
}

static void read_parts(Rule *rule, const List *split)
{
    List *body = list_new();
    remember_as_written(rule);
    rule->body = list_copy(rule->body);
    if (rule->head->table->expansion && rule->head->table->expansion->whole)
        drop_other_parts_bindings(rule);
    FOR_EACH (Literal, literal, rule->body) {
        if (!reads_own_cycle(rule, literal, split)) {
            list_add(body, literal);
            continue;
        }
        const List *parts = needed_parts(rule, literal);
        FOR_EACH (Table, part, parts)
            list_add(body,
                     NEW(Literal, .kind = LITERAL_ATOM, .span = literal->span,
                         .name = literal->name, .table = part,
                         .args = items_of_part(literal->args, part, list_size(part->columns))));
    }
    rule->body = body;
    finish_rule(rule);
}

/* In a loop over rounds, the join is one more table of the loop. */
void read_parts_in_cycles(const Program *program, const List *split)
{
    FOR_EACH (Rule, rule, program->rules) {
        bool reads = false;
        FOR_EACH (Literal, literal, rule->body)
            reads |= reads_own_cycle(rule, literal, split);
        if (reads && !is_in_cycle_of_rounds(program, rule->head->table))
            read_parts(rule, split);
    }
}
