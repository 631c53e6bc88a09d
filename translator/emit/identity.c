/* The calls by which the runtime tells this program's checkpoints from others'. */
#include "translator/emit/emitter.h"

enum { DIGITS = 16 };

static const char *digest_of(const char *text)
{
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    return arena_printf("\"%.*s\"", DIGITS, digest);
}

/* Comments and layout do not count. */
static const char *program_digest(const Program *program)
{
    List *parts = list_new();
    list_add(parts, program->words);
    FOR_EACH (Include, include, program->includes)
        list_add(parts, include->text);
    return digest_of(list_join(parts, "\n"));
}

/* A table that the translator has made holds the same rows as any other with these rules, if the
 * same goes for the rewritten tables that it reads. */
static void add_definition(List *parts, List *seen, const Table *table)
{
    list_add(seen, table);
    list_add(parts, table->name);
    FOR_EACH (Rule, rule, table->rules) {
        list_add(parts, rule_text(rule));
        FOR_EACH (Literal, atom, rule->body)
            if (is_atom(atom) && atom->table->is_rewritten && !list_has(seen, atom->table))
                add_definition(parts, seen, atom->table);
    }
}

static const char *definition_of(const Table *table)
{
    List *parts = list_new();
    add_definition(parts, list_new(), table);
    return digest_of(list_join(parts, "\n"));
}

void emit_identity(const Emitter *emitter, Writer *out, const Writer *stages)
{
    const Program *program = emitter->plan->program;
    List *calls = list_new();
    list_add(calls, plan_text(emitter->plan));
    list_add(calls, writer_text(stages));
    blank_line(out);
    comment(out, "What a checkpoint must match to be resumed.");
    line(out, "vrt_identify_program(%s, %s);", program_digest(program),
         digest_of(list_join(calls, "\n")));
    FOR_EACH (Constant, constant, program->constants)
        line(out, "vrt_identify_constant(%s, %s, %s);", string_literal(constant->name),
             runtime_type(constant->type),
             as_value(constant->type, arena_printf("db->%s", member(emitter, constant))));
    FOR_EACH (Table, table, program->tables)
        if (table->purpose)
            line(out, "vrt_identify_table(%s, %s);", table_handle(emitter, table),
                 definition_of(table));
}
