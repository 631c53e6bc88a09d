/* The outline of a generated file. */
#include "translator/emit/emit.h"

#include "translator/emit/emitter.h"

enum { LONG_PHASE_LINES = 500 };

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
    line(out, "#pragma GCC diagnostic ignored \"-Wunused-parameter\"");
    blank_line(out);
    emit_place_macros(out);
}

/* One plan's functions, with the names of the two that the runtime calls. */
typedef struct {
    Emitter emitter;
    const char *declare, *evaluate;
} Version;

/* Optimising a long list of calls that run once would only keep the user waiting. */
static const char *phase_head(const char *name, const Writer *body)
{
    return arena_printf("%sstatic void %s",
                        list_size(body->lines) > LONG_PHASE_LINES ? "VRT_UNOPTIMIZED " : "", name);
}

static Version emit_version(Emitter emitter, int *shared)
{
    bool is_whole = *emitter.prefix;
    emitter.functions = writer_new(0);
    emitter.functions->shared = shared;
    emitter.members = names_new(NULL);
    emitter.texts = list_new(), emitter.hops = list_new(), emitter.helpers = list_new();
    emitter.shared = list_new(), emitter.remarked = list_new();
    digest_tables(&emitter);
    name_for_readers(emitter.plan);
    name_members(&emitter);
    if (!is_whole)
        emit_user_prototypes(&emitter);
    emit_meet_adapters(&emitter);
    FOR_EACH (Table, table, emitter.plan->program->tables)
        emit_send(&emitter, table);
    Writer *stages = emit_stages(&emitter), *declarations = writer_new(1);
    if (is_whole)
        line(declarations, "db->whole = vrt_allocate(sizeof *db->whole);");
    append_writer(declarations, emit_declarations(&emitter));
    emit_approximation(&emitter, declarations);
    emit_identity(&emitter, declarations, stages);
    Version version = {
        emitter, names_claim(emitter.globals, is_whole ? "declare_whole" : "declare_tables"),
        names_claim(emitter.globals, is_whole ? "evaluate_whole" : "evaluate_rules")};
    write_function(emitter.functions,
                   "The order of work, on every rank. An epoch is supersteps until no vertex has "
                   "any left.",
                   phase_head(version.evaluate, stages), parameters_new(), stages);
    write_function(emitter.functions,
                   "Bookkeeping, before the inputs are loaded. A column with @ holds vertices.",
                   phase_head(version.declare, declarations), parameters_new(), declarations);
    return version;
}

static void append_version(Writer *out, const Version *version, const char *about, const char *tag,
                           bool leads_to_whole)
{
    blank_line(out);
    comment(out, about);
    open_block(out, "struct %s", tag);
    emit_members(&version->emitter, out);
    if (leads_to_whole)
        line(out, "struct VrtWholeTables *whole; /* see the second half of this file */");
    out->depth--;
    line(out, "};");
    blank_line(out);
    append_writer(out, version->emitter.functions);
}

static bool fetches_rows(const Plan *plan)
{
    FOR_EACH (Table, table, plan->program->tables)
        if (table->plan->fetched && table->plan->layout != LAYOUT_CELLS)
            return true;
    return false;
}

static void emit_main(Writer *out, const Version *version, const Version *whole)
{
    const Plan *plan = version->emitter.plan;
    blank_line(out);
    line(out, "int main(int argc, char **argv) {");
    if (plan->traced) {
        g_autofree char *name = g_path_get_basename(source_path());
        line(out, "    vrt_allow_trace(%s);", string_literal(name));
    }
    if (suits_crews(&version->emitter))
        line(out, "    vrt_suits_crews(%s);", fetches_rows(plan) ? "true" : "false");
    if (!plan->as_written)
        line(out, "    vrt_is_optimized();");
    const List *inputs = plan->program->closed_to_input, *outputs = plan->program->closed_to_output;
    if (whole || (plan->is_queries_only && list_size(inputs) + list_size(outputs)))
        line(out, "    vrt_run_whole_for(%s, %s, %s, %s);", string_literal(list_join(inputs, " ")),
             string_literal(list_join(outputs, " ")), whole ? whole->declare : "NULL",
             whole ? whole->evaluate : "NULL");
    line(out, "    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), %s, %s, %s});",
         version->declare, version->evaluate,
         list_size(plan->program->functions) ? "true" : "false");
    line(out, "}");
}

const char *emit_program(const Plan *plan, const Plan *whole)
{
    g_autoptr(GHashTable) member_of = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) function_of = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) long_forms = g_hash_table_new(NULL, NULL);
    Emitter emitter = {.plan = plan,
                       .globals = names_new(NULL),
                       .prefix = "",
                       .member_of = member_of,
                       .function_of = function_of,
                       .long_forms = long_forms};
    Writer *out = writer_new(0);
    names_reserve(emitter.globals, "db");
    names_reserve(emitter.globals, "main");
    int functions = 0, *shared = plan->program->is_large ? &functions : NULL;
    Version first = emit_version(emitter, shared), second;
    emit_preamble(out);
    append_version(out, &first, "This rank's share of the tables, with an array per column.",
                   "VrtTables", whole != NULL);
    if (whole) {
        emitter.plan = whole;
        emitter.prefix = "whole->";
        second = emit_version(emitter, shared);
        append_version(
            out, &second,
            "The rules above never store some tables whole. The rest of this file is the "
            "same program for a run whose -i or -o names one of those.",
            "VrtWholeTables", false);
    }
    if (shared)
        line(out, "#if VRT_IN_PART(0)");
    emit_main(out, &first, whole ? &second : NULL);
    emit_user_files(&emitter, out);
    if (shared)
        line(out, "#endif");
    return writer_text(out);
}
