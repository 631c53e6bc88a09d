#include "vertex_rt/run/command_line.h"

#include "bsp/tasks.h"
#include "bsp/watch.h"
#include "vertex_rt/base/pages.h"
#include "vertex_rt/base/progress.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/checkpoint/identity.h"
#include "vertex_rt/engine/crew.h"
#include "vertex_rt/extension.h"
#include "vertex_rt/io/guard.h"
#include "vertex_rt/io/load.h"
#include "vertex_rt/run/guarding.h"
#include "vertex_rt/run/job.h"
#include "vertex_rt/run/stages.h"

#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>

/* Below this, starting the other cores takes longer than they save. */
enum { SMALL_INPUT_BYTES = 16 << 20 };

/* More shards take more memory, and larger crews leave more of the work to their owners alone. */
enum { FEWEST_SHARDS = 4, LARGEST_CREW = 8 };

/* The shards are left for the end of the process to free, since main() may still use strings. */
static struct {
    char **(*translate)(char **arguments);
    Program program;
    Options options;
    Stages *first;                  /* those of thread 0 */
    Shard *shards[BSP_MAX_THREADS]; /* of the owners, and then of the helpers */
} run;

static bool can_use_threads(void)
{
    return run.program.code.size && program_may_use_threads(&run.program);
}

static bool ignores_threads(void)
{
    return run.options.threads > 1 && !program_may_use_threads(&run.program);
}

static void check_checkpointing(const Options *options)
{
    Checkpointing settings = options->checkpoints;
    if (!settings.folder && (settings.resume || settings.interval >= 0))
        report_usage("%s needs --checkpoint DIR",
                     settings.resume ? "--resume" : "--checkpoint-every");
    if (settings.folder && options->trace)
        report_usage("--trace shows a whole run, so it cannot be used with --checkpoint");
}

static void read_options(char **arguments)
{
    job_read_arguments(&run.options, arguments);
    if (run.options.operands->len)
        report_usage("unexpected argument '%s'; see --help",
                     (char *)run.options.operands->pdata[0]);
    if (bsp_launched() && run.options.ranks && run.options.ranks != bsp_processes())
        report_usage("-n %d, but the launcher started %d ranks", run.options.ranks,
                     bsp_processes());
    if (run.options.threads > 1 && !run.program.code.size)
        report_usage("-t: this program starts with vrt_main(); threads need vrt_run()");
    if (run.options.trace && !run.program.traced)
        report_usage("--trace: this executable cannot trace; make it with 's2bsp build --trace'");
    if (run.options.as_written && identity_is_optimized())
        report_usage("--no-optimize: this executable is optimized; make it with 's2bsp build "
                     "--no-optimize'");
    if (run.options.has_second_mode)
        report_usage("--mode takes two modes only in 's2bsp run' with --trace FILE.html");
    if (run.options.schedule.max_supersteps && run.options.schedule.mode == MODE_ASYNC)
        report_usage("--max-supersteps: async has no supersteps; use --time-limit");
    check_checkpointing(&run.options);
}

/* Returns the processes to launch. Left to choose, it prefers threads, which need no MPI. */
static int use_cores(void)
{
    int64_t bytes = 0;
    for (guint i = 0; i < run.first->inputs->len; i++)
        bytes += input_size(g_array_index(run.first->inputs, Input, i).path);
    if (run.options.ranks || bytes < SMALL_INPUT_BYTES)
        return MAX(run.options.ranks, 1);
    if (run.options.threads || run.program.code.has_foreign_code)
        return MAX(bsp_core_count() / bsp_threads(), 1);
    bsp_set_threads(MIN(bsp_core_count(), BSP_MAX_THREADS));
    return 1;
}

static bool reads_stdin(void)
{
    for (guint i = 0; i < run.first->inputs->len; i++)
        if (is_stdin(g_array_index(run.first->inputs, Input, i).path))
            return true;
    return false;
}

static void check_inputs_can_be_reread(void)
{
    for (guint i = 0; i < run.first->inputs->len; i++) {
        const Input *input = &g_array_index(run.first->inputs, Input, i);
        struct stat info;
        if (is_stdin(input->path) || (stat(input->path, &info) == 0 && S_ISFIFO(info.st_mode)))
            report_usage("--restarts reads %s again, but standard input or a pipe can be read only "
                         "once; save it to a file",
                         input->table->name);
    }
}

static const char *const *input_paths(void)
{
    GPtrArray *paths = program_list();
    for (guint i = 0; i < run.options.inputs->len; i++) {
        const Setting *setting = run.options.inputs->pdata[i];
        if (!is_stdin(setting->value))
            g_ptr_array_add(paths, (char *)setting->value);
    }
    g_ptr_array_add(paths, NULL);
    return (const char *const *)paths->pdata;
}

/* Returns false if this process is to run the program itself. */
static bool plan_launch(BspLaunch *launch)
{
    const Options *options = &run.options;
    *launch =
        (BspLaunch){options->ranks,
                    options->hosts,
                    options->hostfile,
                    reads_stdin(),
                    options->checkpoints.folder != NULL,
                    options->checkpoints.restarts,
                    options->host_timeout,
                    options->outputs->len || options->answer || options->stats || options->trace,
                    can_use_threads() ? options->threads : 1,
                    input_paths()};
    if (bsp_launched() && launch->restarts && !bsp_is_supervised())
        report_note("--restarts is ignored, since another launcher has started the ranks");
    if (bsp_launched())
        return false;
    if (launch->restarts)
        check_inputs_can_be_reread();
    if (launch->hosts || launch->hostfile)
        return true;
    launch->ranks = use_cores();
    return launch->ranks > 1 || (launch->restarts && !bsp_is_supervised());
}

/* Thread 0 has declared its tables already, to find mistakes before anything is started. */
static void execute(void)
{
    Stages *stages = run.first;
    if (bsp_thread() > 0) {
        shard_enter(run.shards[bsp_thread()] = shard_create());
        stages_bind(stages = stages_declare(&run.program, &run.options));
    }
    if (ignores_threads())
        report_note("-t is ignored, since the program's own C may not be thread-safe; use -n");
    identity_check_ranks();
    stages_load(stages, program_array(sizeof(Feed)));
    stages_compute(stages);
    stages_write(stages, NULL, NULL);
    stages_commit(stages);
}

static VrtTables *declare_again(void)
{
    return stages_declare(&run.program, &run.options)->db;
}

static void prepare_helper(void)
{
    shard_enter(run.shards[bsp_seat()] = shard_create());
    pages_be_frugal();
    crew_join(declare_again);
}

/* Helpers cannot share the unpacking of a file. Other processes may see other files, and all must
 * choose alike. */
static bool has_packed_parts(void)
{
    const GArray *inputs = run.first->inputs;
    for (guint i = 0; bsp_processes() == 1 && inputs->len > FEWEST_SHARDS && i < inputs->len; i++)
        if (g_regex_match_simple("\\.(gz|zst|parquet)$", g_array_index(inputs, Input, i).path,
                                 G_REGEX_RAW, 0))
            return true;
    return false;
}

/* Leaves some of the threads as owners, and makes the others their helpers. */
static void form_crews(void)
{
    int threads = bsp_threads(), shards = threads;
    if (run.options.shards)
        shards = MIN(run.options.shards, threads);
    else if (run.program.suits_crews && threads >= 2 * FEWEST_SHARDS && !run.options.profile &&
             !has_packed_parts())
        shards = MAX(FEWEST_SHARDS, threads / LARGEST_CREW) / (run.program.copies_rows ? 2 : 1);
    bsp_set_helpers(threads - shards, prepare_helper);
    bsp_set_threads(shards);
}

void vrt_use_own_options(char **(*translate)(char **arguments))
{
    run.translate = translate;
}

int run_from_command_line(const Program *described, char **argv)
{
    run.program = *described;
    signal(SIGXFSZ, SIG_IGN);
    report_failed_allocations();
    bsp_start();
    read_options(run.translate ? run.translate(argv + 1) : argv + 1);
    bsp_set_patience(run.options.host_timeout);
    if (run.options.help || run.options.version) {
        if (bsp_rank() == 0 && run.options.version)
            puts("s2bsp " VRT_VERSION);
        else if (bsp_rank() == 0)
            printf("Usage: [mpirun ...] %s [JOB.yaml] [OPTION]...\n\n%s", argv[0],
                   flags_help(run_flags));
        bsp_stop();
        return 0;
    }
    bsp_set_threads(!can_use_threads()    ? 1
                    : run.options.threads ? run.options.threads
                                          : bsp_chosen_threads());
    program_choose_version(&run.program, &run.options);
    stages_bind(run.first = stages_declare(&run.program, &run.options));
    guard_outputs_of(&run.options);
    guard_sources_of(&run.options);
    guard_source("/proc/self/exe", "the program");
    progress_start();
    BspLaunch launch;
    if (plan_launch(&launch))
        return bsp_launch(launch, argv + 1);
    form_crews();
    bsp_run_threads(execute);
    bsp_stop();
    return 0;
}
