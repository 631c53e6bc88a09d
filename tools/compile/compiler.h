/* Runs the C compiler. */
#ifndef TOOLS_COMPILE_COMPILER_H
#define TOOLS_COMPILE_COMPILER_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    bool succeeded;
    char *messages;
    GError *error; /* if the compiler could not be started */
} Compilation;

/* The words of the command, all but its files. No flag depends on this host's processor. */
GPtrArray *compiler_command(const char *dialect, bool for_module);

/* A digest of what the compiler says its version is, or NULL if there is no compiler. Free it. */
char *compiler_version(void);

Compilation compiler_preprocess(const GPtrArray *command, const char *source, char **code);

/* Makes an executable, or a module. A source that `has_parts` is compiled on all cores; see
 * VRT_PARTS. */
Compilation compiler_link(const GPtrArray *command, const char *source, bool has_parts,
                          bool for_module, const char *output);

/* Afterwards the program owns what `done` holds. */
void compiler_stop_if_failed(const char *program, const GPtrArray *command, Compilation done);

#endif
