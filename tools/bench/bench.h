/* The benchmark: our examples beside a peer, in alternating runs, with every answer verified. */
#ifndef TOOLS_BENCH_BENCH_H
#define TOOLS_BENCH_BENCH_H

#include "tools/reference/graph.h"

#include <stdio.h>

typedef enum { SSSP, BFS, WCC, WIDEST, PAGERANK, TRIANGLES } Algorithm;

enum { ALGORITHMS = TRIANGLES + 1, PAGERANK_ROUNDS = 20 };
enum { MOST_REPEATS = 99, FEW_REPEATS = 3, LONG_RUN_SECONDS = 5 };

typedef struct {
    const char *self, *s2bsp, *folder;
    const char *gap, *gbbs, *grape, *souffle, *awfy, *data, *only; /* each may be NULL */
    int scale, side, cores, repeats;
} Settings;

extern Settings settings;

/* ---- figures.c ---- */

/* Of one run. A figure of a peer that is absent is NaN. */
typedef struct {
    double load, compute, wall, supersteps, messages, imbalance, peak_mb, remote_bytes;
    double layout; /* a part of load */
} Figures;

typedef struct {
    Figures each[MOST_REPEATS];
    int count;
} Runs;

double median(double *values, int count); /* which it sorts */
void add_run(Runs *runs, Figures figures);
Figures median_figures(const Runs *runs);

/* After one pair of runs or more. A peer whose wall time is long runs only a few times. */
bool needs_another_pair(const Runs *peer);

/* A table's cell, which is empty for NaN. */
const char *cell(double value, int decimals);

/* ---- process.c ---- */

/* A command or a part of one, which ends at the first NULL. */
typedef const char *const *Words;
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Formats a string that is kept until the benchmark ends. */
char *text(const char *format, ...) G_GNUC_PRINTF(1, 2);
_Noreturn void die(const char *format, ...) G_GNUC_PRINTF(1, 2);
double now(void);
bool is_wanted(const char *title);
double number_after(const char *output, const char *label);
void add_words(GPtrArray *command, Words words);

/* Runs the words, without a shell, and returns what they print. Free it. */
char *capture(Words words);
char *capture_messages(Words words); /* on standard error */

/* Also gives the wall time and peak memory. For it, main() passes PEAK_OPTION to print_peak_of().
 */
char *capture_measured(Words words, Figures *figures);
int print_peak_of(char **words);
#define PEAK_OPTION "--peak-of"

/* ---- inputs.c ---- */

typedef enum { RMAT, GRID } Family;

typedef struct {
    const char *title, *stem, *path; /* the path is STEM.wel, by which GAP knows its format */
    Graph graph;
    bool is_directed; /* if not, it has both directions of each edge */
    int source, target, gap_delta;
    double *answers[ALGORITHMS];
    bool gap_verified[ALGORITHMS];
} Input;

const char *input_title(Family family, int size);

/* A graph is generated once, read once per run, and kept with its answers until the end. */
Input *get_input(Family family, int size);

/* Directed graphs with some of its arcs: a seeded 60%, or those that lead to a larger id. */
Input *thinned_input(const Input *input);
Input *acyclic_input(const Input *input);

/* The reference answer, which for triangles is one number. */
const double *expected_answer(Input *input, Algorithm algorithm);

/* The path of a copy with the lines in a seeded random order. */
const char *shuffled_copy(const Input *input);

/* A file takes its name only when closed, so that an interrupted run leaves no half input. */
FILE *create_file(const char *path);
void close_file(FILE *file, const char *path);

/* Writes into the benchmark's folder, and returns the path. */
const char *write_file(const char *name, const char *contents);
char *read_file(const char *path);

/* ---- facts.c: each writes the files of a Datalog job's tables, and returns what they hold ---- */

const char *write_closure_facts(Words paths);
const char *write_family_facts(Words paths);
const char *write_pointer_facts(Words paths);

/* ---- other_words.c: other texts of a program. Each changes one body, and is to be freed. ---- */

GPtrArray *other_orders(const char *program);
GPtrArray *other_names(const char *program); /* with an alias for one argument of an atom */

/* Keeps one of each set of programs that get the same plan. */
void keep_distinct_plans(GPtrArray *programs);

/* ---- ours.c ---- */

const char *job_title(Algorithm algorithm, const char *input_title);

/* Options for a thread on each core, which large inputs get by default, or for a rank on each. */
#define ALL_THREADS "-n1", text("-t%d", settings.cores)
#define ALL_RANKS text("-n%d", settings.cores), "-t1"

/* Runs `program` with both lists of options, and returns its results. Free them. */
char *run_program(const char *program, Words inputs, Words options, Figures *figures);
char *run_on_graph(const char *program, const char *path, Words options, Figures *figures);

/* The median figures of a few runs on all cores, or of one if it is long. Dies unless the results
 * are
 * `*expected`, or sets that if it is NULL. The last digits of numbers may differ. */
Figures time_program(const char *program, Words inputs, const char *option, char **expected);

/* Each runs an example, and dies unless it gives the reference's answer. */
Figures run_example(Input *input, Algorithm algorithm, Words options);
Figures run_pagerank(const Input *input, int rounds, const double *expected, Words options);

/* ---- gap.c and igraph.c: seconds of computation, or NaN if the peer has no such algorithm ---- */

double time_gap(Input *input, Algorithm algorithm);
double time_igraph(Input *input, Algorithm algorithm);
int gap_best_delta(Input *input);
double time_gap_betweenness(const Input *input, int sources);

/* Wall time and peak memory of shortest paths, from a text file with the input's arcs. */
Figures time_gap_from_text(Input *input, const char *path);

/* ---- gbbs.c ---- */

/* Seconds, or NaN without GBBS. The first word names the executable. Dies unless it prints
 * `expected` after `label`, if that is not NULL. */
double time_gbbs(const Input *input, Words words, const char *label, double expected);

/* ---- grape.c ---- */

/* Prints a table. `hosts` names two, or is NULL. */
void time_beside_grape(const char *hosts);

/* ---- svg.c. A chart is a file of this name in the benchmark's folder. ---- */

FILE *svg_open(const char *name, int width, int height);
void svg_close(FILE *svg, const char *name);
void draw_box(FILE *svg, int x, int y, int width, int height, const char *colour);
void draw_text(FILE *svg, int x, int y, const char *anchor, const char *words);
void draw_title(FILE *svg, int x, int y, const char *words);

/* ---- chart.c ---- */

/* Does nothing if the ratio or the target is NaN. */
void add_bar(const char *job, const char *peer, double ratio, double target);
void write_chart(void);

/* ---- The sections, a file each, which print a Markdown table ---- */

bool time_computation(void); /* picks its own jobs, and says whether any was wanted */
bool time_library(void);     /* likewise */
void time_text_to_answer(void);
void time_datalog(void);
void time_twins(void);
void time_rewordings(void);
void time_patterns(void);
void time_scaling(void);
void time_state(void);
void time_increments(void);
void time_baselines(void);
void time_checkpoints(void);
void time_grape_on_one_host(void);
void time_network(void);
void measure_early_answers(void);
void measure_friends_of_friends(void);
void measure_query_networks(void);
void time_contest(void);
void measure_ranks(void);
void measure_many_threads(void);
void measure_memory(void);
void time_start_up(void);
void time_shell(void);
void measure_growth(void);

#endif
