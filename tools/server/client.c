#include "tools/server/client.h"

#include "bsp/world.h"
#include "vertex_rt/base/report.h"

#include <glib.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

enum { WATCH_MILLISECONDS = 500 };

static struct {
    pid_t pid;
    int64_t request;
    int interrupts;
    GString *errors;
} client;

/* A process that the client has forked may keep the socket open, so the parent is watched too. */
bool client_has_gone(void)
{
    struct pollfd socket = {CLIENT_FD, POLLRDHUP, 0};
    client.pid = client.pid ? client.pid : getppid();
    return poll(&socket, 1, 0) > 0 || getppid() != client.pid;
}

bool client_receive(Message *request)
{
    struct pollfd socket = {CLIENT_FD, POLLIN, 0};
    while (!client_has_gone())
        if (poll(&socket, 1, WATCH_MILLISECONDS) > 0)
            return message_receive(CLIENT_FD, request);
    return false;
}

void client_begin(int64_t request)
{
    client.request = request;
    client.interrupts = 0;
    client.errors = g_string_new(NULL);
}

int client_interrupts(void)
{
    int64_t request;
    while (recv(INTERRUPT_FD, &request, sizeof request, MSG_DONTWAIT) == sizeof request)
        client.interrupts += request == client.request;
    return client.interrupts;
}

void client_heed_interrupts(void)
{
    if (client_interrupts() || client_has_gone())
        client_fail(BSP_INTERRUPTED, "s2bsp: error: interrupted");
}

void client_send(Message *message)
{
    if (message->is_short)
        report_shortage("the server is out of memory for the answer");
    message_send(CLIENT_FD, message);
}

void client_note(const char *lines)
{
    Message note = message_new(MESSAGE_NOTE);
    message_add_text(&note, lines);
    if (*lines && !note.is_short)
        client_send(&note);
    message_free(&note);
}

void client_complain(const char *lines)
{
    g_string_append_printf(client.errors, "%s%s", lines,
                           *lines && !g_str_has_suffix(lines, "\n") ? "\n" : "");
}

bool client_has_complaints(void)
{
    return client.errors->len > 0;
}

void client_fail(int status, const char *lines)
{
    client_complain(lines);
    bsp_fail(status, "");
}

static S2bspStatus public_status(int status)
{
    switch (status) {
    case 0:
        return client.errors->len ? S2BSP_ERROR : S2BSP_OK;
    case STATUS_USAGE:
        return S2BSP_MISUSE;
    case STATUS_SHORTAGE:
        return S2BSP_NO_MEMORY;
    case STATUS_WORKER_LOST:
        return S2BSP_WORKER_LOST;
    case BSP_INTERRUPTED:
        return S2BSP_INTERRUPTED;
    default:
        return S2BSP_ERROR;
    }
}

void client_end(const BspFailure *failure)
{
    Message done = message_new(MESSAGE_DONE);
    client_complain(failure->status ? failure->message : "");
    message_add_number(&done, public_status(failure->status));
    message_add_text(&done, client.errors->str);
    client_send(&done);
    message_free(&done);
    g_string_free(client.errors, TRUE);
}
