/* The last small answers. They serve a query that is asked again, also where it left no whole table
 * to keep. */
#ifndef TOOLS_SERVER_ANSWERS_H
#define TOOLS_SERVER_ANSWERS_H

#include "tools/server/book.h"
#include "vertex_rt/session/message.h"

/* `changed` is when what the query depends on last changed. The first returns NULL if it has none.
 */
Message *answers_find(const Statement *query, Moment changed);
void answers_add(const Statement *query, Moment changed, const Message *answer);

#endif
