/* A libFuzzer target for the shell: any lines are taken, or get an error that says why not.
 *
 * The shell's reader and the session's server run here in one process. This file stands in for the
 * connection between them, and for the compiler and the workers, which fail. So a query is checked
 * and translated, but not run. Commands that name files are left out. */
#include "bsp/world.h"
#include "tools/compile/cache.h"
#include "tools/server/book.h"
#include "tools/server/client.h"
#include "tools/server/commands.h"
#include "tools/server/workers.h"
#include "tools/shell/lines.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"

#include <stdio.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static Shard *own_shard;
static char **request;
static bool has_complaints;

/* ---- In place of the client ---- */

bool client_has_complaints(void)
{
    return has_complaints;
}

void client_complain(const char *lines)
{
    has_complaints |= strstr(lines, "error: ") != NULL;
}

void client_fail(int status, const char *lines)
{
    client_complain(lines);
    bsp_fail(status, "");
}

void client_heed_interrupts(void)
{
}

void client_send(Message *message)
{
    g_assert(!message->is_short);
}

void client_note(const char *lines)
{
    g_assert(lines);
}

/* ---- In place of the compiler and the workers ---- */

char **cache_modules(const char *const *codes, int count)
{
    g_assert(count > 0 && *codes[0]);
    vrt_fail(NULL, "there is no compiler");
}

Outcome workers_do(Work work, const Listing *listing)
{
    (void)work, (void)listing;
    vrt_fail(NULL, "there are no workers");
}

void workers_do_or_fail(Work work)
{
    (void)work;
}

void workers_configure(const char *folder, char *const *options, bool are_local)
{
    (void)folder, (void)options, (void)are_local;
}

bool workers_are_local(void)
{
    return true;
}

uint64_t workers_new_entry(void)
{
    return 1;
}

void workers_drop(uint64_t entry)
{
    (void)entry;
}

bool workers_hold(uint64_t entry)
{
    (void)entry;
    return false;
}

/* ---- The session ---- */

static void attempt(void (*work)(void))
{
    BspFailure failure;
    has_complaints = false;
    bsp_attempt((BspAttempt){.work = work}, &failure);
    g_assert(!failure.status || has_complaints || strstr(failure.message, "error: "));
    shard_end_program();
}

static void serve_request(void)
{
    shard_enter(own_shard);
    commands_do(request, (Fields){0});
}

static void forget_statements(void)
{
    shard_enter(own_shard);
    Change change = change_new();
    EACH (Definition, definition, book_all()) {
        change_remove_all(&change, definition);
        g_clear_pointer(&definition->value, g_free);
    }
    book_commit(&change);
}

void shell_do(Shell *shell, const char *const *words, bool is_timed)
{
    (void)shell, (void)is_timed;
    if (g_strv_contains((const char *[]){"load", "read", "save", NULL}, *words))
        return;
    g_auto(GStrv) copy = request = g_strdupv((char **)words);
    attempt(serve_request);
}

void shell_complain(Shell *shell, const char *format, ...)
{
    (void)format;
    shell->has_failed = true;
}

static void set_up(Shell *shell)
{
    g_assert(freopen("/dev/null", "w", stdout));
    report_divert(client_note);
    bsp_prepare_attempts();
    own_shard = shard_enter_new();
    shell_do(shell, (const char *[]){"open", NULL}, false);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Shell shell = {0};
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *script = g_strndup(size ? (const char *)data : "", size);
    Unfinished unfinished = {.text = text};
    if (!own_shard)
        set_up(&shell);
    for (const char *at = script; *at && !shell.has_ended;) {
        g_autofree char *line = g_strndup(at, strcspn(at, "\n") + 1);
        lines_take(&shell, &unfinished, line);
        at += strlen(line);
    }
    lines_flush(&shell, &unfinished);
    shell_do(&shell, (const char *[]){"finish", NULL}, false);
    attempt(forget_statements);
    return 0;
}
