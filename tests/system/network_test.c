/* Query networks, against a brute-force evaluator. */
#include "tests/support/files.h"
#include "tests/support/graphs.h"

#include <glib/gstdio.h>
#include <string.h>

#define EXAMPLE "s2bsp network --edges examples/network/edges.txt"

static const char *const algorithms[] = {"basic", "brt", "dac"};

static void the_papers_example_adds_three_edges(void)
{
    const char *stats = scratch_path("stats.json");

    for (size_t i = 0; i < G_N_ELEMENTS(algorithms); i++) {
        EXPECT_OUTPUT(run(EXAMPLE " --rules examples/network/rules.txt --algorithm %s --stats %s",
                          algorithms[i], stats),
                      "bart\tmaggie\nlisa\tmaggie\nlisa\tmarge\n");
        EXPECT(statistic(stats, "added_edges") == 3 && statistic(stats, "plans") == 2, "%s",
               read_file(stats));
    }
}

/* ---- Random networks. Variable 0 is the rule's node, and 1 is the head's. ---- */

enum { NODES = 60, GROUP = 12, MOST_VARS = 6, MOST_ATOMS = 9, RULES = 80 };

typedef struct {
    int node, vars, atoms, from[MOST_ATOMS], to[MOST_ATOMS];
    int old, younger, elder; /* age(old) >= 3 and age(younger) < age(elder); or -1 */
} Rule;

typedef struct {
    bool given[NODES][NODES], edges[NODES][NODES];
    int ages[NODES];
    Rule rules[RULES];
} Network;

/* A random tree from the rule's node, and a few more atoms. */
static Rule random_rule(GRand *random)
{
    Rule rule = {g_rand_int_range(random, 0, NODES), g_rand_int_range(random, 3, MOST_VARS + 1),
                 .old = -1, .younger = -1};
    int order[MOST_VARS] = {0}, head_at = g_rand_int_range(random, 2, rule.vars);
    for (int i = 1; i < rule.vars; i++) {
        order[i] = i == head_at ? 1 : i < head_at ? i + 1 : i;
        rule.from[rule.atoms] = order[g_rand_int_range(random, i == head_at, i)];
        rule.to[rule.atoms++] = order[i];
    }
    for (int more = g_rand_int_range(random, 0, 3); more > 0; more--) {
        rule.from[rule.atoms] = g_rand_int_range(random, 0, rule.vars);
        rule.to[rule.atoms++] = g_rand_int_range(random, 0, rule.vars);
    }
    if (g_rand_int_range(random, 0, 4) == 0)
        rule.old = g_rand_int_range(random, 0, rule.vars);
    if (g_rand_int_range(random, 0, 4) == 0)
        rule.younger = g_rand_int_range(random, 0, rule.vars),
        rule.elder = (rule.younger + g_rand_int_range(random, 1, rule.vars)) % rule.vars;
    return rule;
}

static const char *term(const Rule *rule, int var)
{
    return var ? text("V%d", var * (1 + rule->node % 3)) : text("%d", rule->node);
}

static void spell_rule(GString *lines, const Rule *rule)
{
    g_string_append_printf(lines, "F+(%d, %s) %s", rule->node, term(rule, 1),
                           rule->node % 2 ? ":-" : "<-");
    for (int i = 0; i < rule->atoms; i++) {
        int atom = (i + rule->node) % rule->atoms;
        g_string_append_printf(lines, "%s F(%s, %s)", i ? "," : "", term(rule, rule->from[atom]),
                               term(rule, rule->to[atom]));
    }
    if (rule->old >= 0)
        g_string_append_printf(lines, ", age(%s) >= 3", term(rule, rule->old));
    if (rule->younger >= 0)
        g_string_append_printf(lines, ", age(%s) < age(%s)", term(rule, rule->younger),
                               term(rule, rule->elder));
    g_string_append(lines, ".\n");
}

/* Returns the options that name its files. */
static const char *make_network(Network *network, GRand *random)
{
    g_autoptr(GString) edges = g_string_new(NULL), rules = g_string_new(NULL),
                       ages = g_string_new("node,age\n");
    for (int node = 0; node < NODES; node++) {
        for (int left = g_rand_int_range(random, 1, 4); left > 0; left--) {
            int other = g_rand_int_range(random, 0, 10)
                            ? node / GROUP * GROUP + g_rand_int_range(random, 0, GROUP)
                            : g_rand_int_range(random, 0, NODES);
            network->given[node][other] = network->edges[node][other] = true;
            g_string_append_printf(edges, "%d %d\n", node, other);
        }
        g_string_append_printf(ages, "%d,%d\n", node,
                               network->ages[node] = g_rand_int_range(random, 0, 12));
    }
    for (Rule *rule = network->rules; rule < network->rules + RULES; rule++) {
        *rule = random_rule(random);
        spell_rule(rules, rule);
    }
    return text("--edges %s --rules %s --attributes %s", scratch_file("edges.txt", edges->str),
                scratch_file("rules.txt", rules->str), scratch_file("ages.csv", ages->str));
}

/* Tries every node for each variable in turn. Returns whether that added an edge. */
static bool try_nodes(Network *network, const Rule *rule, int *nodes, int bound)
{
    for (int i = 0; i < rule->atoms; i++)
        if (MAX(rule->from[i], rule->to[i]) == bound - 1 &&
            !network->edges[nodes[rule->from[i]]][nodes[rule->to[i]]])
            return false;
    if (bound == rule->vars) {
        if (network->edges[nodes[0]][nodes[1]] ||
            (rule->old >= 0 && network->ages[nodes[rule->old]] < 3) ||
            (rule->younger >= 0 &&
             network->ages[nodes[rule->younger]] >= network->ages[nodes[rule->elder]]))
            return false;
        return network->edges[nodes[0]][nodes[1]] = true;
    }
    bool added = false;
    for (nodes[bound] = 0; nodes[bound] < NODES; nodes[bound]++) {
        int same = 0;
        while (nodes[same] != nodes[bound])
            same++;
        if (same == bound && (bound < 2 || !network->edges[nodes[0]][nodes[1]]))
            added |= try_nodes(network, rule, nodes, bound + 1);
    }
    return added;
}

static const char *brute_force(Network *network)
{
    GString *lines = g_string_new(NULL);
    for (bool added = true; added;) {
        added = false;
        for (const Rule *rule = network->rules; rule < network->rules + RULES; rule++)
            added |= try_nodes(network, rule, (int[MOST_VARS]){rule->node}, 1);
    }
    for (int from = 0; from < NODES; from++)
        for (int to = 0; to < NODES; to++)
            if (network->edges[from][to] && !network->given[from][to])
                g_string_append_printf(lines, "%d\t%d\n", from, to);
    return keep(g_string_free(lines, FALSE));
}

/* Threads start sooner than processes, so most seeds use them. */
static void random_networks_equal_brute_force(void)
{
    static const int ranks[] = {1, 2, 5};
    int first = setting("S2BSP_TEST_SEED", 1);
    for (int seed = first; seed < first + setting("S2BSP_TEST_NETWORKS", 4); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed((guint32)seed);
        g_autofree Network *network = g_new0(Network, 1);
        const char *files = make_network(network, random), *expected = brute_force(network);
        EXPECT(*expected, "seed %d adds no edge", seed);
        for (size_t i = 0; i < G_N_ELEMENTS(algorithms); i++)
            for (size_t j = 0; j < G_N_ELEMENTS(ranks); j++)
                EXPECT_OUTPUT(run("SEED=%d s2bsp network %s --algorithm %s%s -%c %d", seed, files,
                                  algorithms[i], i == 2 ? text(" --parts %d", 2 + seed % 7) : "",
                                  seed == first ? 'n' : 't', ranks[j]),
                              expected);
    }
}

/* ---- Files ---- */

static Outcome run_rules(const char *rules, const char *options)
{
    return run(EXAMPLE " --rules %s %s", scratch_file("rules.txt", rules), options);
}

static void wrong_rules_are_errors_with_their_lines(void)
{
    static const char *const cases[][2] = {
        {"F+(lisa, X) :- F(lisa, Y).", "unsafe"},
        {"F+(lisa, X) :- F(lisa, X), F(X, bart).", "second constant"},
        {"F+(lisa, X) :- F(lisa, Y), F(X, Y).", "'X' is not reachable"},
        {"F+(lisa, X) :- G(lisa, X).", "unknown relation 'G'"},
        {"F+(lisa, X) :- F(lisa, X)", "'.'"},
        {"F+(lisa, X) :- F(lisa, X), age(X) > 3.", "needs --attributes"},
        {"F+(lisa, X) :- F(lisa, X), xpath(X, '/a').", "needs --documents"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Outcome outcome = run_rules(text("F+(bart, X) :- F(bart, X).\r\n\r\n%s", cases[i][0]), "");
        EXPECT(outcome.status == 1 && !*outcome.out && strstr(outcome.err, "rules.txt:3:") &&
                   strstr(outcome.err, cases[i][1]),
               "%s: %s", cases[i][0], outcome.err);
    }
    EXPECT_ERROR(run(EXAMPLE " --rules absent.txt -n 2"), 1, "absent.txt");
    EXPECT_ERROR(run(EXAMPLE), 2, "--rules");
    EXPECT_ERROR(run_rules("", "--algorithm fast"), 2, "basic, brt or dac");
}

static void nodes_may_be_any_text(void)
{
    const char *edges = saved_file("edges.csv.gz", "source,target\n\"A, B\",7\n7,-3\n-3,é\n", NULL),
               *rules = scratch_file("rules.txt", "\xef\xbb\xbf"
                                                  "F+(\"A, B\", X) <- F(\"A, B\", Y), F(Y, X).\n"
                                                  "F+(7, Q) :- F(7, P), // a comment\n F(P, Q).\n"
                                                  "F+(absent, X) :- F(absent, Y), F(Y, X).\n");
    const char *stats = scratch_path("stats.json");
    EXPECT_OUTPUT(run("s2bsp network --edges %s --rules %s --stats %s", edges, rules, stats),
                  "7\té\nA, B\t-3\nA, B\té\n");
    EXPECT(statistic(stats, "rules") == 3 && statistic(stats, "plans") == 1, "%s",
           read_file(stats));
}

static void conditions_read_attributes(void)
{
    const char *table = text("--attributes %s -t 2",
                             scratch_file("people.csv", "name,city,age\nlisa,Springfield,8\n"
                                                        "marge,Springfield,36\nmickey,Burbank,\n"));
    const char *start = "F+(lisa, X) :- F(lisa, Y), F(Y, X), ";
    EXPECT_OUTPUT(run_rules(text("%scity(X) = city(lisa).", start), table), "lisa\tmarge\n");
    EXPECT_OUTPUT(run_rules(text("%scity(X) = \"Burbank\".", start), table), "lisa\tmickey\n");
    EXPECT_OUTPUT(run_rules(text("%sage(X) != 9.", start), table), "lisa\tmarge\n");
    Outcome mixed = run_rules(text("%scity(X) > 3.", start), table);
    EXPECT(mixed.status == 1 && strstr(mixed.err, "compares it with a number"), "%s", mixed.err);
    EXPECT_ERROR(run_rules(text("%sheight(X) > 3.", start), table), 1, "height");
}

static void xpath_reads_documents_but_no_external_entity(void)
{
    const char *folder = scratch_path("documents"), *option = text("--documents %s", folder);
    const char *rule = "F+(lisa, X) :- F(lisa, Y), F(Y, X), xpath(X, '%s').";
    g_mkdir(folder, 0777);
    scratch_file("documents/marge.xml", "<person><hobby>jazz</hobby></person>");
    scratch_file("documents/mickey.xml", text("<!DOCTYPE person [<!ENTITY other SYSTEM \"%s\">]>\n"
                                              "<person><hobby>&other;</hobby></person>",
                                              scratch_file("other.txt", "jazz")));
    g_autoptr(GString) good = g_string_new(rule), bad = g_string_new(rule);
    g_string_replace(good, "%s", "//hobby[. = \"jazz\"]", 1);
    g_string_replace(bad, "%s", "//[", 1);
    EXPECT_OUTPUT(run_rules(good->str, text("%s -n 2", option)), "lisa\tmarge\n");
    EXPECT_ERROR(run_rules(bad->str, option), 1, "rules.txt:1");
    scratch_file("documents/marge.xml", "<person>\n<hobby></person>");
    EXPECT_ERROR(run_rules(good->str, option), 1, "marge.xml:2");
}

static void generated_networks_are_seeded_and_evaluate_alike(void)
{
    const char *files = text("--edges %s --rules %s", scratch_path("e.txt"), scratch_path("r.txt"));
    const char *generate =
        text("s2bsp gen network 100 --size 40 --alpha 0.014 --shapes 50 %s", files);
    const char *stats = scratch_path("stats.json");
    EXPECT_OUTPUT(run("%s --seed 2", generate), "");
    const char *other = read_file(scratch_path("e.txt"));
    EXPECT_OUTPUT(run("%s", generate), "");
    const char *first = read_file(scratch_path("e.txt"));
    EXPECT_OUTPUT(run("%s", generate), "");
    EXPECT(g_str_equal(first, read_file(scratch_path("e.txt"))) && !g_str_equal(first, other),
           "the seed does not decide the edges");
    const char *added = run("s2bsp network %s --algorithm basic --stats %s", files, stats).out;
    EXPECT(statistic(stats, "rules") == 4000 && statistic(stats, "plans") == 50 &&
               statistic(stats, "added_edges") > 100,
           "%s", read_file(stats));
    double evaluations = statistic(stats, "node_evaluations");
    EXPECT_OUTPUT(run("s2bsp network %s --stats %s", files, stats), added);
    EXPECT(statistic(stats, "node_evaluations") < evaluations / 3, "triggering saves little");
    EXPECT_OUTPUT(run("s2bsp network %s -n 3", files), added);
}

CU_TestInfo network_tests[] = {TEST(the_papers_example_adds_three_edges),
                               TEST(random_networks_equal_brute_force),
                               TEST(wrong_rules_are_errors_with_their_lines),
                               TEST(nodes_may_be_any_text),
                               TEST(conditions_read_attributes),
                               TEST(xpath_reads_documents_but_no_external_entity),
                               TEST(generated_networks_are_seeded_and_evaluate_alike),
                               CU_TEST_INFO_NULL};
