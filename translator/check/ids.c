/* Settles what the type `id` is. Each file, and each import of one, is a scope with one such type:
 * String if its ids meet a string anywhere, as by an input of names, and otherwise long.
 *
 * What rules join, compare or copy must be of one kind, so such things are put in one class. There
 * is a class for each scope, and one for all that is known to be a string. */
#include "translator/check/check.h"

typedef struct {
    GHashTable *parents; /* of union-find, over columns, variables, constants and scopes */
    GHashTable *scopes;  /* gives each prefix one address */
    List *numerals;      /* of Numeral */
} Classes;

/* An integer that is written where there may be an id, as in `Depth[7](d)`. */
typedef struct {
    Expr *expr;
    const void *place;
} Numeral;

static const char strings[] = "the class of strings";

static const void *class_of(const Classes *classes, const void *thing)
{
    const void *root = thing;
    for (const void *parent; (parent = g_hash_table_lookup(classes->parents, root));)
        root = parent;
    if (root != thing)
        g_hash_table_insert(classes->parents, (void *)thing, (void *)root);
    return root;
}

/* Either may be NULL. Returns one that is not, if there is one. */
static const void *unite(Classes *classes, const void *a, const void *b)
{
    if (a && b && class_of(classes, a) != class_of(classes, b))
        g_hash_table_insert(classes->parents, (void *)class_of(classes, a),
                            (void *)class_of(classes, b));
    return a ? a : b;
}

static const char *scope_class(Classes *classes, const char *prefix)
{
    if (!g_hash_table_contains(classes->scopes, prefix))
        g_hash_table_add(classes->scopes, (void *)prefix);
    return g_hash_table_lookup(classes->scopes, prefix);
}

/* What stands for a column or a constant. Numbers have no class. */
static const void *place_of(Classes *classes, const void *thing, Type type, bool is_id,
                            const char *name)
{
    if (is_id)
        return scope_class(classes, scope_of_name(name));
    return type == TYPE_STRING ? strings : type == TYPE_UNKNOWN ? thing : NULL;
}

static const void *place_of_constant(Classes *classes, const Constant *constant)
{
    return place_of(classes, constant, constant->type, constant->is_id, constant->name);
}

static const void *meet(Classes *classes, Expr *expr, const void *place);

static const void *meet_all(Classes *classes, const Expr *expr, int first)
{
    const void *place = NULL;
    for (int i = first; i < list_size(expr->args); i++)
        place = unite(classes, place, meet(classes, arg_at(expr, i), place));
    return place;
}

/* The class of the expression's value, or NULL. */
static const void *class_of_value(Classes *classes, const Expr *expr)
{
    if (expr->var || expr->constant)
        return expr->var ? expr->var : place_of_constant(classes, expr->constant);
    if (expr->kind == EXPR_CONDITION) {
        meet_all(classes, expr, 0);
        return NULL;
    }
    if (is_call_of(expr, FN_LEAST) || is_call_of(expr, FN_GREATEST) || is_call_of(expr, FN_IF))
        return meet_all(classes, expr, 0);
    const void *operand = NULL;
    FOR_EACH (Expr, arg, expr->args) {
        const void *own = class_of_value(classes, arg);
        if (expr->kind == EXPR_BINARY && expr->op == OP_ADD)
            operand = unite(classes, operand, own);
    }
    bool is_string =
        expr->kind == EXPR_STRING || (expr->function && expr->function->result == TYPE_STRING);
    return is_string ? strings : operand;
}

/* Notes that `expr` stands in, or is compared with, `place`. Returns its own class. */
static const void *meet(Classes *classes, Expr *expr, const void *place)
{
    const void *own = class_of_value(classes, expr);
    if (expr->kind == EXPR_INTEGER && place)
        list_add(classes->numerals, NEW(Numeral, expr, place));
    unite(classes, own, place);
    return own;
}

static void follow_literal(Classes *classes, const Literal *literal)
{
    const Table *table = literal->table;
    const void *right = literal->right ? class_of_value(classes, literal->right) : NULL;
    if (literal->left && literal->right)
        meet(classes, literal->right, meet(classes, literal->left, right));
    FOR_EACH (Expr, arg, literal->args) {
        const Column *column = table ? column_at(table, arg_index) : NULL;
        bool is_counted =
            table && has_aggregate(table, FN_COUNT) && arg_index == table->aggregate_column;
        meet(classes, arg,
             !table       ? right
             : is_counted ? NULL
                          : place_of(classes, column, column->type, column->is_id, table->name));
    }
}

static void follow_program(Classes *classes, const Program *program)
{
    FOR_EACH (Constant, constant, program->constants)
        if (constant->value)
            meet(classes, constant->value, place_of_constant(classes, constant));
    FOR_EACH (Rule, rule, program->rules) {
        if (rule->broken)
            continue;
        follow_literal(classes, rule->head);
        FOR_EACH (Literal, literal, rule->body)
            follow_literal(classes, literal);
    }
}

static bool is_named(const Program *program, const char *scope)
{
    return g_ptr_array_find_with_equal_func(program->named_scopes, scope, g_str_equal, NULL);
}

static List *scopes_with_ids(Classes *classes, const Program *program)
{
    List *scopes = list_new(), *names = list_new();
    FOR_EACH (Constant, constant, program->constants)
        if (constant->is_id)
            list_add(names, constant->name);
    FOR_EACH (Table, table, program->tables)
        FOR_EACH (Column, column, table->columns)
            if (column->is_id)
                list_add(names, table->name);
    FOR_EACH (char, name, names)
        if (!list_has(scopes, scope_class(classes, scope_of_name(name))))
            list_add(scopes, scope_class(classes, scope_of_name(name)));
    return scopes;
}

/* Its ids are then those of the table that it is given. */
static bool is_linked(const Table *table)
{
    FOR_EACH (Rule, rule, table->rules)
        if (rule->is_link)
            return true;
    return false;
}

static void find_named_scopes(Classes *classes, Program *program, const List *scopes)
{
    FOR_EACH (Table, table, program->tables)
        if (table->is_given_names && !is_linked(table))
            unite(classes, scope_class(classes, scope_of_name(table->name)), strings);
    FOR_EACH (char, scope, scopes)
        if (class_of(classes, scope) == class_of(classes, strings))
            list_add(program->named_scopes, scope);
}

/* Among names, 7 stands for the name "7". */
static void spell_numerals(const Classes *classes, const char *scope)
{
    FOR_EACH (Numeral, numeral, classes->numerals)
        if (numeral->expr->kind == EXPR_INTEGER &&
            class_of(classes, numeral->place) == class_of(classes, scope)) {
            numeral->expr->text = expr_text(numeral->expr);
            numeral->expr->kind = EXPR_STRING;
            numeral->expr->integer = 0;
        }
}

void settle_ids(Program *program)
{
    g_autoptr(GHashTable) parents = g_hash_table_new(NULL, NULL);
    Classes classes = {parents, arena_map(), list_new()};
    const List *scopes = scopes_with_ids(&classes, program);
    if (!list_size(scopes))
        return;
    follow_program(&classes, program);
    if (!program->has_fixed_ids)
        find_named_scopes(&classes, program, scopes);
    FOR_EACH (char, scope, scopes)
        if (is_named(program, scope)) {
            spell_numerals(&classes, scope);
            program->words = arena_printf("%s%sid is String\n", program->words, scope);
        }
    FOR_EACH (Constant, constant, program->constants)
        if (constant->is_id && is_named(program, scope_of_name(constant->name)))
            constant->type = TYPE_STRING;
    FOR_EACH (Table, table, program->tables)
        FOR_EACH (Column, column, table->columns)
            if (column->is_id && is_named(program, scope_of_name(table->name)))
                column->type = TYPE_STRING;
}
