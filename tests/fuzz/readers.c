/* A libFuzzer target for the readers: any bytes give rows or an error, and the same ones however
 * the file is divided. The first two bytes choose the table, the file's name, the hints and the
 * parts. */
#include "tests/support/scanning.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char *const types[] = {"ll", "lld", "ss", "ssd", "s", "i", "iif", "lsdi"};
static const char *const names[] = {"input.txt", "input.csv", "input.tsv", "input.graph"};
static Table *tables[G_N_ELEMENTS(types)];

/* Each name is a link to one file in memory. */
static int set_up(void)
{
    int fd = memfd_create("input", 0);
    g_autofree char *target = g_strdup_printf("/proc/self/fd/%d", fd);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        unlink(names[i]);
        g_assert(symlink(target, names[i]) == 0);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        tables[i] = table_of_types(types[i]);
    return fd;
}

static Hints hints_of(uint8_t choice, int arity)
{
    static char first[] = "2", second[] = "a", *columns[] = {first, second, NULL};
    if (choice <= FORMAT_PAJEK) /* no option can name Parquet */
        return (Hints){.format = choice == FORMAT_PARQUET ? FORMAT_AUTO : (Format)choice};
    choice -= FORMAT_PAJEK + 1;
    return (Hints){.separator = choice == 0 ? ':' : 0,
                   .header = choice == 1   ? CHOICE_YES
                             : choice == 2 ? CHOICE_NO
                                           : CHOICE_AUTO,
                   .quotes = choice == 3 ? QUOTES_NONE : QUOTES_EITHER,
                   .comments = choice == 5 ? CHOICE_NO : CHOICE_AUTO,
                   .columns = choice == 4 && arity == 2 ? columns : NULL};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static int fd = -1;
    if (fd < 0)
        fd = set_up();
    if (size < 2)
        return 0;
    g_assert(ftruncate(fd, 0) == 0 && pwrite(fd, data + 2, size - 2, 0) == (ssize_t)size - 2);
    Table *table = tables[data[0] % 8];
    Input input = {table, names[data[0] / 8 % 4], hints_of(data[1] % 32, table_arity(table)),
                   .partitions = NULL};
    g_autoptr(GString) notes = g_string_new(NULL);
    g_autofree char *whole = scan_to_text(&input, 1, notes),
                    *divided = scan_to_text(&input, 2 + data[1] / 32 % 4, notes);
    if (!g_str_equal(whole, divided)) {
        fprintf(stderr, "as one part:\n%s\ndivided:\n%s\n", whole, divided);
        g_abort();
    }
    return 0;
}
