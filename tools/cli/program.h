/* What the subcommands that take a program share. */
#ifndef TOOLS_CLI_PROGRAM_H
#define TOOLS_CLI_PROGRAM_H

#include "translator/translator.h"
#include "vertex_rt/run/options.h"

bool is_c_program(const char *path);
bool is_same_file(const char *a, const char *b);
const char *program_of_job(const Options *options, const char *job);
char *translate_or_exit(const char *path, TranslateGoal goal);

#endif
