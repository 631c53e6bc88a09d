/* Stanford SociaLite's spellings that need more than parsing: methods of its Java classes, such as
 * $Math.sqrt, and the table option groupby(n). Each is accepted only where it means what it does
 * there. So $Str.hash is refused, since $hash gives other numbers. */
#include "translator/check/check.h"

#include <string.h>

/* The methods that a built-in function of the same name stands for. */
static const struct {
    const char *prefix, *methods;
} classes[] = {
    {"Math.", " abs sqrt cbrt pow exp expm1 log log10 log1p rint hypot sin cos tan asin acos atan "
              "atan2 sinh cosh tanh "},
    {"Str.", " split splitIter startsWith isNumber "},
    {"Builtin.", " range read split splitIter toInt toLong toFloat toDouble toStr "},
};

/* Those that differ from ours in name or type: $Math.ceil(7) is a double, and $ceil(7) an int. */
static const struct {
    const char *name;
    Function function;
} others[] = {
    {"Math.floor", {.name = "floor", .kind = FN_FLOOR, .arity = 1, .result = TYPE_DOUBLE}},
    {"Math.ceil", {.name = "ceil", .kind = FN_CEIL, .arity = 1, .result = TYPE_DOUBLE}},
    {"Math.min", {.name = "least", .kind = FN_LEAST, .arity = 2}},
    {"Math.max", {.name = "greatest", .kind = FN_GREATEST, .arity = 2}},
};

const Function *stanford_method(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        if (g_str_equal(name, others[i].name))
            return &others[i].function;
    const char *method = strchr(name, '.') + 1;
    for (size_t i = 0; i < G_N_ELEMENTS(classes); i++)
        if (g_str_has_prefix(name, classes[i].prefix) &&
            strstr(classes[i].methods, arena_printf(" %s ", method)))
            return builtin_named(method);
    return NULL;
}

void report_unknown_method(const Expr *expr)
{
    const char *advice =
        g_str_equal(expr->text, "Math.random")
            ? "$random(seed, x) gives a number for each x, the same in every run"
        : g_str_equal(expr->text, "Str.hash") || g_str_equal(expr->text, "Str.nonnegHash")
            ? "$hash gives a hash, though not Java's"
            : "declare a function and define it in a C file";
    error_at(expr->span, "the Java method $%s is not supported; %s", expr->text, advice);
}

/* A table's group is always the columns left of its aggregate, so the option can only confirm it.
 */
void check_group_by(const Table *table, int column, Span aggregate)
{
    if (!table->group_by || table->group_by->integer == column)
        return;
    error_at(aggregate,
             "%s has groupby(%s), but a group is the columns to the left of the aggregate, and "
             "here there are %d",
             table->name, expr_text(table->group_by), column);
    note_at(table->group_by->span, "it is given here");
}
