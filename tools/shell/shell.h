/* What the parts of the shell share. It is a client of the session library like any other. */
#ifndef TOOLS_SHELL_SHELL_H
#define TOOLS_SHELL_SHELL_H

#include "vertex_rt/s2bsp_session.h"

#include <signal.h>
#include <stdbool.h>

typedef struct {
    S2bspSession *session;
    bool is_typed; /* standard input is a terminal */
    bool aligns;   /* and so is standard output */
    bool times, has_failed, has_ended;
    int line; /* of the input, that was read last */
} Shell;

/* Set by Ctrl-C, and cleared for each line. */
extern volatile sig_atomic_t shell_is_interrupted;

/* Opens the session, or exits. */
void shell_open(Shell *shell, const char *const *options);

/* Gives the session a command, and prints all that comes of it. With `is_timed`, .timer applies. */
void shell_do(Shell *shell, const char *const *words, bool is_timed);

void shell_complain(Shell *shell, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
