#include "vertex_rt/base/progress.h"

#include "bsp/launch.h"
#include "bsp/world.h"

#include <glib.h>
#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define ERASE "\r\033[K"
#define WIDTH_VARIABLE "S2BSP_PROGRESS_WIDTH"

enum { USUAL_WIDTH = 80, LONGEST_TEXT = 200, LONGEST_NAME = 40 };
static const double first_delay = 0.3, interval = 0.1;

static struct {
    int width; /* 0 if there is no terminal */
    double started, due;
    const char *epoch;
    char text[LONGEST_TEXT];
    atomic_bool shown;
    void (*diverted)(const char *line);
} progress;

/* A launched rank writes to mpirun rather than to the terminal, so its launcher tells it of one. */
void progress_start(void)
{
    struct winsize size = {0};
    const char *inherited = getenv(WIDTH_VARIABLE);
    progress.started = bsp_now();
    progress.due = progress.started + first_delay;
    if (bsp_launched() || bsp_is_supervised()) {
        progress.width = inherited ? (int)strtol(inherited, NULL, 10) : 0;
    } else if (isatty(STDERR_FILENO) && g_strcmp0(getenv("TERM"), "dumb") != 0) {
        char width[16];
        progress.width =
            ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_WIDTH;
        snprintf(width, sizeof width, "%d", progress.width);
        g_setenv(WIDTH_VARIABLE, width, TRUE);
    }
}

void progress_divert(void (*show)(const char *line))
{
    progress.width = LONGEST_TEXT;
    progress.started = bsp_now();
    progress.due = progress.started + first_delay;
    progress.text[0] = '\0';
    progress.diverted = show;
}

static bool draws(void)
{
    return progress.width > 0 && bsp_rank() == 0;
}

/* Names come from users, so control characters are replaced. */
void progress_tick(void)
{
    if (!draws() || !progress.text[0] || bsp_now() < progress.due)
        return;
    char line[2 * LONGEST_TEXT];
    const char *end;
    snprintf(line, MIN(sizeof line, (size_t)progress.width), "%.0f s  %s",
             bsp_now() - progress.started, progress.text);
    for (char *at = line; *at; at++)
        *at = g_ascii_iscntrl(*at) ? '?' : *at;
    g_utf8_validate(line, -1, &end);
    line[end - line] = '\0';
    progress.due = bsp_now() + interval;
    progress.shown = !progress.diverted;
    if (progress.diverted)
        progress.diverted(line);
    else
        fprintf(stderr, ERASE "%s", line);
}

static G_GNUC_PRINTF(1, 2) void say(const char *format, ...)
{
    va_list values;
    if (!draws())
        return;
    va_start(values, format);
    vsnprintf(progress.text, sizeof progress.text, format, values);
    va_end(values);
    progress_tick();
}

void progress_phase(const char *text)
{
    say("%s", text);
}

void progress_loading(const char *name, int64_t lines)
{
    const char *slash = strrchr(name, '/');
    say("loading %.*s: %.1f million lines", LONGEST_NAME, slash ? slash + 1 : name,
        (double)lines / 1e6);
}

void progress_epoch(const char *name)
{
    if (draws())
        progress.epoch = name;
    say("epoch %s", name);
}

void progress_superstep(uint64_t number, double active)
{
    if (draws())
        say("epoch %.*s: superstep %" PRIu64 ", %.0f active", LONGEST_NAME, progress.epoch, number,
            active);
}

const char *progress_eraser(void)
{
    return progress.width > 0 && !progress.diverted && (progress.shown || bsp_process() > 0) ? ERASE
                                                                                             : "";
}

void progress_erase(void)
{
    if (!draws())
        return;
    fputs(progress_eraser(), stderr);
    progress.shown = false;
    progress.text[0] = '\0';
}
