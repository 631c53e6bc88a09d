/* A program's run from its command line to its results. */
#include "vertex_rt/run/main.h"

#include "bsp/launch.h"
#include "bsp/watch.h"
#include "vertex_rt/checkpoint/identity.h"
#include "vertex_rt/engine/limits.h"
#include "vertex_rt/engine/observe.h"
#include "vertex_rt/io/guard.h"
#include "vertex_rt/run/approximation.h"
#include "vertex_rt/run/bind.h"
#include "vertex_rt/run/guarding.h"
#include "vertex_rt/run/job.h"
#include "vertex_rt/run/outputs.h"
#include "vertex_rt/run/profile.h"
#include "vertex_rt/run/progress.h"
#include "vertex_rt/run/report.h"
#include "vertex_rt/run/stats.h"

#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>

/* Below this, starting the other cores takes longer than they save. */
enum { SMALL_INPUT_BYTES = 16 << 20 };

static struct {
    char **options;
    char **(*translate)(char **arguments);
    VrtProgram code;    /* its size is 0 if it cannot have threads */
    const char *traced; /* its name, if it can be traced */
    bool thread_safe;   /* its foreign code is */
    struct {
        const char *inputs, *outputs;
        VrtPhase *declare, *evaluate;
    } whole; /* see vrt_run_whole_for() */
} program;

static _Thread_local struct {
    VrtTables *db;
    Options options;
    GArray *inputs;
    GPtrArray *outputs;
} run;

static bool ignores_threads(void)
{
    return run.options.threads > 1 && program.code.has_foreign_code && !program.thread_safe;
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

static void read_options(void)
{
    job_read_arguments(&run.options, program.options);
    if (run.options.operands->len)
        report_usage("unexpected argument '%s'; see --help",
                     (char *)run.options.operands->pdata[0]);
    if (bsp_launched() && run.options.ranks && run.options.ranks != bsp_processes())
        report_usage("-n %d, but the launcher started %d ranks", run.options.ranks,
                     bsp_processes());
    if (run.options.threads > 1 && !program.code.size)
        report_usage("-t: this program starts with vrt_main(); threads need vrt_run()");
    if (run.options.trace && !program.traced)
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

static bool names_any(const GPtrArray *settings, const char *tables)
{
    g_auto(GStrv) names = g_strsplit(tables, " ", -1);
    for (guint i = 0; i < settings->len; i++)
        if (g_strv_contains((const char *const *)names, ((Setting *)settings->pdata[i])->name))
            return true;
    return false;
}

static void choose_version(const Options *options)
{
    if (program.whole.declare && (names_any(options->inputs, program.whole.inputs) ||
                                  names_any(options->outputs, program.whole.outputs) ||
                                  names_any(options->filters, program.whole.outputs))) {
        program.code.declare = program.whole.declare;
        program.code.evaluate = program.whole.evaluate;
    }
}

static void prepare(void)
{
    if (!run.db)
        run.db = g_malloc0(program.code.size);
    bind_constants(&run.options);
    program.code.declare(run.db);
    bind_check_constants();
    run.inputs = bind_inputs(&run.options);
    run.outputs = bind_outputs(&run.options);
    bind_filters(&run.options);
    outputs_check(&run.options);
}

/* Returns the processes to launch. Left to choose, it prefers threads, which need no MPI. */
static int use_cores(void)
{
    int64_t bytes = 0;
    for (guint i = 0; i < run.inputs->len; i++)
        bytes += input_size(g_array_index(run.inputs, Input, i).path);
    if (run.options.ranks || bytes < SMALL_INPUT_BYTES)
        return MAX(run.options.ranks, 1);
    if (run.options.threads || program.code.has_foreign_code)
        return MAX(bsp_core_count() / bsp_threads(), 1);
    bsp_set_threads(MIN(bsp_core_count(), BSP_MAX_THREADS));
    return 1;
}

static bool reads_stdin(void)
{
    for (guint i = 0; i < run.inputs->len; i++)
        if (is_stdin(g_array_index(run.inputs, Input, i).path))
            return true;
    return false;
}

static void check_inputs_can_be_reread(void)
{
    for (guint i = 0; i < run.inputs->len; i++) {
        const Input *input = &g_array_index(run.inputs, Input, i);
        struct stat info;
        if (is_stdin(input->path) || (stat(input->path, &info) == 0 && S_ISFIFO(info.st_mode)))
            report_usage("--restarts reads %s again, but standard input or a pipe can be read only "
                         "once; save it to a file",
                         input->table->name);
    }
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
                    options->outputs->len || options->answer || options->stats || options->trace};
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

/* The time since `*mark`, taken once all ranks have got here. */
static double lap(double *mark)
{
    bsp_reduce_one(0, BSP_SUM);
    double start = *mark;
    *mark = bsp_now();
    return *mark - start;
}

/* Thread 0 has declared its tables already, to find mistakes before anything is started. */
static void execute(void)
{
    if (bsp_thread() > 0) {
        read_options();
        prepare();
    }
    if (ignores_threads())
        report_note("-t is ignored, since the program's own C may not be thread-safe; use -n");
    identity_check_ranks();
    PhaseSeconds seconds;
    double mark = bsp_now();
    const Outputs *outputs = outputs_open(&run.options, run.outputs);
    checkpoint_open(run.options.checkpoints, run.options.schedule.tolerance);
    load_inputs(run.inputs, run.options.checkpoints.folder != NULL);
    engine_start(run.db, run.options.schedule);
    checkpoint_start();
    saving_start();
    if (run.options.trace) {
        trace_start();
        observe_inputs();
    }
    seconds.load = lap(&mark);
    limits_start();
    if (run.options.profile)
        profile_start();
    program.code.evaluate(run.db);
    seconds.compute = lap(&mark);
    profile_stop();

    outputs_write_results(outputs);
    approximation_report();
    seconds.write = lap(&mark);
    if (run.options.profile)
        profile_print(seconds);
    if (run.options.stats) {
        g_autoptr(GString) json = stats_json(seconds);
        outputs_write_stats(outputs, json);
    }
    if (run.options.trace)
        outputs_write_trace(outputs, program.traced);
    outputs_commit(outputs);
}

void vrt_allow_trace(const char *name)
{
    program.traced = name;
}

void vrt_run_whole_for(const char *inputs, const char *outputs, VrtPhase *declare,
                       VrtPhase *evaluate)
{
    program.whole.inputs = inputs;
    program.whole.outputs = outputs;
    program.whole.declare = declare;
    program.whole.evaluate = evaluate;
}

void *vrt_allocate(size_t size)
{
    return g_malloc0(size);
}

void vrt_allow_threads(void)
{
    program.thread_safe = true;
}

void run_with_own_options(char **(*translate)(char **arguments))
{
    program.translate = translate;
}

int vrt_run(char **argv, VrtProgram code)
{

    program.code = code;
    signal(SIGXFSZ, SIG_IGN);
    report_failed_allocations();
    bsp_start();
    program.options = program.translate ? program.translate(argv + 1) : argv + 1;
    read_options();
    bsp_set_patience(run.options.host_timeout);
    if (run.options.help || run.options.version) {
        if (bsp_rank() == 0 && run.options.version)
            puts("s2bsp " VRT_VERSION);
        else if (bsp_rank() == 0)
            printf("Usage: [mpirun ...] %s [JOB.yaml] [OPTION]...\n\n%s", argv[0], options_help);
        bsp_stop();
        return 0;
    }
    bsp_set_threads(ignores_threads() ? 1 : MAX(run.options.threads, 1));
    choose_version(&run.options);
    prepare();
    guard_outputs_of(&run.options);
    guard_sources_of(&run.options);
    guard_source("/proc/self/exe", "the program");
    progress_start();
    BspLaunch launch;
    if (plan_launch(&launch))
        return bsp_launch(launch, argv + 1);
    bsp_run_threads(execute);
    bsp_stop();
    return 0;
}

int vrt_main(int argc, char **argv, VrtTables *db, VrtPhase *declare, VrtPhase *evaluate)
{
    (void)argc;
    run.db = db;
    return vrt_run(argv, (VrtProgram){0, declare, evaluate, true});
}
