/* The program behind `s2bsp network`: its options, which it turns into those of a run. */
#include "vertex_rt/run/main.h"
#include "bsp/launch.h"
#include "tools/network/partition.h"
#include "tools/network/state.h"
#include "vertex_rt/io/guard.h"
#include "vertex_rt/io/reader.h"
#include "vertex_rt/run/report.h"

#include <string.h>

Request request;
const char *const algorithm_names[] = {"auto", "basic", "brt", "dac"};

static GPtrArray *run_options;

static void pass(const char *flag, char *value)
{
    g_ptr_array_add(run_options, (char *)flag);
    g_ptr_array_add(run_options, value);
}

static void read_algorithm(const char *name)
{
    for (request.algorithm = ALGORITHM_AUTO; !g_str_equal(name, algorithm_names[request.algorithm]);
         request.algorithm++)
        if (request.algorithm == ALGORITHM_DAC)
            report_usage("--algorithm takes basic, brt or dac, not '%s'", name);
}

static void read_parts(const char *value)
{
    gint64 parts;
    if (!g_ascii_string_to_signed(value, 10, 1, MOST_PARTS, &parts, NULL))
        report_usage("--parts takes a number from 1 to %d, not '%s'", MOST_PARTS, value);
    request.parts = (int)parts;
}

/* Returns whether the flag gives edges. */
static bool read_option(const char *flag, char *value)
{
    static const char *const as_in_run[] = {
        "-n", "-t", "--stats", "--hosts", "--hostfile", "--host-timeout", NULL};
    static const char *const of_edges[] = {"--format", "--separator", "--header", "--columns",
                                           "--quotes", "--comments",  "--labels", NULL};
    if (!value || !*value)
        report_usage("%s needs a value; see 's2bsp network --help'", flag);
    if (g_str_equal(flag, "--edges") || g_strv_contains(of_edges, flag))
        pass(flag[2] == 'e' ? "-i" : flag, g_strconcat("F=", value, NULL));
    else if (g_strv_contains(as_in_run, flag))
        pass(flag, value);
    else if (g_str_equal(flag, "--rules"))
        request.rules_path = value;
    else if (g_str_equal(flag, "--attributes"))
        request.attributes = value;
    else if (g_str_equal(flag, "--documents"))
        request.documents = value;
    else if (g_str_equal(flag, "--algorithm"))
        read_algorithm(value);
    else if (g_str_equal(flag, "--parts"))
        read_parts(value);
    else
        report_usage("unknown option '%s'; see 's2bsp network --help'", flag);
    return g_str_equal(flag, "--edges");
}

static void read_words(char **words)
{
    bool has_edges = false;
    for (; *words; words++) {
        if (**words != '-' || !(*words)[1])
            report_usage("unexpected argument '%s'; see 's2bsp network --help'", *words);
        bool is_long = (*words)[1] == '-';
        size_t length = is_long ? strcspn(*words, "=") : 2;
        g_autofree char *flag = g_strndup(*words, length);
        if (g_str_equal(*words, "--undirected"))
            pass(*words, (char *)"F");
        else
            has_edges |= read_option(g_intern_string(flag),
                                     (*words)[length] ? *words + length + is_long : *++words);
    }
    if (!has_edges || !request.rules_path)
        report_usage("network needs --edges FILE and --rules FILE");
    if (request.parts && request.algorithm != ALGORITHM_DAC)
        report_usage("--parts needs --algorithm dac");
}

static void read_rules(void)
{
    const char *path = is_stdin(request.rules_path) ? "/dev/stdin" : request.rules_path;
    char *message;
    GHashTableIter plans;
    void *each;
    if (bsp_launched() && !g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
        g_file_test(path, G_FILE_TEST_EXISTS))
        report_usage(
            "every rank reads the rules, but a pipe can be read only once; save them to a file");
    if (!(request.rules = network_read_rules(path, &message)))
        bsp_fail(1, message);
    guard_source(path, "the rules");
    guard_source(request.attributes, "the attributes");
    request.radius = request.most_moves = 1;
    for (g_hash_table_iter_init(&plans, request.rules->plans);
         g_hash_table_iter_next(&plans, NULL, &each);) {
        const NetworkPlan *plan = each;
        request.most_vars = MAX(request.most_vars, plan->pattern.var_count);
        request.most_moves = MAX(request.most_moves, plan->most_moves);
        request.radius = MAX(request.radius, plan->radius);
    }
    conditions_prepare();
}

/* The node is the first column, and the others are found by the header. */
static void pass_attributes(void)
{
    GString *columns = g_string_new("Attributes=1");
    for (guint i = 0; i < request.rules->attributes->len; i++)
        g_string_append_printf(columns, ",%s",
                               g_array_index(request.rules->attributes, Mention, i).text);
    pass("-i", g_strconcat("Attributes=", request.attributes, NULL));
    pass("--columns", g_string_free(columns, FALSE));
}

static char **options_of_run(char **words)
{
    run_options = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    read_words(words);
    read_rules();
    if (request.rules->attributes->len)
        pass_attributes();
    return (char **)run_options->pdata;
}

int main(int argc, char **argv)
{
    (void)argc;
    run_with_own_options(options_of_run);
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), tables_declare, evaluate_network, false});
}
