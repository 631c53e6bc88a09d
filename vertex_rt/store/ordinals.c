#include "vertex_rt/store/ordinals.h"

#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/value.h"

static int compare_strings(const void *a, const void *b)
{
    return vrt_compare(*(const VrtString *)a, *(const VrtString *)b);
}

static void number_strings(Ordinals *field)
{
    g_autoptr(GHashTable) places = g_hash_table_new(NULL, NULL);
    field->strings = program_list();
    for (size_t i = 0; i < field->count; i++)
        if (g_hash_table_add(places, (void *)field->first[i * field->width].s))
            g_ptr_array_add(field->strings, (void *)field->first[i * field->width].s);
    g_ptr_array_sort(field->strings, compare_strings);
    for (guint i = 0; i < field->strings->len; i++)
        g_hash_table_insert(places, field->strings->pdata[i], GUINT_TO_POINTER(i));
    for (size_t i = 0; i < field->count; i++) {
        VrtValue *value = &field->first[i * field->width];
        value->i = GPOINTER_TO_UINT(g_hash_table_lookup(places, value->s));
    }
}

void ordinals_encode(Ordinals *field)
{
    if (field->type == VRT_STRING)
        number_strings(field);
    for (size_t i = 0; i < field->count; i++) {
        VrtValue *value = &field->first[i * field->width];
        value->i = (int64_t)ordered_word(*value, is_floating(field->type));
    }
}

void ordinals_decode(Ordinals *field)
{
    for (size_t i = 0; i < field->count; i++) {
        VrtValue *value = &field->first[i * field->width];
        *value = ordered_value((uint64_t)value->i, is_floating(field->type));
        if (field->strings)
            value->s = field->strings->pdata[value->i];
    }
    g_clear_pointer(&field->strings, program_release);
}
