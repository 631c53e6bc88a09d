/* The comparison as JSON. */
#include "tools/compare/compare.h"

#include <json-glib/json-glib.h>
#include <math.h>

static const char *const figure_keys[FIGURE_COUNT] = {
    "load_seconds", "compute_seconds", "supersteps", "messages", "remote_bytes", "peak_rss_bytes"};

static JsonNode *number_node(double value)
{
    return value == floor(value) ? json_node_init_int(json_node_alloc(), (gint64)value)
                                 : json_node_init_double(json_node_alloc(), value);
}

/* A file's name can be any bytes. */
static JsonNode *string_node(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return json_node_init_string(json_node_alloc(), valid);
}

static JsonArray *strings_of(const GPtrArray *texts)
{
    JsonArray *array = json_array_new();
    for (guint i = 0; i < texts->len; i++)
        json_array_add_element(array, string_node(texts->pdata[i]));
    return array;
}

static JsonArray *numbers_of(const GArray *values)
{
    JsonArray *array = json_array_new();
    for (guint i = 0; i < values->len; i++)
        json_array_add_element(array, number_node(g_array_index(values, double, i)));
    return array;
}

/* Those of `run`, or without one the medians. */
static JsonObject *figures_of(const Variant *variant, const Run *run)
{
    JsonObject *object = json_object_new();
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++)
        json_object_set_member(object, figure_keys[figure],
                               number_node(run ? run->figures[figure] : median(variant, figure)));
    return object;
}

static JsonArray *epochs_of(const Run *run)
{
    JsonArray *array = json_array_new();
    for (guint i = 0; i < run->epochs->len; i++) {
        const Epoch *epoch = &g_array_index(run->epochs, Epoch, i);
        JsonObject *object = json_object_new();
        json_object_set_member(object, "name", string_node(epoch->name));
        json_object_set_boolean_member(object, "recursive", epoch->recursive);
        json_object_set_member(object, "mode", string_node(epoch->mode));
        json_array_add_object_element(array, object);
    }
    return array;
}

static JsonObject *variant_object(const Variant *variant)
{
    const Run *typical = typical_run(variant);
    JsonObject *object = json_object_new(), *series = json_object_new();
    JsonArray *runs = json_array_new();
    for (guint i = 0; i < variant->runs->len; i++)
        json_array_add_object_element(runs,
                                      figures_of(variant, &g_array_index(variant->runs, Run, i)));
    json_object_set_member(series, "stride", number_node(typical->stride));
    json_object_set_array_member(series, "active", numbers_of(typical->active));
    json_object_set_array_member(series, "messages", numbers_of(typical->messages));
    json_object_set_string_member(object, "name", variant->name);
    json_object_set_member(object, "program", string_node(variant->path));
    json_object_set_int_member(object, "lines_of_code", variant->lines);
    json_object_set_int_member(object, "ranks", typical->ranks);
    json_object_set_int_member(object, "threads", typical->threads);
    json_object_set_object_member(object, "median", figures_of(variant, NULL));
    json_object_set_array_member(object, "runs", runs);
    json_object_set_array_member(object, "epochs", epochs_of(typical));
    json_object_set_object_member(object, "series", series);
    return object;
}

void write_json(GString *out, const Comparison *comparison)
{
    g_autoptr(JsonObject) object = json_object_new();
    g_autoptr(GPtrArray) notes = mode_notes(comparison);
    JsonArray *variants = json_array_new();
    for (int i = 0; i < comparison->count; i++)
        json_array_add_object_element(variants, variant_object(&comparison->variants[i]));
    json_object_set_member(object, "program", string_node(comparison->program));
    json_object_set_array_member(object, "arguments", strings_of(comparison->arguments));
    json_object_set_int_member(object, "repeats", comparison->repeats);
    json_object_set_int_member(object, "answer_lines", (gint64)comparison->answer_lines);
    json_object_set_member(object, "relative_tolerance",
                           number_node(loosest_tolerance(comparison)));
    json_object_set_array_member(object, "notes", strings_of(notes));
    json_object_set_array_member(object, "variants", variants);
    g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), object);
    g_autofree char *text = json_to_string(root, TRUE);
    g_string_append_printf(out, "%s\n", text);
}
