/* The outline of a generated file. */
#include "translator/emit/emit.h"

#include "translator/emit/emitter.h"

const char *member(const Emitter *emitter, const void *thing)
{
    return g_hash_table_lookup(emitter->member_of, thing);
}

const char *function_for(const Emitter *emitter, const void *thing)
{
    return g_hash_table_lookup(emitter->function_of, thing);
}

const char *name_function(Emitter *emitter, const void *thing, const char *wanted)
{
    const char *name = names_claim(emitter->globals, wanted);
    g_hash_table_insert(emitter->function_of, (void *)thing, (void *)name);
    return name;
}

const char *table_handle(const Emitter *emitter, const Table *table)
{
    return arena_printf("db->%s.table", member(emitter, table));
}

const char *cell(const Emitter *emitter, const Table *table, int column, const char *row)
{
    return arena_printf("db->%s.%s[%s]", member(emitter, table),
                        member(emitter, column_at(table, column)), row);
}

List *parameters_new(void)
{
    List *parameters = list_new();
    list_add(parameters, "VrtTables *db");
    return parameters;
}

static void emit_preamble(Writer *out)
{
    g_autofree char *name = g_path_get_basename(source_path());
    comment(out,
            arena_printf("%s as a vertex program, written by s2bsp. A vertex is a value of a "
                         "shard key, and holds the rows with that key. Each rule is a function "
                         "that runs at a vertex, reads its rows and sends messages.",
                         name));
    line(out, "#include <s2bsp.h>");
    blank_line(out);
    comment(out, "A place in the rules, for error messages.");
    line(out, "#define AT(line, column) %s #line \":\" #column",
         string_literal(arena_printf("%s:", source_path())));
}

static void emit_main(Writer *out, const Plan *plan, const char *declare, const char *evaluate)
{
    blank_line(out);
    line(out, "int main(int argc, char **argv)");
    line(out, "{");
    line(out, "    (void)argc;");
    if (plan->traced) {
        g_autofree char *name = g_path_get_basename(source_path());
        line(out, "    vrt_allow_trace(%s);", string_literal(name));
    }
    line(out, "    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), %s, %s, %s});", declare,
         evaluate, list_size(plan->program->functions) ? "true" : "false");
    line(out, "}");
}

const char *emit_program(const Plan *plan)
{
    g_autoptr(GHashTable) member_of = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) function_of = g_hash_table_new(NULL, NULL);
    Emitter emitter = {plan,        writer_new(0), names_new(NULL), names_new(NULL), member_of,
                       function_of, list_new(),    list_new(),      list_new()};
    Writer *out = writer_new(0);
    names_reserve(emitter.globals, "db");
    names_reserve(emitter.globals, "main");
    name_members(&emitter);
    emit_user_prototypes(&emitter);
    FOR_EACH (Table, table, plan->program->tables)
        emit_send(&emitter, table);
    Writer *stages = emit_stages(&emitter), *declarations = emit_declarations(&emitter);
    emit_approximation(&emitter, declarations);
    emit_identity(&emitter, declarations, stages);
    const char *declare = names_claim(emitter.globals, "declare_tables");
    const char *evaluate = names_claim(emitter.globals, "evaluate_rules");
    emit_preamble(out);
    emit_struct(&emitter, out);
    if (list_size(emitter.functions->lines))
        blank_line(out);
    append_writer(out, emitter.functions);
    write_function(out, "Runs on every rank before the inputs are loaded.",
                   arena_printf("static void %s", declare), parameters_new(), declarations);
    write_function(out, "Runs on every rank. An epoch is supersteps until no vertex has work.",
                   arena_printf("static void %s", evaluate), parameters_new(), stages);
    emit_main(out, plan, declare, evaluate);
    emit_user_files(&emitter, out);
    return writer_text(out);
}
