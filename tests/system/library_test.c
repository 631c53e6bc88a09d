/* The session library's promises to its host: columns, misuse, interrupts, and processes that die.
 */
#include "tests/support/sessions.h"

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define DEGREES "Edge[long s]((long t, double w)). Degree[v]($sum(1)) :- Edge[v](_, _)."

static const char *const ways[] = {"-t 2", "-n 2"};

static void columns_go_in_and_come_out(void)
{
    const int32_t ids[] = {3, -1, 2};
    const int64_t counts[] = {INT64_MAX, 0, 7}, offsets[] = {1, 4, 4, 7};
    const double shares[] = {0.5, -0.0, INFINITY};
    const S2bspColumn columns[] = {
        {.type = S2BSP_INT, .values = ids},
        {.type = S2BSP_STRING, .values = "-a\tb\").", .offsets = offsets},
        {.type = S2BSP_LONG, .values = counts},
        {.type = S2BSP_DOUBLE, .values = shares},
        {.type = S2BSP_INT, .values = ids}};
    for (size_t way = 0; way < G_N_ELEMENTS(ways); way++) {
        S2bspSession *session = session_open(ways[way]);
        S2bspResult *result;
        EXPECT_OUTPUT(
            ask(session, "T(int id, String name, long count, float share, double weight)."), "");
        CU_ASSERT_EQUAL(s2bsp_append(session, "T", columns, 5, 0), S2BSP_OK);
        EXPECT_OUTPUT(ask(session, "?- T(a, b, c, d, e)."), "");
        CU_ASSERT_EQUAL(s2bsp_append(session, "T", columns, 5, 1), S2BSP_OK);
        CU_ASSERT_EQUAL(s2bsp_append(session, "T", columns, 5, 3), S2BSP_OK);
        EXPECT_OUTPUT(ask(session, "?- T(a, b, c, d, e)."),
                      "-1\t\t0\t0\t-1\n2\t\").\t7\tinf\t2\n3\ta\tb\t9223372036854775807\t0.5\t3\n");
        CU_ASSERT_EQUAL_FATAL(s2bsp_run(session, "?- T(who, _, _, part, _), who > 2.", &result),
                              S2BSP_OK);
        session_close(session);
        CU_ASSERT(result->row_count == 1 && result->column_count == 2 && !result->next &&
                  strstr(result->statistics, "\"compute\""));
        CU_ASSERT(g_str_equal(result->columns[1].name, "part") &&
                  result->columns[1].type == S2BSP_FLOAT);
        s2bsp_free(result);
    }
}

static void expect_refusal(S2bspSession *session, const char *table, S2bspColumn column,
                           const char *part)
{
    S2bspStatus status = s2bsp_append(session, table, &column, 1, 2);
    EXPECT(status != S2BSP_OK && strstr(s2bsp_error(session), part), "expected '%s' in: %s", part,
           s2bsp_error(session));
}

static void wrong_calls_are_refused_and_change_nothing(void)
{
    S2bspSession *session;
    const S2bspColumn large = {.type = S2BSP_LONG, .values = (int64_t[]){1, (1LL << 53) + 1}};
    CU_ASSERT_EQUAL(s2bsp_open((const char *[]){"--hosfile", "x", NULL}, &session), S2BSP_MISUSE);
    CU_ASSERT_PTR_NOT_NULL(strstr(s2bsp_error(session), "did you mean '--hostfile'?"));
    CU_ASSERT_EQUAL(s2bsp_run(session, "A(1).", NULL), S2BSP_CLOSED);
    s2bsp_close(session);
    session = session_open("");
    EXPECT_OUTPUT(
        ask(session,
            "I(int x). D(double x). R(long x:0..9). Two(int a, int b). const int k = 1. I(5)."),
        "");
    expect_refusal(session, "I", large, "row 2 does not fit");
    expect_refusal(session, "D", large, "row 2 does not fit");
    expect_refusal(session, "R", large, "row 2 is outside");
    expect_refusal(session, "Two", large, "Two has 2 columns");
    expect_refusal(session, "Tow", large, "did you mean 'Two'?");
    expect_refusal(session, "D", (S2bspColumn){.type = S2BSP_DOUBLE, .values = (double[]){1, NAN}},
                   "row 2 is NaN");
    expect_refusal(session, "I", (S2bspColumn){.type = S2BSP_DOUBLE, .values = (double[]){1, 2.5}},
                   "row 2 is not an integer");
    expect_refusal(session, "I", (S2bspColumn){.type = S2BSP_INT}, "has no values");
    EXPECT_OUTPUT(ask(session, "S(String s)."), "");
    expect_refusal(
        session, "S",
        (S2bspColumn){.type = S2BSP_STRING, .values = "a\0b", .offsets = (int64_t[]){0, 1, 3}},
        "row 2 has a NUL");
    CU_ASSERT_EQUAL(s2bsp_run(session, NULL, NULL), S2BSP_MISUSE);
    CU_ASSERT_EQUAL(s2bsp_set(session, "k", "1). I(7"), S2BSP_MISUSE);
    EXPECT_FAILURE(command(session, "load I %s", scratch_file("bad.txt", "1\n2\nthree\n")),
                   S2BSP_ERROR, "bad.txt:3: error");
    EXPECT_OUTPUT(ask(session, "?- I(x)."), "5\n");
    session_close(session);
}

static atomic_bool is_answered;

static void *interrupt_until_answered(void *session)
{
    while (!is_answered) {
        g_usleep(1500000);
        s2bsp_interrupt(session);
    }
    return NULL;
}

static void interrupt_at_once(void *session, const char *line)
{
    (void)line;
    s2bsp_interrupt(session);
}

static void an_interrupt_stops_the_query_and_keeps_the_data(void)
{
    for (size_t way = 0; way < G_N_ELEMENTS(ways); way++) {
        const char *copy = scratch_file("towns.txt", read_file("examples/towns.txt"));
        S2bspSession *session = session_open(text("%s -i Edge=%s", ways[way], copy));
        EXPECT_OUTPUT(ask(session, "%s" DEGREES, endless_rules), "");
        remove(copy);
        s2bsp_interrupt(session);
        EXPECT_OUTPUT(ask(session, "?- Degree[1](n)."), "3\n");
        s2bsp_on_progress(session, interrupt_at_once, session);
        EXPECT_FAILURE(ask(session, "?- Last[v]."), S2BSP_INTERRUPTED, "interrupted");
        s2bsp_on_progress(session, NULL, NULL);
        is_answered = false;
        GThread *thread = g_thread_new(NULL, interrupt_until_answered, session);
        EXPECT_FAILURE(ask(session, "Big($max(z)) :- x = $range(0, 9000000000000000000), z = "
                                    "$xor(x mod 1001, 5). ?- Big(z)."),
                       S2BSP_INTERRUPTED, "interrupted");
        is_answered = true;
        g_thread_join(thread);
        EXPECT_OUTPUT(ask(session, "?- Degree[2](n)."), "2\n");
        session_close(session);
    }
}

static void a_lost_worker_is_an_error_and_is_replaced(void)
{
    const char *own = scratch_file("crash.c", "#include <signal.h>\n#include <stdint.h>\nint32_t "
                                              "crash(int32_t x) { return x + raise(SIGABRT); }\n");
    for (size_t way = 0; way < G_N_ELEMENTS(ways); way++) {
        S2bspSession *session = session_open(text("%s -i Edge=examples/towns.txt", ways[way]));
        EXPECT_OUTPUT(
            ask(session, DEGREES "A(int x). include \"%s\". function int crash(int x).", own), "");
        CU_ASSERT_EQUAL(s2bsp_append(session, "A",
                                     &(S2bspColumn){.type = S2BSP_INT, .values = (int32_t[]){4}}, 1,
                                     1),
                        S2BSP_OK);
        EXPECT_OUTPUT(ask(session, "?- A(x)."), "4\n");
        GPid *worker = processes_below(getpid(), "s2bsp-worker");
        while (worker[1])
            worker++;
        CU_ASSERT_FATAL(*worker && kill(*worker, SIGKILL) == 0 && ends_soon(*worker));
        EXPECT_FAILURE(ask(session, "?- Degree[1](n)."), S2BSP_WORKER_LOST, "Killed");
        EXPECT_OUTPUT(ask(session, "?- Degree[1](n)."), "3\n");
        EXPECT_FAILURE(ask(session, "?- A(x)."), S2BSP_ERROR, "appended to A were lost");
        EXPECT_FAILURE(ask(session, "?- Degree[1](n), x = $crash(1)."), S2BSP_WORKER_LOST,
                       "Aborted");
        EXPECT_OUTPUT(ask(session, "?- Degree[2](n)."), "2\n");
        session_close(session);
        CU_ASSERT_EQUAL(*processes_below(getpid(), ""), 0);
    }
}

static void tell_parent(void *fd, const char *line)
{
    CU_ASSERT(write(*(int *)fd, line, 1) == 1);
}

/* A forked copy of the client holds its sockets open. */
static _Noreturn void be_client(const char *options, bool is_busy, int fd)
{
    S2bspSession *session = session_open(options);
    if (fork() == 0)
        _exit(read(fd, &(char){0}, 1) > 0);
    s2bsp_on_progress(session, tell_parent, &fd);
    if (is_busy)
        ask(session, "%s ?- Last[v].", endless_rules);
    tell_parent(&fd, "idle");
    for (;;)
        pause();
}

static void workers_end_when_their_client_or_server_dies(void)
{
    for (int turn = 0; turn < 6; turn++) {
        int ends[2];
        CU_ASSERT_FATAL(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
        pid_t client = fork();
        if (client == 0)
            close(ends[0]), be_client(ways[turn % 2], turn >= 2, ends[1]);
        close(ends[1]);
        CU_ASSERT(read(ends[0], &(char){0}, 1) == 1);
        GPid *workers = processes_below(client, "s2bsp-worker"),
             server = *processes_below(client, "s2bsp-server");
        CU_ASSERT_FATAL(*workers && server);
        kill(turn < 4 ? client : server, SIGKILL);
        for (; *workers; workers++)
            EXPECT(ends_soon(*workers), "turn %d leaves a worker", turn);
        CU_ASSERT(ends_soon(server));
        kill(client, SIGKILL);
        waitpid(client, NULL, 0);
        close(ends[0]);
    }
}

static const char *signal_settings(void)
{
    const char *start = strstr(read_file("/proc/self/status"), "SigBlk");
    return text("%.*s", (int)(strstr(start, "CapInh") - start), start);
}

static void the_host_is_left_alone(void)
{
    const char *before = signal_settings();
    guint descriptors = g_strv_length(files_in("/proc/self/fd", ""));
    S2bspSession *first = session_open(""), *second = session_open("");
    EXPECT_OUTPUT(ask(first, "A(1)."), "");
    EXPECT_OUTPUT(ask(second, "A(2). ?- A(x)."), "2\n");
    CU_ASSERT_STRING_EQUAL(signal_settings(), before);
    GPid server = *processes_below(getpid(), "s2bsp-server");
    CU_ASSERT_FATAL(server && kill(server, SIGKILL) == 0 && ends_soon(server));
    EXPECT_FAILURE(ask(first, "?- A(x)."), S2BSP_CLOSED, "server has ended");
    EXPECT_OUTPUT(ask(second, "?- A(x)."), "2\n");
    session_close(first);
    session_close(second);
    CU_ASSERT_EQUAL(g_strv_length(files_in("/proc/self/fd", "")), descriptors);
    const char *imports =
        run("nm -D --undefined-only %s", built_path("lib/libs2bsp_session.so")).out;
    CU_ASSERT_PTR_NOT_NULL(strstr(imports, "posix_spawn"));
    CU_ASSERT(!g_regex_match_simple(" (_?exit|abort|signal|sigaction|f?puts|v?f?printf|perror)\\b",
                                    imports, 0, 0));
}

CU_TestInfo library_tests[] = {TEST(columns_go_in_and_come_out),
                               TEST(wrong_calls_are_refused_and_change_nothing),
                               TEST(an_interrupt_stops_the_query_and_keeps_the_data),
                               TEST(a_lost_worker_is_an_error_and_is_replaced),
                               TEST(workers_end_when_their_client_or_server_dies),
                               TEST(the_host_is_left_alone),
                               CU_TEST_INFO_NULL};
