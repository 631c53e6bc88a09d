/* The shell's commands that start with a dot, such as `.load Edge roads.txt`. */
#ifndef TOOLS_SHELL_DOT_COMMANDS_H
#define TOOLS_SHELL_DOT_COMMANDS_H

#include "tools/shell/shell.h"

typedef struct {
    const char *name, *form, *help; /* the last is NULL for a second name */
    bool takes_text;                /* the rest of the line as it is, and not words */
    int first_path;                 /* the first word that is a path, from 1; or 0 */
} DotCommand;

/* It ends in one without a name. */
extern const DotCommand dot_commands[];

/* NULL if there is none. The name has its dot. */
const DotCommand *dot_command_named(const char *name);

bool is_dot_command(const char *line);
void dot_command_do(Shell *shell, const char *line);

/* With the home folder for a leading ~/. Free it. */
char *expanded_path(const char *path);

#endif
