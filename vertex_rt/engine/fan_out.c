/* Collects the sends of each fan-out, and chooses between push and pull (Beamer, Asanovic and
 * Patterson). Both give the same cells, so each rank chooses for itself. */
#include "vertex_rt/engine/fan_out.h"

/* A pull pays once this share of the edges is active. It is small where the first hit ends a scan.
 */
enum { SHARE_WITH_EARLY_EXIT = 20, SHARE_OTHERWISE = 3, SPARE_SENDS = 1024 };

static _Thread_local GPtrArray *fans;

static Grading grading_for(const Table *table)
{
    VrtAggregate aggregate = table->aggregate;
    VrtType type = table->width ? table->columns->type : VRT_INT;
    if (!(table->traits & VRT_CELLS) || table->width != (aggregate != 0) || aggregate > VRT_BITOR ||
        type == VRT_FLOAT || type == VRT_STRING || (aggregate == VRT_SUM && type != VRT_DOUBLE))
        vrt_fail(table->where, "%s cannot take a fan-out; see vrt_fan_out()", table->name);
    if (!aggregate || aggregate == VRT_SUM)
        return (Grading){aggregate ? CELLS_SUM : CELLS_PRESENCE, 0, false};
    return (Grading){type == VRT_INT    ? CELLS_INT
                     : type == VRT_LONG ? CELLS_LONG
                                        : CELLS_DOUBLE,
                     aggregate == VRT_MIN   ? 0
                     : aggregate == VRT_MAX ? UINT64_MAX
                                            : ~SIGN_BIT,
                     aggregate == VRT_BITOR};
}

static Reverse *reverse_for(const Column *targets)
{
    for (guint i = 0; i < fans->len; i++)
        if (((VrtFanOut *)fans->pdata[i])->targets == targets)
            return ((VrtFanOut *)fans->pdata[i])->reverse;
    return g_new0(Reverse, 1);
}

VrtFanOut *vrt_fan_out(VrtTable *head, const VrtTable *edges, int column, bool repeats)
{
    Table *table = table_of(head);
    VrtFanOut *fan = g_new(VrtFanOut, 1);
    if (!fans)
        fans = g_ptr_array_new();
    *fan = (VrtFanOut){.table = table,
                       .edges = (const Table *)edges,
                       .targets = table_column((const Table *)edges, column),
                       .repeats = repeats,
                       .grading = grading_for(table),
                       .empty_grade = NO_GRADE,
                       .sends = {.width = sizeof(Send)},
                       .inbox = {.width = sizeof(uint64_t)}};
    fan->outbox = (Array){.width = sizeof(uint64_t),
                          .fill = fan->grading.kind == CELLS_SUM ? NO_SUM : NO_GRADE};
    fan->reverse = reverse_for(fan->targets);
    if (table->width) {
        uint64_t fill = table->columns->values.fill;
        fan->empty_grade = grade_of(
            fan->grading, VRT_I(fan->grading.kind == CELLS_INT ? (int32_t)fill : (int64_t)fill));
    }
    g_ptr_array_add(fans, fan);
    return fan;
}

static bool has_reverse(const VrtFanOut *fan)
{
    return fan->reverse->version == fan->edges->version;
}

void fan_out_lay_out_inputs(void)
{
    for (guint i = 0; fans && i < fans->len; i++) {
        VrtFanOut *fan = fans->pdata[i];
        if (fan->repeats && fan->edges->sealed && !has_reverse(fan))
            reverse_build(fan->reverse, fan->edges, fan->targets);
    }
}

static bool all_sends_are_equal(const VrtFanOut *fan)
{
    const Send *sends = fan->sends.data;
    for (size_t i = 1; i < fan->send_count; i++)
        if (sends[i].value.i != sends->value.i)
            return false;
    return true;
}

/* Other edges than those of an input are reversed when a pull would pay for the second time. */
static bool should_pull(VrtFanOut *fan)
{
    uint64_t active = fan->waiting_edges, all = fan->edges->count;
    if (active * SHARE_WITH_EARLY_EXIT < all || active < fan->table->space->count / 2 ||
        (active * SHARE_OTHERWISE < all &&
         (fan->grading.kind == CELLS_SUM || !all_sends_are_equal(fan))))
        return false;
    if (!has_reverse(fan) && fan->pushed_version == fan->edges->version)
        reverse_build(fan->reverse, fan->edges, fan->targets);
    fan->pushed_version = fan->edges->version;
    return has_reverse(fan);
}

static void deliver(VrtFanOut *fan)
{
    if (should_pull(fan))
        pull_sends(fan);
    else
        push_sends(fan);
    engine.deferred_work -= fan->waiting_edges;
    fan->send_count = fan->waiting_edges = 0;
}

void fan_out_deliver(void)
{
    for (guint i = 0; engine.deferred_work && i < fans->len; i++)
        if (((VrtFanOut *)fans->pdata[i])->send_count)
            deliver(fans->pdata[i]);
}

/* A NaN must be reported, and the worst value would pass for no message at all. */
static inline bool is_ordinary(const VrtFanOut *fan, VrtValue value)
{
    if (fan->grading.kind >= CELLS_DOUBLE)
        return isfinite(value.f) || (fan->grading.kind == CELLS_DOUBLE && !isnan(value.f) &&
                                     grade_of(fan->grading, value) != fan->empty_grade);
    return grade_of(fan->grading, value) != fan->empty_grade;
}

static __attribute__((noinline)) void send_one_by_one(const VrtFanOut *fan, VrtSpan rows,
                                                      VrtValue value)
{
    for (; rows.row < rows.end; rows.row++)
        vrt_put(&fan->table->head, (VrtVertex)column_load(fan->targets, rows.row).i, &value);
}

void vrt_send_to_all(VrtFanOut *fan, VrtVertex vertex, VrtValue value)
{
    VrtSpan rows = vrt_rows(&fan->edges->head, vertex);
    VrtRow edges = rows.end - rows.row;
    vrt_messages += edges;
    if (fan->grading.kind >= CELLS_DOUBLE)
        value.f += 0.0;
    if (!edges || engine.tracing || !is_ordinary(fan, value)) {
        send_one_by_one(fan, rows, value);
        return;
    }
    array_ensure(&fan->sends, fan->send_count + 1);
    ((Send *)fan->sends.data)[fan->send_count++] = (Send){vertex, value};
    fan->waiting_edges += edges;
    engine.deferred_work += edges;
    if (fan->send_count > (size_t)fan->edges->space->count + SPARE_SENDS)
        deliver(fan);
}
