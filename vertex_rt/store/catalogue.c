#include "vertex_rt/store/catalogue.h"

#include "vertex_rt/base/pages.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/store/layout.h"

enum { MOST_LAYOUTS = 3, SPARE_BYTES = 128 << 20 }; /* the second of freed pages, per process */

typedef struct {
    uint64_t number;
    int64_t rows;       /* on all ranks */
    GPtrArray *layouts; /* the last was used last */
} Entry;

/* What the running program has to do with an entry. */
typedef struct {
    Table *table;
    uint64_t entry;
    int64_t rows;
    bool as_is;
    Layout *lent, *offered; /* at most one of them */
} Visit;

struct Catalogue {
    GHashTable *entries;
    GPtrArray *spaces; /* of KeptSpace */
    GArray *visits;
};

static void free_entry(void *entry)
{
    g_ptr_array_unref(((Entry *)entry)->layouts);
    g_free(entry);
}

Catalogue *catalogue_create(void)
{
    Catalogue *catalogue = g_new(Catalogue, 1);
    *catalogue = (Catalogue){g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, free_entry),
                             g_ptr_array_new_with_free_func((GDestroyNotify)kept_space_free),
                             g_array_new(FALSE, FALSE, sizeof(Visit))};
    return catalogue;
}

void catalogue_destroy(Catalogue *catalogue)
{
    g_hash_table_unref(catalogue->entries);
    g_ptr_array_unref(catalogue->spaces);
    g_array_unref(catalogue->visits);
    g_free(catalogue);
}

static Entry *entry_numbered(const Catalogue *catalogue, uint64_t number)
{
    return g_hash_table_lookup(catalogue->entries, &number);
}

#define FOR_EACH_VISIT(visit, catalogue)                                                  \
    for (Visit *visit = (Visit *)(void *)(catalogue)->visits->data;                       \
         (visit) &&                                                                       \
         (visit) < (Visit *)(void *)(catalogue)->visits->data + (catalogue)->visits->len; \
         (visit)++)

/* ---- Lending ---- */

void catalogue_supply(Catalogue *catalogue, Table *table, uint64_t entry, bool as_is)
{
    Visit visit = {table, entry, entry_numbered(catalogue, entry)->rows, as_is, NULL, NULL};
    table->is_supplied = true;
    table->traits |= as_is ? VRT_NEEDS_INPUT : 0; /* so that loading seals it */
    g_array_append_val(catalogue->visits, visit);
}

/* An input that is read only to fill a copy is stored as that copy; see vrt_load_as(). */
static Table *stored_as(Table *table)
{
    return table->loaded_as && !table->is_output ? table->loaded_as : table;
}

static const int *order_of(Table *table)
{
    return stored_as(table) == table ? NULL : table->loaded_order;
}

/* A space of the program and a kept one stand for each other alone. `settled` has the program's
 * spaces that an earlier table has borrowed, or will load afresh. */
static bool spaces_are_free(const Layout *layout, const Table *table, GPtrArray *settled)
{
    for (int place = 0; place <= table->width; place++) {
        const KeptSpace *kept = layout->ties[place].space;
        Space *space = table_space_at(table, place);
        if (kept && kept->borrower != space &&
            (kept->borrower || g_ptr_array_find(settled, space, NULL)))
            return false;
        for (int earlier = 0; earlier < place; earlier++)
            if ((layout->ties[earlier].space == kept) != (table_space_at(table, earlier) == space))
                return false;
    }
    return true;
}

static Layout *find_layout(const Entry *entry, Table *input, GPtrArray *settled)
{
    for (guint i = entry->layouts->len; i-- > 0;) {
        Layout *layout = entry->layouts->pdata[i];
        if (layout_suits(layout, stored_as(input), order_of(input)) &&
            spaces_are_free(layout, stored_as(input), settled))
            return layout;
    }
    return NULL;
}

static void borrow(Layout *layout, Table *table)
{
    for (int place = 0; place <= table->width; place++)
        if (layout->ties[place].space && !layout->ties[place].space->borrower)
            kept_space_lend(layout->ties[place].space, table_space_at(table, place));
    layout_lend(layout, table);
}

static int larger_first(const void *a, const void *b)
{
    return (((const Visit *)a)->rows < ((const Visit *)b)->rows) -
           (((const Visit *)a)->rows > ((const Visit *)b)->rows);
}

typedef struct {
    const Layout *layout;
    const Table *wanted;
} Rereading;

static void read_layout(const void *source, size_t stride, RowSink *sink, void *context)
{
    const Rereading *rereading = source;
    layout_read(rereading->layout, rereading->wanted, stride, sink, context);
}

/* The largest table has first choice of the spaces, so that only smaller ones are laid out again.
 */
GArray *catalogue_lend(Catalogue *catalogue)
{
    GArray *feeds = program_array(sizeof(Feed));
    g_autoptr(GPtrArray) settled = g_ptr_array_new();
    g_array_sort(catalogue->visits, larger_first);
    FOR_EACH_VISIT (visit, catalogue) {
        const Entry *entry = entry_numbered(catalogue, visit->entry);
        Table *table = stored_as(visit->table);
        visit->lent = visit->as_is ? find_layout(entry, visit->table, settled) : NULL;
        if (visit->lent)
            borrow(visit->lent, table);
        else
            g_array_append_val(
                feeds,
                ((Feed){visit->table, entry->rows, read_layout,
                        PROGRAM_NEW(Rereading, entry->layouts->pdata[entry->layouts->len - 1],
                                    visit->table)}));
        for (int place = 0; place <= table->width; place++)
            g_ptr_array_add(settled, table_space_at(table, place));
    }
    return feeds;
}

void catalogue_loaded(Catalogue *catalogue)
{
    FOR_EACH_VISIT (visit, catalogue)
        if (visit->as_is && !visit->lent)
            visit->offered = layout_new(stored_as(visit->table), order_of(visit->table));
}

static int64_t count_own_rows(const Table *table)
{
    const Space *space = table->space;
    int64_t count = 0;
    if (!(table->traits & VRT_CELLS))
        return table->count;
    for (VrtVertex vertex = 0; vertex < space->own_end; vertex++)
        count += vrt_has(&table->head, vertex);
    for (VrtVertex vertex = space->proxy_end; vertex < space->count; vertex++)
        count += vrt_has(&table->head, vertex) && space_owns(space, vertex);
    return count;
}

int64_t catalogue_offer(Catalogue *catalogue, Table *table, uint64_t entry)
{
    table_open(table);
    if (table->traits & VRT_SORTED)
        vrt_seal(&table->head); /* which removes duplicates */
    Visit visit = {table, entry, bsp_reduce_one(count_own_rows(table), BSP_SUM), false, NULL, NULL};
    g_array_append_val(catalogue->visits, visit);
    g_array_index(catalogue->visits, Visit, catalogue->visits->len - 1).offered =
        layout_new(table, NULL);
    return visit.rows;
}

/* ---- Settling ---- */

static KeptSpace *keep_space(Catalogue *catalogue, Space *space)
{
    for (guint i = 0; i < catalogue->spaces->len; i++)
        if (((KeptSpace *)catalogue->spaces->pdata[i])->borrower == space)
            return catalogue->spaces->pdata[i];
    g_ptr_array_add(catalogue->spaces, kept_space_new(space));
    return catalogue->spaces->pdata[catalogue->spaces->len - 1];
}

static void keep_most_recent(const Entry *entry, guint count)
{
    if (entry->layouts->len > count)
        g_ptr_array_remove_range(entry->layouts, 0, entry->layouts->len - count);
}

static void add_layout(Catalogue *catalogue, const Visit *visit)
{
    Layout *layout = visit->offered;
    Entry *entry = entry_numbered(catalogue, visit->entry);
    for (int place = 0; place <= layout->table.width; place++)
        if (table_space_at(layout->borrower, place))
            layout->ties[place].space =
                keep_space(catalogue, table_space_at(layout->borrower, place));
    layout_take_back(layout);
    if (!entry) {
        entry = g_new(Entry, 1);
        *entry = (Entry){visit->entry, visit->rows,
                         g_ptr_array_new_with_free_func((GDestroyNotify)layout_free)};
        g_hash_table_insert(catalogue->entries, &entry->number, entry);
    }
    const Table *last = entry->layouts->len
                            ? &((Layout *)entry->layouts->pdata[entry->layouts->len - 1])->table
                            : NULL;
    g_ptr_array_add(entry->layouts, layout);
    keep_most_recent(entry, !last || last->sealed || last->traits & VRT_CELLS ? MOST_LAYOUTS : 1);
}

static void end_visit(Catalogue *catalogue, const Visit *visit, bool succeeded)
{
    if (visit->offered && succeeded)
        add_layout(catalogue, visit);
    else if (visit->offered)
        layout_free(visit->offered);
    if (!visit->lent || !visit->lent->borrower)
        return;
    GPtrArray *layouts = entry_numbered(catalogue, visit->entry)->layouts;
    guint place = 0;
    layout_take_back(visit->lent);
    g_ptr_array_find(layouts, visit->lent, &place);
    g_ptr_array_add(layouts, g_ptr_array_steal_index(layouts, place));
}

static GPtrArray *all_layouts(const Catalogue *catalogue)
{
    GPtrArray *all = g_ptr_array_new();
    GHashTableIter entries;
    void *entry;
    for (g_hash_table_iter_init(&entries, catalogue->entries);
         g_hash_table_iter_next(&entries, NULL, &entry);)
        g_ptr_array_extend(all, ((Entry *)entry)->layouts, NULL, NULL);
    return all;
}

/* A space keeps the vertices that some layout may mention, and goes when none is tied to it. */
static void trim_spaces(Catalogue *catalogue)
{
    g_autoptr(GPtrArray) layouts = all_layouts(catalogue);
    g_autoptr(GHashTable) ends = g_hash_table_new(NULL, NULL); /* to the highest bound, plus 1 */
    for (guint i = 0; i < layouts->len; i++) {
        const Layout *layout = layouts->pdata[i];
        for (const Tie *tie = layout->ties; tie <= layout->ties + layout->table.width; tie++)
            if (tie->bound >= GPOINTER_TO_UINT(g_hash_table_lookup(ends, tie->space)))
                g_hash_table_insert(ends, tie->space, GUINT_TO_POINTER(tie->bound + 1));
    }
    for (guint i = catalogue->spaces->len; i-- > 0;) {
        guint end = GPOINTER_TO_UINT(g_hash_table_lookup(ends, catalogue->spaces->pdata[i]));
        if (end)
            kept_space_truncate(catalogue->spaces->pdata[i], end - 1);
        else
            g_ptr_array_remove_index(catalogue->spaces, i);
    }
}

static void mark_strings(void *context, StringMarks *marks)
{
    const Catalogue *catalogue = context;
    g_autoptr(GPtrArray) layouts = all_layouts(catalogue);
    for (guint i = 0; i < layouts->len; i++)
        layout_mark_strings(layouts->pdata[i], marks);
    for (guint i = 0; i < catalogue->spaces->len; i++) {
        const Space *space = kept_space_now(catalogue->spaces->pdata[i]);
        for (VrtVertex vertex = 0; space->of_strings && vertex < space->count; vertex++)
            strings_mark(marks, space->head.ids[vertex].s);
    }
}

void catalogue_tidy(Catalogue *catalogue, bool thoroughly)
{
    GHashTableIter entries;
    void *entry;
    size_t spare = thoroughly ? 0 : SPARE_BYTES / (size_t)bsp_threads();
    for (g_hash_table_iter_init(&entries, catalogue->entries);
         thoroughly && g_hash_table_iter_next(&entries, NULL, &entry);)
        keep_most_recent(entry, 1);
    pages_keep_at_most(spare);
    trim_spaces(catalogue);
    strings_sweep(mark_strings, catalogue, thoroughly);
    pages_keep_at_most(spare);
}

void catalogue_drop(Catalogue *catalogue, uint64_t entry)
{
    g_hash_table_remove(catalogue->entries, &entry);
}

void catalogue_settle(Catalogue *catalogue, bool succeeded)
{
    FOR_EACH_VISIT (visit, catalogue)
        end_visit(catalogue, visit, succeeded);
    g_array_set_size(catalogue->visits, 0);
    for (guint i = 0; i < catalogue->spaces->len; i++)
        if (((KeptSpace *)catalogue->spaces->pdata[i])->borrower)
            kept_space_take_back(catalogue->spaces->pdata[i]);
}
