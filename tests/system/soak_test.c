/* A long session, with every kind of failure in it. S2BSP_TEST_STATEMENTS and S2BSP_TEST_SEED
 * choose a longer or another one. */
#include "tests/support/graphs.h"
#include "tests/support/sessions.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { VERTICES = 400, SOURCES = 40, SPARE_MB = 150, MOST_GROWTH_KB = 4096 };

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
static const bool is_sanitized = true; /* which rules out a cap, and holds freed memory back */
#else
static const bool is_sanitized = false;
#endif

static const char rules[] =
    "const long source = 1. const int k = 2. const String prefix = \"v\". Edge[long s]((long t, "
    "double w)).\n"
    "Path[t]($min(d)) :- t = source, d = 0.0; :- Path[s](d1), Edge[s](t, w), d = d1 + w.\n"
    "Into[t]($sum(1)) :- Edge[_](t, _).\n"
    "Named[n]($min(d)) :- Path[t](d), n = prefix + $toStr(t mod 50).\n"
    "Walks[long v](int i:iter, long n).\n"
    "Walks[v](0, 1) :- v = source.\n"
    "Walks[t](i + 1, $sum(n)) :- Walks[s](i, n), i < k, Edge[s](t, _).\n"
    "Huge[x](y) :- x = $range(0, 100000), y = $range(0, 100000).\n"
    "Extra(long x). Seen[x](d) :- Extra(x), Path[x](d).\n";

static const char *const queries[] = {"Path[t](d)", "Into[t](n), Path[t](d), d < 30.0",
                                      "Named[n](d)", "Walks[v](k, n)", "Seen[x](d)"};

typedef struct {
    S2bspSession *session;
    GRand *random;
    const char *graph_path;
    Graph graph;
    GString *extra; /* the rows of Extra, a line each */
    int source, k, prefix;
} Soak;

static int pick(const Soak *soak, int count)
{
    return g_rand_int_range(soak->random, 0, count);
}

static long sum_over(const GPid *processes, const char *field)
{
    long sum = 0;
    for (; *processes; processes++)
        sum += strtol(strstr(read_file(text("/proc/%d/status", *processes)), field) + strlen(field),
                      NULL, 10);
    return sum;
}

/* Of the server, the workers and their launcher. */
static long kilobytes_in_use(void)
{
    return sum_over(processes_below(getpid(), ""), "RssAnon:");
}

static void cap_memory(void)
{
    for (GPid *worker = processes_below(getpid(), "s2bsp-worker"); *worker; worker++) {
        rlim_t cap =
            ((rlim_t)sum_over((GPid[]){*worker, 0}, "VmSize:") << 10) + ((rlim_t)SPARE_MB << 20);
        CU_ASSERT(prlimit(*worker, RLIMIT_AS, &(struct rlimit){cap, cap}, NULL) == 0);
    }
}

static void interrupt(void *session, const char *line)
{
    (void)line;
    s2bsp_interrupt(session);
}

static void fail_somehow(Soak *soak)
{
    S2bspSession *session = soak->session;
    int number = 1 + pick(soak, 1000);
    switch (pick(soak, 6)) {
    case 0:
        EXPECT_FAILURE(ask(session, "Path[t](%d :- Edge.", number), S2BSP_ERROR, "expected");
        break;
    case 1:
        EXPECT_FAILURE(ask(session, "Path[t]($min(d)) :- Edge[t](d, \"%d\").", number), S2BSP_ERROR,
                       "error");
        break;
    case 2:
        EXPECT_FAILURE(
            ask(session, "?- Into[t](n), big = 9223372036854775807 - %d + n * 1001.", number),
            S2BSP_ERROR, "overflow");
        break;
    case 3:
        EXPECT_FAILURE(ask(session, "?- Path[t](_), q = %d / (t - source).", number), S2BSP_ERROR,
                       "division by zero");
        break;
    case 4:
        EXPECT_FAILURE(command(session, "load Edge %s",
                               scratch_file("bad.txt", text("1 2 0.5\n2 %d 1\n3 x 1\n", number))),
                       S2BSP_ERROR, "bad.txt:3");
        break;
    default:
        EXPECT_FAILURE(command(session, "load Edge %s", scratch_path("missing.txt")), S2BSP_ERROR,
                       "No such file");
    }
}

static void fail_slowly(Soak *soak)
{
    s2bsp_on_progress(soak->session, interrupt, soak->session);
    EXPECT_FAILURE(ask(soak->session, "?- Last[v]."), S2BSP_INTERRUPTED, "interrupted");
    s2bsp_on_progress(soak->session, NULL, NULL);
    if (!is_sanitized)
        EXPECT_FAILURE(ask(soak->session, "?- Huge[x](y)."), S2BSP_NO_MEMORY, "out of memory");
}

static void change_something(Soak *soak)
{
    S2bspSession *session = soak->session;
    int64_t row = pick(soak, VERTICES);
    switch (pick(soak, 5)) {
    case 0:
        EXPECT_OUTPUT(ask(session, "const int k = %d.", soak->k = pick(soak, 4)), "");
        break;
    case 1:
        EXPECT_OUTPUT(command(session, "set prefix p%d", ++soak->prefix), "");
        break;
    case 2:
        if (pick(soak, 8) == 0) {
            EXPECT_OUTPUT(command(session, "drop Extra"), "");
            g_string_truncate(soak->extra, 0);
        }
        CU_ASSERT_EQUAL(s2bsp_append(session, "Extra",
                                     &(S2bspColumn){.type = S2BSP_LONG, .values = &row}, 1, 1),
                        S2BSP_OK);
        g_string_append_printf(soak->extra, "%d\n", (int)row);
        break;
    default:
        EXPECT_OUTPUT(command(session, "set source %d", soak->source = 1 + pick(soak, SOURCES)),
                      "");
    }
}

static void ask_something(Soak *soak)
{
    int query = pick(soak, G_N_ELEMENTS(queries));
    Outcome outcome = ask(soak->session, "?- %s.", queries[query]);
    if (query == 0)
        EXPECT_ANSWER(outcome, &soak->graph,
                      reference_paths(&soak->graph, soak->source, PATH_SHORTEST), 0);
    else
        EXPECT(outcome.status == S2BSP_OK, "%s: %s", outcome.command, outcome.err);
}

static void compare_with_run(const Soak *soak)
{
    GString *all = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(queries); i++)
        g_string_append_printf(all, "?- %s.\n", queries[i]);
    const char *asked = keep(g_string_free(all, FALSE));
    const char *program =
        scratch_file("whole.sl", text("%.*s%s%s", (int)(strstr(rules, "Huge") - rules), rules,
                                      strstr(rules, "Extra("), asked));
    Outcome fresh = run("s2bsp run %s -i Edge=%s -i Extra=%s -D source=%d -D k=%d -D prefix=p%d",
                        program, soak->graph_path, scratch_file("extra.txt", soak->extra->str),
                        soak->source, soak->k, soak->prefix);
    EXPECT(fresh.status == 0, "%s", fresh.err);
    EXPECT_OUTPUT(ask(soak->session, "%s", asked), fresh.out);
}

/* Each stretch ends with the same queries, so that its memory can be compared. */
static long stretch(Soak *soak, int statements)
{
    for (int i = 0; i < statements; i++) {
        int kind = pick(soak, 10);
        if (i == statements / 2)
            fail_slowly(soak);
        (kind < 3 ? fail_somehow : kind < 6 ? change_something : ask_something)(soak);
        test_forget();
    }
    compare_with_run(soak);
    return kilobytes_in_use();
}

static void soak_on(const char *way)
{
    enum { STRETCHES = 5 };
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)setting("S2BSP_TEST_SEED", 1));
    g_autoptr(GString) extra = g_string_new("1\n");
    g_autofree char *path = g_strdup(random_graph_file(1, VERTICES, 8 * VERTICES, WEIGHTS_WHOLE));
    Soak soak = {session_open(text("%s -i Edge=%s -i Extra=%s -D prefix=p0", way, path,
                                   scratch_file("first.txt", "1\n"))),
                 random,
                 path,
                 graph_read(path),
                 extra,
                 1,
                 2,
                 0};
    long kilobytes[STRETCHES];
    EXPECT_OUTPUT(ask(soak.session, "%s%s", rules, endless_rules), "");
    compare_with_run(&soak);
    if (!is_sanitized)
        cap_memory();
    for (int i = 0; i < STRETCHES; i++)
        kilobytes[i] = stretch(&soak, setting("S2BSP_TEST_STATEMENTS", 2000) / STRETCHES);
    printf("(%s: %ld KB, then %ld KB) ", way, kilobytes[0], kilobytes[STRETCHES - 1]);
    EXPECT(is_sanitized || kilobytes[STRETCHES - 1] <= kilobytes[0] + MOST_GROWTH_KB,
           "%s grows from %ld KB to %ld", way, kilobytes[0], kilobytes[STRETCHES - 1]);
    session_close(soak.session);
    graph_free(&soak.graph);
}

static void a_long_session_stays_right_and_small(void)
{
    soak_on("-t 4 --shards 2");
    soak_on("-n 2");
}

CU_TestInfo soak_tests[] = {TEST(a_long_session_stays_right_and_small), CU_TEST_INFO_NULL};
