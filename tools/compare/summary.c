/* Medians, and the words and numbers that the terminal and the page both show. */
#include "tools/compare/compare.h"

#include <math.h>
#include <string.h>

const char *const column_titles[] = {"load",     "compute",      "supersteps",
                                     "messages", "remote bytes", "peak memory",
                                     "lines",    "fastest",      "slowest"};

static int by_figure(const void *a, const void *b, void *figure)
{
    double first = (*(Run *const *)a)->figures[*(Figure *)figure];
    double second = (*(Run *const *)b)->figures[*(Figure *)figure];
    return (first > second) - (first < second);
}

static const Run *ranked(const Variant *variant, Figure figure, guint place)
{
    g_autoptr(GPtrArray) runs = g_ptr_array_new();
    for (guint i = 0; i < variant->runs->len; i++)
        g_ptr_array_add(runs, &g_array_index(variant->runs, Run, i));
    g_ptr_array_sort_with_data(runs, by_figure, &figure);
    return runs->pdata[place];
}

double median(const Variant *variant, Figure figure)
{
    guint count = variant->runs->len;
    return (ranked(variant, figure, (count - 1) / 2)->figures[figure] +
            ranked(variant, figure, count / 2)->figures[figure]) /
           2;
}

const Run *typical_run(const Variant *variant)
{
    return ranked(variant, FIGURE_COMPUTE, (variant->runs->len - 1) / 2);
}

char *figure_text(Figure figure, double value)
{
    if (figure == FIGURE_LOAD || figure == FIGURE_COMPUTE)
        return value >= 1 ? g_strdup_printf("%.2f s", value)
                          : g_strdup_printf("%.*f ms", value < 0.01 ? 2 : 1, value * 1e3);
    if (figure == FIGURE_PEAK_BYTES)
        return g_strdup_printf("%.1f MB", value / 1e6);
    GString *digits = g_string_new(NULL);
    g_string_printf(digits, "%.0f", value);
    for (gssize at = (gssize)digits->len - 3; at > 0; at -= 3)
        g_string_insert_c(digits, at, ',');
    return g_string_free(digits, FALSE);
}

char *cell_text(const Variant *variant, int column)
{
    if (column < FIGURE_COUNT)
        return figure_text((Figure)column, median(variant, (Figure)column));
    if (column == FIGURE_COUNT)
        return g_strdup_printf("%d", variant->lines);
    guint place = column == COLUMN_COUNT - 1 ? variant->runs->len - 1 : 0;
    return figure_text(FIGURE_COMPUTE,
                       ranked(variant, FIGURE_COMPUTE, place)->figures[FIGURE_COMPUTE]);
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

char *setting_text(const Comparison *comparison)
{
    const Run *run = typical_run(&comparison->variants[comparison->count - 1]);
    return g_strdup_printf("Medians of %d run%s on %d rank%s of %d thread%s. Fastest and slowest "
                           "are compute times.",
                           comparison->repeats, plural((size_t)comparison->repeats), run->ranks,
                           plural((size_t)run->ranks), run->threads, plural((size_t)run->threads));
}

char *verdict_text(const Comparison *comparison)
{
    size_t lines = comparison->answer_lines;
    double tolerance = loosest_tolerance(comparison);
    if (tolerance == 0)
        return g_strdup_printf("The answers agree: %zu line%s, exactly.", lines, plural(lines));
    return g_strdup_printf("The answers agree: %zu line%s, with floating values within a relative "
                           "%g.",
                           lines, plural(lines), tolerance);
}

static bool is_near(const Variant *a, const Variant *b, Figure figure, double share)
{
    return fabs(median(a, figure) - median(b, figure)) <= share * median(a, figure);
}

/* auto may also merge vertices or run lanes, which only its counts show. Those of one mode can
 * differ a little from run to run. */
static bool did_the_same(const Variant *a, const Variant *b)
{
    const GArray *first = typical_run(a)->epochs, *second = typical_run(b)->epochs;
    if (a->is_baseline || b->is_baseline || first->len != second->len)
        return false;
    for (guint i = 0; i < first->len; i++)
        if (!g_str_equal(g_array_index(first, Epoch, i).mode, g_array_index(second, Epoch, i).mode))
            return false;
    return !g_str_equal(a->mode, "auto") ||
           (is_near(a, b, FIGURE_MESSAGES, 0.02) && is_near(a, b, FIGURE_SUPERSTEPS, 0.1));
}

/* A named mode is kept in place of auto, and otherwise the earlier variant. */
Comparison distinct_variants(Comparison *comparison)
{
    Comparison distinct = *comparison;
    distinct.whole = comparison;
    distinct.count = 0;
    for (int i = 0; i < comparison->count; i++) {
        Variant *variant = &comparison->variants[i];
        int end = g_str_equal(variant->mode, "auto") ? comparison->count : i;
        for (const Variant *other = comparison->variants; other < comparison->variants + end;
             other++)
            if (!variant->same_as && !g_str_equal(other->mode, "auto") &&
                did_the_same(variant, other))
                variant->same_as = other->name;
        if (!variant->same_as)
            distinct.variants[distinct.count++] = *variant;
    }
    return distinct;
}

/* Returns whether any epoch is recursive. */
static bool note_epochs(GPtrArray *notes, const Variant *variant)
{
    const GArray *epochs = typical_run(variant)->epochs;
    bool recursive = false;
    for (guint i = 0; i < epochs->len; i++) {
        const Epoch *epoch = &g_array_index(epochs, Epoch, i);
        recursive |= epoch->recursive;
        if (!epoch->recursive || g_str_equal(epoch->mode, variant->mode))
            continue;
        g_ptr_array_add(notes, g_str_equal(variant->mode, "auto")
                                   ? g_strdup_printf("auto ran %s as %s.", epoch->name, epoch->mode)
                                   : g_strdup_printf("%s does not apply to %s, which ran as %s.",
                                                     variant->mode, epoch->name, epoch->mode));
    }
    return recursive;
}

GPtrArray *mode_notes(const Comparison *comparison)
{
    GPtrArray *notes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) left_out = g_string_new(NULL);
    bool is_part = comparison->whole != NULL;
    comparison = is_part ? comparison->whole : comparison;
    const Run *last = typical_run(&comparison->variants[comparison->count - 1]);
    bool recursive = false;
    for (int i = 0; i < comparison->count; i++) {
        const Variant *variant = &comparison->variants[i];
        const Run *run = typical_run(variant);
        recursive |= !variant->is_baseline && note_epochs(notes, variant);
        if (is_part && recursive && !variant->same_as && g_str_equal(variant->mode, "auto"))
            g_ptr_array_add(notes, g_strdup("Only auto may also merge connected vertices, run "
                                            "many searches at once, or follow dependency order."));
        if (variant->same_as && is_part)
            g_string_append_printf(left_out, "%s%s (as %s)", left_out->len ? ", " : "",
                                   variant->name, variant->same_as);
        if (run->ranks != last->ranks || run->threads != last->threads)
            g_ptr_array_add(notes,
                            g_strdup_printf("%s ran with -n %d -t %d; give -n and -t to make "
                                            "all alike.",
                                            variant->name, run->ranks, run->threads));
    }
    if (!recursive)
        g_ptr_array_add(notes, g_strdup("No epoch is recursive, so every mode ran as bsp."));
    if (left_out->len)
        g_ptr_array_add(notes, g_strdup_printf("Left out for doing the same work as another: %s.",
                                               left_out->str));
    return notes;
}
