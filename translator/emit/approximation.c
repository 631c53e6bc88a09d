/* The calls that declare pipelines, and those that say what a partial answer or a filter may touch.
 */
#include "translator/check/graph.h"
#include "translator/emit/emitter.h"

static void declare_each(const Emitter *emitter, Writer *out, const char *call,
                         const Pipeline *pipeline, const List *tables)
{
    FOR_EACH (Table, table, tables)
        line(out, "%s(db->%s, %s);", call, member(emitter, pipeline), table_handle(emitter, table));
}

bool heads_pipeline(const Table *table)
{
    return table->plan->pipeline && list_at(table->plan->pipeline->batched, 0) == table;
}

static void declare_pipeline(const Emitter *emitter, Writer *out, const Table *head)
{
    const Pipeline *pipeline = head->plan->pipeline;
    const char *traits = arena_printf("%s%s%s", pipeline->disjoint ? "VRT_DISJOINT" : "0",
                                      pipeline->scans_rows ? " | VRT_SCANS_ROWS" : "",
                                      head->recursive ? " | VRT_RECURSES" : "");
    line(out, "db->%s = vrt_pipeline(%s);", member(emitter, pipeline), traits);
    declare_each(emitter, out, "vrt_pipeline_source", pipeline, pipeline->sources);
    declare_each(emitter, out, "vrt_pipeline_batched", pipeline, pipeline->batched);
    declare_each(emitter, out, "vrt_pipeline_fed", pipeline, pipeline->fed);
}

/* The runtime sees by itself why the others cannot be Bloom filters. */
static bool needs_reason(const Table *table)
{
    return table->plan->why_stored && !table->purpose && !table->printed && !table->needs_input &&
           !table->aggregate && !table->multiset && table->plan->layout != LAYOUT_CELLS;
}

static bool is_affected(const Literal *literal, GHashTable *affected)
{
    return is_atom(literal) && g_hash_table_contains(affected, literal->table);
}

/* The user's tables whose rules negate `cut`, or something that depends on it. */
static List *negating(const List *components, const Table *cut)
{
    g_autoptr(GHashTable) affected = g_hash_table_new(NULL, NULL);
    List *names = list_new();
    FOR_EACH (List, component, components) {
        bool depends = list_has(component, cut);
        FOR_EACH (Table, table, component)
            FOR_EACH (Rule, rule, table->rules)
                FOR_EACH (Literal, literal, rule->body) {
                    depends |= is_affected(literal, affected);
                    if (is_affected(literal, affected) && literal->kind == LITERAL_NEGATION &&
                        !g_ptr_array_find_with_equal_func(names, table->public_name, g_str_equal,
                                                          NULL))
                        list_add(names, table->public_name);
                }
        for (int i = 0; depends && i < list_size(component); i++)
            g_hash_table_add(affected, list_at(component, i));
    }
    return names;
}

void emit_approximation(const Emitter *emitter, Writer *out)
{
    const List *tables = emitter->plan->program->tables;
    const List *components = find_components(tables, reads_in_any_round, NULL);
    FOR_EACH (Table, table, tables) {
        const List *names =
            table->recursive || table->outlives_round ? negating(components, table) : list_new();
        if (heads_pipeline(table))
            declare_pipeline(emitter, out, table);
        if (needs_reason(table))
            line(out, "vrt_must_store(%s, %s);", table_handle(emitter, table),
                 string_literal(table->plan->why_stored));
        if (list_size(names))
            line(out, "vrt_is_negated(%s, %s);", table_handle(emitter, table),
                 string_literal(list_join(names, ", ")));
    }
}
