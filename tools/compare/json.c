/* The comparison as JSON. */
#include "tools/compare/compare.h"

#include "vertex_rt/base/json_writer.h"

static const char *const figure_keys[FIGURE_COUNT] = {
    "load_seconds", "compute_seconds", "supersteps", "messages", "remote_bytes", "peak_rss_bytes"};

static void add_texts(GString *json, const char *key, const GPtrArray *texts)
{
    json_open(json, key, '[');
    for (guint i = 0; i < texts->len; i++)
        json_text(json, NULL, texts->pdata[i]);
    json_close(json, ']');
}

static void add_numbers(GString *json, const char *key, const GArray *values)
{
    json_open(json, key, '[');
    for (guint i = 0; i < values->len; i++)
        json_number(json, NULL, g_array_index(values, double, i));
    json_close(json, ']');
}

/* Those of `run`, or without one the medians. */
static void add_figures(GString *json, const Variant *variant, const Run *run)
{
    json_break(json, run ? 4 : 3);
    json_open(json, run ? NULL : "median", '{');
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++)
        json_number(json, figure_keys[figure],
                    run ? run->figures[figure] : median(variant, figure));
    json_close(json, '}');
}

static void add_epochs(GString *json, const Run *run)
{
    json_break(json, 3);
    json_open(json, "epochs", '[');
    for (guint i = 0; i < run->epochs->len; i++) {
        const Epoch *epoch = &g_array_index(run->epochs, Epoch, i);
        json_open(json, NULL, '{');
        json_text(json, "name", epoch->name);
        json_boolean(json, "recursive", epoch->recursive);
        json_text(json, "mode", epoch->mode);
        json_close(json, '}');
    }
    json_close(json, ']');
}

static void add_series(GString *json, const Run *run)
{
    json_break(json, 3);
    json_open(json, "series", '{');
    json_number(json, "stride", run->stride);
    add_numbers(json, "active", run->active);
    add_numbers(json, "messages", run->messages);
    json_close(json, '}');
}

static void add_variant(GString *json, const Variant *variant)
{
    const Run *typical = typical_run(variant);
    json_break(json, 2);
    json_open(json, NULL, '{');
    json_text(json, "name", variant->name);
    json_text(json, "program", variant->path);
    json_integer(json, "lines_of_code", variant->lines);
    json_integer(json, "ranks", typical->ranks);
    json_integer(json, "threads", typical->threads);
    add_figures(json, variant, NULL);
    json_break(json, 3);
    json_open(json, "runs", '[');
    for (guint i = 0; i < variant->runs->len; i++)
        add_figures(json, variant, &g_array_index(variant->runs, Run, i));
    json_close(json, ']');
    add_epochs(json, typical);
    add_series(json, typical);
    json_close(json, '}');
}

void write_json(GString *out, const Comparison *comparison)
{
    g_autoptr(GPtrArray) notes = mode_notes(comparison);
    json_open(out, NULL, '{');
    json_text(out, "program", comparison->program);
    add_texts(out, "arguments", comparison->arguments);
    json_break(out, 1);
    json_integer(out, "repeats", comparison->repeats);
    json_integer(out, "answer_lines", (int64_t)comparison->answer_lines);
    json_number(out, "relative_tolerance", loosest_tolerance(comparison));
    add_texts(out, "notes", notes);
    json_break(out, 1);
    json_open(out, "variants", '[');
    for (int i = 0; i < comparison->count; i++)
        add_variant(out, &comparison->variants[i]);
    json_close(out, ']');
    json_close(out, '}');
    g_string_append_c(out, '\n');
}
