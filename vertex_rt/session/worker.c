#include "vertex_rt/session/worker.h"

#include "bsp/attempt.h"
#include "bsp/launch.h"
#include "bsp/watch.h"
#include "bsp/world.h"
#include "vertex_rt/base/progress.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/run/job.h"
#include "vertex_rt/session/visit.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

enum { ORPHAN_SECONDS = 3 };

static int requests, replies;

/* What users' functions print must not get among the replies. */
static void take_over_standard_streams(void)
{
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    requests = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    replies = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    dup2(nothing, STDIN_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    close(nothing);
}

static void reply(Message *message)
{
    fflush(stdout);
    if (!message->is_short)
        message_send(replies, message);
}

static void reply_with_text(int kind, const char *text)
{
    Message message = message_new(kind);
    message_add_text(&message, text);
    reply(&message);
    message_free(&message);
}

static void send_note(const char *lines)
{
    reply_with_text(MESSAGE_NOTE, lines);
}

static void send_progress(const char *line)
{
    reply_with_text(MESSAGE_PROGRESS, line);
}

/* During a program, the server sends nothing but interrupts. If it has gone, a thread that will not
 * stop must not keep the process alive. */
static bool is_interrupted(void)
{
    struct pollfd input = {requests, POLLIN, 0};
    if (bsp_process() > 0 || poll(&input, 1, 0) <= 0)
        return false;
    if (input.revents & POLLHUP)
        alarm(ORPHAN_SECONDS);
    return true;
}

/* Collective. The message is empty when there are no more. */
static Message next_request(void)
{
    Message request = {0};
    while (bsp_process() == 0 && message_receive(requests, &request) &&
           message_fields(&request).kind != MESSAGE_WORK)
        message_free(&request);
    if (request.is_short)
        vrt_fail(NULL, "%s is out of memory while receiving rows", bsp_who());
    bsp_broadcast((void **)&request.bytes, &request.size);
    return request;
}

static void serve(void)
{
    Shards *shards = shards_create();
    for (Message request; (request = next_request()).size; message_free(&request)) {
        Work work = work_of(&request);
        progress_divert(send_progress);
        shards_work(shards, &work, is_interrupted, reply);
        work_free(&work);
    }
    shards_destroy(shards);
}

/* Left to choose, a session is one process with a thread on each core. */
int worker_main(char **argv)
{
    Options options;
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
    report_failed_allocations();
    bsp_start();
    job_read_arguments(&options, argv + 1);
    if (!bsp_launched() && (options.ranks > 1 || options.hosts || options.hostfile))
        return bsp_launch((BspLaunch){options.ranks, options.hosts, options.hostfile,
                                      .pass_stdin = true, .patience = options.host_timeout,
                                      .threads = options.threads},
                          argv + 1);
    bsp_set_patience(options.host_timeout);
    int threads = options.threads                   ? options.threads
                  : options.ranks || bsp_launched() ? bsp_chosen_threads()
                                                    : MIN(bsp_core_count(), BSP_MAX_THREADS);
    shards_divide_threads(threads, options.shards);
    take_over_standard_streams();
    report_divert(send_note);
    bsp_prepare_attempts();
    serve();
    shard_destroy();
    bsp_stop();
    return 0;
}
