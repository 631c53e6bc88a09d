/* A YAML file as a tree, with errors that name its lines. Each function stops the run on one. */
#ifndef VRT_RUN_YAML_H
#define VRT_RUN_YAML_H

#include <glib.h>
#include <stdbool.h>
#include <yaml.h>

typedef struct {
    const char *path;
    yaml_document_t document;
} Yaml;

typedef const yaml_node_t YamlNode;

/* Returns the root. */
YamlNode *yaml_open(Yaml *yaml, const char *path);
void yaml_close(Yaml *yaml);

/* "file:line". Free it. */
char *yaml_place(const Yaml *yaml, YamlNode *node);
_Noreturn void yaml_fail(const Yaml *yaml, YamlNode *node, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* `what` names the node in a message. */
const char *yaml_text(const Yaml *yaml, YamlNode *node, const char *what);

/* A node that is no list counts as a list of itself. */
int yaml_length(YamlNode *node);
YamlNode *yaml_item(Yaml *yaml, YamlNode *node, int index);

typedef struct {
    const char *name;
    YamlNode *key, *value;
} YamlPair;

/* Whether it is written as null or ~, and whether nothing is written at all. */
bool yaml_is_null(YamlNode *node);
bool yaml_is_blank(YamlNode *node);

/* Of YamlPair, with those that are merged in and without those that are null. The keys must be
 * distinct, and if `known` is not NULL, among those. */
GArray *yaml_pairs(Yaml *yaml, YamlNode *node, const char *what, const char *const *known);

#endif
