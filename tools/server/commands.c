#include "tools/server/commands.h"

#include "tools/server/checks.h"
#include "tools/server/inputs.h"
#include "tools/server/kept.h"
#include "tools/server/matching.h"
#include "tools/server/overview.h"
#include "tools/server/paths.h"
#include "tools/server/questions.h"
#include "tools/server/settings.h"
#include "tools/server/statements.h"
#include "tools/server/waiting.h"
#include "tools/server/workers.h"
#include "translator/library.h"
#include "translator/limits.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/io/guard.h"
#include "vertex_rt/run/options.h"

#include <errno.h>
#include <stdio.h>

typedef struct {
    char **words; /* after the name */
    Fields rows;
} Request;

static Statement *last_query;
static GPtrArray *held_statements;
static bool profiles_all;

static void ask(Statement *query, bool afresh)
{
    Statement *older = last_query;
    last_query = g_rc_box_acquire(query);
    g_clear_pointer(&older, statement_release);
    questions_ask(
        (Question){.query = query, .profiles = afresh || profiles_all, .recomputes = afresh});
}

/* ---- Statements ---- */

static void add_and_ask(const GPtrArray *statements, const char *file)
{
    statements_add(statements, file);
    settings_apply();
    EACH (Statement, statement, statements)
        if (statement->kind == STATEMENT_QUERY)
            ask(statement, false);
}

static void run_text(Request request)
{
    add_and_ask(statements_parse("<text>", request.words[0], 1, 1), NULL);
}

/* A client that gives rows or constants with a text does so between these two. */
static void define(Request request)
{
    char **words = request.words;
    GPtrArray *statements = statements_parse(words[1], words[0], 1, 1);
    g_clear_pointer(&held_statements, g_ptr_array_unref);
    if (g_str_equal(words[2], "cell"))
        statements_replace(statements);
    else if (g_str_equal(words[2], "file"))
        statements_add(statements, path_from_client(words[1]));
    else
        statements_add_once(statements);
    settings_apply();
    held_statements = g_ptr_array_ref(statements);
}

static void ask_held(Request request)
{
    (void)request;
    EACH (Statement, statement, held_statements)
        if (statement->kind == STATEMENT_QUERY)
            ask(statement, false);
}

static void read_file(Request request)
{
    char *algorithm =
        g_file_test(request.words[0], G_FILE_TEST_EXISTS) ? NULL : library_path(request.words[0]);
    request.words[0] = algorithm ? program_own(algorithm, g_free) : request.words[0];
    const char *path = path_from_client(request.words[0]);
    GString *text = g_string_set_size(program_string(), MAX_SOURCE_BYTES + 1);
    FILE *file = fopen(path, "rbe");
    g_string_set_size(text, file ? fread(text->str, 1, text->len, file) : 0);
    int error = !file || ferror(file) ? errno : 0;
    if (file)
        fclose(file);
    if (error)
        vrt_fail(request.words[0], "cannot read it: %s", g_strerror(error));
    if (strlen(text->str) < text->len)
        vrt_fail(request.words[0], "this is not UTF-8 text; if it is UTF-16, save it as UTF-8");
    add_and_ask(statements_parse(request.words[0], text->str, 1, 1), path);
}

static int place_in(const char *word)
{
    return (int)CLAMP(g_ascii_strtoll(word, NULL, 10), 1, G_MAXINT / 2);
}

static void enter_text(Request request)
{
    char **words = request.words;
    const GPtrArray *all =
        statements_parse(words[1], words[0], place_in(words[2]), place_in(words[3]));
    for (guint at = 0; at < all->len;) {
        Statement *first = all->pdata[at];
        GPtrArray *together = program_list(); /* one statement, or those of one import */
        do
            g_ptr_array_add(together, all->pdata[at++]);
        while (at < all->len && first->import &&
               !g_strcmp0(((Statement *)all->pdata[at])->import, first->import));
        if (!first->import && (first->kind == STATEMENT_RULE || first->kind == STATEMENT_FUNCTION))
            waiting_enter(first, words[4] != NULL), settings_apply();
        else
            add_and_ask(together, NULL);
    }
}

static void finish(Request request)
{
    (void)request;
    waiting_give_up(NULL);
    settings_give_up();
}

static void drop(Request request)
{
    for (char **name = request.words; *name; name++)
        statements_drop(*name);
    kept_sweep();
    workers_do_or_fail((Work){0});
}

/* ---- Data ---- */

static void open_session(Request request)
{
    settings_open(request.words);
}

static void load(Request request)
{
    Definition *table = table_named(request.words[0], true);
    Flags flags = flags_parse(options_input_flags(load_flags), request.words + 2, "see .help");
    g_autoptr(GPtrArray) words = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    if (flags_is_on(&flags, "--undirected") && flags.operands->len == 1 &&
        g_str_equal(flags.operands->pdata[0], table->name))
        g_ptr_array_set_size(flags.operands, 0); /* as run spells it */
    g_ptr_array_insert(flags.operands, 0, request.words[1]);
    options_add_input_words(words, &flags, table->name);
    kept_sweep();
    inputs_load(table, (char **)flags.operands->pdata, (char **)words->pdata,
                flags_is_on(&flags, "--replace"));
}

static void append(Request request)
{
    static const Flag known[] = {{"--replace", NULL, ""}, {"--undirected", NULL, ""}, {0}};
    Flags flags = flags_parse(known, request.words + 2, "it takes --replace and --undirected");
    if (flags.operands->len)
        report_usage("unexpected '%s' among the options", (char *)flags.operands->pdata[0]);
    kept_sweep();
    inputs_append(table_named(request.words[0], true),
                  (Appending){request.rows, *request.words[1] ? request.words[1] : NULL,
                              flags_is_on(&flags, "--replace"),
                              flags_is_on(&flags, "--undirected")});
}

static void clear(Request request)
{
    Definition *table = table_named(request.words[0], true);
    if (!inputs_exist(table))
        return;
    checks_give_names(table, false);
    inputs_drop(table);
    book_touch(table);
}

static void match(Request request)
{
    matching_send_places(table_named(request.words[0], true), request.words[1], request.words + 2);
}

static void set(Request request)
{
    settings_set(constant_named(request.words[0]), request.words[1]);
}

static void save(Request request)
{
    const Flag *known = flags_joined(NULL, run_flags, "--spreadsheet-safe");
    Flags flags = flags_parse(known, request.words + 2, "see .help");
    const char *path = path_from_client(request.words[1]);
    g_autoptr(GPtrArray) words = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    if (flags.operands->len)
        report_usage("unexpected '%s'; put a path with spaces in quotes",
                     (char *)flags.operands->pdata[0]);
    flags_pass_on(words, &flags, known);
    guard_forget();
    statements_guard_files();
    inputs_guard_files();
    guard_output(path, "saving to");
    questions_save(table_named(request.words[0], false), path, (char **)words->pdata);
}

/* ---- Looking ---- */

static void list_tables(Request request)
{
    (void)request;
    overview_send_tables();
}

static void list_names(Request request)
{
    (void)request;
    overview_send_names();
}

static void outline(Request request)
{
    overview_send_outline(statements_parse(request.words[1], request.words[0], 1, 1));
}

static Statement *query_in(const char *text)
{
    g_autofree char *completed = completed_query(text);
    const GPtrArray *statements = statements_parse("<query>", completed, 1, 1);
    if (statements->len != 1)
        report_usage("expected one query, such as 'Path[t](d)'");
    return statements->pdata[0];
}

static void explain(Request request)
{
    const char *text = request.words[0];
    bool is_name = text && !strpbrk(text, "[(");
    Question question = {.query = !text     ? last_query
                                  : is_name ? NULL
                                            : query_in(text),
                         .table = is_name ? table_named(text, false) : NULL};
    overview_send_lines("explanation", questions_explain(question, TRANSLATE_EXPLANATION));
}

/* The rule graph of the last query, for Graphviz. */
static void draw(Request request)
{
    (void)request;
    overview_send_lines("graph", questions_explain((Question){.query = last_query}, TRANSLATE_DOT));
}

static void profile(Request request)
{
    const char *text = request.words[0];
    if (text && (g_str_equal(text, "on") || g_str_equal(text, "off")))
        profiles_all = g_str_equal(text, "on");
    else if (text || last_query)
        ask(text ? query_in(text) : last_query, true);
    else
        profiles_all = true;
}

enum { ANY = G_MAXINT };

static const struct {
    const char *name, *form;
    guint least, most; /* words */
    void (*act)(Request request);
} commands[] = {
    {"open", "[OPTION]...", 0, ANY, open_session},
    {"run", "TEXT", 1, 1, run_text},
    {"enter", "TEXT PATH LINE COLUMN [tell]", 4, 5, enter_text},
    {"define", "TEXT PATH text|file|cell", 3, 3, define},
    {"ask", "nothing", 0, 0, ask_held},
    {"outline", "TEXT PATH", 2, 2, outline},
    {"finish", "nothing", 0, 0, finish},
    {"read", "FILE", 1, 1, read_file},
    {"load", "TABLE PATH [OPTION]...", 2, ANY, load},
    {"append", "TABLE SHARED [OPTION]...", 2, ANY, append},
    {"clear", "TABLE", 1, 1, clear},
    {"match", "TABLE COLUMNS TITLE...", 2, ANY, match},
    {"set", "NAME VALUE", 2, 2, set},
    {"save", "TABLE PATH", 2, ANY, save},
    {"drop", "NAME...", 1, ANY, drop},
    {"tables", "nothing", 0, 0, list_tables},
    {"names", "nothing", 0, 0, list_names},
    {"explain", "a query, a table or nothing", 0, 1, explain},
    {"draw", "nothing", 0, 0, draw},
    {"profile", "a query, on, off or nothing", 0, 1, profile},
};

void commands_do(char **words, Fields rows)
{
    for (size_t i = 0; *words && i < G_N_ELEMENTS(commands); i++) {
        if (!g_str_equal(*words, commands[i].name))
            continue;
        guint count = g_strv_length(words + 1);
        if (count < commands[i].least || count > commands[i].most)
            report_usage("%s takes %s", *words, commands[i].form);
        commands[i].act((Request){words + 1, rows});
        return;
    }
    report_usage("unknown command '%s'", *words ? *words : "");
}
