#include "tools/server/checks.h"

#include "tools/server/client.h"
#include "tools/server/inputs.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"

enum { MOST_REMEMBERED_WARNINGS = 1024 };

static GHashTable *shown_warnings;
static char **named_scopes;

const char *const *checks_named_scopes(void)
{
    static const char *const none[] = {NULL};
    return named_scopes ? (const char *const *)named_scopes : none;
}

static void free_translation(void *translation)
{
    translation_free(translation);
    g_free(translation);
}

static InputTraits find_absent(void *unused, const TableForm *form)
{
    (void)unused;
    const Definition *table = book_find(DEFINES_TABLE, form->name);
    return (InputTraits){false, table ? inputs_absent_columns(table) : 0};
}

const Translation *translate_listing(const Listing *listing, TranslateGoal goal,
                                     TranslateOptions options)
{
    options.literal_prefix = listing->literal_prefix;
    options.named_scopes =
        goal == TRANSLATE_CHECK && options.examine ? NULL : checks_named_scopes();
    options.examine = goal == TRANSLATE_CHECK ? options.examine : find_absent;
    Translation translation =
        translate_text_with(LISTING_PATH, listing->text->str, listing->text->len, goal, options);
    return program_own(g_memdup2(&translation, sizeof translation), free_translation);
}

/* A message reaches up to the next error or warning. Those of a check that `passes` are shown. */
static const char *without_old_warnings(const char *messages, bool passes)
{
    GString *fresh = program_string();
    if (!*messages)
        return "";
    g_auto(GStrv) each =
        g_regex_split_simple("(?<=\n)(?=\\S.*?: (?:warning|error): )", messages, G_REGEX_RAW, 0);
    if (!shown_warnings)
        shown_warnings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (char **message = each; *message; message++) {
        if (!g_hash_table_contains(shown_warnings, *message))
            g_string_append(fresh, *message);
        if (passes && g_hash_table_size(shown_warnings) < MOST_REMEMBERED_WARNINGS)
            g_hash_table_add(shown_warnings, g_strdup(*message));
    }
    return fresh->str;
}

static InputTraits examine(void *unused, const TableForm *form)
{
    (void)unused;
    const Definition *table = book_find(DEFINES_TABLE, form->name);
    return (InputTraits){table && table->is_given_names, 0};
}

static const Translation *check(Contents contents, const Listing **listing)
{
    contents.is_for_checks = true;
    return translate_listing(*listing = listing_new(contents), TRANSLATE_CHECK,
                             (TranslateOptions){.examine = contents.settles_ids ? examine : NULL});
}

/* The error for an unknown table may suggest any other, so it is found again among all. */
static Verdict judge(Contents contents, const Translation **translation)
{
    const Listing *listing, *whole;
    const Translation *found = *translation = check(contents, &listing);
    if (found->has_only_gaps) {
        GPtrArray *roots = book_all();
        g_ptr_array_extend(roots, (GPtrArray *)contents.slice, NULL, NULL);
        contents.slice = book_below(roots, contents.change, NULL);
        const Translation *again = check(contents, &whole);
        if (again->has_only_gaps)
            found = again, listing = whole;
    }
    bool passes = found->output != NULL;
    Verdict verdict = {
        passes, found->has_only_gaps,
        without_old_warnings(listing_place_messages(listing, found->messages), passes),
        passes ? NULL : listing_blame(listing, found->messages)};
    if (passes)
        client_note(verdict.messages);
    return verdict;
}

void checks_require(Contents contents)
{
    Verdict verdict = judge(contents, &(const Translation *){NULL});
    if (!verdict.passes)
        client_fail(STATUS_ERROR, verdict.messages);
}

/* A fact passes if an earlier one of its table has values of the same types. */
static bool is_like_earlier_facts(const Change *change)
{
    EACH (Statement, statement, change->added) {
        const GPtrArray *earlier = book_definition_of(statement)->statements;
        guint at = statement->shape ? earlier->len : 0;
        while (at && g_strcmp0(((Statement *)earlier->pdata[at - 1])->shape, statement->shape) != 0)
            at--;
        if (!at)
            return false;
    }
    return !g_hash_table_size(change->removed);
}

/* A table whose types have changed has other rows. */
static void take_forms(const Inventory *inventory)
{
    while (inventory->forms->len) {
        TableForm *form = g_ptr_array_steal_index_fast(inventory->forms, 0);
        Definition *table = book_find(DEFINES_TABLE, form->name);
        if (table->form && !g_str_equal(table->form->types, form->types))
            book_touch(table);
        g_clear_pointer(&table->form, table_form_free);
        table->form = form;
    }
}

static bool may_have_ids(const GPtrArray *statements)
{
    EACH (Statement, statement, statements)
        EACH (char, name, statement->kind <= STATEMENT_CONSTANT ? statement->names : NULL)
            if (!g_ascii_strcasecmp(name, "id"))
                return true;
    return false;
}

/* Any rule may decide the type of ids far from it, so a program with ids is checked whole. */
static Contents affected_by(const Change *change)
{
    GPtrArray *roots = book_above(change);
    bool has_ids = may_have_ids(change->added);
    EACH (Definition, definition, book_all())
        has_ids = has_ids || may_have_ids(definition->statements);
    if (has_ids)
        g_ptr_array_extend(roots, book_all(), NULL, NULL);
    return (Contents){
        .slice = book_below(roots, change, NULL), .change = change, .settles_ids = has_ids};
}

static Verdict admit(Contents contents)
{
    const Translation *translation = NULL;
    Verdict verdict = judge(contents, &translation);
    if (!verdict.passes)
        return verdict;
    book_commit(contents.change);
    take_forms(translation->inventory);
    g_strfreev(named_scopes);
    named_scopes = contents.settles_ids ? g_strdupv(translation->inventory->named_scopes) : NULL;
    return verdict;
}

Verdict checks_admit(const Change *change)
{
    if (!is_like_earlier_facts(change))
        return admit(affected_by(change));
    book_commit(change);
    return (Verdict){.passes = true};
}

void checks_give_names(Definition *table, bool names)
{
    if (table->is_given_names == names)
        return;
    Change none = change_new();
    table->is_given_names = names;
    Verdict verdict = admit(affected_by(&none));
    if (verdict.passes)
        return;
    table->is_given_names = !names;
    client_complain(verdict.messages);
    vrt_fail(NULL, "the ids for %s are %s, which would cause the errors above", table->name,
             names ? "names" : "integers");
}
