/* The rules that every loop has and no user writes; see s2bsp_short.h. Each is one call of a first
 * superstep, as its function would be. */
#include "vertex_rt/engine/pausing.h"
#include "vertex_rt/engine/state.h"

typedef struct {
    Table *head;
    const Table *source, *other; /* the second may be NULL */
    int column;
    int64_t round;
} Chore;

typedef void ChoreStep(const Chore *chore, const VrtVertex *vertices, uint32_t count);

static bool begins_on_rank_0(const Table *head, const char *where)
{
    if (!pausing_begin_call(NULL, false) || bsp_rank() > 0)
        return false;
    vrt_enter_rule(where, &head->head);
    return true;
}

/* Gives `step` the own vertices that have rows in the source, some at a time. */
static void do_chore(ChoreStep *step, Chore chore)
{
    if (!chore.source->keyed) {
        if (begins_on_rank_0(chore.head, chore.head->where) && table_has_rows(chore.source))
            step(&chore, &(VrtVertex){VRT_ONLY_VERTEX}, 1);
        return;
    }
    for (VrtRun run = {0}; vrt_next_run(&chore.source->head, &run);)
        if (run.visited) {
            vrt_enter_rule(chore.head->where, &chore.head->head);
            step(&chore, run.vertices, run.visited);
        }
}

static VrtSpan rows_at(const Table *table, VrtVertex vertex)
{
    return table->traits & VRT_CELLS ? (VrtSpan){vertex, vertex + 1}
                                     : vrt_round_rows(&table->head, vertex);
}

static void keep_rows(const Chore *chore, const VrtVertex *vertices, uint32_t count)
{
    const Table *source = chore->source;
    int place = chore->column - source->keyed;
    VrtValue row[MOST_COLUMNS];
    row[place] = VRT_I(chore->round);
    for (const VrtVertex *at = vertices; at < vertices + count; at++)
        for (VrtSpan rows = rows_at(source, *at); rows.row < rows.end; rows.row++) {
            for (int i = 0; i < source->width; i++)
                row[i + (i >= place)] = column_value(&source->columns[i], rows.row);
            vrt_send_row(&chore->head->head, *at, row);
        }
}

void vrt_keep_round(VrtTable *kept, const VrtTable *round, int column, int64_t number)
{
    do_chore(keep_rows, (Chore){table_of(kept), (const Table *)round, NULL, column, number});
}

static void send_last(const Chore *chore, const VrtVertex *vertices, uint32_t count)
{
    const Column *column = table_column(chore->source, chore->column);
    int64_t least = INT64_MAX, most = INT64_MIN;
    for (const VrtVertex *at = vertices; at < vertices + count; at++)
        for (VrtSpan rows = rows_at(chore->source, *at); rows.row < rows.end; rows.row++) {
            int64_t round = column_value(column, rows.row).i;
            least = MIN(least, round);
            most = MAX(most, round);
        }
    if (least <= most)
        vrt_send_row(&chore->head->head, VRT_ONLY_VERTEX,
                     &VRT_I(chore->head->aggregate == VRT_MAX ? most : least));
}

void vrt_find_last_round(VrtTable *last, const VrtTable *kept, int column)
{
    do_chore(send_last, (Chore){table_of(last), (const Table *)kept, NULL, column, 0});
}

static void carry_cells(const Chore *chore, const VrtVertex *vertices, uint32_t count)
{
    VrtTable *head = &chore->head->head;
    const VrtTable *other = chore->other ? &chore->other->head : NULL;
    Column from = *chore->source->columns, to = *chore->head->columns;
    for (const VrtVertex *at = vertices; at < vertices + count; at++) {
        if (other && vrt_has(other, *at))
            continue;
        VrtValue value = column_load(&from, *at);
        if (vrt_has(head, *at)) {
            vrt_send_row(head, *at, &value);
        } else {
            vrt_send_mark(head, *at);
            column_store(&to, *at, value);
        }
    }
}

void vrt_copy_cells(VrtTable *table, const VrtTable *source, const VrtTable *unless)
{
    do_chore(carry_cells,
             (Chore){table_of(table), (const Table *)source, (const Table *)unless, 0, 0});
}

static bool has_same_cell(const Table *table, const Table *other, VrtVertex vertex)
{
    bool is_same = vrt_has(&other->head, vertex);
    for (int i = 0; is_same && i < table->width; i++) {
        VrtValue own = column_value(&table->columns[i], vertex),
                 others = column_value(&other->columns[i], vertex);
        is_same = is_floating(table->columns[i].type) ? own.f == others.f : own.i == others.i;
    }
    return is_same;
}

static void flag_new_row(const Chore *chore, const VrtVertex *vertices, uint32_t count)
{
    VrtTable *flag = &chore->head->head;
    for (uint32_t i = 0; i < count && !vrt_has(flag, VRT_ONLY_VERTEX); i++)
        if (!chore->other || !has_same_cell(chore->source, chore->other, vertices[i]))
            vrt_send_mark(flag, VRT_ONLY_VERTEX);
}

void vrt_flag_if_differs(VrtTable *flag, const VrtTable *table, const VrtTable *other)
{
    do_chore(flag_new_row,
             (Chore){table_of(flag), (const Table *)table, (const Table *)other, 0, 0});
}

void vrt_flag_if_any(VrtTable *flag, const VrtTable *table)
{
    vrt_flag_if_differs(flag, table, NULL);
}

void vrt_flag_if_none(VrtTable *flag, const VrtTable *table)
{
    if (begins_on_rank_0(table_of(flag), table_of(flag)->where) &&
        !table_has_rows((const Table *)table))
        vrt_send_mark(flag, VRT_ONLY_VERTEX);
}

static void send_to_copy(void *copy, const VrtValue *row)
{
    vrt_send_row(copy, VRT_ONLY_VERTEX, row);
}

void vrt_broadcast(VrtTable *copy, const VrtTable *source)
{
    if (begins_on_rank_0(table_of(copy), ((const Table *)source)->where))
        table_each_row((const Table *)source, send_to_copy, copy);
}
