/* Seeded properties of the runtime's building blocks. */
#include "tests/support/test.h"
#include "vertex_rt/base/number.h"
#include "vertex_rt/base/sort.h"
#include "vertex_rt/engine/queue.h"
#include "vertex_rt/io/reader.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static uint64_t random_word(GRand *random, int bits)
{
    return ((uint64_t)g_rand_int(random) << 32 | g_rand_int(random)) >> (64 - bits);
}

static int compare_records(const void *a, const void *b, void *width)
{
    const uint64_t *x = a, *y = b;
    for (size_t i = 0; i < *(size_t *)width; i++)
        if (x[i] != y[i])
            return x[i] < y[i] ? -1 : 1;
    return 0;
}

static void sorting_agrees_with_qsort(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int trial = 0; trial < 200; trial++) {
        size_t width = 1 + (size_t)trial % 5, count = 1 + random_word(random, 1 + trial % 13);
        g_autofree uint64_t *records = g_new(uint64_t, count * width);
        for (size_t i = 0; i < count * width; i++)
            records[i] = random_word(random, 1 + (trial * 7 + (int)(i % width) * 31) % 64);
        g_autofree uint64_t *expected = g_memdup2(records, count * width * sizeof *records);
        qsort_r(expected, count, width * sizeof *records, compare_records, &width);
        sort_records(records, count, width);
        CU_ASSERT(!memcmp(records, expected, count * width * sizeof *records));
    }
}

static void the_queue_gives_rising_keys_up_to_its_limit(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autofree Queue *queue = g_new0(Queue, 1);
    for (int bits = 1; bits <= 61; bits += 10) {
        uint64_t last = 0, half = UINT64_C(1) << (bits - 1);
        size_t pushed = 0, taken = 0;
        Task task;
        for (; pushed < 3000; pushed++)
            queue_push(queue, (Task){.key = random_word(random, bits)});
        for (int pass = 0; pass < 2; pass++) {
            for (; queue_take(queue, pass ? UINT64_MAX : half, &task, 1); taken++) {
                CU_ASSERT(task.key >= last && (pass || task.key <= half));
                last = task.key;
                if (taken % 2 && ++pushed)
                    queue_push(queue, (Task){.key = last + random_word(random, bits) / 64});
            }
            CU_ASSERT(queue_least(queue) > half);
        }
        CU_ASSERT_EQUAL(taken, pushed);
        queue_release(queue);
    }
}

static void the_queue_loses_no_late_task(void)
{
    enum { TASKS = 30000 };
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    g_autofree Queue *queue = g_new0(Queue, 1);
    g_autofree int *seen = g_new0(int, TASKS);
    Task tasks[7];
    for (uint32_t row = 0; row < TASKS || queue->size; row++) {
        if (row < TASKS)
            queue_push(queue,
                       (Task){random_word(random, 20) + (TASKS - row) * UINT64_C(500), row, 0});
        uint64_t least = queue_least(queue);
        for (size_t count = row % 9 ? 0 : queue_take(queue, UINT64_MAX, tasks, 7); count-- > 0;)
            seen[tasks[count].row] += tasks[count].key >= least ? 1 : 2;
    }
    for (int row = 0; row < TASKS; row++)
        CU_ASSERT_EQUAL(seen[row], 1);
    queue_release(queue);
}

static const char *formatted(VrtValue value, VrtType type)
{
    char digits[LONGEST_NUMBER];
    return text("%.*s", (int)format_number(digits, value, type), digits);
}

static void numbers_print_short_and_read_back(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    CU_ASSERT_STRING_EQUAL(formatted(VRT_F(0.1), VRT_DOUBLE), "0.1");
    CU_ASSERT_STRING_EQUAL(formatted(VRT_F(0.1F), VRT_FLOAT), "0.1");
    CU_ASSERT_STRING_EQUAL(formatted(VRT_F(5e-324), VRT_DOUBLE), "5e-324");
    CU_ASSERT_STRING_EQUAL(formatted(VRT_F(-100000), VRT_DOUBLE), "-100000");
    CU_ASSERT_STRING_EQUAL(formatted(VRT_I(INT64_MIN), VRT_LONG), "-9223372036854775808");
    for (int i = 0; i < 20000; i++) {
        VrtValue value = VRT_I((int64_t)random_word(random, 64)), back = {0};
        const char *decimal = text("%d.%0*d", (int)random_word(random, 1 + i % 30), i % 9,
                                   (int)random_word(random, 16));
        const char *printed = formatted(value, VRT_DOUBLE);
        CU_ASSERT(isnan(value.f) ||
                  (!parse_value(printed, strlen(printed), VRT_DOUBLE, &back) && back.f == value.f));
        CU_ASSERT(!parse_value(decimal, strlen(decimal), VRT_DOUBLE, &back) &&
                  back.f == strtod(decimal, NULL));
    }
}

static void doubles_print_as_the_c_library_would(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    for (int i = 0; i < 60000; i++) {
        double value = g_rand_double_range(random, -1, 1) * pow(10, i % 29 - 13);
        if (i % 3 == 0)
            value = strtod(text("%.*g", 1 + i % 17, value), NULL);
        if (i % 5 == 0)
            value = nextafter(i % 2 ? pow(10, i % 29 - 13) : ldexp(1 + i % 7, i % 83 - 40),
                              i % 4 < 2 ? 0 : INFINITY);
        int digits = 15;
        while (strtod(text("%.*g", digits, value), NULL) != value)
            digits++;
        const char *printed = formatted(VRT_F(value), VRT_DOUBLE);
        EXPECT(g_str_equal(printed, text("%.*g", digits, value + 0.0)), "%s for %.17g", printed,
               value);
    }
}

static char *lines_of_parts(const char *path, int parts)
{
    GString *lines = g_string_new(NULL);
    for (int part = 0; part < parts; part++) {
        Reader reader;
        reader_open(&reader, path, part == 0);
        if (reader.source)
            reader_select(&reader, 0, part, parts);
        for (Block block; reader_next(&reader, &block);)
            for (const char *at = block.at; at < block.end; at = next_line(at, block.end))
                g_string_append_printf(lines, "%.*s|", (int)(line_end(at) - at), at);
        reader_close(&reader);
    }
    return keep(g_string_free(lines, FALSE));
}

static void every_line_is_read_by_one_part(void)
{
    static const char *const ends[] = {"\n", "\r\n", "\r"};
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (int trial = 0; trial < 36; trial++) {
        g_autoptr(GString) file = g_string_new(trial % 2 ? "\xef\xbb\xbf" : ""),
                           expected = g_string_new(NULL);
        for (int count = trial < 30 ? trial : 70000; count > 0; count--) {
            int length = count == 1 ? 3 : (int)random_word(random, 3);
            g_string_append_printf(file, "%.*s%s", length, "abcdefgh",
                                   count > 1 || trial % 4 ? ends[trial % 3] : "");
            g_string_append_printf(expected, "%.*s|", length, "abcdefgh");
        }
        for (int parts = 1; parts <= (trial < 30 ? 40 : 3); parts++)
            CU_ASSERT_STRING_EQUAL(lines_of_parts(scratch_file("lines.txt", file->str), parts),
                                   expected->str);
    }
}

static void arrays_keep_their_contents_and_clear_recycled_memory(void)
{
    for (uint64_t fill = 0; fill < 2; fill++)
        for (int pass = 0; pass < 2; pass++) {
            uint64_t *data = NULL;
            Array array = {.width = sizeof *data, .fill = fill, .mirror = (void *)&data};
            size_t wrong = 0, count = (size_t)1500000 >> pass;
            for (size_t i = 0; i < count; i++) {
                array_ensure(&array, i + 1);
                wrong += data[i] != fill || (i && data[i / 2] != i / 2 + 7);
                data[i] = i + 7;
            }
            CU_ASSERT_EQUAL(wrong, 0);
            array_release(&array);
        }
}

CU_TestInfo runtime_tests[] = {TEST(sorting_agrees_with_qsort),
                               TEST(the_queue_gives_rising_keys_up_to_its_limit),
                               TEST(the_queue_loses_no_late_task),
                               TEST(numbers_print_short_and_read_back),
                               TEST(doubles_print_as_the_c_library_would),
                               TEST(every_line_is_read_by_one_part),
                               TEST(arrays_keep_their_contents_and_clear_recycled_memory),

                               CU_TEST_INFO_NULL};
