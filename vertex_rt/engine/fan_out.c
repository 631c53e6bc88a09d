/* Collects the sends of each fan-out, and chooses between push and pull (Beamer, Asanovic and
 * Patterson). Both give the same cells, so each rank chooses for itself. */
#include "vertex_rt/engine/fan_out.h"

#include "vertex_rt/engine/crew.h"
#include "vertex_rt/engine/splitting.h"
#include "vertex_rt/store/accounts.h"

/* A pull pays once this share of the edges is active. It is small where the first hit ends a scan.
 */
enum { SHARE_WITH_EARLY_EXIT = 20, SHARE_OTHERWISE = 3, SPARE_SENDS = 1024 };
enum { MOST_HOPS_BEFORE_MIRRORS = 4 };

typedef struct Fans {
    GPtrArray *all;
    guint declared; /* the first so many are the program's own */
} Fans;

PROGRAM_PART(Fans, fans, .all = program_list())

static Grading grading_for(const Table *table)
{
    VrtAggregate aggregate = table->aggregate;
    VrtType type = table->width ? table->columns->type : VRT_INT;
    bool is_witnessed =
        table->width == 2 && (aggregate == VRT_MIN || aggregate == VRT_MAX) && !table->group;
    if (!(table->traits & VRT_CELLS) || table->width != (aggregate != 0) + is_witnessed ||
        (aggregate == VRT_SUM && type != VRT_DOUBLE))
        vrt_fail(table->where, "%s cannot take a fan-out; see vrt_fan_out()", table->name);
    if (aggregate > VRT_BITOR || type == VRT_FLOAT || type == VRT_STRING)
        return (Grading){CELLS_UNGRADED, 0, false};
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

VrtFanOut *fan_out_new(Table *table, const Table *edges, const Column *targets,
                       const Column *weights)
{
    VrtFanOut *fan = program_allocate(sizeof *fan);
    *fan = (VrtFanOut){.table = table,
                       .edges = edges,
                       .targets = targets,
                       .weights = weights,
                       .number = fans()->all->len,
                       .grading = grading_for(table),
                       .empty_grade = NO_GRADE,
                       .vertices = {.width = sizeof(VrtVertex)},
                       .values = {.width = sizeof(VrtValue)},
                       .senders = {.width = sizeof(uint64_t)},
                       .inbox = {.width = sizeof(uint64_t), .fill = NO_SUM}};
    fan->outbox = (Array){.width = sizeof(uint64_t),
                          .fill = fan->grading.kind == CELLS_SUM ? NO_SUM : NO_GRADE};
    fan->reversals = reversals_of((Column *)(weights ? weights : targets));
    if (table->width) {
        uint64_t fill = table->columns->values.fill;
        fan->empty_grade = grade_of(
            fan->grading, VRT_I(fan->grading.kind == CELLS_INT ? (int32_t)fill : (int64_t)fill));
    }
    g_ptr_array_add(fans()->all, fan);
    return fan;
}

VrtFanOut *vrt_fan_out(VrtTable *head, const VrtTable *edges, int column, bool repeats)
{
    const Table *table = (const Table *)edges;
    VrtFanOut *fan = fan_out_new(table_of(head), table, table_column(table, column), NULL);
    fan->repeats = repeats;
    fans()->declared = fans()->all->len;
    return fan;
}

VrtFanOut *vrt_weighted(VrtFanOut *fan, int weights)
{
    fan->weights = table_column(fan->edges, weights);
    fan->reversals = reversals_of((Column *)fan->weights);
    return fan;
}

const GPtrArray *fan_out_all(void)
{
    return fans()->all;
}

bool fan_out_exists(const Table *table, const Table *edges)
{
    for (guint i = 0; i < fans()->all->len; i++)
        if (((VrtFanOut *)fans()->all->pdata[i])->table == table &&
            ((VrtFanOut *)fans()->all->pdata[i])->edges == edges)
            return true;
    return false;
}

static bool has_witness(const VrtFanOut *fan)
{
    return fan->table->width > 1;
}

static bool is_laid_out(const VrtFanOut *fan)
{
    if (fan->grading.kind == CELLS_SUM)
        return fan->edges->version == fan->reversals->slices.version;
    return fan->edges->version == fan->reversals->reverse.version &&
           (fan->reversals->reverse.is_by_id || !has_witness(fan));
}

static void lay_out(const VrtFanOut *fan)
{
    if (is_laid_out(fan))
        return;
    if (fan->grading.kind == CELLS_SUM)
        slices_build(&fan->reversals->slices, fan->edges, fan->targets, fan->weights);
    else
        reverse_build(&fan->reversals->reverse, fan->edges, fan->targets, has_witness(fan));
}

void fan_out_lay_out_inputs(void)
{
    for (guint i = 0; i < fans()->all->len; i++) {
        VrtFanOut *fan = fans()->all->pdata[i];
        if (!fan->repeats || !fan->edges->sealed || fan->grading.kind == CELLS_UNGRADED)
            continue;
        splitting_try(fan);
        fan = fan->splitting ? fan->splitting->twin : fan;
        lay_out(fan);
        fan->dense_version = fan->edges->version;
        fan->skips_list = fan->grading.kind == CELLS_SUM && !fan->reversals->slices.has_odd_weights;
        if (fan->skips_list)
            pull_sums_prepare(fan);
    }
}

static bool pull_pays(const VrtFanOut *fan, uint64_t edges)
{
    bool exits_early = fan->grading.kind != CELLS_SUM && !fan->sends_differ;
    return (exits_early || !has_witness(fan)) &&
           edges * (exits_early ? SHARE_WITH_EARLY_EXIT : SHARE_OTHERWISE) >= fan->edges->count &&
           edges >= fan->table->space->count / 2;
}

/* Other edges than an input's are laid out when a pull would pay for the second time. */
static void note_that_pull_pays(VrtFanOut *fan)
{
    if (fan->dense_version == fan->edges->version)
        lay_out(fan);
    fan->dense_version = fan->edges->version;
}

bool fan_out_may_pull(VrtFanOut *fan, uint64_t edges)
{
    if (!pull_pays(fan, edges))
        return false;
    note_that_pull_pays(fan);
    return is_laid_out(fan);
}

static void deliver(VrtFanOut *fan)
{
    Account *before = profile_resume(fan->sender);
    bool pays = pull_pays(fan, fan->waiting_edges), sum = fan->grading.kind == CELLS_SUM;
    bool skipped = fan->skips_list && fan->dense_version == fan->edges->version;
    if (pays)
        note_that_pull_pays(fan);
    bool pulls = (pays || skipped) && is_laid_out(fan) && !fan->reversals->slices.has_odd_weights;
    if (pulls)
        (sum ? pull_sums : has_witness(fan) ? pull_witnesses : pull_meets)(fan);
    else
        (has_witness(fan) ? push_witnesses : push_sends)(fan);
    tally()->deferred_work -= fan->waiting_edges;
    fan->send_count = fan->waiting_edges = 0;
    fan->sends_differ = false;
    fan->skips_list = pulls && pays && sum && (epoch()->mode == MODE_BSP || epoch()->sweeps_all);
    profile_resume(before);
}

void fan_out_split(void)
{
    for (guint i = 0; !epoch()->merging && i < fans()->all->len; i++) {
        VrtFanOut *fan = fans()->all->pdata[i];
        if (!epoch()->by_number[fan->table->number].table ||
            epoch()->depth > MOST_HOPS_BEFORE_MIRRORS)
            continue;
        splitting_try(fan);
        epoch()->splits |= fan->splitting != NULL;
    }
    epoch()->depth += epoch()->splits;
}

void fan_out_flush(void)
{
    for (guint i = 0; epoch()->splits && i < fans()->all->len; i++)
        if (((VrtFanOut *)fans()->all->pdata[i])->splitting)
            splitting_flush(((VrtFanOut *)fans()->all->pdata[i])->splitting);
}

/* Rows of a recursive sum run a few at a time unless the schedule is bsp. */
void fan_out_begin(void)
{
    for (guint i = 0; epoch()->mode != MODE_BSP && i < fans()->all->len; i++) {
        VrtFanOut *fan = fans()->all->pdata[i];
        fan->skips_list &= !epoch()->by_number[fan->table->number].table;
    }
}

void fan_out_deliver(void)
{
    for (guint i = 0; tally()->deferred_work && i < fans()->all->len; i++)
        if (((VrtFanOut *)fans()->all->pdata[i])->waiting_edges)
            deliver(fans()->all->pdata[i]);
}

/* A weight could turn such a term into -0, which stands for no term. */
static inline bool may_vanish(const VrtFanOut *fan, VrtValue value)
{
    return fan->weights && value.f < 0 && value.f > -1e-150;
}

/* A NaN must be reported, and the worst value would pass for no message at all. */
static inline bool is_ordinary(const VrtFanOut *fan, VrtValue value)
{
    if (fan->grading.kind == CELLS_UNGRADED)
        return false;
    if (fan->grading.kind >= CELLS_DOUBLE)
        return isfinite(value.f) || (fan->grading.kind == CELLS_DOUBLE && !isnan(value.f) &&
                                     grade_of(fan->grading, value) != fan->empty_grade);
    return grade_of(fan->grading, value) != fan->empty_grade;
}

static __attribute__((noinline)) void send_one_by_one(const VrtFanOut *fan, VrtVertex vertex,
                                                      VrtValue value)
{
    const Table *table = fan->table;
    bool is_plain_meet =
        table->width == 1 && table->aggregate != VRT_SUM && !table->head.is_adjusted;
    VrtValue row[] = {value, fan->edges->space->head.ids[vertex]};
    for (VrtSpan rows = vrt_round_rows(&fan->edges->head, vertex); rows.row < rows.end;
         rows.row++) {
        VrtVertex target = (VrtVertex)column_load(fan->targets, rows.row).i;
        if (fan->weights)
            row->f = value.f * column_number(fan->weights, rows.row);
        if (!is_plain_meet || !vrt_has(&table->head, target) ||
            column_load(table->columns, target).i != value.i)
            vrt_put(&fan->table->head, target, row);
    }
}

static inline void keep_value(VrtFanOut *fan, VrtValue value)
{
    if (fan->send_count && !fan->sends_differ && value.i == value_at(fan, 0).i)
        return;
    array_ensure(&fan->values, fan->send_count + 1);
    VrtValue *values = fan->values.data;
    for (size_t i = 1; !fan->sends_differ && i < fan->send_count; i++)
        values[i] = values[0];
    fan->sends_differ = fan->send_count > 0;
    values[fan->send_count] = value;
}

/* Whether each message must be seen by itself. */
static inline bool is_followed(const VrtFanOut *fan)
{
    return fan->table->head.is_adjusted || epoch()->sounding;
}

static inline bool needs_care(const VrtFanOut *fan, VrtValue value)
{
    return epoch()->tracing || is_followed(fan) || !is_ordinary(fan, value) ||
           may_vanish(fan, value);
}

static inline VrtValue without_signed_zero(const VrtFanOut *fan, VrtValue value)
{
    return fan->grading.kind == CELLS_DOUBLE || fan->grading.kind == CELLS_SUM
               ? VRT_F(value.f + 0.0)
               : value;
}

static inline void list_sender(VrtFanOut *fan, VrtVertex vertex, VrtRow edges)
{
    array_ensure(&fan->vertices, fan->send_count + 1);
    ((VrtVertex *)fan->vertices.data)[fan->send_count++] = vertex;
    fan->waiting_edges += edges;
    tally()->deferred_work += edges;
    if (fan->send_count > (size_t)fan->edges->space->count + SPARE_SENDS)
        deliver(fan);
}

static inline void add_to_list(VrtFanOut *fan, VrtVertex vertex, VrtRow edges, VrtValue value)
{
    keep_value(fan, value);
    list_sender(fan, vertex, edges);
}

/* As for all vertices of one level of a search. The first of those sends has been checked. */
static inline bool is_like_waiting_sends(const VrtFanOut *fan, VrtValue value)
{
    return fan->send_count && !fan->sends_differ && value.i == value_at(fan, 0).i;
}

static inline void add_to_outbox(VrtFanOut *fan, VrtVertex vertex, VrtRow edges, VrtValue value)
{
    ((double *)fan->outbox.data)[banded(vertex)] += value.f + 0.0;
    fan->waiting_edges += edges;
    tally()->deferred_work += edges;
}

void fan_out_send(VrtFanOut *fan, VrtVertex vertex, VrtValue value)
{
    VrtRow edges = (VrtRow)vrt_count(vrt_rows(&fan->edges->head, vertex));
    vrt_messages += edges;
    if (edges && fan->skips_list)
        add_to_outbox(fan, vertex, edges, value);
    else if (edges)
        add_to_list(fan, vertex, edges, value);
}

static __attribute__((noinline)) void send_slowly(VrtFanOut *fan, VrtVertex vertex, VrtRow edges,
                                                  VrtValue value)
{
    value = without_signed_zero(fan, value);
    epoch()->sent_negative |= fan->grading.kind == CELLS_SUM && value.f < 0;
    if (needs_care(fan, value)) {
        vrt_messages += edges;
        send_one_by_one(fan, vertex, value);
    } else if (fan->splitting && epoch()->splits) {
        fan->splitting->twin->sender = fan->sender;
        splitting_send(fan->splitting, vertex, value);
        fan_out_send(fan->splitting->twin, vertex, value);
    } else {
        vrt_messages += edges;
        add_to_list(fan, vertex, edges, value);
    }
}

static inline bool has_open_outbox(const VrtFanOut *fan)
{
    return fan->skips_list && fan->dense_version == fan->edges->version;
}

/* Each vertex has its own place in the outbox, which any thread can write. */
static __attribute__((noinline)) void send_from_crew(const VrtFanOut *own, VrtVertex vertex,
                                                     VrtRow edges, VrtValue value)
{
    const VrtFanOut *fan = deferring->fans ? deferring->fans->pdata[own->number] : NULL;
    if (fan && has_open_outbox(fan) && value.f >= 0) {
        ((double *)fan->outbox.data)[banded(vertex)] += value.f + 0.0;
        deferring->outbox_edges[own->number] += edges;
    } else {
        crew_defer(DEFERRED_FAN_OUT, own->number, vertex, &value, 1);
    }
}

void fan_out_count_outbox(uint64_t *edges)
{
    for (guint i = 0; i < fans()->declared; edges[i++] = 0) {
        ((VrtFanOut *)fans()->all->pdata[i])->waiting_edges += edges[i];
        tally()->deferred_work += edges[i];
        vrt_messages += edges[i];
    }
}

void vrt_send_to_all(VrtFanOut *fan, VrtVertex vertex, VrtValue value)
{
    VrtSpan rows = vrt_round_rows(&fan->edges->head, vertex);
    VrtRow edges = rows.end - rows.row;
    if (!edges)
        return;
    if (deferring) {
        send_from_crew(fan, vertex, edges, value);
        return;
    }
    fan->sender = shard->program.account;
    if (is_like_waiting_sends(fan, value)) {
        vrt_messages += edges;
        list_sender(fan, vertex, edges);
    } else if (!has_open_outbox(fan) || is_followed(fan) || may_vanish(fan, value)) {
        send_slowly(fan, vertex, edges, value);
    } else {
        vrt_messages += edges;
        epoch()->sent_negative |= value.f < 0;
        add_to_outbox(fan, vertex, edges, value);
    }
}
