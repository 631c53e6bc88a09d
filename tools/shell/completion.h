/* What the Tab key adds: the rest of a command, a table, a constant or a path. */
#ifndef TOOLS_SHELL_COMPLETION_H
#define TOOLS_SHELL_COMPLETION_H

#include "vertex_rt/s2bsp_session.h"

#include <glib.h>

/* Free both. */
typedef struct {
    GPtrArray *choices; /* in order */
    char *more;         /* what all of them go on with */
} Completion;

/* `before` is the line up to the cursor. */
Completion completion_of(S2bspSession *session, const char *before);

#endif
