#include "vertex_rt/run/options.h"

#include "bsp/launch.h"
#include "bsp/world.h"

#include <math.h>
#include <string.h>

const char *const mode_names[] = {"auto", "bsp", "delta", "async"};

const char options_help[] =
    "  -i TABLE=PATH       read a table from a file, a folder of part files, or - (repeatable)\n"
    "  -o TABLE=PATH       write a whole table\n"
    "  --undirected TABLE  also load each input row with its first two columns swapped\n"
    "  -D NAME=VALUE       set a constant\n"
    "  -n RANKS            processes to run\n"
    "  -t THREADS          threads per process (without -n and -t, large inputs use every core)\n"
    "  --mode MODE         schedule of recursive rules: auto (default), bsp, delta or async\n"
    "  --delta X           bucket width for delta stepping (default: adapts to the data)\n"
    "  --tolerance X       where recursive floating sums stop (default: 1e-9)\n"
    "  --stats FILE.json   write the figures of the run\n"
    "  -h, --help          show this text\n";

/* Each reader returns NULL, or what the option expects. */
typedef const char *Reader(Options *options, const char *value);

static void free_setting(void *setting)
{
    g_free(((Setting *)setting)->name);
    g_free(setting);
}

static bool add_setting(GPtrArray *settings, const char *text, bool may_be_empty)
{
    const char *equals = strchr(text, '=');
    if (!equals || equals == text || (!equals[1] && !may_be_empty))
        return false;
    Setting *setting = g_new(Setting, 1);
    *setting = (Setting){g_strndup(text, (size_t)(equals - text)), equals + 1, false};
    g_ptr_array_add(settings, setting);
    return true;
}

static const char *read_input(Options *options, const char *value)
{
    return add_setting(options->inputs, value, false) ? NULL : "TABLE=PATH";
}

static const char *read_output(Options *options, const char *value)
{
    return add_setting(options->outputs, value, false) ? NULL : "TABLE=PATH";
}

static const char *read_define(Options *options, const char *value)
{
    return add_setting(options->defines, value, true) ? NULL : "NAME=VALUE";
}

static const char *read_undirected(Options *options, const char *value)
{
    g_ptr_array_add(options->undirected, (char *)value);
    return NULL;
}

static bool read_count(int *count, const char *value, int most)
{
    gint64 number = 0;
    bool valid = g_ascii_string_to_signed(value, 10, 1, most, &number, NULL);
    *count = (int)number;
    return valid;
}

static const char *read_ranks(Options *options, const char *value)
{
    return read_count(&options->ranks, value, BSP_MAX_RANKS) ? NULL
                                                             : "a number of ranks from 1 to 4096";
}

static const char *read_threads(Options *options, const char *value)
{
    return read_count(&options->threads, value, BSP_MAX_THREADS)
               ? NULL
               : "a number of threads from 1 to 256";
}

static const char *read_mode(Options *options, const char *value)
{
    for (Mode mode = MODE_AUTO; mode <= MODE_ASYNC; mode++)
        if (g_str_equal(value, mode_names[mode])) {
            options->schedule.mode = mode;
            return NULL;
        }
    return "auto, bsp, delta or async";
}

static const char *read_positive(double *number, const char *value)
{
    char *end;
    *number = g_ascii_strtod(value, &end);
    return *end || !isfinite(*number) || *number <= 0 ? "a number above 0" : NULL;
}

static const char *read_delta(Options *options, const char *value)
{
    return read_positive(&options->schedule.delta, value);
}

static const char *read_tolerance(Options *options, const char *value)
{
    return read_positive(&options->schedule.tolerance, value);
}

static const char *read_stats(Options *options, const char *value)
{
    options->stats = value;
    return *value ? NULL : "a path";
}

/* An option without a reader is part of the interface but not yet built. */
static const struct {
    const char *name;
    Reader *read;
} known[] = {
    {"-i", read_input},
    {"-o", read_output},
    {"-D", read_define},
    {"-n", read_ranks},
    {"-t", read_threads},
    {"--undirected", read_undirected},
    {"--mode", read_mode},
    {"--delta", read_delta},
    {"--tolerance", read_tolerance},
    {"--stats", read_stats},
    {"--hostfile", NULL},
    {"--max-supersteps", NULL},
    {"--time-limit", NULL},
    {"--bloom", NULL},
    {"--checkpoint", NULL},
    {"--checkpoint-every", NULL},
    {"--resume", NULL},
    {"--restarts", NULL},
    {"--trace", NULL},
};

/* Takes `-n 2`, `-n2`, `--mode bsp` or `--mode=bsp`, and leaves `*at` on the last word used. */
static char *read_option(Options *options, char *const **at)
{
    const char *word = **at;
    bool is_long = word[1] == '-';
    size_t length = is_long ? strcspn(word, "=") : 2;
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++) {
        const char *name = known[i].name;
        if (strlen(name) != length || strncmp(name, word, length) != 0)
            continue;
        if (!known[i].read)
            return g_strdup_printf("%s is not supported yet", name);
        const char *value = word[length] ? word + length + is_long : *++*at;
        if (!value)
            return g_strdup_printf("%s needs a value", name);
        const char *expected = known[i].read(options, value);
        return expected ? g_strdup_printf("%s takes %s, not '%s'", name, expected, value) : NULL;
    }
    return g_strdup_printf("unknown option '%s'; see --help", word);
}

char *options_parse(Options *options, char *const *arguments)
{
    *options = (Options){
        .inputs = g_ptr_array_new_with_free_func(free_setting),
        .outputs = g_ptr_array_new_with_free_func(free_setting),
        .defines = g_ptr_array_new_with_free_func(free_setting),
        .undirected = g_ptr_array_new(),
        .operands = g_ptr_array_new(),
        .schedule = {.tolerance = 1e-9},
    };
    for (char *const *at = arguments; *at; at++) {
        char *error = NULL;
        if (g_str_equal(*at, "-h") || g_str_equal(*at, "--help"))
            options->help = true;
        else if ((*at)[0] == '-' && (*at)[1])
            error = read_option(options, &at);
        else
            g_ptr_array_add(options->operands, *at);
        if (error)
            return error;
    }
    return NULL;
}

void options_free(Options *options)
{
    GPtrArray *lists[] = {options->inputs, options->outputs, options->defines, options->undirected,
                          options->operands};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        g_ptr_array_unref(lists[i]);
}
