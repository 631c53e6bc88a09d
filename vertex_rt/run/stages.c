#include "vertex_rt/run/stages.h"

#include "vertex_rt/engine/limits.h"
#include "vertex_rt/engine/observe.h"
#include "vertex_rt/engine/saving.h"
#include "vertex_rt/engine/splitting.h"
#include "vertex_rt/run/approximation.h"
#include "vertex_rt/run/bind.h"
#include "vertex_rt/run/profile.h"

Stages *stages_declare(const Program *program, const Options *options)
{
    Stages *stages =
        PROGRAM_NEW(Stages, .program = program, .options = options,
                    .db = program->db ? program->db : program_allocate(program->code.size));
    bind_constants(options);
    program->code.declare(stages->db);
    bind_check_constants();
    return stages;
}

void stages_bind(Stages *stages)
{
    stages->inputs = bind_inputs(stages->options);
    stages->tables = bind_outputs(stages->options);
    bind_filters(stages->options);
    outputs_check(stages->options);
}

/* The time since `*mark`, taken once all ranks have got here. */
static double lap(double *mark)
{
    bsp_reduce_one(0, BSP_SUM);
    double start = *mark;
    *mark = bsp_now();
    return *mark - start;
}

void stages_load(Stages *stages, const GArray *feeds)
{
    const Options *options = stages->options;
    stages->mark = bsp_now();
    stages->outputs = outputs_open(options, stages->tables);
    checkpoint_open(options->checkpoints, options->schedule.tolerance);
    shard->program.takes_checkpoints = options->checkpoints.folder != NULL;
    if (options->schedule.mode == MODE_AUTO && !schedule_has_limit(&options->schedule) &&
        !options->trace && !feeds->len)
        splitting_announce();
    load_inputs(stages->inputs, feeds, shard->program.takes_checkpoints);
    engine_start(stages->db, options->schedule);
    checkpoint_start();
    saving_start();
    if (options->trace) {
        trace_start();
        observe_inputs();
    }
    stages->seconds.load = lap(&stages->mark);
}

void stages_compute(Stages *stages)
{
    limits_start();
    if (stages->options->profile)
        profile_start();
    stages->program->code.evaluate(stages->db);
    stages->seconds.compute = lap(&stages->mark);
    profile_stop();
}

void stages_write(Stages *stages, ResultTaker *take, void *context)
{
    const Options *options = stages->options;
    if (take)
        results_take_queries(take, context);
    else
        outputs_write_queries(stages->outputs);
    outputs_write_tables(stages->outputs);
    approximation_report();
    stages->seconds.write = lap(&stages->mark);
    if (options->profile)
        profile_print(stages->seconds);
    if (options->stats)
        outputs_write_stats(stages->outputs, stats_json(stages->seconds));
    if (options->trace)
        outputs_write_trace(stages->outputs, stages->program->traced);
}

void stages_commit(const Stages *stages)
{
    outputs_commit(stages->outputs);
}
