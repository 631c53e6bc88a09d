/* Types and expressions as C. Integers of both sizes are computed as int64_t. */
#include "translator/emit/emitter.h"

/* The user's variables get their names first, so that it is the emitter's own that give way. */
Scope scope_new(Emitter *emitter, const Rule *rule)
{
    size_t count = rule ? rule->vars->len : 0;
    Scope scope = {emitter,
                   writer_new(1),
                   names_new(emitter->globals),
                   arena_alloc(count * sizeof(char *)),
                   arena_alloc(count * sizeof(Space *)),
                   NULL,
                   NULL};
    for (size_t i = 0; i < count; i++) {
        const Var *var = rule->vars->pdata[i];
        scope.name_of[i] = names_claim(scope.names, var->wildcard ? "any" : var->name);
    }
    return scope;
}

const char *c_type(Type type)
{
    if (is_floating(type))
        return type == TYPE_FLOAT ? "float" : "double";
    return type == TYPE_STRING ? "VrtString" : "int64_t";
}

const char *c_stored_type(Type type)
{
    return type == TYPE_INT ? "int32_t" : c_type(type);
}

const char *runtime_type(Type type)
{
    static const char *const names[] = {NULL,         "VRT_INT",    "VRT_LONG",  "VRT_FLOAT",
                                        "VRT_DOUBLE", "VRT_DOUBLE", "VRT_STRING"};
    return names[type];
}

char field_of(Type type)
{
    return is_floating(type) ? 'f' : type == TYPE_STRING ? 's' : 'i';
}

const char *as_value(Type type, const char *code)
{
    return arena_printf("VRT_%c(%s)", g_ascii_toupper(field_of(type)), code);
}

const char *as_row(const List *values)
{
    return list_size(values) ? arena_printf("VRT_ROW(%s)", list_join(values, ", ")) : "NULL";
}

const char *literal_code(const Expr *expr)
{
    if (expr->kind == EXPR_STRING)
        return string_literal(expr->text);
    return expr->kind == EXPR_INTEGER && expr->integer == INT64_MIN ? "INT64_MIN" : expr_text(expr);
}

const char *var_code(const Scope *scope, const Var *var)
{
    const Space *space = scope->space_of[var->index];
    if (!space)
        return scope->name_of[var->index];
    return arena_printf("vrt_id(db->%s, %s).%c", member(scope->emitter, space),
                        scope->name_of[var->index], field_of(var->type));
}

const char *vertex_code(const Scope *scope, const Expr *expr, const Space *space)
{
    if (expr->var && scope->space_of[expr->var->index] == space)
        return scope->name_of[expr->var->index];
    scope->emitter->makes_vertices = true;
    return arena_printf("vrt_vertex(db->%s, %s)", member(scope->emitter, space),
                        as_value(space->type, expr_code(scope, expr)));
}

static const char *text_code(Emitter *emitter, const char *text)
{
    guint index = emitter->texts->len;
    if (!g_ptr_array_find_with_equal_func(emitter->texts, text, g_str_equal, &index))
        list_add(emitter->texts, text);
    return arena_printf("db->%stexts[%u]", emitter->prefix, index);
}

/* Floating arithmetic is the only kind written with C's operators. */
static int precedence(const Expr *expr)
{
    if (expr->kind == EXPR_ROUND && expr->integer)
        return 1;
    if (expr->kind == EXPR_BINARY && is_floating(expr->type) && expr->op != OP_MOD)
        return expr->op <= OP_SUBTRACT ? 1 : 2;
    bool negative =
        expr->kind == EXPR_NEGATE || (expr->kind <= EXPR_REAL && expr_text(expr)[0] == '-');
    return negative ? 3 : 4;
}

static const char *operand_code(const Scope *scope, const Expr *expr, int least_precedence)
{
    const char *code = expr_code(scope, expr);
    return precedence(expr) < least_precedence ? arena_printf("(%s)", code) : code;
}

/* Brings a result that was computed in 64 bits back to its type. */
static const char *fitted(const Expr *expr, const char *code)
{
    if (expr->type == TYPE_INT)
        return arena_printf("vrt_int(%s, %s)", code, position(expr->span));
    return expr->type == TYPE_FLOAT ? arena_printf("(float)%s", code) : code;
}

/* `operation` names a function of the runtime on one or two integers. */
static const char *checked(const Scope *scope, const Expr *expr, const char *operation,
                           const char *operands)
{
    if (expr->wraps)
        return arena_printf("vrt_wrapping_%s(%s)", operation, operands);
    if (scope->trying && is_integer(expr->type))
        return arena_printf("vrt_try_%s(%s, &%s)", operation, operands, scope->trying);
    return fitted(expr, arena_printf("vrt_%s(%s, %s)", operation, operands, position(expr->span)));
}

static const char *binary_code(const Scope *scope, const Expr *expr)
{
    static const char *const operations[] = {"add", "subtract", "multiply", "divide", "mod"};
    int level = precedence(expr) < 3 ? precedence(expr) : -1;
    const char *left = operand_code(scope, arg_at(expr, 0), level);
    const char *right = operand_code(scope, arg_at(expr, 1), level + 1);
    if (!is_floating(expr->type))
        return checked(scope, expr, expr->type == TYPE_STRING ? "concat" : operations[expr->op],
                       arena_printf("%s, %s", left, right));
    if (expr->op == OP_MOD)
        return fitted(expr, arena_printf("__builtin_fmod(%s, %s)", left, right));
    /* A floating division by 0 is well defined, but compilers warn of it. */
    if (expr->op == OP_DIVIDE && g_str_equal(right, "0"))
        right = "0.0f";
    return arena_printf("%s %s %s", left, operator_symbols[expr->op], right);
}

static const char *conversion_code(const Scope *scope, const Expr *expr)
{
    const Expr *from = arg_at(expr, 0);
    const char *code = operand_code(scope, from, 3);
    if (from->type == TYPE_STRING && expr->type == TYPE_STRING)
        return code;
    if (from->type == TYPE_STRING)
        return arena_printf("%svrt_parse(%s, %s, %s).%c", expr->type == TYPE_FLOAT ? "(float)" : "",
                            code, runtime_type(expr->type), position(expr->span),
                            field_of(expr->type));
    if (expr->type == TYPE_STRING)
        return arena_printf("vrt_format(%s, %s)", as_value(from->type, code),
                            runtime_type(from->type));
    if (is_floating(expr->type))
        return arena_printf("(%s)%s", c_type(expr->type), code);
    if (is_floating(from->type))
        code = arena_printf("vrt_truncate(%s, %s)", code, position(expr->span));
    return scope->trying ? code : fitted(expr, code);
}

const char *user_call_code(const Function *function, const List *args, Span span)
{
    List *codes = list_new();
    FOR_EACH (char, arg, args) {
        Type type = function->parameters[MIN(arg_index, function->arity - 1)];
        list_add(codes, type == TYPE_STRING ? arena_printf("%s->bytes", arg) : arg);
    }
    const char *call = arena_printf("%s(%s)", function->name, list_join(codes, ", "));
    return function->result == TYPE_STRING
               ? arena_printf("vrt_c_string(%s, %s)", call, position(span))
               : call;
}

static const char *extreme_code(const Expr *call, const List *args)
{
    const char *code = list_at(args, 0);
    for (int i = 1; i < list_size(args); i++)
        code = arena_printf("vrt_%s_%c(%s, %s)", call->function->name, field_of(call->type), code,
                            (char *)list_at(args, i));
    return call->type == TYPE_FLOAT ? fitted(call, code) : code;
}

static const char *bits_code(const Expr *call, const List *args)
{
    static const char *const symbols[] = {" & ", " | ", " ^ "};
    const char *first = list_at(args, 0);
    switch (call->function->kind) {
    case FN_NOT:
        return arena_printf("(~%s)", first);
    case FN_BIT:
        return arena_printf("vrt_bit(%s, %s)", first, position(call->span));
    case FN_POPCOUNT:
        return arena_printf("(int64_t)__builtin_popcountll((uint64_t)%s)", first);
    default:
        return arena_printf("(%s)", list_join(args, symbols[call->function->kind - FN_AND]));
    }
}

/* C widens the two sides as the language does, and evaluates only one. */
static const char *choice_code(const Scope *scope, const Expr *call)
{
    const Expr *condition = arg_at(call, 0);
    const Literal *test = comparison_new(arg_at(condition, 0), condition->op, arg_at(condition, 1));
    return arena_printf("(%s ? %s : %s)", comparison_code(scope, test),
                        expr_code(scope, arg_at(call, 1)), expr_code(scope, arg_at(call, 2)));
}

static const char *failure_code(const Expr *call, const char *message)
{
    return arena_printf("%svrt_fail_with(%s, %s).%c", call->type == TYPE_FLOAT ? "(float)" : "",
                        message, position(call->span), field_of(call->type));
}

static const char *hash_code(const Expr *call, const List *args)
{
    const char *state = "0";
    FOR_EACH (char, arg, args)
        state =
            arena_printf("vrt_mix_%c(%s, %s)", field_of(arg_at(call, arg_index)->type), state, arg);
    return arena_printf("vrt_mixed_%s(%s)", is_call_of(call, FN_HASH) ? "long" : "fraction", state);
}

/* $startsWith is vrt_starts_with(). One that can fail also takes its position. */
static const char *text_call_code(const Expr *call, List *args)
{
    g_autoptr(GString) name = g_string_new("vrt_");
    for (const char *letter = call->function->name; *letter; letter++)
        g_string_append_printf(name, g_ascii_isupper(*letter) ? "_%c" : "%c",
                               g_ascii_tolower(*letter));
    if (list_size(args) < call->function->arity + call->function->optional)
        list_add(args, is_call_of(call, FN_SUBSTRING) ? "INT64_MAX" : "0");
    if (!is_call_of(call, FN_TEXT))
        list_add(args, position(call->span));
    return arena_printf("%s(%s)", name->str, list_join(args, ", "));
}

static const char *call_code(const Scope *scope, const Expr *call)
{
    FunctionKind kind = call->function->kind;
    List *args = list_new();
    if (kind == FN_CONVERT)
        return conversion_code(scope, call);
    if (kind == FN_IF)
        return choice_code(scope, call);
    FOR_EACH (Expr, arg, call->args)
        list_add(args, operand_code(scope, arg, is_integer(call->type) ? 3 : 0));
    const char *all = list_join(args, ", ");
    if (kind == FN_USER)
        return user_call_code(call->function, args, call->span);
    if (kind == FN_LEAST || kind == FN_GREATEST)
        return extreme_code(call, args);
    if (kind >= FN_AND && kind <= FN_POPCOUNT)
        return bits_code(call, args);
    if (kind == FN_FAIL)
        return failure_code(call, all);
    if (kind == FN_HASH || kind == FN_RANDOM)
        return hash_code(call, args);
    if (kind >= FN_TEXT && kind <= FN_REPLACE_ALL)
        return text_call_code(call, args);
    if (kind == FN_LEN)
        return arena_printf("(int64_t)%s->length", all);
    if (is_integer(call->type))
        return kind == FN_ABS ? checked(scope, call, "abs", all) : all;
    return fitted(call, arena_printf("__builtin_%s(%s)",
                                     kind == FN_ABS ? "fabs" : call->function->name, all));
}

const char *expr_code(const Scope *scope, const Expr *expr)
{
    if (expr->var)
        return var_code(scope, expr->var);
    switch (expr->kind) {
    case EXPR_STRING:
        return text_code(scope->emitter, expr->text);

    case EXPR_CONSTANT:
        return arena_printf("db->%s", member(scope->emitter, expr->constant));
    case EXPR_ROUND:
        return arena_printf("db->%s", expr_text(expr) + 1);
    case EXPR_NEGATE:
        if (is_floating(expr->type))
            return arena_printf("-%s", operand_code(scope, arg_at(expr, 0), 4));
        return checked(scope, expr, "subtract",
                       arena_printf("0, %s", expr_code(scope, arg_at(expr, 0))));
    case EXPR_BINARY:
        return binary_code(scope, expr);
    case EXPR_CAST:
        return conversion_code(scope, expr);
    case EXPR_CALL:
        return call_code(scope, expr);
    default:
        return literal_code(expr);
    }
}

/* A decimal literal beside a float is a float, so that `w == 0.1` finds what was stored as 0.1. */
static const char *side_code(const Scope *scope, const Expr *side, const Expr *other)
{
    const char *code = expr_code(scope, side);
    return is_decimal_literal(side) && other->type == TYPE_FLOAT ? arena_printf("(float)%s", code)
                                                                 : code;
}

const char *comparison_code(const Scope *scope, const Literal *comparison)
{
    const Expr *a = comparison->left, *b = comparison->right;
    const char *symbol = operator_symbols[MAX(comparison->op, OP_EQUAL)];
    const Space *space = a->var ? scope->space_of[a->var->index] : NULL;
    if (comparison->op < OP_LESS && space && b->var && scope->space_of[b->var->index] == space)
        return arena_printf("%s %s %s", vertex_code(scope, a, space), symbol,
                            vertex_code(scope, b, space));
    const char *left = side_code(scope, a, b), *right = side_code(scope, b, a);
    if (a->type == TYPE_STRING && comparison->op >= OP_LESS)
        return arena_printf("vrt_compare(%s, %s) %s 0", left, right, symbol);
    return arena_printf("%s %s %s", left, symbol, right);
}
