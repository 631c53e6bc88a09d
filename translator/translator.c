#include "translator/translator.h"

#include "translator/check/check.h"
#include "translator/emit/emit.h"
#include "translator/explain/explain.h"
#include "translator/lower/lower.h"
#include "translator/syntax/parser.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static Translation failure(const char *path, const char *reason)
{
    return (Translation){NULL, g_strdup_printf("%s: error: %s\n", path, reason), NULL};
}

static const char *run_stages(Program *program, TranslateGoal goal)
{
    if (!error_count())
        check_program(program);
    if (error_count() || goal == TRANSLATE_CHECK)
        return error_count() ? NULL : "";
    lower_program(program);
    const Plan *plan =
        goal == TRANSLATE_TRACED_C ? plan_traced_program(program) : plan_program(program);
    switch (goal) {
    case TRANSLATE_PLAN:
        return plan_text(plan);
    case TRANSLATE_EXPLANATION:
        return explain_text(plan);
    case TRANSLATE_DOT:
        return explain_dot(plan);
    case TRANSLATE_ANSWER_FORM:
        return answer_form(plan);
    default:
        return emit_program(plan);
    }
}

static char **included_paths(const Program *program)
{
    char **paths = g_new0(char *, list_size(program->includes) + 1);
    FOR_EACH (Include, include, program->includes)
        paths[include_index] = g_strdup(include->path);
    return paths;
}

Translation translate_text(const char *path, const char *text, size_t length, TranslateGoal goal)
{
    if (length > MAX_SOURCE_BYTES)
        return failure(path, "the program is larger than the limit of 4 MB");
    if (memchr(text, '\0', length))
        return failure(path, "this is not UTF-8 text; if it is UTF-16, save it as UTF-8");
    size_t mark = length >= 3 && !memcmp(text, "\xef\xbb\xbf", 3) ? 3 : 0;
    source_set(path, arena_text(text + mark, length - mark), length - mark);
    Program *program = parse_program();
    Translation translation = {g_strdup(run_stages(program, goal)), NULL, included_paths(program)};
    translation.messages = g_strdup(render_messages());
    arena_release();
    return translation;
}

Translation translate_file(const char *path, TranslateGoal goal)
{
    g_autofree char *text = g_malloc(MAX_SOURCE_BYTES + 1);
    FILE *file = fopen(path, "rb");
    size_t length = file ? fread(text, 1, MAX_SOURCE_BYTES + 1, file) : 0;
    int error = !file || ferror(file) ? errno : 0;
    if (file)
        fclose(file);
    if (!error)
        return translate_text(path, text, length, goal);
    g_autofree char *reason = g_strdup_printf("cannot read it: %s", g_strerror(error));
    return failure(path, reason);
}

bool is_translated_c(const char *text)
{
    g_auto(GStrv) words =
        g_strsplit("/\\*.{1,400}? as a vertex program, written by s2bsp\\.", " ", 0);
    g_autofree char *wrapped = g_strjoinv("[\\s*]+", words);
    return g_regex_match_simple(wrapped, text, G_REGEX_RAW | G_REGEX_ANCHORED | G_REGEX_DOTALL, 0);
}

void translation_free(Translation *translation)
{
    g_free(translation->output);
    g_free(translation->messages);
    g_strfreev(translation->included);
}
