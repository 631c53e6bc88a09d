#include "vertex_rt/run/options.h"

#include "bsp/launch.h"
#include "bsp/watch.h"
#include "bsp/world.h"

#include <math.h>
#include <string.h>

const char *const mode_names[] = {"auto", "bsp", "delta", "async"};

const char options_help[] =
    "  -i TABLE=PATH         read a table from a file, a folder of parts, or - (repeatable)\n"
    "  -o TABLE=PATH         write a table: TSV, .csv, .json, .jsonl, then .gz or .zst; / for "
    "parts\n"
    "  --answer FILE         write the query's rows there, in the same formats, and not print "
    "them\n"
    "  -D NAME=VALUE         set a constant\n"
    "  -n RANKS              processes to run\n"
    "  -t THREADS            threads per process (without -n and -t, large inputs use every core)\n"
    "  --hosts LIST          run on these hosts, such as a:4,b:4\n"
    "  --hostfile FILE       run on the hosts in an Open MPI host file\n"
    "  --host-timeout SECONDS\n"
    "                        end the job when a rank is silent for so long (default: 30)\n"
    "  --checkpoint DIR      keep checkpoints in this folder, and take one on SIGTERM or Ctrl-C\n"
    "  --checkpoint-every SECONDS\n"
    "                        how often to take one (default: 60)\n"
    "  --resume              go on from the newest checkpoint, on any number of ranks\n"
    "  --restarts N          start again by itself, up to N times, when a rank is lost\n"
    "  --mode MODE           schedule of recursive rules: auto (default), bsp, delta or async\n"
    "  --delta X             bucket width for delta stepping (default: adapts to the data)\n"
    "  --tolerance X         where recursive floating sums stop (default: 1e-9)\n"
    "  --max-supersteps N    stop each recursive epoch or loop early, with a partial answer\n"
    "  --time-limit SECONDS  likewise, once the rules have run for so long\n"
    "  --bloom TABLE[=BITS]  remove its duplicates by a Bloom filter (default: 10 bits a row)\n"
    "  --no-pipelining       store every table whole, also those that only feed aggregates\n"
    "  --no-optimize         run the rules as they are written, in that order\n"
    "  --undirected TABLE    also load each input row with its first two columns swapped\n"
    "  --format TABLE=FORMAT\n"
    "                        table, jsonl, json, adjacency, matrix, giraph-json, giraph-text,\n"
    "                        networkx, konect, dimacs, metis, matrix-market, graphml, gml, pajek\n"
    "  --separator TABLE=SEP\n"
    "                        tab, space or one character\n"
    "  --header TABLE=yes|no\n"
    "                        whether there is one (it, the format and the separator are detected)\n"
    "  --quotes TABLE=yes|no|doubled|backslash\n"
    "                        whether cells may be quoted, and how a quote is written in one\n"
    "  --comments TABLE=yes|no\n"
    "                        whether a line that starts with # or % is a comment\n"
    "  --labels TABLE=yes|no\n"
    "                        whether a graph's vertices are named by their labels or their ids\n"
    "  --columns TABLE=LIST  the input's columns to take, by header name or number from 1\n"
    "  --spreadsheet-safe    put ' before strings that a spreadsheet would run as formulas\n"
    "  --stats FILE.json     write the figures of the run\n"
    "  --profile             print each rule's time, rows, messages and memory on standard error\n"
    "  --trace FILE.html     write a page that steps through the run; --mode A,B shows two modes\n"
    "  --version             show the version\n"
    "  -h, --help            show this text\n";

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

/* Takes `-n 2`, `-n2`, `--mode bsp` or `--mode=bsp`, and leaves `*at` on the last word used. */
static char *read_option(Options *options, char *const **at)
{
    const char *word = **at;
    bool is_long = word[1] == '-';
    size_t length = is_long ? strcspn(word, "=") : 2;
    g_autofree char *flag = g_strndup(word, length);
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++) {
        if (!g_str_equal(known[i].flag, flag))
            continue;
        bool is_switch = known[i].read == read_spreadsheet_safe || known[i].read == read_resume ||
                         known[i].read == read_no_pipelining || known[i].read == read_no_optimize ||
                         known[i].read == read_profile;
        const char *value = word[length] ? word + length + is_long : is_switch ? "yes" : *++*at;
        if (!value)
            return g_strdup_printf("%s needs a value", flag);
        const char *expected = known[i].read ? known[i].read(options, value)
                                             : read_hint(options, known[i].flag + 2, value);
        return expected ? g_strdup_printf("%s takes %s, not '%s'", flag, expected, value) : NULL;
    }
    return g_strdup_printf("unknown option '%s'; see --help", word);
}

void options_init(Options *options)
{
    *options = (Options){
        .inputs = g_ptr_array_new_with_free_func(free_setting),
        .outputs = g_ptr_array_new_with_free_func(free_setting),
        .defines = g_ptr_array_new_with_free_func(free_setting),
        .hints = g_ptr_array_new_with_free_func(free_setting),
        .filters = g_ptr_array_new_with_free_func(free_setting),
        .operands = g_ptr_array_new(),
        .schedule = {.tolerance = 1e-9, .time_limit = -1},
        .checkpoints = {.interval = -1},
        .host_timeout = BSP_USUAL_PATIENCE,
        .texts = g_string_chunk_new(256),
    };
}

char *options_parse(Options *options, char *const *arguments)
{
    for (char *const *at = arguments; *at; at++) {
        char *error = NULL;
        if (g_str_equal(*at, "-h") || g_str_equal(*at, "--help"))
            options->help = true;
        else if (g_str_equal(*at, "--version"))
            options->version = true;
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
    GPtrArray *lists[] = {options->inputs, options->outputs, options->defines,
                          options->hints,  options->filters, options->operands};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        g_ptr_array_unref(lists[i]);
    g_string_chunk_free(options->texts);
}
