/* The calls by which the runtime tells this program's checkpoints from others'. */
#include "translator/emit/emitter.h"

enum { DIGITS = 16 };

static const char *digest_of(const char *text)
{
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    return arena_text(digest, DIGITS);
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

void digest_tables(Emitter *emitter)
{
    emitter->plan_words = plan_text(emitter->plan);
    FOR_EACH (Table, table, emitter->plan->program->tables) {
        List *parts = list_new();
        table->plan->first_name = table->name;
        if (!table->purpose)
            continue;
        add_definition(parts, list_new(), table);
        table->plan->digest = digest_of(list_join(parts, "\n"));
    }
}

void emit_identity(const Emitter *emitter, Writer *out, const Writer *stages)
{
    const Program *program = emitter->plan->program;
    List *calls = list_new();
    list_add(calls, emitter->plan_words);
    list_add(calls, in_first_spelling(emitter, stages));
    remarked_line(out,
                  arena_printf("vrt_identify_program(\"%s\", \"%s\");", program_digest(program),
                               digest_of(list_join(calls, "\n"))),
                  "for checkpoints");
}
