/* The program behind `s2bsp network`: its options, which it turns into those of a run. */
#include "tools/cli/usage.h"
#include "tools/network/partition.h"
#include "tools/network/state.h"
#include "vertex_rt/base/report.h"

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

static void read_words(char **words)
{
    Flags flags = usage_parse("network", words);
    if (flags.operands->len)
        report_usage("unexpected argument '%s'; see 's2bsp network --help'",
                     (char *)flags.operands->pdata[0]);
    for (guint i = 0; i < flags.given->len; i++) {
        GivenFlag given = g_array_index(flags.given, GivenFlag, i);
        if (!*given.value)
            report_usage("%s needs a value; see 's2bsp network --help'", given.name);
        if (g_str_equal(given.name, "--edges"))
            pass("-i", g_strconcat("F=", given.value, NULL));
    }
    vrt_pass_flags(run_options, &flags, "F");
    request.rules_path = flags_value(&flags, "--rules", NULL);
    request.attributes = flags_value(&flags, "--attributes", NULL);
    request.documents = flags_value(&flags, "--documents", NULL);
    read_algorithm(flags_value(&flags, "--algorithm", "auto"));
    if (flags_value(&flags, "--parts", NULL))
        read_parts(flags_value(&flags, "--parts", NULL));
    if (!flags_value(&flags, "--edges", NULL) || !request.rules_path)
        report_usage("network needs --edges FILE and --rules FILE");
    if (request.parts && request.algorithm != ALGORITHM_DAC)
        report_usage("--parts needs --algorithm dac");
}

static void read_rules(void)
{
    const char *path = g_str_equal(request.rules_path, "-") ? "/dev/stdin" : request.rules_path;
    char *message;
    GHashTableIter plans;
    void *each;
    if (bsp_launched() && !g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
        g_file_test(path, G_FILE_TEST_EXISTS))
        report_usage(
            "every rank reads the rules, but a pipe can be read only once; save them to a file");
    request.rules = network_read_rules(path, &message);
    if (message)
        bsp_fail(1, message);
    vrt_reads_file(path, "the rules");
    vrt_reads_file(request.attributes, "the attributes");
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
    vrt_use_own_options(options_of_run);
    return vrt_run(argv, (VrtProgram){sizeof(VrtTables), tables_declare, evaluate_network, false});
}
