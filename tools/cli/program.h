/* What the subcommands that take a program share. */
#ifndef TOOLS_CLI_PROGRAM_H
#define TOOLS_CLI_PROGRAM_H

#include "translator/translator.h"
#include "vertex_rt/run/options.h"

bool is_c_program(const char *path);
/* The path itself, or the program that a job file names. No output may replace what it reads. */
const char *program_named_by(const char *path);
const char *program_of_job(const Options *options, const char *job);
char *translate_or_exit(const char *path, TranslateGoal goal, TranslateOptions options);

#endif
