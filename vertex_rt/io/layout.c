/* The choices that loading makes from the data: how ids are sharded and how vertices are numbered.
 * They affect only speed. */
#include "vertex_rt/io/load.h"

#include "bsp/launch.h"
#include "vertex_rt/io/number.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { SAMPLES_PER_RANK = 512, MOST_SAMPLES = 16384, PEEK_BYTES = 512, SAMPLED_SIZE = 1 << 16 };
enum { NO_OPINION = 64 };

/* The number that starts the first whole line after `offset`. */
static bool peek_key(int fd, int64_t offset, VrtValue *key)
{
    char text[PEEK_BYTES + 1];
    ssize_t size = pread(fd, text, PEEK_BYTES, offset);
    text[MAX(size, 0)] = '\0';
    const char *at = text + strcspn(text, "\r\n");
    at += strspn(at, " \t\r\n");
    return !parse_value(at, strspn(at, "+-0123456789"), VRT_LONG, key);
}

static int block_bits_for(const char *path)
{
    int64_t size = input_size(path);
    if (size < SAMPLED_SIZE)
        return NO_OPINION;
    int64_t wanted = MIN(SAMPLES_PER_RANK * bsp_size(), MOST_SAMPLES);
    g_autofree uint64_t *sample = g_new(uint64_t, wanted);
    g_autofree char *reachable = bsp_path_for_rank(path);
    int fd = open(reachable, O_RDONLY | O_CLOEXEC);
    size_t count = 0;
    VrtValue key;
    for (int64_t i = 0; fd >= 0 && i < wanted; i++)
        if (peek_key(fd, size / wanted * i, &key))
            sample[count++] = (uint64_t)key.i;
    if (fd >= 0)
        close(fd);
    return space_choose_block_bits(sample, count, bsp_size());
}

void layout_choose_sharding(const GArray *inputs)
{
    for (guint s = 0; s < space_registry()->len && bsp_size() > 1; s++) {
        Space *space = space_registry()->pdata[s];
        int64_t bits = NO_OPINION;
        if (space->kind != SPACE_HASHED || space->of_strings)
            continue;
        for (guint i = (guint)bsp_rank(); i < inputs->len; i += (guint)bsp_size()) {
            const Input *input = &g_array_index(inputs, Input, i);
            int suited = input->table->space == space ? block_bits_for(input->path) : NO_OPINION;
            bits = MIN(bits, suited);
        }
        bits = bsp_reduce_one(bits, BSP_MIN);
        space->block_bits = bits == NO_OPINION ? 0 : (int)bits;
    }
}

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

static void rename_vertices(Array *array, VrtRow count, const VrtVertex *new_numbers)
{
    VrtVertex *vertices = array->data;
    for (VrtRow row = 0; row < count; row++)
        vertices[row] = new_numbers[vertices[row]];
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
    for (guint i = 0; i < space_registry()->len; i++)
        if (((Space *)space_registry()->pdata[i])->count)
            renumber(space_registry()->pdata[i]);
    for (guint i = 0; i < table_registry()->len; i++) {
        Table *table = table_registry()->pdata[i];
        if (table->traits & VRT_NEEDS_INPUT)
            vrt_seal(&table->head);
    }
}
