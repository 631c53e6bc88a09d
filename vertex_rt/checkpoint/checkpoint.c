/* S2BSP_STOP_AFTER serves tests: it acts as a SIGTERM at that chance for a checkpoint. */
#include "vertex_rt/checkpoint/checkpoint.h"

#include "bsp/checkpoints.h"
#include "bsp/launch.h"
#include "bsp/watch.h"
#include "bsp/world.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/checkpoint/identity.h"

#include <inttypes.h>
#include <stdlib.h>

static const double usual_interval = 60;

typedef struct Checkpoints {
    Checkpointing settings;
    GKeyFile *identity, *resumed;
    bool on;
    double last_end, last_duration;
    int64_t chances, stop_after;
    CheckpointFigures figures;
} Checkpoints;

PROGRAM_PART(Checkpoints, checkpoints, 0)

/* A restart must go on whatever it finds, and the first attempt has checked what the user asked
 * for. */
static bool is_lenient(void)
{
    return bsp_is_restart() && !checkpoints()->settings.resume;
}

static void refuse_if_different(char *difference)
{
    bool differs = bsp_reduce_one(difference != NULL, BSP_MAX);
    if (difference && !is_lenient())
        vrt_fail(checkpoints()->settings.folder,
                 "cannot resume: %s; without --resume, the run starts over", difference);
    g_free(difference);
    bsp_reduce_one(0, BSP_SUM);
    if (differs) {
        g_clear_pointer(&checkpoints()->resumed, g_key_file_unref);
        bsp_checkpoint_abandon();
    }
}

static void choose_newest_whole(int count)
{
    g_autofree char *first = NULL;
    for (int age = 0; age < count && !checkpoints()->resumed; age++) {
        g_autofree char *damaged = NULL;
        checkpoints()->resumed = bsp_checkpoint_choose(age, &damaged);
        first = first ? first : g_steal_pointer(&damaged);
    }
    if (first && !checkpoints()->resumed && !bsp_is_restart())
        vrt_fail(first, "it is damaged or missing, and no older checkpoint is whole; without "
                        "--resume, the run starts over");
    if (first)
        report_note("%s is damaged or missing, so its checkpoint is passed over", first);
}

void checkpoint_open(Checkpointing settings, double tolerance)
{
    if (!settings.folder)
        return;
    checkpoints()->settings = settings;
    checkpoints()->settings.interval = settings.interval < 0 ? usual_interval : settings.interval;
    checkpoints()->identity = g_key_file_new();
    int count = bsp_checkpoints_open(settings.folder);
    identity_describe_program(checkpoints()->identity, tolerance);
    if (settings.resume || bsp_is_restart())
        choose_newest_whole(count);
    else if (count)
        report_note("this run will replace the checkpoints in %s; --resume would go on from them",
                    settings.folder);
    if (checkpoints()->resumed)
        refuse_if_different(
            identity_program_difference(checkpoints()->identity, checkpoints()->resumed));
    identity_watch_files();
}

void checkpoint_start(void)
{
    const char *stop_after = getenv("S2BSP_STOP_AFTER");
    if (!checkpoints()->settings.folder)
        return;
    identity_describe_inputs(checkpoints()->identity);
    if (checkpoints()->resumed)
        refuse_if_different(
            identity_input_difference(checkpoints()->identity, checkpoints()->resumed));
    checkpoints()->figures.resumed_from = bsp_checkpoint_number();
    if (checkpoints()->resumed)
        report_note("resuming from checkpoint %" PRId64 " in %s", bsp_checkpoint_number(),
                    checkpoints()->settings.folder);
    else if (checkpoints()->settings.resume)
        report_note("%s has no checkpoint, so the run starts over", checkpoints()->settings.folder);
    bsp_catch_stops();
    bsp_reduce_one(0, BSP_SUM);
    checkpoints()->stop_after = stop_after ? strtoll(stop_after, NULL, 10) : INT64_MAX;
    checkpoints()->last_end = bsp_now();
    checkpoints()->on = true;
}

bool checkpoint_is_on(void)
{
    return checkpoints()->on;
}

static bool should_stop(void)
{
    return bsp_stop_is_wanted() || checkpoints()->chances >= checkpoints()->stop_after;
}

static bool has_waited(double seconds)
{
    checkpoints()->chances++;
    return should_stop() || bsp_now() - checkpoints()->last_end >= seconds;
}

bool checkpoint_is_due(void)
{
    return checkpoints()->on && has_waited(checkpoints()->settings.interval);
}

bool checkpoint_is_overdue(void)
{
    return checkpoints()->on &&
           has_waited(MAX(checkpoints()->settings.interval, checkpoints()->last_duration));
}

static GKeyFile *copy_of(GKeyFile *original)
{
    GKeyFile *copy = g_key_file_new();
    g_autofree char *text = g_key_file_to_data(original, NULL, NULL);
    g_key_file_load_from_data(copy, text, (gsize)-1, G_KEY_FILE_NONE, NULL);
    return copy;
}

void checkpoint_take(Saver *save)
{
    double start = bsp_now();
    if (save) {
        g_autoptr(GKeyFile) manifest = copy_of(checkpoints()->identity);
        identity_save_files();
        save(manifest);
        checkpoints()->figures.bytes += bsp_checkpoint_commit(manifest);
        checkpoints()->figures.taken++;
    }
    if (bsp_reduce_one(should_stop(), BSP_MAX))
        vrt_fail(NULL, "stopped by a signal at checkpoint %" PRId64 " in %s; --resume goes on",
                 bsp_checkpoint_number(), checkpoints()->settings.folder);
    checkpoints()->last_end = bsp_now();
    checkpoints()->last_duration = checkpoints()->last_end - start;
    checkpoints()->figures.seconds += checkpoints()->last_duration;
}

GKeyFile *checkpoint_resumed(void)
{
    return checkpoints()->resumed;
}

CheckpointFigures checkpoint_figures(void)
{
    return checkpoints()->figures;
}
