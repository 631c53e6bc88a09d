/* A libFuzzer target for the rules file of `s2bsp network`: any text gives rules or an error.
 *
 * A rule whose spelling has been seen skips the parser. So a good text is also read twice in a row,
 * and the second copy must give the rules of the first. */
#include "translator/network/network.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static NetworkRules *read_copies(const uint8_t *data, size_t size, int copies, char **message)
{
    int fd = memfd_create("rules", 0);
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", fd);
    while (copies--)
        g_assert(write(fd, data, size) == (ssize_t)size && write(fd, "\n", 1) == 1);
    NetworkRules *rules = network_read_rules(path, message);
    close(fd);
    return rules;
}

static void expect_alike(const NetworkRules *rules, guint first, guint second)
{
    const NodeRule *all = (NodeRule *)(void *)rules->rules->data;
    const RuleShape *shapes = (RuleShape *)(void *)rules->shapes->data;
    g_assert(g_str_equal(all[first].node, all[second].node));
    g_assert(shapes[all[first].shape].plan == shapes[all[second].shape].plan);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *message = NULL;
    NetworkRules *rules = read_copies(data, size, 1, &message);
    guint count = rules->rules->len;
    network_free_rules(rules);
    g_assert(!message || strstr(message, "error: "));
    if (message || (size >= 3 && !memcmp(data, "\xef\xbb\xbf", 3)))
        return 0;
    rules = read_copies(data, size, 2, &message);
    g_assert(!message && rules->rules->len == 2 * count);
    for (guint i = 0; i < count; i++)
        expect_alike(rules, i, count + i);
    network_free_rules(rules);
    return 0;
}
