/* The s2bsp command: its help, and the choice of subcommand. */
#include "tools/cli/commands.h"
#include "tools/cli/usage.h"
#include "tools/compile/cache.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/spelling.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

/* The others are programs of their own, so that these need not load their libraries. */
static const struct {
    const char *name;
    int (*run)(const Flags *flags);
} built_in[] = {
    {"run", command_run},         {"check", command_check}, {"translate", command_translate},
    {"build", command_build},     {"gen", command_gen},     {"explain", command_explain},
    {"compare", command_compare}, {"snb", command_snb},     {"list", command_list},
    {"show", command_show}};

const char *only_operand(const Flags *flags, const char *command, const char *what)
{
    if (!flags->operands->len)
        report_usage("%s needs %s; see 's2bsp %s --help'", command, what, command);
    if (flags->operands->len > 1)
        report_usage("unexpected '%s'; see 's2bsp %s --help'", (char *)flags->operands->pdata[1],
                     command);
    return flags->operands->pdata[0];
}

static void print_overview(FILE *to)
{
    fputs("Usage: s2bsp COMMAND ...\n\nRuns SociaLite rules as vertex programs on Open MPI.\n\n"
          "Commands:\n",
          to);
    for (const Usage *usage = usages; usage->name; usage++)
        fprintf(to, "  %-10s %s\n", usage->name, usage->summary);
    fprintf(to, "\nOptions of run:\n%s\nExamples:\n", flags_help(usage_flags(usage_of("run"))));
    for (const Usage *usage = usages; usage->name; usage++)
        fputs(usage->examples, to);
    fputs("\n's2bsp COMMAND --help' describes one command; 's2bsp --version' prints the version.\n",
          to);
}

static bool is_help(const char *word)
{
    return g_str_equal(word, "--help") || g_str_equal(word, "-h");
}

/* `words` starts with the command's name. */
static int run_command(const Usage *usage, char **words)
{
    for (char **word = words; *word; word++)
        if (is_help(*word)) {
            const char *flags = flags_help(usage_flags(usage));
            printf("Usage: s2bsp %s%s%s\n\n%s.\n%s%s\nExamples:\n%s", usage->name,
                   *usage->form ? " " : "", usage->form, usage->summary, *flags ? "\n" : "", flags,
                   usage->examples);
            return 0;
        }
    for (size_t i = 0; i < G_N_ELEMENTS(built_in); i++)
        if (g_str_equal(built_in[i].name, usage->name)) {
            Flags flags = usage_parse(usage->name, words + 1);
            return built_in[i].run(&flags);
        }
    g_autofree char *program = g_strconcat("lib/s2bsp-", usage->name, NULL);
    *words = installed_path(program);
    execv(*words, words);
    vrt_fail(*words, "cannot run it: %s", g_strerror(errno));
}

static _Noreturn void refuse_command(const char *word)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (const Usage *usage = usages; usage->name; usage++)
        g_ptr_array_add(names, (char *)usage->name);
    const char *nearest = spelling_nearest(word, (const char *const *)names->pdata, names->len);
    g_autofree char *all = g_strjoinv(", ", (char **)names->pdata);
    if (nearest)
        report_usage("unknown command '%s'; did you mean '%s'?", word, nearest);
    report_usage("unknown command '%s'; the commands are %s", word, all);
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
    if (!usage_of(argv[1]))
        refuse_command(argv[1]);
    return run_command(usage_of(argv[1]), argv + 1);
}
