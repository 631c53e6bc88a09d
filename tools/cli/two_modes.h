/* `run --trace FILE --mode A,B`: a run in each mode, and one page of both. */
#ifndef TOOLS_CLI_TWO_MODES_H
#define TOOLS_CLI_TWO_MODES_H

#include "vertex_rt/run/options.h"

/* Stops if an input cannot be read twice. */
void two_modes_check(const Options *options);

/* `command` is the traced executable and its arguments. Returns the exit status. */
int two_modes_run(const Options *options, char **command);

#endif
