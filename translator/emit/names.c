#include "translator/emit/names.h"

#include <string.h>

/* Keywords up to C23, and the macros that compilers or the public header's includes define. */
static const char reserved[] =
    " alignas alignof asm auto bool break case char const constexpr continue default do double else"
    " enum extern false float for goto if inline int long nullptr register restrict return short"
    " signed sizeof static static_assert struct switch thread_local true typedef typeof"
    " typeof_unqual union unsigned void volatile while NULL offsetof unreachable linux unix i386"
    " AT ";

Names *names_new(const Names *outer)
{
    return NEW(Names, arena_map(), outer);
}

void names_reserve(Names *names, const char *name)
{
    g_hash_table_insert(names->taken, (void *)name, GINT_TO_POINTER(1));
}

static bool is_taken(const Names *names, const char *name)
{
    return names && (g_hash_table_contains(names->taken, name) || is_taken(names->outer, name));
}

/* The suffixes are those of the types and macros of <stdint.h> and <stddef.h>. */
static bool has_reserved_form(const char *name)
{
    static const char *const suffixes[] = {"_MAX", "_MIN", "_C", "_WIDTH"};
    for (size_t i = 0; i < G_N_ELEMENTS(suffixes); i++)
        if (g_str_has_suffix(name, suffixes[i]))
            return true;
    if (g_str_has_suffix(name, "_t") &&
        (strstr(name, "int") || strstr(name, "size") || strstr(name, "ptr") ||
         strstr(name, "char") || strstr(name, "align")))
        return true;
    return strstr(reserved, arena_printf(" %s ", name)) != NULL;
}

const char *names_claim(Names *names, const char *wanted)
{
    for (const char *colons; (colons = strstr(wanted, "::"));)
        wanted = arena_printf("%.*s_%s", (int)(colons - wanted), wanted, colons + 2);
    if (wanted[0] == '_' || g_ascii_strncasecmp(wanted, "vrt", 3) == 0 ||
        g_str_has_prefix(wanted, "AT_"))
        wanted = arena_printf("my_%s", wanted);
    const char *name = has_reserved_form(wanted) ? arena_printf("%s_", wanted) : wanted;
    int number = MAX(GPOINTER_TO_INT(g_hash_table_lookup(names->taken, wanted)), 1);
    while (is_taken(names, name))
        name = arena_printf("%s_%d", wanted, ++number);
    if (g_hash_table_contains(names->taken, wanted))
        g_hash_table_insert(names->taken, (void *)wanted, GINT_TO_POINTER(number));
    names_reserve(names, name);
    return name;
}
