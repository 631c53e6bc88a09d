#include "vertex_rt/store/merge.h"

#include "vertex_rt/base/number.h"
#include "vertex_rt/store/best_rows.h"
#include "vertex_rt/store/pairs.h"

#include <inttypes.h>
#include <math.h>

static _Noreturn void fail_on_nan(const Table *table, const Column *column)
{
    vrt_fail(table->where, "a rule gave column '%s' of %s a value that is not a number (NaN)",
             column->name, table->name);
}

/* Equal values must have equal bits, so a NaN is refused and -0 becomes 0. */
static inline VrtValue stored_form(const Table *table, const Column *column, VrtValue value)
{
    if (column->space)
        return VRT_I(space_vertex(column->space, value));
    if (!is_floating(column->type))
        return value;
    if (isnan(value.f) && !(table->traits & VRT_KEEPS_NAN))
        fail_on_nan(table, column);
    return VRT_F((column->type == VRT_FLOAT ? (float)value.f : value.f) + 0.0);
}

void table_check_key(const Table *table, VrtValue id, const char *where)
{
    const Space *space = table->space;
    if (space->kind == SPACE_RANGE && (id.i < space->low || id.i > space->high))
        vrt_fail(where, "the key %" PRId64 " is outside the range %" PRId64 "..%" PRId64 " of %s",
                 id.i, space->low, space->high, table->name);
}

VrtValue table_add(const Table *table, VrtValue a, VrtValue b)
{
    const Column *column = &table->columns[table->group];
    if (is_floating(column->type))
        return stored_form(table, column, VRT_F(a.f + b.f));
    int64_t sum = vrt_add(a.i, b.i, table->where);
    return VRT_I(column->type == VRT_INT ? vrt_int(sum, table->where) : sum);
}

static bool has_nan(const double *values, size_t count)
{
    for (size_t i = 0; i + 1 < count; i += 2)
        if (isunordered(values[i], values[i + 1]))
            return true;
    return count && isnan(values[count - 1]);
}

void table_check_rows(const Table *table)
{
    const Space *space = table->space;
    for (VrtVertex vertex = 0;
         space->has_stray_ids && table->traits & VRT_CELLS && vertex < space->count; vertex++)
        if (vrt_has(&table->head, vertex))
            table_check_key(table, space->head.ids[vertex], table->where);
    if (table->aggregate != VRT_SUM || !is_floating(table->columns[table->group].type) ||
        table->traits & VRT_KEEPS_NAN)
        return;
    const Column *column = &table->columns[table->group];
    bool any = false;
    VrtRow first = 0, end = table_row_bound(table);
    if (table->traits & VRT_CELLS && column->type == VRT_DOUBLE) {
        any = has_nan(column->values.data, space->own_end);
        first = space->proxy_end;
    }
    for (VrtRow row = first; row < end; row++)
        any |= isnan(column_load(column, row).f);
    if (any)
        fail_on_nan(table, column);
}

static inline void store_from(Table *table, VrtRow row, int first, const VrtValue *values)
{
    for (int i = first; i < table->width; i++)
        column_store(&table->columns[i], row, stored_form(table, &table->columns[i], values[i]));
}

static bool has_smaller_witness(const Table *table, VrtRow row, const VrtValue *values)
{
    for (int i = table->group + 1; i < table->width; i++) {
        const Column *column = &table->columns[i];
        int order = compare_values(stored_form(table, column, values[i]), column_load(column, row),
                                   column->type);
        if (order)
            return order < 0;
    }
    return false;
}

static VrtValue combined(const Table *table, VrtValue old, VrtValue value)
{
    switch (table->aggregate) {
    case VRT_SUM:
        return table_add(table, old, value);
    case VRT_BITOR:
        return VRT_I(old.i | value.i);
    case VRT_BITAND:
        return VRT_I(old.i & value.i);
    default:
        return stored_form(table, &table->columns[table->group], table->meet(old, value));
    }
}

static inline MergeEffect combine(Table *table, VrtRow row, const VrtValue *values)
{
    if (!table->aggregate)
        return MERGE_NOTHING;
    Column *column = &table->columns[table->group];
    VrtValue old = column_load(column, row);
    VrtValue value = stored_form(table, column, values[table->group]);
    if (table->aggregate == VRT_MIN || table->aggregate == VRT_MAX) {
        int order = compare_values(value, old, column->type);
        bool better = table->aggregate == VRT_MIN ? order < 0 : order > 0;
        if (!better && (order || !has_smaller_witness(table, row, values)))
            return MERGE_NOTHING;
        column_store(column, row, value);
        store_from(table, row, table->group + 1, values);
        return better ? MERGE_IMPROVED : MERGE_WITNESS;
    }
    value = combined(table, old, value);
    column_store(column, row, value);
    return value.i != old.i || table->aggregate == VRT_SUM ? MERGE_IMPROVED : MERGE_NOTHING;
}

void table_combine(Table *table, VrtRow row, const VrtValue *values)
{
    combine(table, row, values);
}

/* ---- The index of a growing table. An entry is 32 bits of hash above a row number plus 1. ---- */

static inline uint64_t hash_group(const Table *table, VrtVertex vertex, const VrtValue *stored)
{
    uint64_t hash = vertex;
    for (int i = 0; i < table->group; i++)
        // NOLINTNEXTLINE(*UndefinedBinaryOperatorResult): callers fill at least the group
        hash = hash_word(hash * UINT64_C(0xd6e8feb86659fd93) + (uint64_t)stored[i].i);
    return table->group ? hash : hash_word(hash);
}

static inline bool is_group(const Table *table, VrtRow row, VrtVertex vertex,
                            const VrtValue *stored)
{
    for (int i = 0; i < table->group; i++)
        if (column_load(&table->columns[i], row).i != stored[i].i)
            return false;
    return table_vertex(table, row) == vertex;
}

static inline uint64_t *find_entry(const Table *table, uint32_t hash, VrtVertex vertex,
                                   const VrtValue *stored)
{
    uint64_t *entries = table->index.data;
    for (size_t at = hash;; at++) {
        uint64_t *entry = &entries[at & (table->index.capacity - 1)];
        if (!*entry ||
            (*entry >> 32 == hash && is_group(table, (VrtRow)*entry - 1, vertex, stored)))
            return entry;
    }
}

static void grow_index(Table *table)
{
    Array larger = {.width = sizeof(uint64_t)};
    array_grow(&larger, 2 * table->index.capacity);
    uint64_t *old = table->index.data, *entries = larger.data;
    for (size_t i = 0, mask = larger.capacity - 1; i < table->index.capacity; i++) {
        size_t at = old[i] >> 32;
        if (!old[i])
            continue;
        while (entries[at & mask])
            at++;
        entries[at & mask] = old[i];
    }
    array_swap(&table->index, &larger);
    array_release(&larger);
}

VrtRow vrt_find_row(const VrtTable *head, VrtVertex vertex, const VrtValue *group)
{
    const Table *table = (const Table *)head;
    VrtValue stored[MOST_COLUMNS];
    if (!table->count)
        return VRT_NONE;
    for (int i = 0; i < table->group; i++)
        stored[i] = column_probe(&table->columns[i], group[i]);
    return (VrtRow)*find_entry(table, (uint32_t)hash_group(table, vertex, stored), vertex, stored) -
           1;
}

void table_stored_row(const Table *table, const VrtValue *values, VrtValue *stored)
{
    stored->i = 0;
    for (int i = 0; i < table->width; i++)
        stored[i] = stored_form(table, &table->columns[i], values[i]);
}

static Merge merge_row(Table *table, VrtVertex vertex, const VrtValue *values)
{
    VrtValue stored[MOST_COLUMNS];
    if (table->best) {
        best_rows_offer(table, vertex, values);
        return (Merge){MERGE_NOTHING, VRT_NONE};
    }
    table_stored_row(table, values, stored);
    if (table->filter && !(table->traits & VRT_PAIRS) &&
        !bloom_add(table->filter, hash_group(table, vertex, stored)))
        return (Merge){MERGE_NOTHING, VRT_NONE};
    if (table->traits & VRT_SORTED)
        return (Merge){MERGE_ADDED, table_append(table, vertex, stored)};
    if (table->traits & VRT_PAIRS)
        return pairs_add(table, vertex, (VrtVertex)stored->i)
                   ? (Merge){MERGE_ADDED, pairs_link(table, vertex, (VrtVertex)stored->i)}
                   : (Merge){MERGE_NOTHING, VRT_NONE};
    if (table->filter)
        return (Merge){MERGE_ADDED, table_link(table, vertex, stored)};
    if (3 * (size_t)table->count >= 2 * table->index.capacity)
        grow_index(table);
    uint32_t hash = (uint32_t)hash_group(table, vertex, stored);
    uint64_t *entry = find_entry(table, hash, vertex, stored);
    if (*entry)
        return (Merge){combine(table, (VrtRow)*entry - 1, values), (VrtRow)*entry - 1};
    VrtRow row = table_link(table, vertex, stored);
    *entry = (uint64_t)hash << 32 | (row + 1);
    return (Merge){MERGE_ADDED, row};
}

static void check_term(const Table *table, VrtValue term)
{
    char text[LONGEST_NUMBER];
    VrtType type = table->columns[table->group].type;
    if (is_floating(type) ? term.f < 0 : term.i < 0)
        vrt_fail(table->where,
                 "the $sum of %s is compared within its own cycle, so it must only rise, but it is "
                 "given the term %.*s",
                 table->name, (int)format_number(text, term, type), text);
}

Merge table_merge(Table *table, VrtVertex vertex, const VrtValue *values)
{
    if (table->traits & VRT_TALLY)
        check_term(table, values[table->group]);
    if (table->space->has_stray_ids)
        table_check_key(table, table->space->head.ids[vertex], table->where);
    if (!(table->traits & VRT_CELLS))
        return merge_row(table, vertex, values);
    if (table->head.state[vertex])
        return (Merge){combine(table, vertex, values), vertex};
    table->head.state[vertex] = ROW_PRESENT;
    store_from(table, vertex, 0, values);
    return (Merge){MERGE_ADDED, vertex};
}
