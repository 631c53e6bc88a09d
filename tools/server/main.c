/* s2bsp-server, which the session library starts. It holds the session's rules, compiles them, and
 * tells the workers what to run.
 *
 * Each request is an attempt (see bsp/attempt.h), so an error anywhere ends only that request. What
 * "the program" owns here lasts for one request. */
#include "bsp/world.h"
#include "tools/server/client.h"
#include "tools/server/commands.h"
#include "tools/server/workers.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <unistd.h>

static Message request;
static Shard *own_shard;

static void serve_request(void)
{
    Fields fields = message_fields(&request);
    shard_enter(own_shard);
    GPtrArray *words = program_own(g_ptr_array_new_null_terminated(1, NULL, TRUE),
                                   (GDestroyNotify)g_ptr_array_unref);
    if (request.is_short)
        report_shortage("the server is out of memory for the request");
    fields_number(&fields);
    if (g_chdir(fields_text(&fields)) != 0)
        g_chdir("/");
    for (int list = 0; list < 2; list++)
        for (int64_t left = fields_number(&fields); left > 0; left--)
            g_ptr_array_add(words, (char *)fields_text(&fields));
    commands_do((char **)words->pdata, fields);
}

/* A client that is itself a rank of an MPI job must not make the workers think that they are. */
static void leave_clients_job(void)
{
    g_auto(GStrv) names = bsp_launched() ? g_listenv() : NULL;
    for (char **name = names; name && *name; name++)
        if (g_regex_match_simple("^(OMPI_(?!ALLOW)|PMIX?_|S2BSP_LAUNCHER)", *name, 0, 0))
            g_unsetenv(*name);
}

int main(void)
{
    closefrom(INTERRUPT_FD + 1);
    if (fcntl(CLIENT_FD, F_SETFD, FD_CLOEXEC) != 0 || fcntl(INTERRUPT_FD, F_SETFD, FD_CLOEXEC) != 0)
        report_usage("the session library starts this program; try 's2bsp shell'");
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    leave_clients_job();
    report_failed_allocations();
    report_divert(client_note);
    bsp_prepare_attempts();
    own_shard = shard_enter_new();
    for (BspFailure failure; client_receive(&request); message_free(&request)) {
        Fields fields = message_fields(&request);
        client_begin(fields_number(&fields));
        bsp_attempt((BspAttempt){.work = serve_request}, &failure);
        client_end(&failure);
        shard_end_program();
    }
    workers_stop();
    shard_destroy();
    return 0;
}
