/* Commands on a pseudo-terminal. */
#ifndef TESTS_SUPPORT_TERMINAL_H
#define TESTS_SUPPORT_TERMINAL_H

#include "tests/support/test.h"

typedef struct {
    GPid process;
    int fd;
    GString *seen; /* since the last text that was awaited */
} Terminal;

/* Starts the words as the foreground job of a terminal of 20 lines and 60 columns. */
Terminal terminal_start(char **words);

/* Waits for the end, and returns the status as waitpid() gives it. `*rest` gets what else was seen.
 */
int terminal_finish(Terminal *terminal, const char **rest);

void terminal_type(const Terminal *terminal, const char *keys);

/* Waits for a text, and returns all up to its end. Fails the test if it does not come. */
const char *terminal_await(Terminal *terminal, const char *wanted);

/* Returns false if neither the text nor, for NULL, the end came in time. */
bool await_text(int fd, const char *wanted, GString *seen, int milliseconds);

#endif
