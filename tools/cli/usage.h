/* What each subcommand takes, for its help and for its parser. */
#ifndef TOOLS_CLI_USAGE_H
#define TOOLS_CLI_USAGE_H

#include "vertex_rt/base/flags.h"

typedef struct {
    const char *name, *form, *summary, *examples;
    const Flag *own;    /* NULL if it has none */
    const char *of_run; /* the names of the flags of run that it shares, or "*" for all */
    bool has_one_input; /* which its flags describe without a table's name */
} Usage;

/* It ends in one without a name. */
extern const Usage usages[];

const Usage *usage_of(const char *command); /* NULL if there is none */
const Flag *usage_flags(const Usage *usage);

/* Parses the words after the command's name. */
Flags usage_parse(const char *command, char *const *words);

#endif
