#include "vertex_rt/run/surveying.h"

#include "bsp/launch.h"
#include "bsp/world.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/io/survey.h"
#include "vertex_rt/run/bind.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

Table *table_for_parser(Declaration declared, VrtType of_ids)
{
    static const char letters[] = "ilfds";
    int width = (int)strlen(declared.types),
        required = width - (int)g_strv_length((char **)declared.defaults);
    Table *table = PROGRAM_NEW(Table, .name = declared.name, .width = width,
                               .space = PROGRAM_NEW(Space, .kind = SPACE_HASHED),
                               .columns = program_allocate((size_t)width * sizeof(Column)));
    for (int c = 0; c < width; c++)
        table->columns[c] = (Column){
            declared.columns[c],
            declared.ids >> c & 1 ? of_ids
                                  : (VrtType)(strchr(letters, declared.types[c]) - letters),
            .fallback = c < required ? NULL : declared.defaults[c - required]};
    return table;
}

static void copy_standard_input(void)
{
    char block[1 << 16];
    g_autofree char *path = NULL;
    g_autoptr(GError) error = NULL;
    int descriptor = g_file_open_tmp("s2bsp-input-XXXXXX", &path, &error);
    if (descriptor < 0)
        vrt_fail(input_name("-"), "cannot copy it: %s", error->message);
    unlink(path);
    FILE *copy = fdopen(descriptor, "wb");
    for (size_t size;
         (size = fread(block, 1, sizeof block, stdin)) > 0 && fwrite(block, 1, size, copy) == size;)
        continue;
    if (ferror(stdin) || ferror(copy) || fflush(copy) != 0 || dup2(descriptor, STDIN_FILENO) < 0 ||
        lseek(STDIN_FILENO, 0, SEEK_SET) < 0)
        vrt_fail(input_name("-"), "cannot copy it to %s: %s; with --ids it is not copied",
                 g_get_tmp_dir(), g_strerror(errno));
    fclose(copy);
}

static bool is_whole_file_on_stdin(void)
{
    struct stat file;
    return fstat(STDIN_FILENO, &file) == 0 && S_ISREG(file.st_mode) &&
           lseek(STDIN_FILENO, 0, SEEK_CUR) == 0;
}

/* A path that reads the input from its start and leaves it as it is, or NULL. Under a launcher,
 * each rank would see another standard input. */
static const char *path_to_survey(const char *path, bool may_copy)
{
    if (!is_stdin(path))
        return g_file_test(path, G_FILE_TEST_IS_REGULAR) ? path : NULL;
    if (bsp_launched())
        return NULL;
    if (may_copy && !is_whole_file_on_stdin())
        copy_standard_input();
    return is_whole_file_on_stdin() ? "/proc/self/fd/0" : NULL;
}

static Survey survey_one(Input input, Table *named)
{
    const char *path = input.path, *name = input_name(path);
    input.path = path_to_survey(path, named != NULL);
    Survey survey = {.columns = table_arity(input.table)};
    if (input.path)
        survey = survey_input(&input, named);
    else
        survey.has_names = named && (is_stdin(path) || g_file_test(path, G_FILE_TEST_EXISTS));
    if (survey.has_names && !input.path)
        report_note("%s can be read only once, so its ids are taken as names; --ids integers "
                    "says that they are not",
                    name);
    if (survey.name_line)
        report_note("%s:%" PRId64 " has an id that is no plain integer, so all ids are taken as "
                    "names; --ids integers does not take them so",
                    name, survey.name_line);
    return survey;
}

Findings survey_table(Declaration declared, const Options *options, IdChoice choice)
{
    Table *named = table_for_parser(declared, VRT_STRING),
          *table = choice == IDS_NAMES ? named : table_for_parser(declared, VRT_LONG);
    const GArray *inputs = bind_inputs_of(table, options);
    Findings findings = {declared.ids && choice == IDS_NAMES,
                         inputs->len ? table->width - table_required(table) : 0};
    for (guint i = 0; i < inputs->len; i++) {
        Input input = g_array_index(inputs, Input, i);
        bool is_open = declared.ids && choice == IDS_AS_FOUND && !findings.has_names;
        input.table = findings.has_names ? named : table;
        if (!is_open && !findings.absent_columns)
            break;
        Survey survey = survey_one(input, is_open ? named : NULL);
        findings.has_names |= survey.has_names;
        findings.absent_columns = MIN(findings.absent_columns, table->width - survey.columns);
    }
    return findings;
}
