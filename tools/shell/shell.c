#include "tools/shell/shell.h"

#include "tools/shell/printing.h"
#include "translator/translator.h"

#include <errno.h>
#include <glib.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define ERASE "\r\033[K"
#define NO_PLACE "s2bsp: error: "

volatile sig_atomic_t shell_is_interrupted;

static const Shell *running;
static bool shows_progress;

/* A script is ended by Ctrl-C on the keyboard, as any command is. A signal that a process sends
 * stops only the query. */
static void interrupt(int number, siginfo_t *info, void *context)
{
    (void)context;
    shell_is_interrupted = true;
    s2bsp_interrupt(running->session); // NOLINT(bugprone-signal-handler): it is safe in a handler
    if (!running->is_typed && info->si_code == SI_KERNEL) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

static void show_progress(void *unused, const char *line)
{
    (void)unused;
    fprintf(stderr, ERASE "%.*s", screen_size(STDERR_FILENO).ws_col - 1, line);
    shows_progress = true;
}

void shell_open(Shell *shell, const char *const *options)
{
    S2bspStatus status = s2bsp_open(options, &shell->session);
    fprintf(stderr, "%s%s", s2bsp_notes(shell->session), s2bsp_error(shell->session));
    if (status) {
        s2bsp_close(shell->session);
        exit(status == S2BSP_MISUSE ? 2 : 1);
    }
    running = shell;
    sigaction(SIGINT,
              &(struct sigaction){.sa_sigaction = interrupt,
                                  .sa_flags = SA_SIGINFO | (shell->is_typed ? 0 : SA_RESTART)},
              NULL);
    if (isatty(STDERR_FILENO) && g_strcmp0(getenv("TERM"), "dumb") != 0)
        s2bsp_on_progress(shell->session, show_progress, NULL);
}

/* In a script, an error without a place gets that of the line. */
static void print_error(Shell *shell, const char *error)
{
    if (!shell->is_typed && shell->line && g_str_has_prefix(error, NO_PLACE))
        fprintf(stderr, STANDARD_INPUT_NAME ":%d: error: %s", shell->line,
                error + strlen(NO_PLACE));
    else
        fputs(error, stderr);
    shell->has_failed = true;
}

void shell_complain(Shell *shell, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *cause = g_strdup_vprintf(format, values),
                    *error = g_strconcat(NO_PLACE, cause, "\n", NULL);
    va_end(values);
    print_error(shell, error);
}

void shell_do(Shell *shell, const char *const *words, bool is_timed)
{
    S2bspResult *results;
    gint64 start = g_get_monotonic_time();
    S2bspStatus status = s2bsp_command(shell->session, words, &results);
    double seconds = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
    fprintf(stderr, "%s%s", shows_progress || (shell_is_interrupted && shell->aligns) ? ERASE : "",
            s2bsp_notes(shell->session));
    shows_progress = false;
    shell_is_interrupted = false;
    for (const S2bspResult *result = results; result; result = result->next) {
        if (results->next)
            printf("# %s\n", result->title);
        if (g_str_equal(*words, "explain"))
            print_lines(result);
        else if (shell->aligns)
            print_aligned(result, !g_str_equal(*words, "tables"));
        else
            print_rows(result);
    }
    if (fflush(stdout) != 0 && !shell_is_interrupted) {
        shell_complain(shell, "cannot write standard output: %s", g_strerror(errno));
        shell->has_ended = true;
    }
    if (status)
        print_error(shell, s2bsp_error(shell->session));
    if (shell->times && (is_timed || results))
        fprintf(stderr, "time: %.4f s\n", seconds);
    shell->has_ended |= status == S2BSP_CLOSED;
    s2bsp_free(results);
}
