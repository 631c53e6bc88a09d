/* A session gives the oracle's answers, in whatever order the queries come, and as rows are added.
 * S2BSP_TEST_PROGRAMS and S2BSP_TEST_SEED choose a longer or another run. */
#include "tests/random/model.h"
#include "tests/support/sessions.h"

#include <string.h>

enum { STEPS = 10 };

typedef struct {
    Model *model;
    GRand *random;
    S2bspSession *session;
} Trial;

static int pick(const Trial *trial, int count)
{
    return g_rand_int_range(trial->random, 0, count);
}

/* Half are for a whole table, which is then kept. Returns false after a wrong answer. */
static bool ask_something(const Trial *trial)
{
    Model *model = trial->model;
    ModelLiteral *query = &model->queries[0];
    const ModelTable *table = &model->tables[query->table = pick(trial, model->table_count)];
    bool is_whole = pick(trial, 2);
    for (int i = 0; i < table->arity; i++)
        query->terms[i] = !is_whole && i < table->group && pick(trial, 2)
                              ? (Term){VALUE, pick(trial, DOMAIN), table->sorts[i]}
                              : (Term){VARIABLE, i, table->sorts[i]};
    model->query_count = 1;
    const char *expected = model_results(model);
    return !expected ||
           EXPECT_OUTPUT(ask(trial->session, "?- %s.", atom_text(model, query, false)), expected);
}

/* As a fact, from a file, or as columns. */
static void add_row(const Trial *trial)
{
    int number = pick(trial, WEIGHTED + 1), way = pick(trial, 3);
    ModelTable *table = &trial->model->tables[number];
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(Tuple));
    g_autoptr(GString) line = g_string_new(NULL);
    ModelLiteral fact = {.table = number};
    S2bspColumn columns[COLUMNS];
    Tuple tuple = {{0}};
    for (int i = 0; i < table->arity; i++) {
        tuple.at[i] = pick(trial, DOMAIN);
        fact.terms[i] = (Term){VALUE, (int)tuple.at[i], NUMBER};
        columns[i] = (S2bspColumn){.type = S2BSP_LONG, .values = &tuple.at[i]};
    }
    g_array_append_val(table->given, tuple);
    append_rows(line, table, g_array_append_val(rows, tuple));
    if (way == 0)
        EXPECT_OUTPUT(ask(trial->session, "%s.", atom_text(trial->model, &fact, false)), "");
    else if (way == 1)
        EXPECT_OUTPUT(
            command(trial->session, "load T%d %s", number, scratch_file("row.txt", line->str)), "");
    else
        CU_ASSERT_EQUAL(s2bsp_append(trial->session, text("T%d", number), columns, table->arity, 1),
                        S2BSP_OK);
}

static Model *solvable_model(GRand *random)
{
    for (;;) {
        Model *model = model_generate(random);
        if (model_results(model))
            return model;
        model_free(model);
    }
}

static const char *way_for(int seed)
{
    return seed % 3 ? text("-n 1 %s", some_threads(seed / 3))
                    : text("-n %d --mode %s", 2 + seed / 3 % 2, all_modes[seed / 6 % 3]);
}

static void check_session(int seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)seed);
    g_autoptr(GString) inputs = g_string_new(NULL);
    Trial trial = {solvable_model(random), random, NULL};
    trial.model->query_count = 0;
    const char *program = model_program(trial.model, random, inputs);
    trial.session = session_open(text("%s%s", way_for(seed), inputs->str));
    bool is_right = EXPECT_OUTPUT(ask(trial.session, "%s", program), "");
    for (int step = 0; step < STEPS && is_right; step++) {
        if (pick(&trial, 5) == 0)
            add_row(&trial);
        is_right = ask_something(&trial);
    }
    EXPECT(is_right, "seed %d:\n%s", seed, program);
    session_close(trial.session);
    model_free(trial.model);
}

/* The rules come in any order, so many must wait for their tables. */
static void check_typing(int seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)seed);
    g_autoptr(GString) inputs = g_string_new(NULL), declarations = g_string_new(NULL),
                       others = g_string_new(NULL);
    g_autoptr(GRegex) heading = g_regex_new("^# .*\n", G_REGEX_MULTILINE, 0, NULL);
    Model *model = solvable_model(random);
    const char *program = model_program(model, random, inputs);
    g_auto(GStrv) lines = g_strsplit(program, "\n", -1);
    for (char **line = lines; *line; line++)
        g_string_append_printf(strstr(*line, " c0") ? declarations : others, "%s\n", *line);
    const char *script = scratch_file("typed.sl", text("%s%s", declarations->str, others->str));
    if (!EXPECT_OUTPUT(
            run_with_stdin(script, "s2bsp shell %s%s", way_for(seed), inputs->str),
            keep(g_regex_replace_literal(heading, model_results(model), -1, 0, "", 0, NULL))))
        EXPECT(false, "seed %d:\n%s", seed, read_file(script));
    model_free(model);
}

static void sessions_agree_with_the_oracle(void)
{
    int first = setting("S2BSP_TEST_SEED", 1), count = setting("S2BSP_TEST_PROGRAMS", 40);
    g_setenv("S2BSP_CFLAGS", "-O0 -Wall -Werror -Wno-tautological-compare", TRUE);
    g_setenv("S2BSP_BATCH_ROWS", "3", TRUE);
    for (int seed = first; seed < first + count; seed++) {
        if (seed % 4)
            check_session(seed);
        else
            check_typing(seed);
        test_forget();
    }
}

CU_TestInfo random_session_tests[] = {TEST(sessions_agree_with_the_oracle), CU_TEST_INFO_NULL};
