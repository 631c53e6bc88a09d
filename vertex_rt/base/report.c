#include "vertex_rt/base/report.h"

#include "bsp/world.h"
#include "vertex_rt/base/progress.h"
#include "vertex_rt/base/shortage.h"

#include <glib.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_MESSAGE = 3900 };

/* Allocates nothing, since the error may be that memory has run out. */
G_GNUC_PRINTF(4, 0)
static void compose(char *message, const char *where, const char *kind, const char *format,
                    va_list values)
{
    int used = snprintf(message, LONGEST_MESSAGE, "%s%.1500s: %s: ", progress_eraser(),
                        where ? where : "s2bsp", kind);
    vsnprintf(message + used, LONGEST_MESSAGE - (size_t)used, format, values);
}

void vrt_fail(const char *where, const char *format, ...)
{
    char message[LONGEST_MESSAGE];
    va_list values;
    va_start(values, format);
    compose(message, where, "error", format, values);
    va_end(values);
    bsp_fail(1, message);
}

void report_usage(const char *format, ...)
{
    char message[LONGEST_MESSAGE];
    va_list values;
    va_start(values, format);
    compose(message, NULL, "error", format, values);
    va_end(values);
    bsp_fail(2, message);
}

void report_setting(const char *where, const char *format, ...)
{
    char message[LONGEST_MESSAGE];
    va_list values;
    va_start(values, format);
    compose(message, where, "error", format, values);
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
    char message[LONGEST_MESSAGE];
    va_list values;
    va_start(values, format);
    compose(message, NULL, "note", format, values);
    va_end(values);
    g_strlcat(message, "\n", sizeof message);
    if (bsp_rank() == 0)
        report_lines(message);
}

static void (*diverted)(const char *lines);

void report_lines(const char *lines)
{
    if (diverted)
        diverted(lines);
    else
        fputs(lines, stderr);
}

void report_divert(void (*take)(const char *lines))
{
    diverted = take;
}

void report_shortage(const char *format, ...)
{
    char message[LONGEST_MESSAGE];
    va_list values;
    va_start(values, format);
    compose(message, NULL, "error", format, values);
    va_end(values);
    bsp_fail(diverted ? STATUS_SHORTAGE : 1, message);
}
