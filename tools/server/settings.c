#include "tools/server/settings.h"

#include "bsp/launch.h"
#include "tools/server/client.h"
#include "tools/server/inputs.h"
#include "tools/server/paths.h"
#include "tools/server/questions.h"
#include "tools/server/workers.h"
#include "vertex_rt/base/number.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/run/options.h"

#include <glib/gstdio.h>

/* All that the options say of one table or constant. */
typedef struct {
    DefinitionKind kind;
    char *name;
    GPtrArray *values; /* paths, or a constant's values, of which the last counts */
    GPtrArray *words;  /* that describe the files */
} Waiting;

static GPtrArray *waiting;
static char *first_folder;

static void free_waiting(void *freed)
{
    Waiting *setting = freed;
    g_free(setting->name);
    g_ptr_array_unref(setting->values);
    g_ptr_array_unref(setting->words);
    g_free(setting);
}

static Waiting *waiting_for(DefinitionKind kind, const char *name)
{
    EACH (Waiting, setting, waiting)
        if (setting->kind == kind && g_str_equal(setting->name, name))
            return setting;
    Waiting setting = {kind, g_strdup(name), g_ptr_array_new_null_terminated(1, g_free, TRUE),
                       g_ptr_array_new_null_terminated(1, g_free, TRUE)};
    g_ptr_array_add(waiting, g_memdup2(&setting, sizeof setting));
    return waiting->pdata[waiting->len - 1];
}

static void take_settings(const Options *options)
{
    waiting = g_ptr_array_new();
    EACH (Setting, define, options->defines)
        g_ptr_array_add(waiting_for(DEFINES_CONSTANT, define->name)->values,
                        g_strdup(define->value));
    EACH (Setting, input, options->inputs)
        g_ptr_array_add(waiting_for(DEFINES_TABLE, input->name)->values,
                        g_strdup(path_from_client(input->value)));
    EACH (Setting, hint, options->hints) {
        Waiting *input = waiting_for(DEFINES_TABLE, hint->name);
        if (!input->values->len)
            report_usage("--%s %s needs an input: add -i %s=PATH", hint->flag, hint->name,
                         hint->name);
        g_ptr_array_add(input->words, g_strconcat("--", hint->flag, NULL));
        g_ptr_array_add(input->words, g_str_equal(hint->flag, "undirected")
                                          ? g_strdup(hint->name)
                                          : g_strconcat(hint->name, "=", hint->value, NULL));
    }
}

static char **words_among(const Flags *flags, const char *names)
{
    GPtrArray *words = program_own(g_ptr_array_new_null_terminated(1, NULL, TRUE),
                                   (GDestroyNotify)g_ptr_array_unref);
    flags_pass_on(words, flags, flags_joined(NULL, run_flags, names));
    return (char **)words->pdata;
}

void settings_open(char *const *words)
{
    Options options;
    Flags flags = flags_parse(flags_joined(NULL, run_flags, SESSION_FLAG_NAMES), words,
                              "see 's2bsp shell --help'");
    if (waiting)
        report_usage("the session is open already");
    if (flags.operands->len)
        report_usage("unexpected '%s' among the options", (char *)flags.operands->pdata[0]);
    options_init(&options);
    options_take(&options, &flags);
    if (options.has_second_mode)
        report_usage("--mode takes two modes only in 's2bsp run' with --trace FILE.html");
    take_settings(&options);
    first_folder = g_get_current_dir();
    workers_configure(
        first_folder, words_among(&flags, HOST_FLAG_NAMES),
        !bsp_may_span_hosts((BspLaunch){.hosts = options.hosts, .hostfile = options.hostfile}));
    questions_configure(words_among(&flags, SCHEDULE_FLAG_NAMES), options.as_written);
    workers_do_or_fail((Work){0});
}

/* ---- Applying them ---- */

static VrtType type_of(const Definition *constant)
{
    static const char *const names[] = {"int", "long", "float", "double"};
    const char *name = type_word(constant->statements->pdata[0]);
    VrtType type = VRT_INT;
    while (type < VRT_STRING && g_ascii_strcasecmp(name, names[type]) != 0)
        type++;
    return type;
}

void settings_set(Definition *constant, const char *value)
{
    VrtType type = type_of(constant);
    const char *problem =
        type == VRT_STRING ? NULL : parse_value(value, strlen(value), type, &(VrtValue){0});
    if (problem)
        report_usage("%s takes %s, but '%s' %s", constant->name, a_type_name(type), value, problem);
    if (g_strcmp0(constant->value, value) == 0)
        return;
    g_free(constant->value);
    constant->value = g_strdup(value);
    book_touch(constant);
}

/* Its paths start from the folder in which the session was opened. */
static void load(Definition *table, const Waiting *input)
{
    g_autofree char *folder = g_get_current_dir();
    g_chdir(first_folder);
    inputs_load(table, (char **)input->values->pdata, (char **)input->words->pdata, false);
    g_chdir(folder);
}

/* One that fails is not tried again. */
void settings_apply(void)
{
    for (guint i = 0; i < waiting->len;) {
        Definition *definition =
            book_find(((Waiting *)waiting->pdata[i])->kind, ((Waiting *)waiting->pdata[i])->name);
        const Waiting *setting =
            definition ? program_own(g_ptr_array_remove_index(waiting, i), free_waiting) : NULL;
        if (!setting)
            i++;
        else if (setting->kind == DEFINES_CONSTANT)
            settings_set(definition, setting->values->pdata[setting->values->len - 1]);
        else
            load(definition, setting);
    }
}

void settings_give_up(void)
{
    settings_apply();
    while (waiting->len) {
        const Waiting *setting = program_own(g_ptr_array_remove_index(waiting, 0), free_waiting);
        g_autofree char *error =
            g_strdup_printf("s2bsp: error: %s '%s'",
                            setting->kind == DEFINES_TABLE ? "-i: the program has no table"
                                                           : "-D: the program has no constant",
                            setting->name);
        client_complain(error);
    }
}
