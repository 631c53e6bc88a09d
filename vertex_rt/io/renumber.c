/* Lays the loaded rows out for speed: renumbers the vertices, and seals the input tables. */
#include "bsp/tasks.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/io/load.h"

enum { STRETCH_ROWS = 1 << 17 };

static Table *loaded_rows(guint number)
{
    Table *table = table_registry()->pdata[number];
    return table->input ? table->input : table;
}

static void count_mentions(const Space *space, const Table *table, uint32_t *mentions)
{
    for (const Column *column = table->columns; column < table->columns + table->width; column++) {
        const VrtVertex *vertices = column->values.data;
        for (VrtRow row = 0, end = column->space == space ? table->count : 0; row < end; row++)
            mentions[vertices[row]]++;
    }
}

typedef struct {
    VrtVertex *vertices;
    size_t count;
    const VrtVertex *new_numbers;
} Renaming;

static void rename_stretch(void *context, size_t index)
{
    const Renaming renaming = *(Renaming *)context;
    for (size_t row = index * STRETCH_ROWS, end = MIN(row + STRETCH_ROWS, renaming.count);
         row < end; row++)
        renaming.vertices[row] = renaming.new_numbers[renaming.vertices[row]];
}

static void rename_vertices(Array *array, VrtRow count, const VrtVertex *new_numbers)
{
    bsp_share(((size_t)count + STRETCH_ROWS - 1) / STRETCH_ROWS, rename_stretch,
              &(Renaming){array->data, count, new_numbers});
}

static void renumber(Space *space)
{
    Array numbers = {.width = sizeof(uint32_t)};
    array_reserve(&numbers, space->count);
    for (guint i = 0; i < table_registry()->len; i++)
        count_mentions(space, loaded_rows(i), numbers.data);
    space_renumber(space, numbers.data);
    for (guint i = 0; i < table_registry()->len; i++) {
        Table *table = loaded_rows(i);
        if (table->space == space)
            rename_vertices(&table->vertices, table->count, numbers.data);
        for (int c = 0; c < table->width; c++)
            if (table->columns[c].space == space)
                rename_vertices(&table->columns[c].values, table->count, numbers.data);
    }
    array_release(&numbers);
}

void layout_loaded_tables(void)
{
    double start = bsp_now();
    for (guint i = 0; i < space_registry()->len; i++) {
        Space *space = space_registry()->pdata[i];
        if (space->count && !space->is_lent)
            renumber(space);
    }
    shard->program.layout_seconds += bsp_now() - start;
    for (guint i = 0; i < table_registry()->len; i++) {
        Table *table = table_registry()->pdata[i];
        if (table->traits & VRT_NEEDS_INPUT || table->is_filled)
            vrt_seal(&table->head);
        if (table->loaded_as)
            vrt_seal(&table->loaded_as->head);
    }
}
