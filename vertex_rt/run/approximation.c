#include "vertex_rt/run/approximation.h"

#include "vertex_rt/base/json_writer.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/engine/limits.h"
#include "vertex_rt/store/table.h"

#include <math.h>

static const struct {
    const char *name, *figure, *text;
} guarantees[] = {
    [KNOWN_NOTHING] = {"none", NULL, "nothing is guaranteed of it"},
    [KNOWN_SUBSET] = {"subset", NULL, "its rows are right, but some may be missing"},
    [KNOWN_UPPER_BOUNDS] = {"upper bounds", "final_below",
                            "its values are upper bounds, and rows may be missing"},
    [KNOWN_LOWER_BOUNDS] = {"lower bounds", "final_above",
                            "its values are lower bounds, and rows may be missing"},
    [KNOWN_MEET_BOUNDS] =
        {"bounds", NULL,
         "its values are bounds that more could be folded into, and rows may be missing"},
    [KNOWN_PENDING] = {"pending", "pending",
                       "its sums lack what follows from the increments still pending"},
    [KNOWN_ROUNDS] = {"earlier rounds", "first_missing_round", "its earlier rounds are exact"},
};

static Partial partial_at(guint index)
{
    return g_array_index(limits_partials(), Partial, index);
}

static const Table *next_filtered(guint *number)
{
    for (; *number < table_registry()->len; ++*number)
        if (((Table *)table_registry()->pdata[*number])->filter)
            return table_registry()->pdata[(*number)++];
    return NULL;
}

bool approximation_is_exact(void)
{
    return !limits_partials()->len && !next_filtered(&(guint){0});
}

static char *figure_text(Partial partial)
{
    if (isnan(partial.figure))
        return g_strdup("");
    if (partial.knowledge == KNOWN_PENDING)
        return g_strdup_printf(", which are %.6g beside a total of %.6g", partial.figure,
                               partial.total);
    if (partial.knowledge == KNOWN_ROUNDS)
        return g_strdup_printf(", and those from %.0f on are missing", partial.figure);
    return g_strdup_printf("; values %s %s are final, unless a rule can improve on the value that "
                           "it reads, as by a negative weight",
                           partial.knowledge == KNOWN_UPPER_BOUNDS ? "below" : "above",
                           vrt_format(VRT_F(partial.figure), VRT_DOUBLE)->bytes);
}

/* Returns the expected share of the rows that were lost. */
static double lost_share(const Bloom *filter, int64_t *kept)
{
    int64_t sums[] = {(int64_t)filter->added, (int64_t)(filter->lost * 1024)};
    bsp_reduce(sums, 2, BSP_SUM);
    *kept = sums[0];
    return sums[1] ? (double)sums[1] / ((double)sums[1] + 1024 * (double)sums[0]) : 0;
}

void approximation_report(void)
{
    for (guint i = 0; i < limits_partials()->len; i++) {
        Partial partial = partial_at(i);
        g_autofree char *figure = figure_text(partial);
        report_note("the answer is partial: %s has stopped %s, so %s%s", partial.flag,
                    partial.table, guarantees[partial.knowledge].text, figure);
        if (partial.negated_by)
            report_note("a rule negates what depends on %s, so nothing is guaranteed of %s, or of "
                        "what follows from that",
                        partial.table, partial.negated_by);
    }
    guint number = 0;
    for (const Table *table; (table = next_filtered(&number));) {
        int64_t kept;
        report_note("the answer is approximate: the Bloom filter of %s is expected to have lost "
                    "%.2g%% of its rows",
                    table->name, 100 * lost_share(table->filter, &kept));
    }
}

static void append_partial(GString *json, Partial partial)
{
    json_open(json, NULL, '{');
    json_text(json, "table", partial.table);
    json_text(json, "stopped_by", partial.flag);
    json_text(json, "guarantee", guarantees[partial.knowledge].name);
    if (isfinite(partial.figure))
        json_number(json, guarantees[partial.knowledge].figure, partial.figure);
    if (isfinite(partial.total))
        json_number(json, "total", partial.total);
    if (partial.negated_by)
        json_text(json, "negated_by", partial.negated_by);
    json_close(json, '}');
}

static void append_filter(GString *json, const Table *table)
{
    int64_t kept;
    double share = lost_share(table->filter, &kept);
    json_open(json, NULL, '{');
    json_text(json, "table", table->name);
    json_number(json, "bits", table->filter->bits);
    json_integer(json, "rows", kept);
    json_number(json, "expected_lost_share", share);
    json_close(json, '}');
}

void approximation_append_json(GString *json)
{
    guint number = 0;
    json_break(json, 1);
    json_open(json, "partial", '[');
    for (guint i = 0; i < limits_partials()->len; i++)
        append_partial(json, partial_at(i));
    json_close(json, ']');
    json_break(json, 1);
    json_open(json, "bloom", '[');
    for (const Table *table; (table = next_filtered(&number));)
        append_filter(json, table);
    json_close(json, ']');
}
