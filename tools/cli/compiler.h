/* Runs the C compiler. */
#ifndef TOOLS_CLI_COMPILER_H
#define TOOLS_CLI_COMPILER_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    bool succeeded;
    char *messages; /* free them */
    GError *error;  /* if the compiler could not be started */
} Compilation;

/* The words of the command, all but its files. No flag depends on this host's processor. */
GPtrArray *compiler_command(const char *dialect);

/* A digest of what the compiler says its version is, or NULL if there is no compiler. Free it. */
char *compiler_version(void);

Compilation compiler_preprocess(const GPtrArray *command, const char *source, char **code);

/* Makes an executable. A source that `has_parts` is compiled on all cores; see VRT_PARTS. */
Compilation compiler_link(const GPtrArray *command, const char *source, bool has_parts,
                          const char *output);

void compiler_stop_if_failed(const char *program, const GPtrArray *command, Compilation done);

#endif
