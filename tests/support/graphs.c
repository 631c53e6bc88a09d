#include "tests/support/graphs.h"

#include <math.h>
#include <string.h>

/* Adding the difference of two potentials leaves every cycle's weight as it was. */
static double random_weight(GRand *random, Weights weights, int from, int to)
{
    int whole = g_rand_int_range(random, 1, 21);
    if (weights == WEIGHTS_SPREAD)
        return whole == 1 ? 0 : ldexp(1, g_rand_int_range(random, -20, 21));
    return weights == WEIGHTS_NEGATIVE ? whole + from * 37 % 101 - to * 37 % 101 : whole;
}

char *random_graph_file(int seed, int vertices, int arcs, Weights weights)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)seed);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GString) lines = g_string_new(NULL);
    for (int i = 0; i < arcs; i++) {
        int from = i < 3 ? 1 : g_rand_int_range(random, 0, vertices);
        int to = g_rand_int_range(random, 0, vertices);
        if (g_hash_table_add(seen, GINT_TO_POINTER(from * vertices + to)))
            g_string_append_printf(lines, "%d %d %.17g\n", from, to,
                                   random_weight(random, weights, from, to));
    }
    return scratch_file(text("graph-%d.txt", seed), lines->str);
}

const char *rmat_file(int scale)
{
    const char *path = scratch_path(text("rmat%d.txt", scale));
    EXPECT_OUTPUT(run("s2bsp gen rmat %d -o %s", scale, path), "");
    return path;
}

void expect_answer_at(const char *file, int line, Outcome outcome, const Graph *graph,
                      double *answer, double tolerance)
{
    const char *difference = keep(answer_differs(graph, answer, outcome.out, tolerance));
    expect_at(file, line, outcome.status == 0 && !difference, "%s\nexit %d, %s%s", outcome.command,
              outcome.status, outcome.err, difference ? difference : "");
    g_free(answer);
}

double statistic(const char *path, const char *field)
{
    const char *json = read_file(path), *key = text("\"%s\": ", field),
               *at = json ? strstr(json, key) : NULL;
    return at ? g_ascii_strtod(at + strlen(key), NULL) : NAN;
}

bool numbers_agree(const char *a, const char *b, double tolerance)
{
    while (*a && *b) {
        char *after_a = NULL, *after_b = NULL;
        if (!g_ascii_isdigit(*a)) {
            if (*a++ != *b++)
                return false;
            continue;
        }
        double x = strtod(a, &after_a), y = strtod(b, &after_b);
        if (after_b == b || !(fabs(x - y) <= tolerance * fabs(x)))
            return false;
        a = after_a, b = after_b;
    }
    return *a == *b;
}
