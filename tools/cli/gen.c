/* The gen subcommand. */
#include "tools/cli/commands.h"
#include "tools/gen/graphs.h"
#include "tools/gen/network.h"
#include "tools/gen/snb.h"
#include "vertex_rt/base/number.h"
#include "vertex_rt/base/report.h"

#include <errno.h>
#include <glib.h>
#include <inttypes.h>
#include <string.h>

enum {
    LARGEST_SCALE = 28,
    LARGEST_SIDE = 1000000,
    LARGEST_EDGE_FACTOR = 1024,
    LARGEST_CLUSTER = 10000,
    MOST_QUERIES = 1000000
};

/* Each generator takes what it knows out of these, and what is left is an error. */
typedef struct {
    GHashTable *options; /* from a flag to its value */
    GPtrArray *operands;
} Words;

static int64_t read_number(const char *what, const char *text, int64_t least, int64_t most)
{
    gint64 number;
    if (!g_ascii_string_to_signed(text, 10, least, most, &number, NULL))
        report_usage("%s takes a number from %" PRId64 " to %" PRId64 ", not '%s'", what, least,
                     most, text);
    return number;
}

static const char *take_text(Words *words, const char *flag, const char *otherwise)
{
    const char *value = g_hash_table_lookup(words->options, flag);
    g_hash_table_remove(words->options, flag);
    return value ? value : otherwise;
}

static int64_t take_number(Words *words, const char *flag, const char *otherwise, int64_t least,
                           int64_t most)
{
    return read_number(flag, take_text(words, flag, otherwise), least, most);
}

static uint64_t take_seed(Words *words)
{
    return (uint64_t)take_number(words, "--seed", "1", 0, INT64_MAX);
}

static int64_t take_size(Words *words, const char *command, int64_t most)
{
    if (!words->operands->len)
        report_usage("gen needs a size, as in 'gen rmat 16' or 'gen grid 300'");
    return read_number(command, g_ptr_array_remove_index(words->operands, 0), 1, most);
}

static void refuse_the_rest(const Words *words)
{
    g_autofree const char **flags =
        (const char **)g_hash_table_get_keys_as_array(words->options, NULL);
    if (*flags)
        report_usage("this kind of data takes no option '%s'; see 's2bsp gen --help'", *flags);
    if (words->operands->len)
        report_usage("unexpected '%s'; see 's2bsp gen --help'", (char *)words->operands->pdata[0]);
}

static void write_arc(void *sink, int64_t from, int64_t to, int weight)
{
    char text[3 * (LONGEST_NUMBER + 1)], *at = text;
    int64_t fields[] = {from, to, weight};
    for (int i = 0; i < 3; i++) {
        at += format_number(at, VRT_I(fields[i]), VRT_LONG);
        *at++ = i < 2 ? ' ' : '\n';
    }
    sink_write(sink, text, (size_t)(at - text));
}

static ArcWriter take_writer(Words *words)
{
    const char *output = take_text(words, "-o", "-");
    uint64_t seed = take_seed(words);
    refuse_the_rest(words);
    return (ArcWriter){write_arc, sink_open(output), seed};
}

static void make_rmat(Words *words)
{
    int scale = (int)take_size(words, "gen rmat", LARGEST_SCALE);
    int edge_factor = (int)take_number(words, "--edge-factor", "16", 1, LARGEST_EDGE_FACTOR);
    generate_rmat(take_writer(words), scale, edge_factor);
}

static void make_grid(Words *words)
{
    int64_t width = take_size(words, "gen grid", LARGEST_SIDE);
    int64_t height = words->operands->len ? take_size(words, "gen grid", LARGEST_SIDE) : width;
    int missing = (int)take_number(words, "--missing", "20", 0, 100);
    generate_grid(take_writer(words), width, height, missing);
}

static void make_network(Words *words)
{
    NetworkRecipe recipe = {.size = take_number(words, "--size", "160", 2, LARGEST_CLUSTER),
                            .beta = take_number(words, "--beta", "2", 0, 100),
                            .shapes = take_number(words, "--shapes", "2", 1, MOST_SHAPES),
                            .seed = take_seed(words)};
    const char *alpha = take_text(words, "--alpha", "0.005"),
               *edges = take_text(words, "--edges", NULL),
               *rules = take_text(words, "--rules", NULL);
    char *end;
    recipe.clusters = take_size(words, "gen network", INT32_MAX / recipe.size);
    recipe.alpha = g_ascii_strtod(alpha, &end);
    refuse_the_rest(words);
    if (!*alpha || *end || !(recipe.alpha >= 0 && recipe.alpha <= 1))
        report_usage("--alpha takes a chance from 0 to 1, not '%s'", alpha);
    if (!edges || !rules)
        report_usage("gen network needs --edges FILE and --rules FILE");
    Sink *edge_sink = sink_open(edges), *rule_sink = sink_open(rules);
    generate_network_edges(recipe, edge_sink);
    generate_network_rules(recipe, rule_sink);
}

static void make_snb(Words *words)
{
    int persons = (int)take_size(words, "gen snb", MOST_PERSONS);
    int queries = (int)take_number(words, "--queries", "100", 0, MOST_QUERIES);
    const char *folder = take_text(words, "-o", NULL);
    uint64_t seed = take_seed(words);
    refuse_the_rest(words);
    if (!folder)
        report_usage("gen snb needs -o DIR");
    if (g_mkdir_with_parents(folder, 0777) != 0)
        vrt_fail(folder, "cannot make this folder: %s", g_strerror(errno));
    generate_snb(folder, persons, queries, seed);
}

int command_gen(const Flags *flags)
{
    static const struct {
        const char *name;
        void (*make)(Words *words);
    } kinds[] = {
        {"rmat", make_rmat}, {"grid", make_grid}, {"network", make_network}, {"snb", make_snb}};
    g_autoptr(GHashTable) options = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < flags->given->len; i++) {
        GivenFlag given = g_array_index(flags->given, GivenFlag, i);
        g_hash_table_insert(options, (char *)given.name, (char *)given.value);
    }
    const char *kind = flags->operands->len ? g_ptr_array_remove_index(flags->operands, 0) : "";
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
        if (g_str_equal(kind, kinds[i].name)) {
            kinds[i].make(&(Words){options, flags->operands});
            sink_commit_all();
            return 0;
        }
    report_usage("gen makes rmat, grid, network or snb; see 's2bsp gen --help'");
}
