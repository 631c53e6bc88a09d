/* Reads lines from a terminal, with editing, history and completion. */
#ifndef TOOLS_SHELL_EDITOR_H
#define TOOLS_SHELL_EDITOR_H

#include "tools/shell/shell.h"

typedef struct Editor Editor;

Editor *editor_open(const Shell *shell);
void editor_close(Editor *editor);

/* The line lasts until the next call. NULL at the end of the input, and after Ctrl-C. `continues`
 * chooses the prompt for an unfinished statement. */
const char *editor_read(Editor *editor, bool continues);

#endif
