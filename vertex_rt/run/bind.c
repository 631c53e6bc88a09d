#include "vertex_rt/run/bind.h"

#include "bsp/launch.h"
#include "bsp/world.h"
#include "vertex_rt/base/number.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/engine/pipeline.h"
#include "vertex_rt/io/folder.h"

#include <string.h>

typedef struct Definitions {
    GPtrArray *given, *used; /* of Setting */
    GString *asked;          /* the names of the program's constants */
} Definitions;

PROGRAM_PART(Definitions, definitions, program_list(), program_list(), program_string())

static void list_name(GString *names, const char *name)
{
    g_string_append_printf(names, "%s%s", names->len ? ", " : "", name);
}

void bind_constants(const Options *options)
{
    definitions()->given = options->defines;
}

/* The last -D for a name wins. */
static const Setting *definition_of(const char *name)
{
    const Setting *found = NULL;
    for (guint i = 0; i < definitions()->given->len; i++) {
        Setting *setting = definitions()->given->pdata[i];
        if (g_str_equal(setting->name, name))
            g_ptr_array_add(definitions()->used, (Setting *)(found = setting));
    }
    return found;
}

bool vrt_is_defined(const char *name)
{
    if (!definition_of(name))
        list_name(definitions()->asked, name);
    return definition_of(name) != NULL;
}

VrtValue vrt_defined(const char *name, VrtType type, const char *where)
{
    const Setting *setting = definition_of(name);
    VrtValue value;
    if (!setting)
        vrt_fail(where, "the constant '%s' has no value; give it one with -D %s=VALUE", name, name);
    list_name(definitions()->asked, name);
    const char *problem = parse_value(setting->value, strlen(setting->value), type, &value);
    if (problem)
        report_setting(setting->where, "%s%s takes %s, but '%s' %s", setting->where ? "" : "-D ",
                       name, a_type_name(type), setting->value, problem);
    vrt_identify_constant(name, type, value);
    return value;
}

VrtValue vrt_constant(const char *name, VrtType type, VrtValue usual, const char *where)
{
    if (vrt_is_defined(name))
        return vrt_defined(name, type, where);
    vrt_identify_constant(name, type, type == VRT_FLOAT ? VRT_F((float)usual.f) : usual);
    return usual;
}

void vrt_check_start(const char *name, const VrtSpace *space, VrtValue id)
{
    const Space *all = (const Space *)space;
    int64_t seen[] = {all->count > 0, vrt_find_vertex(space, id) != VRT_NONE};
    bsp_reduce(seen, G_N_ELEMENTS(seen), BSP_MAX);
    if (seen[0] && !seen[1] && bsp_rank() == 0)
        report_note("%s is %.200s, which is in no edge; choose another with -D %s=VERTEX", name,
                    (all->of_strings ? id.s : vrt_format(id, VRT_LONG))->bytes, name);
}

void bind_check_constants(void)
{
    for (guint i = 0; i < definitions()->given->len; i++) {
        const Setting *setting = definitions()->given->pdata[i];
        if (!g_ptr_array_find(definitions()->used, setting, NULL))
            report_setting(setting->where, "%sthe program has no constant '%s' (it has %s)",
                           setting->where ? "" : "-D: ", setting->name,
                           definitions()->asked->len ? definitions()->asked->str : "none");
    }
}

Table *bind_table(const char *option, const Setting *setting, unsigned excluded)
{
    const char *name = setting->name;
    g_autoptr(GString) names = g_string_new(NULL);
    bool is_closed = false;
    for (guint i = 0; i < table_registry()->len; i++) {
        Table *table = table_registry()->pdata[i];
        is_closed |= excluded == VRT_NO_INPUT && !(table->traits & VRT_NO_OUTPUT) &&
                     g_str_equal(table->name, name);
        if (table->traits & excluded)
            continue;
        if (g_str_equal(table->name, name))
            return table;
        list_name(names, table->name);
    }
    if (is_closed)
        report_setting(setting->where,
                       "%s has several aggregates, so it takes no input; read the rows into a "
                       "table of their own",
                       name);
    report_setting(setting->where, "%s%sthe program has no table '%s' (it has %s)",
                   setting->where ? "" : option, setting->where ? "" : ": ", name,
                   names->len ? names->str : "none");
}

static void add_folder(GArray *inputs, Input folder)
{
    guint before = inputs->len;
    folder_add_parts(inputs, folder);
    if (inputs->len == before && bsp_thread() == 0 && !bsp_is_supervised())
        report_note("%s has no part file, so it adds no row to %s", folder.path,
                    folder.table->name);
}

static bool has_setting(const GPtrArray *settings, const char *name)
{
    for (guint i = 0; i < settings->len; i++)
        if (g_str_equal(((Setting *)settings->pdata[i])->name, name))
            return true;
    return false;
}

/* A column that the job does not mention is looked for under its own name. */
static char **columns_in_order(const Table *table, const Setting *setting)
{
    char **columns = program_allocate((size_t)(table_arity(table) + 1) * sizeof *columns);
    for (int c = 0; c < table_required(table); c++)
        columns[c] = (char *)table_column(table, c)->name;
    for (int i = 0, c; setting->column_owners[i]; i++) {
        for (c = 0; c < table_arity(table) &&
                    !g_str_equal(table_column(table, c)->name, setting->column_owners[i]);)
            c++;
        if (c == table_arity(table))
            vrt_fail(setting->where, "columns: %s has no column '%s'", table->name,
                     setting->column_owners[i]);
        columns[c] = setting->hints.columns[i];
        while (--c >= 0 && !columns[c])
            columns[c] = (char *)table_column(table, c)->name;
    }
    return columns;
}

static Hints hints_for(const Table *table, const Setting *setting, const Options *options)
{
    Hints hints = setting->hints;
    const char *where = setting->where;
    if (setting->column_owners)
        hints.columns = columns_in_order(table, setting);
    for (guint i = 0; i < options->hints->len; i++) {
        const Setting *flag = options->hints->pdata[i];
        if (g_str_equal(flag->name, table->name) && flag->hints.columns)
            hints.columns = flag->hints.columns, where = NULL;
        else if (g_str_equal(flag->name, table->name))
            hints_set(&hints, flag->flag, flag->value);
    }
    if (table->loads_undirected)
        hints.undirected = CHOICE_YES;
    if (!table_arity(table))
        report_setting(where, "%s has no columns to read", table->name);
    if (hints.columns && (g_strv_length(hints.columns) > (guint)table_arity(table) ||
                          g_strv_length(hints.columns) < (guint)table_required(table)))
        report_setting(where, "%u columns are chosen, but %s has %d", g_strv_length(hints.columns),
                       table->name, table_arity(table));
    if (hints.undirected == CHOICE_YES &&
        (table_arity(table) < 2 || table_column(table, 0)->type != table_column(table, 1)->type))
        report_setting(setting->where,
                       "%s cannot be undirected: its first two columns must have the same type",
                       table->name);
    return hints;
}

static void check_hints_have_inputs(const Options *options)
{
    for (guint i = 0; i < options->hints->len; i++) {
        const Setting *hint = options->hints->pdata[i];
        g_autofree char *flag = g_strconcat("--", hint->flag, NULL);
        bind_table(flag, hint, VRT_NO_INPUT);
        if (!has_setting(options->inputs, hint->name))
            report_usage("%s %s needs an input: add -i %s=PATH", flag, hint->name, hint->name);
    }
}

GArray *bind_inputs(const Options *options)
{
    GArray *inputs = program_array(sizeof(Input));
    int from_stdin = 0;
    for (guint i = 0; i < options->inputs->len; i++) {
        const Setting *setting = options->inputs->pdata[i];
        Table *table = bind_table("-i", setting, VRT_NO_INPUT);
        Input input = {table, setting->value, hints_for(table, setting, options), .option = i};
        if (is_stdin(setting->value) && from_stdin++)
            report_usage("-i: only one table can be read from standard input");
        if (input_is_folder(setting->value))
            add_folder(inputs, input);
        else
            g_array_append_val(inputs, input);
    }
    check_hints_have_inputs(options);
    for (guint i = 0; i < table_registry()->len; i++) {
        const Table *table = table_registry()->pdata[i];
        if (table->traits & VRT_NEEDS_INPUT && !(table->traits & VRT_OPTIONAL) &&
            !table->is_supplied && !has_setting(options->inputs, table->name))
            vrt_fail(table->where, "%s is read%s; give it an input with -i %s=PATH", table->name,
                     table->where ? ", but no rule derives it" : "", table->name);
    }
    return inputs;
}

GArray *bind_inputs_of(Table *table, const Options *options)
{
    GArray *inputs = program_array(sizeof(Input));
    for (guint i = 0; i < options->inputs->len; i++) {
        const Setting *setting = options->inputs->pdata[i];
        if (!g_str_equal(setting->name, table->name))
            continue;
        Input input = {table, setting->value, hints_for(table, setting, options), .option = i};
        if (input_is_folder(setting->value))
            folder_add_parts(inputs, input);
        else
            g_array_append_val(inputs, input);
    }
    return inputs;
}

GPtrArray *bind_outputs(const Options *options)
{
    GPtrArray *tables = program_list();
    for (guint i = 0; i < options->outputs->len; i++) {
        const Setting *setting = options->outputs->pdata[i];
        Table *table = bind_table("-o", setting, VRT_NO_OUTPUT);
        table->is_output = true;
        g_ptr_array_add(tables, table);
    }
    return tables;
}

/* A checkpoint of an approximate run must not be resumed as an exact one. */
void bind_filters(const Options *options)
{
    for (guint i = 0; i < options->filters->len; i++) {
        const Setting *setting = options->filters->pdata[i];
        Table *table = bind_table("--bloom", setting, VRT_NO_OUTPUT);
        const char *reason = pipeline_why_no_filter(table);
        g_autofree char *name = g_strconcat("bloom.", table->name, NULL);
        if (reason)
            vrt_fail(setting->where ? setting->where : table->where,
                     "%s cannot be a Bloom filter: %s", table->name, reason);
        table->filter = bloom_new(g_ascii_strtod(setting->value, NULL));
        vrt_identify_constant(name, VRT_DOUBLE, VRT_F(table->filter->bits));
    }
}
