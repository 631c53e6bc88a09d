/* Cells are overwritten, and the last round has a second set of them. Other rows never change: a
 * vertex's new ones are appended, and the two rounds differ only in the span that each vertex has.
 */
#include "vertex_rt/store/revision.h"

#include "vertex_rt/base/shard.h"

#include <string.h>

enum { SPARE_ROWS = 64 };

static bool has_cells(const Revision *revision)
{
    return revision->table->traits & VRT_CELLS;
}

static int array_count(const Revision *revision)
{
    return has_cells(revision) ? 1 + revision->table->width : 1;
}

/* The present round's counterpart of last[index]. */
static Array *present_array(Revision *revision, int index)
{
    if (!has_cells(revision))
        return &revision->spans;
    return index ? &revision->table->columns[index - 1].values : &revision->table->state;
}

static VrtSpan *span_of(const Revision *revision, VrtVertex vertex)
{
    return (VrtSpan *)revision->spans.data + vertex;
}

static void open_spans(Revision *revision)
{
    Table *table = revision->table;
    vrt_seal(&table->head);
    table->capacity = table->count;
    table_grow(table, 0);
    revision->spans = (Array){.width = sizeof(VrtSpan), .mirror = &table->head.spans};
    space_attach(table->space, &revision->spans);
    for (VrtVertex vertex = 0; table->count && vertex < table->space->count; vertex++)
        *span_of(revision, vertex) = vrt_rows(&table->head, vertex);
}

void revision_open(Revision *revision, Table *table)
{
    Space *space = table->space;
    *revision = (Revision){.table = table};
    table_open(table);
    if (!has_cells(revision))
        open_spans(revision);
    vertex_set_open(&revision->changed, space);
    vertex_set_open(&revision->members, space);
    revision->last = program_allocate((size_t)array_count(revision) * sizeof(Array));
    for (int i = 0; i < array_count(revision); i++) {
        revision->last[i].width = present_array(revision, i)->width;
        space_attach(space, &revision->last[i]);
    }
    for (VrtVertex vertex = 0; vertex < space->count; vertex++)
        if (vrt_any(table_rows_at(table, vertex)) && space_owns(space, vertex)) {
            revision->rows += (size_t)vrt_count(table_rows_at(table, vertex));
            vertex_set_add(&revision->changed, vertex);
            vertex_set_add(&revision->members, vertex);
        }
}

static void keep_present_values(const Revision *revision, Array *values)
{
    Array kept = {.width = values->width};
    array_reserve(&kept, values->capacity);
    for (size_t i = 0, used = 0; i < revision->members.count; i++) {
        VrtSpan rows = *span_of(revision, vertex_set_at(&revision->members, i));
        size_t size = (size_t)vrt_count(rows) * kept.width;
        memcpy((char *)kept.data + used, (char *)values->data + rows.row * kept.width, size);
        used += size;
    }
    array_swap(values, &kept);
    array_release(&kept);
}

/* Drops all rows but the present round's, which both rounds then have. */
static void compact(Revision *revision)
{
    Table *table = revision->table;
    for (int i = 0; i < table->width; i++)
        keep_present_values(revision, &table->columns[i].values);
    table->count = 0;
    for (size_t i = 0; i < revision->members.count; i++) {
        VrtVertex vertex = vertex_set_at(&revision->members, i);
        VrtSpan *rows = span_of(revision, vertex);
        *rows = (VrtSpan){table->count, table->count + (VrtRow)vrt_count(*rows)};
        ((VrtSpan *)revision->last->data)[vertex] = *rows;
        while (table->count < rows->end)
            ((VrtVertex *)table->vertices.data)[table->count++] = vertex;
    }
    revision_prune(revision);
}

void revision_close(Revision *revision)
{
    Table *table = revision->table;
    if (!has_cells(revision)) {
        compact(revision);
        space_detach(table->space, &revision->spans);
        table->sealed = table->is_grouped = false;
        vrt_seal(&table->head);
    }
    for (int i = 0; i < array_count(revision); i++)
        space_detach(table->space, &revision->last[i]);
    program_release(revision->last);
    vertex_set_close(&revision->changed, table->space);
    vertex_set_close(&revision->members, table->space);
}

void revision_swap(Revision *revision)
{
    for (int i = 0; i < array_count(revision); i++)
        array_swap(present_array(revision, i), &revision->last[i]);
}

static void *element(const Array *array, VrtVertex vertex)
{
    return (char *)array->data + vertex * array->width;
}

void revision_age(Revision *revision)
{
    for (int i = 0; revision->changed.count && i < array_count(revision); i++) {
        const Array *present = present_array(revision, i);
        for (size_t at = 0; at < revision->changed.count; at++) {
            VrtVertex vertex = vertex_set_at(&revision->changed, at);
            memcpy(element(&revision->last[i], vertex), element(present, vertex), present->width);
        }
    }
    vertex_set_clear(&revision->changed);
    if (revision->table->count > 2 * (revision->rows + revision->members.count) + SPARE_ROWS)
        compact(revision);
}

void revision_begin(Revision *revision, VrtVertex vertex)
{
    Table *table = revision->table;
    revision->rows -= (size_t)vrt_count(table_rows_at(table, vertex));
    if (has_cells(revision))
        table->head.state[vertex] = 0;
    else
        *span_of(revision, vertex) = (VrtSpan){table->count, table->count};
}

VrtRow revision_add(Revision *revision, VrtVertex vertex, const VrtValue *stored)
{
    Table *table = revision->table;
    revision->rows++;
    if (!has_cells(revision)) {
        span_of(revision, vertex)->end++;
        return table_append(table, vertex, stored);
    }
    table->head.state[vertex] = ROW_PRESENT;
    for (int i = 0; i < table->width; i++)
        column_store(&table->columns[i], vertex, stored[i]);
    return vertex;
}

bool revision_had_rows(const Revision *revision, VrtVertex vertex)
{
    return has_cells(revision) ? ((uint8_t *)revision->last->data)[vertex] != 0
                               : vrt_any(((VrtSpan *)revision->last->data)[vertex]);
}

static bool is_unchanged(const Revision *revision, VrtVertex vertex)
{
    const Table *table = revision->table;
    if (!has_cells(revision))
        return table_rows_equal(table, *span_of(revision, vertex), table,
                                ((VrtSpan *)revision->last->data)[vertex]);
    bool has_row = vrt_has(&table->head, vertex);
    for (int i = 0; has_row && i < table->width; i++) {
        Column last = table->columns[i];
        last.values.data = revision->last[i + 1].data;
        if (column_load(&last, vertex).i != column_load(&table->columns[i], vertex).i)
            return false;
    }
    return has_row == revision_had_rows(revision, vertex);
}

void revision_end(Revision *revision, VrtVertex vertex)
{
    if (!is_unchanged(revision, vertex)) {
        vertex_set_add(&revision->changed, vertex);
        vertex_set_add(&revision->members, vertex);
    } else if (!has_cells(revision)) {
        revision->table->count = span_of(revision, vertex)->row;
        *span_of(revision, vertex) = ((VrtSpan *)revision->last->data)[vertex];
    }
}

void revision_copy(Revision *revision, const Table *source, VrtVertex vertex)
{
    VrtValue stored[MOST_COLUMNS];
    revision_begin(revision, vertex);
    for (VrtSpan rows = table_rows_at(source, vertex); rows.row < rows.end; rows.row++) {
        for (int i = 0; i < revision->table->width; i++)
            stored[i] = column_load(&source->columns[i], rows.row);
        revision_add(revision, vertex, stored);
    }
    revision_end(revision, vertex);
}

void revision_prune(Revision *revision)
{
    for (size_t i = revision->members.count; i-- > 0;) {
        VrtVertex vertex = vertex_set_at(&revision->members, i);
        if (!revision_had_rows(revision, vertex) &&
            !vrt_any(table_rows_at(revision->table, vertex)))
            vertex_set_remove_at(&revision->members, i);
    }
}

bool table_rows_equal(const Table *a, VrtSpan in_a, const Table *b, VrtSpan in_b)
{
    if (vrt_count(in_a) != vrt_count(in_b))
        return false;
    for (; in_a.row < in_a.end; in_a.row++, in_b.row++)
        for (int i = 0; i < a->width; i++)
            if (column_load(&a->columns[i], in_a.row).i != column_load(&b->columns[i], in_b.row).i)
                return false;
    return true;
}
