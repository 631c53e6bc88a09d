/* Questions to a shell that holds the graph, beside the compute of a run that loads it afresh. */
#include "tools/bench/bench.h"

#include <stdlib.h>
#include <sys/wait.h>

#define FARTHEST "Path[t](d) orderby d desc limit 1"

typedef struct {
    GPid pid;
    FILE *in, *out;
} Shell;

/* The seconds until the answer, which is one line and must be `expected`, has arrived. */
static double time_answer(Shell shell, const char *statements, const char *expected)
{
    char answer[200] = "";
    double start = now();
    fprintf(shell.in, "%s\n", statements);
    fflush(shell.in);
    if (!fgets(answer, sizeof answer, shell.out) || !g_str_equal(answer, expected))
        die("the shell answers '%s', and not '%s', to:\n%s", answer, expected, statements);
    return now() - start;
}

/* It is given the rules of the example, without their query. */
static Shell start_shell(const char *path, Words way)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *rules = read_file("examples/sssp.sl");
    Shell shell;
    int in, out;
    if (!g_spawn_async_with_pipes(
            NULL, (char **)WORDS(settings.s2bsp, "shell", text("-iEdge=%s", path), way[0], way[1]),
            NULL, G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, &shell.pid, &in, &out, NULL, &error))
        die("%s", error->message);
    shell.in = fdopen(in, "w");
    shell.out = fdopen(out, "r");
    *strstr(rules, "?-") = '\0';
    time_answer(shell, text("%s.set source -1\n?- " FARTHEST ".", rules), "-1\t0\n");
    return shell;
}

static void end_shell(Shell shell)
{
    int status;
    fclose(shell.in);
    fclose(shell.out);
    if (waitpid(shell.pid, &status, 0) != shell.pid || status != 0)
        die("the shell has failed");
}

static const char *farthest_from(const Graph *graph, int source)
{
    g_autofree double *distances = reference_paths(graph, source, PATH_SHORTEST);
    int farthest = source;
    for (int vertex = graph->count; vertex-- > 0;)
        farthest = distances[vertex] >= distances[farthest] ? vertex : farthest;
    return text("%d\t%.0f\n", farthest, distances[farthest]);
}

/* The sources are neighbours of the usual one, and so are in the large component. */
static void time_sources(Input *input, Words way)
{
    const Graph *graph = &input->graph;
    Shell shell = start_shell(input->path, way);
    double questions[MOST_REPEATS];
    Runs runs = {0};
    for (int i = 0; i < settings.repeats; i++) {
        Figures figures;
        int source = i ? graph->to[graph->first[input->source] + (size_t)i - 1] : input->source;
        const char *expected = farthest_from(graph, source);
        g_free(run_on_graph("examples/sssp.sl", input->path,
                            WORDS(way[0], way[1], text("-Dsource=%d", source), "-q", FARTHEST),
                            &figures));
        add_run(&runs, figures);
        questions[i] =
            time_answer(shell, text(".set source %d\n?- " FARTHEST ".", source), expected);
    }
    end_shell(shell);
    Figures run = median_figures(&runs);
    double question = median(questions, settings.repeats);
    printf("| %s %s | %.3f | %.3f | %.2f | %.2f ", way[0], way[1], question, run.compute,
           question / run.compute, run.wall);
}

/* Each rule has a name that no cache has seen. */
static void time_new_rules(Words way)
{
    Shell shell = start_shell("examples/towns.txt", way);
    double fresh[MOST_REPEATS], known[MOST_REPEATS];
    for (int i = 0; i < settings.repeats; i++) {
        const char *name = text("Hops%u", g_random_int());
        fresh[i] = time_answer(shell,
                               text("%s[t]($min(n)) :- t = 1, n = 0; :- %s[s](m), Edge[s](t, _), n "
                                    "= m + 1.\n?- %s[1](n).",
                                    name, name, name),
                               "0\n");
        known[i] = time_answer(shell, text("?- %s[2](n).", name), "1\n");
    }
    end_shell(shell);
    printf("| %.3f | %.4f |\n", median(fresh, settings.repeats), median(known, settings.repeats));
}

void time_shell(void)
{
    Input *input = get_input(RMAT, settings.scale);
    const Words ways[] = {WORDS(ALL_THREADS), WORDS(ALL_RANKS)};
    printf("\n| Shell: shortest paths, %s | New source, s | Compute of run, s | Ratio | All of "
           "run, s | New rule on towns.txt, s | New literal, s |\n|---|--:|--:|--:|--:|--:|--:|\n",
           input->title);
    for (size_t way = 0; way < G_N_ELEMENTS(ways); way++) {
        time_sources(input, ways[way]);
        time_new_rules(ways[way]);
    }
}
