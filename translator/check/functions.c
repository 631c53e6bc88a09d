#include "translator/check/check.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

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
    BUILTIN("splitIter", FN_SPLIT_ITER, 2, TYPE_STRING),
    BUILTIN("read", FN_READ, 1, TYPE_STRING),
    BUILTIN("split", FN_SPLIT, 2, TYPE_STRING),
    BUILTIN("abs", FN_ABS, 1, TYPE_UNKNOWN),
    BUILTIN("sqrt", FN_SQRT, 1, TYPE_DOUBLE),
    BUILTIN("log", FN_LOG, 1, TYPE_DOUBLE),
    BUILTIN("exp", FN_EXP, 1, TYPE_DOUBLE),
    BUILTIN("pow", FN_POW, 2, TYPE_DOUBLE),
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

/* The user's come first, so that a built-in added later cannot change what a program means. */
const Function *find_function(const Program *program, const char *name)
{
    FOR_EACH (Function, function, program->functions)
        if (g_ascii_strcasecmp(function->name, name) == 0)
            return function;
    for (size_t i = 0; i < G_N_ELEMENTS(builtins); i++)
        if (g_ascii_strcasecmp(builtins[i].name, name) == 0)
            return &builtins[i];
    return g_ascii_strcasecmp(name, "inc") == 0 ? builtin_function(FN_SUM) : NULL;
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

/* A relative path starts from the program's folder. */
static void read_include(Include *include)
{
    g_autofree char *folder = g_path_get_dirname(source_path()), *text = NULL;

    struct stat info;
    if (!g_path_is_absolute(include->path) && !g_str_equal(folder, "."))
        include->path = arena_printf("%s/%s", folder, include->path);
    if (stat(include->path, &info) == 0 &&
        (!S_ISREG(info.st_mode) || info.st_size > MAX_SOURCE_BYTES))
        error_at(include->span, "'%s' is not a file of at most 4 MB", include->path);
    else if (!g_file_get_contents(include->path, &text, NULL, NULL))
        error_at(include->span, "cannot read '%s': %s", include->path, g_strerror(errno));
    else
        include->text = arena_text(text, strlen(text));
}

void check_functions(Program *program)
{
    FOR_EACH (Include, include, program->includes)
        read_include(include);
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
