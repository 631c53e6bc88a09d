/* The group of an aggregate in a body is the variables that it shares with the rest of the rule,
 * less those that follow from the others. A vertex comes first and rounds come last, as they would
 * in a table that the user declared. */
#include "translator/check/check.h"
#include "translator/check/context.h"
#include "translator/check/expansion.h"
#include "translator/check/making.h"

bool is_in_head_cycle(const Making *making, const Literal *literal)
{
    return is_atom(literal) && literal->table->component == making->head->component;
}

const Literal *first_in_cycle(const Making *making, const List *literals)
{
    FOR_EACH (Literal, literal, literals)
        if (is_in_head_cycle(making, literal))
            return literal;
    return NULL;
}

List *outside_cycle(const Making *making)
{
    List *literals = list_new();
    FOR_EACH (Literal, literal, making->outer->body)
        if (!is_in_head_cycle(making, literal))
            list_add(literals, literal);
    return literals;
}

int row_key_size(const Program *program, const Table *table)
{
    FOR_EACH (Column, column, table->columns) {
        const Expr *aggregate = aggregate_written_at(table, column_index);
        const Function *function = !aggregate            ? NULL
                                   : aggregate->function ? aggregate->function
                                                         : find_function(program, aggregate->text);
        if (function)
            return function->kind == FN_RANK ? list_size(table->columns) : column_index;
    }
    return list_size(table->columns);
}

/* ---- The group ---- */

static bool is_round(const Making *making, const Var *var)
{
    const List *literals = all_literals(&making->inner);
    FOR_EACH (Literal, literal, literals)
        for (int level = 0; level < LEVELS; level++)
            if (round_of(making->round_columns, literal, level).var == var)
                return true;
    return false;
}

/* The shared variables whose values the literal fixes, given the rest of the group: `v` in
 * `v = source`, and `s` in `Best[v](s)` if Best has one row for each `v`. */
static List *fixed_by(const Making *making, const Literal *literal)
{
    List *fixed = list_new(), *given = list_new();
    if (is_equality(literal) && literal->op == OP_BIND && literal->left->var &&
        list_has(making->group, literal->left->var) && !list_size(expr_vars(literal->right)) &&
        !might_fail(literal) && !is_in_positive_atom(making->outer, literal->left->var))
        list_add(fixed, literal->left->var);
    if (literal->kind != LITERAL_ATOM || literal->table->expansion ||
        (is_in_head_cycle(making, literal) && !first_in_cycle(making, all_atoms(&making->inner))))
        return fixed;
    int key = row_key_size(making->program, literal->table);
    FOR_EACH (Expr, arg, literal->args) {
        if (!arg->var || (arg_index < key && !list_has(making->group, arg->var)))
            return list_new();
        if (arg_index < key)
            list_add(given, arg->var);
        else if (list_has(making->group, arg->var) && !list_has(given, arg->var))
            list_add(fixed, arg->var);
    }
    return fixed;
}

/* A copy of such a literal inside the aggregate makes the group smaller. */
static void copy_in_fixed_values(Making *making)
{
    int at = 0;
    FOR_EACH (Literal, literal, making->outer->body) {
        const List *fixed = fixed_by(making, literal);
        if (list_size(fixed))
            g_ptr_array_insert(making->inner.body, at++, literal);
        FOR_EACH (Var, var, fixed)
            if (!making->in_loop || !is_round(making, var))
                g_ptr_array_remove(making->group, var);
    }
}

Var *shared_round(const Making *making, const List *atoms, int level)
{
    FOR_EACH (Literal, atom, atoms) {
        Var *round = round_of(making->round_columns, atom, level).var;
        if (round && list_has(making->group, round))
            return round;
    }
    return NULL;
}

bool is_shared_round(const Making *making, const Var *var)
{
    return var && (var == making->rounds[0] || var == making->rounds[1]);
}

void put_rounds_last(const Making *making)
{
    for (int level = 0; level < LEVELS; level++)
        if (making->rounds[level]) {
            g_ptr_array_remove(making->group, making->rounds[level]);
            list_add(making->group, making->rounds[level]);
        }
}

/* The first column is the shard key, so it should be a vertex that a rule is at anyway. */
static void put_key_first(const Making *making)
{
    List *atoms = list_copy(making->outer->body);
    g_ptr_array_extend(atoms, making->inner.body, NULL, NULL);
    FOR_EACH (Literal, atom, atoms) {
        Var *key = atom->kind == LITERAL_ATOM && list_size(atom->args) ? var_at(atom, 0) : NULL;
        if (key && !is_shared_round(making, key) && g_ptr_array_remove(making->group, key)) {
            g_ptr_array_insert(making->group, 0, key);
            return;
        }
    }
}

/* With its rule's `i < 10`, the aggregate is not computed for the round that ends the loop. */
static void copy_in_tests_of_round(const Making *making)
{
    FOR_EACH (Literal, test, making->outer->body) {
        const List *vars = literal_vars(test);
        if (test->kind == LITERAL_COMPARISON && test->op != OP_BIND && list_size(vars) == 1 &&
            is_shared_round(making, list_at(vars, 0)) && !might_fail(test))
            list_add(making->inner.body, test);
    }
}

bool choose_group(Making *making)
{
    copy_in_fixed_values(making);
    const List *atoms = all_atoms(&making->inner);
    making->is_recursive = first_in_cycle(making, atoms) != NULL;
    for (int level = 0; level < LEVELS; level++) {
        Var *read = shared_round(making, atoms, level);
        making->rounds[level] =
            read ? read : shared_round(making, outer_literals(making->outer), level);
    }
    put_rounds_last(making);
    put_key_first(making);
    if (making->is_recursive)
        copy_in_tests_of_round(making);
    if (!making->is_recursive || !making->in_loop || making->rounds[0])
        return true;
    error_at(first_in_cycle(making, atoms)->span,
             "inside a loop, an aggregate must read %s in a round of its rule, such as i or i - 1",
             first_in_cycle(making, atoms)->name);
    return false;
}

/* ---- Tables ---- */

void add_named_column(Table *table, const char *wanted, Span span)
{
    const char *name = wanted;
    for (int at = 0, number = 2; at < list_size(table->columns); at++)
        if (g_str_equal(column_at(table, at)->name, name))
            name = arena_printf("%s_%d", wanted, number++), at = -1;
    list_add(table->columns, NEW(Column, .name = name, .span = span));
}

List *exprs_of_vars(const List *vars)
{
    List *exprs = list_new();
    FOR_EACH (Var, var, vars)
        list_add(exprs, expr_of_var(var));
    return exprs;
}

Table *add_group_table(const Making *making, const List *vars, const char *suffix, const char *what)
{
    Table *table = add_helper(
        making->program, making->head, suffix,
        arena_printf("%s $%s in a rule of %s", what, making->call->text, making->head->name),
        making->inner.span);
    FOR_EACH (Var, var, vars)
        add_named_column(table, var->name, making->inner.span);
    return table;
}

void mark_rounds(const Making *making, Table *table, const List *vars)
{
    FOR_EACH (Var, var, vars)
        if (var == making->rounds[0])
            table->iter_column = var_index;
    FOR_EACH (Var, var, vars)
        if (var == making->rounds[1])
            note_round_column(making->round_columns, table, 1, var_index);
}

int64_t rounds_ahead(const Making *making, const Literal *atom, int level)
{
    Round round = round_of(making->round_columns, atom, level);
    List *atoms = all_atoms(&making->inner);
    g_ptr_array_extend(atoms, making->outer->body, NULL, NULL);
    if (!round.var || round.var != making->rounds[level])
        return G_MAXINT;
    return round.offset * step_of_rounds(making->round_columns, making->outer->head, atoms, level);
}
