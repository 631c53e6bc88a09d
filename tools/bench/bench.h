/* The benchmark: our examples beside a peer, in alternating runs, with every answer verified. */
#ifndef TOOLS_BENCH_BENCH_H
#define TOOLS_BENCH_BENCH_H

#include "tools/reference/graph.h"

typedef enum { SSSP, BFS, WCC, WIDEST, PAGERANK, TRIANGLES } Algorithm;

enum { PAGERANK_ROUNDS = 20, MOST_REPEATS = 99 };

typedef struct {
    const char *title, *stem; /* the file is STEM.wel, the name by which GAP knows its format */
    Graph graph;
    int source;
} Input;

typedef struct {
    const char *s2bsp, *folder, *gap;
    int cores, repeats;
} Settings;

extern Settings settings;

/* ---- process.c ---- */

/* Formats a string that is kept until the benchmark ends. */
char *text(const char *format, ...) G_GNUC_PRINTF(1, 2);
_Noreturn void die(const char *format, ...) G_GNUC_PRINTF(1, 2);
double now(void);
double median(double *values, int count);

/* Runs the NULL-terminated words, without a shell, and returns what they print. Free it. */
char *capture(const char *first, ...) G_GNUC_NULL_TERMINATED;
char *capture_words(char **words);

/* ---- ours.c ---- */

typedef struct {
    double load, compute, wall, supersteps, messages, peak_mb;
} Figures;

/* The reference answer, which for triangles is one number. */
double *expected_answer(const Input *input, Algorithm algorithm);

/* Runs `program` on the input with the NULL-terminated further options, and returns its results. */
char *run_program(const char *program, const Input *input, Figures *figures,
                  ...) G_GNUC_NULL_TERMINATED;

/* Runs the algorithm's example, and dies unless it gives `expected`. */
Figures run_example(const Input *input, Algorithm algorithm, const char *mode,
                    const double *expected);

/* ---- gap.c and igraph.c: seconds of computation, or NaN if the peer has no such algorithm ---- */

double time_gap(const Input *input, Algorithm algorithm, const double *expected);
double time_igraph(const Input *input, Algorithm algorithm, const double *expected);

#endif
