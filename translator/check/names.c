#include "translator/check/check.h"
#include "translator/syntax/make.h"

#include <string.h>

typedef struct {
    Program *program;
    Rule *rule; /* NULL outside a rule, where only constants have meaning */
} Scope;

static Constant *find_constant(const Program *program, const char *name)
{
    FOR_EACH (Constant, constant, program->constants)
        if (g_str_equal(constant->name, name))
            return constant;
    return NULL;
}

static void report_unknown_constant(const Program *program, const Expr *expr)
{
    List *names = list_new();
    FOR_EACH (Constant, constant, program->constants)
        list_add(names, constant->name);
    if (expr->kind == EXPR_DOLLAR_NAME && find_function(program, expr->text))
        error_at(expr->span, "$%s needs arguments in parentheses", expr->text);
    else if (strchr(expr->text, '.'))
        report_unknown_method(expr);
    else
        error_at(expr->span, "unknown constant '%s'%s", expr->text, suggestion(expr->text, names));
}

static Var *variable_named(Rule *rule, const Expr *expr)
{
    const char *name = bare_name(expr->text);
    bool wildcard = g_str_equal(name, "_");
    for (int i = 0; !wildcard && i < list_size(rule->vars); i++)
        if (g_str_equal(((Var *)list_at(rule->vars, i))->name, name))
            return list_at(rule->vars, i);
    Var *var = rule_add_var(rule, name, TYPE_UNKNOWN, expr->span);
    var->wildcard = wildcard;
    return var;
}

/* A module's variables have its prefix, which keeps them apart from the importer's constants. In
 * any other rule, `Pr::x` can only be meant as a constant. */
static bool may_be_variable(const Rule *rule, const Expr *expr)
{
    return rule && expr->kind == EXPR_NAME &&
           (rule->is_link ||
            g_str_has_prefix(rule->head ? rule->head->name : "", scope_of_name(expr->text)));
}

static bool is_last_round(const Program *program, const Expr *expr)
{
    return expr->kind == EXPR_DOLLAR_NAME && !g_ascii_strcasecmp(bare_name(expr->text), "last") &&
           !find_constant(program, expr->text);
}

static void resolve_last_round(Rule *rule, Expr *expr)
{
    expr->kind = EXPR_VAR;
    expr->var = rule_add_var(rule, "_", TYPE_UNKNOWN, expr->span);
    expr->var->wildcard = expr->var->is_last_round = true;
}

static bool resolve_name(Scope scope, Expr *expr)
{
    expr->constant = find_constant(scope.program, expr->text);
    if (is_last_round(scope.program, expr)) {
        error_at(expr->span, "$last can only be the whole round of an atom in a body, as in "
                             "'Rank[v]($last, r)'");
        return false;
    }
    if (!expr->constant && !may_be_variable(scope.rule, expr)) {
        report_unknown_constant(scope.program, expr);
        return false;
    }
    expr->var = expr->constant ? NULL : variable_named(scope.rule, expr);
    expr->kind = expr->constant ? EXPR_CONSTANT : EXPR_VAR;
    if (!scope.rule || list_size(scope.rule->vars) <= MAX_BODY_LENGTH * MAX_ARITY)
        return true;
    error_at(scope.rule->span, "more than the limit of %d variables in a rule", MAX_VARIABLES);
    return false;
}

static void report_argument_count(const Expr *call)
{
    int fewest = call->function->arity, most = fewest + call->function->optional;
    int given = list_size(call->args);
    if (most == MAX_ARITY && fewest < most)
        error_at(call->span, "$%s takes %s or more arguments", call->text,
                 fewest == 1 ? "one" : "two");
    else if (fewest < most)
        error_at(call->span, "$%s takes %d to %d arguments, not %d", call->text, fewest, most,
                 given);
    else
        error_at(call->span, "$%s takes %d argument%s, not %d", call->text, fewest,
                 fewest == 1 ? "" : "s", given);
}

static bool resolve_function(const Program *program, Expr *call)
{
    const Function *function = call->function = find_function(program, call->text);
    if (function && function->kind == FN_RANK && !list_size(call->args)) {
        Expr *no_limit = expr_new(EXPR_INTEGER, call->span);
        no_limit->integer = INT32_MAX;
        list_add(call->args, no_limit);
    }
    if (is_call_of(call, FN_COUNT) && !list_size(call->args)) {
        function = call->function = builtin_function(FN_SUM);
        list_add(call->args, integer_new(1, call->span));
    }
    int given = list_size(call->args);
    if (!function && strchr(call->text, '.'))
        report_unknown_method(call);
    else if (!function)
        error_at(call->span, "unknown function '$%s'%s", call->text,
                 suggest_function(program, call->text));
    else if (function->kind <= FN_MAX && given > 1)
        error_at(call->span, "$%s aggregates one value; to compare several, use %s", call->text,
                 function->kind == FN_MIN ? "$least" : "$greatest");
    else if (given < function->arity || given > function->arity + function->optional)
        report_argument_count(call);
    else if (function->kind == FN_IF && arg_at(call, 0)->kind != EXPR_CONDITION)
        error_at(arg_at(call, 0)->span,
                 "the condition of $if must be a comparison, such as x != 0");
    else if (function->kind != FN_IF && given && arg_at(call, 0)->kind == EXPR_CONDITION)
        error_at(arg_at(call, 0)->span, "the program's own $%s takes values, not a comparison",
                 call->text);
    else
        return true;
    return false;
}

static bool resolve_expr(Scope scope, Expr *expr);
static void resolve_rule(Program *program, Rule *rule);

/* Aggregates and generators may stand only in certain places, whose callers come here directly. */
static bool resolve_operands(Scope scope, Expr *expr)
{
    if (expr->kind == EXPR_CALL && !resolve_function(scope.program, expr))
        return false;
    FOR_EACH (Expr, arg, expr->args)
        if (!resolve_expr(scope, arg))
            return false;
    return true;
}

/* A name means one variable inside an aggregate and outside it. */
static bool resolve_body_aggregate(Scope scope, Rule *inner)
{
    const Expr *call = list_at(inner->head->args, 0);
    const Function *function = find_function(scope.program, call->text);
    if (!scope.rule) {
        error_at(inner->span, "an aggregate with a body can only stand in a rule or a query");
        return false;
    }
    if (function && (!is_aggregate(function) || function->kind == FN_RANK)) {
        error_at(inner->span,
                 "$%s cannot have a body after ':'; $count, $sum, $min, $max, $avg and meets can",
                 call->text);
        return false;
    }
    inner->vars = scope.rule->vars;
    inner->head->name = scope.rule->head ? scope.rule->head->name : "";
    resolve_rule(scope.program, inner);
    return !inner->broken;
}

static bool resolve_expr(Scope scope, Expr *expr)
{
    if (expr->inner)
        return resolve_body_aggregate(scope, expr->inner);
    if (expr->kind == EXPR_NAME || expr->kind == EXPR_DOLLAR_NAME)
        return resolve_name(scope, expr);
    if (!resolve_operands(scope, expr))
        return false;
    if (expr->function && is_aggregate(expr->function))
        error_at(expr->span,
                 "the aggregate $%s can only be a whole argument of a rule's head, as "
                 "in 'Result[k]($%s(x)) :- Table[k](x).', or have a body of its own, as in 'y = "
                 "$%s(x : Table[k](x))'",
                 expr->text, expr->function->name, expr->function->name);
    else if (expr->function && is_generator(expr->function))
        error_at(expr->span, "$%s can only stand alone after '=', as in 'x = $%s(...)'", expr->text,
                 expr->text);
    else
        return true;
    return false;
}

static bool calls(const Program *program, const Expr *expr, bool (*is_kind)(const Function *))
{
    const Function *function = expr->kind == EXPR_CALL ? find_function(program, expr->text) : NULL;
    return function && is_kind(function);
}

static bool resolve_generator(Scope scope, Literal *literal)
{
    if (literal->left)
        list_add(literal->args, literal->left);
    literal->kind = LITERAL_GENERATOR;
    literal->left = NULL;
    if (!resolve_operands(scope, literal->right))
        return false;
    if (list_size(literal->args) == 1 ||
        (literal->right->function && literal->right->function->kind == FN_SPLIT))
        return true;
    error_at(literal->right->span, "only $split gives several values at once");
    return false;
}

static bool resolve_literal(Scope scope, Literal *literal)
{
    bool fine = true;
    if (literal->kind == LITERAL_GENERATOR ||
        (is_equality(literal) && calls(scope.program, literal->right, is_generator)))
        fine = resolve_generator(scope, literal);
    else if (literal->kind == LITERAL_COMPARISON)
        fine = resolve_expr(scope, literal->left) && resolve_expr(scope, literal->right);
    FOR_EACH (Expr, arg, literal->args)
        if (is_atom(literal) && is_last_round(scope.program, arg))
            resolve_last_round(scope.rule, arg);
        else
            fine &= resolve_expr(scope, arg);
    return fine;
}

static void resolve_rule(Program *program, Rule *rule)
{
    Scope scope = {program, rule};
    FOR_EACH (Literal, literal, rule->body)
        rule->broken |= !resolve_literal(scope, literal);
    for (int i = 0; rule->head && i < list_size(rule->head->args); i++) {
        Expr *arg = list_at(rule->head->args, i);
        rule->broken |= calls(program, arg, is_aggregate) ? !resolve_operands(scope, arg)
                                                          : !resolve_expr(scope, arg);
    }
}

/* Resolves an expression of constants. One with an error is replaced, to spare later checks. */
static void resolve_outside_rules(Program *program, Expr **expr)
{
    if (*expr && !resolve_expr((Scope){program, NULL}, *expr))
        *expr = NULL;
}

static void order_constant(Constant *constant, List *ordered, List *open);

static void order_needs(const Expr *expr, List *ordered, List *open)
{
    if (expr->constant && list_has(open, expr->constant))
        error_at(expr->span, "the constant '%s' is defined in terms of itself", expr->text);
    else if (expr->constant && list_size(open) > MAX_NESTING)
        error_at(expr->span, "more than the limit of %d levels of constants", MAX_NESTING);
    else if (expr->constant)
        order_constant(expr->constant, ordered, open);
    FOR_EACH (Expr, arg, expr->args)
        order_needs(arg, ordered, open);
}

static void order_constant(Constant *constant, List *ordered, List *open)
{
    if (list_has(ordered, constant))
        return;
    list_add(open, constant);
    if (constant->value)
        order_needs(constant->value, ordered, open);
    g_ptr_array_remove(open, constant);
    list_add(ordered, constant);
}

static void resolve_constants(Program *program)
{
    List *ordered = list_new();
    FOR_EACH (Constant, constant, program->constants) {
        const Constant *first = find_constant(program, constant->name);
        if (first != constant) {
            error_at(constant->span, "the constant '%s' is declared twice", constant->name);
            note_at(first->span, "the first declaration is here");
        } else if (g_str_equal(constant->name, "_")) {
            error_at(constant->span, "'_' cannot name a constant");
        }
        resolve_outside_rules(program, &constant->value);
    }
    FOR_EACH (Constant, constant, program->constants)
        order_constant(constant, ordered, list_new());
    program->constants = ordered;
}

void resolve_names(Program *program)
{
    resolve_constants(program);
    FOR_EACH (Table, table, program->tables) {
        resolve_outside_rules(program, &table->low);
        resolve_outside_rules(program, &table->high);
    }
    FOR_EACH (Rule, rule, program->rules)
        resolve_rule(program, rule);
    FOR_EACH (Query, query, program->queries) {
        resolve_rule(program, query->rule);
        resolve_outside_rules(program, &query->limit);
    }
}
