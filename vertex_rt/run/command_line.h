/* A program that is a process by itself, from its command line to its results. */
#ifndef VRT_RUN_COMMAND_LINE_H
#define VRT_RUN_COMMAND_LINE_H

#include "vertex_rt/run/program.h"

/* Returns the exit status. */
int run_from_command_line(const Program *described, char **argv);

#endif
