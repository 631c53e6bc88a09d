/* Names of variables: distinct ones for readers, and canonical ones for comparing bodies. */
#include "translator/rewrite/rewriter.h"

#include <string.h>

static bool names_constant(const Program *program, const char *name)
{
    FOR_EACH (Constant, constant, program->constants)
        if (g_str_equal(constant->name, name))
            return true;
    return false;
}

void name_variables(const Program *program, Rule *rule)
{
    if (!list_size(rule->vars))
        return;
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    const int *uses = count_uses(rule);
    FOR_EACH (Var, var, rule->vars) {
        if (var->wildcard && uses[var->index] <= 1)
            continue;
        const char *wanted = var->name = var->wildcard ? "any" : var->name;
        var->wildcard = false;
        for (int number = 2;
             names_constant(program, var->name) || g_hash_table_contains(taken, var->name);
             number++)
            var->name = arena_printf("%s_%d", wanted, number);
        g_hash_table_add(taken, (void *)var->name);
    }
}

static int compare_texts(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* `b > a` is written `a < b`, and `b != a` is written `a != b`. */
static const char *canonical_text(const Literal *literal)
{
    if (literal->kind != LITERAL_COMPARISON)
        return literal_text(literal);
    const char *left = expr_text(literal->left), *right = expr_text(literal->right);
    Operator op = MAX(literal->op, OP_EQUAL);
    bool turns = op >= OP_GREATER || (op <= OP_NOT_EQUAL && strcmp(left, right) > 0);
    return arena_printf("%s %s %s", turns ? right : left, operator_symbols[turns ? turned(op) : op],
                        turns ? left : right);
}

const char *signature_of(const List *literals, const List *vars)
{
    List *all = list_copy(vars), *names = list_new(), *texts = list_new();
    FOR_EACH (Literal, literal, literals)
        collect_literal_vars(literal, all);
    FOR_EACH (Var, var, all)
        list_add(names, var->name);
    FOR_EACH (Var, var, all)
        var->name =
            var->wildcard && var_index >= list_size(vars) ? "_" : arena_printf("#%d", var_index);
    FOR_EACH (Literal, literal, literals)
        list_add(texts, canonical_text(literal));
    FOR_EACH (Var, var, all)
        var->name = list_at(names, var_index);
    g_ptr_array_sort(texts, compare_texts);
    return list_join(texts, ", ");
}
