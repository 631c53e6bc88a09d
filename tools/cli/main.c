/* The s2bsp command: its help, and the choice of subcommand. */
#include "tools/cli/commands.h"
#include "vertex_rt/run/options.h"
#include "vertex_rt/run/report.h"

#include <signal.h>
#include <stdio.h>

typedef struct {
    const char *name;
    int (*run)(char **words); /* NULL if the command is not built yet */
    const char *usage, *summary, *options, *examples;
} Command;

static const Command commands[] = {
    {"run", command_run, "PROGRAM.sl|PROGRAM.c [OPTION]...",
     "Translate, compile and run a program, and print its queries' results", options_help,
     "  s2bsp run examples/sssp.sl -i Edge=examples/towns.txt -D source=1\n"
     "  s2bsp run examples/wcc.sl -i Edge=graph.txt -n 4 --mode async --stats run.json\n"},
    {"check", command_check, "PROGRAM.sl", "Report a program's errors and warnings", "",
     "  s2bsp check examples/sssp.sl\n"},
    {"translate", command_translate, "PROGRAM.sl [-o FILE.c]",
     "Write a program as a vertex program in C",
     "  -o FILE.c           where to write it (default: standard output)\n"
     "  --plan              write the plan of tables, epochs and steps in place of C\n"
     "  --rewritten[=PASS]  write the rules after rewriting, or after one pass of it, in place of "
     "C\n"
     "  --no-optimize       keep the rules as they are written, in that order\n",
     "  s2bsp translate examples/sssp.sl -o sssp.c\n"},
    {"build", command_build, "PROGRAM.sl -o EXE",
     "Make an MPI executable that takes the options of run",
     "  -o EXE         the file to make\n"
     "  --trace        make one that takes --trace FILE.html, and is slower\n"
     "  --no-optimize  keep the rules as they are written, in that order\n",
     "  s2bsp build examples/sssp.sl -o sssp && mpirun -n 2 ./sssp -i Edge=examples/towns.txt\n"},
    {"gen", command_gen,
     "rmat SCALE | grid WIDTH [HEIGHT] | network CLUSTERS | snb PERSONS [OPTION]...",
     "Write seeded test data; a graph has each edge both ways, with weights from 1 to 255",
     "  -o FILE          where to write it (default: standard output); for snb, a folder\n"
     "  --seed N         which graph of the kind (default: 1)\n"
     "  --edge-factor N  rmat: edges drawn per vertex, of which there are 2^SCALE (default: 16)\n"
     "  --missing N      grid: the percentage of edges left out (default: 20)\n"
     "  --edges FILE     network: where to write its edges\n"
     "  --rules FILE     network: where to write a rule for each node\n"
     "  --size N         network: nodes per cluster (default: 160)\n"
     "  --alpha X        network: the chance of each edge within a cluster (default: 0.005)\n"
     "  --beta N         network: the most further edges to a neighbour, per 100 nodes (default: "
     "2)\n"
     "  --shapes N       network: how many different rules (default: 2)\n"
     "  --queries N      snb: how many of each type to write to queries.txt (default: 100)\n",
     "  s2bsp gen rmat 16 -o rmat16.txt\n  s2bsp gen grid 300 --seed 7 -o grid.txt\n"},
    {"explain", command_explain, "PROGRAM.sl [--dot FILE]",
     "Show how each rule becomes messages and compute()",
     "  --dot FILE     also write the rule graph for Graphviz; with -, print only that\n"
     "  --no-optimize  keep the rules as they are written, in that order\n",
     "  s2bsp explain examples/sssp.sl --dot sssp.dot\n"},
    {"compare", command_compare, "PROGRAM.sl|JOB.yaml [OPTION]...",
     "Run each mode, and a baseline, on one input; check the answers and print the figures",
     "  --baseline FILE.c     a hand-written vertex program that prints the same answer\n"
     "  --repeats N           runs of each, of which the medians are shown (default: 3)\n"
     "  --json FILE           write the figures of every run\n"
     "  --html FILE           write a report with charts\n"
     "  -i TABLE=PATH         read a table from a file or a folder of parts (repeatable)\n"
     "  -D NAME=VALUE         set a constant\n"
     "  -n RANKS              processes to run\n"
     "  -t THREADS            threads per process\n"
     "  --delta X             bucket width for delta stepping (default: adapts to the data)\n"
     "  --tolerance X         where recursive floating sums stop (default: 1e-9)\n"
     "  --undirected TABLE    also load each input row with its first two columns swapped\n"
     "\nAs for run, --format, --separator, --header, --quotes, --comments, --labels and "
     "--columns\ndescribe an input.\n",
     "  s2bsp compare examples/sssp.sl -i Edge=examples/towns.txt -n 2 --html report.html\n"},
    {"network", command_network, "--edges FILE --rules FILE [OPTION]...",
     "Evaluate a query network, in which each node has its own rules; print the added edges",
     "  --edges FILE          the edges, in any format that run reads (repeatable)\n"
     "  --rules FILE          rules such as F+(ann, X) :- F(ann, Y), F(Y, X).\n"
     "  --algorithm basic|brt|dac\n"
     "                        every node each round, triggering, or divide and conquer\n"
     "                        (default: brt on one core, and dac on several)\n"
     "  --parts N             dac: into how many parts to divide (default: by the size)\n"
     "  --attributes FILE     a table with a header and a row per node, for age(X) > 30\n"
     "  --documents DIR       a file NODE.xml per node, for xpath(X, '...')\n"
     "  --undirected          also take each edge backwards\n"
     "  -n RANKS              processes to run\n"
     "  -t THREADS            threads per process\n"
     "  --stats FILE.json     write the figures of the run\n"
     "\nIt also takes --hosts and --hostfile as run does, and for the edges --format, "
     "--separator,\n"
     "--header, --quotes, --comments, --labels and --columns, without a table's name.\n",
     "  s2bsp network --edges examples/network/edges.txt --rules examples/network/rules.txt\n"},
    {"snb", command_snb, "DATA_DIR QUERY_FILE [OPTION]...",
     "Answer the social-network queries of the SIGMOD 2014 contest, with the rules in examples/snb",
     "  -n RANKS    processes to run\n"
     "  -t THREADS  threads per process\n"
     "  --comments  end each ranking with its scores after a %, as the contest's answer files do\n",
     "  s2bsp gen snb 1000 -o social && s2bsp snb social social/queries.txt\n"},
};

static void print_overview(FILE *to)
{
    fputs("Usage: s2bsp COMMAND ...\n\nRuns SociaLite rules as vertex programs on Open MPI.\n\n"
          "Commands:\n",
          to);
    for (const Command *command = commands; command < commands + G_N_ELEMENTS(commands); command++)
        fprintf(to, "  %-10s %s\n", command->name, command->summary);
    fprintf(to, "\nOptions of run:\n%s\nExamples:\n", options_help);
    for (const Command *command = commands; command < commands + G_N_ELEMENTS(commands); command++)
        fputs(command->examples, to);
    fputs("\n's2bsp COMMAND --help' describes one command; 's2bsp --version' prints the version.\n",
          to);
}

static bool is_help(const char *word)
{
    return g_str_equal(word, "--help") || g_str_equal(word, "-h");
}

static int run_command(const Command *command, char **words)
{
    for (char **word = words; *word; word++)
        if (is_help(*word)) {
            printf("Usage: s2bsp %s %s\n\n%s.\n%s%s\nExamples:\n%s", command->name, command->usage,
                   command->summary, *command->options ? "\n" : "", command->options,
                   command->examples);
            return 0;
        }
    return command->run(words);
}

int main(int argc, char **argv)
{
    signal(SIGXFSZ, SIG_IGN);
    if (argc < 2 || is_help(argv[1]) || g_str_equal(argv[1], "help")) {
        print_overview(argc < 2 ? stderr : stdout);
        return argc < 2 ? 2 : 0;
    }
    if (g_str_equal(argv[1], "--version")) {
        puts("s2bsp " VRT_VERSION);
        return 0;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        if (g_str_equal(argv[1], commands[i].name))
            return run_command(&commands[i], argv + 2);
    report_usage("unknown command '%s'; the commands are run, check, translate, build, gen, "
                 "explain, compare, network and snb",
                 argv[1]);
}
