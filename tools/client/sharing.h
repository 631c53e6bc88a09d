/* Many rows go to the server through a file in memory, which it and the workers map. A message
 * would copy them five times on the way. */
#ifndef TOOLS_CLIENT_SHARING_H
#define TOOLS_CLIENT_SHARING_H

#include "vertex_rt/s2bsp_session.h"

/* If the rows are few, or cannot be shared, these are -1 and "". The caller closes the descriptor.
 */
typedef struct {
    int fd;
    char path[64];
} Shared;

/* The file has the fields that message_add_rows() would add. */
Shared share_rows(const S2bspColumn *columns, int width, int64_t count);

#endif
