#include "tools/server/questions.h"

#include "tools/server/answers.h"
#include "tools/server/bindings.h"
#include "tools/server/checks.h"
#include "tools/server/client.h"
#include "tools/server/inputs.h"
#include "tools/server/kept.h"
#include "tools/server/modules.h"
#include "tools/server/statements.h"
#include "tools/server/waiting.h"
#include "tools/server/workers.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"

enum { WORDS_OF_BARE_CONSTANT = 4 }; /* as in: const long source . */

static char **common_words;
static bool is_as_written;

/* One way to get an answer. */
typedef struct {
    Listing *listing;
    CompiledModule *module;
    Bindings *bindings;
} Route;

void questions_configure(char *const *words, bool as_written)
{
    common_words = g_strdupv((char **)words);
    is_as_written = as_written;
}

static GPtrArray *new_words(void)
{
    return program_own(g_ptr_array_new_null_terminated(1, NULL, TRUE),
                       (GDestroyNotify)g_ptr_array_unref);
}

/* ---- What it needs ---- */

static GPtrArray *roots_of(const Question *question)
{
    GPtrArray *roots = question->query   ? book_uses(question->query, NULL)
                       : question->table ? program_list()
                                         : book_all();
    if (question->table)
        g_ptr_array_add(roots, question->table);
    return roots;
}

static const GPtrArray *checked_slice(const Question *question)
{
    GPtrArray *names = question->query   ? question->query->tables
                       : question->table ? program_list()
                                         : NULL;
    if (question->table)
        g_ptr_array_add(names, question->table->name);
    if (waiting_give_up(names) || (question->table && client_has_complaints()))
        client_fail(STATUS_ERROR, "");
    statements_watch_includes();
    const GPtrArray *slice = book_below(roots_of(question), NULL, NULL);
    checks_require((Contents){.slice = slice, .query = question->query});
    return slice;
}

static void require_values(const GPtrArray *slice)
{
    EACH (Definition, used, slice) {
        const Statement *first = used->statements->len ? used->statements->pdata[0] : NULL;
        if (used->is_dropped)
            vrt_fail(NULL, "%s has been dropped; load it, or give it rules again", used->name);
        if (first && used->kind == DEFINES_TABLE && !inputs_entry(used) && !has_rules(used) &&
            !used->form->is_optional)
            vrt_fail(place_of(first),
                     "%s is read, but no rule derives it; give it an input with .load %s PATH",
                     used->name, used->name);
        if (first && used->kind == DEFINES_CONSTANT && !used->value &&
            first->words->len <= WORDS_OF_BARE_CONSTANT)
            vrt_fail(place_of(first),
                     "the constant '%s' has no value; give it one with .set %s VALUE", used->name,
                     used->name);
    }
}

/* ---- Choosing a route ---- */

static TranslateOptions options_for(const Question *question, const GPtrArray *slice,
                                    const GPtrArray *given)
{
    GPtrArray *inputs = new_words(), *undirected = new_words(), *outputs = new_words();
    EACH (Definition, table, slice) {
        bool is_given = given && g_ptr_array_find((GPtrArray *)given, table, NULL);
        if (is_given || inputs_exist(table))
            g_ptr_array_add(inputs, table->name);
        if (!is_given && inputs_are_undirected(table))
            g_ptr_array_add(undirected, table->name);
    }
    if (question->table)
        g_ptr_array_add(outputs, question->table->name);
    return (TranslateOptions){.as_written = is_as_written,
                              .inputs = (const char *const *)inputs->pdata,
                              .undirected = (const char *const *)undirected->pdata,
                              .outputs = (const char *const *)outputs->pdata};
}

/* Where a constant cannot stand for a literal, the query is compiled as it is. */
static Route route_for(const Question *question, const GPtrArray *given)
{
    const GPtrArray *slice = book_below(roots_of(question), NULL, given);
    TranslateOptions options = options_for(question, slice, given);
    Route route = {0};
    for (int lifts = true; lifts >= 0 && !(route.module && route.module->inventory); lifts--) {
        route.listing = listing_new((Contents){
            .slice = slice, .query = question->query, .given = given, .lifts_literals = lifts});
        route.module = modules_translate(route.listing, options);
    }
    if (route.module->inventory)
        route.bindings = bindings_new((Errand){route.listing, route.module->inventory, given,
                                               question->table ? question->table->name : NULL,
                                               question->recomputes});
    return route;
}

/* The kept tables that are nearest to the question. */
static GPtrArray *nearest_kept(const Question *question, const GPtrArray *slice)
{
    GPtrArray *kept = program_list(), *nearest = program_list();
    EACH (Definition, table, question->recomputes ? NULL : slice)
        if (kept_rows(table) >= 0 && !table->form->needs_loop)
            g_ptr_array_add(kept, table);
    EACH (Definition, table, book_below(roots_of(question), NULL, kept))
        if (g_ptr_array_find(kept, table, NULL))
            g_ptr_array_add(nearest, table);
    return nearest;
}

/* The rules are translated as run would do it, so one module serves whatever is kept. But the
 * optimiser may have dissolved a table that is kept. A second module then reads it as an input.
 * That is compiled only beside the first, so that no later query of this form waits for the
 * compiler. */
static Route choose_route(const Question *question, const GPtrArray *slice)
{
    Route plain = route_for(question, NULL), shorter = {0};
    const GPtrArray *kept = nearest_kept(question, slice);
    bool wastes = false;
    if (!plain.bindings)
        client_fail(STATUS_ERROR, listing_place_messages(plain.listing, plain.module->messages));
    EACH (Definition, table, kept)
        wastes |= !bindings_use_kept(plain.bindings, table);
    if (wastes)
        shorter = route_for(question, kept);
    bool takes_shorter = shorter.bindings && (shorter.module->path || !plain.module->path);
    modules_compile(plain.module, takes_shorter ? shorter.module : NULL);
    return takes_shorter ? shorter : plain;
}

/* ---- Running ---- */

static Outcome follow(Route route, GPtrArray *own_words, bool tidies_thoroughly)
{
    GPtrArray *words = new_words();
    for (char **word = common_words; *word; word++)
        g_ptr_array_add(words, *word);
    g_ptr_array_extend(words, own_words, NULL, NULL);
    EACH (char, define, route.listing->defines) {
        g_ptr_array_add(words, (char *)"-D");
        g_ptr_array_add(words, define);
    }
    Work work = {.tidies_thoroughly = tidies_thoroughly,
                 .folder = program_own(g_get_current_dir(), g_free),
                 .words = (char **)words->pdata,
                 .module = modules_bytes(route.module)};
    bindings_fill(route.bindings, &work);
    Outcome outcome = workers_do(work, route.listing);
    if (!outcome.status)
        bindings_keep(route.bindings, outcome.kept_rows);
    return outcome;
}

static Outcome run(const Question *question, const GPtrArray *slice, GPtrArray *words)
{
    kept_sweep();
    Outcome outcome = follow(choose_route(question, slice), words, false);
    if (outcome.status == STATUS_SHORTAGE && kept_make_room())
        outcome = follow(choose_route(question, slice), words, true);
    if (outcome.status)
        client_fail(outcome.status, outcome.error);
    return outcome;
}

/* Even a known answer waits for the workers, so that their loss shows at once. */
void questions_ask(Question question)
{
    const GPtrArray *slice = checked_slice(&question);
    GPtrArray *words = program_list();
    require_values(slice);
    Moment changed = book_last_change(slice);
    Message *known = question.profiles ? NULL : answers_find(question.query, changed);
    if (known) {
        workers_do_or_fail((Work){0});
        client_send(known);
        return;
    }
    if (question.profiles)
        g_ptr_array_add(words, (char *)"--profile");
    Outcome outcome = run(&question, slice, words);
    message_add_text(outcome.result, outcome.statistics);
    client_send(outcome.result);
    answers_add(question.query, changed, outcome.result);
    program_release(outcome.result);
}

void questions_save(Definition *table, const char *path, char *const *options)
{
    Question question = {.table = table};
    const GPtrArray *slice = checked_slice(&question);
    GPtrArray *words = program_list();
    require_values(slice);
    g_ptr_array_add(words, (char *)"-o");
    g_ptr_array_add(words, program_own(g_strconcat(table->name, "=", path, NULL), g_free));
    for (; *options; options++)
        g_ptr_array_add(words, *options);
    run(&question, slice, words);
}

const char *questions_explain(Question question, TranslateGoal goal)
{
    const GPtrArray *slice = checked_slice(&question);
    const Listing *listing = listing_new((Contents){.slice = slice, .query = question.query});
    TranslateOptions options = question.query || question.table
                                   ? options_for(&question, slice, NULL)
                                   : (TranslateOptions){.as_written = is_as_written};
    const Translation *translation = translate_listing(listing, goal, options);
    if (!translation->output)
        client_fail(STATUS_ERROR, listing_place_messages(listing, translation->messages));
    return listing_place_lines(listing, translation->output);
}
