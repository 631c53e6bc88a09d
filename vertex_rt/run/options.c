#include "vertex_rt/run/options.h"

#include "bsp/launch.h"
#include "bsp/watch.h"
#include "bsp/world.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"

#include <math.h>
#include <string.h>

const Flag run_flags[] = {
    {"-i", "TABLE=PATH", "read a table from a file, a folder of parts, or - (repeatable)"},
    {"-o", "TABLE=PATH", "write a table: TSV, .csv, .json, .jsonl, then .gz or .zst; / for parts"},
    {"--answer", "FILE", "write the query's rows there, in the same formats, and not print them"},
    {"-D", "NAME=VALUE", "set a constant"},
    {"-n", "RANKS", "processes to run"},
    {"-t", "THREADS", "threads per process (without -n and -t, large inputs use every core)"},
    {"--shards", "N",
     "parts of the data per process, which its threads share (default: by the rules)"},
    {"--hosts", "LIST", "run on these hosts, such as a:4,b:4"},
    {"--hostfile", "FILE", "run on the hosts in an Open MPI host file"},
    {"--host-timeout", "SECONDS", "end the job when a rank is silent for so long (default: 30)"},
    {"--checkpoint", "DIR", "keep checkpoints in this folder, and take one on SIGTERM or Ctrl-C"},
    {"--checkpoint-every", "SECONDS", "how often to take one (default: 60)"},
    {"--resume", NULL, "go on from the newest checkpoint, on any number of ranks"},
    {"--restarts", "N", "start again by itself, up to N times, when a rank is lost"},
    {"--mode", "MODE", "schedule of recursive rules: auto (default), bsp, delta or async"},
    {"--delta", "X", "bucket width for delta stepping (default: adapts to the data)"},
    {"--tolerance", "X", "where recursive floating sums stop (default: 1e-9)"},
    {"--max-supersteps", "N", "stop each recursive epoch or loop early, with a partial answer"},
    {"--time-limit", "SECONDS", "likewise, once the rules have run for so long"},
    {"--bloom", "TABLE[=BITS]", "remove its duplicates by a Bloom filter (default: 10 bits a row)"},
    {"--no-pipelining", NULL, "store every table whole, also those that only feed aggregates"},
    {"--no-optimize", NULL, "run the rules as they are written, in that order"},
    {"--undirected", "TABLE", "also load each input row with its first two columns swapped"},
    {"--format", "TABLE=FORMAT",
     "table, jsonl, json, adjacency, matrix, giraph-json, giraph-text,\nnetworkx, konect, dimacs, "
     "metis, matrix-market, graphml, gml, pajek"},
    {"--separator", "TABLE=SEP", "tab, space or one character"},
    {"--header", "TABLE=yes|no",
     "whether there is one (it, the format and the separator are detected)"},
    {"--quotes", "TABLE=yes|no|doubled|backslash",
     "whether cells may be quoted, and how a quote is written in one"},
    {"--comments", "TABLE=yes|no", "whether a line that starts with # or % is a comment"},
    {"--labels", "TABLE=yes|no",
     "whether a graph's vertices are named by their labels or their ids"},
    {"--columns", "TABLE=LIST", "the input's columns to take, by header name or number from 1"},
    {"--spreadsheet-safe", NULL, "put ' before strings that a spreadsheet would run as formulas"},
    {"--stats", "FILE.json", "write the figures of the run"},
    {"--profile", NULL, "print each rule's time, rows, messages and memory on standard error"},
    {"--trace", "FILE.html", "write a page that steps through the run; --mode A,B shows two modes"},
    {"--version", NULL, "show the version"},
    {"--help", NULL, "show this text; also -h"},
    {0}};

/* Each reader returns NULL, or what the option expects. */
typedef const char *Reader(Options *options, const char *value);

static void free_setting(void *setting)
{
    g_strfreev(((Setting *)setting)->hints.columns);
    g_strfreev(((Setting *)setting)->column_owners);
    g_free(setting);
}

/* Flags for a name replace all that a job file says of it. */
static Setting *add_setting(Options *options, GPtrArray *settings, const char *text,
                            bool may_be_empty)
{
    const char *equals = strchr(text, '=');
    if (!equals || equals == text || (!equals[1] && !may_be_empty))
        return NULL;
    Setting *setting = g_new(Setting, 1);
    *setting = (Setting){.name = g_string_chunk_insert_len(options->texts, text, equals - text),
                         .value = equals + 1};
    for (guint i = settings->len; i-- > 0;) {
        const Setting *older = settings->pdata[i];
        if (older->where && g_str_equal(older->name, setting->name))
            g_ptr_array_remove_index(settings, i);
    }
    g_ptr_array_add(settings, setting);
    return setting;
}

/* Only the path is replaced where the job has one input for the table. */
static const char *read_input(Options *options, const char *value)
{
    size_t length = strcspn(value, "=");
    Setting *from_job = NULL;
    int count = 0;
    for (guint i = 0; i < options->inputs->len; i++) {
        Setting *input = options->inputs->pdata[i];
        if (input->where && strlen(input->name) == length && !strncmp(input->name, value, length))
            from_job = input, count++;
    }
    if (count != 1 || !value[length] || !value[length + 1])
        return add_setting(options, options->inputs, value, false) ? NULL : "TABLE=PATH";
    from_job->value = value + length + 1;
    from_job->where = NULL;
    return NULL;
}

static const char *read_output(Options *options, const char *value)
{
    return add_setting(options, options->outputs, value, false) ? NULL : "TABLE=PATH";
}

static const char *read_define(Options *options, const char *value)
{
    return add_setting(options, options->defines, value, true) ? NULL : "NAME=VALUE";
}

static const char *read_undirected(Options *options, const char *value)
{
    Setting *hint = g_new(Setting, 1);
    *hint = (Setting){.name = value, .value = "yes", .flag = "undirected"};
    g_ptr_array_add(options->hints, hint);
    return NULL;
}

static const char *read_hint(Options *options, const char *flag, const char *value)
{
    Setting *hint = add_setting(options, options->hints, value, false);
    if (!hint)
        return "TABLE=VALUE";
    hint->flag = flag;
    if (!g_str_equal(flag, "columns"))
        return hints_set(&hint->hints, flag, hint->value);
    hint->hints.columns = split_list(hint->value);
    return NULL;
}

char **split_list(const char *text)
{
    char **items = g_strsplit(text, ",", -1);
    for (char **item = items; *item; item++)
        g_strstrip(*item);
    return items;
}

const char *read_switch(bool *on, const char *value)
{
    Hints choice = {0};
    const char *expected = hints_set(&choice, "header", value);
    *on = choice.header == CHOICE_YES;
    return expected;
}

static const char *read_spreadsheet_safe(Options *options, const char *value)
{
    return read_switch(&options->spreadsheet_safe, value);
}

static const char *read_hosts(Options *options, const char *value)
{
    options->hosts = value;
    options->hostfile = NULL;
    return g_regex_match_simple("^[\\w\\[][\\w.:@\\[\\]-]*(,[\\w\\[][\\w.:@\\[\\]-]*)*$", value,
                                G_REGEX_RAW | G_REGEX_DOLLAR_ENDONLY, 0)
               ? NULL
               : "hosts such as a:4,b:4";
}

static const char *read_hostfile(Options *options, const char *value)
{
    options->hostfile = value;
    options->hosts = NULL;
    return *value ? NULL : "a path";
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

static const char *read_shards(Options *options, const char *value)
{
    return read_count(&options->shards, value, BSP_MAX_THREADS)
               ? NULL
               : "a number of shards from 1 to 256";
}

static bool find_mode(Mode *found, const char *name)
{
    for (Mode mode = MODE_AUTO; mode <= MODE_ASYNC; mode++)
        if (g_str_equal(name, mode_names[mode])) {
            *found = mode;
            return true;
        }
    return false;
}

static const char *read_mode(Options *options, const char *value)
{
    const char *comma = strchr(value, ',');
    g_autofree char *first = g_strndup(value, strcspn(value, ","));
    options->has_second_mode = comma != NULL;
    if (find_mode(&options->schedule.mode, first) &&
        (!comma || find_mode(&options->second_mode, comma + 1)))
        return NULL;
    return comma ? "one mode, or with --trace two, such as bsp,delta" : "auto, bsp, delta or async";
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

static const char *read_host_timeout(Options *options, const char *value)
{
    return read_positive(&options->host_timeout, value) || options->host_timeout < 1
               ? "a number of seconds from 1 up"
               : NULL;
}

static const char *read_checkpoint(Options *options, const char *value)
{
    options->checkpoints.folder = value;
    options->schedule.is_saved = true;
    return *value ? NULL : "a folder";
}

static const char *read_seconds(double *seconds, const char *value)
{
    char *end;
    *seconds = g_ascii_strtod(value, &end);
    return !*value || *end || !isfinite(*seconds) || *seconds < 0 ? "a number of seconds" : NULL;
}

static const char *read_checkpoint_every(Options *options, const char *value)
{
    return read_seconds(&options->checkpoints.interval, value);
}

static const char *read_resume(Options *options, const char *value)
{
    return read_switch(&options->checkpoints.resume, value);
}

static const char *read_restarts(Options *options, const char *value)
{
    gint64 number = 0;
    bool valid = g_ascii_string_to_signed(value, 10, 0, G_MAXINT, &number, NULL);
    options->checkpoints.restarts = (int)number;
    return valid ? NULL : "a number from 0 up";
}

static const char *read_max_supersteps(Options *options, const char *value)
{
    guint64 number = 0;
    bool valid = g_ascii_string_to_unsigned(value, 10, 1, G_MAXINT64, &number, NULL);
    options->schedule.max_supersteps = number;
    return valid ? NULL : "a number from 1 up";
}

static const char *read_time_limit(Options *options, const char *value)
{
    return read_seconds(&options->schedule.time_limit, value);
}

static const char *read_no_pipelining(Options *options, const char *value)
{
    return read_switch(&options->schedule.stores_all, value);
}

static const char *read_no_optimize(Options *options, const char *value)
{
    return read_switch(&options->as_written, value);
}

static const char *read_profile(Options *options, const char *value)
{
    return read_switch(&options->profile, value);
}

const char *check_bits(const char *value)
{
    double bits;
    return read_positive(&bits, value) || bits < 1 || bits > 64 ? "from 1 to 64 bits a row" : NULL;
}

static const char *read_bloom(Options *options, const char *value)
{
    g_autofree char *full = g_strconcat(value, strchr(value, '=') ? "" : "=" USUAL_BITS, NULL);
    const Setting *filter =
        add_setting(options, options->filters, g_string_chunk_insert(options->texts, full), false);
    return filter && !check_bits(filter->value) ? NULL
                                                : "TABLE, or TABLE=BITS with 1 to 64 bits a row";
}

static const char *read_stats(Options *options, const char *value)
{
    options->stats = value;
    return *value ? NULL : "a path";
}

static const char *read_answer(Options *options, const char *value)
{
    options->answer = value;
    return *value ? NULL : "a path";
}

static const char *read_trace(Options *options, const char *value)
{
    options->trace = value;
    return *value ? NULL : "a path";
}

static const struct {
    const char *flag, *key; /* the key is its name in a job file */
    Reader *read;           /* NULL for a hint on an input */
} known[] = {
    {"-i", NULL, read_input},
    {"-o", NULL, read_output},
    {"-D", NULL, read_define},
    {"-n", "ranks", read_ranks},
    {"-t", "threads", read_threads},
    {"--shards", "shards", read_shards},
    {"--hosts", "hosts", read_hosts},
    {"--hostfile", "hostfile", read_hostfile},
    {"--host-timeout", "host-timeout", read_host_timeout},
    {"--checkpoint", "checkpoint", read_checkpoint},
    {"--checkpoint-every", "checkpoint-every", read_checkpoint_every},
    {"--resume", "resume", read_resume},
    {"--restarts", "restarts", read_restarts},
    {"--mode", "mode", read_mode},
    {"--delta", "delta", read_delta},
    {"--tolerance", "tolerance", read_tolerance},
    {"--max-supersteps", "max-supersteps", read_max_supersteps},
    {"--time-limit", "time-limit", read_time_limit},
    {"--bloom", NULL, read_bloom},
    {"--no-pipelining", "no-pipelining", read_no_pipelining},
    {"--no-optimize", "no-optimize", read_no_optimize},
    {"--profile", "profile", read_profile},
    {"--answer", "answer", read_answer},
    {"--stats", "stats", read_stats},
    {"--trace", "trace", read_trace},
    {"--spreadsheet-safe", "spreadsheet-safe", read_spreadsheet_safe},
    {"--undirected", NULL, read_undirected},
    {"--format", NULL, NULL},
    {"--separator", NULL, NULL},
    {"--header", NULL, NULL},
    {"--columns", NULL, NULL},
    {"--quotes", NULL, NULL},
    {"--comments", NULL, NULL},
    {"--labels", NULL, NULL},
};

const char *options_set(Options *options, const char *key, const char *value)
{
    size_t i = 0;
    while (g_strcmp0(known[i].key, key) != 0)
        i++;
    return known[i].read(options, value);
}

static void take_flag(Options *options, GivenFlag given)
{
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++) {
        if (!g_str_equal(known[i].flag, given.name))
            continue;
        const char *expected = known[i].read ? known[i].read(options, given.value)
                                             : read_hint(options, known[i].flag + 2, given.value);
        if (expected)
            report_usage("%s takes %s, not '%s'", given.name, expected, given.value);
    }
}

static GPtrArray *new_settings(void)
{
    return program_own(g_ptr_array_new_with_free_func(free_setting),
                       (GDestroyNotify)g_ptr_array_unref);
}

void options_init(Options *options)
{
    *options = (Options){
        .inputs = new_settings(),
        .outputs = new_settings(),
        .defines = new_settings(),
        .hints = new_settings(),
        .filters = new_settings(),
        .schedule = {.tolerance = 1e-9, .time_limit = -1},
        .checkpoints = {.interval = -1},
        .host_timeout = BSP_USUAL_PATIENCE,
        .texts = program_own(g_string_chunk_new(256), (GDestroyNotify)g_string_chunk_free),
    };
}

void options_take(Options *options, const Flags *flags)
{
    for (guint i = 0; i < flags->given->len; i++)
        take_flag(options, g_array_index(flags->given, GivenFlag, i));
    options->version = flags_is_on(flags, "--version");
    options->help = flags_is_on(flags, "--help") || flags_is_on(flags, "-h");
}

/* ---- Flags for one input, without its table's name ---- */

const Flag *options_input_flags(const Flag *first)
{
    Flag *all = (Flag *)flags_joined(first, run_flags, INPUT_FLAG_NAMES);
    for (Flag *flag = all; flag->name; flag++)
        if (flag->value && g_str_has_prefix(flag->value, "TABLE") && flag->name[1] == '-' &&
            !(first && flags_find(first, flag->name)))
            flag->value = strchr(flag->value, '=') ? strchr(flag->value, '=') + 1 : NULL;
    return all;
}

void options_add_input_words(GPtrArray *words, const Flags *flags, const char *table)
{
    const Flag *of_input = options_input_flags(NULL);
    g_autofree char *prefix = g_strconcat(table, "=", NULL);
    for (guint i = 0; i < flags->given->len; i++) {
        GivenFlag given = g_array_index(flags->given, GivenFlag, i);
        const Flag *flag = flags_find(of_input, given.name);
        if (!flag || (!flag->value && !flags_is_on(flags, given.name)))
            continue;
        g_ptr_array_add(words, g_strdup(given.name));
        g_ptr_array_add(
            words, !flag->value ? g_strdup(table)
                                : g_strconcat(g_str_has_prefix(given.value, prefix) ? "" : prefix,
                                              given.value, NULL));
    }
}

const Flag load_flags[] = {{"--replace", NULL, "drop the table's earlier input"}, {0}};
