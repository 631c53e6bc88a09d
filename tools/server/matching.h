/* Tells a client which of its columns, such as those of a data frame, a table takes. */
#ifndef TOOLS_SERVER_MATCHING_H
#define TOOLS_SERVER_MATCHING_H

#include "tools/server/book.h"

/* Each of `titles` starts with 'n' if its column has numbers, or else with 's'. `chosen` is a list
 * as for --columns, or "". The result has a row for each column that is to be appended: its place
 * among the titles, from 0, as a text. If some are left out, a note says how they were matched. */
void matching_send_places(const Definition *table, const char *chosen, char *const *titles);

#endif
