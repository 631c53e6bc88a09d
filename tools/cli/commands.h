/* The subcommands. Each takes its parsed flags and returns an exit status. */
#ifndef TOOLS_CLI_COMMANDS_H
#define TOOLS_CLI_COMMANDS_H

#include "vertex_rt/base/flags.h"

int command_run(const Flags *flags);
int command_check(const Flags *flags);
int command_translate(const Flags *flags);
int command_build(const Flags *flags);
int command_explain(const Flags *flags);
int command_compare(const Flags *flags);
int command_gen(const Flags *flags);
int command_snb(const Flags *flags);
int command_list(const Flags *flags);
int command_show(const Flags *flags);

/* The one operand of `command`. */
const char *only_operand(const Flags *flags, const char *command, const char *what);

#endif
