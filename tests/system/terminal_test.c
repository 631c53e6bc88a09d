/* The progress line and Ctrl-C of a run, and the shell, on a pseudo-terminal. */
#include "tests/support/sessions.h"
#include "tests/support/terminal.h"

#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define PROMPT "s2bsp> "

enum { QUIET_MILLISECONDS = 1500 };

static bool is_running(const char *argument)
{
    for (char **process = files_in("/proc", ""); *process; process++) {
        g_autofree char *words = NULL;
        gsize size;
        if (g_file_get_contents(text("%s/cmdline", *process), &words, &size, NULL) &&
            memmem(words, size, argument, strlen(argument)))
            return true;
    }
    return false;
}

static char **command_for(const char *ranks, const char *output)
{
    const char *words[] = {
        built_path("bin/s2bsp"),   "run", scratch_file("endless.sl", endless_rules), ranks, "-t2",
        text("-oLast=%s", output), NULL};
    return (char **)(void *)keep(g_memdup2(words, sizeof words));
}

static void check_interrupt(const char *ranks, const char *output)
{
    Terminal terminal = terminal_start(command_for(ranks, output));
    const char *seen = terminal_await(&terminal, " active");
    EXPECT(strstr(seen, "\r\033[K") && strstr(seen, "superstep"), "no progress in: %s", seen);
    terminal_type(&terminal, "\003");
    int status = terminal_finish(&terminal, &seen);
    EXPECT(WIFSIGNALED(status) && WTERMSIG(status) == SIGINT && !strstr(seen, "mpirun"),
           "status %d after: %s", status, seen);
    CU_ASSERT(!is_running(output));
}

static void ctrl_c_ends_every_rank_and_leaves_no_output(void)
{
    const char *older = scratch_file("stopped/older.tsv", "older\n");
    check_interrupt("-n1", scratch_path("stopped/parts/"));
    check_interrupt("-n2", older);
    check_interrupt("-n2", scratch_path("stopped/parts/"));
    CU_ASSERT_STRING_EQUAL(read_file(older), "older\n");
    CU_ASSERT_EQUAL(g_strv_length(files_in(scratch_path("stopped"), "")), 1);
}

static void a_pipe_gets_no_progress(void)
{
    g_autoptr(GString) seen = g_string_new(NULL);
    GPid pid = 0;
    int messages = -1;
    if (!EXPECT(g_spawn_async_with_pipes(NULL, command_for("-n1", scratch_path("unused.tsv")), NULL,
                                         G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, &pid, NULL, NULL,
                                         &messages, NULL),
                "cannot start s2bsp"))
        return;
    EXPECT(!await_text(messages, NULL, seen, QUIET_MILLISECONDS) && !seen->len, "%s", seen->str);
    kill(pid, SIGTERM);
    waitpid(pid, NULL, 0);
    close(messages);
}

/* ---- The shell ---- */

static Terminal start_shell(const char *ranks)
{
    Terminal terminal =
        terminal_start((char **)(const char *[]){built_path("bin/s2bsp"), "shell", ranks, NULL});
    terminal_await(&terminal, PROMPT);
    return terminal;
}

/* Returns what the line has brought, up to the next prompt. */
static const char *enter(Terminal *terminal, const char *keys)
{
    terminal_type(terminal, keys);
    terminal_type(terminal, "\n");
    terminal_await(terminal, "\n");
    const char *reply = terminal_await(terminal, "> ");
    return keep(g_strdelimit(g_strdup(reply), "\r", '|'));
}

static void expect_reply(Terminal *terminal, const char *keys, const char *part)
{
    const char *reply = enter(terminal, keys);
    EXPECT(strstr(reply, part), "after %s, expected:\n%s\nbut got:\n%s", keys, part, reply);
}

static void end_shell(Terminal *terminal)
{
    const char *rest;
    terminal_type(terminal, "\004");
    EXPECT(terminal_finish(terminal, &rest) == 0, "the shell has failed");
}

static void the_shell_aligns_its_results_and_cuts_them(void)
{
    Terminal terminal = start_shell("-t2");
    expect_reply(&terminal, "Town(1, \"Z\xc3\xbcrich\"). Town(1000,", "...> ");
    expect_reply(&terminal, "\"a\\tb\").", PROMPT);
    expect_reply(&terminal, "?- Town(id, name).",
                 "  id  name|\n----  ------|\n   1  Z\xc3\xbcrich|\n1000  a\\tb|\n(2 rows)|\n");
    expect_reply(&terminal, "N(x) :- x = $range(0, 500). ?- N(x).",
                 "\n13|\n14|\n(the first 15 of 500 rows");
    expect_reply(&terminal, "Big(x) :- Twon(x, _).",
                 "waits: unknown table 'Twon'; did you mean 'Town'?");
    expect_reply(&terminal, "?- N(x), y = 1 / x.", "<stdin>:6:14: error: division by zero");
    end_shell(&terminal);
}

static void the_shell_edits_completes_and_remembers(void)
{
    Terminal terminal = start_shell("-t1");
    enter(&terminal, "Roads[long s]((long t, double w)).");
    enter(&terminal, ".lo\tRo\texamples/towns.t\t");
    expect_reply(&terminal, "Roa\t[1](2, w).\001?- ", "w|\n-|\n7|\n");
    expect_reply(&terminal, "\033[A\177\177\177\177\177\1773, w).", "w|\n-|\n9|\n");
    terminal_type(&terminal, ".s\t");
    terminal_await(&terminal, ".save   .set");
    terminal_type(&terminal, "\025");
    end_shell(&terminal);
    terminal = start_shell("-t1");
    terminal_type(&terminal, "\033[A\033[A");
    terminal_await(&terminal, "[1](3, w).");
    terminal_type(&terminal, "\025");
    end_shell(&terminal);
}

static void ctrl_c_in_the_shell_stops_only_the_query(void)
{
    for (int ranks = 1; ranks <= 2; ranks++) {
        Terminal terminal = start_shell(text("-n%d", ranks));
        enter(&terminal, text(".read %s", scratch_file("e.sl", endless_rules)));
        expect_reply(&terminal, "A(41). A(42", "...> ");
        terminal_type(&terminal, "\003");
        terminal_await(&terminal, PROMPT);
        terminal_type(&terminal, "?- Last[v].\n");
        terminal_await(&terminal, " active");
        terminal_type(&terminal, "\003");
        terminal_await(&terminal, "error: interrupted\r\n");
        terminal_await(&terminal, PROMPT);
        expect_reply(&terminal, "?- A(x).", "41|\n(1 row)");
        GPid *workers = processes_below(terminal.process, "s2bsp-worker");
        end_shell(&terminal);
        CU_ASSERT(*workers && ends_soon(*workers));
    }
}

/* Each Ctrl-C comes as early as it can: with the text before it, or the moment a prompt shows. */
static void ctrl_c_at_the_prompt_drops_what_came_before_it_only(void)
{
    enum { TRIALS = 200 };
    Terminal terminal = start_shell("-t1");
    for (int trial = 0; trial < TRIALS; trial++) {
        expect_reply(&terminal, "A(", "...> ");
        terminal_type(&terminal, trial % 2 ? "\003" : "42\003");
        terminal_type(&terminal, ".help\n");
        if (!*terminal_await(&terminal, ".timer"))
            break;
        terminal_await(&terminal, PROMPT);
    }
    end_shell(&terminal);
}

CU_TestInfo terminal_tests[] = {TEST(ctrl_c_ends_every_rank_and_leaves_no_output),
                                TEST(a_pipe_gets_no_progress),
                                TEST(the_shell_aligns_its_results_and_cuts_them),
                                TEST(the_shell_edits_completes_and_remembers),
                                TEST(ctrl_c_in_the_shell_stops_only_the_query),
                                TEST(ctrl_c_at_the_prompt_drops_what_came_before_it_only),
                                CU_TEST_INFO_NULL};
