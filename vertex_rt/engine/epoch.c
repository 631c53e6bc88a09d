/* An epoch from beginning to end: its tables, its first superstep and its choice of schedule. */
#include "vertex_rt/engine/engine.h"
#include "vertex_rt/engine/observe.h"
#include "vertex_rt/run/report.h"
#include "vertex_rt/run/stats.h"
#include "vertex_rt/store/merge.h"
#include "vertex_rt/store/shortage.h"

/* In seconds: about the work of a superstep of delta stepping. */
static const double slow_barrier = 100e-6;

_Thread_local Engine engine = {.frontier = {.width = sizeof(Task)}};
_Thread_local uint64_t vrt_messages;

static _Thread_local struct {
    GArray *all;
    guint index;
    bool first_time, started, had_ended;
    EpochFigures at_start;
} current;

GArray *engine_figures(void)
{
    return current.all;
}

Mode engine_wanted_mode(void)
{
    return engine.schedule.mode;
}

void engine_start(VrtTables *db, Schedule schedule)
{
    engine.db = db;
    engine.schedule = schedule;
    engine.barriers_are_slow = bsp_network_latency() > slow_barrier;
    engine.by_number = g_new0(Derived, table_registry()->len);
    engine.derived = g_ptr_array_new();
    current.all = g_array_new(FALSE, TRUE, sizeof(EpochFigures));
    link_proxies();
    double start = bsp_now();
    fan_out_lay_out_inputs();
    stats_add_layout(bsp_now() - start);
}

static EpochFigures *figures(void)
{
    return &g_array_index(current.all, EpochFigures, current.index);
}

void vrt_begin_epoch(const char *name, int depth)
{
    current.at_start = (EpochFigures){
        .seconds = bsp_now(), .messages = vrt_messages, .remote_bytes = bsp_remote_bytes()};
    for (current.index = 0; current.index < current.all->len; current.index++)
        if (g_str_equal(figures()->name, name))
            break;
    current.first_time = current.index == current.all->len;
    if (current.first_time)
        g_array_append_val(current.all, ((EpochFigures){.name = name}));
    current.started = engine.recursive = engine.sums = engine.tracing = engine.overflowed = false;
    engine.rows = engine.runs = engine.never_run = engine.repeated_work = engine.next_poll = 0;
    engine.supersteps = engine.visits = engine.active_before = 0;
    engine.depth = depth;
    progress_epoch(name);
    shortage_note_work("deriving", name);
    if (trace_is_on())
        observe_epoch(name);
    link_proxies();
}

static bool is_quick(const Table *table)
{
    return table->traits & VRT_CELLS && table->width == 1 &&
           (table->aggregate == VRT_MIN || table->aggregate == VRT_MAX) &&
           table->columns->type != VRT_FLOAT && table->columns->type != VRT_STRING;
}

/* Floating values must be checked, and a replicated table's rows also go to the other ranks. */
static bool appends(const Table *table)
{
    for (int i = 0; i < table->width; i++)
        if (is_floating(table->columns[i].type))
            return false;
    return table->traits & VRT_SORTED && table->space->kind != SPACE_REPLICATED && !table->filter;
}

void vrt_derive(VrtTable *head)
{
    Table *table = table_of(head);
    Derived *derived = &engine.by_number[table->number];
    *derived = (Derived){.table = table,
                         .quick = is_quick(table),
                         .has_input = table->input || table->opened,
                         .appends = appends(table),
                         .sums_doubles = table->traits & VRT_CELLS && table->aggregate == VRT_SUM &&
                                         table->width == 1 && table->columns->type == VRT_DOUBLE,
                         .shape = shape_of_row(table, table->keyed),
                         .unshipped = {.width = sizeof(VrtVertex)}};
    g_ptr_array_add(engine.derived, derived);
    table_open(table);
}

void vrt_derive_recursively(VrtTable *head, VrtCompute *compute, VrtGrowth growth)
{
    Table *table = table_of(head);
    vrt_derive(head);
    Derived *derived = &engine.by_number[table->number];
    derived->compute = compute;
    derived->growth = growth;
    engine.recursive = true;
    if (table->aggregate == VRT_SUM) {
        engine.sums = true;
        table_add_row_array(table, &table->pending, sizeof(VrtValue));
    } else if (table->aggregate && table->columns[table->group].type != VRT_STRING) {
        derived->direction = (table->aggregate == VRT_MIN) - (table->aggregate == VRT_MAX);
    }
}

void vrt_will_scan(const VrtTable *head, const VrtTable *scanned)
{
    const Table *table = (const Table *)head;
    Derived *derived = &engine.by_number[table->number];
    derived->scanned = (const Table *)scanned;
    derived->fans_out = fan_out_exists(table, derived->scanned);
    for (int i = 0; table->traits & VRT_CELLS && table->width && i < derived->scanned->width; i++)
        if (derived->scanned->columns[i].space == table->space)
            derived->addresses = &derived->scanned->columns[i];
}

static Mode choose_mode(void)
{
    Mode wanted = engine.schedule.mode;
    bool ordered = false;
    for (guint i = 0; i < engine.derived->len; i++)
        ordered |= ((Derived *)engine.derived->pdata[i])->direction != 0;
    if (!engine.recursive)
        return MODE_BSP;
    if (wanted == MODE_DELTA && !ordered && current.first_time)
        report_note("%s runs as bsp: delta stepping needs a $min or $max of numbers",
                    figures()->name);
    if (wanted == MODE_AUTO && engine.barriers_are_slow && !engine.schedule.max_supersteps &&
        !goals_exist())
        return MODE_ASYNC;
    if (wanted == MODE_AUTO || wanted == MODE_DELTA)
        return ordered ? MODE_DELTA : MODE_BSP;
    return wanted;
}

/* The mode depends on all of the epoch's tables, so it is chosen when the first rule runs. */
void epoch_start(void)
{
    if (current.started)
        return;
    current.started = true;
    engine.mode = figures()->mode = choose_mode();
    engine.limit = -INFINITY;
    figures()->recursive = engine.tracks_changes = engine.recursive;
    fan_out_begin();
    for (guint i = 0; i < engine.derived->len; i++) {
        Derived *derived = engine.derived->pdata[i];
        derived->runs_in_order = engine.mode == MODE_BSP && derived->compute &&
                                 derived->table->traits & VRT_GROWING && !derived->table->aggregate;
    }
    current.had_ended = resuming_take_epoch();
    saving_note_epoch(false);
    mail_listen();
    for (guint i = 0; i < engine.derived->len; i++)
        engine_activate_input(engine.derived->pdata[i]);
}

static void run_schedule(BspVote vote)
{
    if (engine.mode != MODE_BSP) {
        if (engine.mode == MODE_DELTA ? schedule_delta(vote) : schedule_async()) {
            if (engine.mode == MODE_ASYNC)
                superstep_account();
            return;
        }
        best_first_abandon();
        vote = superstep_end();
    }
    schedule_bsp(vote);
}

static void finish_table(Derived *derived)
{
    Table *table = derived->table;
    table_check_rows(table);
    profile_measure(table);
    table_drop_row_array(table, &table->pending);
    table_drop_row_array(table, &table->marks);
    table_drop_row_array(table, &derived->starts);
    array_release(&derived->unshipped);

    derived->table = NULL;
}

void vrt_end_epoch(void)
{
    epoch_start();
    if (current.had_ended) {
        engine.recursive = false;
        engine.merging = NULL;
        for (guint i = 0; i < engine.derived->len; i++)
            ((Derived *)engine.derived->pdata[i])->runs_in_order = false;
    }
    BspVote vote = pausing_end_calls();
    engine.supersteps += resuming_skips_all_calls() ? 0 : (uint64_t)engine.depth + 1;
    if (engine.recursive) {
        divergence_begin();
        run_schedule(engine.merging ? merging_begin() : vote);
        if (engine.merging)
            merging_end();
        divergence_end();
        queue_release(&engine.queue);
        engine.frontier_count = 0;
    }
    profile_begin(NULL, NULL);
    goals_end();
    saving_note_epoch(true);
    for (guint i = 0; i < engine.derived->len; i++)
        finish_table(engine.derived->pdata[i]);
    g_ptr_array_set_size(engine.derived, 0);
    saving_take_if_due();
    figures()->seconds += bsp_now() - current.at_start.seconds;
    figures()->supersteps += engine.supersteps;
    figures()->messages += vrt_messages - current.at_start.messages;
    figures()->remote_bytes += bsp_remote_bytes() - current.at_start.remote_bytes;
}
