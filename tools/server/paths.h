/* The files that a session's client names. */
#ifndef TOOLS_SERVER_PATHS_H
#define TOOLS_SERVER_PATHS_H

#include <stdbool.h>

/* The path by which the server and the workers reach it. The program owns it. The client's own
 * standard streams are refused. */
const char *path_from_client(const char *path);

/* A text that changes whenever the file does, or a file in the folder. NULL for what can be read
 * only once, such as a pipe. Free it. */
char *path_stamp(const char *path);

#endif
