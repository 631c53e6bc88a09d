#include "vertex_rt/run/yaml.h"

#include "vertex_rt/s2bsp.h"

#include <errno.h>

enum { LARGEST_FILE = 1 << 20, DEEPEST_NESTING = 16, LONGEST_COMPARED = 40 };

static GString *read_limited(const char *path)
{
    FILE *file = fopen(path, "rb");
    GString *text = g_string_sized_new(LARGEST_FILE + 1);
    if (file)
        g_string_set_size(text, fread(text->str, 1, LARGEST_FILE + 1, file));
    if (!file || ferror(file))
        vrt_fail(path, "cannot read it: %s", strerror(errno));
    fclose(file);
    if (text->len > LARGEST_FILE)
        vrt_fail(path, "the job file is larger than the limit of 1 MB");
    return text;
}

static _Noreturn void fail_at(const char *path, size_t line, const char *message)
{
    vrt_fail(g_strdup_printf("%s:%zu", path, line + 1), "%s", message);
}

/* A fault in the encoding comes with an offset rather than a line. */
static _Noreturn void fail_to_parse(const char *path, const yaml_parser_t *parser,
                                    const GString *text)
{
    size_t line = parser->error == YAML_READER_ERROR ? 0 : parser->problem_mark.line;
    for (size_t i = 0;
         parser->error == YAML_READER_ERROR && i < MIN(parser->problem_offset, text->len); i++)
        line += text->str[i] == '\n';
    fail_at(path, line,
            g_strdup_printf("this is not YAML: %s%s%s", parser->problem, parser->context ? " " : "",
                            parser->context ? parser->context : ""));
}

static void begin_parsing(yaml_parser_t *parser, const GString *text)
{
    yaml_parser_initialize(parser);
    yaml_parser_set_input_string(parser, (const unsigned char *)text->str, text->len);
}

/* libyaml takes quadratic time over deep nesting, so that is refused before a tree is built. */
static void check_outline(const char *path, const GString *text)
{
    yaml_parser_t parser;
    yaml_event_t event;
    begin_parsing(&parser, text);
    for (int depth = 0, documents = 0, type = 0; type != YAML_STREAM_END_EVENT;
         yaml_event_delete(&event)) {
        if (!yaml_parser_parse(&parser, &event))
            fail_to_parse(path, &parser, text);
        type = event.type;
        depth += (type == YAML_MAPPING_START_EVENT || type == YAML_SEQUENCE_START_EVENT) -
                 (type == YAML_MAPPING_END_EVENT || type == YAML_SEQUENCE_END_EVENT);
        if (depth > DEEPEST_NESTING)
            fail_at(path, event.start_mark.line, "this is nested deeper than the limit of 16");
        if (type == YAML_DOCUMENT_START_EVENT && documents++)
            fail_at(path, event.start_mark.line, "a job file holds one job");
    }
    yaml_parser_delete(&parser);
}

YamlNode *yaml_open(Yaml *yaml, const char *path)
{
    g_autoptr(GString) text = read_limited(path);
    yaml_parser_t parser;
    yaml->path = path;
    check_outline(path, text);
    begin_parsing(&parser, text);
    if (!yaml_parser_load(&parser, &yaml->document))
        fail_to_parse(path, &parser, text);
    yaml_parser_delete(&parser);
    if (!yaml_document_get_root_node(&yaml->document))
        vrt_fail(path, "the job file is empty");
    return yaml_document_get_root_node(&yaml->document);
}

void yaml_close(Yaml *yaml)
{
    yaml_document_delete(&yaml->document);
}

char *yaml_place(const Yaml *yaml, YamlNode *node)
{
    return g_strdup_printf("%s:%zu", yaml->path, node->start_mark.line + 1);
}

void yaml_fail(const Yaml *yaml, YamlNode *node, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *message = g_strdup_vprintf(format, values);
    va_end(values);
    fail_at(yaml->path, node->start_mark.line, g_strdelimit(message, "\r\n\033", ' '));
}

const char *yaml_text(const Yaml *yaml, YamlNode *node, const char *what)
{
    if (node->type != YAML_SCALAR_NODE ||
        strlen((char *)node->data.scalar.value) != node->data.scalar.length)
        yaml_fail(yaml, node, "%s takes a single value", what);
    return (const char *)node->data.scalar.value;
}

int yaml_length(YamlNode *node)
{
    return node->type == YAML_SEQUENCE_NODE
               ? (int)(node->data.sequence.items.top - node->data.sequence.items.start)
               : 1;
}

YamlNode *yaml_item(Yaml *yaml, YamlNode *node, int index)
{
    return node->type == YAML_SEQUENCE_NODE
               ? yaml_document_get_node(&yaml->document, node->data.sequence.items.start[index])
               : node;
}

/* Levenshtein's, without letter case. */
static size_t distance(const char *known, const char *typed)
{
    size_t row[LONGEST_COMPARED + 1], length = MIN(strlen(typed), LONGEST_COMPARED);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (; *known; known++)
        for (size_t j = 1, diagonal = row[0]++; j <= length; j++) {
            size_t changed = diagonal + (*known != g_ascii_tolower(typed[j - 1]));
            diagonal = row[j];
            row[j] = MIN(changed, MIN(row[j], row[j - 1]) + 1);
        }
    return row[length];
}

static const char *nearest(const char *const *known, const char *typed)
{
    const char *best = *known;
    for (; *known; known++)
        best = distance(*known, typed) < distance(best, typed) ? *known : best;
    return best;
}

static bool is_plain(YamlNode *node, const char *const *words)
{
    return node->type == YAML_SCALAR_NODE && node->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
           g_strv_contains(words, (const char *)node->data.scalar.value);
}

bool yaml_is_null(YamlNode *node)
{
    return is_plain(node, (const char *const[]){"null", "Null", "NULL", "~", NULL});
}

bool yaml_is_blank(YamlNode *node)
{
    return is_plain(node, (const char *const[]){"", NULL});
}

/* Whether an alias refers to the node. A key of any name may hold such a one, to be merged
 * elsewhere. */
static bool is_shared(Yaml *yaml, YamlNode *node)
{
    const yaml_document_t *document = &yaml->document;
    int id = (int)(node - document->nodes.start) + 1, uses = 0;
    for (YamlNode *other = document->nodes.start; other < document->nodes.top; other++) {
        for (const yaml_node_pair_t *at = other->data.mapping.pairs.start;
             other->type == YAML_MAPPING_NODE && at < other->data.mapping.pairs.top; at++)
            uses += at->value == id;
        for (int i = 0; other->type == YAML_SEQUENCE_NODE && i < yaml_length(other); i++)
            uses += other->data.sequence.items.start[i] == id;
    }
    return uses > 1;
}

typedef struct {
    Yaml *yaml;
    const char *what;
    const char *const *known;
    GArray *pairs;
    GHashTable *names, *visited;
} Gathering;

static void add_pair(const Gathering *all, YamlPair pair)
{
    if (all->known && !g_strv_contains(all->known, pair.name)) {
        if (g_str_has_prefix(pair.name, "x-") ||
            (pair.value->type == YAML_MAPPING_NODE && is_shared(all->yaml, pair.value)))
            return;
        yaml_fail(all->yaml, pair.key, "unknown key '%.60s' in %s; did you mean '%s'?", pair.name,
                  all->what, nearest(all->known, pair.name));
    }
    if (g_hash_table_add(all->names, (char *)pair.name) && !yaml_is_null(pair.value))
        g_array_append_val(all->pairs, pair);
}

/* A mapping's own keys go before those that `<<: *other` merges into it. */
static void gather(const Gathering *all, YamlNode *node, int depth)
{
    g_autoptr(GHashTable) own = g_hash_table_new(g_str_hash, g_str_equal);
    YamlNode *merged = NULL;
    if (node->type != YAML_MAPPING_NODE)
        yaml_fail(all->yaml, node, "%s takes lines of 'name: value'", depth ? "<<" : all->what);
    if (depth > DEEPEST_NESTING)
        yaml_fail(all->yaml, node, "this is merged deeper than the limit of 16");
    if (!g_hash_table_add(all->visited, (void *)node))
        return;
    for (const yaml_node_pair_t *at = node->data.mapping.pairs.start;
         at < node->data.mapping.pairs.top; at++) {
        YamlPair pair = {NULL, yaml_document_get_node(&all->yaml->document, at->key),
                         yaml_document_get_node(&all->yaml->document, at->value)};
        pair.name = yaml_text(all->yaml, pair.key, "a key");
        if (!g_hash_table_add(own, (char *)pair.name))
            yaml_fail(all->yaml, pair.key, "'%.60s' is given twice in %s", pair.name, all->what);
        if (is_plain(pair.key, (const char *const[]){"<<", NULL}))
            merged = pair.value;
        else
            add_pair(all, pair);
    }
    for (int i = 0; merged && i < yaml_length(merged); i++)
        gather(all, yaml_item(all->yaml, merged, i), depth + 1);
}

GArray *yaml_pairs(Yaml *yaml, YamlNode *node, const char *what, const char *const *known)
{
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal),
                          visited = g_hash_table_new(NULL, NULL);
    const Gathering all = {yaml,  what,   known, g_array_new(FALSE, FALSE, sizeof(YamlPair)),
                           names, visited};
    if (node->type != YAML_SCALAR_NODE || node->data.scalar.length)
        gather(&all, node, 0);
    return all.pairs;
}
