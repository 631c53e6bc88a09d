/* A checkpoint within a first superstep says how many calls of its epoch are done, so it can be
 * taken up only by a program that makes the same calls. Format 1 tells that by a digest of their
 * text. This file spells the calls as that text has them, so that the C itself is free to change:
 *
 *     vrt_epoch("A", 0, db->A.table);        vrt_begin_epoch("A", 0);
 *                                            vrt_derive(db->A.table);
 *     vrt_all_vertices(db->E.table, A_line7) vrt_each_vertex(db->E.table, A_rule) */
#include "translator/emit/emitter.h"

#include <string.h>

static const char *replaced(const char *text, const char *pattern, const char *by)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *result = g_regex_replace(regex, text, -1, 0, by, 0, NULL);
    return arena_text(result, strlen(result));
}

static const char *rewritten(const char *text, const char *pattern, GRegexEvalCallback rewrite,
                             void *context)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
    g_autofree char *result = g_regex_replace_eval(regex, text, -1, 0, 0, rewrite, context, NULL);
    return arena_text(result, strlen(result));
}

/* From the names for readers to the planner's, for tables and for the rules that start epochs. */
static GHashTable *first_names(const Emitter *emitter)
{
    GHashTable *first = arena_map();
    Names *functions = names_new(NULL);
    FOR_EACH (Table, table, emitter->plan->program->tables) {
        const char *name = table->plan->first_name;
        g_hash_table_insert(first, (char *)table->name, (char *)name);
        FOR_EACH (Chain, chain, table->plan->chains)
            if (!table->recursive && function_for(emitter, chain))
                g_hash_table_insert(first, (char *)function_for(emitter, chain),
                                    (char *)names_claim(functions, arena_printf("%s_rule", name)));
    }
    return first;
}

static gboolean rename_word(const GMatchInfo *match, GString *result, void *names)
{
    g_autofree char *word = g_match_info_fetch(match, 0);
    const char *first = g_hash_table_lookup(names, word);
    g_string_append(result, first ? first : word);
    return FALSE;
}

/* The groups are the indentation, the depth, and the tables. */
static gboolean spell_epoch(const GMatchInfo *match, GString *result, void *unused)
{
    (void)unused;
    g_auto(GStrv) parts = g_match_info_fetch_all(match), tables = g_strsplit(parts[3], ", ", -1);
    List *names = list_new();
    for (int i = 0; tables[i] && i <= NAMES_IN_TITLE; i++)
        list_add(names, i == NAMES_IN_TITLE ? "..."
                                            : arena_text(tables[i] + strlen("db->"),
                                                         strlen(tables[i]) - strlen("db->.table")));
    g_string_append_printf(result, "%svrt_begin_epoch(\"%s\", %s);", parts[1],
                           list_join(names, ", "), parts[2]);
    for (char **table = tables; *table; table++)
        g_string_append_printf(result, "\n%svrt_derive(%s);", parts[1], *table);
    return FALSE;
}

void note_long_form(const Emitter *emitter, const Writer *out, const char *lines)
{
    g_hash_table_insert(emitter->long_forms, list_at(out->lines, list_size(out->lines) - 1),
                        (char *)lines);
}

const char *in_long_form(const Emitter *emitter, const Writer *writer)
{
    List *lines = list_new();
    FOR_EACH (char, text, writer->lines) {
        const char *longer = g_hash_table_lookup(emitter->long_forms, text);
        list_add(lines, longer ? longer : text);
    }
    return list_join(lines, "\n");
}

const char *in_first_spelling(const Emitter *emitter, const Writer *stages)
{
    const char *text = replaced(arena_printf("%s\n", in_long_form(emitter, stages)), ",\n +", ", ");
    text = replaced(text, "^ *vrt_(may_share|check_start)\\(.*\n", "");
    text = replaced(text, "\\bvrt_all_vertices\\b", "vrt_each_vertex");
    text = rewritten(text, "\\w+", rename_word, first_names(emitter));
    text = replaced(text, "vrt_broadcast\\(db->(\\w+)\\.table.*", "vrt_once(\\1_rule);");
    return rewritten(text, "( *)vrt_epoch\\(\".*\", (\\d+), (.*)\\);", spell_epoch, NULL);
}
