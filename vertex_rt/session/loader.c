#include "vertex_rt/session/loader.h"

#include "vertex_rt/base/number.h"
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

static void read_share(const void *source, size_t stride, RowSink *sink, void *context)
{
    Fields fields = *(const Fields *)source;
    Rows rows = fields_rows(&fields);
    VrtValue batch[BATCH_VALUES], *to = batch, defaults[MOST_ROW_COLUMNS];
    int width = (int)strlen(loaded->types);
    VrtType types[MOST_ROW_COLUMNS];
    int64_t end = rows.count * (bsp_rank() + 1) / bsp_size();
    for (int c = 0; c < width; c++) {
        types[c] = type_at(c);
        if (c >= rows.width)
            parse_value(default_at(c), strlen(default_at(c)), types[c], &defaults[c]);
    }
    for (int64_t row = rows.count * bsp_rank() / bsp_size(); row < end; row += (int64_t)stride) {
        for (int c = 0; c < width; c++)
            *to++ = c < rows.width ? columns_value(&rows.columns[c], row, types[c]) : defaults[c];
        if (to + width > batch + BATCH_VALUES || row + (int64_t)stride >= end) {
            sink(context, batch, (size_t)((to - batch) / width));
            to = batch;
        }
    }
}

void loader_add_feeds(GArray *feeds, Table *table, Fields appended)
{
    while (appended.at < appended.end) {
        const Fields *start = program_copy(&appended, sizeof appended);
        g_array_append_val(feeds, ((Feed){table, fields_rows(&appended).count, read_share, start}));
    }
}
