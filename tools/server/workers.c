#include "tools/server/workers.h"

#include "tools/compile/cache.h"
#include "tools/server/client.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"

#include <errno.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    TICK_MILLISECONDS = 200,
    SECONDS_TO_HEED = 20, /* an interrupt, after which they are ended by force */
    SECONDS_TO_END = 5,   /* when asked to, and again after SIGTERM */
    MOST_HELD_OUTPUT = 1 << 16,
};

static struct {
    char *folder, **command;
    bool are_local;
    GPid pid; /* 0 if there are none */
    int requests, replies, output;
    GString *said; /* on standard error. It is held, since it may explain a loss. */
    uint64_t last_entry, last_lost_entry;
    GArray *drops;
} workers;

uint64_t workers_new_entry(void)
{
    return ++workers.last_entry;
}

bool workers_hold(uint64_t entry)
{
    return entry > workers.last_lost_entry;
}

void workers_drop(uint64_t entry)
{
    if (workers_hold(entry))
        g_array_append_val(workers.drops, entry);
}

/* ---- Starting and ending ---- */

void workers_configure(const char *folder, char *const *options, bool are_local)
{
    g_autoptr(GStrvBuilder) command = g_strv_builder_new();
    g_autofree char *program = installed_path("lib/s2bsp-worker");
    g_strv_builder_add(command, program);
    g_strv_builder_addv(command, (const char **)options);
    workers.are_local = are_local;
    workers.folder = g_strdup(folder);
    workers.command = g_strv_builder_end(command);
    workers.said = g_string_new(NULL);
    workers.drops = g_array_new(FALSE, FALSE, sizeof(uint64_t));
}

bool workers_are_local(void)
{
    return workers.are_local;
}

static void start(void)
{
    g_autoptr(GError) error = NULL;
    const char *folder = g_file_test(workers.folder, G_FILE_TEST_IS_DIR) ? workers.folder : NULL;
    if (!g_spawn_async_with_pipes(folder, workers.command, NULL, G_SPAWN_DO_NOT_REAP_CHILD, NULL,
                                  NULL, &workers.pid, &workers.requests, &workers.replies,
                                  &workers.output, &error))
        vrt_fail(NULL, "cannot start the workers: %s", error->message);
}

/* Returns false at its end. */
static bool read_output(void)
{
    char block[1 << 14];
    ssize_t size = read(workers.output, block, sizeof block);
    g_string_append_len(workers.said, block, MAX(size, 0));
    return size > 0 || (size < 0 && errno == EINTR);
}

static void read_waiting_output(void)
{
    while (poll(&(struct pollfd){workers.output, POLLIN, 0}, 1, 0) > 0 &&
           workers.said->len < MOST_HELD_OUTPUT && read_output())
        continue;
}

static bool ends_within(int seconds, int *status)
{
    gint64 end = g_get_monotonic_time() + (gint64)seconds * G_USEC_PER_SEC;
    for (; waitpid(workers.pid, status, WNOHANG) == 0; g_usleep(1000)) {
        read_waiting_output();
        if (g_get_monotonic_time() >= end)
            return false;
    }
    return true;
}

/* They end by themselves when their input does. Returns the status, as waitpid() gives it. */
static int end_within(int seconds)
{
    int status = 0;
    close(workers.requests);
    close(workers.replies);
    if (!ends_within(seconds, &status)) {
        kill(workers.pid, SIGTERM);
        if (!ends_within(SECONDS_TO_END, &status) && kill(workers.pid, SIGKILL) == 0)
            waitpid(workers.pid, &status, 0);
    }
    read_waiting_output();
    close(workers.output);
    workers.pid = 0;
    workers.last_lost_entry = workers.last_entry;
    g_array_set_size(workers.drops, 0);
    return status;
}

void workers_stop(void)
{
    if (workers.pid)
        end_within(SECONDS_TO_END);
}

static void pass_output_on(void)
{
    if (workers.said->len && !g_str_has_suffix(workers.said->str, "\n"))
        g_string_append_c(workers.said, '\n');
    client_note(workers.said->str);
    g_string_truncate(workers.said, 0);
}

/* The launcher of several workers says itself which of them has been lost. */
static _Noreturn void fail_for_loss(void)
{
    int status = end_within(SECONDS_TO_END);
    GString *error = program_string();
    if (strstr(workers.said->str, "error: "))
        g_string_assign(error, workers.said->str), g_string_truncate(workers.said, 0);
    else if (WIFSIGNALED(status))
        g_string_printf(error, "s2bsp: error: the worker was ended by signal %d (%s)",
                        WTERMSIG(status), g_strsignal(WTERMSIG(status)));
    else
        g_string_printf(error, "s2bsp: error: the worker has ended with status %d",
                        WEXITSTATUS(status));
    pass_output_on();
    client_fail(STATUS_WORKER_LOST, error->str);
}

/* ---- A piece of work ---- */

static void send_to_workers(Message *message)
{
    bool is_short = message->is_short,
         is_sent = !is_short && message_send(workers.requests, message);
    message_free(message);
    if (is_short)
        report_shortage("the server is out of memory for the rows");
    if (!is_sent)
        fail_for_loss();
}

/* A user's own function may never return. `since` is when they were first asked to stop, or 0. */
static void pass_interrupts_on(gint64 *since)
{
    gint64 waited = *since ? (g_get_monotonic_time() - *since) / G_USEC_PER_SEC : 0;
    bool has_gone = client_has_gone();
    int interrupts = client_interrupts();
    if (has_gone || waited >= (interrupts > 1 ? 2 : SECONDS_TO_HEED)) {
        end_within(has_gone);
        g_string_truncate(workers.said, 0);
        client_fail(BSP_INTERRUPTED, "s2bsp: error: interrupted; the workers had to be ended, so "
                                     "files will be loaded again");
    }
    if (interrupts && !*since) {
        Message interrupt = message_new(MESSAGE_INTERRUPT);
        *since = g_get_monotonic_time();
        send_to_workers(&interrupt);
    }
}

static void free_message(void *message)
{
    message_free(message);
    g_free(message);
}

static Message *await_reply(gint64 *interrupted)
{
    struct pollfd streams[] = {
        {workers.replies, POLLIN, 0}, {workers.output, POLLIN, 0}, {INTERRUPT_FD, POLLIN, 0}};
    Message *reply = program_own(g_new0(Message, 1), free_message);
    while (!streams[0].revents) {
        poll(streams, G_N_ELEMENTS(streams), TICK_MILLISECONDS);
        if (streams[1].revents && !read_output())
            streams[1].fd = -1;
        if (workers.said->len >= MOST_HELD_OUTPUT)
            pass_output_on();
        pass_interrupts_on(interrupted);
    }
    if (!message_receive(workers.replies, reply))
        fail_for_loss();
    return reply;
}

static Outcome await_outcome(const Listing *listing)
{
    Outcome outcome = {0};
    for (gint64 interrupted = 0;;) {
        Message *reply = await_reply(&interrupted);
        Fields fields = message_fields(reply);
        if (fields.kind == MESSAGE_DONE) {
            outcome.status = (int)fields_number(&fields);
            outcome.error = listing_place_messages(listing, fields_text(&fields));
            outcome.statistics = fields_text(&fields);
            outcome.kept_rows = fields_bytes(&fields, &(size_t){0});
            return outcome;
        }
        if (fields.kind == MESSAGE_NOTE)
            client_note(listing_place_messages(listing, fields_text(&fields)));
        if (fields.kind == MESSAGE_PROGRESS && !reply->is_short)
            client_send(reply);
        if (fields.kind == MESSAGE_RESULT)
            outcome.result = reply;
        else
            program_release(reply);
    }
}

Outcome workers_do(Work work, const Listing *listing)
{
    client_heed_interrupts();
    if (!workers.pid)
        start();
    work.drops = (Bytes){workers.drops->data, workers.drops->len * sizeof(uint64_t)};
    Message request = work_message(&work);
    send_to_workers(&request);
    g_array_set_size(workers.drops, 0);
    Outcome outcome = await_outcome(listing);
    read_waiting_output();
    pass_output_on();
    return outcome;
}

void workers_do_or_fail(Work work)
{
    Outcome outcome = workers_do(work, NULL);
    if (outcome.status)
        client_fail(outcome.status, outcome.error);
}
