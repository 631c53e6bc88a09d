#include "translator/rewrite/rewriter.h"

enum { MOST_RULES_OF_SMALL_PROGRAM = 200 };

const char *const pass_names[] = {"prune",  "simplify", "inline", "linearise", "demand", "turns",
                                  "select", "separate", "split",  "symmetry",  NULL};

static void (*const passes[])(Rewriter *) = {
    prune_tables, simplify_rules, inline_tables,  linearise_closures, restrict_to_demand,
    take_turns,   select_edges,   separate_sides, split_bodies,       find_symmetry};

/* The table whose rows the query prints, all of them and as they are; or NULL. */
static Table *printed_whole(const Query *query)
{
    if (!query->table->purpose || list_size(query->table->rules) != 1 || query->table->aggregate)
        return NULL;
    const Rule *rule = list_at(query->table->rules, 0);
    const Literal *atom = list_size(rule->body) == 1 ? list_at(rule->body, 0) : NULL;
    if (!atom || atom->kind != LITERAL_ATOM ||
        list_size(atom->args) != list_size(rule->head->args) ||
        atom->table->multiset != query->table->multiset)
        return NULL;
    for (int column = 0; column < list_size(atom->args); column++)
        if (var_at(atom, column) != var_at(rule->head, column))
            return NULL;
    return atom->table;
}

/* A query has a table of its own only while it needs one. */
static void shorten_queries(Program *program)
{
    FOR_EACH (Query, query, program->queries) {
        Table *whole = query->table->columns == query->columns ? printed_whole(query) : NULL;
        if (whole) {
            g_ptr_array_remove(program->tables, query->table);
            query->table = whole;
        }
        query->table->printed = true;
        query->table->is_ordered |= list_size(query->order) || query->limit;
    }
}

void prepare_program(Program *program)
{
    int rules = 0;
    shorten_queries(program);
    FOR_EACH (Table, table, program->tables) {
        table->needs_input = table->is_read && !list_size(table->rules);
        if (table->purpose)
            make_name_unique(program, table);
        FOR_EACH (Rule, rule, table->rules) {
            name_variables(program, rule);
            rules += !is_plain_fact(rule);
        }
    }
    program->is_large = rules > MOST_RULES_OF_SMALL_PROGRAM;
}

static void run_pass(Rewriter *rewriter, void (*pass)(Rewriter *))
{
    estimate_sizes(rewriter->program->tables);
    rewriter->made = arena_map();
    pass(rewriter);
}

/* A name that no table has is reported by the run, with a list of them all. */
static bool has_unknown_name(const Program *program, const char *const *names)
{
    for (; names && *names; names++) {
        bool known = false;
        FOR_EACH (Table, table, program->tables)
            known |= !table->purpose && g_str_equal(table->name, *names);
        if (!known)
            return true;
    }
    return false;
}

static void note_unnamed_tables(const Rewriter *rewriter)
{
    FOR_EACH (Table, table, rewriter->program->tables) {
        table->is_unnamed_by_i = !may_take_input(rewriter, table);
        table->is_unnamed_by_o = !is_wanted_whole(rewriter, table);
    }
}

void rewrite_program(Program *program, Interface interface, const char *only)
{
    Rewriter rewriter = {.program = program, .interface = interface};
    rewriter.interface.all |=
        has_unknown_name(program, interface.inputs) || has_unknown_name(program, interface.outputs);
    for (size_t i = 0; i < G_N_ELEMENTS(passes); i++)
        if (!only || g_str_equal(only, pass_names[i]))
            run_pass(&rewriter, passes[i]);
    if (rewriter.tables_added)
        prune_tables(&rewriter);
    shorten_queries(program);
    /* Without knowing the run, that is not worth a second version of the rules by itself. */
    bool is_closed = list_size(program->closed_to_input) + list_size(program->closed_to_output);
    if (interface.inputs || (is_closed && !program->is_large))
        note_unnamed_tables(&rewriter);
}

void rewrite_lowered_loops(Program *program)
{
    Rewriter rewriter = {.program = program, .interface.all = true, .in_loops = true};
    if (!list_size(program->loops))
        return;
    run_pass(&rewriter, select_edges);
    run_pass(&rewriter, separate_sides);
    run_pass(&rewriter, split_bodies);
}
