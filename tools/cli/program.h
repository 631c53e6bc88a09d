/* What the subcommands that take a program share. */
#ifndef TOOLS_CLI_PROGRAM_H
#define TOOLS_CLI_PROGRAM_H

#include "translator/translator.h"
#include "vertex_rt/run/options.h"

bool is_c_program(const char *path);
/* The path itself, or the file of an algorithm, or the program that a job file names. No output may
 * replace what it reads. */
const char *program_named_by(const char *path);
const char *program_of_job(const Options *options, const char *job);

/* Both print the messages, and exit if there is an error among them. */
char *output_or_exit(Translation translation);
char *translate_or_exit(const char *path, TranslateGoal goal, TranslateOptions options);

/* `code` is NULL for a program that is C already. Free the path. */
char *executable_of(const char *program, const char *code);

#endif
