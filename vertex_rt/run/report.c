#include "vertex_rt/run/report.h"

#include "bsp/world.h"
#include "vertex_rt/run/progress.h"
#include "vertex_rt/store/shortage.h"

#include <glib.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_MESSAGE = 3900 };

/* Allocates nothing, since the error may be that memory has run out. */
G_GNUC_PRINTF(3, 0)
static const char *compose(const char *where, const char *kind, const char *format, va_list values)
{
    static _Thread_local char message[LONGEST_MESSAGE];
    int used = snprintf(message, sizeof message, "%s%.1500s: %s: ", progress_eraser(),
                        where ? where : "s2bsp", kind);
    vsnprintf(message + used, sizeof message - (size_t)used, format, values);
    return message;
}

void vrt_fail(const char *where, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const char *message = compose(where, "error", format, values);
    va_end(values);
    bsp_fail(1, message);
}

void report_usage(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const char *message = compose(NULL, "error", format, values);
    va_end(values);
    bsp_fail(2, message);
}

void report_setting(const char *where, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const char *message = compose(where, "error", format, values);
    va_end(values);
    bsp_fail(where ? 1 : 2, message);
}

static void report_fatal(const char *domain, GLogLevelFlags level, const char *message, void *data)
{
    const char *cause = strstr(message, "failed to allocate");
    if (cause)
        shortage_fail(cause);
    g_log_default_handler(domain, level, message, data);
}

void report_failed_allocations(void)
{
    g_log_set_handler("GLib", G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL, report_fatal, NULL);
}

void report_note(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    if (bsp_rank() == 0)
        fprintf(stderr, "%s\n", compose(NULL, "note", format, values));
    va_end(values);
}
