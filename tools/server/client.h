/* The server's end of its connection to the client. */
#ifndef TOOLS_SERVER_CLIENT_H
#define TOOLS_SERVER_CLIENT_H

#include "bsp/attempt.h"
#include "vertex_rt/session/protocol.h"

/* Beside the statuses of report.h and attempt.h. */
enum { STATUS_ERROR = 1, STATUS_USAGE = 2, STATUS_WORKER_LOST = 4 };

/* Returns false when the client has closed the session, or has died. */
bool client_receive(Message *request);
bool client_has_gone(void);

/* A request lasts from the first call to the second, which tells the client how it has ended. */
void client_begin(int64_t request);
void client_end(const BspFailure *failure);

/* How often the client has asked to stop this request. */
int client_interrupts(void);
void client_heed_interrupts(void);

void client_send(Message *message);
void client_note(const char *lines);

/* Both make the request fail, with any number of lines. After the first, it goes on. */
void client_complain(const char *lines);
_Noreturn void client_fail(int status, const char *lines);
bool client_has_complaints(void);

#endif
