/* How generated C points back to the rules: places for errors, and the comment above a function. */
#include "translator/emit/emitter.h"

#include <string.h>

/* The macro for places in an imported file, such as AT_bfs; or NULL if its name makes none. */
static const char *macro_for(const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    const List *paths = source_paths();
    FOR_EACH (char, other, paths) {
        g_autofree char *other_name = g_path_get_basename(other);
        if (g_str_equal(name, other_name) && !g_str_equal(path, other))
            return NULL;
    }
    return g_regex_match_simple("^[A-Za-z0-9_]+\\.sl\\z", name, G_REGEX_RAW, 0)
               ? arena_printf("AT_%.*s", (int)(strlen(name) - strlen(".sl")), name)
               : NULL;
}

const char *position(Span span)
{
    const char *path = source_path_of(span),
               *macro = path == source_path() ? "AT" : macro_for(path);
    if (!macro)
        return string_literal(arena_printf("%s:%d:%d", path, span.line, span.column));
    return arena_printf("%s(%d, %d)", macro, span.line, span.column);
}

static void define_place(Writer *out, const char *macro, const char *path)
{
    line(out, "#define %s(line, column) %s #line \":\" #column", macro,
         string_literal(arena_printf("%s:", path)));
}

void emit_place_macros(Writer *out)
{
    const List *paths = source_paths();
    comment(out, "A place in the rules, for error messages.");
    define_place(out, "AT", source_path());
    FOR_EACH (char, path, paths)
        if (macro_for(path))
            define_place(out, macro_for(path), path);
}

const char *quote_rule(const Rule *rule)
{
    g_autofree char *file = g_path_get_basename(source_path_of(rule->span));
    if (!rule->text)
        return rule->rewritten
                   ? arena_printf("%s:%d, rewritten: %s", file, rule->span.line, rule_text(rule))
                   : rule_text(rule);
    return arena_printf("%s:%d  %s", file, rule->span.line, rule->text);
}

/* Each remark is made once, at the first function for its line. */
const char *rule_comment(Emitter *emitter, const Rule *rule)
{
    const Table *head = rule->head->table;
    if (head->outlives_round)
        return arena_printf("Keeps the rounds of %s that are read after the loop.",
                            head->public_name);
    List *parts = list_new();
    list_add(parts, quote_rule(rule));
    FOR_EACH (Remark, remark, emitter->plan->program->remarks)
        if (remark->span.line == rule->span.line && !list_has(emitter->remarked, remark) &&
            source_path_of(remark->span) == source_path_of(rule->span)) {
            list_add(emitter->remarked, remark);
            list_add(parts, remark->text);
        }
    return with_plain_rounds(list_join(parts, "  "));
}

const char *rule_function_name(const Chain *chain)
{
    const Table *table = chain->rule->head->table;
    if (table->recursive)
        return arena_printf("%s_start", table->name);
    FOR_EACH (Chain, other, table->plan->chains)
        if (other->rule->span.line != chain->rule->span.line)
            return arena_printf("%s_line%d", table->name, chain->rule->span.line);
    return arena_printf("%s_rule", table->name);
}
