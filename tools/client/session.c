/* The library behind s2bsp_session.h. It only carries requests to the server, and replies back. */
#include "tools/client/session.h"

#include "tools/client/server_process.h"
#include "tools/client/sharing.h"
#include "vertex_rt/session/protocol.h"

#include <errno.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static const char no_memory[] = "s2bsp: error: the client is out of memory\n";

struct S2bspSession {
    ServerProcess server;
    bool is_closed;
    int64_t requests;
    _Atomic int64_t running; /* the number of the request, or 0 */
    S2bspStatus status;
    char *error, *notes;
    void (*show)(void *context, const char *line);
    void *show_context;
};

typedef struct {
    S2bspResult head;
    Message message;
    Rows rows;
} Answer;

S2bspStatus session_fail(S2bspSession *session, S2bspStatus status, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    free(session->error);
    if (vasprintf(&session->error, format, values) < 0)
        session->error = NULL;
    va_end(values);
    session->is_closed |= status == S2BSP_CLOSED;
    return session->status = status;
}

static void add_notes(S2bspSession *session, const char *lines)
{
    size_t length = session->notes ? strlen(session->notes) : 0;
    char *longer = realloc(session->notes, length + strlen(lines) + 1);
    if (longer)
        memcpy((session->notes = longer) + length, lines, strlen(lines) + 1);
}

/* Takes the message. */
static S2bspResult *result_of(Message *message)
{
    Answer *answer = message->is_short ? NULL : malloc(sizeof *answer);
    Fields fields = message_fields(message);
    if (!answer)
        return NULL;
    const char *title = fields_text(&fields);
    answer->rows = fields_rows(&fields);
    answer->head = (S2bspResult){
        title, answer->rows.count, answer->rows.width, answer->rows.columns, fields_text(&fields),
        NULL};
    answer->message = *message;
    *message = (Message){0};
    return &answer->head;
}

static S2bspStatus await_replies(S2bspSession *session, S2bspResult **results)
{
    bool lacks_result = false;
    for (Message reply; message_receive(session->server.requests, &reply); message_free(&reply)) {
        Fields fields = message_fields(&reply);
        if (fields.kind == MESSAGE_NOTE) {
            add_notes(session, fields_text(&fields));
        } else if (fields.kind == MESSAGE_PROGRESS && session->show) {
            session->show(session->show_context, fields_text(&fields));
        } else if (fields.kind == MESSAGE_RESULT && results && !lacks_result) {
            *results = result_of(&reply);
            lacks_result = !*results;
            results = *results ? &(*results)->next : results;
        } else if (fields.kind == MESSAGE_DONE || fields.kind < 0) {
            S2bspStatus status = (S2bspStatus)fields_number(&fields);
            if (lacks_result || reply.is_short)
                session_fail(session, fields.kind < 0 ? S2BSP_CLOSED : S2BSP_NO_MEMORY, no_memory);
            else if (status)
                session_fail(session, status, "%s", fields_text(&fields));
            message_free(&reply);
            return session->status;
        }
    }
    return session_fail(session, S2BSP_CLOSED, "s2bsp: error: the session's server has ended\n");
}

/* Begins a call. Returns false if the session cannot take it. */
static bool begin(S2bspSession *session, S2bspResult **results)
{
    if (results)
        *results = NULL;
    if (!session)
        return false;
    free(session->notes);
    session->notes = NULL;
    if (session->is_closed)
        return false;
    free(session->error);
    session->error = NULL;
    session->status = S2BSP_OK;
    return true;
}

/* The words are those of `first`, and then those of `more`. */
static Message request_for(S2bspSession *session, const char *const *first, const char *const *more)
{
    Message request = message_new(MESSAGE_COMMAND);
    char *folder = getcwd(NULL, 0);
    int64_t number = ++session->requests;
    session->running = number;
    message_add_number(&request, number);
    message_add_text(&request, folder ? folder : "/");
    message_add_words(&request, first);
    message_add_words(&request, more);
    free(folder);
    return request;
}

static S2bspStatus ask(S2bspSession *session, Message request, S2bspResult **results)
{
    bool is_short = request.is_short;
    if (!is_short)
        message_send(session->server.requests, &request);
    message_free(&request);
    S2bspStatus status = is_short ? session_fail(session, S2BSP_NO_MEMORY, no_memory)
                                  : await_replies(session, results);
    session->running = 0;
    return status;
}

/* `first` has `count` words, of which the caller may have left some NULL. */
static S2bspStatus call(S2bspSession *session, const char *const *first, int count,
                        const char *const *more, S2bspResult **results)
{
    if (!begin(session, results))
        return S2BSP_CLOSED;
    for (int i = 0; i < count; i++)
        if (!first[i])
            return session_fail(session, S2BSP_MISUSE, "s2bsp: error: s2bsp_%s() is given NULL\n",
                                *first);
    return ask(session, request_for(session, first, more), results);
}

S2bspStatus s2bsp_open(const char *const *options, S2bspSession **opened)
{
    S2bspSession *session = *opened = calloc(1, sizeof *session);
    if (!session)
        return S2BSP_NO_MEMORY;
    if (!server_start(&session->server))
        return session_fail(session, S2BSP_CLOSED, "%s: error: cannot run it: %s\n", server_path(),
                            strerror(errno));
    S2bspStatus status = call(session, (const char *[]){"open", NULL}, 1, options, NULL);
    session->is_closed = status != S2BSP_OK;
    return status;
}

void s2bsp_close(S2bspSession *session)
{
    if (!session)
        return;
    server_end(&session->server);
    free(session->error);
    free(session->notes);
    free(session);
}

S2bspStatus s2bsp_run(S2bspSession *session, const char *text, S2bspResult **results)
{
    return call(session, (const char *[]){"run", text, NULL}, 2, NULL, results);
}

S2bspStatus s2bsp_load(S2bspSession *session, const char *table, const char *path,
                       const char *const *options)
{
    return call(session, (const char *[]){"load", table, path, NULL}, 3, options, NULL);
}

S2bspStatus s2bsp_set(S2bspSession *session, const char *constant, const char *value)
{
    return call(session, (const char *[]){"set", constant, value, NULL}, 3, NULL, NULL);
}

S2bspStatus s2bsp_command(S2bspSession *session, const char *const *words, S2bspResult **results)
{
    return call(session, words, 0, NULL, results);
}

/* Returns what is wrong with the column, or NULL. */
static const char *fault_of(const S2bspColumn *column, int64_t rows)
{
    if ((unsigned)column->type > S2BSP_STRING)
        return "is of no known type";
    if (column->type != S2BSP_STRING || !rows)
        return column->values || !rows ? NULL : "has no values";
    for (int64_t row = 0; column->offsets && row < rows; row++)
        if (column->offsets[row] < 0 || column->offsets[row] > column->offsets[row + 1])
            return "has offsets that fall";
    return !column->offsets                           ? "has no offsets"
           : !column->values && column->offsets[rows] ? "has no values"
                                                      : NULL;
}

S2bspStatus s2bsp_append(S2bspSession *session, const char *table, const S2bspColumn *columns,
                         int column_count, int64_t row_count)
{
    return s2bsp_append_with(session, table, columns, column_count, row_count, NULL);
}

S2bspStatus s2bsp_append_with(S2bspSession *session, const char *table, const S2bspColumn *columns,
                              int column_count, int64_t row_count, const char *const *options)
{
    if (!begin(session, NULL))
        return S2BSP_CLOSED;
    if (!table || !columns || column_count < 1 || column_count > MOST_ROW_COLUMNS ||
        row_count < 0 || row_count > INT64_MAX / 16)
        return session_fail(
            session, S2BSP_MISUSE,
            "s2bsp: error: s2bsp_append() takes a table, 1 to %d columns and their number "
            "of rows\n",
            MOST_ROW_COLUMNS);
    for (int i = 0; i < column_count; i++)
        if (fault_of(&columns[i], row_count))
            return session_fail(session, S2BSP_MISUSE,
                                "s2bsp: error: s2bsp_append(): column %d %s\n", i + 1,
                                fault_of(&columns[i], row_count));
    Shared shared = share_rows(columns, column_count, row_count);
    Message request =
        request_for(session, (const char *[]){"append", table, shared.path, NULL}, options);
    if (shared.fd < 0)
        message_add_rows(&request, columns, column_count, row_count);
    S2bspStatus status = ask(session, request, NULL);
    if (shared.fd >= 0)
        close(shared.fd);
    return status;
}

void s2bsp_free(S2bspResult *results)
{
    for (S2bspResult *next; results; results = next) {
        next = results->next;
        message_free(&((Answer *)results)->message);
        free(results);
    }
}

void s2bsp_interrupt(S2bspSession *session)
{
    int64_t request = session ? session->running : 0;
    int saved = errno;
    if (request)
        send(session->server.interrupts, &request, sizeof request, MSG_NOSIGNAL | MSG_DONTWAIT);
    errno = saved;
}

const char *s2bsp_error(const S2bspSession *session)
{
    return !session          ? no_memory
           : session->error  ? session->error
           : session->status ? no_memory
                             : "";
}

const char *s2bsp_notes(const S2bspSession *session)
{
    return session && session->notes ? session->notes : "";
}

void s2bsp_on_progress(S2bspSession *session, void (*show)(void *context, const char *line),
                       void *context)
{
    if (!session)
        return;
    session->show = show;
    session->show_context = context;
}
