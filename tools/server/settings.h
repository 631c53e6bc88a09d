/* Constants' values and inputs, as the client gives them. Those of the options that a session is
 * opened with wait until their constant or table is declared. */
#ifndef TOOLS_SERVER_SETTINGS_H
#define TOOLS_SERVER_SETTINGS_H

#include "tools/server/book.h"

/* Takes the options, and starts the workers. */
void settings_open(char *const *options);

/* After the program has grown. */
void settings_apply(void);

/* Those that are still waiting are errors now. */
void settings_give_up(void);

void settings_set(Definition *constant, const char *value);

#endif
