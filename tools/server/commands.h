/* The commands that a session's server takes. docs/sessions.md lists them. */
#ifndef TOOLS_SERVER_COMMANDS_H
#define TOOLS_SERVER_COMMANDS_H

#include "vertex_rt/session/message.h"

/* `words` starts with the command's name. `rows` is what follows them in the request. */
void commands_do(char **words, Fields rows);

#endif
