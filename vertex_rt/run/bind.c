#include "vertex_rt/run/bind.h"

#include "vertex_rt/io/number.h"
#include "vertex_rt/run/report.h"

#include <string.h>

static _Thread_local GPtrArray *defines;
static _Thread_local GString *constant_names;

static void list_name(GString *names, const char *name)
{
    g_string_append_printf(names, "%s%s", names->len ? ", " : "", name);
}

void bind_constants(Options *options)
{
    defines = options->defines;
    constant_names = g_string_new(NULL);
}

/* The last -D for a name wins. */
static const char *defined_text(const char *name)
{
    const char *text = NULL;
    for (guint i = 0; i < defines->len; i++) {
        Setting *setting = defines->pdata[i];
        if (g_str_equal(setting->name, name)) {
            setting->used = true;
            text = setting->value;
        }
    }
    return text;
}

bool vrt_is_defined(const char *name)
{
    if (!defined_text(name))
        list_name(constant_names, name);
    return defined_text(name) != NULL;
}

VrtValue vrt_defined(const char *name, VrtType type, const char *where)
{
    const char *text = defined_text(name);
    VrtValue value;
    if (!text)
        vrt_fail(where, "the constant '%s' has no value; give it one with -D %s=VALUE", name, name);
    list_name(constant_names, name);
    const char *problem = parse_value(text, strlen(text), type, &value);
    if (problem)
        report_usage("-D %s takes %s, but '%s' %s", name, a_type_name(type), text, problem);
    return value;
}

void bind_check_constants(void)
{
    for (guint i = 0; i < defines->len; i++) {
        const Setting *setting = defines->pdata[i];
        if (!setting->used)
            report_usage("-D: the program has no constant '%s' (it has %s)", setting->name,
                         constant_names->len ? constant_names->str : "none");
    }
}

static Table *find_table(const char *option, const char *name, unsigned excluded)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < table_registry()->len; i++) {
        Table *table = table_registry()->pdata[i];
        if (table->traits & excluded)
            continue;
        if (g_str_equal(table->name, name))
            return table;
        list_name(names, table->name);
    }
    report_usage("%s: the program has no table '%s' (it has %s)", option, name,
                 names->len ? names->str : "none");
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Hadoop and Giraph leave files such as _SUCCESS and .part-0.crc beside the parts. */
static void add_folder(GArray *inputs, Table *table, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GDir) folder = g_dir_open(path, 0, &error);
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    if (!folder)
        vrt_fail(path, "%s", error->message);
    for (const char *name; (name = g_dir_read_name(folder));)
        if (name[0] != '.' && name[0] != '_')
            g_ptr_array_add(parts, g_build_filename(path, name, NULL));
    g_ptr_array_sort(parts, compare_paths);
    for (guint i = 0; i < parts->len; i++)
        g_array_append_val(inputs, ((Input){table, parts->pdata[i], false}));
}

static bool has_setting(const GPtrArray *settings, const char *name)
{
    for (guint i = 0; i < settings->len; i++)
        if (g_str_equal(((Setting *)settings->pdata[i])->name, name))
            return true;
    return false;
}

static void make_undirected(GArray *inputs, const Options *options, const char *name)
{
    Table *table = find_table("--undirected", name, VRT_NO_INPUT);
    if (!has_setting(options->inputs, name))
        report_usage("--undirected %s needs an input: add -i %s=PATH", name, name);
    if (table_arity(table) < 2 || table_column(table, 0)->type != table_column(table, 1)->type)
        report_usage("--undirected %s: its first two columns must have the same type", name);
    for (guint i = 0; i < inputs->len; i++)
        g_array_index(inputs, Input, i).undirected |=
            g_array_index(inputs, Input, i).table == table;
}

GArray *bind_inputs(const Options *options)
{
    GArray *inputs = g_array_new(FALSE, FALSE, sizeof(Input));
    int from_stdin = 0;
    for (guint i = 0; i < options->inputs->len; i++) {
        const Setting *setting = options->inputs->pdata[i];
        Table *table = find_table("-i", setting->name, VRT_NO_INPUT);
        if (is_stdin(setting->value) && from_stdin++)
            report_usage("-i: only one table can be read from standard input");
        if (!is_stdin(setting->value) && g_file_test(setting->value, G_FILE_TEST_IS_DIR))
            add_folder(inputs, table, setting->value);
        else
            g_array_append_val(inputs, ((Input){table, setting->value, false}));
    }
    for (guint i = 0; i < options->undirected->len; i++)
        make_undirected(inputs, options, options->undirected->pdata[i]);
    for (guint i = 0; i < table_registry()->len; i++) {
        const Table *table = table_registry()->pdata[i];
        if (table->traits & VRT_NEEDS_INPUT && !has_setting(options->inputs, table->name))
            vrt_fail(table->where,
                     "%s is read, but no rule derives it; give it an input with "
                     "-i %s=PATH",
                     table->name, table->name);
    }
    return inputs;
}

GPtrArray *bind_outputs(const Options *options)
{
    GPtrArray *tables = g_ptr_array_new();
    for (guint i = 0; i < options->outputs->len; i++) {
        const Setting *setting = options->outputs->pdata[i];
        Table *table = find_table("-o", setting->name, VRT_NO_OUTPUT);
        table->is_output = true;
        g_ptr_array_add(tables, table);
    }
    return tables;
}
