#include "tools/shell/dot_commands.h"

#include "vertex_rt/base/spelling.h"
#include "vertex_rt/run/options.h"

#include <stdio.h>

const DotCommand dot_commands[] = {
    {".load", "TABLE PATH [OPTION]...", "add the rows of a file, or of a folder of parts", false,
     2},
    {".set", "NAME VALUE", "give a constant a value", false, 0},
    {".read", "FILE", "add a file's statements, in place of those it had before", false, 1},
    {".save", "TABLE PATH", "write a table, in the format that the name implies", false, 2},
    {".tables", "", "list the tables, with their rows where known", false, 0},
    {".drop", "NAME...", "forget a table's rules and rows, or a constant", false, 0},
    {".explain", "[QUERY|TABLE]", "show its plan; by default, the last query's", true, 0},
    {".profile", "[QUERY|on|off]", "run it afresh and time each rule; or time all queries", true,
     0},
    {".timer", "[on|off]", "show how long each query takes", false, 0},
    {".help", "", "show this", false, 0},
    {".quit", "", "end the session, as Ctrl-D does", false, 0},
    {".exit", "", NULL, false, 0},
    {0}};

const DotCommand *dot_command_named(const char *name)
{
    const DotCommand *command = dot_commands;
    while (command->name && !g_str_equal(command->name, name))
        command++;
    return command->name ? command : NULL;
}

bool is_dot_command(const char *line)
{
    line += strspn(line, " \t");
    return line[0] == '.' && g_ascii_isalpha(line[1]);
}

char *expanded_path(const char *path)
{
    return g_str_has_prefix(path, "~/") ? g_strconcat(g_get_home_dir(), path + 1, NULL)
                                        : g_strdup(path);
}

static void print_help(void)
{
    puts("A declaration, a rule or a query ends in a dot, and may take several lines:\n"
         "  Edge[long s]((long t)).\n"
         "  .load Edge edges.txt\n"
         "  Degree[v]($sum(1)) :- Edge[v](_).\n"
         "  ?- Degree[v](n) orderby n desc limit 5.\n\n"
         "A command takes one line. Ctrl-C stops a query.");
    for (const DotCommand *command = dot_commands; command->name; command++)
        if (command->help)
            printf("  %s %-*s %s\n", command->name, 27 - (int)strlen(command->name), command->form,
                   command->help);
    printf("\nOptions of .load:\n%s", flags_help(options_input_flags(load_flags)));
    fflush(stdout);
}

static void refuse(Shell *shell, const char *name)
{
    const char *names[G_N_ELEMENTS(dot_commands) - 1];
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        names[i] = dot_commands[i].name;
    const char *nearest = spelling_nearest(name, names, G_N_ELEMENTS(names));
    if (nearest)
        shell_complain(shell, "unknown command '%.60s'; did you mean '%s'?", name, nearest);
    else
        shell_complain(shell, "unknown command '%.60s'; see .help", name);
}

static void set_timer(Shell *shell, char *const *words)
{
    if (*words && (words[1] || !(g_str_equal(*words, "on") || g_str_equal(*words, "off"))))
        shell_complain(shell, ".timer takes on or off");
    else
        shell->times = !*words || g_str_equal(*words, "on");
}

static void pass_on(Shell *shell, const DotCommand *command, char *const *words)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    g_ptr_array_add(all, g_strdup(command->name + 1));
    for (int i = 0; words[i]; i++)
        g_ptr_array_add(all, command->first_path && i + 1 >= command->first_path
                                 ? expanded_path(words[i])
                                 : g_strdup(words[i]));
    shell_do(shell, (const char *const *)all->pdata, command->first_path);
}

/* Words are quoted as in a Unix shell, but nothing in them is run. */
static char **words_of(Shell *shell, const DotCommand *command, const char *text)
{
    g_autoptr(GError) error = NULL;
    char **words = NULL;
    if (!*text || command->takes_text)
        return g_strdupv((char *[]){*text ? (char *)text : NULL, NULL});
    if (g_shell_parse_argv(text, NULL, &words, &error))
        return words;
    if (error->code == G_SHELL_ERROR_EMPTY_STRING)
        return g_new0(char *, 1);
    shell_complain(shell, "%s: a quote is not closed", command->name);
    return NULL;
}

void dot_command_do(Shell *shell, const char *line)
{
    line += strspn(line, " \t");
    g_autofree char *name = g_strndup(line, strcspn(line, " \t\r\n")),
                    *rest = g_strdup(line + strlen(name));
    const DotCommand *command = dot_command_named(name);
    g_auto(GStrv) words = command ? words_of(shell, command, g_strstrip(rest)) : NULL;
    if (!command)
        refuse(shell, name);
    else if (g_str_equal(name, ".help"))
        print_help();
    else if (g_str_equal(name, ".quit") || g_str_equal(name, ".exit"))
        shell->has_ended = true;
    else if (words && g_str_equal(name, ".timer"))
        set_timer(shell, words);
    else if (words)
        pass_on(shell, command, words);
}
