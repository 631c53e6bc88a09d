#include "vertex_rt/session/loader.h"

#include "vertex_rt/base/shard.h"
#include "vertex_rt/session/columns.h"

enum { BATCH_VALUES = 2048 };

static const Schema *loaded;

static VrtType type_at(int column)
{
    return (VrtType)(strchr(TYPE_LETTERS, loaded->types[column]) - TYPE_LETTERS);
}

static const char *default_at(int column)
{
    int required = (int)(strlen(loaded->types) - g_strv_length(loaded->defaults));
    return column < required ? NULL : loaded->defaults[column - required];
}

/* No rule has said yet how the table will be used, so this guesses that it holds edges: a second
 * column of the key's type is stored as addresses. A wrong guess costs a second layout. */
static void declare(VrtTables *unused)
{
    (void)unused;
    bool keyed = !is_floating(type_at(0));
    VrtSpace *space = !keyed              ? vrt_single_space()
                      : loaded->has_range ? vrt_range_space(loaded->low, loaded->high, NULL)
                                          : vrt_hashed_space(type_at(0));
    VrtTable *table =
        vrt_table(loaded->name, space,
                  VRT_SORTED | VRT_NEEDS_INPUT | (loaded->counts_rows ? VRT_MULTISET : 0), NULL);
    table_of(table)->is_supplied = true;
    for (int c = 0; loaded->columns[c]; c++) {
        if (keyed && c == 0)
            vrt_key(table, loaded->columns[c], type_at(c));
        else if (keyed && c == 1 && type_at(c) == type_at(0))
            vrt_address_column(table, loaded->columns[c], type_at(c), space, NULL);
        else
            vrt_column(table, loaded->columns[c], type_at(c), NULL);
        if (default_at(c))
            vrt_default(table, default_at(c));
    }
}

static void evaluate(VrtTables *unused)
{
    (void)unused;
}

Program loader_program(const Schema *schema)
{
    loaded = schema;
    return (Program){.code = {1, declare, evaluate, false}};
}

typedef struct {
    Rows rows;
    const Table *table;
    bool both_ways;
} Appended;

/* A loop has its reverse already. */
static size_t reverse_rows(VrtValue *rows, size_t count, size_t width)
{
    size_t kept = 0;
    for (const VrtValue *row = rows; row < rows + count * width; row += width) {
        VrtValue first = row[0], second = row[1], *to = rows + kept * width;
        memmove(to, row, width * sizeof *row);
        to[0] = second;
        to[1] = first;
        kept += first.i != second.i;
    }
    return kept;
}

static void read_share(const void *source, size_t stride, RowSink *sink, void *context)
{
    const Appended *appended = source;
    const Rows *rows = &appended->rows;
    size_t width = (size_t)table_arity(appended->table),
           row = (size_t)(rows->count * bsp_rank() / bsp_size()),
           end = (size_t)(rows->count * (bsp_rank() + 1) / bsp_size());
    VrtValue batch[BATCH_VALUES], reversed[BATCH_VALUES];
    for (size_t count; row < end; row += count * stride) {
        count = MIN((end - row + stride - 1) / stride, BATCH_VALUES / width);
        for (int c = 0; c < rows->width; c++)
            columns_read(&rows->columns[c], (Stretch){row, stride, count}, type_at(c), batch + c,
                         width);
        for (size_t c = (size_t)rows->width; c < width; c++) {
            VrtValue value = table_default(appended->table, (int)c);
            for (size_t i = 0; i < count; i++)
                batch[i * width + c] = value;
        }
        if (appended->both_ways)
            memcpy(reversed, batch, count * width * sizeof *batch);
        sink(context, batch, count);
        if (appended->both_ways)
            sink(context, reversed, reverse_rows(reversed, count, width));
    }
}

void loader_add_feeds(GArray *feeds, Table *table, const Work *work)
{
    for (Fields rest = *work->shared ? columns_map(work->shared) : work->appended;
         rest.at < rest.end;) {
        const Appended *appended =
            PROGRAM_NEW(Appended, fields_rows(&rest), table, work->appends_both_ways);
        g_array_append_val(feeds, ((Feed){table, appended->rows.count, read_share, appended}));
    }
}
