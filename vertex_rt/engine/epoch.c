/* An epoch from beginning to end: its tables, its first superstep and its choice of schedule. */
#include "vertex_rt/engine/epoch.h"

#include "vertex_rt/base/report.h"
#include "vertex_rt/engine/activate.h"
#include "vertex_rt/engine/best_first.h"
#include "vertex_rt/engine/divergence.h"
#include "vertex_rt/engine/fan_out.h"
#include "vertex_rt/engine/figures.h"
#include "vertex_rt/engine/goals.h"
#include "vertex_rt/engine/lanes.h"
#include "vertex_rt/engine/levels.h"
#include "vertex_rt/engine/mail.h"
#include "vertex_rt/engine/merging.h"
#include "vertex_rt/engine/observe.h"
#include "vertex_rt/engine/pausing.h"
#include "vertex_rt/engine/resuming.h"
#include "vertex_rt/engine/round_files.h"
#include "vertex_rt/engine/saving.h"
#include "vertex_rt/engine/schedules.h"
#include "vertex_rt/engine/spread_hubs.h"
#include "vertex_rt/engine/vote.h"
#include "vertex_rt/store/accounts.h"
#include "vertex_rt/store/link.h"
#include "vertex_rt/store/merge.h"
#include "vertex_rt/store/symmetry.h"

/* In seconds: about the work of a superstep of delta stepping. */
static const double slow_barrier = 100e-6;

const char *const mode_names[] = {"auto", "bsp", "delta", "async"};

Mode engine_wanted_mode(void)
{
    return engine()->schedule.mode;
}

void engine_start(VrtTables *db, Schedule schedule)
{
    static const ProgramHooks hooks = {rules_merge_batches, observe_superstep, saving_saver};
    shard->program.engine = program_allocate(sizeof(Engine));
    engine()->db = db;
    engine()->schedule = schedule;
    engine()->barriers_are_slow = bsp_network_latency() > slow_barrier;
    epoch()->by_number = program_allocate(table_registry()->len * sizeof(Derived));
    epoch()->derived = program_list();
    agenda()->frontier.width = sizeof(Task);
    agenda()->batch = 1;
    supersteps()->hooks = &hooks;
    link_proxies();
    spread_hubs_link();
    double start = bsp_now();
    symmetry_test_inputs();
    fan_out_lay_out_inputs();
    shard->program.layout_seconds += bsp_now() - start;
}

bool vrt_runs_stage(int number)
{
    return !shard->program.skipped_stages || !shard->program.skipped_stages[number];
}

void epoch_reset(const char *name, int depth)
{
    epoch()->is_first_of_name = figures_begin_epoch(name);
    epoch()->started = epoch()->recursive = epoch()->sums = epoch()->tracing = epoch()->overflowed =
        false;
    tally()->rows = tally()->runs = tally()->never_run = tally()->repeated_work =
        tally()->next_poll = 0;
    epoch()->supersteps = tally()->visits = tally()->active_before = 0;
    epoch()->depth = depth;
    epoch()->has_tried_order = epoch()->has_sounded = epoch()->splits = false;
}

void vrt_begin_epoch(const char *name, int depth)
{
    epoch_reset(name, depth);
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

static bool is_count(const Table *table)
{
    return table->traits & VRT_CELLS && table->traits & VRT_TALLY &&
           table->columns->type == VRT_LONG && table->space->kind == SPACE_HASHED;
}

static bool has_column(const Table *table, VrtType type)
{
    for (int i = 0; i < table->width; i++)
        if (table->columns[i].type == type)
            return true;
    return false;
}

static bool has_addresses(const Table *table)
{
    for (int i = 0; i < table->width; i++)
        if (table->columns[i].space)
            return true;
    return false;
}

/* A float must be rounded, and a replicated table's rows also go to the other ranks. */
static bool appends(const Table *table)
{
    return table->traits & VRT_SORTED && table->space->kind != SPACE_REPLICATED && !table->filter &&
           !table->best && !has_column(table, VRT_FLOAT);
}

void vrt_derive(VrtTable *head)
{
    Table *table = table_of(head);
    Derived *derived = &epoch()->by_number[table->number];
    *derived = (Derived){.table = table,
                         .quick = is_quick(table),
                         .has_input = table->input || table->opened,
                         .marks = table->traits & VRT_CELLS && !table->width &&
                                  table->space->kind == SPACE_HASHED,
                         .appends = appends(table),
                         .appends_values = appends(table) && !has_addresses(table),
                         .has_doubles = has_column(table, VRT_DOUBLE),
                         .sums_doubles = table->traits & VRT_CELLS && table->aggregate == VRT_SUM &&
                                         table->width == 1 && table->columns->type == VRT_DOUBLE,
                         .shape = shape_of_row(table, table->keyed),
                         .unshipped = {.width = sizeof(VrtVertex)}};
    head->appends_below = appending_bound(derived);
    g_ptr_array_add(epoch()->derived, derived);
    table_open(table);
}

void vrt_begin_deriving(const char *name, int depth, VrtTable *const *tables)
{
    vrt_begin_epoch(name, depth);
    for (; *tables; tables++)
        vrt_derive(*tables);
}

void vrt_derive_recursively(VrtTable *head, VrtCompute *compute, VrtGrowth growth)
{
    Table *table = table_of(head);
    vrt_derive(head);
    Derived *derived = &epoch()->by_number[table->number];
    derived->compute = compute;
    derived->growth = growth;
    epoch()->recursive = true;
    if (table->aggregate == VRT_SUM) {
        epoch()->sums = !(table->traits & VRT_TALLY);
        table_add_row_array(table, &table->pending, sizeof(VrtValue));
    } else {
        derived->direction = (table->aggregate == VRT_MIN) - (table->aggregate == VRT_MAX);
    }
}

void vrt_will_scan(const VrtTable *head, const VrtTable *scanned)
{
    const Table *table = (const Table *)head;
    Derived *derived = &epoch()->by_number[table->number];
    derived->scanned = (const Table *)scanned;
    derived->fans_out = fan_out_exists(table, derived->scanned);
    for (int i = 0; table->traits & VRT_CELLS && table->width && i < derived->scanned->width; i++)
        if (derived->scanned->columns[i].space == table->space)
            derived->addresses = &derived->scanned->columns[i];
}

void vrt_may_share(const VrtTable *table)
{
    epoch()->by_number[((const Table *)table)->number].may_share = true;
}

static Mode choose_mode(void)
{
    Mode wanted = engine()->schedule.mode;
    bool ordered = false, counts = false;
    for (guint i = 0; i < epoch()->derived->len; i++) {
        const Derived *derived = epoch()->derived->pdata[i];
        ordered |= derived->direction != 0;
        counts |= derived->table->traits & VRT_TALLY;
    }
    ordered &= !counts;
    if (!epoch()->recursive)
        return MODE_BSP;
    if (wanted == MODE_DELTA && !ordered && epoch()->is_first_of_name)
        report_note("%s runs as bsp: delta stepping needs a $min or $max",
                    figures_of_epoch()->name);
    if (wanted == MODE_AUTO && engine()->barriers_are_slow && !engine()->schedule.max_supersteps &&
        !goals_exist())
        return MODE_ASYNC;
    if (wanted == MODE_AUTO || wanted == MODE_DELTA)
        return ordered ? MODE_DELTA : MODE_BSP;
    return wanted;
}

/* The mode depends on all of the epoch's tables, so it is chosen when the first rule runs. */
void epoch_start(void)
{
    if (epoch()->started)
        return;
    epoch()->started = true;
    epoch()->mode = figures_of_epoch()->mode = choose_mode();
    agenda()->limit = -INFINITY;
    figures_of_epoch()->recursive = epoch()->tracks_changes = epoch()->recursive;
    spread_hubs_begin();
    fan_out_split();
    fan_out_begin();
    for (guint i = 0; i < epoch()->derived->len; i++) {
        Derived *derived = epoch()->derived->pdata[i];
        derived->runs_in_order = epoch()->mode == MODE_BSP && derived->compute &&
                                 derived->table->traits & VRT_GROWING && !derived->table->aggregate;
        derived->counts = epoch()->mode == MODE_BSP && derived->compute && is_count(derived->table);
    }
    epoch()->had_ended = resuming_take_epoch();
    saving_note_epoch(false);
    mail_listen();
    for (guint i = 0; i < epoch()->derived->len; i++)
        engine_activate_input(epoch()->derived->pdata[i]);
}

void schedule_epoch(BspVote vote)
{
    if (epoch()->mode != MODE_BSP) {
        if (epoch()->mode == MODE_DELTA ? schedule_delta(vote) : schedule_async()) {
            if (epoch()->mode == MODE_ASYNC)
                rules_count_as_superstep();
            return;
        }
        best_first_reschedule(MODE_BSP);
        vote = rules_end_superstep();
    }
    schedule_bsp(vote);
}

void epoch_finish_table(Derived *derived)
{
    Table *table = derived->table;
    table->head.appends_below = 0;
    table_check_rows(table);
    profile_measure(table);
    table_drop_row_array(table, &table->pending);
    table_drop_row_array(table, &table->marks);
    table_drop_row_array(table, &derived->starts);
    array_release(&derived->unshipped);
    pair_batch_close(&derived->own_pairs);
    pair_batch_close(&derived->outgoing_pairs);
    derived->table = NULL;
}

void vrt_end_epoch(void)
{
    round_files_give();
    epoch_start();
    if (epoch()->had_ended) {
        epoch()->recursive = false;
        epoch()->merging = NULL;
        for (guint i = 0; i < epoch()->derived->len; i++)
            ((Derived *)epoch()->derived->pdata[i])->runs_in_order = false;
    }
    BspVote vote = pausing_end_calls();
    epoch()->supersteps += resuming_skips_all_calls() ? 0 : (uint64_t)epoch()->depth + 1;
    if (epoch()->recursive) {
        divergence_begin();
        schedule_epoch(epoch()->merging ? merging_begin() : levels_run(lanes_run(vote)));
        if (epoch()->merging)
            merging_end();
        divergence_end();
        queue_release(&agenda()->queue);
        agenda()->frontier_count = 0;
    }
    profile_begin(NULL, NULL);
    goals_end();
    saving_note_epoch(true);
    for (guint i = 0; i < epoch()->derived->len; i++)
        epoch_finish_table(epoch()->derived->pdata[i]);
    g_ptr_array_set_size(epoch()->derived, 0);
    supersteps_checkpoint_if_due();
    figures_end_epoch(epoch()->supersteps);
}
