/* Sealed tables: compressed sparse rows. Rows are grouped by vertex with a counting sort, one
 * column at a time to keep the peak of memory low, and then sorted within each vertex. */
#include "vertex_rt/store/sort.h"
#include "vertex_rt/store/table.h"

/* Fills `first`, and overwrites each row's vertex with the row's final position. */
static void place_rows(Table *table)
{
    VrtRow *first = table->head.first, *places = table->vertices.data, count = table->count;
    VrtVertex vertices = table->space->count;
    for (VrtRow row = 0; row < count; row++)
        first[places[row]]++;
    for (VrtVertex vertex = 1; vertex <= vertices; vertex++)
        first[vertex] += first[vertex - 1];
    for (VrtRow row = count; row-- > 0;)
        places[row] = --first[places[row]];
}

static void move_column(Column *column, const VrtRow *places, VrtRow count)
{
    Array moved = {.width = column->values.width};
    array_reserve(&moved, count);
    if (moved.width == sizeof(uint32_t)) {
        uint32_t *from = column->values.data, *to = moved.data;
        for (VrtRow row = 0; row < count; row++)
            to[places[row]] = from[row];
    } else {
        uint64_t *from = column->values.data, *to = moved.data;
        for (VrtRow row = 0; row < count; row++)
            to[places[row]] = from[row];
    }
    array_swap(&column->values, &moved);
    array_release(&moved);
}

/* Sorts a vertex's rows and writes them from row `to` on. Returns the row after the last. */
static VrtRow sort_vertex(Table *table, VrtSpan rows, VrtRow to, Array *scratch)
{
    size_t width = (size_t)table->width, count = rows.end - rows.row, kept = count;
    array_ensure(scratch, MAX(count * width, 1));
    uint64_t *records = scratch->data;
    for (size_t c = 0; c < width; c++)
        for (size_t i = 0; i < count; i++)
            records[i * width + c] = (uint64_t)column_load(&table->columns[c], rows.row + i).i;
    sort_records(records, count, width);
    if (!(table->traits & VRT_MULTISET)) {
        kept = 1;
        for (const uint64_t *next = records + width; next < records + count * width;
             next += width) {
            uint64_t differs = 0, *slot = records + kept * width;
            for (size_t c = 0; c < width; c++) {
                differs |= next[c] ^ (slot - width)[c];
                slot[c] = next[c];
            }
            kept += differs != 0;
        }
    }
    for (size_t c = 0; c < width; c++)
        for (size_t i = 0; i < kept; i++)
            column_store(&table->columns[c], to + i, VRT_I((int64_t)records[i * width + c]));
    return to + (VrtRow)kept;
}

static void sort_vertices(Table *table)
{
    Array scratch = {.width = sizeof(uint64_t)};
    VrtRow to = 0;
    for (VrtVertex vertex = 0; vertex < table->space->count; vertex++) {
        VrtSpan rows = vrt_rows(&table->head, vertex);
        table->head.first[vertex] = to;
        if (vrt_any(rows))
            to = sort_vertex(table, rows, to, &scratch);
    }
    table->count = to;
    array_release(&scratch);
}

void vrt_seal(VrtTable *head)
{
    Table *table = table_of(head);
    table_open(table);
    if (table->sealed || table->traits & VRT_CELLS)
        return;
    Array *unneeded[] = {&table->index, &table->next, &table->state, &table->first};
    for (size_t i = 0; i < G_N_ELEMENTS(unneeded); i++)
        array_release(unneeded[i]);
    table->first.fill = 0;
    space_attach(table->space, &table->first);
    place_rows(table);
    for (int i = 0; i < table->width; i++)
        move_column(&table->columns[i], table->vertices.data, table->count);
    array_release(&table->vertices);
    sort_vertices(table);
    table->first.fill = table->count; /* vertices made later have no rows */
    array_refill(&table->first, table->space->count);
    table->sealed = true;
}

/* The first of `rows` whose stored word is at least `word`, or with `after`, more than it. */
static inline VrtRow bound(const Column *column, VrtSpan rows, uint64_t word, bool after)
{
    VrtRow low = rows.row;
    for (VrtRow count = rows.end - rows.row; count > 0;) {
        VrtRow half = count / 2;
        uint64_t found = (uint64_t)column_load(column, low + half).i;
        low += (after ? found <= word : found < word) ? count - half : 0;
        count = half;
    }
    return low;
}

VrtSpan vrt_rows_with(const VrtTable *head, VrtVertex vertex, int count, const VrtValue *values)
{
    const Table *table = (const Table *)head;
    VrtSpan rows = vrt_rows(head, vertex);
    for (int i = 0; i < count && vrt_any(rows); i++) {
        const Column *column = &table->columns[i];
        int64_t word = column_probe(column, values[i]).i;
        rows.row = bound(column, rows, (uint64_t)word, false);
        if (!vrt_any(rows) || column_load(column, rows.row).i != word)
            rows.end = rows.row;
        else if (rows.row + 1 == rows.end || column_load(column, rows.row + 1).i != word)
            rows.end = rows.row + 1;
        else
            rows.end = bound(column, rows, (uint64_t)word, true);
    }
    return rows;
}
