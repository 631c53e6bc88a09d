/* Where a row goes: into an own vertex or a proxy's cell at once, and otherwise into the mail. */
#include "vertex_rt/engine/put.h"

#include "vertex_rt/engine/activate.h"
#include "vertex_rt/engine/adjusting.h"
#include "vertex_rt/engine/crew.h"
#include "vertex_rt/engine/lanes.h"
#include "vertex_rt/engine/mail.h"
#include "vertex_rt/engine/pairing.h"
#include "vertex_rt/store/best_rows.h"
#include "vertex_rt/store/pairs.h"

enum { PARTNERS_AT_ONCE = 128, WORTH_FILTERING = 16 };

/* Adds a row in stored form to an own vertex, if the table `appends` and has room. A floating value
 * that is 0 or NaN needs more care. */
static inline __attribute__((always_inline)) bool try_append(Table *table, VrtVertex vertex,
                                                             const VrtValue *stored)
{
    VrtRow row = table->count;
    if (vertex >= table->space->own_end || row == table->capacity || table->space->has_stray_ids)
        return false;
    for (int i = 0, width = table->width; i < width; i++) {
        if (table->columns[i].type == VRT_DOUBLE && !islessgreater(stored[i].f, 0))
            return false;
        column_store(&table->columns[i], row, stored[i]);
    }
    ((VrtVertex *)table->vertices.data)[row] = vertex;
    table->count = row + 1;
    return true;
}

static __attribute__((noinline)) void defer_row(DeferredKind kind, const Table *table,
                                                VrtVertex vertex, const VrtValue *row)
{
    crew_defer(kind, table->number, vertex, row, table->width);
}

static __attribute__((noinline)) void put_row(VrtTable *head, VrtVertex vertex, const VrtValue *row)
{
    if (deferring) {
        defer_row(DEFERRED_ROW, table_of(head), vertex, row);
        return;
    }
    const Table *table = head->lane ? table_of(head)->lanes->cells : table_of(head);
    const Space *space = table->space;
    Derived *derived = &epoch()->by_number[table->number];
    row += head->lane != NULL;
    if (derived->quick && space->kind != SPACE_REPLICATED &&
        engine_try_improve(derived, vertex, *row))
        return;
    if (derived->appends_values && try_append(derived->table, vertex, row))
        return;
    // NOLINTNEXTLINE(*CallAndMessage): a table that counts has a column, which `row` holds
    if (derived->counts && engine_try_count(derived, vertex, row->i))
        return;
    if (derived->marks && engine_try_mark(derived, vertex))
        return;
    // NOLINTNEXTLINE(*UndefinedBinaryOperatorResult): so has one of increments
    if (table->head.increments && row->f >= 0 && engine_try_add(derived, vertex, row->f))
        return;
    if (derived->ledger) {
        adjusting_put(derived, vertex, row);
        return;
    }
    if (table->best && space_owns(space, vertex) && !space->has_stray_ids) {
        best_rows_offer(derived->table, vertex, row);
        return;
    }
    for (int rank = 0; space->kind == SPACE_REPLICATED && rank < bsp_size(); rank++)
        if (rank != bsp_rank())
            mail_row(derived, (Home){rank, VRT_ONLY_VERTEX}, vertex, row);
    if (table->traits & VRT_CELLS || space_owns(space, vertex))
        engine_merge(derived, vertex, row);
    else
        mail_row(derived, *space_home(space, vertex), vertex, row);
}

/* The commonest call comes first, and saves few registers. */
void vrt_put(VrtTable *head, VrtVertex vertex, const VrtValue *row)
{
    const Table *table = table_of(head);
    Derived *derived = deferring ? NULL : &epoch()->by_number[table->number];
    if (deferring || !derived->quick || table->space->kind == SPACE_REPLICATED ||
        !engine_try_improve(derived, vertex, *row))
        put_row(head, vertex, row);
}

static __attribute__((noinline)) void put_resolved(VrtTable *head, VrtVertex vertex,
                                                   const VrtValue *row)
{
    Table *table = table_of(head);
    Derived *derived = &epoch()->by_number[table->number];
    if (head->lane) {
        vrt_put(head, vertex, row);
    } else if (table->traits & VRT_PAIRS && !head->is_adjusted) {
        pairing_put(derived, vertex, &(VrtVertex){(VrtVertex)row->i}, 1);
    } else if (derived->appends && !derived->has_doubles && space_owns(table->space, vertex) &&
               !table->space->has_stray_ids) {
        table_append(table, vertex, row);
    } else {
        VrtValue values[MOST_COLUMNS];
        for (int i = 0; i < table->width; i++)
            values[i] =
                table->columns[i].space ? table->columns[i].space->head.ids[row[i].i] : row[i];
        if (derived->appends && !derived->ledger && !space_owns(table->space, vertex))
            mail_row(derived, *space_home(table->space, vertex), vertex, values);
        else
            vrt_put(head, vertex, values);
    }
}

void vrt_put_resolved(VrtTable *head, VrtVertex vertex, const VrtValue *row)
{
    Table *table = table_of(head);
    if (deferring) {
        defer_row(DEFERRED_RESOLVED_ROW, table, vertex, row);
        return;
    }
    const Derived *derived = &epoch()->by_number[table->number];
    if (derived->appends && (mail_address(derived, vertex, row) || try_append(table, vertex, row)))
        return;
    put_resolved(head, vertex, row);
}

/* Most partners are known already, and are dropped without a branch. */
static size_t keep_unmarked(const VrtTable *table, VrtVertex vertex, const VrtVertex *partners,
                            size_t count, VrtVertex *kept)
{
    VrtPairBits bits = table->bits[vertex];
    size_t left = 0;
    if (bits.count >= ((const Table *)table)->columns->space->count) {
        const uint64_t *words = table->words + bits.start;
        for (size_t i = 0; i < count; i++) {
            VrtVertex partner = kept[left] = partners[i];
            left += ~words[partner / 64] >> partner % 64 & 1;
        }
        return left;
    }
    for (size_t i = 0; i < count; i++) {
        VrtVertex partner = kept[left] = partners[i];
        left += partner >= bits.count
                    ? 1
                    : ~table->words[bits.start + partner / 64] >> partner % 64 & 1;
    }
    return left;
}

static size_t keep_unfiltered(const Bloom *filter, VrtVertex vertex, const VrtVertex *partners,
                              size_t count, VrtVertex *kept)
{
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        kept[left] = partners[i];
        left += !bloom_has(filter, pair_hash(vertex, partners[i]));
    }
    return left;
}

void vrt_put_partners(VrtTable *head, VrtVertex vertex, VrtVertex *const *column, VrtSpan rows)
{
    Derived *derived = &epoch()->by_number[table_of(head)->number];
    const Table *table = derived->table;
    const Bloom *filter = table->filter && space_owns(table->space, vertex) ? table->filter : NULL;
    VrtVertex kept[PARTNERS_AT_ONCE];
    vrt_messages += rows.end - rows.row;
    for (; head->is_adjusted && rows.row < rows.end; rows.row++)
        vrt_put_resolved(head, vertex, &VRT_I((*column)[rows.row]));
    if (vrt_any(rows) && vrt_count(rows) < WORTH_FILTERING && pairing_batches(table, vertex)) {
        pairing_put(derived, vertex, *column + rows.row, rows.end - rows.row);
        return;
    }
    for (VrtRow count; rows.row < rows.end; rows.row += count) {
        count = MIN(rows.end - rows.row, PARTNERS_AT_ONCE);
        size_t left = filter ? keep_unfiltered(filter, vertex, *column + rows.row, count, kept)
                             : keep_unmarked(head, vertex, *column + rows.row, count, kept);
        if (left)
            pairing_put(derived, vertex, kept, left);
    }
}

static inline bool try_append_values(Table *table, VrtVertex vertex, const VrtValue *values)
{
    VrtValue stored[MOST_COLUMNS];
    for (int i = 0; i < table->width; i++)
        stored[i] = table->columns[i].space
                        ? VRT_I(space_vertex(table->columns[i].space, values[i]))
                        : values[i];
    return try_append(table, vertex, stored);
}

void put_received(Derived *derived, VrtVertex vertex, const VrtValue *values)
{
    Table *table = derived->table;
    Space *addressed = table->width == 1 ? table->columns->space : NULL;
    if (derived->ledger)
        adjusting_receive(derived, vertex, values);
    else if ((derived->counts && engine_try_count(derived, vertex, values->i)) ||
             (derived->marks && engine_try_mark(derived, vertex)) ||
             (derived->appends_values && try_append(table, vertex, values)))
        return;
    else if (addressed && table->traits & VRT_PAIRS)
        pairing_put(derived, vertex, &(VrtVertex){space_vertex(addressed, *values)}, 1);
    else if (!derived->appends || !try_append_values(table, vertex, values))
        engine_merge(derived, vertex, values);
}
