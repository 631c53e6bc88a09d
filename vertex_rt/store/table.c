/* Declaring tables, and the life of their storage. */
#include "vertex_rt/store/table.h"

#include "vertex_rt/base/number.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/store/best_rows.h"
#include "vertex_rt/store/cell_scan.h"
#include "vertex_rt/store/dense_lanes.h"
#include "vertex_rt/store/merge.h"
#include "vertex_rt/store/pairs.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_ROWS_SHIFT = 32, OWN_ARRAYS = 5, NAMED_TABLES = 3, MEGABYTE = 1 << 20 };

/* Threads have about equal shares, and cannot look at each other's tables. */
static void name_largest_tables(char *text, size_t size)
{
    const Table *largest[NAMED_TABLES] = {0};
    for (guint i = 0; i < table_registry()->len; i++) {
        const Table *table = table_registry()->pdata[i];
        for (int place = 0; place < NAMED_TABLES && table; place++)
            if (!largest[place] || table_bytes(table) > table_bytes(largest[place])) {
                const Table *smaller = largest[place];
                largest[place] = table;
                table = smaller;
            }
    }
    for (int place = 0, used = 0; place < NAMED_TABLES && largest[place]; place++) {
        size_t bytes = table_bytes(largest[place]);
        if (bytes && (!place || bytes >= MEGABYTE))
            used += snprintf(text + used, size - (size_t)used, "%s %.200s (%zu MB)",
                             place               ? ","
                             : bsp_threads() > 1 ? "; this thread's largest tables:"
                                                 : "; its largest tables:",
                             largest[place]->name, (bytes + MEGABYTE - 1) / MEGABYTE);
    }
}

GPtrArray *table_registry(void)
{
    ProgramState *program = &shard_here()->program;
    if (!program->tables)
        program->tables = program_list();
    program->name_largest = name_largest_tables;
    return program->tables;
}

/* Its arrays are the program's already. */
static void free_table(void *freed)
{
    Table *table = freed;
    for (int i = 0; i < table->width; i++)
        g_free(table->columns[i].reversals);
    g_free(table->columns);
    g_free(table);
}

static Table *new_table(const char *name, Space *space, unsigned traits, const char *where)
{
    Table *table = program_own(g_new0(Table, 1), free_table);
    *table = (Table){
        .name = name,
        .where = where,
        .traits = traits,
        .space = space,
        .vertices = {.width = sizeof(VrtVertex), .mirror = &table->head.vertices},
        .first = {.width = sizeof(VrtRow), .mirror = &table->head.first},
        .next = {.width = traits & VRT_UNCHAINED ? 0 : sizeof(VrtRow), .mirror = &table->head.next},
        .state = {.width = sizeof(uint8_t), .mirror = &table->head.state},
        .index = {.width = sizeof(uint64_t)},
    };
    return table;
}

VrtTable *vrt_table(const char *name, VrtSpace *space, unsigned traits, const char *where)
{
    Table *table = new_table(name, space_of(space), traits, where);
    table->number = table_registry()->len;
    g_ptr_array_add(table_registry(), table);
    return &table->head;
}

void vrt_key(VrtTable *table, const char *name, VrtType type)
{
    table_of(table)->keyed = true;
    table_of(table)->key = (Column){.name = name, .type = type};
}

static void add_column(Table *table, const char *name, VrtType type, Space *space, void *mirror)
{
    if (table_arity(table) == MOST_COLUMNS)
        vrt_fail(table->where, "%s has more than %d columns", table->name, MOST_COLUMNS);
    size_t width = space || type == VRT_INT || type == VRT_FLOAT ? 4 : 8;
    table->columns = g_renew(Column, table->columns, table->width + 1);
    table->columns[table->width++] =
        (Column){name, type, space, {.width = width, .mirror = mirror}, NULL, NULL};
    if (!table->aggregate)
        table->group = table->width;
}

void vrt_column(VrtTable *table, const char *name, VrtType type, void *array)
{
    add_column(table_of(table), name, type, NULL, array);
}

void vrt_address_column(VrtTable *table, const char *name, VrtType type, VrtSpace *space,
                        VrtVertex **array)
{
    add_column(table_of(table), name, type, space_of(space), (void *)array);
}

void vrt_default_at(VrtTable *table, int column, const char *value)
{
    table_of(table)->columns[column - table_of(table)->keyed].fallback = value;
}

void vrt_default(VrtTable *table, const char *value)
{
    vrt_default_at(table, table_arity(table_of(table)) - 1, value);
}

VrtValue table_default(const Table *table, int position)
{
    const Column *column = table_column(table, position);
    VrtValue value = {0};
    parse_value(column->fallback, strlen(column->fallback), column->type, &value);
    return value;
}

/* An empty cell holds the worst value of its type, so that one comparison can reject a message. */
static uint64_t worst_bits(VrtType type, bool for_min)
{
    float narrow = for_min ? INFINITY : -INFINITY;
    uint32_t narrow_bits;
    memcpy(&narrow_bits, &narrow, sizeof narrow);
    switch (type) {
    case VRT_INT:
        return (uint32_t)(for_min ? INT32_MAX : INT32_MIN);
    case VRT_LONG:
        return (uint64_t)(for_min ? INT64_MAX : INT64_MIN);
    case VRT_FLOAT:
        return narrow_bits;
    case VRT_DOUBLE:
        return (uint64_t)VRT_F(narrow).i;
    default:
        return 0;
    }
}

void vrt_aggregate(VrtTable *head, VrtAggregate aggregate)
{
    Table *table = table_of(head);
    table->aggregate = aggregate;
    table->group = table->width - 1;
    Column *column = &table->columns[table->group];
    if (table->traits & VRT_CELLS && (aggregate == VRT_MIN || aggregate == VRT_MAX))
        column->values.fill = worst_bits(column->type, aggregate == VRT_MIN);
}

void vrt_meet(VrtTable *table, VrtMeet *meet)
{
    vrt_aggregate(table, VRT_MEET);
    table_of(table)->meet = meet;
}

void vrt_load_as(VrtTable *head, VrtTable *copy, const int *order)
{
    Table *table = table_of(head);
    table->loaded_as = table_of(copy);
    table->loaded_order = program_copy(order, (size_t)table_arity(table) * sizeof *order);
}

void vrt_load_also_as(VrtTable *table, VrtTable *copy, const int *order)
{
    table_of(copy)->loaded_from = table_of(table);
    table_of(copy)->loaded_order =
        program_copy(order, (size_t)table_arity(table_of(copy)) * sizeof *order);
}

bool vrt_is_filled(const VrtTable *table)
{
    return ((const Table *)table)->is_filled;
}

Table *table_for_input(Table *table)
{
    table->best = NULL; /* since an input row may have any limit */
    if (table->traits & VRT_SORTED) {
        table->traits &= ~(unsigned)VRT_UNSORTED; /* and may repeat another */
        return table;
    }
    if (!table->input) {
        table->input = new_table(table->name, table->space, VRT_SORTED, table->where);
        for (Column *column = table->columns; column < table->columns + table->width; column++)
            add_column(table->input, column->name, column->type, column->space, NULL);
    }
    return table->input;
}

static void merge_input(Table *table)
{
    Table *input = table->input;
    VrtValue values[MOST_COLUMNS] = {0};
    for (VrtRow row = 0; row < input->count; row++) {
        for (int i = 0; i < input->width; i++)
            values[i] = column_value(&input->columns[i], row);
        table_merge(table, table_vertex(input, row), values);
    }
    table_clear(input);
    table->input = NULL;
}

void table_open(Table *table)
{
    if (table->traits & VRT_CELLS && !table->opened) {
        space_attach(table->space, &table->state);
        for (int i = 0; i < table->width; i++)
            space_attach(table->space, &table->columns[i].values);
    } else if (table->traits & VRT_GROWING && !table->opened) {
        table->first.fill = VRT_NONE;
        space_attach(table->space, &table->first);
        if (table->traits & VRT_PAIRS)
            pairs_open(table);
    }
    table->opened = true;
    if (table->input)
        merge_input(table);
}

void table_add_row_array(Table *table, Array *array, size_t width)
{
    array->width = width;
    if (table->traits & VRT_CELLS)
        space_attach(table->space, array);
    else
        array_reserve(array, table->capacity);
}

void table_drop_row_array(Table *table, Array *array)
{
    space_detach(table->space, array);
    array->width = 0;
}

void table_grow(Table *table, size_t more)
{
    if (table->count + more >= VRT_NONE)
        vrt_fail(table->where, "%s has reached the limit of 2^%d rows on a rank; use more ranks",
                 table->name, MOST_ROWS_SHIFT);
    table->capacity = (VrtRow)MIN(2 * (size_t)table->count + more + 16, VRT_NONE - 1);
    array_make_room(&table->vertices, table->capacity);
    for (int i = 0; i < table->width; i++)
        array_make_room(&table->columns[i].values, table->capacity);
    Array *others[] = {&table->next, &table->state, &table->pending, &table->marks};
    for (size_t i = 0; i < G_N_ELEMENTS(others) && table->traits & VRT_GROWING; i++)
        if (others[i]->width)
            array_reserve(others[i], table->capacity);
}

static Array *own_array(Table *table, int i)
{
    Array *fixed[OWN_ARRAYS] = {&table->vertices, &table->first, &table->next, &table->state,
                                &table->index};
    return i < OWN_ARRAYS ? fixed[i] : &table->columns[i - OWN_ARRAYS].values;
}

void table_close(Table *table)
{
    for (int i = 0; i < OWN_ARRAYS + table->width; i++)
        space_detach(table->space, own_array(table, i));
    pairs_release(table);
    dense_lanes_release(table);
    if (table->best)
        best_rows_clear(table);
    table->opened = table->sealed = table->is_grouped = false;
    table->count = table->capacity = 0;
}

/* A stretch without rows is as good as new, so a table that holds a small front is soon cleared. No
 * message is compared with an empty cell's witness, so that stays. */
static void clear_cells(Table *table)
{
    const uint8_t *states = table->head.state;
    VrtVertex count = (VrtVertex)MIN(table->state.capacity, table->space->count);
    for (VrtVertex first, end = 0; (first = next_cell(states, end, count)) < count;) {
        end = stretch_end(states, first, count);
        for (int i = 0; i < table->width && i <= table->group; i++)
            array_refill_part(&table->columns[i].values, first, end);
        array_refill_part(&table->state, first, end);
    }
}

/* Cells keep their memory, since they will need the same again. */
void table_clear(Table *table)
{
    if (!(table->traits & VRT_CELLS))
        table_close(table);
    else if (!table->has_stale_cells)
        clear_cells(table);
    else
        for (int i = 0; i < OWN_ARRAYS + table->width; i++)
            array_refill(own_array(table, i), 0);
    table->opened = table->has_stale_cells = false;
}

void table_swap(Table *a, Table *b)
{
    Table old = *a;
    for (int i = 0; i < OWN_ARRAYS + a->width; i++)
        array_swap(own_array(a, i), own_array(b, i));
    a->sealed = b->sealed, a->count = b->count, a->capacity = b->capacity;
    b->sealed = old.sealed, b->count = old.count, b->capacity = old.capacity;
    a->has_stale_cells = b->has_stale_cells;
    b->has_stale_cells = old.has_stale_cells;
    a->version = b->version;
    b->version = old.version;
    if (a->first.data)
        space_attach(a->space, &a->first);
    if (b->first.data)
        space_attach(b->space, &b->first);
}

void table_mark_targets(const Table *table, const Column *column, bool *flags)
{
    const VrtVertex *targets = column->values.data;
    for (VrtRow row = 0, end = table->count; row < end; row++)
        flags[targets[row]] = true;
}

bool table_has_rows(const Table *table)
{
    if (!(table->traits & VRT_CELLS))
        return table->count > 0;
    VrtVertex count = table->opened ? table->space->count : 0, vertex = 0;
    while ((vertex = next_cell(table->head.state, vertex, count)) < count &&
           !space_owns(table->space, vertex))
        vertex = space_next_own(table->space, vertex);
    return vertex < count;
}

void table_read_row(const Table *table, VrtVertex vertex, VrtRow row, VrtValue *values)
{
    if (table->keyed)
        *values++ = table->space->head.ids[vertex];
    for (int i = 0; i < table->width; i++)
        values[i] = column_value(&table->columns[i], row);
}

void table_each_place(const Table *table, PlaceVisitor *visit, void *context)
{
    const Space *space = table->space;
    if (table->traits & VRT_CELLS) {
        for (VrtVertex vertex = 0; vertex < space->count; vertex++)
            if (vrt_has(&table->head, vertex) && space_owns(space, vertex))
                visit(context, vertex, vertex);
    } else if (table->sealed) {
        for (VrtVertex vertex = 0; table->count && vertex < space->count; vertex++)
            for (VrtSpan rows = vrt_rows(&table->head, vertex); rows.row < rows.end; rows.row++)
                visit(context, vertex, rows.row);
    } else {
        for (VrtRow row = 0; row < table->count; row++)
            visit(context, table_vertex(table, row), row);
    }
}

typedef struct {
    const Table *table;
    RowVisitor *visit;
    void *context;
} Visiting;

static void visit_row(void *context, VrtVertex vertex, VrtRow row)
{
    const Visiting *visiting = context;
    VrtValue values[MOST_COLUMNS];
    table_read_row(visiting->table, vertex, row, values);
    visiting->visit(visiting->context, values);
}

void table_each_row(const Table *table, RowVisitor *visit, void *context)
{
    table_each_place(table, visit_row, &(Visiting){table, visit, context});
}

size_t table_bytes(const Table *table)
{
    const Array *arrays[] = {&table->vertices,    &table->first,         &table->next,
                             &table->state,       &table->index,         &table->pending,
                             &table->marks,       &table->pairs.bits,    &table->pairs.words,
                             &table->pairs.lists, &table->pairs.partners};
    size_t bytes =
        (table->input ? table_bytes(table->input) : 0) + table->pairs.slots * sizeof(VrtVertex);
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++)
        bytes += arrays[i]->capacity * arrays[i]->width;
    for (int c = 0; c < table->width; c++)
        bytes += table->columns[c].values.capacity * table->columns[c].values.width;
    return bytes;
}
