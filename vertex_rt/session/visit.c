#include "vertex_rt/session/visit.h"

#include "bsp/attempt.h"
#include "bsp/tasks.h"
#include "vertex_rt/base/pages.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/shortage.h"
#include "vertex_rt/engine/crew.h"
#include "vertex_rt/io/guard.h"
#include "vertex_rt/io/scratch.h"
#include "vertex_rt/run/guarding.h"
#include "vertex_rt/run/job.h"
#include "vertex_rt/run/stages.h"
#include "vertex_rt/session/columns.h"
#include "vertex_rt/session/loader.h"
#include "vertex_rt/session/module.h"
#include "vertex_rt/store/catalogue.h"
#include "vertex_rt/store/link.h"

#include <glib/gstdio.h>
#include <malloc.h>

/* Not all rules can use helpers, and those to come are unknown. So crews are smaller than a run's.
 */
enum { FEWEST_SHARDS = 8, LARGEST_CREW = 4 };

struct Shards {
    Shard *each[BSP_MAX_THREADS];
    Catalogue *catalogues[BSP_MAX_THREADS];
};

/* The running one. Only rank 0 writes to it. */
static struct {
    const Shards *shards;
    const Work *work;
    Module module;
    Message result;
    const char *statistics;
    int64_t *kept_rows;
    Shard *helpers[BSP_MAX_THREADS]; /* by seat; each writes its own */
} visit;

Shards *shards_create(void)
{
    Shards *shards = g_new(Shards, 1);
    for (int i = 0; i < bsp_threads(); i++) {
        shards->each[i] = shard_create();
        shards->catalogues[i] = catalogue_create();
    }
    return shards;
}

void shards_destroy(Shards *shards)
{
    Shard *own = shard;
    for (int i = 0; i < bsp_threads(); i++) {
        shard_enter(shards->each[i]);
        catalogue_destroy(shards->catalogues[i]);
        shard_destroy();
    }
    shard_enter(own);
    g_free(shards);
}

/* ---- On each thread ---- */

static size_t count_of(Bytes bindings)
{
    return bindings.size / sizeof(Binding);
}

static Binding binding_at(Bytes bindings, size_t index)
{
    return ((const Binding *)bindings.bytes)[index];
}

static Table *table_of_binding(Binding binding)
{
    return table_registry()->pdata[binding.table];
}

static void supply_inputs(Catalogue *catalogue)
{
    for (size_t i = 0; i < count_of(visit.work->inputs); i++) {
        Binding input = binding_at(visit.work->inputs, i);
        table_of_binding(input)->is_supplied = true;
        if (input.entry)
            catalogue_supply(catalogue, table_of_binding(input), input.entry, input.as_is);
    }
}

static void offer_results(Catalogue *catalogue)
{
    link_proxies();
    for (size_t i = 0; i < count_of(visit.work->offers); i++) {
        Binding offer = binding_at(visit.work->offers, i);
        Table *table = table_of_binding(offer);
        int64_t rows = table->is_incomplete ? -1 : catalogue_offer(catalogue, table, offer.entry);
        if (bsp_rank() == 0)
            visit.kept_rows[i] = rows;
    }
}

static void take_result(void *unused, const Result *result)
{
    (void)unused;
    visit.result = message_new(MESSAGE_RESULT);
    message_add_text(&visit.result, result->title);
    columns_add_result(&visit.result, result);
    if (visit.result.is_short)
        shortage_fail("could not hold the answer");
}

static Stages *declare_program(void)
{
    Options *options = program_allocate(sizeof *options);
    job_read_arguments(options, visit.work->words);
    shard->program.skipped_stages = visit.work->skipped.bytes;
    return stages_declare(&visit.module.program, options);
}

static VrtTables *declare_for_helper(void)
{
    return declare_program()->db;
}

static void prepare_helper(void)
{
    shard_enter(visit.helpers[bsp_seat()] = shard_create());
    pages_be_frugal();
    crew_join(declare_for_helper);
}

static void run_program(void)
{
    Catalogue *catalogue = visit.shards->catalogues[bsp_thread()];
    shard_enter(visit.shards->each[bsp_thread()]);
    if (visit.module.error)
        vrt_fail(NULL, "cannot load the compiled rules: %s", visit.module.error);
    Stages *stages = declare_program();
    supply_inputs(catalogue);
    stages_bind(stages);
    guard_outputs_of(stages->options);
    GArray *feeds = catalogue_lend(catalogue);
    if (*visit.work->schema.name)
        loader_add_feeds(feeds, table_registry()->pdata[0], visit.work);
    stages_load(stages, feeds);
    catalogue_loaded(catalogue);
    stages_compute(stages);
    stages_write(stages, take_result, NULL);
    offer_results(catalogue);
    const GString *statistics = stats_json(stages->seconds);
    if (bsp_rank() == 0)
        visit.statistics = statistics->str;
    stages_commit(stages);
}

/* ---- On the worker's own thread, which enters each shard in turn ---- */

void shards_divide_threads(int threads, int owners)
{
    if (!owners)
        owners = threads < 2 * FEWEST_SHARDS ? threads : MAX(FEWEST_SHARDS, threads / LARGEST_CREW);
    bsp_set_helpers(threads - MIN(owners, threads), prepare_helper);
    bsp_set_threads(MIN(owners, threads));
}

static void drop_entries(const Shards *shards, const Work *work)
{
    for (int i = 0; i < bsp_threads(); i++) {
        shard_enter(shards->each[i]);
        for (size_t at = 0; at < work->drops.size / sizeof(uint64_t); at++)
            catalogue_drop(shards->catalogues[i], ((const uint64_t *)work->drops.bytes)[at]);
        catalogue_tidy(shards->catalogues[i], work->tidies_thoroughly);
    }
}

static void end_program(const Shards *shards, int status)
{
    for (Shard **helper = visit.helpers; helper < visit.helpers + BSP_MAX_THREADS; helper++)
        if (*helper) {
            shard_enter(g_steal_pointer(helper));
            shard_destroy();
        }
    for (int i = 0; i < bsp_threads(); i++) {
        shard_enter(shards->each[i]);
        catalogue_settle(shards->catalogues[i], !status);
        shard_end_program();
    }
    for (int i = 0; i < bsp_threads(); i++) {
        shard_enter(shards->each[i]);
        catalogue_tidy(shards->catalogues[i], status == STATUS_SHORTAGE);
    }
    scratch_remove_now();
}

static void tell_outcome(const BspFailure *failure, void (*reply)(Message *message))
{
    Message done = message_new(MESSAGE_DONE);
    if (visit.result.bytes && !failure->status)
        reply(&visit.result);
    message_free(&visit.result);
    message_add_number(&done, failure->status);
    message_add_text(&done, failure->status ? failure->message : "");
    message_add_text(&done, !failure->status && visit.statistics ? visit.statistics : "");
    message_add_bytes(&done, visit.kept_rows, count_of(visit.work->offers) * sizeof(int64_t));
    reply(&done);
    message_free(&done);
}

void shards_work(Shards *shards, const Work *work, bool (*is_interrupted)(void),
                 void (*reply)(Message *message))
{
    Shard *own = shard_here();
    BspFailure failure = {0};
    g_autofree int64_t *kept_rows = g_new0(int64_t, count_of(work->offers) + 1);
    visit.shards = shards;
    visit.work = work;
    visit.statistics = NULL;
    visit.kept_rows = kept_rows;
    visit.module = work->module.size ? module_load(work->module.bytes, work->module.size)
                                     : (Module){loader_program(&work->schema), .fd = -1};
    drop_entries(shards, work);
    guard_forget();
    if (g_chdir(work->folder) != 0)
        g_chdir(g_get_home_dir()); /* as mpirun does on a host that lacks the folder */
    if (work->module.size || *work->schema.name)
        bsp_attempt((BspAttempt){run_program, is_interrupted,
                                 !program_may_use_threads(&visit.module.program),
                                 visit.module.code_start, visit.module.code_end},
                    &failure);
    if (bsp_process() == 0)
        tell_outcome(&failure, reply);
    message_free(&visit.result);
    end_program(shards, failure.status);
    shard_enter(own);
    module_unload(&visit.module);
    if (failure.status || !work->module.size)
        malloc_trim(0);
}
