/* Job files: the options of a run in YAML. */
#ifndef VRT_RUN_JOB_H
#define VRT_RUN_JOB_H

#include "vertex_rt/run/options.h"

bool is_job_path(const char *path);

/* Adds the file's settings to fresh options, or stops the run. */
void job_read(Options *options, const char *path);

/* Takes the flags on top of the job file among their operands, if there is one, which does not
 * become an operand of the options. Stops the run if either is wrong. */
void job_take_flags(Options *options, const Flags *flags);

/* Likewise for the NULL-terminated `arguments` of run. */
void job_read_arguments(Options *options, char *const *arguments);

#endif
