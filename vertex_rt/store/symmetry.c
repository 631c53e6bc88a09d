/* Freivalds' test: with random vectors a and b, a symmetric matrix M has a M b = b M a. Any other
 * passes with a chance of about 2^-58. For whole rows, an entry of M is a hash of the other
 * columns.
 */
#include "vertex_rt/store/symmetry.h"

#include "bsp/tasks.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/value.h"
#include "vertex_rt/store/reversals.h"

enum { OF_ENDS, OF_ROWS, LOOPS, PARALLELS, FIGURES };
enum { STRETCH = 256 /* vertices */, LOOK_AHEAD = 24 };

static uint64_t hash_of_values(const Table *table, const Column *ends, VrtRow row, uint64_t seed)
{
    for (const Column *column = table->columns; column < table->columns + table->width; column++)
        if (column != ends)
            seed = hash_word(seed +
                             word_of_value(column_value(column, row), column->type == VRT_STRING));
    return seed | 1;
}

static void add_vertex(const Table *table, const Column *column, VrtVertex vertex,
                       const uint64_t *a, uint64_t seed, uint64_t *figures)
{
    const VrtVertex *targets = column->values.data;
    const VrtSpan rows = vrt_rows(&table->head, vertex);
    uint64_t own_a = a[vertex], own_b = hash_word(own_a), all_a = 0, all_b = 0, loops = 0,
             parallels = 0;
    for (VrtRow row = rows.row, last = VRT_NONE, all = table->count; row < rows.end; row++) {
        VrtVertex target = targets[row];
        if (all - row > LOOK_AHEAD)
            __builtin_prefetch(&a[targets[row + LOOK_AHEAD]]);
        all_a += a[target];
        all_b += hash_word(a[target]);
        loops += target == vertex;
        parallels += target == last;
        last = target;
    }
    figures[OF_ENDS] += own_a * all_b - own_b * all_a;
    figures[LOOPS] += loops;
    figures[PARALLELS] += parallels;
    for (VrtRow row = rows.row; table->width > 1 && row < rows.end; row++)
        figures[OF_ROWS] += (own_a * hash_word(a[targets[row]]) - own_b * a[targets[row]]) *
                            hash_of_values(table, column, row, seed);
}

typedef struct {
    const Table *table;
    const Column *column;
    const uint64_t *a;
    uint64_t seed;
    _Atomic uint64_t figures[FIGURES];
} Test;

static void add_stretch(void *context, size_t index)
{
    Test *test = context;
    uint64_t figures[FIGURES] = {0};
    for (size_t vertex = index * STRETCH, end = MIN(vertex + STRETCH, test->table->space->count);
         vertex < end; vertex++)
        add_vertex(test->table, test->column, (VrtVertex)vertex, test->a, test->seed, figures);
    for (int i = 0; i < FIGURES; i++)
        test->figures[i] += figures[i];
}

static Symmetry test_symmetry(const Table *table, const Column *column)
{
    const Space *space = table->space;
    uint64_t seed = (uint64_t)bsp_reduce_one(
        (int64_t)((uint64_t)g_random_int() << 32 | g_random_int()), BSP_SUM);
    uint64_t figures[FIGURES] = {0};
    Array vector = {.width = sizeof(uint64_t)};
    array_reserve(&vector, space->count);
    uint64_t *a = vector.data;
    for (VrtVertex vertex = 0; vertex < space->count; vertex++)
        a[vertex] =
            hash_word(hash_word(word_of_value(space->head.ids[vertex], space->of_strings)) + seed);
    Test test = {table, column, a, seed, {0}};
    bsp_share(((size_t)space->count + STRETCH - 1) / STRETCH, add_stretch, &test);
    for (int i = 0; i < FIGURES; i++)
        figures[i] = test.figures[i];
    array_release(&vector);
    bsp_reduce((int64_t *)figures, FIGURES, BSP_SUM);
    return (Symmetry){table->version, !figures[OF_ENDS], !figures[OF_ENDS] && !figures[OF_ROWS],
                      figures[LOOPS] > 0, figures[PARALLELS] > 0};
}

Symmetry symmetry_of(const Table *table, const Column *column)
{
    Symmetry *known = &reversals_of((Column *)column)->symmetry;
    if (known->version != table->version)
        *known = test_symmetry(table, column);
    return *known;
}

static bool holds_edges(const Table *table)
{
    return table->sealed && !table->has_spread_hubs && table->keyed && table->width &&
           table->columns->space == table->space;
}

void symmetry_test_inputs(void)
{
    for (guint i = 0; i < table_registry()->len; i++) {
        const Table *table = table_registry()->pdata[i];
        if (table->traits & VRT_MAY_MIRROR && holds_edges(table))
            symmetry_of(table, table->columns);
    }
}

bool vrt_is_symmetric(const VrtTable *head, bool whole_rows)
{
    const Table *table = (const Table *)head;
    Symmetry symmetry = holds_edges(table) ? symmetry_of(table, table->columns) : (Symmetry){0};
    return whole_rows ? symmetry.mirrors_values : symmetry.has_both_ways;
}

static bool is_stored_alike(const Table *table, const Table *edges)
{
    bool is_alike = table->space == edges->space && !(edges->traits & VRT_UNSORTED);
    for (int i = 0; i < table->width; i++)
        is_alike &= table->columns[i].type == edges->columns[i].type &&
                    table->columns[i].space == edges->columns[i].space;
    return is_alike;
}

/* A session may keep the table for longer than it keeps the edges. */
static void take_rows(Table *table, const Table *edges)
{
    table_open(table);
    table->first.fill = table->count = table->capacity = edges->count;
    space_attach(table->space, &table->first);
    memcpy(table->first.data, edges->first.data,
           ((size_t)table->space->count + 1) * sizeof(VrtRow));
    for (int i = 0; i < table->width; i++) {
        Array *values = &table->columns[i].values;
        if (!edges->is_supplied) {
            array_borrow(values, &edges->columns[i].values);
            continue;
        }
        array_reserve(values, edges->count);
        if (edges->count)
            memcpy(values->data, edges->columns[i].values.data, edges->count * values->width);
    }
    table->sealed = table->is_filled = true;
    table->version = table->vertices_at_seal.version = ++shard->seals;
    table->vertices_at_seal.count = table->space->count;
}

/* A checkpoint needs each table to get its rows in its own epoch. */
void vrt_try_sharing(VrtTable *head, const VrtTable *source, bool without_loops)
{
    Table *table = table_of(head);
    const Table *edges = (const Table *)source;
    if (shard->program.takes_checkpoints || !vrt_is_symmetric(source, table->width > 1) ||
        !is_stored_alike(table, edges))
        return;
    Symmetry symmetry = symmetry_of(edges, edges->columns);
    bool has_repeats =
        symmetry.has_parallels && (table->width < edges->width || edges->traits & VRT_MULTISET);
    if (!has_repeats && !(without_loops && symmetry.has_loops) &&
        !bsp_reduce_one(table->opened || table->count, BSP_MAX))
        take_rows(table, edges);
}
