/* Makes statements and commands of the lines of input. */
#ifndef TOOLS_SHELL_LINES_H
#define TOOLS_SHELL_LINES_H

#include "tools/shell/shell.h"

#include <glib.h>

/* The start of a statement whose end is yet to come. */
typedef struct {
    GString *text;
    int line, column;
    bool is_too_long; /* so that all up to the next empty line, query or command is passed over */
} Unfinished;

/* `line` ends in a line break, unless it is the last. */
void lines_take(Shell *shell, Unfinished *unfinished, const char *line);

/* Hands over what is unfinished, for the error that it deserves. */
void lines_flush(Shell *shell, Unfinished *unfinished);

#endif
