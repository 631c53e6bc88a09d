#include "translator/arena.h"

#include <string.h>

static GPtrArray *blocks, *lists, *maps;

static void *keep(void *block)
{
    if (!blocks)
        blocks = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(blocks, block);
    return block;
}

void *arena_alloc(size_t size)
{
    return keep(g_malloc0(size + 1));
}

void *arena_copy(const void *bytes, size_t size)
{
    return memcpy(arena_alloc(size), bytes, size);
}

char *arena_text(const char *bytes, size_t length)
{
    return arena_copy(bytes, length);
}

char *arena_printf(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *text = g_strdup_vprintf(format, values);
    va_end(values);
    return keep(text);
}

void arena_release(void)
{
    g_clear_pointer(&blocks, g_ptr_array_unref);
    g_clear_pointer(&lists, g_ptr_array_unref);
    g_clear_pointer(&maps, g_ptr_array_unref);
}

GHashTable *arena_map(void)
{
    if (!maps)
        maps = g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref);
    GHashTable *map = g_hash_table_new(g_str_hash, g_str_equal);
    g_ptr_array_add(maps, map);
    return map;
}

List *list_new(void)
{
    if (!lists)
        lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    List *list = g_ptr_array_new();
    g_ptr_array_add(lists, list);
    return list;
}

List *list_copy(const List *list)
{
    List *copy = list_new();
    FOR_EACH (void, item, list)
        list_add(copy, item);
    return copy;
}

bool list_has(const List *list, const void *item)
{
    return g_ptr_array_find((List *)list, item, NULL);
}

char *list_join(const List *list, const char *separator)
{
    GString *joined = g_string_new(NULL);
    FOR_EACH (char, item, list)
        g_string_append_printf(joined, "%s%s", item_index ? separator : "", item);
    return keep(g_string_free(joined, FALSE));
}
