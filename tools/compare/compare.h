/* A comparison: one program in each mode, and perhaps a baseline, on one input. */
#ifndef TOOLS_COMPARE_COMPARE_H
#define TOOLS_COMPARE_COMPARE_H

#include <glib.h>
#include <stdbool.h>

typedef enum {
    FIGURE_LOAD,
    FIGURE_COMPUTE,
    FIGURE_SUPERSTEPS,
    FIGURE_MESSAGES,
    FIGURE_REMOTE_BYTES,
    FIGURE_PEAK_BYTES,
    FIGURE_COUNT,
} Figure;

enum { MOST_VARIANTS = 5, COLUMN_COUNT = FIGURE_COUNT + 3 };

typedef struct {
    char *name, *mode;
    bool recursive;
} Epoch;

/* The statistics of one run. */
typedef struct {
    double figures[FIGURE_COUNT];
    int ranks, threads;
    GArray *epochs; /* of Epoch */
    double stride;
    GArray *active, *messages; /* of double */
} Run;

typedef struct {
    const char *name, *path, *mode;
    bool is_baseline;
    int lines;
    GArray *runs;        /* of Run */
    const char *same_as; /* the variant that did the same work, or NULL */
} Variant;

typedef struct Comparison {
    const struct Comparison *whole; /* if this one leaves variants out; otherwise NULL */
    const char *program;
    GPtrArray *arguments; /* the words that go to every run */
    int repeats, count;
    Variant variants[MOST_VARIANTS];
    char **form;          /* the lines of TRANSLATE_ANSWER_FORM */
    double sum_tolerance; /* where recursive sums stop */
    size_t answer_lines;
} Comparison;

/* ---- runs.c ---- */

/* Runs every variant `repeats` times. Exits if a run fails or two answers differ. */
void run_variants(Comparison *comparison);

/* ---- answers.c ---- */

typedef struct {
    const char *name, *path;
} Answer;

/* Returns the number of lines, or exits with the first that differs. */
size_t expect_same_answers(const Comparison *comparison, Answer first, Answer second);

/* The widest relative difference that any column is allowed, or 0 if all are exact. */
double loosest_tolerance(const Comparison *comparison);

/* ---- statistics.c ---- */

Run run_read(const char *path, const char *variant);
void run_clear(void *run);

/* ---- code_lines.c ---- */

int count_code_lines(const char *path);

/* ---- summary.c: what the reports share. The caller frees each string. ---- */

extern const char *const column_titles[COLUMN_COUNT];

double median(const Variant *variant, Figure figure);

/* The run with the median compute time, or the faster of the middle two. */
const Run *typical_run(const Variant *variant);

char *figure_text(Figure figure, double value);
char *cell_text(const Variant *variant, int column);
char *setting_text(const Comparison *comparison);
char *verdict_text(const Comparison *comparison);

/* Sets each `same_as`, and returns the comparison without those variants. It shares the runs. */
Comparison distinct_variants(Comparison *comparison);

/* Sentences on what the modes really did. */
GPtrArray *mode_notes(const Comparison *comparison);

/* ---- The reports ---- */

void write_table(GString *out, const Comparison *comparison);
void write_json(GString *out, const Comparison *comparison);
void write_html(GString *out, const Comparison *comparison);

/* ---- charts.c: inline SVG ---- */

void draw_bars(GString *out, const Comparison *comparison, Figure figure);

/* Messages or active vertices per superstep, for all variants on the same axes. */
void draw_series(GString *out, const Comparison *comparison, bool messages);

#endif
