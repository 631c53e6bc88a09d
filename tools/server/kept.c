#include "tools/server/kept.h"

#include "tools/server/workers.h"
#include "vertex_rt/base/shard.h"

enum { ROWS_THAT_MATTER = 100000 };

typedef struct {
    Definition *table;
    char *variant, **rounds;
    uint64_t entry;
    int64_t rows;
    Moment made;
} Kept;

static GPtrArray *all;
static Moment last_sweep;

static void free_kept(void *freed)
{
    Kept *kept = freed;
    workers_drop(kept->entry);
    g_free(kept->variant);
    g_strfreev(kept->rounds);
    g_free(kept);
}

static bool still_holds(const Kept *kept)
{
    if (!workers_hold(kept->entry) || last_sweep == book_now())
        return workers_hold(kept->entry);
    GPtrArray *slice = book_below_one(kept->table);
    bool holds = book_last_change(slice) <= kept->made;
    program_release(slice);
    return holds;
}

void kept_sweep(void)
{
    for (guint i = all ? all->len : 0; i-- > 0;)
        if (!still_holds(all->pdata[i]))
            g_ptr_array_remove_index_fast(all, i);
    last_sweep = book_now();
}

static Kept *find(const Definition *table, const char *variant)
{
    EACH (Kept, kept, all)
        if (kept->table == table && g_str_equal(kept->variant, variant))
            return kept;
    return NULL;
}

uint64_t kept_find(const Definition *table, const char *variant, char *const *rounds)
{
    const Kept *kept = find(table, variant);
    bool covers = kept && (rounds || !kept->rounds);
    for (; covers && kept->rounds && *rounds; rounds++)
        covers = g_strv_contains((const char *const *)kept->rounds, *rounds);
    return covers ? kept->entry : 0;
}

void kept_add(Definition *table, const char *variant, char *const *rounds, uint64_t entry,
              int64_t rows)
{
    Kept kept = {table, g_strdup(variant), g_strdupv((char **)rounds), entry, rows, book_now()};
    if (!all)
        all = g_ptr_array_new_with_free_func(free_kept);
    g_ptr_array_remove_fast(all, find(table, variant));
    g_ptr_array_add(all, g_memdup2(&kept, sizeof kept));
}

int64_t kept_rows(const Definition *table)
{
    return kept_find(table, "", NULL) ? find(table, "")->rows : -1;
}

bool kept_make_room(void)
{
    int64_t rows = 0;
    EACH (Kept, kept, all)
        rows += kept->rows;
    if (rows >= ROWS_THAT_MATTER)
        g_ptr_array_set_size(all, 0);
    return rows >= ROWS_THAT_MATTER;
}
