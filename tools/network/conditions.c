/* Conditions on a node's attributes and on its document. */
#include "tools/network/documents.h"
#include "tools/network/state.h"
#include "vertex_rt/base/number.h"

#include <string.h>

static char *place_of_line(int line)
{
    return g_strdup_printf("%s:%d", request.rules_path, line);
}

void conditions_prepare(void)
{
    const GArray *attributes = request.rules->attributes, *paths = request.rules->paths;
    if (attributes->len && !request.attributes)
        vrt_fail(place_of_line(g_array_index(attributes, Mention, 0).line),
                 "the attribute '%.60s' needs --attributes FILE",
                 g_array_index(attributes, Mention, 0).text);
    if (attributes->len >= MOST_COLUMNS)
        vrt_fail(place_of_line(g_array_index(attributes, Mention, MOST_COLUMNS - 1).line),
                 "the rules use more than the limit of %d attributes", MOST_COLUMNS - 1);
    if (paths->len && !request.documents)
        vrt_fail(place_of_line(g_array_index(paths, Mention, 0).line),
                 "xpath needs --documents DIR");
    if (request.documents)
        documents_open(request.documents);
    for (guint i = 0; i < paths->len; i++) {
        Mention path = g_array_index(paths, Mention, i);
        const char *problem = documents_check_path(path.text);
        if (problem)
            vrt_fail(place_of_line(path.line), "'%.200s' is not an XPath expression: %s", path.text,
                     problem);
    }
}

VrtString attribute_of(const VrtTables *db, VrtVertex vertex, int attribute)
{
    VrtSpan rows = vrt_rows(db->values, vertex);
    return vrt_any(rows) ? vrt_value(db->values, rows.row, attribute).s : vrt_string("", 0);
}

/* A document is parsed once for each expression that asks for it. */
static bool satisfies_path(const VrtTables *db, VrtVertex vertex, int path)
{
    enum { UNKNOWN, FAILS, HOLDS };
    GHashTable *results = db->path_results;
    void *key = GSIZE_TO_POINTER((gsize)vertex * request.rules->paths->len + (gsize)path);
    int result = GPOINTER_TO_INT(g_hash_table_lookup(results, key));
    if (result == UNKNOWN) {
        const char *text = g_array_index(request.rules->paths, Mention, path).text;
        result = document_satisfies(node_at(db, vertex)->name->bytes, text) ? HOLDS : FAILS;
        g_hash_table_insert(results, key, GINT_TO_POINTER(result));
    }
    return result == HOLDS;
}

/* Returns false unless both are numbers. Integers compare exactly. */
static bool compare_numbers(const char *a, const char *b, int *order)
{
    static const VrtType types[] = {VRT_LONG, VRT_DOUBLE};
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        VrtValue x, y;
        if (!parse_value(a, strlen(a), types[i], &x) && !parse_value(b, strlen(b), types[i], &y)) {
            *order = compare_values(x, y, types[i]);
            return true;
        }
    }
    return false;
}

bool condition_holds(const VrtTables *db, const Condition *condition, VrtVertex vertex,
                     VrtString left)
{
    if (condition->is_xpath)
        return satisfies_path(db, vertex, condition->attribute);
    VrtString own =
        attribute_of(db, vertex, left ? condition->other_attribute : condition->attribute);
    const char *a = left ? left->bytes : own->bytes, *b = left ? own->bytes : condition->value;
    int order = strcmp(a, b);
    if (!own->length)
        return false;
    if ((left || condition->is_number) && !compare_numbers(a, b, &order) && !left)
        vrt_fail(request.attributes,
                 "the %s of '%.60s' is '%.60s', but line %d of the rules compares "
                 "it with a number",
                 g_array_index(request.rules->attributes, Mention, condition->attribute).text,
                 node_at(db, vertex)->name->bytes, a, condition->line);
    return condition->accepted & (order < 0 ? ORDER_LESS : order > 0 ? ORDER_GREATER : ORDER_EQUAL);
}
