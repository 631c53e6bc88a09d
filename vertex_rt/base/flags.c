/* GOption does the parsing. It knows neither `-n2` nor a switch with an optional value, so those
 * are first spelled out. */
#include "vertex_rt/base/flags.h"

#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/spelling.h"

#include <string.h>

enum { HELP_COLUMN = 24 };

const Flag *flags_find(const Flag *known, const char *name)
{
    while (known->name && !g_str_equal(known->name, name))
        known++;
    return known->name ? known : NULL;
}

static bool needs_value(const Flag *flag)
{
    return flag->value && *flag->value != '[';
}

/* Dashes do not count as letters, so `-mode` is near `--mode`, and `-x` is near nothing. */
static _Noreturn void refuse(const Flag *known, const char *word, const char *advice)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    const char *start = word + strspn(word, "-");
    g_autofree char *bare = g_strndup(start, strcspn(start, "="));
    const Flag *meant = NULL;
    for (const Flag *flag = known; flag->name; flag++)
        g_ptr_array_add(names, (char *)flag->name + strspn(flag->name, "-"));
    const char *nearest = spelling_nearest(bare, (const char *const *)names->pdata, names->len);
    for (guint i = 0; i < names->len; i++)
        if (g_str_equal(names->pdata[i], bare) || (!meant && names->pdata[i] == nearest))
            meant = &known[i];
    for (guint i = 0; i < names->len && !meant && strlen(bare) > 2; i++)
        meant = g_str_has_prefix(names->pdata[i], bare) ? &known[i] : NULL;
    if (meant)
        report_usage("unknown option '%s'; did you mean '%s'?", word, meant->name);
    report_usage("unknown option '%s'; %s", word, advice);
}

/* Adds the flag at `*at` and its value to `spelled`, and leaves `*at` on the last word used. */
static void spell_out(GPtrArray *spelled, const Flag *known, char *const **at, const char *advice)
{
    char *word = **at;
    bool is_long = word[1] == '-';
    size_t length = is_long ? strcspn(word, "=") : 2;
    g_autofree char *name = g_strndup(word, length), *doubled = g_strconcat("-", word, NULL);
    const Flag *flag = flags_find(known, name);
    if (flag && g_str_equal(word, "-np"))
        report_usage("-np is mpirun's spelling; give the number of ranks as -n %s",
                     (*at)[1] ? (*at)[1] : "2");
    if (!flag || (!is_long && flags_find(known, doubled)))
        refuse(known, word, advice);
    char *value = word[length]        ? word + length + is_long
                  : needs_value(flag) ? *++*at
                                      : (char *)(flag->value ? "" : "yes");
    bool takes_table = needs_value(flag) && g_str_equal(flag->value, "TABLE");
    if (takes_table && (!value || *value == '-' || strpbrk(value, "/.")))
        report_usage("%s needs the name of a table, as in %s Edge", name, name);
    if (!value)
        report_usage("%s needs a value", name);
    g_ptr_array_add(spelled, (char *)flag->name);
    g_ptr_array_add(spelled, value);
}

static gboolean take_flag(const char *name, const char *value, void *given, GError **error)
{
    (void)error;
    g_array_append_val(given, ((GivenFlag){program_copy(name, strlen(name) + 1),
                                           program_copy(value, strlen(value) + 1)}));
    return TRUE;
}

/* A value is taken as a file's name, which GOption leaves in the bytes that it has. */
static GOptionContext *context_for(const Flag *known, GArray *given)
{
    GOptionContext *context = g_option_context_new(NULL);
    GOptionGroup *group = g_option_group_new("main", "", "", given, NULL);
    for (const Flag *flag = known; flag->name; flag++) {
        bool is_long = flag->name[1] == '-';
        GOptionEntry entries[] = {{flag->name + 1 + is_long, is_long ? 0 : flag->name[1],
                                   G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK,
                                   G_GNUC_EXTENSION(void *) take_flag, NULL, NULL},
                                  {0}};
        g_option_group_add_entries(group, entries);
    }
    g_option_context_set_main_group(context, group);
    g_option_context_set_help_enabled(context, FALSE);
    return context;
}

Flags flags_parse(const Flag *known, char *const *words, const char *advice)
{
    Flags flags = {program_array(sizeof(GivenFlag)),
                   program_own(g_ptr_array_new_null_terminated(1, NULL, TRUE),
                               (GDestroyNotify)g_ptr_array_unref)};
    g_autoptr(GPtrArray) spelled = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_ptr_array_add(spelled, (char *)"s2bsp");
    for (char *const *at = words; *at; at++)
        if (**at == '-' && (*at)[1])
            spell_out(spelled, known, &at, advice);
        else
            g_ptr_array_add(spelled, *at);
    g_autoptr(GOptionContext) context = context_for(known, flags.given);
    g_autoptr(GError) error = NULL;
    char **left = (char **)spelled->pdata;
    int count = (int)spelled->len;
    if (!g_option_context_parse(context, &count, &left, &error))
        report_usage("%s; %s", error->message, advice);
    for (int i = 1; i < count; i++)
        g_ptr_array_add(flags.operands, left[i]);
    return flags;
}

const char *flags_value(const Flags *flags, const char *name, const char *otherwise)
{
    for (guint i = flags->given->len; i-- > 0;)
        if (g_str_equal(g_array_index(flags->given, GivenFlag, i).name, name))
            return g_array_index(flags->given, GivenFlag, i).value;
    return otherwise;
}

bool flags_is_on(const Flags *flags, const char *name)
{
    const char *value = flags_value(flags, name, "no");
    bool on = !g_ascii_strcasecmp(value, "yes") || !g_ascii_strcasecmp(value, "true");
    if (!on && g_ascii_strcasecmp(value, "no") && g_ascii_strcasecmp(value, "false"))
        report_usage("%s takes yes or no, not '%s'", name, value);
    return on;
}

const Flag *flags_joined(const Flag *first, const Flag *from, const char *names)
{
    GArray *all = program_array(sizeof(Flag));
    g_auto(GStrv) chosen = names ? g_strsplit(names, " ", -1) : NULL;
    for (const Flag *flag = first; flag && flag->name; flag++)
        g_array_append_vals(all, flag, 1);
    for (; from->name; from++)
        if ((!chosen || g_strv_contains((const char *const *)chosen, from->name)) &&
            !(first && flags_find(first, from->name)))
            g_array_append_vals(all, from, 1);
    g_array_append_vals(all, from, 1);
    return (const Flag *)(void *)all->data;
}

void flags_pass_on(GPtrArray *words, const Flags *flags, const Flag *chosen)
{
    for (guint i = 0; i < flags->given->len; i++) {
        GivenFlag given = g_array_index(flags->given, GivenFlag, i);
        const Flag *flag = flags_find(chosen, given.name);
        if (flag && flag->value) {
            g_ptr_array_add(words, (char *)given.name);
            g_ptr_array_add(words, (char *)given.value);
        } else if (flag) {
            g_ptr_array_add(words,
                            program_own(g_strconcat(given.name, "=", given.value, NULL), g_free));
        }
    }
}

const char *flags_help(const Flag *known)
{
    GString *help = program_string();
    for (const Flag *flag = known; flag->name; flag++) {
        g_autofree char *form =
            g_strconcat("  ", flag->name, needs_value(flag) ? " " : "", flag->value, NULL);
        g_auto(GStrv) lines = g_strsplit(flag->help, "\n", -1);
        bool fits = strlen(form) + 2 <= HELP_COLUMN;
        if (!fits)
            g_string_append_printf(help, "%s\n", form);
        for (char **line = lines; *line; line++)
            g_string_append_printf(help, "%-*s%s\n", HELP_COLUMN, fits && line == lines ? form : "",
                                   *line);
    }
    return help->str;
}
