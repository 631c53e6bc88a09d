/* Sealed tables: compressed sparse rows. Each subshard is sorted by itself, in cache, by any
 * thread.
 *
 * What is sorted is a tag per row: 32 bits of its first column above its place. Rows whose tags tie
 * are then compared whole. */
#include "bsp/tasks.h"
#include "vertex_rt/base/sort.h"
#include "vertex_rt/store/accounts.h"
#include "vertex_rt/store/dense_lanes.h"
#include "vertex_rt/store/grouping.h"
#include "vertex_rt/store/pairs.h"
#include "vertex_rt/store/subshards.h"

#include <string.h>

enum { WIDEST_DIGIT = 11, FEW_ROWS = 12, KEPT_SCRATCH = 1 << 18 };

typedef struct {
    Table *table;
    GArray *subshards;
} Sealing;

typedef struct {
    Table *table;
    Subshard *subshard;
    uint64_t *tags, *spare;
    int key_bits;
    bool keys_are_rows; /* rows with equal keys are equal */
} Sorter;

static inline uint32_t key_of(uint64_t tag)
{
    return (uint32_t)(tag >> 32);
}

static void swap_buffers(Sorter *sorter)
{
    uint64_t *tags = sorter->tags;
    sorter->tags = sorter->spare;
    sorter->spare = tags;
}

/* A column whose values need more than 32 bits gives no key, so all rows of a vertex tie. */
static void make_tags(Sorter *sorter)
{
    const Table *table = sorter->table;
    size_t start = sorter->subshard->start, count = sorter->subshard->count;
    uint64_t *tags = sorter->tags, bits = table->width ? 0 : UINT64_MAX;
    const void *values = table->width ? table->columns->values.data : NULL;
    bool narrow = values && table->columns->values.width == sizeof(uint32_t);
    for (size_t i = 0; values && i < count; i++) {
        uint64_t key =
            narrow ? ((const uint32_t *)values)[start + i] : ((const uint64_t *)values)[start + i];
        tags[i] = key << 32 | i;
        bits |= key;
    }
    for (size_t i = 0; bits >> 32 && i < count; i++)
        tags[i] = i;
    sorter->key_bits = bits >> 32 ? 0 : (int)g_bit_storage(bits);
    sorter->keys_are_rows = table->width == 1 && !(bits >> 32);
}

static void sort_by_digit(Sorter *sorter, int shift, int bits)
{
    VrtRow starts[(1 << WIDEST_DIGIT) + 1], count = sorter->subshard->count,
                                            mask = (1U << bits) - 1;
    const uint64_t *from = sorter->tags;
    uint64_t *to = sorter->spare;
    memset(starts, 0, (mask + 2) * sizeof *starts);
    for (VrtRow i = 0; i < count; i++)
        starts[(from[i] >> shift & mask) + 1]++;
    for (VrtRow digit = 0; digit < mask; digit++)
        starts[digit + 1] += starts[digit];
    for (VrtRow i = 0; i < count; i++)
        to[starts[from[i] >> shift & mask]++] = from[i];
    swap_buffers(sorter);
}

/* Keeps the order within a vertex. Afterwards `first` of each vertex is where its tags end. */
static void group_by_vertex(Sorter *sorter)
{
    const VrtVertex *vertices = (VrtVertex *)sorter->table->vertices.data + sorter->subshard->start;
    VrtRow *next = sorter->table->head.first;
    const uint64_t *from = sorter->tags;
    uint64_t *to = sorter->spare;
    for (VrtRow i = 0, count = sorter->subshard->count; i < count; i++)
        to[next[vertices[(uint32_t)from[i]]]++] = from[i];
    swap_buffers(sorter);
}

static void sort_tags(Sorter *sorter)
{
    const Subshard *subshard = sorter->subshard;
    bool few = subshard->longest <= FEW_ROWS;
    int passes = few ? 0 : (sorter->key_bits + WIDEST_DIGIT - 1) / WIDEST_DIGIT;
    for (int pass = 0, bits = passes ? (sorter->key_bits + passes - 1) / passes : 0; pass < passes;
         pass++)
        sort_by_digit(sorter, 32 + pass * bits, bits);
    group_by_vertex(sorter);
    const VrtRow *ends = sorter->table->head.first;
    for (VrtRow vertex = subshard->first, start = 0; few && vertex < subshard->end;
         start = ends[vertex++])
        if (ends[vertex] - start > 1)
            sort_records(sorter->tags + start, ends[vertex] - start, 1);
}

static void drop_repeated_tags(Sorter *sorter)
{
    Subshard *subshard = sorter->subshard;
    VrtRow *ends = sorter->table->head.first, kept = 0, row = 0;
    uint64_t *tags = sorter->tags;
    for (VrtVertex vertex = subshard->first; vertex < subshard->end; vertex++) {
        for (uint64_t last = UINT64_MAX, end = ends[vertex]; row < end; row++) {
            uint64_t tag = tags[kept] = tags[row];
            kept += key_of(tag) != last;
            last = key_of(tag);
        }
        ends[vertex] = kept;
    }
    subshard->count = kept;
}

static inline __attribute__((always_inline)) void arrange(const Sorter *sorter, const Array *array,
                                                          size_t width)
{
    char *values = (char *)array->data + sorter->subshard->start * width,
         *to = (char *)sorter->spare;
    const uint64_t *tags = sorter->tags;
    size_t count = sorter->subshard->count;
    for (size_t i = 0; i < count; i++)
        memcpy(to + i * width, values + (uint32_t)tags[i] * width, width);
    memcpy(values, to, count * width);
}

/* Sorts `count` rows from `from` on, and writes them from row `to` on. Returns how many are kept.
 */
static VrtRow sort_whole_rows(Table *table, size_t from, size_t count, size_t to, Array *scratch)
{
    size_t width = (size_t)table->width, kept = count;
    array_ensure(scratch, MAX(count * width, 1));
    uint64_t *records = scratch->data;
    for (size_t c = 0; c < width; c++)
        for (size_t i = 0; i < count; i++)
            records[i * width + c] = (uint64_t)column_load(&table->columns[c], from + i).i;
    sort_records(records, count, width);
    if (!(table->traits & VRT_MULTISET)) {
        kept = 1;
        for (const uint64_t *next = records + width; next < records + count * width;
             next += width) {
            uint64_t differs = 0, *slot = records + kept * width;
            for (size_t c = 0; c < width; c++) {
                differs |= next[c] ^ (slot - width)[c];
                slot[c] = next[c];
            }
            kept += differs != 0;
        }
    }
    for (size_t c = 0; c < width; c++)
        for (size_t i = 0; i < kept; i++)
            column_store(&table->columns[c], to + i, VRT_I((int64_t)records[i * width + c]));
    return (VrtRow)kept;
}

static void move_rows(Table *table, size_t from, size_t count, size_t to)
{
    for (int i = 0; from != to && count && i < table->width; i++) {
        const Array *array = &table->columns[i].values;
        memmove((char *)array->data + to * array->width, (char *)array->data + from * array->width,
                count * array->width);
    }
}

static void settle_ties(Sorter *sorter)
{
    Subshard *subshard = sorter->subshard;
    Table *table = sorter->table;
    const uint64_t *tags = sorter->tags;
    Array scratch = {.width = sizeof(uint64_t)};
    VrtRow *ends = table->head.first, row = 0, moved = 0, dropped = 0;
    for (VrtVertex vertex = subshard->first; vertex < subshard->end; vertex++) {
        for (VrtRow end = ends[vertex], tied; row < end; row += tied) {
            for (tied = 1; row + tied < end && key_of(tags[row + tied]) == key_of(tags[row]);)
                tied++;
            if (tied == 1)
                continue;
            size_t start = subshard->start;
            move_rows(table, start + moved, row - moved, start + moved - dropped);
            dropped +=
                tied - sort_whole_rows(table, start + row, tied, start + row - dropped, &scratch);
            moved = row + tied;
        }
        ends[vertex] -= dropped;
    }
    move_rows(table, subshard->start + moved, row - moved, subshard->start + moved - dropped);
    subshard->count -= dropped;
    array_release(&scratch);
}

PROGRAM_PART(SortScratch, seal_scratch, {.width = sizeof(uint64_t)})

static void sort_subshard(void *context, size_t index)
{
    Array *scratch = &seal_scratch()->words;
    const Sealing *sealing = context;
    Table *table = sealing->table;
    Subshard *subshard = &g_array_index(sealing->subshards, Subshard, index);
    array_ensure(scratch, 2 * (size_t)subshard->count);
    if (!subshard->count || !scratch->data)
        return;
    Sorter sorter = {table, subshard, scratch->data, (uint64_t *)scratch->data + subshard->count,
                     0,     false};
    make_tags(&sorter);
    sort_tags(&sorter);
    if (sorter.keys_are_rows && !(table->traits & VRT_MULTISET))
        drop_repeated_tags(&sorter);
    for (int i = 0; i < table->width; i++)
        if (table->columns[i].values.width == sizeof(uint32_t))
            arrange(&sorter, &table->columns[i].values, sizeof(uint32_t));
        else
            arrange(&sorter, &table->columns[i].values, sizeof(uint64_t));
    if (!sorter.keys_are_rows)
        settle_ties(&sorter);
    if (scratch->capacity > KEPT_SCRATCH)
        array_release(scratch);
}

/* Also turns `first` from ends within a subshard into starts within the table. */
static void close_gaps(Table *table, const GArray *subshards)
{
    VrtRow *first = table->head.first;
    table->count = 0;
    for (guint i = 0; i < subshards->len; i++) {
        const Subshard *subshard = &g_array_index(subshards, Subshard, i);
        move_rows(table, subshard->start, subshard->count, table->count);
        for (VrtVertex vertex = subshard->end - 1; vertex > subshard->first; vertex--)
            first[vertex] = table->count + first[vertex - 1];
        first[subshard->first] = table->count;
        table->count += subshard->count;
    }
}

static void find_starts(Table *table)
{
    const VrtVertex *vertices = table->vertices.data;
    VrtRow *first = table->head.first;
    for (VrtRow row = 0, end = table->count; row < end; row++)
        first[vertices[row] + 1] = row + 1;
    for (VrtVertex vertex = 0, end = table->space->count; vertex < end; vertex++)
        first[vertex + 1] = MAX(first[vertex + 1], first[vertex]);
}

static inline __attribute__((always_inline)) bool rises_strictly(const Table *table, size_t width)
{
    enum { STRETCH = 1024 };
    const VrtVertex *vertices = table->vertices.data;
    const uint32_t *narrow = table->columns->values.data;
    const uint64_t *wide = table->columns->values.data;
    bool rises = true;
    for (size_t first = 1; rises && first < table->count; first += STRETCH)
        for (size_t row = first, end = MIN(first + STRETCH, table->count); row < end; row++)
            rises &= (vertices[row] > vertices[row - 1]) |
                     ((vertices[row] == vertices[row - 1]) &
                      (width == sizeof *narrow ? narrow[row] > narrow[row - 1]
                                               : wide[row] > wide[row - 1]));
    return rises;
}

/* A rule that goes through a sealed table, and keeps some of its rows, leaves them in order. */
static bool is_in_order(const Table *table)
{
    return table->width && (table->columns->values.width == sizeof(uint32_t)
                                ? rises_strictly(table, sizeof(uint32_t))
                                : rises_strictly(table, sizeof(uint64_t)));
}

/* A resumed run may send a row again. */
static bool needs_only_grouping(const Table *table)
{
    return table->traits & VRT_UNSORTED &&
           !(table->traits & VRT_SORTED && shard->program.takes_checkpoints);
}

static void sort_rows(Table *table)
{
    if (needs_only_grouping(table) ? table->is_grouped : is_in_order(table)) {
        find_starts(table);
    } else if (needs_only_grouping(table)) {
        grouping_arrange(table);
    } else {
        g_autoptr(GArray) subshards = subshards_gather(table);
        bsp_share(subshards->len, sort_subshard, &(Sealing){table, subshards});
        close_gaps(table, subshards);
    }
    table->first.fill = table->count; /* vertices made later have no rows */
    array_refill(&table->first, table->space->count);
}

void vrt_seal(VrtTable *head)
{
    Table *table = table_of(head);
    table_open(table);
    if (table->sealed || table->traits & VRT_CELLS)
        return;
    Array *unneeded[] = {&table->index, &table->next, &table->state, &table->first};
    for (size_t i = 0; i < G_N_ELEMENTS(unneeded); i++)
        array_release(unneeded[i]);
    pairs_release(table);
    table->first.fill = 0;
    space_attach(table->space, &table->first);
    Account *before = profile_begin("sorting", table);
    if (table->count && !(table->traits & VRT_LOOKED_UP && dense_lanes_lay_out(table)))
        sort_rows(table);
    profile_resume(before);
    array_release(&table->vertices);
    table->sealed = true;
    table->version = table->vertices_at_seal.version = ++shard->seals;
    table->vertices_at_seal.count = table->space->count;
}
