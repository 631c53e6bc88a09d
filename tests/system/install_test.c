/* Installed copies, the Debian package, the man page and the completion. */
#include "tests/support/test.h"
#include "vertex_rt/s2bsp.h"

#include <string.h>

#define TOWNS "examples/sssp.sl -i Edge=examples/towns.txt"

static const char from_town_1[] = "1\t0\n2\t7\n3\t8.5\n4\t14.5\n5\t19.5\n6\t19\n7\t27.5\n8\t29.5\n";

static bool succeeded(Outcome outcome)
{
    return EXPECT(outcome.status == 0, "%s\n%s%s", outcome.command, outcome.out, outcome.err);
}

static char *checkout(void)
{
    return keep(g_file_read_link("/proc/self/cwd", NULL));
}

/* BUILD is relative where it can be, since make cannot take a space in it. */
static Outcome make(const char *arguments)
{
    const char *build = keep(g_path_get_dirname(built_path("bin")));
    if (g_str_has_prefix(build, text("%s/", checkout())))
        build += strlen(checkout()) + 1;
    return run("MAKEFLAGS= make -s BUILD=%s DESTDIR= %s", build, arguments);
}

static char *install(const char *name)
{
    char *prefix = scratch_path(name);
    succeeded(make(text("install PREFIX='%s'", prefix)));
    return prefix;
}

static void expect_example_to_run(const char *prefix)
{
    const char *folder = keep(g_path_get_dirname(scratch_file("my work/notes.txt", "")));
    const char *examples = text("%s/share/s2bsp/examples", prefix);
    for (int is_shell = 0; is_shell < 2; is_shell++)
        EXPECT_OUTPUT(run("-C '%s' S2BSP_CACHE=cache '%s/bin/s2bsp' %s '%s/sssp.sl' "
                          "-i 'Edge=%s/towns.txt' -n 2",
                          folder, prefix, is_shell ? "shell" : "run", examples, examples),
                      from_town_1);
}

static void an_installed_copy_runs_from_another_folder(void)
{
    const char *prefix = install("my tools");
    expect_example_to_run(prefix);
    scratch_file("my work/knows.csv", "from,to\nada,bo\nbo,ada\n");
    EXPECT_OUTPUT(
        run("-C '%s' '%s/bin/s2bsp' run pagerank knows.csv", scratch_path("my work"), prefix),
        "ada\t0.5\nbo\t0.5\n");
    EXPECT_OUTPUT(run("'%s/bin/s2bsp' --version", prefix), "s2bsp " VRT_VERSION "\n");
    EXPECT_OUTPUT(run("find '%s' ! -perm -o=r", prefix), "");
}

static void no_installed_file_names_the_checkout_or_destdir(void)
{
    const char *stage = scratch_path("a stage");
    succeeded(make(text("install PREFIX='/opt/r&d tools' DESTDIR='%s'", stage)));
    Outcome found = run("grep -rlwF -e '%s' -e '%s' '%s/opt/r&d tools'", checkout(), stage, stage);
    EXPECT(found.status == 1, "%s%s", found.out, found.err);
    EXPECT(make(text("install PREFIX=relative DESTDIR='%s/'", stage)).status != 0,
           "a relative PREFIX was accepted");
}

static void pkg_config_gives_the_flags_for_a_program(void)
{
    const char *query = text("PKG_CONFIG_PATH='%s/lib/pkgconfig' pkg-config", install("my libs"));
    const char *source = scratch_path("by-hand.c"), *program = scratch_path("by-hand");
    Outcome flags = run("%s --cflags --libs 's2bsp = " VRT_VERSION "'", query);
    if (succeeded(flags) && succeeded(run("s2bsp translate examples/sssp.sl -o '%s'", source)) &&
        succeeded(run("gcc '%s' -o '%s' %s", source, program, flags.out)))
        EXPECT_OUTPUT(run("'%s' -i Edge=examples/towns.txt", program), from_town_1);
}

static void the_session_example_builds_against_an_installed_copy(void)
{
    const char *prefix = install("my sessions"), *program = scratch_path("distances");
    const char *examples = text("%s/share/s2bsp/examples", prefix);
    Outcome flags =
        run("PKG_CONFIG_PATH='%s/lib/pkgconfig' pkg-config --cflags --libs s2bsp-session", prefix);
    if (succeeded(flags) && succeeded(run("gcc -Wall -Werror '%s/session/distances.c' -o '%s' %s",
                                          examples, program, flags.out)))
        EXPECT_OUTPUT(run("-C '%s' '%s'", examples, program),
                      "farthest from 1: 8, at 29.5\nfarthest from 2: 1, at 52.5\nfarthest from 3: "
                      "2, at 58\n");
}

static void uninstall_removes_its_own_files_and_no_others(void)
{
    const char *prefix = install("to remove");
    const char *own = scratch_file("to remove/share/s2bsp/mine.sl", "");
    succeeded(make(text("uninstall PREFIX='%s'", prefix)));
    EXPECT_OUTPUT(run("find '%s' ! -type d -o -name examples -o -name docs", prefix),
                  text("%s\n", own));
}

static void the_debian_package_holds_a_working_copy(void)
{
    const char *folder = scratch_path("my packages");
    if (!keep(g_find_program_in_path("dpkg-shlibdeps"))) {
        skip_test("dpkg-dev is not installed");
        return;
    }
    if (!succeeded(make(text("deb DEB_FOLDER='%s'", folder))))
        return;
    const char *package = files_in(folder, ".deb")[0];
    const char *depends = run("dpkg-deb --field '%s' Depends", package).out;
    EXPECT(strstr(depends, "libc6 (>=") && strstr(depends, " gcc,") &&
               strstr(depends, "openmpi-bin"),
           "Depends: %s", depends);
    EXPECT_OUTPUT(run("dpkg-deb --field '%s' Version", package), VRT_VERSION "\n");
    succeeded(run("dpkg-deb --extract '%s' '%s/root'", package, folder));
    expect_example_to_run(text("%s/root/usr", folder));
}

/* The first group of each match, NULL-terminated. */
static char **matches(const char *pattern, const char *subject)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    GPtrArray *found = g_ptr_array_new();
    g_regex_match(regex, subject, 0, &match);
    for (; g_match_info_matches(match); g_match_info_next(match, NULL))
        g_ptr_array_add(found, keep(g_match_info_fetch(match, 1)));
    EXPECT(found->len > 0, "nothing matches %s in:\n%s", pattern, subject);
    g_ptr_array_add(found, NULL);
    return (char **)keep((char *)g_ptr_array_free(found, FALSE));
}

static void the_man_page_has_every_command_and_option(void)
{
    const char *page = run("sed -e 's/\\\\-/-/g' -e 's/\\\\f.//g' packaging/s2bsp.1.in").out;
    char *help = run("s2bsp --help").out;
    for (char **command = matches("^  ([a-z]+)  ", help); *command; command++) {
        EXPECT(g_regex_match_simple(text("s2bsp %s\\s", *command), page, 0, 0),
               "the man page lacks %s", *command);
        help = text("%s%s", help, run("s2bsp %s --help", *command).out);
    }
    for (char **option = matches(" (--?[a-zA-Z][a-z-]*)", help); *option; option++)
        EXPECT(g_regex_match_simple(text("\\s%s[\\s,\\]]", *option), page, 0, 0),
               "the man page lacks %s", *option);
}

/* The words are split as bash splits them, and the last is the one being typed. */
static Outcome complete(const char *words)
{
    const char *script =
        scratch_file("complete.bash", "source packaging/completion.bash && cd \"$1\" && shift\n"
                                      "COMP_WORDS=(\"$@\") COMP_CWORD=$(($# - 1)) word=${!#}\n"
                                      "_s2bsp \"$1\" \"${word#=}\"\n"
                                      "printf '%s\\n' \"${COMPREPLY[@]}\" | LC_ALL=C sort\n");
    return run("bash '%s' '%s' s2bsp %s", script, scratch_path("typing"), words);
}

static void bash_completes_commands_options_and_files(void)
{
    static const char *const cases[][2] = {
        {"tr", "translate\n"},
        {"--v", "--version\n"},
        {"run --und", "--undirected\n"},
        {"translate --p", "--plan\n"},
        {"gen g", "grid\n"},
        {"run --mode a", "async\nauto\n"},
        {"run -n ''", "\n"},
        {"run my", "my data\nmy job.yaml\nmy job.yml\nmy rules.sl\n"},
        {"translate --plan 'my r'", "my rules.sl\n"},
        {"run -i my", "\n"},
        {"run -i Edge = 'my data/'", "my data/edges.txt\n"},
        {"run -i Edge =", "my data\nmy graph.txt\nmy job.yaml\nmy job.yml\nmy rules.sl\n"},
        {"run -D source =", "\n"},
        {"run --stats 'my g'", "my graph.txt\n"},
    };
    static const char *const files[] = {"data/edges.txt", "graph.txt", "job.yaml", "job.yml",
                                        "rules.sl"};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
        scratch_file(text("typing/my %s", files[i]), "");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        EXPECT_OUTPUT(complete(cases[i][0]), cases[i][1]);
}

static void what_is_missing_is_named_as_packages(void)
{
    const char *empty = scratch_path("nothing"), *program = scratch_path("needs-mpirun");
    EXPECT_ERROR(run("PATH='%s' S2BSP_CFLAGS=-DFRESH s2bsp run " TOWNS, empty), 1,
                 "apt-get install gcc libc6-dev");
    /* These flags hide the system's headers and libraries from the compiler. */
    EXPECT_ERROR(run("S2BSP_CFLAGS='--sysroot=\"%s\"' s2bsp run " TOWNS, empty), 1, "libc6-dev");
    EXPECT_ERROR(run("S2BSP_CC='sh \"%s\"' s2bsp run " TOWNS,
                     scratch_file("link-only.sh", "exec ld -nostdlib -o \"$0.out\" -lzstd\n")),
                 1, "cannot find -lzstd; on Debian, run: apt-get install");
    succeeded(run("s2bsp build examples/sssp.sl -o '%s'", program));
    EXPECT_ERROR(run("PATH='%s' '%s' -i Edge=examples/towns.txt -n 2", empty, program), 1,
                 "openmpi-bin");
}

static void a_library_that_the_user_names_is_not_blamed_on_packages(void)
{
    Outcome outcome = run("S2BSP_CFLAGS=-lno-such-library s2bsp run " TOWNS);
    EXPECT(outcome.status == 1 && strstr(outcome.err, "no-such-library") &&
               !strstr(outcome.err, "apt-get"),
           "%s", outcome.err);
}

CU_TestInfo install_tests[] = {
    TEST(an_installed_copy_runs_from_another_folder),
    TEST(no_installed_file_names_the_checkout_or_destdir),
    TEST(pkg_config_gives_the_flags_for_a_program),
    TEST(the_session_example_builds_against_an_installed_copy),
    TEST(uninstall_removes_its_own_files_and_no_others),
    TEST(the_debian_package_holds_a_working_copy),
    TEST(the_man_page_has_every_command_and_option),
    TEST(bash_completes_commands_options_and_files),
    TEST(what_is_missing_is_named_as_packages),
    TEST(a_library_that_the_user_names_is_not_blamed_on_packages),
    CU_TEST_INFO_NULL,
};
