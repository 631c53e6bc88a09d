/* Where a row goes: into an own vertex or a proxy's cell at once, and otherwise into the mail. */
#include "vertex_rt/engine/activate.h"
#include "vertex_rt/store/pairs.h"

enum { PARTNERS_AT_ONCE = 128 };

void vrt_put(VrtTable *head, VrtVertex vertex, const VrtValue *row)
{
    const Table *table = table_of(head);
    const Space *space = table->space;
    Derived *derived = &engine.by_number[table->number];
    if (derived->quick && space->kind != SPACE_REPLICATED &&
        engine_try_improve(derived, vertex, *row))
        return;
    for (int rank = 0; space->kind == SPACE_REPLICATED && rank < bsp_size(); rank++)
        if (rank != bsp_rank())
            mail_row(derived, (Home){rank, VRT_ONLY_VERTEX}, vertex, row);
    if (table->traits & VRT_CELLS || space_owns(space, vertex))
        engine_merge(derived, vertex, row);
    else
        mail_row(derived, *space_home(space, vertex), vertex, row);
}

static inline void put_pair(Derived *derived, VrtVertex vertex, VrtVertex partner)
{
    Table *table = derived->table;
    if (!pairs_add(table, vertex, partner))
        return;
    if (space_owns(table->space, vertex)) {
        engine_add_pair(derived, vertex, partner);
    } else {
        VrtValue id = table->columns->space->head.ids[partner];
        mail_row(derived, *space_home(table->space, vertex), vertex, &id);
    }
}

void vrt_put_resolved(VrtTable *head, VrtVertex vertex, const VrtValue *row)
{
    Table *table = table_of(head);
    Derived *derived = &engine.by_number[table->number];
    if (table->traits & VRT_PAIRS) {
        put_pair(derived, vertex, (VrtVertex)row->i);
    } else if (derived->appends && space_owns(table->space, vertex) &&
               !table->space->has_stray_ids) {
        table_append(table, vertex, row);
    } else {
        VrtValue values[MOST_COLUMNS];
        for (int i = 0; i < table->width; i++)
            values[i] =
                table->columns[i].space ? table->columns[i].space->head.ids[row[i].i] : row[i];
        vrt_put(head, vertex, values);
    }
}

/* Most partners are known already, and are dropped without a branch. */
static size_t keep_unmarked(const VrtTable *table, VrtVertex vertex, const VrtVertex *partners,
                            size_t count, VrtVertex *kept)
{
    VrtPairBits bits = table->bits[vertex];
    size_t left = 0;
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
    Derived *derived = &engine.by_number[table_of(head)->number];
    const Bloom *filter = space_owns(derived->table->space, vertex) ? derived->table->filter : NULL;
    VrtVertex kept[PARTNERS_AT_ONCE];
    vrt_messages += rows.end - rows.row;
    for (VrtRow count; rows.row < rows.end; rows.row += count) {
        count = MIN(rows.end - rows.row, PARTNERS_AT_ONCE);
        size_t left = filter ? keep_unfiltered(filter, vertex, *column + rows.row, count, kept)
                             : keep_unmarked(head, vertex, *column + rows.row, count, kept);
        for (size_t i = 0; i < left; i++)
            // NOLINTNEXTLINE(*CallAndMessage): keep_unmarked() has written that many
            put_pair(derived, vertex, kept[i]);
    }
}

void put_received(Derived *derived, VrtVertex vertex, const VrtValue *values)
{
    Table *table = derived->table;
    Space *addressed = table->width == 1 ? table->columns->space : NULL;
    if (addressed && table->traits & VRT_PAIRS)
        put_pair(derived, vertex, space_vertex(addressed, *values));
    else if (addressed && derived->appends && !table->space->has_stray_ids)
        table_append(table, vertex, &VRT_I(space_vertex(addressed, *values)));
    else
        engine_merge(derived, vertex, values);
}
