/* Tables: one flat array per column, in one of the three layouts of s2bsp_tables.h.
 *
 * A row has two forms. Its values are what the user sees. Its stored form has vertex numbers in
 * the address columns, and means something only on this rank. */
#ifndef VRT_STORE_TABLE_H
#define VRT_STORE_TABLE_H

#include "vertex_rt/base/wire.h"
#include "vertex_rt/store/bloom.h"
#include "vertex_rt/store/space.h"

/* Bits of a row's state. For a proxy's cell, ROW_QUEUED means that it is waiting to be shipped.
 * ROW_FRESH marks a cell that a fan-out has changed and not yet scheduled, and ROW_TIED one of
 * which it has changed only the witness. */
enum { ROW_PRESENT = 1, ROW_QUEUED = 2, ROW_RAN = 4, ROW_FRESH = 8, ROW_TIED = 16 };
_Static_assert(ROW_QUEUED == 2, "vrt_is_waiting() tests this bit");

typedef struct {
    const char *name;
    VrtType type;
    Space *space; /* of an address column, otherwise NULL */
    Array values;
    struct Reversals *reversals; /* NULL until a fan-out sends along it */
    const char *fallback;        /* see vrt_default(); or NULL */
} Column;

typedef struct Table {
    union {
        VrtTable head;
        struct {
            VrtRow count, capacity; /* those of `head` */
        };
    };
    const char *name, *where;
    const char *definition; /* see vrt_identify_table() */
    unsigned traits;
    uint32_t number;
    Space *space;
    bool keyed;
    Column key;
    Column *columns;
    int width; /* columns after the key */
    int group; /* columns between the key and the aggregate; `width` if there is none */
    VrtAggregate aggregate;
    VrtMeet *meet;

    bool opened, sealed, is_output, is_printed, is_batched;
    const char *why_stored, *negated_by;
    struct Lanes *lanes;       /* see vrt_lanes() */
    struct PackedRows *packed; /* see intersection.h */
    struct BestRows *best;     /* see best_rows.h */
    bool is_grouped; /* its rows are distinct, and were added in the order of their vertices */
    Bloom *filter;   /* takes the place of the index */
    bool loads_undirected; /* whatever the options say */
    bool is_supplied;      /* with input by a session rather than by -i */
    bool is_incomplete;    /* since the program has derived only the rows that it needs */
    bool is_carried;       /* by a loop, so that it has other rows in each round */
    bool is_hidden;        /* from a trace */
    bool is_fetched;       /* so that proxies have rows too */
    bool may_spread_hubs;  /* in this run; see VRT_SPREADS_HUBS */
    bool has_spread_hubs;  /* on some rank, where proxies may then have rows */
    uint64_t version;      /* differs for any two sets of sealed rows, and is never 0 for one */
    struct {
        uint64_t version;
        VrtVertex count;
    } vertices_at_seal; /* the space's later ones are in none of that version's rows */
    Array vertices, first, next, state;
    Array index;          /* growing tables: a hash of the group and a row, by open addressing */
    Array pending, marks; /* per row, while the engine needs them */
    struct {
        Array bits, words, lists, partners;
        struct PartnerSets *sets;
        size_t words_used, partners_used, slots;
    } pairs;
    uint64_t input_digest;   /* of the rows that this rank has read, for checkpoints */
    struct Table *loaded_as; /* see vrt_load_as() */
    int *loaded_order;
    const struct Table *loaded_from; /* see vrt_load_also_as(); `loaded_order` is then this one's */
    bool is_filled;                  /* see vrt_is_filled() */
    bool has_stale_cells;            /* empty ones that do not hold what a new one would */
    struct RoundFile *rounds_in, *rounds_out; /* see vrt_rounds_in(); or NULL */
    struct Table *input;                      /* loaded rows that wait for the table to be opened */
} Table;

static inline Table *table_of(VrtTable *table)
{
    return (Table *)table;
}

/* All declared tables, by number. */
GPtrArray *table_registry(void);

/* Columns as the user counts them: the key, if there is one, is column 0. */
static inline int table_arity(const Table *table)
{
    return table->width + table->keyed;
}

static inline const Column *table_column(const Table *table, int position)
{
    return table->keyed && position == 0 ? &table->key : &table->columns[position - table->keyed];
}

/* How many of its first columns have no default. */
static inline int table_required(const Table *table)
{
    int count = table_arity(table);
    while (count && table_column(table, count - 1)->fallback)
        count--;
    return count;
}

VrtValue table_default(const Table *table, int position);

/* The table's columns from `first` on, as the user counts them. */
static inline Shape shape_of_row(const Table *table, int first)
{
    Shape shape = {0};
    for (int i = first; i < table_arity(table); i++)
        shape_add(&shape, table_column(table, i)->type == VRT_STRING);
    return shape;
}

static inline VrtValue column_load(const Column *column, size_t row)
{
    const void *data = column->values.data;
    if (column->space)
        return VRT_I(((const VrtVertex *)data)[row]);
    if (column->type == VRT_INT)
        return VRT_I(((const int32_t *)data)[row]);
    if (column->type == VRT_FLOAT)
        return VRT_F(((const float *)data)[row]);
    return ((const VrtValue *)data)[row];
}

static inline void column_store(Column *column, size_t row, VrtValue stored)
{
    void *data = column->values.data;
    if (column->values.width == sizeof stored)
        ((VrtValue *)data)[row] = stored;
    else if (column->type == VRT_FLOAT)
        ((float *)data)[row] = (float)stored.f;
    else
        ((uint32_t *)data)[row] = (uint32_t)stored.i;
}

static inline VrtValue column_value(const Column *column, VrtRow row)
{
    VrtValue stored = column_load(column, row);
    return column->space ? column->space->head.ids[stored.i] : stored;
}

static inline double column_number(const Column *column, VrtRow row)
{
    VrtValue value = column_value(column, row);
    return is_floating(column->type) ? value.f : (double)value.i;
}

/* The stored form to search for. An id that was never met gives one that no row has. */
static inline VrtValue column_probe(const Column *column, VrtValue value)
{
    if (column->space)
        return VRT_I(vrt_find_vertex(&column->space->head, value));
    return is_floating(column->type) ? VRT_F(value.f + 0.0) : value;
}

static inline VrtVertex table_vertex(const Table *table, VrtRow row)
{
    return table->traits & VRT_CELLS ? row : ((const VrtVertex *)table->vertices.data)[row];
}

/* Row numbers are below this. */
static inline VrtRow table_row_bound(const Table *table)
{
    return table->traits & VRT_CELLS ? table->space->count : table->count;
}

/* Where the loader appends the table's rows. */
Table *table_for_input(Table *table);

/* Allocates the table, if need be, and merges its loaded rows in. */
void table_open(Table *table);

/* Gives `array` an element per row, now and as the table grows. */
void table_add_row_array(Table *table, Array *array, size_t width);
void table_drop_row_array(Table *table, Array *array);

void table_grow(Table *table, size_t more);

/* Makes room for `more` rows. Not for cells. */
static inline void table_expect(Table *table, size_t more)
{
    if (more > table->capacity - table->count)
        table_grow(table, more);
}

/* Adds a row, in stored form, without looking for an equal one. Not for cells. */
static inline VrtRow table_append(Table *table, VrtVertex vertex, const VrtValue *stored)
{
    table_expect(table, 1);
    VrtRow row = table->count++;
    ((VrtVertex *)table->vertices.data)[row] = vertex;
    for (int i = 0; i < table->width; i++)
        column_store(&table->columns[i], row, stored[i]);
    return row;
}

/* Adds a row to a growing table, once it is known to be new. */
static inline VrtRow table_link(Table *table, VrtVertex vertex, const VrtValue *stored)
{
    VrtRow row = table_append(table, vertex, stored);
    table->head.next[row] = table->head.first[vertex];
    table->head.first[vertex] = row;
    table->head.state[row] = ROW_PRESENT;
    return row;
}

/* Sets the flag of each vertex that an address column of the sealed table holds. */
void table_mark_targets(const Table *table, const Column *column, bool *flags);

/* Empties the table. */
void table_clear(Table *table);

/* Empties it, and frees the memory of cells too. */
void table_close(Table *table);

/* Exchanges the rows of two tables with the same columns, layout and space. */
void table_swap(Table *a, Table *b);

/* The memory that this rank has set aside for it. */
size_t table_bytes(const Table *table);

/* Whether this rank has any of its rows. */
bool table_has_rows(const Table *table);

/* Calls `visit` with each row that this rank owns. */
typedef void PlaceVisitor(void *context, VrtVertex vertex, VrtRow row);
void table_each_place(const Table *table, PlaceVisitor *visit, void *context);

/* The row's values, key first. */
void table_read_row(const Table *table, VrtVertex vertex, VrtRow row, VrtValue *values);

/* Takes `count` rows of values, key first, which it may change. */
typedef void RowSink(void *context, VrtValue *rows, size_t count);

/* Calls `visit` with the values of each row that this rank owns, key first. */
typedef void RowVisitor(void *context, const VrtValue *row);
void table_each_row(const Table *table, RowVisitor *visit, void *context);

#endif
