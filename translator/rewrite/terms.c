#include "translator/rewrite/terms.h"

#include "translator/rewrite/body.h"
#include "translator/syntax/make.h"

static bool is_double(Type type)
{
    return type == TYPE_REAL || type == TYPE_DOUBLE;
}

static bool is_computed_alike(Type a, Type b)
{
    return is_stored_alike(a, b) || (is_double(a) && is_double(b));
}

static Expr *put_in(const Rule *rule, const int *uses, Expr *expr, List *bindings)
{
    FOR_EACH (Literal, literal, rule->body) {
        Expr *value = expr->var ? equated_with(literal, expr->var) : NULL;
        if (value && uses[expr->var->index] == 2 && !list_has(bindings, literal) &&
            is_computed_alike(value->type, expr->var->type)) {
            list_add(bindings, literal);
            return put_in(rule, uses, value, bindings);
        }
    }
    Expr *copy = arena_copy(expr, sizeof *expr);
    copy->args = list_new();
    FOR_EACH (Expr, arg, expr->args)
        list_add(copy->args, put_in(rule, uses, arg, bindings));
    return copy;
}

static void flatten(Terms *terms, Expr *expr)
{
    if (expr->kind != EXPR_BINARY || expr->op != terms->op || terms->type == TYPE_STRING ||
        !is_computed_alike(expr->type, terms->type)) {
        list_add(terms->terms, expr);
        return;
    }
    FOR_EACH (Expr, arg, expr->args)
        flatten(terms, arg);
}

Terms terms_of(const Rule *rule)
{
    const Table *table = rule->head->table;
    Terms none = {.bindings = list_new(), .terms = list_new()};
    bool sums = has_aggregate(table, FN_SUM);
    if ((!sums && !is_meet(table->aggregate)) ||
        table->aggregate_column + 1 < list_size(table->columns))
        return none;
    Terms terms = {.bindings = list_new(),
                   .terms = list_new(),
                   .op = sums ? OP_MULTIPLY : OP_ADD,
                   .type = column_at(table, table->aggregate_column)->type};
    terms.value = put_in(rule, count_uses(rule), list_at(rule->head->args, table->aggregate_column),
                         terms.bindings);
    if (sums || table->aggregate->kind <= FN_MAX)
        flatten(&terms, terms.value);
    else
        list_add(terms.terms, terms.value);
    return list_size(terms.terms) > MOST_TERMS || (sums && terms.type == TYPE_FLOAT) ? none : terms;
}

static bool is_neutral(const Terms *terms, const Expr *term)
{
    int neutral = terms->op == OP_MULTIPLY;
    return term->kind == EXPR_INTEGER ? term->integer == neutral
                                      : term->kind == EXPR_REAL && term->real == neutral;
}

Expr *join_terms(const Terms *terms, Expr *first, const List *others)
{
    Type type = is_integer(terms->type) ? TYPE_LONG : TYPE_DOUBLE;
    Expr *joined = first;
    FOR_EACH (Expr, term, others) {
        if (is_neutral(terms, term))
            continue;
        if (joined && joined->type != type && term->type != type)
            joined = cast_new(joined, type);
        joined = joined ? binary_new(joined, terms->op, term, type) : term;
    }
    return joined ? joined : integer_new(terms->op == OP_MULTIPLY, terms->value->span);
}

static int bits_of(const Rule *rule, const Expr *term)
{
    if (term->kind == EXPR_INTEGER)
        return (int)g_bit_storage((gulong)(term->integer < 0 ? ~term->integer : term->integer));
    FOR_EACH (Literal, atom, rule->body)
        if (atom->kind == LITERAL_ATOM && atom->table->value_bits &&
            var_at(atom, atom->table->aggregate_column) == term->var)
            return atom->table->value_bits;
    FOR_EACH (Literal, atom, rule->body)
        for (int column = 0; atom->kind == LITERAL_ATOM && column < list_size(atom->args); column++)
            if (var_at(atom, column) == term->var &&
                column_at(atom->table, column)->type == TYPE_INT)
                return 31;
    return term->type == TYPE_INT ? 31 : 63;
}

int bits_of_terms(const Rule *rule, const Terms *terms, const List *some)
{
    int bits = 0;
    FOR_EACH (Expr, term, some) {
        int own = is_neutral(terms, term) ? 0 : bits_of(rule, term);
        bits = terms->op == OP_MULTIPLY ? bits + own : MAX(bits, own) + 1;
    }
    return bits;
}

Expr *fitted_to_column(const Terms *terms, Expr *value)
{
    return terms->type == TYPE_INT && value->type != TYPE_INT ? cast_new(value, TYPE_INT) : value;
}
