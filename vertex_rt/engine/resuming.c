#include "vertex_rt/engine/resuming.h"

#include "vertex_rt/base/report.h"
#include "vertex_rt/engine/activate.h"
#include "vertex_rt/engine/saving.h"
#include "vertex_rt/store/link.h"
#include "vertex_rt/store/merge.h"

#include <fenv.h>

static const char *group_of(const Table *table)
{
    return group_name("table", state_of(table)->identity);
}

static bool is_flagged(const Table *table, const char *flag)
{
    return g_key_file_get_boolean(checkpoint_resumed(), group_of(table), flag, NULL);
}

void resuming_start(void)
{
    for (guint i = 0; checkpoint_resumed() && i < table_registry()->len; i++) {
        g_autofree char *name = g_key_file_get_string(
            checkpoint_resumed(), group_of(table_registry()->pdata[i]), "stage", NULL);
        for (Stage stage = STAGE_CARRIED; name && stage <= STAGE_FINISHED; stage++)
            if (g_str_equal(name, stage_names[stage]))
                saving()->tables[i].saved_stage = stage;
    }
}

bool resuming_is_behind(void)
{
    for (guint i = 0; i < table_registry()->len; i++)
        if (saving()->tables[i].saved_stage != STAGE_ABSENT)
            return true;
    return false;
}

/* Whether the saved rows are all that this run's options need. */
static bool suits(const Table *table)
{
    return !(is_flagged(table, "lacks-rounds") && table->is_output) &&
           !(is_flagged(table, "needs-merging") && !engine_may_merge());
}

static void take_flags(const Table *table)
{
    state_of(table)->lacks_rounds |= is_flagged(table, "lacks-rounds");
    state_of(table)->needs_merging |= is_flagged(table, "needs-merging");
}

/* ---- Rows ---- */

static VrtRow merge_row(Table *table, const VrtValue *values)
{
    VrtVertex vertex = table->keyed ? space_vertex(table->space, *values) : VRT_ONLY_VERTEX;
    return table_merge(table, vertex, values + table->keyed).row;
}

/* The checkpoint includes a table's input, which the first opening merges in. */
static void open_empty(Table *table)
{
    table_open(table);
    table_clear(table);
    table_open(table);
}

static void take_row(void *table, const VrtValue *values)
{
    merge_row(table, values);
}

static void take_settled_row(void *context, const VrtValue *values)
{
    Derived *derived = context;
    VrtRow row = merge_row(derived->table, values);
    if (!derived->compute)
        return;
    tally()->rows++;
    derived->table->head.state[row] |= ROW_RAN;
    derived->ran = derived->table->count;
    derived->has_passed_on = true;
}

static void take_waiting_row(void *context, const VrtValue *values)
{
    Derived *derived = context;
    Table *table = derived->table;
    VrtRow row = merge_row(table, values);
    const VrtValue *more = values + table_arity(table);
    if (table->aggregate != VRT_SUM) {
        if (derived->compute)
            engine_activate_row(derived, row);
        return;
    }
    engine_activate_increment(derived, row, more[WAITING_INCREMENT]);
    if (more[WAITING_HAS_RUN].i) {
        table->head.state[row] |= ROW_RAN;
        tally()->never_run--;
        derived->has_passed_on = true;
    }
    if (more[WAITING_START].f > 0 && epoch()->mode == MODE_ASYNC) {
        if (!derived->starts.width)
            table_add_row_array(table, &derived->starts, sizeof(double));
        ((double *)derived->starts.data)[row] = more[WAITING_START].f;
    }
}

static void deal_rows(Table *table, uint32_t kind, RowVisitor *take, void *context)
{
    Shape shape = kind == RECORDS_WAITING ? waiting_shape(table) : shape_of_row(table, 0);
    records_deal_rows((BspLabel){state_of(table)->identity, kind}, table->space, &shape, take,
                      context);
}

/* ---- Epochs ---- */

static Table *derived_table(guint index)
{
    return ((Derived *)epoch()->derived->pdata[index])->table;
}

static int count_running(void)
{
    g_auto(GStrv) groups = g_key_file_get_groups(checkpoint_resumed(), NULL);
    int count = 0;
    for (char **group = groups; *group; group++) {
        g_autofree char *stage = g_key_file_get_string(checkpoint_resumed(), *group, "stage", NULL);
        count += g_strcmp0(stage, stage_names[STAGE_RUNNING]) == 0;
    }
    return count;
}

static bool is_in_first_superstep(void)
{
    return g_key_file_has_key(checkpoint_resumed(), "epoch", "call", NULL);
}

static bool makes_same_calls(void)
{
    return identity_has_same_plan(checkpoint_resumed()) &&
           g_key_file_get_uint64(checkpoint_resumed(), "epoch", "options", NULL) ==
               options_of_calls();
}

/* The stage that all of the epoch's tables can be taken up at, or STAGE_ABSENT. */
static Stage common_stage(void)
{
    Stage done = saving()->loop ? STAGE_IN_ROUND : STAGE_FINISHED;
    int count = 0, finished = 0, running = 0;
    for (guint i = 0; i < epoch()->derived->len; i++) {
        const Table *table = derived_table(i);
        Stage stage = state_of(table)->saved_stage;
        count += !table->is_fetched;
        finished += stage == done && suits(table);
        running += stage == STAGE_RUNNING && suits(table);
    }
    if (count && finished == count)
        return done;
    bool goes_on = count && running == count && count == count_running() &&
                   (!is_in_first_superstep() || makes_same_calls());
    return goes_on ? STAGE_RUNNING : STAGE_ABSENT;
}

static void take_table(Derived *derived, Stage stage)
{
    Table *table = derived->table;
    if (!saving()->loop)
        open_empty(table);
    derived->has_input = false;
    take_flags(table);
    if (stage == STAGE_RUNNING) {
        deal_rows(table, RECORDS_ROWS, take_settled_row, derived);
        deal_rows(table, RECORDS_WAITING, take_waiting_row, derived);
    } else {
        deal_rows(table, RECORDS_ROWS, take_row, table);
    }
}

bool resuming_take_epoch(void)
{
    saving()->calls = saving()->calls_done = 0;
    saving()->may_pause = false;
    if (!saving()->tables || !checkpoint_resumed())
        return false;
    Stage stage =
        !saving()->loop || saving()->loop == saving()->resumed_loop ? common_stage() : STAGE_ABSENT;
    for (guint i = 0; i < epoch()->derived->len; i++) {
        if (stage != STAGE_ABSENT && !derived_table(i)->is_fetched)
            take_table(epoch()->derived->pdata[i], stage);
        state_of(derived_table(i))->saved_stage = STAGE_ABSENT;
    }
    if (stage == STAGE_ABSENT)
        return false;
    link_proxies();
    saving()->calls_done = stage == STAGE_RUNNING && is_in_first_superstep()
                               ? g_key_file_get_integer(checkpoint_resumed(), "epoch", "call", NULL)
                               : ALL_CALLS;
    saving()->resumes_call = saving()->calls_done != ALL_CALLS;
    epoch()->overflowed = stage == STAGE_RUNNING &&
                          g_key_file_get_boolean(checkpoint_resumed(), "epoch", "overflowed", NULL);
    return stage != STAGE_RUNNING;
}

bool resuming_skips_all_calls(void)
{
    return saving()->calls_done == ALL_CALLS;
}

/* ---- Loops ---- */

static bool keeps_rounds_of(const Table *table, uint64_t loop)
{
    return g_key_file_get_uint64(checkpoint_resumed(), group_of(table), "keeps-rounds-of", NULL) ==
           loop;
}

static bool belongs_to(const Table *table, uint64_t loop)
{
    return state_of(table)->loop == loop || keeps_rounds_of(table, loop);
}

/* A run that was not asked for a table's rounds may have had no table for them. */
static bool is_wanted_but_unknown(const Table *table, uint64_t loop)
{
    if (!table->is_output || g_key_file_has_group(checkpoint_resumed(), group_of(table)))
        return false;
    for (guint i = 0; i < table_registry()->len; i++) {
        const Table *round = table_registry()->pdata[i];
        if (state_of(round)->loop == loop && g_str_equal(round->name, table->name))
            return true;
    }
    return false;
}

/* Returns a table that stands in the way of taking the loop up, or NULL. */
static const Table *obstacle(uint64_t loop, bool ended)
{
    for (guint i = 0; i < table_registry()->len; i++) {
        const Table *table = table_registry()->pdata[i];
        const TableState *state = state_of(table);
        if (is_wanted_but_unknown(table, loop))
            return table;
        if (keeps_rounds_of(table, loop) ? is_flagged(table, "lacks-rounds") && table->is_output
                                         : state->loop == loop && state->is_older && !ended &&
                                               state->saved_stage != STAGE_CARRIED)
            return table;
    }
    return NULL;
}

static void take_carried(Table *table, bool ended)
{
    TableState *state = state_of(table);
    bool sealed = table->sealed;
    if (state->is_carried && (ended || !state->is_older))
        return;
    open_empty(table);
    take_flags(table);
    deal_rows(table, ended ? RECORDS_ROWS : RECORDS_CARRIED, take_row, table);
    if (sealed)
        vrt_seal(&table->head);
}

LoopStart resuming_take_loop(uint64_t loop, int64_t *round)
{
    GKeyFile *manifest = checkpoint_resumed();
    if (!manifest)
        return LOOP_AFRESH;
    bool known = g_key_file_has_group(manifest, group_name("loop", loop));
    bool ended = g_key_file_has_key(manifest, group_name("loop", loop), "ended", NULL);
    const Table *blocked = known ? obstacle(loop, ended) : NULL;
    if (blocked)
        report_note("the checkpoint lacks rounds of %s, so its loop starts over", blocked->name);
    *round = g_key_file_get_int64(manifest, group_name("loop", loop), "round", NULL);
    for (guint i = 0; i < table_registry()->len; i++) {
        Table *table = table_registry()->pdata[i];
        TableState *state = state_of(table);
        if (!belongs_to(table, loop))
            continue;
        state->loop = loop;
        if (known && !blocked)
            take_carried(table, ended);
        if (!known || blocked || ended || state->saved_stage == STAGE_CARRIED)
            state->saved_stage = STAGE_ABSENT;
    }
    saving()->resumed_loop = known && !blocked ? loop : 0;
    return !known || blocked ? LOOP_AFRESH : ended ? LOOP_ENDED : LOOP_GOES_ON;
}

/* ---- Pipelines ---- */

/* Returns how many of the tables were saved. */
static guint count_saved(const GPtrArray *tables, bool forget)
{
    guint count = 0;
    for (guint i = 0; i < tables->len; i++) {
        count += state_of(tables->pdata[i])->saved_stage != STAGE_ABSENT;
        if (forget)
            state_of(tables->pdata[i])->saved_stage = STAGE_ABSENT;
    }
    return count;
}

PipelineStart resuming_take_pipeline(uint64_t pipeline, const GPtrArray *batched,
                                     const GPtrArray *fed, bool whole, uint64_t *next)
{
    GKeyFile *manifest = checkpoint_resumed();
    bool ended =
        manifest && g_key_file_has_key(manifest, group_name("loop", pipeline), "ended", NULL);
    if (!manifest || !g_key_file_has_group(manifest, group_name("loop", pipeline)))
        return manifest && count_saved(batched, false) + count_saved(fed, false)
                   ? PIPELINE_WHOLE
                   : PIPELINE_IN_BATCHES;
    bool usable = count_saved(fed, true) == fed->len && (ended || !whole);
    for (guint i = 0; i < batched->len; i++)
        usable &= !((Table *)batched->pdata[i])->is_output;
    count_saved(batched, true);
    if (!usable)
        return PIPELINE_IN_BATCHES;
    for (guint i = 0; i < fed->len; i++) {
        open_empty(fed->pdata[i]);
        deal_rows(fed->pdata[i], RECORDS_ROWS, take_row, fed->pdata[i]);
    }
    *next = g_key_file_get_uint64(manifest, group_name("loop", pipeline), "batch", NULL);
    return ended ? PIPELINE_ENDED : PIPELINE_IN_BATCHES;
}
