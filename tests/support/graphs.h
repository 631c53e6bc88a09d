/* Seeded random graphs, as files and for the reference algorithms. */
#ifndef TESTS_SUPPORT_GRAPHS_H
#define TESTS_SUPPORT_GRAPHS_H

#include "tests/support/test.h"
#include "tools/reference/graph.h"

typedef enum {
    WEIGHTS_WHOLE,    /* 1 to 20, so that ties are common */
    WEIGHTS_SPREAD,   /* 0, or powers of two from 2^-20 to 2^20 */
    WEIGHTS_NEGATIVE, /* of both signs, but no cycle is negative */
} Weights;

/* Writes a directed graph with an arc from vertex 1, and returns the file's path. */
char *random_graph_file(int seed, int vertices, int arcs, Weights weights);

/* Writes the R-MAT graph of 2^scale vertices, and returns the file's path. */
const char *rmat_file(int scale);

/* Frees `answer`. */
#define EXPECT_ANSWER(outcome, graph, answer, tolerance) \
    expect_answer_at(__FILE__, __LINE__, outcome, graph, answer, tolerance)
void expect_answer_at(const char *file, int line, Outcome outcome, const Graph *graph,
                      double *answer, double tolerance);

/* Whether two texts are the same but for the last digits of numbers, as sums of fractions are. */
bool numbers_agree(const char *a, const char *b, double tolerance);

/* The number after the first "field": in a statistics file. */
double statistic(const char *path, const char *field);

#endif
