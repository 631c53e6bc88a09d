/* The type of a $fail. As an operand it takes that of the operand beside it:
 *
 *     s = $if(n > 0, "some", $fail("none"))
 *
 * Where it stands alone, it has no type while the tables' types are inferred, and so has no say in
 * them. Then it takes the type of its column, or of what it is compared with:
 *
 *     Depth[v](n) :- OnCycle[v], n = $fail("a cycle").
 *
 * Where nothing asks for a type it is an int, which widens to any number. */
#include "translator/check/check.h"

/* Whether `expr` is a $fail, or an $if that has one on both sides. */
static bool always_fails(const Expr *expr)
{
    if (is_call_of(expr, FN_IF))
        return always_fails(arg_at(expr, 1)) && always_fails(arg_at(expr, 2));
    return is_call_of(expr, FN_FAIL);
}

static void give_type(Expr *failing, Type type)
{
    failing->type = type;
    for (int side = 1; is_call_of(failing, FN_IF) && side <= 2; side++)
        give_type(arg_at(failing, side), type);
}

static Type type_of_other_operands(const Expr *expr)
{
    Type type = TYPE_INT;
    FOR_EACH (Expr, arg, expr->args)
        if (!always_fails(arg))
            type = wider(type, arg->type);
    return type;
}

static Type wanted_operand(const Expr *expr, int index)
{
    if (expr->function && expr->function->parameters)
        return expr->function->parameters[index];
    if (is_call_of(expr, FN_FAIL) || is_call_of(expr, FN_LEN))
        return TYPE_STRING;
    return type_of_other_operands(expr);
}

void type_failing_operands(const Expr *expr)
{
    FOR_EACH (Expr, arg, expr->args)
        if (always_fails(arg) && !(is_call_of(expr, FN_IF) && always_fails(expr)))
            give_type(arg, wanted_operand(expr, arg_index));
}

/* ---- Failures that stand alone ---- */

static bool settle(Expr *expr, Type wanted)
{
    if (!expr || !always_fails(expr))
        return false;
    give_type(expr, wanted ? wanted : TYPE_INT);
    return true;
}

static Type wanted_in_column(const Literal *atom, int column)
{
    const Table *table = atom->table;
    bool is_counted = column == table->aggregate_column && table->counted;
    return is_counted ? table->counted : column_at(table, column)->type;
}

static Type wanted_beside(const Rule *rule, Expr *other)
{
    FOR_EACH (Expr, arg, rule->head->args)
        if (other->var && arg->var == other->var)
            return wanted_in_column(rule->head, arg_index);
    return infer_expr(other, false);
}

static bool settle_literal(const Rule *rule, const Literal *literal)
{
    bool any = false;
    if (literal->kind == LITERAL_COMPARISON) {
        any = always_fails(literal->left) &&
              settle(literal->left, wanted_beside(rule, literal->right));
        any |= always_fails(literal->right) &&
               settle(literal->right, wanted_beside(rule, literal->left));
    }
    FOR_EACH (Expr, arg, literal->args)
        any |= settle(arg, is_atom(literal) ? wanted_in_column(literal, arg_index)
                                            : literal->right->type);
    return any;
}

static bool settle_rule(const Rule *rule)
{
    bool any = settle_literal(rule, rule->head);
    FOR_EACH (Literal, literal, rule->body)
        any |= settle_literal(rule, literal);
    return any;
}

bool type_other_failures(const Program *program)
{
    bool any = false;
    FOR_EACH (Constant, constant, program->constants)
        settle(constant->value, constant->type);
    FOR_EACH (Table, table, program->tables) {
        settle(table->low, TYPE_LONG);
        settle(table->high, TYPE_LONG);
    }
    FOR_EACH (Query, query, program->queries)
        settle(query->limit, TYPE_LONG);
    FOR_EACH (Rule, rule, program->rules)
        any |= !rule->broken && settle_rule(rule);
    return any;
}
