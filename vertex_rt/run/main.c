/* A program's run from its command line to its results. */
#include "bsp/launch.h"
#include "vertex_rt/io/results.h"
#include "vertex_rt/run/bind.h"
#include "vertex_rt/run/report.h"
#include "vertex_rt/run/stats.h"

#include <signal.h>
#include <stdio.h>

/* Below this, starting the other cores takes longer than they save. */
enum { SMALL_INPUT_BYTES = 16 << 20 };

static struct {
    char **argv;
    VrtProgram program; /* its size is 0 if it cannot have threads */
} job;

static _Thread_local struct {
    VrtTables *db;
    Options options;
    GArray *inputs;
    GPtrArray *outputs, *sinks;
    Sink *stats;
} run;

static void read_options(void)
{
    char *error = options_parse(&run.options, job.argv + 1);
    if (error)
        report_usage("%s", error);
    if (run.options.operands->len)
        report_usage("unexpected argument '%s'; see --help",
                     (char *)run.options.operands->pdata[0]);
    if (bsp_launched() && run.options.ranks && run.options.ranks != bsp_processes())
        report_usage("-n %d, but the launcher started %d ranks", run.options.ranks,
                     bsp_processes());
    if (run.options.threads > 1 && !job.program.size)
        report_usage("-t: this program starts with vrt_main(); threads need vrt_run()");
}

static void prepare(void)
{
    if (!run.db)
        run.db = g_malloc0(job.program.size);
    bind_constants(&run.options);
    job.program.declare(run.db);
    bind_check_constants();
    run.inputs = bind_inputs(&run.options);
    run.outputs = bind_outputs(&run.options);
}

/* Returns the processes to launch. Left to choose, it prefers threads, which need no MPI. */
static int use_cores(void)
{
    int64_t bytes = 0;
    for (guint i = 0; i < run.inputs->len; i++)
        bytes += input_size(g_array_index(run.inputs, Input, i).path);
    if (run.options.ranks || bytes < SMALL_INPUT_BYTES)
        return MAX(run.options.ranks, 1);
    if (run.options.threads || job.program.has_foreign_code)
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

/* Before any work, so that a wrong path does not cost the user a long run. */
static void open_sinks(void)
{
    run.sinks = g_ptr_array_new();
    for (guint i = 0; i < run.outputs->len; i++) {
        const Setting *output = run.options.outputs->pdata[i];
        g_ptr_array_add(run.sinks, bsp_rank() == 0 ? sink_open(output->value) : NULL);
    }
    if (run.options.stats && bsp_rank() == 0)
        run.stats = sink_open(run.options.stats);
}

static void write_results(void)
{
    if (!results_has_queries() && !run.outputs->len && !run.options.stats)
        report_note("nothing to print: add a query such as '?- Path[t](d).', or -o TABLE=PATH");
    results_print_queries(bsp_rank() == 0 ? sink_open("-") : NULL);
    for (guint i = 0; i < run.outputs->len; i++)
        results_write_table(run.outputs->pdata[i], run.sinks->pdata[i]);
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
    PhaseSeconds seconds;
    double mark = bsp_now();
    open_sinks();
    load_inputs(run.inputs);
    engine_start(run.db, run.options.schedule);
    seconds.load = lap(&mark);
    job.program.evaluate(run.db);
    seconds.compute = lap(&mark);
    write_results();
    seconds.write = lap(&mark);
    if (run.options.stats) {
        g_autoptr(GString) json = stats_json(seconds);
        if (run.stats)
            sink_write(run.stats, json->str, json->len);
    }
    if (bsp_rank() == 0)
        sink_commit_all();
}

int vrt_run(char **argv, VrtProgram program)
{
    job.argv = argv;
    job.program = program;
    signal(SIGXFSZ, SIG_IGN);
    bsp_start();
    read_options();
    if (run.options.help) {
        if (bsp_rank() == 0)
            printf("Usage: [mpirun ...] %s [OPTION]...\n\n%s", argv[0], options_help);
        bsp_stop();
        return 0;
    }
    bsp_set_threads(MAX(run.options.threads, 1));
    prepare();
    int ranks_to_launch = bsp_launched() ? 1 : use_cores();
    if (ranks_to_launch > 1)
        return bsp_launch(ranks_to_launch, argv + 1, reads_stdin());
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
