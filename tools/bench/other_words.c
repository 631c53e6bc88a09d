/* Other wordings of a program, made from its text. */
#include "tools/bench/bench.h"

#include <string.h>

/* A body is from `start` up to `end`. */
typedef struct {
    const char *program, *start, *end;
    GPtrArray *literals, *wordings;
} Body;

static void add_wording(const Body *body)
{
    g_autoptr(GString) wording = g_string_new_len(body->program, body->start - body->program);
    for (guint i = 0; i < body->literals->len; i++)
        g_string_append_printf(wording, "%s %s", i ? "," : "", (char *)body->literals->pdata[i]);
    g_ptr_array_add(body->wordings, g_strconcat(wording->str, body->end, NULL));
}

static void read_literals(Body *body)
{
    const char *from = body->end = body->start;
    for (int depth = 0;; body->end++) {
        char c = *body->end;
        depth += (c == '(' || c == '[') - (c == ')' || c == ']');
        if (depth || !(c == ',' || c == ';' || (c == '.' && !g_ascii_isdigit(body->end[1]))))
            continue;
        g_ptr_array_add(body->literals, g_strstrip(g_strndup(from, (gsize)(body->end - from))));
        from = body->end + 1;
        if (c != ',')
            return;
    }
}

static GPtrArray *reword(const char *original, void (*change)(const Body *, guint))
{
    g_autoptr(GRegex) comment = g_regex_new("//.*", 0, 0, NULL);
    g_autofree char *program = g_regex_replace_literal(comment, original, -1, 0, "", 0, NULL);
    GPtrArray *wordings = g_ptr_array_new_with_free_func(g_free);
    for (const char *at = program; (at = strstr(at, ":-")); at++) {
        g_autoptr(GPtrArray) literals = g_ptr_array_new_with_free_func(g_free);
        Body body = {program, at + strlen(":-"), NULL, literals, wordings};
        read_literals(&body);
        change(&body, 0);
    }
    return wordings;
}

static void swap(const Body *body, guint i, guint j)
{
    void *held = body->literals->pdata[i];
    body->literals->pdata[i] = body->literals->pdata[j];
    body->literals->pdata[j] = held;
}

static void permute(const Body *body, guint from)
{
    if (from == body->literals->len)
        add_wording(body);
    for (guint i = from; i < body->literals->len; i++) {
        swap(body, from, i);
        permute(body, from + 1);
        swap(body, from, i);
    }
}

/* An argument of a positive atom that is a variable. The examples call their rounds i. */
static void alias(const Body *body, guint from)
{
    g_autoptr(GRegex) argument =
        g_regex_new("(?<=[\\[(]|, )(?!i\\b)[a-z]\\w*(?=[\\]),])", 0, 0, NULL);
    for (guint i = from; i < body->literals->len; i++) {
        char *atom = body->literals->pdata[i];
        g_autoptr(GMatchInfo) match = NULL;
        for (g_regex_match(argument, atom, 0, &match);
             g_ascii_isupper(*atom) && g_match_info_matches(match);
             g_match_info_next(match, NULL)) {
            int start = 0, end = 0;
            g_match_info_fetch_pos(match, 0, &start, &end);
            body->literals->pdata[i] = text("%.*salias%s, %.*s = alias", start, atom, atom + end,
                                            end - start, atom + start);
            add_wording(body);
        }
        body->literals->pdata[i] = atom;
    }
}

GPtrArray *other_orders(const char *program)
{
    return reword(program, permute);
}

GPtrArray *other_names(const char *program)
{
    return reword(program, alias);
}

void keep_distinct_plans(GPtrArray *programs)
{
    g_autoptr(GRegex) rule = g_regex_new(".*:-.*", 0, 0, NULL);
    g_autoptr(GHashTable) plans = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < programs->len; i++) {
        g_autofree char *plan = capture(WORDS(settings.s2bsp, "translate", "--plan",
                                              write_file("wording.sl", programs->pdata[i])));
        if (!g_hash_table_add(plans, g_regex_replace_literal(rule, plan, -1, 0, "", 0, NULL)))
            g_ptr_array_remove_index(programs, i--);
    }
}
