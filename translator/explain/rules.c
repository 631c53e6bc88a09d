/* A table's rules in words: their hops, messages, combiner and shortcuts. */
#include "translator/explain/explainer.h"

static const char *combiner_text(const Table *table)
{
    static const char *const effects[] = {[FN_MIN] = "keeps the smallest value",
                                          [FN_MAX] = "keeps the largest value",
                                          [FN_BITOR] = "keeps the bits that any value has",
                                          [FN_BITAND] = "keeps the bits that all values have",
                                          [FN_USER_MEET] = "folds the values into one",
                                          [FN_SUM] = "adds the values up"};
    if (table->ranked_column >= 0)
        return arena_printf("none: $rank sorts and numbers the rows of %s after the epoch",
                            table->name);
    if (!table->aggregate)
        return arena_printf(table->multiset ? "none: %s keeps repeated rows"
                                            : "none: %s is a set, so a repeated row is dropped",
                            table->name);
    List *group = list_new();
    for (int column = 0; column < group_size(table); column++)
        list_add(group, column_at(table, column)->name);
    return arena_printf("$%s %s%s%s", table->aggregate->name,
                        effects[MIN(table->aggregate->kind, FN_SUM)],
                        list_size(group) ? " for each " : "", list_join(group, ", "));
}

static const char *way_text(const Step *step)
{
    const char *name = step->table ? step->table->name : NULL;
    switch (step->way) {
    case WAY_MARKS:
        return arena_printf("marks: this vertex's rows of %s are marked once, so that each test is "
                            "one look-up",
                            name);
    case WAY_INTERSECTION:
        return arena_printf("intersection: the rows of %s are held as bits, and those of %s are "
                            "run past them",
                            step->held->table->name, name);
    case WAY_NEIGHBOURHOOD:
        return arena_printf("neighbourhood: a vertex's rows of %s are numbered, and the rows that "
                            "others share with them are kept as bits",
                            step->held->table->name);
    case WAY_FAN_OUT:
        return arena_printf("fan-out: all neighbours in %s get the same message%s, so it is pushed "
                            "or pulled, whichever is less work",
                            name, step->weights ? " times their weight" : "");
    case WAY_PARTNERS:
        return arena_printf("partners: all of a vertex's rows of %s are sent together", name);
    default:
        return NULL;
    }
}

static void add_shortcuts(List *lines, const Chain *chain, int indent)
{
    List *found = list_new();
    if (chain->start == START_EACH_TARGET)
        list_add(found, "targets: it does not matter whose row names a vertex, so each runs once");
    FOR_EACH (Step, step, chain->steps) {
        if (step->roles && step->table->plan->fetched)
            list_add(found, arena_printf("fetching: the neighbours' rows are read here, from %s, "
                                         "in place of a hop there and back",
                                         step->table->name));
        if (way_text(step))
            list_add(found, way_text(step));
        if (step->bounds && !step->held)
            list_add(found, arena_printf(
                                "range: the rows of %s are sorted, so only those with %s are read",
                                step->table->name, bounds_text(step)));
        if (step->first_only)
            list_add(found, "first match: further matches would derive the same row");
        if (step->prunes)
            list_add(found, "pruning: a row that cannot beat the best value so far is skipped");
        if (step->counted)
            list_add(found, "counting: one message carries the number of rows");
        if (step->merges)
            list_add(found, "merging: the value passes on unchanged; see mode auto above");
    }
    FOR_EACH (char, shortcut, found)
        add_item(lines, indent, "shortcut", shortcut);
}

static void add_messages(List *lines, const Chain *chain, int indent)
{
    add_item(lines, indent, "hops",
             chain->depth ? arena_printf("%d before the message to the head", chain->depth)
                          : "none: the body is read in one place");
    FOR_EACH (Step, step, chain->steps)
        if (step->kind == STEP_HOP)
            add_item(
                lines, indent, arena_printf("hop %d", step->depth),
                arena_printf("carries (%s) to vertex %s", var_names(step->vars), step->var->name));
    add_item(lines, indent, "message",
             arena_printf("carries %s to %s", head_payload(chain), head_address(chain)));
    add_item(lines, indent, "combiner", combiner_text(chain->rule->head->table));
}

static void add_heading(List *lines, const Rule *rule, int indent)
{
    const Table *table = rule->head->table;
    const char *line = arena_printf("L%s", line_text(rule->span) + 1);
    list_add(lines, "");
    if (rule->text)
        add_item(lines, indent, "", arena_printf("%s: %s", line, rule->text));
    else if (rule->rewritten)
        add_item(lines, indent, "", arena_printf("%s, rewritten: %s", line, rule_text(rule)));
    else
        add_item(lines, indent, "", arena_printf("Added by the planner: %s", rule_text(rule)));
    if (table->purpose && !g_str_equal(table->name, table->public_name))
        add_item(lines, indent + 2, "fills", arena_printf("%s: %s", table->name, table->purpose));
    else if (table->outlives_round)
        add_item(lines, indent + 2, "fills",
                 arena_printf("%s, with the rounds that are needed after the loop", table->name));
    if (rule->only_round)
        add_item(lines, indent + 2, "runs",
                 arena_printf("only in round %s", expr_text(rule->only_round)));
    if (table->plan->is_also_loaded)
        add_item(lines, indent + 2, "runs",
                 "only with --checkpoint, or in a session; otherwise loading fills the copy too");
    if (table->plan->shares)
        add_item(lines, indent + 2, "runs",
                 arena_printf("unless %s has these very rows, and so can share them",
                              table->plan->shares->name));
    if (table->plan->is_loaded)
        add_item(lines, indent + 2, "runs",
                 "only with -o or --checkpoint; otherwise the input is loaded in this order");
    if (table->plan->unless_merging)
        add_item(lines, indent + 2, "runs", "only if vertices are not merged");
}

static void add_rows_without_rules(List *lines, const Table *table, int indent)
{
    int facts = 0;
    FOR_EACH (Rule, rule, table->rules)
        facts += is_plain_fact(rule);
    if (!facts && !table->plan->fetched && list_size(table->plan->chains))
        return;
    list_add(lines, "");
    add_item(lines, indent, "",
             table->plan->fetched
                 ? arena_printf("Fetching %s: each rank asks once for the rows of %s.", table->name,
                                table->purpose)
             : facts ? arena_printf("%s starts with %s.", table->name, count_text(facts, "fact"))
                     : arena_printf("%s has no rule, so it holds only what an input gives it.",
                                    table->name));
}

void explain_rules(List *lines, const Table *table, int indent)
{
    if (table->replicated && table->plan->copied && !table_is_keyed(table->plan->copied)) {
        list_add(lines, "");
        add_item(lines, indent, "",
                 arena_printf("Rank 0 sends %s to every rank, as Pregel does with an aggregator.",
                              table->plan->copied->name));
        return;
    }
    add_rows_without_rules(lines, table, indent);
    FOR_EACH (Chain, chain, table->plan->chains) {
        const Chain *previous = chain_index ? list_at(table->plan->chains, chain_index - 1) : NULL;
        if (!previous || previous->rule != chain->rule) {
            add_heading(lines, chain->rule, indent);
        } else {
            list_add(lines, "");
            add_item(lines, indent, "",
                     arena_printf("The same rule also starts from a change of %s, since any of its "
                                  "rows may be the last to arrive:",
                                  first_step(chain)->table->name));
        }
        add_messages(lines, chain, indent + 2);
        add_shortcuts(lines, chain, indent + 2);
        add_misses(lines, chain, indent + 2);
        add_pseudocode(lines, chain, indent + 2);
    }
}
