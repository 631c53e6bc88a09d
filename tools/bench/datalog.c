/* Plain Datalog beside compiled Soufflé: the whole wall time to count the rows of an answer. */
#include "tools/reference/datalog.h"
#include "tools/bench/bench.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TABLES = 4 };

typedef struct {
    const char *title, *example, *answer, *tables[MOST_TABLES + 1];
    const char *option;
    const char *peer_type, *peer_rules;
    const char *(*write_facts)(Words paths);
    int64_t (*reference)(Words paths);
    double target;
} Job;

static const char closure_rules[] = "Reach(x, y) :- Edge(x, y).\n"
                                    "Reach(x, y) :- Reach(x, z), Edge(z, y).\n";

static const Job jobs[] = {
    {.title = "Closure, counted in batches",
     .example = "closure",
     .answer = "Reach",
     .tables = {"Edge"},
     .peer_type = "number",
     .peer_rules = closure_rules,
     .write_facts = write_closure_facts,
     .reference = reference_closure,
     .target = 0.1},
    {.title = "Closure, stored",
     .example = "closure",
     .answer = "Reach",
     .tables = {"Edge"},
     .option = "--no-pipelining",
     .peer_type = "number",
     .peer_rules = closure_rules,
     .write_facts = write_closure_facts,
     .reference = reference_closure,
     .target = NAN},
    {.title = "Same generation",
     .example = "same_generation",
     .answer = "Same",
     .tables = {"Edge"},
     .peer_type = "number",
     .peer_rules = "Same(x, y) :- Edge(p, x), Edge(p, y), x != y.\n"
                   "Same(x, y) :- Same(p, q), Edge(p, x), Edge(q, y), x != y.\n",
     .write_facts = write_family_facts,
     .reference = reference_same_generation,
     .target = NAN},
    {.title = "Points-to",
     .example = "points_to",
     .answer = "PointsTo",
     .tables = {"AddressOf", "Assign", "Load", "Store"},
     .peer_type = "symbol",
     .peer_rules = "PointsTo(p, x) :- AddressOf(p, x).\n"
                   "PointsTo(p, x) :- Assign(p, q), PointsTo(q, x).\n"
                   "PointsTo(p, x) :- Load(p, q), PointsTo(q, r), PointsTo(r, x).\n"
                   "PointsTo(r, x) :- Store(p, q), PointsTo(p, r), PointsTo(q, x).\n",
     .write_facts = write_pointer_facts,
     .reference = reference_points_to,
     .target = NAN},
};

/* A job with its files written. */
typedef struct {
    const Job *job;
    const char *title, *program, *inputs[MOST_TABLES + 1], *peer;
    double rows;
} Prepared;

static const char *facts_name(const Job *job, const char *table)
{
    return text("%s-%s.facts", job->example, table);
}

/* The example, with its query replaced by a count if it prints the answer's rows. */
static const char *counting_program(const Job *job)
{
    const char *path = text("examples/%s.sl", job->example);
    g_autofree char *source = read_file(path);
    char *query = strstr(source, text("?- %s", job->answer));
    if (!query)
        return path;
    *query = '\0';
    return write_file(
        text("%s.sl", job->example),
        text("%sPairs(0).\nPairs($sum(1)) :- %s[_](_).\n?- Pairs(n).\n", source, job->answer));
}

static const char *peer_program(const Job *job)
{
    const char *columns = text("(a: %s, b: %s)", job->peer_type, job->peer_type);
    g_autoptr(GString) source = g_string_new(NULL);
    for (Words table = job->tables; *table; table++)
        g_string_append_printf(source, ".decl %s%s\n.input %s(filename=\"%s\")\n", *table, columns,
                               *table, facts_name(job, *table));
    g_string_append_printf(source, ".decl %s%s\n.printsize %s\n%s", job->answer, columns,
                           job->answer, job->peer_rules);
    return write_file(text("%s.dl", job->example), source->str);
}

static const char *compile_peer(const Job *job)
{
    const char *path = text("%s/%s-souffle", settings.folder, job->example);
    g_free(capture(WORDS(settings.souffle, "--no-preprocessor", text("-j%d", settings.cores), "-o",
                         path, peer_program(job))));
    return path;
}

static Prepared prepare(const Job *job)
{
    Prepared prepared = {.job = job, .program = counting_program(job)};
    const char *paths[MOST_TABLES] = {0};
    for (int i = 0; job->tables[i]; i++) {
        paths[i] = text("%s/%s", settings.folder, facts_name(job, job->tables[i]));
        prepared.inputs[i] = text("-i%s=%s", job->tables[i], paths[i]);
    }
    prepared.title = text("%s, %s", job->title, job->write_facts(paths));
    prepared.rows = (double)job->reference(paths);
    prepared.peer = settings.souffle ? compile_peer(job) : NULL;
    return prepared;
}

static void check_rows(const Prepared *prepared, const char *who, double rows)
{
    if (rows != prepared->rows)
        die("%s: %s counts %.0f rows, but the reference %.0f", prepared->title, who, rows,
            prepared->rows);
}

static Figures run_ours(const Prepared *prepared)
{
    Figures figures;
    g_autofree char *results = run_program(prepared->program, prepared->inputs,
                                           WORDS(ALL_THREADS, prepared->job->option), &figures);
    check_rows(prepared, "s2bsp", strtod(results, NULL));
    return figures;
}

static Figures run_peer(const Prepared *prepared)
{
    Figures figures = {.wall = NAN, .peak_mb = NAN};
    if (!prepared->peer)
        return figures;
    g_autofree char *output = capture_measured(
        WORDS(prepared->peer, text("-j%d", settings.cores), "-F", settings.folder), &figures);
    check_rows(prepared, "Souffle", number_after(output, prepared->job->answer));
    return figures;
}

static void print_row(const Prepared *prepared, Figures ours, Figures peer)
{
    double ratio = ours.wall / peer.wall, target = prepared->peer ? prepared->job->target : NAN;
    printf("| %s | %.0f | %.2f | %s | %s | %s | %.0f | %s |\n", prepared->title, prepared->rows,
           ours.wall, cell(peer.wall, 2), cell(ratio, 3), cell(target, 1), ours.peak_mb,
           cell(peer.peak_mb, 0));
    add_bar(prepared->title, "Soufflé", ratio, target);
}

/* Neither side's compiling is timed: our first run only fills the cache. */
static void time_job(const Job *job)
{
    Prepared prepared = prepare(job);
    Runs ours = {0}, peer = {0};
    run_ours(&prepared);
    do {
        add_run(&ours, run_ours(&prepared));
        add_run(&peer, run_peer(&prepared));
    } while (needs_another_pair(&peer));
    print_row(&prepared, median_figures(&ours), median_figures(&peer));
}

void time_datalog(void)
{
    printf("\n| Datalog | Rows | Wall, s | Soufflé, s | Ratio | Target | Peak, MB | Soufflé, MB |\n"
           "|---|--:|--:|--:|--:|--:|--:|--:|\n");
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++)
        time_job(&jobs[i]);
}
