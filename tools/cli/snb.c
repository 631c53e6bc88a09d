/* The snb subcommand: runs a program of examples/snb for each type of query that is asked. */
#include "tools/cli/commands.h"
#include "tools/compile/cache.h"
#include "tools/snb/answers.h"
#include "tools/snb/queries.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/io/scratch.h"
#include "vertex_rt/run/options.h"
#include "vertex_rt/s2bsp.h"

#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

typedef struct {
    const char *table, *file, *columns;
    const char *types; /* of the queries that read it */
    bool for_replies;
} DataFile;

static const DataFile data_files[] = {
    {"Knows", "person_knows_person", "1,2", "1234", false},
    {"Creator", "comment_hasCreator_person", "1,2", "1", true},
    {"ReplyOf", "comment_replyOf_comment", "1,2", "1", true},
    {"Born", "person", "1,5", "2", false},
    {"Likes", "person_hasInterest_tag", "1,2", "23", false},
    {"Tag", "tag", "1,2", "24", false},
    {"Place", "place", "1,2", "3", false},
    {"PartOf", "place_isPartOf_place", "1,2", "3", false},
    {"Lives", "person_isLocatedIn_place", "1,2", "3", false},
    {"Studies", "person_studyAt_organisation", "1,2", "3", false},
    {"Works", "person_workAt_organisation", "1,2", "3", false},
    {"Seat", "organisation_isLocatedIn_place", "1,2", "3", false},
    {"About", "forum_hasTag_tag", "1,2", "4", false},
    {"Member", "forum_hasMember_person", "1,2", "4", false},
};

typedef struct {
    const char *folder, *query_file, *scratch;
    GPtrArray *options; /* those that run takes as they are */
    bool comments;
    Queries queries;
} Request;

static void read_flags(Request *request, const Flags *flags)
{
    if (flags->operands->len < 2)
        report_usage("snb needs DATA_DIR and QUERY_FILE; see 's2bsp snb --help'");
    if (flags->operands->len > 2)
        report_usage("unexpected '%s'; see 's2bsp snb --help'", (char *)flags->operands->pdata[2]);
    request->folder = flags->operands->pdata[0];
    request->query_file = flags->operands->pdata[1];
    request->comments = flags_is_on(flags, "--comments");
    flags_pass_on(request->options, flags, flags_joined(NULL, run_flags, "-n -t"));
}

static void add_setting(GStrvBuilder *command, const char *flag, const char *table,
                        const char *value)
{
    g_autofree char *setting = g_strconcat(table, "=", value, NULL);
    g_strv_builder_add_many(command, flag, setting, NULL);
}

static void add_data_file(GStrvBuilder *command, const Request *request, const DataFile *file)
{
    g_autofree char *name = g_strconcat(file->file, ".csv", NULL),
                    *path = g_build_filename(request->folder, name, NULL);
    if (file->for_replies && !request->queries.counts_replies) {
        add_setting(command, "-i", file->table, "/dev/null");
        return;
    }
    add_setting(command, "-i", file->table, path);
    add_setting(command, "--format", file->table, "table");
    add_setting(command, "--separator", file->table, "|");
    add_setting(command, "--quotes", file->table, "no");
    add_setting(command, "--columns", file->table, file->columns);
}

static char **command_for(const Request *request, int type)
{
    g_autoptr(GStrvBuilder) command = g_strv_builder_new();
    g_autoptr(GError) error = NULL;
    g_autofree char *name = g_strdup_printf("share/s2bsp/examples/snb/query%d.sl", type + 1),
                    *program = installed_path(name), *self = installed_path("bin/s2bsp");
    char *parameters = g_strdup_printf("%s/query%d.csv", request->scratch, type + 1);
    const GString *rows = request->queries.rows[type];
    scratch_add(parameters);
    if (!g_file_set_contents_full(parameters, rows->str, (gssize)rows->len, 0, 0600, &error))
        vrt_fail(NULL, "%s", error->message);
    g_strv_builder_add_many(command, self, "run", program, "--undirected", "Knows", "--format",
                            "Ask=table", "--separator", "Ask=,", "--header", "Ask=no", NULL);
    add_setting(command, "-i", "Ask", parameters);
    for (size_t i = 0; i < G_N_ELEMENTS(data_files); i++)
        if (strchr(data_files[i].types, '1' + type))
            add_data_file(command, request, &data_files[i]);
    g_strv_builder_addv(command, (const char **)request->options->pdata);
    return g_strv_builder_end(command);
}

/* Notes on headers and unused columns say nothing new about these files. */
static void print_all_but_notes(const char *messages)
{
    g_auto(GStrv) lines = g_strsplit(messages, "\n", 0);
    for (char **line = lines; *line; line++)
        if (**line && !g_str_has_prefix(*line, "s2bsp: note: "))
            fprintf(stderr, "%s\n", *line);
}

static int answer_type(const Queries *queries, int type, char **command)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *results = NULL, *messages = NULL;
    int status = 0;
    if (!g_spawn_sync(NULL, command, NULL, G_SPAWN_DEFAULT, NULL, NULL, &results, &messages,
                      &status, &error))
        vrt_fail(NULL, "%s", error->message);
    print_all_but_notes(messages);
    if (WIFSIGNALED(status))
        vrt_fail(NULL, "the program of query%d ended on a signal: %s", type + 1,
                 g_strsignal(WTERMSIG(status)));
    if (status == 0)
        answers_take(queries->answers, type, results);
    return WEXITSTATUS(status);
}

int command_snb(const Flags *flags)
{
    g_autoptr(GPtrArray) options = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GError) error = NULL;
    Request request = {.options = options};
    char **commands[QUERY_TYPES] = {0}, *scratch;
    int status = 0;
    read_flags(&request, flags);
    request.queries = queries_read(request.query_file);
    if (!(request.scratch = scratch = g_dir_make_tmp("s2bsp-snb-XXXXXX", &error)))
        vrt_fail(NULL, "%s", error->message);
    scratch_add(scratch);
    for (int type = 0; type < QUERY_TYPES; type++)
        commands[type] = request.queries.rows[type]->len ? command_for(&request, type) : NULL;
    for (int type = 0; type < QUERY_TYPES; type++) {
        if (commands[type] && status == 0)
            status = answer_type(&request.queries, type, commands[type]);
        g_strfreev(commands[type]);
    }
    if (status == 0)
        answers_print(request.queries.answers, request.comments);
    queries_free(&request.queries);
    return status;
}
