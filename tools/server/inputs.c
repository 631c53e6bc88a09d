#include "tools/server/inputs.h"

#include "tools/compile/declaration.h"
#include "tools/server/checks.h"
#include "tools/server/client.h"
#include "tools/server/columns_check.h"
#include "tools/server/kept.h"
#include "tools/server/paths.h"
#include "tools/server/workers.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/io/guard.h"
#include "vertex_rt/session/columns.h"

typedef struct {
    char *folder, **words;
    GPtrArray *paths, *stamps; /* the first are absolute */
} Load;

typedef struct {
    GPtrArray *loads;
    GString *pending;  /* rows that are appended, but not yet with the workers */
    bool has_appended; /* to the entry, so that the files alone cannot restore it */
    char *loss;        /* why the rows are gone, or NULL */

    uint64_t entry;
    int64_t rows;
    int absent_columns;                 /* which the entry need not store */
    char *types, **columns, **defaults; /* of the table, when it was given its rows */
    bool counts_rows;
} Input;

static GHashTable *inputs; /* by definition */

static void free_load(void *freed)
{
    Load *load = freed;
    g_free(load->folder);
    g_strfreev(load->words);
    g_ptr_array_unref(load->paths);
    g_ptr_array_unref(load->stamps);
    g_free(load);
}

static void free_input(void *freed)
{
    Input *input = freed;
    workers_drop(input->entry);
    g_ptr_array_unref(input->loads);
    g_string_free(input->pending, TRUE);
    g_free(input->loss);
    g_free(input->types);
    g_strfreev(input->columns);
    g_strfreev(input->defaults);
    g_free(input);
}

static Input *input_of(const Definition *table)
{
    if (!inputs)
        inputs = g_hash_table_new_full(NULL, NULL, NULL, free_input);
    return g_hash_table_lookup(inputs, table);
}

static void take_form(Input *input, const TableForm *form)
{
    g_free(input->types);
    g_strfreev(input->columns);
    g_strfreev(input->defaults);
    input->types = g_strdup(form->types);
    input->columns = g_strdupv(form->columns);
    input->defaults = g_strdupv(form->defaults);
    input->counts_rows = form->counts_rows;
}

static Input *new_input(const Definition *table)
{
    Input *input = g_new(Input, 1);
    *input = (Input){.loads = g_ptr_array_new_with_free_func(free_load),
                     .pending = g_string_new(NULL),
                     .absent_columns = MOST_ROW_COLUMNS};
    take_form(input, table->form);
    g_hash_table_insert(inputs, (void *)table, input);
    return input;
}

void inputs_drop(const Definition *table)
{
    if (input_of(table))
        g_hash_table_remove(inputs, table);
}

static gboolean is_gone(void *table, void *input, void *unused)
{
    (void)input, (void)unused;
    return !((Definition *)table)->statements->len;
}

void inputs_sweep(void)
{
    if (inputs)
        g_hash_table_foreach_remove(inputs, is_gone, NULL);
}

/* ---- Work ---- */

static char **without_last(char **words, int count)
{
    guint kept = g_strv_length(words) - (guint)count;
    char **fewer = program_allocate((kept + 1) * sizeof *fewer);
    return memcpy(fewer, words, kept * sizeof *fewer);
}

/* Returns a new entry, with the rows of `older`, which may be 0, and those that `work` brings. It
 * leaves out the `absent` last columns. */
static uint64_t extend(const Definition *table, uint64_t older, Work work, int absent,
                       int64_t *rows)
{
    const TableForm *form = table->form;
    Binding input = {.entry = older}, offer = {.entry = workers_new_entry()};
    absent = MIN(absent, (int)g_strv_length(form->defaults));
    work.inputs = (Bytes){&input, sizeof input};
    work.offers = (Bytes){&offer, sizeof offer};
    work.schema =
        (Schema){form->name,
                 program_own(g_strndup(form->types, strlen(form->types) - (size_t)absent), g_free),
                 without_last(form->columns, absent),
                 without_last(form->defaults, absent),
                 form->counts_rows,
                 form->has_range,
                 form->low,
                 form->high};
    Outcome outcome = workers_do(work, NULL);
    if (outcome.status == STATUS_SHORTAGE && kept_make_room()) {
        work.tidies_thoroughly = true;
        outcome = workers_do(work, NULL);
    }
    if (outcome.status)
        client_fail(outcome.status, outcome.error);
    workers_drop(older);
    *rows = outcome.kept_rows[0];
    return offer.entry;
}

static Work work_of_load(const Load *load)
{
    return (Work){.folder = load->folder, .words = load->words};
}

/* ---- Loading again ---- */

static const char *changed_file(const Input *input)
{
    EACH (Load, load, input->loads)
        for (guint i = 0; i < load->paths->len; i++) {
            g_autofree char *stamp = path_stamp(load->paths->pdata[i]);
            if (!stamp || g_strcmp0(stamp, load->stamps->pdata[i]) != 0)
                return load->paths->pdata[i];
        }
    return NULL;
}

/* Rows are stored by their types, and equal ones only once unless each counts. A header is matched
 * by the columns' names. */
static bool is_current(const Definition *table, const Input *input)
{
    return g_str_equal(input->types, table->form->types) &&
           (!input->loads->len || g_strv_equal((const char *const *)input->columns,
                                               (const char *const *)table->form->columns)) &&
           g_strv_equal((const char *const *)input->defaults,
                        (const char *const *)table->form->defaults) &&
           input->counts_rows == table->form->counts_rows &&
           (workers_hold(input->entry) || !(input->loads->len || input->has_appended));
}

static void note_any_loss(const Definition *table, Input *input)
{
    bool is_retyped = !g_str_equal(input->types, table->form->types);
    const char *cause = input->entry && !workers_hold(input->entry)
                            ? "were lost with the workers"
                            : "do not suit its new definition";
    if (input->loss || is_current(table, input))
        return;
    const char *file = changed_file(input);
    if (input->has_appended || (is_retyped && input->pending->len))
        input->loss =
            g_strdup_printf("the rows that were appended to %s %s; give it all of its rows again",
                            table->name, cause);
    else if (file)
        input->loss =
            g_strdup_printf("the rows of %s %s, and %s is not as it was; load the table again",
                            table->name, cause, file);
    if (input->loss)
        workers_drop(input->entry), input->entry = 0;
}

static void drop_entry(void *entry)
{
    workers_drop(*(uint64_t *)entry);
    g_free(entry);
}

/* The entry is replaced only when all of the files are in. */
static void load_again(const Definition *table, Input *input)
{
    uint64_t *entry = program_own(g_new0(uint64_t, 1), drop_entry);
    int64_t rows = 0;
    EACH (Load, load, input->loads)
        *entry = extend(table, *entry, work_of_load(load), input->absent_columns, &rows);
    workers_drop(input->entry);
    input->entry = *entry;
    *entry = 0;
    input->rows = rows;
    take_form(input, table->form);
}

static void refuse_if_no_input(const Definition *table)
{
    if (table->form && table->form->takes_no_input)
        vrt_fail(NULL,
                 "%s has several aggregates, so it takes no input; load the rows into a table of "
                 "their own",
                 table->name);
}

/* Returns NULL if the table has no input. A lost one is an error, unless it is to be `replaced`. */
static Input *current_input(const Definition *table, bool replaced)
{
    Input *input = input_of(table);
    if (input || replaced)
        refuse_if_no_input(table);
    if (!input)
        return NULL;
    note_any_loss(table, input);
    if (input->loss && !replaced)
        vrt_fail(NULL, "%s", input->loss);
    if (!input->loss && !is_current(table, input))
        load_again(table, input);
    return input->loss ? NULL : input;
}

uint64_t inputs_entry(const Definition *table)
{
    Input *input = current_input(table, false);
    if (!input || !input->pending->len)
        return input ? input->entry : 0;
    const char *rows = input->pending->str;
    input->entry =
        extend(table, input->entry, (Work){.appended = {0, rows, rows + input->pending->len}},
               input->absent_columns, &input->rows);
    input->has_appended = true;
    g_string_free(input->pending, TRUE);
    input->pending = g_string_new(NULL);
    return input->entry;
}

/* ---- Adding rows ---- */

static Load *new_load(const Definition *table, char *const *paths, char *const *words)
{
    g_autoptr(GStrvBuilder) all = g_strv_builder_new();
    Load *load = program_own(g_new0(Load, 1), free_load);
    load->folder = g_get_current_dir();
    load->paths = g_ptr_array_new_with_free_func(g_free);
    load->stamps = g_ptr_array_new_with_free_func(g_free);
    for (; *paths; paths++) {
        const char *path = path_from_client(*paths);
        g_autofree char *setting = g_strconcat(table->name, "=", path, NULL);
        g_strv_builder_add_many(all, "-i", setting, NULL);
        g_ptr_array_add(load->paths, g_path_is_absolute(path)
                                         ? g_strdup(path)
                                         : g_build_filename(load->folder, path, NULL));
        g_ptr_array_add(load->stamps, path_stamp(path));
    }
    g_strv_builder_addv(all, (const char **)words);
    load->words = g_strv_builder_end(all);
    return load;
}

/* `input` is NULL if the table has none, or is to lose it. */
static Input *input_to_add_to(Definition *table, Input *input, int absent_columns)
{
    if (!input && input_of(table) && input_of(table)->loss)
        report_note("%s starts afresh, without the rows that it has lost", table->name);
    table->is_dropped = false;
    book_touch(table);
    input = input ? input : new_input(table);
    input->absent_columns = MIN(input->absent_columns, absent_columns);
    return input;
}

static Findings survey(const Definition *table, const Load *load)
{
    const TableForm *form = table->form;
    Options options;
    if (!form->ids && !*form->defaults)
        return (Findings){false, 0};
    Flags flags = flags_parse(run_flags, load->words, "see .help");
    options_init(&options);
    options_take(&options, &flags);
    return survey_table(declaration_of(form), &options, IDS_AS_FOUND);
}

/* `letter` is 'l' for integers, or 's' for names. */
static bool has_ids_of(const TableForm *form, char letter)
{
    return form->ids && form->types[__builtin_ctzll(form->ids)] == letter;
}

/* Ids stay names for as long as the table has any rows that were given as names. Files can
 * be read again as names, but appended integers would be lost. */
static bool has_names_after(const Definition *table, bool adds_names, bool replace)
{
    const Input *input = replace ? NULL : input_of(table);
    if (adds_names && input && (input->has_appended || input->pending->len) &&
        has_ids_of(table->form, 'l'))
        vrt_fail(NULL,
                 "these ids are names, but those that were appended to %s are integers; append "
                 "them as strings, or give the names first",
                 table->name);
    return adds_names || (table->is_given_names && input);
}

/* Loads the rows of `work` at once. */
static Input *add_now(Definition *table, Work work, int absent, bool replace)
{
    Input *input = replace ? NULL : current_input(table, true);
    int64_t rows;
    if (replace)
        refuse_if_no_input(table);
    uint64_t entry = extend(table, input ? input->entry : 0, work,
                            input ? MIN(absent, input->absent_columns) : absent, &rows);
    if (replace)
        inputs_drop(table);
    input = input_to_add_to(table, input, absent);
    input->entry = entry;
    input->rows = rows;
    take_form(input, table->form);
    return input;
}

void inputs_load(Definition *table, char *const *paths, char *const *words, bool replace)
{
    Load *load = new_load(table, paths, words);
    Findings found = survey(table, load);
    checks_give_names(table, has_names_after(table, found.has_names, replace));
    Input *input = add_now(table, work_of_load(load), found.absent_columns, replace);
    g_ptr_array_add(input->loads, g_memdup2(load, sizeof *load));
    *load = (Load){.paths = g_ptr_array_new(), .stamps = g_ptr_array_new()};
}

static bool has_strings_as_ids(const TableForm *form, const Rows *rows)
{
    for (int c = 0; c < rows->width && rows->count; c++)
        if (form->ids >> c & 1 && rows->columns[c].type == S2BSP_STRING)
            return true;
    return false;
}

/* Many small batches cost one visit to the workers, when the table is next read. Ids may be names
 * for another table's sake, so the rows are checked again if the rules have decided so. */
void inputs_append(Definition *table, Appending appending)
{
    Fields rows = appending.shared ? columns_map(appending.shared) : appending.rows, copy = rows;
    Rows columns = fields_rows(&copy);
    bool has_names =
        has_names_after(table, has_strings_as_ids(table->form, &columns), appending.replace);
    columns_check(table->form, &columns, has_names, appending.both_ways);
    checks_give_names(table, has_names);
    if (!has_names && has_ids_of(table->form, 's'))
        columns_check(table->form, &columns, true, false);
    int absent = (int)strlen(table->form->types) - columns.width;
    if (!appending.shared && !appending.replace && !appending.both_ways) {
        Input *input = input_to_add_to(table, current_input(table, true), absent);
        g_string_append_len(input->pending, rows.at, rows.end - rows.at);
        return;
    }
    Work work = {.appends_both_ways = appending.both_ways};
    if (appending.shared && workers_are_local())
        work.shared = appending.shared;
    else
        work.appended = rows;
    add_now(table, work, absent, appending.replace)->has_appended = true;
}

/* ---- Asking ---- */

bool inputs_exist(const Definition *table)
{
    return input_of(table) != NULL;
}

int inputs_absent_columns(const Definition *table)
{
    const Input *input = input_of(table);
    return input ? MIN(input->absent_columns, (int)g_strv_length(table->form->defaults)) : 0;
}

int64_t inputs_rows(const Definition *table)
{
    Input *input = input_of(table);
    if (input)
        note_any_loss(table, input);
    return input && !input->loss && inputs_entry(table) ? input->rows : -1;
}

bool inputs_are_undirected(const Definition *table)
{
    const Input *input = input_of(table);
    bool all = input && !input->has_appended && !input->pending->len;
    EACH (Load, load, input ? input->loads : NULL)
        all &= g_strv_contains((const char *const *)load->words, "--undirected");
    return all;
}

void inputs_guard_files(void)
{
    EACH (Definition, table, book_all())
        EACH (Load, load, input_of(table) ? input_of(table)->loads : NULL)
            EACH (char, path, load->paths) {
                g_autofree char *what = g_strconcat("the input of ", table->name, NULL);
                guard_source_or_parts(path, what);
            }
}
