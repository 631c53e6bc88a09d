/* Distances from three towns, with the roads loaded once. Build it with
 *     gcc distances.c $(pkg-config --cflags --libs s2bsp-session) */
#include <s2bsp_session.h>
#include <stdio.h>

static const char rules[] = "const long source. Edge[long s]((long t, double w))."
                            "Path[t]($min(d)) :- t = source, d = 0.0;"
                            "                 :- Path[s](d1), Edge[s](t, w), d = d1 + w.";

int main(int argc, char **argv)
{
    const char *sources[] = {"1", "2", "3"};
    S2bspSession *db;
    S2bspResult *result;
    int failed = s2bsp_open(NULL, &db) || s2bsp_run(db, rules, NULL) ||
                 s2bsp_load(db, "Edge", argc > 1 ? argv[1] : "towns.txt", NULL);
    for (int i = 0; i < 3 && !failed; i++) {
        if ((failed = s2bsp_set(db, "source", sources[i]) ||
                      s2bsp_run(db, "?- Path[t](d) orderby d desc limit 1.", &result)))
            break;
        const int64_t *towns = result->columns[0].values;
        const double *distances = result->columns[1].values;
        printf("farthest from %s: %lld, at %g\n", sources[i], (long long)towns[0], distances[0]);
        s2bsp_free(result);
    }
    fputs(s2bsp_error(db), stderr);
    s2bsp_close(db);
    return failed;
}
