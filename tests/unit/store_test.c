/* Seeded properties of the store: ids, sharding, sealing and intersections. */
#include "tests/support/test.h"
#include "vertex_rt/store/lanes.h"
#include "vertex_rt/store/merge.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void ids_are_found_however_they_are_spread(void)
{
    enum { IDS = 40000 };
    static const int64_t strides[] = {1, 7, 1000, -3, INT64_MAX / IDS / 2};
    for (size_t i = 0; i < G_N_ELEMENTS(strides); i++) {
        Space *space = space_of(vrt_hashed_space(VRT_LONG));
        int wrong = 0;
        for (int pass = 0; pass < 2; pass++)
            for (int64_t n = 0; n < IDS; n++)
                wrong +=
                    vrt_vertex(&space->head, VRT_I(n * 7919 % IDS * strides[n % 9 ? i : 0] * 2 +
                                                   (n % 9 == 0))) != n;
        CU_ASSERT_EQUAL(wrong, 0);
        CU_ASSERT_EQUAL(vrt_find_vertex(&space->head, VRT_I(2 * IDS + 1)), VRT_NONE);
        CU_ASSERT(space->map.direct.capacity <= 16 * IDS);
    }
}

static void blocks_are_large_only_where_keys_are_spread(void)
{
    uint64_t sample[1024];
    for (size_t i = 0; i < G_N_ELEMENTS(sample); i++)
        sample[i] = i << 10;
    CU_ASSERT_EQUAL(sharding_choose(sample, G_N_ELEMENTS(sample), 2, false).block_bits, 13);
    for (size_t i = 0; i < 100; i++)
        sample[i] = i / 2;
    CU_ASSERT_EQUAL(sharding_choose(sample, G_N_ELEMENTS(sample), 2, false).block_bits, 2);
}

/* Up to 12 hubs, none larger than a rank's share, hold most of the rows. */
static void ranks_with_hubs_get_fewer_other_keys(void)
{
    enum { ROWS = 200000, STRIDE = 25, RANKS = 4 };
    g_autoptr(GRand) random = g_rand_new_with_seed(6);
    g_autofree uint64_t *keys = g_new(uint64_t, ROWS), *sample = g_new(uint64_t, ROWS / STRIDE);
    for (uint64_t hubs = 3; hubs <= 12; hubs++) {
        int rows[RANKS] = {0};
        for (size_t i = 0; i < ROWS; i++)
            sample[i / STRIDE] = keys[i] =
                g_rand_double(random) < 0.6 ? g_rand_int(random) % hubs * 4096 : i;
        Sharding sharding = sharding_choose(sample, ROWS / STRIDE, RANKS, false);
        for (size_t i = 0; i < ROWS; i++)
            rows[sharding_owner(&sharding, keys[i])]++;
        for (int rank = 0; rank < RANKS; rank++)
            EXPECT(rows[rank] < 1.12 * ROWS / RANKS, "%d rows with %d hubs", rows[rank], (int)hubs);
        sharding_free(&sharding);
    }
}

typedef struct {
    int64_t key, first, second;
} Triple;

static int compare_triples(const void *left, const void *right)
{
    const Triple *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    if (a->first != b->first)
        return (uint64_t)a->first < (uint64_t)b->first ? -1 : 1;
    return (a->second > b->second) - (a->second < b->second);
}

static void collect(void *rows, const VrtValue *row)
{
    g_array_append_val(rows, ((Triple){row[0].i, row[1].i, row[2].i}));
}

/* Keys are skewed, so that subshards have one vertex, a few long ones or many short ones. */
static void check_sealing(GRand *random, int count, VrtType type, int64_t scale, unsigned traits,
                          bool wide)
{
    enum { KEYS = 30000 };
    VrtSpace *space = vrt_hashed_space(VRT_LONG);
    VrtTable *table = vrt_table("T", space, VRT_SORTED | traits, "test");
    g_autofree Triple *rows = g_new(Triple, count);
    g_autoptr(GArray) sealed = g_array_new(FALSE, FALSE, sizeof(Triple));
    int kept = 0, wrong = 0;
    vrt_key(table, "key", VRT_LONG);
    vrt_column(table, "first", type, NULL);
    if (wide)
        vrt_column(table, "second", VRT_LONG, NULL);
    for (int key = 0; key < KEYS; key++)
        vrt_vertex(space, VRT_I(key));
    for (Triple *row = rows; row < rows + count; row++) {
        *row = (Triple){g_rand_int_range(random, 0, KEYS) >> g_rand_int_range(random, 0, 20),
                        g_rand_int_range(random, 0, 5000) * scale,
                        wide ? g_rand_int_range(random, 0, 3) : 0};
        table_merge(table_of(table), (VrtVertex)row->key,
                    VRT_ROW(VRT_I(row->first), VRT_I(row->second)));
    }
    vrt_seal(table);
    table_each_row(table_of(table), collect, sealed);
    qsort(rows, (size_t)count, sizeof *rows, compare_triples);
    for (int i = 0; i < count; i++)
        if (!kept || traits & VRT_MULTISET || compare_triples(&rows[kept - 1], &rows[i]))
            rows[kept++] = rows[i];
    for (int i = 0; i < MIN(kept, (int)sealed->len); i++) {
        Triple row = g_array_index(sealed, Triple, i);
        row.second = wide ? row.second : 0;
        wrong += compare_triples(&row, &rows[i]) != 0;
    }
    EXPECT(!wrong && kept == (int)sealed->len, "%d of %u rows are wrong, of %d expected", wrong,
           sealed->len, kept);
    table_close(table_of(table));
}

static void sealing_sorts_and_drops_repeats(void)
{
    static const int64_t scales[] = {1, -400000, 1, INT64_C(1) << 40};
    g_autoptr(GRand) random = g_rand_new_with_seed(8);
    for (int trial = 0; trial < 32; trial++)
        check_sealing(random, trial < 16 ? 150000 : 1 + trial * trial,
                      trial % 4 < 2 ? VRT_INT : VRT_LONG, scales[trial % 4],
                      trial & 4 ? VRT_MULTISET : 0, trial & 8);
}

enum { BLOCKS = 9, UNIVERSE = BLOCKS * BLOCK_BITS };

static void check_lanes(const Lanes *lanes, const PackedRow *row, const uint64_t *bits,
                        const bool *expected)
{
    VrtVertex list[UNIVERSE + 1];
    bool listed[UNIVERSE] = {0};
    size_t count = 0, length = lanes->list(row, bits, list);
    for (int vertex = 0; vertex < UNIVERSE; vertex++)
        count += expected[vertex];
    for (size_t i = 0; i < length; i++)
        listed[list[i]] = true;
    EXPECT(lanes->count(row, bits) == count && length == count &&
               !memcmp(listed, expected, sizeof listed),
           "%s is wrong", lanes->name);
}

static void every_vector_width_intersects_alike(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(9);
    const Lanes *all;
    int available = lanes_available(&all);
    printf("(up to %s) ", all[available - 1].name);
    for (int trial = 0; trial < 300; trial++) {
        uint64_t bits[BLOCKS * BLOCK_WORDS] = {0}, blocks[BLOCKS * BLOCK_WORDS] = {0};
        uint32_t places[BLOCKS];
        VrtVertex rest[UNIVERSE];
        bool expected[UNIVERSE], as_block = false;
        PackedRow row = {places, blocks, 0, rest, 0};
        for (VrtVertex vertex = 0; vertex < UNIVERSE; vertex++) {
            bool held = g_rand_int_range(random, 0, 1 + trial % 7) == 0,
                 in_row = g_rand_int_range(random, 0, 1 + trial) == 0;
            if (vertex % BLOCK_BITS == 0 && (as_block = g_rand_boolean(random)))
                places[row.block_count++] = vertex / BLOCK_BITS;
            bits[vertex / 64] |= (uint64_t)held << vertex % 64;
            if (in_row && as_block)
                blocks[(row.block_count - 1) * BLOCK_WORDS + vertex % BLOCK_BITS / 64] |=
                    UINT64_C(1) << vertex % 64;
            else if (in_row)
                rest[row.rest_count++] = vertex;
            expected[vertex] = held && in_row;
        }
        for (int i = 0; i < available; i++)
            check_lanes(&all[i], &row, bits, expected);
    }
}

CU_TestInfo store_tests[] = {
    TEST(ids_are_found_however_they_are_spread), TEST(blocks_are_large_only_where_keys_are_spread),
    TEST(ranks_with_hubs_get_fewer_other_keys),  TEST(sealing_sorts_and_drops_repeats),
    TEST(every_vector_width_intersects_alike),   CU_TEST_INFO_NULL};
