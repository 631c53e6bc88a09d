#include "vertex_rt/io/census.h"

#include "bsp/exchange.h"
#include "bsp/world.h"

typedef struct {
    uint64_t key, is_touched;
} Report;

Census census_new(void)
{
    return (Census){0, g_array_new(FALSE, FALSE, sizeof(uint64_t)),
                    g_array_new(FALSE, FALSE, sizeof(uint64_t)), id_map_new()};
}

void census_free(Census *census)
{
    g_array_unref(census->declared);
    g_array_unref(census->touched);
    array_release(&census->is_touched.direct);
    array_release(&census->is_touched.entries);
}

static void receive_reports(void *share, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    for (const Report *report = batch, *end = report + size / sizeof *report; report < end;
         report++)
        if (report->is_touched)
            census_touch(share, report->key);
        else
            g_array_append_val(((Census *)share)->declared, report->key);
}

static void send_reports(const GArray *keys, bool is_touched)
{
    for (guint i = 0; i < keys->len; i++) {
        uint64_t key = g_array_index(keys, uint64_t, i);
        *(Report *)bsp_reserve(0, (int)(key % (uint64_t)bsp_size()), sizeof(Report)) =
            (Report){key, is_touched};
    }
}

static void share_out(Census *census)
{
    g_auto(Census) share = census_new();
    bsp_listen(1, receive_reports, &share);
    send_reports(census->touched, true);
    send_reports(census->declared, false);
    bsp_end_superstep(NULL);
    Census own = *census;
    *census = share;
    share = own;
}

int64_t census_count_untouched(Census *census)
{
    int64_t most[] = {census->numbered, census->declared->len}, untouched = 0;
    bsp_reduce(most, 2, BSP_MAX);
    if (!most[0] && !most[1])
        return 0;
    share_out(census);
    census->numbered = most[0];
    for (guint i = 0; i < census->touched->len; i++)
        untouched -= g_array_index(census->touched, uint64_t, i) - 1 < (uint64_t)most[0];
    for (guint i = 0; i < census->declared->len; i++) {
        uint64_t key = g_array_index(census->declared, uint64_t, i);
        if (key - 1 < (uint64_t)most[0] || census_has_touched(census, key))
            continue;
        census_touch(census, key);
        untouched++;
    }
    return most[0] + bsp_reduce_one(untouched, BSP_SUM);
}
