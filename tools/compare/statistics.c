/* Reads the file that `run --stats` writes. A baseline is any program, so nothing is assumed. */
#include "tools/compare/compare.h"
#include "vertex_rt/base/report.h"

#include <json-glib/json-glib.h>

static JsonNode *member(JsonNode *object, const char *name, JsonNodeType type)
{
    JsonNode *node = object && JSON_NODE_HOLDS_OBJECT(object)
                         ? json_object_get_member(json_node_get_object(object), name)
                         : NULL;
    if (!node || JSON_NODE_TYPE(node) != type)
        vrt_fail(NULL, "a run's statistics lack '%s'", name);
    return node;
}

static double number(JsonNode *object, const char *name)
{
    return json_node_get_double(member(object, name, JSON_NODE_VALUE));
}

static char *string(JsonNode *object, const char *name)
{
    const char *text = json_node_get_string(member(object, name, JSON_NODE_VALUE));
    return g_strdup(text ? text : "");
}

static GArray *numbers(JsonNode *object, const char *name)
{
    JsonArray *array = json_node_get_array(member(object, name, JSON_NODE_ARRAY));
    GArray *values = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; i < json_array_get_length(array); i++) {
        double value = json_array_get_double_element(array, i);
        g_array_append_val(values, value);
    }
    return values;
}

static void epoch_clear(void *epoch)
{
    g_free(((Epoch *)epoch)->name);
    g_free(((Epoch *)epoch)->mode);
}

static GArray *epochs(JsonNode *root)
{
    JsonArray *array = json_node_get_array(member(root, "epochs", JSON_NODE_ARRAY));
    GArray *all = g_array_new(FALSE, FALSE, sizeof(Epoch));
    g_array_set_clear_func(all, epoch_clear);
    for (guint i = 0; i < json_array_get_length(array); i++) {
        JsonNode *node = json_array_get_element(array, i);
        Epoch epoch = {string(node, "name"), string(node, "mode"),
                       json_node_get_boolean(member(node, "recursive", JSON_NODE_VALUE))};
        g_array_append_val(all, epoch);
    }
    return all;
}

Run run_read(const char *path, const char *variant)
{
    g_autoptr(JsonParser) parser = json_parser_new();
    g_autoptr(GError) error = NULL;
    if (!json_parser_load_from_file(parser, path, &error))
        vrt_fail(NULL, "the %s run left no readable statistics: %s", variant, error->message);
    JsonNode *root = json_parser_get_root(parser);
    JsonNode *seconds = member(root, "seconds", JSON_NODE_OBJECT);
    JsonNode *series = member(root, "series", JSON_NODE_OBJECT);
    return (Run){.figures = {number(seconds, "load"), number(seconds, "compute"),
                             number(root, "supersteps"), number(root, "messages"),
                             number(root, "remote_bytes"), number(root, "peak_rss_bytes")},
                 .ranks = (int)number(root, "ranks"),
                 .threads = (int)number(root, "threads"),
                 .epochs = epochs(root),
                 .stride = MAX(number(series, "stride"), 1),
                 .active = numbers(series, "active"),
                 .messages = numbers(series, "messages")};
}

void run_clear(void *run)
{
    g_array_unref(((Run *)run)->epochs);
    g_array_unref(((Run *)run)->active);
    g_array_unref(((Run *)run)->messages);
}
