/* Users' own C. Prototypes made from their declarations come first, so that the compiler checks the
 * definitions against them. The files come last, so that their macros cannot reach the rules. */
#include "translator/emit/emitter.h"

static const char *user_type(Type type)
{
    return type == TYPE_STRING ? "const char *" : c_stored_type(type);
}

static bool is_used_meet(const Program *program, const Function *function)
{
    FOR_EACH (Table, table, program->tables)
        if (table->aggregate == function)
            return true;
    return false;
}

static void emit_meet_adapter(Emitter *emitter, const Function *meet)
{
    const char *name = name_function(emitter, meet, arena_printf("%s_of_values", meet->name));
    Scope scope = scope_new(emitter, NULL);
    List *parameters = list_new(), *args = list_new();
    for (int i = 0; i < 2; i++) {
        const char *parameter = names_claim(scope.names, i ? "b" : "a");
        list_add(parameters, arena_printf("VrtValue %s", parameter));
        list_add(args, arena_printf("%s.%c", parameter, field_of(meet->result)));
    }
    line(scope.out, "return %s;", as_value(meet->result, user_call_code(meet, args, meet->span)));
    write_function(emitter->functions, NULL, arena_printf("static VrtValue %s", name), parameters,
                   scope.out);
}

void emit_user_prototypes(Emitter *emitter)
{
    const Program *program = emitter->plan->program;
    FOR_EACH (Function, function, program->functions) {
        List *types = list_new();
        for (int i = 0; i < (is_meet(function) ? 2 : function->arity); i++)
            list_add(types, user_type(function->parameters[is_meet(function) ? 0 : i]));
        names_reserve(emitter->globals, function->name);
        line(emitter->functions, "%s %s(%s);", user_type(function->result), function->name,
             list_size(types) ? list_join(types, ", ") : "void");
    }
}

void emit_meet_adapters(Emitter *emitter)
{
    const Program *program = emitter->plan->program;
    FOR_EACH (Function, function, program->functions)
        if (is_used_meet(program, function))
            emit_meet_adapter(emitter, function);
}

void emit_user_files(const Emitter *emitter, Writer *out)
{
    FOR_EACH (Include, include, emitter->plan->program->includes) {
        bool has_bom = g_str_has_prefix(include->text, "\xef\xbb\xbf");
        blank_line(out);
        line(out, "#line 1 %s", string_literal(include->path));
        line(out, "%s", include->text + (has_bom ? 3 : 0));
    }
}
