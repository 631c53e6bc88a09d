/* Starts and ends a session's server, with no effect on the client but one child process. */
#ifndef TOOLS_CLIENT_SERVER_PROCESS_H
#define TOOLS_CLIENT_SERVER_PROCESS_H

#include <stdbool.h>
#include <sys/types.h>

typedef struct {
    pid_t pid;
    int requests, interrupts; /* sockets */
} ServerProcess;

/* Where the server is looked for, which is beside this library. */
const char *server_path(void);

/* Returns false, with errno set, if it fails. */
bool server_start(ServerProcess *server);
void server_end(ServerProcess *server);

#endif
