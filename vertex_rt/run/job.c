#include "vertex_rt/run/job.h"

#include "bsp/world.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/io/reader.h"
#include "vertex_rt/run/yaml.h"

#define FOR_EACH_PAIR(pair, pairs)                         \
    for (const YamlPair *pair = (YamlPair *)(pairs)->data; \
         (pair) && (pair) < (YamlPair *)(pairs)->data + (pairs)->len; (pair)++)

typedef struct {
    Yaml yaml;
    Options *options;
} Job;

bool is_job_path(const char *path)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);
    return g_str_has_suffix(lower, ".yaml") || g_str_has_suffix(lower, ".yml");
}

static const char *keep(const Job *job, char *text)
{
    const char *kept = g_string_chunk_insert(job->options->texts, text);
    g_free(text);
    return kept;
}

static const char *text_of(const Job *job, YamlNode *node, const char *what)
{
    const char *text = yaml_text(&job->yaml, node, what);
    if (!*text)
        yaml_fail(&job->yaml, node, "%s needs a value; put one such as | or # in quotes", what);
    return keep(job, g_strdup(text));
}

/* Relative to the job file. No shell is there to expand a leading ~. */
static const char *path_of(const Job *job, YamlNode *node, const char *what)
{
    const char *path = text_of(job, node, what), *slash = strrchr(job->yaml.path, '/');
    if (g_str_has_prefix(path, "~/"))
        return keep(job, g_strconcat(g_get_home_dir(), path + 1, NULL));
    if (!slash || g_path_is_absolute(path) || is_stdin(path))
        return path;
    return keep(job,
                g_strdup_printf("%.*s%s", (int)(slash + 1 - job->yaml.path), job->yaml.path, path));
}

static Setting *add_setting(const Job *job, GPtrArray *settings, const YamlPair *pair,
                            YamlNode *place)
{
    Setting *setting = g_new0(Setting, 1);
    setting->name = keep(job, g_strdup(pair->name));
    setting->where = keep(job, yaml_place(&job->yaml, place));
    g_ptr_array_add(settings, setting);
    return setting;
}

static void check_value(const Job *job, const YamlPair *pair, const char *expected)
{
    if (expected)
        yaml_fail(&job->yaml, pair->value, "%s takes %s, not '%.60s'", pair->name, expected,
                  yaml_text(&job->yaml, pair->value, pair->name));
}

static const char *joined_list(Job *job, const YamlPair *pair)
{
    GString *all = g_string_new(NULL);
    for (int i = 0; i < yaml_length(pair->value); i++)
        g_string_append_printf(all, "%s%s", i ? "," : "",
                               text_of(job, yaml_item(&job->yaml, pair->value, i), pair->name));
    return keep(job, g_string_free(all, FALSE));
}

/* A list in the order of the table's columns, or the file's column for each of the table's. */
static void read_columns(Job *job, Setting *input, YamlNode *node)
{
    g_autoptr(GArray) pairs =
        node->type == YAML_MAPPING_NODE ? yaml_pairs(&job->yaml, node, "columns", NULL) : NULL;
    int count = pairs ? (int)pairs->len : yaml_length(node);
    if (node->type == YAML_SCALAR_NODE) {
        input->hints.columns = split_list(text_of(job, node, "columns"));
        return;
    }
    input->hints.columns = g_new0(char *, count + 1);
    input->column_owners = pairs ? g_new0(char *, count + 1) : NULL;
    for (int i = 0; i < count; i++) {
        const YamlPair *pair = pairs ? &g_array_index(pairs, YamlPair, i) : NULL;
        input->hints.columns[i] =
            g_strdup(text_of(job, pair ? pair->value : yaml_item(&job->yaml, node, i), "a column"));
        if (pair)
            input->column_owners[i] = g_strdup(pair->name);
    }
}

/* A path alone, or a path with the `known` further keys. */
static void read_file_entry(Job *job, Setting *setting, YamlNode *node, const char *const *known)
{
    if (node->type != YAML_MAPPING_NODE) {
        setting->value = path_of(job, node, setting->name);
        return;
    }
    g_autoptr(GArray) pairs = yaml_pairs(&job->yaml, node, setting->name, known);
    FOR_EACH_PAIR (pair, pairs)
        if (yaml_is_blank(pair->value) && !g_str_equal(pair->name, "separator"))
            continue; /* but `separator: #` is a slip */
        else if (g_str_equal(pair->name, "path"))
            setting->value = path_of(job, pair->value, pair->name);
        else if (g_str_equal(pair->name, "columns"))
            read_columns(job, setting, pair->value);
        else if (g_str_equal(pair->name, "spreadsheet-safe"))
            check_value(
                job, pair,
                read_switch(&setting->spreadsheet_safe, text_of(job, pair->value, pair->name)));
        else
            check_value(
                job, pair,
                hints_set(&setting->hints, pair->name, text_of(job, pair->value, pair->name)));
    if (!setting->value)
        yaml_fail(&job->yaml, node, "%s needs a path", setting->name);
}

static void read_files(Job *job, const YamlPair *section, GPtrArray *settings,
                       const char *const *known)
{
    g_autoptr(GArray) tables = yaml_pairs(&job->yaml, section->value, section->name, NULL);
    FOR_EACH_PAIR (table, tables)
        for (int i = 0; i < yaml_length(table->value); i++)
            if (!yaml_is_null(yaml_item(&job->yaml, table->value, i)))
                read_file_entry(job, add_setting(job, settings, table, table->key),
                                yaml_item(&job->yaml, table->value, i), known);
}

static void read_constants(Job *job, const YamlPair *section)
{
    g_autoptr(GArray) constants = yaml_pairs(&job->yaml, section->value, section->name, NULL);
    FOR_EACH_PAIR (pair, constants)
        add_setting(job, job->options->defines, pair, pair->key)->value =
            keep(job, g_strdup(yaml_text(&job->yaml, pair->value, pair->name)));
}

/* The bits for each table, or a list of TABLE or TABLE=BITS. */
static void read_filters(Job *job, const YamlPair *section)
{
    bool is_map = section->value->type == YAML_MAPPING_NODE;
    g_autoptr(GArray) tables =
        is_map ? yaml_pairs(&job->yaml, section->value, section->name, NULL) : NULL;
    for (int i = 0; i < (is_map ? (int)tables->len : yaml_length(section->value)); i++) {
        YamlPair pair = is_map ? g_array_index(tables, YamlPair, i)
                               : (YamlPair){.value = yaml_item(&job->yaml, section->value, i)};
        const char *text = yaml_text(&job->yaml, pair.value, section->name),
                   *equals = strchr(text, '=');
        const char *bits = is_map ? text : equals ? equals + 1 : "";
        if (!is_map)
            pair.name = keep(job, g_strndup(text, strcspn(text, "=")));
        Setting *filter = add_setting(job, job->options->filters, &pair, pair.value);
        filter->value = keep(job, g_strdup(*bits ? bits : USUAL_BITS));
        check_value(job, &pair, check_bits(filter->value));
    }
}

static void read_section(Job *job, const YamlPair *pair)
{
    static const char *const input_keys[] = {"path",       "format", "separator", "header",
                                             "columns",    "quotes", "comments",  "labels",
                                             "undirected", NULL};
    static const char *const output_keys[] = {"path", "spreadsheet-safe", NULL};
    const char *name = pair->name;
    Options *options = job->options;
    if (g_str_equal(name, "program"))
        options->program = path_of(job, pair->value, name);
    else if (g_str_equal(name, "inputs"))
        read_files(job, pair, options->inputs, input_keys);
    else if (g_str_equal(name, "outputs"))
        read_files(job, pair, options->outputs, output_keys);
    else if (g_str_equal(name, "constants"))
        read_constants(job, pair);
    else if (g_str_equal(name, "bloom"))
        read_filters(job, pair);
    else if (g_str_equal(name, "stats") || g_str_equal(name, "answer") ||
             g_str_equal(name, "hostfile") || g_str_equal(name, "checkpoint") ||
             g_str_equal(name, "trace"))
        check_value(job, pair, options_set(options, name, path_of(job, pair->value, name)));
    else if (g_str_equal(name, "hosts"))
        check_value(job, pair, options_set(options, name, joined_list(job, pair)));
    else
        check_value(job, pair, options_set(options, name, text_of(job, pair->value, name)));
}

void job_read(Options *options, const char *path)
{
    static const char *const keys[] = {"program",
                                       "inputs",
                                       "constants",
                                       "outputs",
                                       "answer",
                                       "mode",
                                       "ranks",
                                       "threads",
                                       "hosts",
                                       "shards",
                                       "hostfile",
                                       "delta",
                                       "tolerance",
                                       "stats",
                                       "spreadsheet-safe",
                                       "trace",
                                       "host-timeout",
                                       "checkpoint",
                                       "checkpoint-every",
                                       "resume",
                                       "restarts",
                                       "max-supersteps",
                                       "time-limit",
                                       "bloom",
                                       "no-pipelining",
                                       "no-optimize",
                                       "profile",
                                       NULL};
    Job job = {.options = options};
    g_autoptr(GArray) pairs = yaml_pairs(&job.yaml, yaml_open(&job.yaml, path), "the job", keys);
    FOR_EACH_PAIR (pair, pairs)
        if (!yaml_is_blank(pair->value))
            read_section(&job, pair);
    yaml_close(&job.yaml);
}

/* A launcher has settled the number of ranks, whatever the job says. */
void job_take_flags(Options *options, const Flags *flags)
{
    options_init(options);
    options->operands = program_list();
    for (char **word = (char **)flags->operands->pdata; *word; word++)
        if (!options->job && is_job_path(*word))
            job_read(options, options->job = *word);
        else
            g_ptr_array_add(options->operands, *word);
    options->ranks = bsp_launched() ? 0 : options->ranks;
    options_take(options, flags);
}

void job_read_arguments(Options *options, char *const *arguments)
{
    static const Flag short_help[] = {{"-h", NULL, ""}, {0}};
    Flags flags = flags_parse(flags_joined(short_help, run_flags, NULL), arguments, "see --help");
    job_take_flags(options, &flags);
}
