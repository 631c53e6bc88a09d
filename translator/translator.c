#include "translator/translator.h"

#include "translator/check/check.h"
#include "translator/emit/emit.h"
#include "translator/explain/explain.h"
#include "translator/inventory/make.h"
#include "translator/lower/lower.h"
#include "translator/rewrite/rewrite.h"
#include "translator/syntax/parser.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static Translation failure(const char *path, const char *reason)
{
    return (Translation){NULL, g_strdup_printf("%s: error: %s\n", path, reason), NULL, false, NULL};
}

static const Plan *plan_of(Program *program, TranslateGoal goal, const TranslateOptions *options)
{
    PlanKind kind = goal == TRANSLATE_TRACED_C ? PLAN_TRACED
                    : options->as_written      ? PLAN_AS_WRITTEN
                                               : PLAN_BY_COST;
    lower_program(program);
    if (kind == PLAN_BY_COST)
        rewrite_lowered_loops(program);
    Plan *plan = plan_program(program, kind);
    plan->is_queries_only = options->queries_only;
    if (options->literal_prefix)
        plan_for_session(plan);
    else
        leave_round_files(plan);
    return plan;
}

static void rewrite(Program *program, TranslateGoal goal, const TranslateOptions *options, bool all)
{
    static const char *const no_names[] = {NULL};
    prepare_program(program);
    if (!options->as_written && goal != TRANSLATE_TRACED_C && goal != TRANSLATE_ANSWER_FORM)
        rewrite_program(program,
                        options->queries_only
                            ? (Interface){no_names, NULL, no_names, no_names, false}
                            : (Interface){options->inputs, options->undirected, options->outputs,
                                          options->filters, all},
                        options->pass);
}

/* A decimal literal may meet a float, which a constant of type double may not. */
static void type_literals(Program *program, const char *prefix)
{
    FOR_EACH (Constant, constant, program->constants)
        if (constant->type == TYPE_DOUBLE && g_str_has_prefix(constant->name, prefix))
            constant->type = TYPE_REAL;
}

static bool follows_input(const Table *table)
{
    FOR_EACH (Column, column, table->columns)
        if (column->is_id || column->fallback)
            return true;
    return false;
}

/* A table that -o asks for is written with all of its columns. */
static void fit_to_inputs(Program *program, const TranslateOptions *options)
{
    program->has_fixed_ids = options->named_scopes != NULL;
    for (const char *const *scope = options->named_scopes; scope && *scope; scope++)
        list_add(program->named_scopes, *scope);
    FOR_EACH (Table, table, program->tables) {
        if (!options->examine || !follows_input(table))
            continue;
        TableForm *form = table_form_new(table);
        InputTraits traits = options->examine(options->examiner, form);
        table_form_free(form);
        table->is_given_names = traits.has_names;
        if (!options->outputs || !g_strv_contains(options->outputs, table->name))
            table->absent_columns = traits.absent_columns;
    }
}

static Program *checked_program(const TranslateOptions *options)
{
    Program *program = parse_program(options->queries);
    if (!error_count())
        fit_to_inputs(program, options);
    if (options->literal_prefix)
        type_literals(program, options->literal_prefix);
    if (!error_count())
        check_program(program);
    return program;
}

/* C that may be run with any -i and -o needs a second version of the rules, for the tables that the
 * first is closed to. Returns NULL if there are none. */
static Program *whole_version(const Program *first, const TranslateOptions *options)
{
    if (options->inputs || options->queries_only ||
        !(list_size(first->closed_to_input) + list_size(first->closed_to_output)))
        return NULL;
    Program *program = checked_program(options);
    if (error_count())
        return NULL;
    rewrite(program, TRANSLATE_C, options, true);
    return program;
}

static const char *run_stages(Program *program, TranslateGoal goal, const TranslateOptions *options,
                              Inventory *inventory)
{
    if (error_count() || goal == TRANSLATE_CHECK)
        return error_count() ? NULL : "";
    rewrite(program, goal, options, false);
    /* Two versions of a large program take long to compile, which only a smaller search repays. */
    Program *only =
        program->is_large && !program->drops_recursion ? whole_version(program, options) : NULL;
    program = only ? only : program;
    if (goal == TRANSLATE_RULES)
        return program_text(program);
    const Plan *plan = plan_of(program, goal, options);
    if (inventory)
        inventory_add_plan(inventory, plan);
    if (goal == TRANSLATE_EXPLANATION || goal == TRANSLATE_DOT)
        name_for_readers(plan);
    switch (goal) {
    case TRANSLATE_PLAN:
        return plan_text(plan);
    case TRANSLATE_EXPLANATION:
        return explain_text(plan);
    case TRANSLATE_DOT:
        return explain_dot(plan);
    case TRANSLATE_ANSWER_FORM:
        return answer_form(plan);
    default: {
        Program *second = only ? NULL : whole_version(program, options);
        const Plan *whole = second ? plan_of(second, TRANSLATE_C, options) : NULL;
        return error_count() ? NULL : emit_program(plan, whole);
    }
    }
}

static char **included_paths(const Program *program)
{
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    FOR_EACH (Include, include, program->includes)
        g_strv_builder_add(paths, include->path);
    FOR_EACH (char, path, program->modules)
        g_strv_builder_add(paths, path);
    return g_strv_builder_end(paths);
}

Translation translate_text_with(const char *path, const char *text, size_t length,
                                TranslateGoal goal, TranslateOptions options)
{
    if (length > MAX_SOURCE_BYTES)
        return failure(path, "the program is larger than the limit of 4 MB");
    if (memchr(text, '\0', length))
        return failure(path, "this is not UTF-8 text; if it is UTF-16, save it as UTF-8");
    size_t mark = length >= 3 && !memcmp(text, "\xef\xbb\xbf", 3) ? 3 : 0;
    source_set(path, arena_text(text + mark, length - mark), length - mark);
    Program *program = checked_program(&options);
    Inventory *inventory = options.literal_prefix && !error_count() ? inventory_new(program) : NULL;
    const char *checked = render_messages(),
               *output = run_stages(program, goal, &options, inventory);
    Translation translation = {g_strdup(output), g_strdup(output ? checked : render_messages()),
                               included_paths(program), errors_are_gaps(), inventory};
    arena_release();
    return translation;
}

Translation translate_file_with(const char *path, TranslateGoal goal, TranslateOptions options)
{
    g_autofree char *text = g_malloc(MAX_SOURCE_BYTES + 1);
    FILE *file = fopen(path, "rb");
    size_t length = file ? fread(text, 1, MAX_SOURCE_BYTES + 1, file) : 0;
    int error = !file || ferror(file) ? errno : 0;
    if (file)
        fclose(file);
    if (!error)
        return translate_text_with(path, text, length, goal, options);
    g_autofree char *reason = g_strdup_printf("cannot read it: %s", g_strerror(error));
    return failure(path, reason);
}

Translation translate_text(const char *path, const char *text, size_t length, TranslateGoal goal)
{
    return translate_text_with(path, text, length, goal, (TranslateOptions){0});
}

Translation translate_file(const char *path, TranslateGoal goal)
{
    return translate_file_with(path, goal, (TranslateOptions){0});
}

const char *const *translate_pass_names(void)
{
    return pass_names;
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
    g_clear_pointer(&translation->inventory, inventory_free);
}
