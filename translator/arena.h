/* The translator frees nothing piecemeal: all that it makes lives until arena_release(). */
#ifndef TRANSLATOR_ARENA_H
#define TRANSLATOR_ARENA_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef GPtrArray List;

void *arena_alloc(size_t size); /* zeroed */
void *arena_copy(const void *bytes, size_t size);
char *arena_text(const char *bytes, size_t length);
char *arena_printf(const char *format, ...) G_GNUC_PRINTF(1, 2);
void arena_release(void);

GHashTable *arena_map(void); /* from strings */

List *list_new(void);
List *list_copy(const List *list);
bool list_has(const List *list, const void *item);

/* The strings of `list`, with `separator` between them. */
char *list_join(const List *list, const char *separator);

static inline void list_add(List *list, const void *item)
{
    g_ptr_array_add(list, (void *)item);
}

static inline void *list_at(const List *list, int index)
{
    return list->pdata[index];
}

static inline int list_size(const List *list)
{
    return (int)list->len;
}

/* NEW(Type, .field = value, ...) */
#define NEW(Type, ...) ((Type *)arena_copy(&(Type){__VA_ARGS__}, sizeof(Type)))

/* Visits each `Type *item`, also those added meanwhile. Its position is `item_index`. */
#define FOR_EACH(Type, item, list)                                             \
    for (int item##_index = 0, item##_once = 1; item##_once; item##_once = 0)  \
        for (Type * item; item##_index < list_size(list) &&                    \
                          (item = list_at(list, item##_index), (void)item, 1); \
             item##_index++)

#endif
