#include "tools/cli/usage.h"

#include "vertex_rt/run/options.h"

#define FLAGS(...) ((const Flag[]){__VA_ARGS__, {0}})
#define IDS_FLAG(usual)                                                               \
    {                                                                                 \
        "--ids", "integers|names", "what the type id stands for (default: " usual ")" \
    }

#define QUERIES_ONLY_FLAG                                                               \
    {                                                                                   \
        "--queries-only", NULL,                                                         \
            "leave out the code for runs whose -i, -o or --bloom names a derived table" \
    }

const Usage usages[] = {
    {"run", "ALGORITHM [FILE]...|PROGRAM.sl|PROGRAM.c|JOB.yaml|- [OPTION]...",
     "Run an algorithm of the library or a program of your own, and print the results",
     "  s2bsp run pagerank examples/follows.csv\n"
     "  s2bsp run examples/sssp.sl -i Edge=examples/towns.txt -D source=1\n"
     "  s2bsp run examples/sssp.sl -i Edge=examples/towns.txt -q 'Path[t](d), d < 5'\n"
     "  s2bsp run examples/wcc.sl -i Edge=graph.txt -n 4 --mode async --stats run.json\n",
     FLAGS({"-e", "RULES", "take the program from this text, and not from a file (repeatable)"},
           {"-q", "QUERY", "ask this in place of the program's queries (repeatable)"},
           IDS_FLAG("what the inputs have")),
     "*", false},
    {"list", "", "Name the algorithms of the library", "  s2bsp list\n", NULL, "", false},
    {"show", "ALGORITHM", "Print an algorithm's rules, with its constants and columns",
     "  s2bsp show pagerank\n", NULL, "", false},
    {"shell", "[FILE]... [OPTION]...",
     "Keep tables in memory, and answer one statement after another",
     "  s2bsp shell examples/sssp.sl -i Edge=examples/towns.txt\n", NULL, SESSION_FLAG_NAMES,
     false},
    {"check", "PROGRAM.sl", "Report a program's errors and warnings",
     "  s2bsp check examples/sssp.sl\n", FLAGS(IDS_FLAG("integers")), "", false},
    {"translate", "PROGRAM.sl [-o FILE.c]", "Write a program as a vertex program in C",
     "  s2bsp translate examples/sssp.sl -o sssp.c\n",
     FLAGS({"-o", "FILE.c", "where to write it (default: standard output)"},
           {"--plan", NULL, "write the plan of tables, epochs and steps in place of C"},
           {"--rewritten", "[=PASS]",
            "write the rules after rewriting, or after one pass of it, in place of C"},
           QUERIES_ONLY_FLAG, IDS_FLAG("integers")),
     "--no-optimize", false},
    {"build", "PROGRAM.sl -o EXE", "Make an MPI executable that takes the options of run",
     "  s2bsp build examples/sssp.sl -o sssp && mpirun -n 2 ./sssp -i Edge=examples/towns.txt\n",
     FLAGS({"-o", "EXE", "the file to make"},
           {"--trace", NULL, "make one that takes --trace FILE.html, and is slower"},
           QUERIES_ONLY_FLAG, IDS_FLAG("integers")),
     "--no-optimize", false},
    {"gen", "rmat SCALE | grid WIDTH [HEIGHT] | network CLUSTERS | snb PERSONS [OPTION]...",
     "Write seeded test data; a graph has each edge both ways, with weights from 1 to 255",
     "  s2bsp gen rmat 16 -o rmat16.txt\n  s2bsp gen grid 300 --seed 7 -o grid.txt\n",
     FLAGS({"-o", "FILE", "where to write it (default: standard output); for snb, a folder"},
           {"--seed", "N", "which graph of the kind (default: 1)"},
           {"--edge-factor", "N",
            "rmat: edges drawn per vertex, of which there are 2^SCALE (default: 16)"},
           {"--missing", "N", "grid: the percentage of edges left out (default: 20)"},
           {"--edges", "FILE", "network: where to write its edges"},
           {"--rules", "FILE", "network: where to write a rule for each node"},
           {"--size", "N", "network: nodes per cluster (default: 160)"},
           {"--alpha", "X", "network: the chance of each edge within a cluster (default: 0.005)"},
           {"--beta", "N",
            "network: the most further edges to a neighbour, per 100 nodes (default: 2)"},
           {"--shapes", "N", "network: how many different rules (default: 2)"},
           {"--queries", "N", "snb: how many of each type to write to queries.txt (default: 100)"}),
     "", false},
    {"explain", "PROGRAM.sl [--dot FILE]", "Show how each rule becomes messages and compute()",
     "  s2bsp explain examples/sssp.sl --dot sssp.dot\n",
     FLAGS({"--dot", "FILE", "also write the rule graph for Graphviz; with -, print only that"},
           IDS_FLAG("integers")),
     "--no-optimize", false},
    {"compare", "PROGRAM.sl|JOB.yaml [OPTION]...",
     "Run each mode, and a baseline, on one input; check the answers and print the figures",
     "  s2bsp compare examples/sssp.sl -i Edge=examples/towns.txt -n 2 --html report.html\n",
     FLAGS({"--baseline", "FILE.c", "a hand-written vertex program that prints the same answer"},
           {"--repeats", "N", "runs of each, of which the medians are shown (default: 3)"},
           {"--json", "FILE", "write the figures of every run"},
           {"--html", "FILE", "write a report with charts"}),
     "-i -D -n -t --delta --tolerance " INPUT_FLAG_NAMES, false},
    {"network", "--edges FILE --rules FILE [OPTION]...",
     "Evaluate a query network, in which each node has its own rules; print the added edges",
     "  s2bsp network --edges examples/network/edges.txt --rules examples/network/rules.txt\n",
     FLAGS({"--edges", "FILE", "the edges, in any format that run reads (repeatable)"},
           {"--rules", "FILE", "rules such as F+(ann, X) :- F(ann, Y), F(Y, X)."},
           {"--algorithm", "basic|brt|dac",
            "every node each round, triggering, or divide and conquer\n(default: brt on one core, "
            "and dac on several)"},
           {"--parts", "N", "dac: into how many parts to divide (default: by the size)"},
           {"--attributes", "FILE", "a table with a header and a row per node, for age(X) > 30"},
           {"--documents", "DIR", "a file NODE.xml per node, for xpath(X, '...')"}),
     HOST_FLAG_NAMES " --stats", true},
    {"snb", "DATA_DIR QUERY_FILE [OPTION]...",
     "Answer the social-network queries of the SIGMOD 2014 contest, with the rules in examples/snb",
     "  s2bsp gen snb 1000 -o social && s2bsp snb social social/queries.txt\n",
     FLAGS({"--comments", NULL,
            "end each ranking with its scores after a %, as the contest's answers do"}),
     "-n -t", false},
    {0}};

const Usage *usage_of(const char *command)
{
    const Usage *usage = usages;
    while (usage->name && !g_str_equal(usage->name, command))
        usage++;
    return usage->name ? usage : NULL;
}

const Flag *usage_flags(const Usage *usage)
{
    const Flag *flags =
        flags_joined(usage->own, run_flags, g_str_equal(usage->of_run, "*") ? NULL : usage->of_run);
    return usage->has_one_input ? options_input_flags(flags) : flags;
}

/* compare knows all flags of run, so that it can say why it does not take some. */
Flags usage_parse(const char *command, char *const *words)
{
    const Flag *flags = usage_flags(usage_of(command));
    g_autofree char *advice = g_strdup_printf("see 's2bsp %s --help'", command);
    return flags_parse(g_str_equal(command, "compare") ? flags_joined(flags, run_flags, NULL)
                                                       : flags,
                       words, advice);
}
