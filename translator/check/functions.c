#include "translator/check/check.h"

#include <string.h>

#define BUILTIN(name_, kind_, arity_, result_)                                   \
    {                                                                            \
        .name = (name_), .kind = (kind_), .arity = (arity_), .result = (result_) \
    }

/* One that takes from `fewest` to `most` arguments. */
#define VARIADIC(name_, kind_, fewest, most, result_)                                       \
    {                                                                                       \
        .name = (name_), .kind = (kind_), .arity = (fewest), .optional = (most) - (fewest), \
        .result = (result_)                                                                 \
    }

/* One on strings. The types of its parameters come last. */
#define ON_TEXT(name_, kind_, fewest, most, result_, ...)                                   \
    {                                                                                       \
        .name = (name_), .kind = (kind_), .arity = (fewest), .optional = (most) - (fewest), \
        .result = (result_), .parameters = (const Type[])                                   \
        {                                                                                   \
            __VA_ARGS__                                                                     \
        }                                                                                   \
    }

static const Function builtins[] = {
    BUILTIN("min", FN_MIN, 1, TYPE_UNKNOWN),
    BUILTIN("max", FN_MAX, 1, TYPE_UNKNOWN),
    BUILTIN("bitor", FN_BITOR, 1, TYPE_UNKNOWN),
    BUILTIN("bitand", FN_BITAND, 1, TYPE_UNKNOWN),
    BUILTIN("sum", FN_SUM, 1, TYPE_UNKNOWN),
    BUILTIN("count", FN_COUNT, 1, TYPE_LONG),
    BUILTIN("rank", FN_RANK, 1, TYPE_UNKNOWN),
    BUILTIN("avg", FN_AVG, 1, TYPE_DOUBLE),
    VARIADIC("range", FN_RANGE, 2, 3, TYPE_UNKNOWN),
    BUILTIN("bits", FN_BITS, 1, TYPE_INT),
    VARIADIC("splitIter", FN_SPLIT_ITER, 1, 2, TYPE_STRING),
    BUILTIN("read", FN_READ, 1, TYPE_STRING),
    VARIADIC("split", FN_SPLIT, 1, 3, TYPE_STRING),
    BUILTIN("abs", FN_ABS, 1, TYPE_UNKNOWN),
    BUILTIN("sqrt", FN_SQRT, 1, TYPE_DOUBLE),
    BUILTIN("log", FN_LOG, 1, TYPE_DOUBLE),
    BUILTIN("exp", FN_EXP, 1, TYPE_DOUBLE),
    BUILTIN("pow", FN_POW, 2, TYPE_DOUBLE),
    BUILTIN("sin", FN_MATH, 1, TYPE_DOUBLE),
    BUILTIN("cos", FN_MATH, 1, TYPE_DOUBLE),
    BUILTIN("tan", FN_MATH, 1, TYPE_DOUBLE),
    BUILTIN("asin", FN_MATH, 1, TYPE_DOUBLE),
    BUILTIN("acos", FN_MATH, 1, TYPE_DOUBLE),
    BUILTIN("atan", FN_MATH, 1, TYPE_DOUBLE),
    BUILTIN("atan2", FN_MATH, 2, TYPE_DOUBLE),
    BUILTIN("sinh", FN_MATH, 1, TYPE_DOUBLE),
    BUILTIN("cosh", FN_MATH, 1, TYPE_DOUBLE),
    BUILTIN("tanh", FN_MATH, 1, TYPE_DOUBLE),
    BUILTIN("hypot", FN_MATH, 2, TYPE_DOUBLE),
    BUILTIN("cbrt", FN_MATH, 1, TYPE_DOUBLE),
    BUILTIN("log10", FN_MATH, 1, TYPE_DOUBLE),
    BUILTIN("log1p", FN_MATH, 1, TYPE_DOUBLE),
    BUILTIN("expm1", FN_MATH, 1, TYPE_DOUBLE),
    BUILTIN("rint", FN_MATH, 1, TYPE_DOUBLE),
    BUILTIN("floor", FN_FLOOR, 1, TYPE_UNKNOWN),
    BUILTIN("ceil", FN_CEIL, 1, TYPE_UNKNOWN),
    VARIADIC("least", FN_LEAST, 2, MAX_ARITY, TYPE_UNKNOWN),
    VARIADIC("greatest", FN_GREATEST, 2, MAX_ARITY, TYPE_UNKNOWN),
    BUILTIN("len", FN_LEN, 1, TYPE_INT),
    VARIADIC("and", FN_AND, 2, MAX_ARITY, TYPE_UNKNOWN),
    VARIADIC("or", FN_OR, 2, MAX_ARITY, TYPE_UNKNOWN),
    VARIADIC("xor", FN_XOR, 2, MAX_ARITY, TYPE_UNKNOWN),
    BUILTIN("not", FN_NOT, 1, TYPE_UNKNOWN),
    BUILTIN("bit", FN_BIT, 1, TYPE_LONG),
    BUILTIN("popcount", FN_POPCOUNT, 1, TYPE_INT),
    BUILTIN("if", FN_IF, 3, TYPE_UNKNOWN),
    BUILTIN("fail", FN_FAIL, 1, TYPE_UNKNOWN),
    VARIADIC("hash", FN_HASH, 1, MAX_ARITY, TYPE_LONG),
    VARIADIC("random", FN_RANDOM, 1, MAX_ARITY, TYPE_DOUBLE),
    ON_TEXT("charCount", FN_TEXT, 1, 1, TYPE_INT, TYPE_STRING),
    ON_TEXT("indexOf", FN_TEXT, 2, 2, TYPE_INT, TYPE_STRING, TYPE_STRING),
    ON_TEXT("contains", FN_TEXT, 2, 2, TYPE_INT, TYPE_STRING, TYPE_STRING),
    ON_TEXT("startsWith", FN_TEXT, 2, 2, TYPE_INT, TYPE_STRING, TYPE_STRING),
    ON_TEXT("endsWith", FN_TEXT, 2, 2, TYPE_INT, TYPE_STRING, TYPE_STRING),
    ON_TEXT("isNumber", FN_TEXT, 1, 1, TYPE_INT, TYPE_STRING),
    ON_TEXT("upper", FN_TEXT, 1, 1, TYPE_STRING, TYPE_STRING),
    ON_TEXT("lower", FN_TEXT, 1, 1, TYPE_STRING, TYPE_STRING),
    ON_TEXT("trim", FN_TEXT, 1, 1, TYPE_STRING, TYPE_STRING),
    ON_TEXT("substring", FN_SUBSTRING, 2, 3, TYPE_STRING, TYPE_STRING, TYPE_LONG, TYPE_LONG),
    ON_TEXT("replace", FN_REPLACE, 3, 3, TYPE_STRING, TYPE_STRING, TYPE_STRING, TYPE_STRING),
    ON_TEXT("matches", FN_MATCHES, 2, 2, TYPE_INT, TYPE_STRING, TYPE_STRING),
    ON_TEXT("extract", FN_EXTRACT, 2, 3, TYPE_STRING, TYPE_STRING, TYPE_STRING, TYPE_LONG),
    ON_TEXT("replaceAll", FN_REPLACE_ALL, 3, 3, TYPE_STRING, TYPE_STRING, TYPE_STRING, TYPE_STRING),
    BUILTIN("toInt", FN_CONVERT, 1, TYPE_INT),
    BUILTIN("toLong", FN_CONVERT, 1, TYPE_LONG),
    BUILTIN("toFloat", FN_CONVERT, 1, TYPE_FLOAT),
    BUILTIN("toDouble", FN_CONVERT, 1, TYPE_DOUBLE),
    BUILTIN("toStr", FN_CONVERT, 1, TYPE_STRING),
};

const Function *builtin_function(FunctionKind kind)
{
    const Function *function = builtins;
    while (function->kind != kind)
        function++;
    return function;
}

const Function *builtin_named(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(builtins); i++)
        if (g_ascii_strcasecmp(builtins[i].name, name) == 0)
            return &builtins[i];
    return g_ascii_strcasecmp(name, "inc") == 0 ? builtin_function(FN_SUM) : NULL;
}

/* The user's come first, so that a built-in added later cannot change what a program means. */
const Function *find_function(const Program *program, const char *name)
{
    FOR_EACH (Function, function, program->functions)
        if (g_ascii_strcasecmp(function->name, name) == 0)
            return function;
    return strchr(name, '.') ? stanford_method(name) : builtin_named(name);
}

const char *suggest_function(const Program *program, const char *name)
{
    List *names = list_new();
    for (size_t i = 0; i < G_N_ELEMENTS(builtins); i++)
        list_add(names, arena_printf("$%s", builtins[i].name));
    FOR_EACH (Function, function, program->functions)
        list_add(names, arena_printf("$%s", function->name));
    return suggestion(arena_printf("$%s", name), names);
}

static bool is_same_file(const char *a, const char *b)
{
    g_autofree char *first = g_canonicalize_filename(a, NULL),
                    *second = g_canonicalize_filename(b, NULL);
    return g_str_equal(first, second);
}

/* Without its comments and strings, a file of rules ends in a dot, and C does not. */
static bool holds_rules(const Include *include)
{
    if (!g_str_has_suffix(include->path, ".sl"))
        return false;
    g_autoptr(GRegex) asides = g_regex_new("//[^\\n]*|/\\*.*?\\*/|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"",
                                           G_REGEX_RAW | G_REGEX_DOTALL, 0, NULL);
    g_autofree char *code = g_regex_replace_literal(asides, include->text, -1, 0, "", 0, NULL);
    return code && g_str_has_suffix(g_strchomp(code), ".");
}

/* A module that is imported twice still has its C files only once. */
static void read_includes(Program *program)
{
    const List *named = program->includes;
    program->includes = list_new();
    FOR_EACH (Include, include, named) {
        bool is_new = true;
        const char *written = include->path;
        include->path = path_beside(include->span, include->path);
        FOR_EACH (Include, earlier, program->includes)
            is_new &= !is_same_file(earlier->path, include->path);
        const char *problem = is_new ? read_named_file(include->path, &include->text) : NULL;
        if (problem)
            error_at(include->span, "%s", problem);
        else if (is_new && holds_rules(include))
            error_at(include->span, "include is for C files; for rules, write import \"%s\".",
                     written);
        if (is_new)
            list_add(program->includes, include);
    }
}

static bool repeats_import(const Function *first, const Function *other)
{
    return first != other && (is_imported(first->span) || is_imported(other->span)) &&
           g_str_equal(first->name, other->name) && first->kind == other->kind &&
           first->result == other->result && first->arity == other->arity &&
           !memcmp(first->parameters, other->parameters, (size_t)first->arity * sizeof(Type));
}

void check_functions(Program *program)
{
    read_includes(program);
    for (int i = list_size(program->functions) - 1; i >= 0; i--) {
        const Function *function = list_at(program->functions, i);
        if (repeats_import(find_function(program, function->name), function))
            g_ptr_array_remove_index(program->functions, (guint)i);
    }
    FOR_EACH (Function, function, program->functions) {
        const Function *first = find_function(program, function->name);
        if (first != function) {
            error_at(function->span, "$%s is declared twice", function->name);
            note_at(first->span, "the first declaration is here");
        } else if (!list_size(program->includes)) {
            error_at(function->span, "no C file defines '%s'; name one with 'include \"FILE.c\".'",
                     function->name);
            error_is_gap();
        }
    }
}
