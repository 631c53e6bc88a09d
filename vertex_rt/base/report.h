/* Errors and notes on standard error. vrt_fail() is the error for a wrong program, input or run. */
#ifndef VRT_BASE_REPORT_H
#define VRT_BASE_REPORT_H

#include "vertex_rt/s2bsp.h"

/* Stops the run with the exit status of wrong usage. */
_Noreturn void report_usage(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Likewise for a flag, or with the status of wrong input for a setting at `where` in a job file. */
_Noreturn void report_setting(const char *where, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* From now on, an allocation that fails inside GLib is an error like any other. */
void report_failed_allocations(void);

/* Printed by rank 0 alone. */
void report_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Prints whole lines, on any rank. */
void report_lines(const char *lines);

/* Before any thread starts: notes and lines go to `take`, and not to standard error. Running out of
 * memory then fails with a status of its own, since it may be worth another try. */
void report_divert(void (*take)(const char *lines));
enum { STATUS_SHORTAGE = 3 };
_Noreturn void report_shortage(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
