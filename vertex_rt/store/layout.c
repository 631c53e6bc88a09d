#include "vertex_rt/store/layout.h"

#include "vertex_rt/store/reversals.h"

enum { BATCH_VALUES = 2048 };

Space *table_space_at(const Table *table, int place)
{
    return place ? table->columns[place - 1].space : table->space;
}

static void each_array(Table *table, void (*visit)(Array *array))
{
    visit(&table->vertices);
    visit(&table->first);
    visit(&table->state);
    for (int i = 0; i < table->width; i++) {
        visit(&table->columns[i].values);
        reversals_each_array(reversals_of(&table->columns[i]), visit);
    }
}

static void swap_rows(Table *a, Table *b)
{
    Table old = *a;
    array_swap(&a->vertices, &b->vertices);
    array_swap(&a->first, &b->first);
    array_swap(&a->state, &b->state);
    for (int i = 0; i < a->width; i++) {
        array_swap(&a->columns[i].values, &b->columns[i].values);
        reversals_swap(&a->columns[i], &b->columns[i]);
    }
    a->sealed = b->sealed, a->count = b->count, a->capacity = b->capacity, a->version = b->version;
    b->sealed = old.sealed, b->count = old.count, b->capacity = old.capacity,
    b->version = old.version;
}

/* The reversals are made now, so that giving the rows back needs no memory. */
Layout *layout_new(Table *borrower, const int *order)
{
    Layout *layout = g_new0(Layout, 1);
    Table *table = &layout->table;
    *table = (Table){.traits = borrower->traits,
                     .keyed = borrower->keyed,
                     .key.type = borrower->key.type,
                     .columns = g_new0(Column, borrower->width),
                     .width = borrower->width};
    table->first.mirror = &table->head.first;
    table->state.mirror = &table->head.state;
    for (int i = 0; i < table->width; i++) {
        table->columns[i].type = borrower->columns[i].type;
        reversals_of(&table->columns[i]);
        reversals_of(&borrower->columns[i]);
    }
    for (int i = 0; i < table_arity(table); i++)
        layout->order[i] = order ? order[i] : i;
    for (int place = 0; place <= table->width; place++)
        layout->ties[place].bound =
            table_space_at(borrower, place) ? table_space_at(borrower, place)->count : 0;
    layout->borrower = borrower;
    return layout;
}

void layout_free(Layout *layout)
{
    each_array(&layout->table, array_release);
    for (int i = 0; i < layout->table.width; i++)
        g_free(layout->table.columns[i].reversals);
    g_free(layout->table.columns);
    g_free(layout);
}

bool layout_suits(const Layout *layout, const Table *wanted, const int *order)
{
    const Table *table = &layout->table;
    bool suits = table->keyed == wanted->keyed && table->width == wanted->width &&
                 !((table->traits ^ wanted->traits) & (VRT_CELLS | VRT_MULTISET)) &&
                 !(table->traits & ~wanted->traits & VRT_UNSORTED) &&
                 (table->sealed || table->traits & VRT_CELLS);
    for (int i = 0; suits && i < table_arity(table); i++)
        suits = layout->order[i] == (order ? order[i] : i) &&
                table_column(table, i)->type == table_column(wanted, i)->type;
    for (int place = 0; suits && place <= table->width; place++) {
        const KeptSpace *kept = layout->ties[place].space;
        const Space *space = table_space_at(wanted, place);
        suits = kept && space ? kept_space_suits(kept, space) : !kept && !space;
    }
    return suits;
}

/* A reversal has a place for each vertex that its space had, and is too long if that has shrunk.
 * That of a column of weights leads to the addresses before it. */
static void drop_long_reversals(const Table *table, Column *column)
{
    Reversals *reversals = reversals_of(column);
    const Space *space = column->space ? column->space : table->columns->space;
    if (space && reversals->reverse.targets > space->capacity)
        reversals->reverse.version = 0;
    if (space && reversals->slices.targets > space->capacity)
        reversals->slices.version = 0;
}

void layout_lend(Layout *layout, Table *borrower)
{
    for (int i = 0; i < borrower->width; i++)
        reversals_of(&borrower->columns[i]);
    layout->borrower = borrower;
    swap_rows(&layout->table, borrower);
    for (int i = 0; i < borrower->width; i++)
        drop_long_reversals(borrower, &borrower->columns[i]);
    if (borrower->traits & VRT_CELLS)
        table_open(borrower);
    else
        space_attach(borrower->space, &borrower->first);
    borrower->opened = true;
}

/* Rows that were never sealed are only read out, which needs no lists of them. */
void layout_take_back(Layout *layout)
{
    Table *table = &layout->table;
    swap_rows(table, g_steal_pointer(&layout->borrower));
    if (!table->sealed && !(table->traits & VRT_CELLS)) {
        array_release(&table->first);
        array_release(&table->state);
    }
    each_array(table, array_keep);
}

/* ---- Reading ---- */

typedef struct {
    const Layout *layout;
    Table table; /* with the spaces where the vertices are now */
    Column columns[MOST_COLUMNS];
    RowSink *sink;
    void *context;
    size_t count, arity; /* the second of the rows that are made */
    VrtValue defaults[MOST_COLUMNS];
    VrtValue batch[BATCH_VALUES];
} Reading;

static void flush(Reading *reading)
{
    if (reading->count)
        reading->sink(reading->context, reading->batch, reading->count);
    reading->count = 0;
}

static inline void read_row(Reading *reading, VrtVertex vertex, size_t row)
{
    const Table *table = &reading->table;
    size_t arity = reading->arity;
    VrtValue *to = reading->batch + reading->count * arity;
    const int *order = reading->layout->order;
    if (table->keyed && (size_t)*order < arity)
        to[*order] = table->space->head.ids[vertex];
    order += table->keyed;
    for (int i = 0; i < table->width; i++)
        if ((size_t)order[i] < arity)
            to[order[i]] = column_value(&table->columns[i], (VrtRow)row);
    for (size_t i = (size_t)table_arity(table); i < arity; i++)
        to[i] = reading->defaults[i];
    if ((++reading->count + 1) * arity > BATCH_VALUES)
        flush(reading);
}

static void read_rows(Reading *reading, size_t stride)
{
    const Table *table = &reading->table;
    VrtVertex bound = reading->layout->ties[0].bound;
    if (table->traits & VRT_CELLS) {
        for (size_t vertex = 0; vertex < bound; vertex += stride)
            if (vrt_has(&table->head, (VrtVertex)vertex) &&
                space_owns(table->space, (VrtVertex)vertex))
                read_row(reading, (VrtVertex)vertex, vertex);
        return;
    }
    VrtVertex vertex = 0;
    for (size_t row = 0; row < table->count; row += stride) {
        while (table->sealed && table->head.first[vertex + 1] <= row)
            vertex++;
        read_row(reading, table->sealed ? vertex : table_vertex(table, (VrtRow)row), row);
    }
}

void layout_read(const Layout *layout, const Table *wanted, size_t stride, RowSink *sink,
                 void *context)
{
    Reading reading = {.layout = layout, .table = layout->table, .sink = sink, .context = context};
    reading.table.space = (Space *)kept_space_now(layout->ties[0].space);
    reading.table.columns = reading.columns;
    for (int i = 0; i < layout->table.width; i++) {
        const KeptSpace *space = layout->ties[i + 1].space;
        reading.columns[i] = layout->table.columns[i];
        reading.columns[i].space = space ? (Space *)kept_space_now(space) : NULL;
    }
    reading.arity = (size_t)table_arity(wanted);
    for (int i = table_arity(&layout->table); i < table_arity(wanted); i++)
        reading.defaults[i] = table_default(wanted, i);
    read_rows(&reading, stride);
    flush(&reading);
}

/* A proxy's cell may hold a string too. */
void layout_mark_strings(const Layout *layout, StringMarks *marks)
{
    const Table *table = &layout->table;
    bool of_cells = table->traits & VRT_CELLS;
    for (int i = 0; i < table->width; i++) {
        const VrtString *texts = table->columns[i].values.data;
        if (table->columns[i].type != VRT_STRING || layout->ties[i + 1].space)
            continue;
        for (VrtRow row = 0, end = of_cells ? layout->ties[0].bound : table->count; row < end;
             row++)
            if (!of_cells || vrt_has(&table->head, row))
                strings_mark(marks, texts[row]);
    }
}
