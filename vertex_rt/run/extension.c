/* The calls of extension.h that only hand on to a lower layer. */
#include "vertex_rt/extension.h"

#include "vertex_rt/engine/poll.h"
#include "vertex_rt/io/guard.h"
#include "vertex_rt/run/options.h"

void vrt_pass_flags(GPtrArray *words, const Flags *flags, const char *table)
{
    const Flag *of_input = options_input_flags(NULL);
    for (guint i = 0; i < flags->given->len; i++) {
        GivenFlag given = g_array_index(flags->given, GivenFlag, i);
        if (flags_find(run_flags, given.name) && !flags_find(of_input, given.name)) {
            g_ptr_array_add(words, (char *)given.name);
            g_ptr_array_add(words, (char *)given.value);
        }
    }
    options_add_input_words(words, flags, table);
}

void vrt_reads_file(const char *path, const char *what)
{
    guard_source(path, what);
}

bool vrt_owns(const VrtSpace *space, VrtVertex vertex)
{
    return space_owns((const Space *)space, vertex);
}

VrtVertex vrt_next_own(const VrtSpace *space, VrtVertex vertex)
{
    vertex = space_next_own((const Space *)space, vertex);
    return vertex < ((const Space *)space)->count ? vertex : VRT_NONE;
}

void vrt_set_range(VrtSpace *space, int64_t low, int64_t high)
{
    space_of(space)->low = low;
    space_of(space)->high = high;
}

void vrt_attach(VrtSpace *space, Array *array)
{
    space_attach(space_of(space), array);
}

void vrt_detach(VrtSpace *space, Array *array)
{
    space_detach(space_of(space), array);
}

VrtRow vrt_row_count(const VrtTable *table)
{
    return ((const Table *)table)->count;
}

VrtVertex vrt_row_vertex(const VrtTable *table, VrtRow row)
{
    return table_vertex((const Table *)table, row);
}

VrtValue vrt_value(const VrtTable *table, VrtRow row, int column)
{
    return column_value(&((const Table *)table)->columns[column], row);
}

void vrt_drop_rows(VrtTable *table)
{
    table_close(table_of(table));
}

void vrt_start_sending(void)
{
    epoch_start();
}

void vrt_poll(void)
{
    engine_poll();
}
