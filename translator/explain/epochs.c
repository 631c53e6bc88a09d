/* The explanation as a whole: the tables, then each epoch with its modes and rules. */
#include "translator/explain/explainer.h"

static const char introduction[] =
    "A vertex is a value of a table's first column, and holds the rows that have it. Vertices are "
    "shared out among processes, called ranks. A rule runs as compute() at vertices. It hops, by a "
    "message, wherever its next atom is at another vertex, and ends with a message to its head, "
    "where a combiner may fold many into one. Epochs run one after another, in supersteps.";

/* The table whose values give an order of work. It must agree with the engine's choose_mode(). */
static const Table *ordered_table(const Stage *stage)
{
    FOR_EACH (Table, table, stage->tables)
        if ((has_aggregate(table, FN_MIN) || has_aggregate(table, FN_MAX)) &&
            !table->has_thresholds)
            return table;
    return NULL;
}

static const char *async_text(const Stage *stage)
{
    FOR_EACH (Table, table, stage->tables)
        if (has_aggregate(table, FN_SUM) && !table->is_tally)
            return "applies: the sum is linear, so increments can be passed on in any order";
    return "applies: rows are only added or improved, so any order gives the same answer and no "
           "barrier is needed";
}

static bool steps_along_edges(const Stage *stage)
{
    const List *chains = chains_started_by(stage, list_at(stage->tables, 0));
    FOR_EACH (Chain, chain, chains)
        FOR_EACH (Step, step, chain->steps)
            if (step->adds)
                return !stage->goals;
    return false;
}

static const char *auto_text(const Stage *stage)
{
    const char *mode = ordered_table(stage) ? "delta" : "bsp";
    if (steps_along_edges(stage))
        return arena_printf("chooses %s, as a breadth-first search%s: each superstep only looks "
                            "for the neighbours that have no row yet",
                            mode, ordered_table(stage) ? " if all starts have one value" : "");
    if (!stage->passes_along)
        return arena_printf("chooses %s", mode);
    return arena_printf(
        "chooses %s, with merging%s: each rank joins the vertices that %s connects, "
        "and messages pass only between those groups",
        mode, stage->both_ways ? "" : " if every edge has its reverse",
        stage->passes_along->table->name);
}

static void add_modes(List *lines, const Stage *stage, int indent)
{
    const Table *ordered = ordered_table(stage);
    if (!stage->recursive) {
        add_item(lines, indent, "modes",
                 "all run it as bsp: without recursion, each rule runs once");
        return;
    }
    add_item(lines, indent, "bsp",
             "applies: each changed row runs once per superstep, until none changes");
    add_item(lines, indent, "delta",
             ordered ? arena_printf("applies: %s is a $%s, so the %s values can run "
                                    "first, and fewer rows run twice",
                                    ordered->name, ordered->aggregate->name,
                                    has_aggregate(ordered, FN_MIN) ? "smallest" : "largest")
                     : "runs as bsp: there is no $min or $max to order the work by");
    add_item(lines, indent, "async", async_text(stage));
    add_item(lines, indent, "auto", auto_text(stage));
    if (stage->goals)
        add_item(
            lines, indent, "stops",
            arena_printf("at %s, since nothing else of it is read%s", goals_text(stage),
                         list_size(stage->addends) ? "; but not if a length is negative" : ""));
    if (stage->why_no_goals)
        add_item(lines, indent, "missed",
                 arena_printf("stopping at the rows that are read: %s", stage->why_no_goals));
}

static const char *repetition_text(const Stage *stage)
{
    if (stage->loop)
        return arena_printf(
            "Loop over the rounds of %s: these epochs run once per round, whose "
            "number is called $%s%s%s",
            stage->loop->name, stage->loop->counter,
            stage->loop->step < 0 ? " and counts down" : "",
            stage->loop->end ? arena_printf(", until %s has its row", stage->loop->end->name) : "");
    return arena_printf(
        "Pipeline: these epochs run once per batch%s, so that %s is never stored whole",
        stage->pipeline->disjoint ? "" : " if --bloom is given",
        table_names(stage->pipeline->batched));
}

static void add_stages(List *lines, const List *stages, int indent, int *epochs)
{
    FOR_EACH (Stage, stage, stages) {
        list_add(lines, "");
        if (stage->stages) {
            add_item(lines, indent, "", repetition_text(stage));
            if (stage->is_adjustable)
                add_item(lines, indent + 2, "adjusts",
                         "while rounds differ little, rows stay in place, and a rule runs only at "
                         "the vertices where a row that it reads has changed");
            if (stage->why_not_adjusted)
                add_item(lines, indent + 2, "missed",
                         arena_printf("running only what changes from round to round: %s",
                                      stage->why_not_adjusted));
            add_stages(lines, stage->stages, indent + 2, epochs);
            continue;
        }
        add_item(lines, indent, "",
                 arena_printf("Epoch %d%s: %s", ++*epochs, stage->recursive ? ", recursive" : "",
                              table_names(stage->tables)));
        add_modes(lines, stage, indent + 2);
        FOR_EACH (Table, table, stage->tables)
            explain_rules(lines, table, indent + 2);
    }
}

static int compare_lines(const void *a, const void *b)
{
    Span first = (*(const Remark *const *)a)->span, second = (*(const Remark *const *)b)->span;
    return source_path_of(first) == source_path_of(second) ? first.line - second.line
                                                           : first.offset - second.offset;
}

static void add_remarks(List *lines, const Program *program)
{
    List *remarks = list_copy(program->remarks);
    g_ptr_array_sort(remarks, compare_lines);
    if (list_size(remarks))
        list_add(lines, "\nRewriting");
    FOR_EACH (Remark, remark, remarks)
        add_item(lines, 2, line_text(remark->span), remark->text);
}

const char *explain_text(const Plan *plan)
{
    List *lines = list_new();
    int epochs = 0;
    add_item(lines, 0, "", introduction);
    add_remarks(lines, plan->program);
    list_add(lines, "\nTables");
    FOR_EACH (Table, table, plan->program->tables)
        explain_table(lines, table);
    add_stages(lines, plan->stages, 0, &epochs);
    if (list_size(plan->program->queries))
        list_add(lines, "\nQueries");
    FOR_EACH (Query, query, plan->program->queries)
        add_item(lines, 2, "",
                 arena_printf("Line %d: %s Rank 0 gathers, sorts and prints the rows of %s.",
                              query->rule->span.line, query->text, query->table->name));
    list_add(lines, "");
    return with_plain_rounds(list_join(lines, "\n"));
}
