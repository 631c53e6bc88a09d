/* Tarjan's algorithm for the components, and a breadth-first search for a cycle to show. */
#include "translator/check/graph.h"

enum { MOST_NOTES = 12 };

static List *reads(const Table *table, bool in_any_round)
{
    List *tables = list_new();
    FOR_EACH (Rule, rule, table->rules)
        FOR_EACH (Literal, literal, rule->body)
            if (is_atom(literal) && (in_any_round || !(literal->lag || literal->inner_lag)))
                list_add(tables, literal->table);
    if (in_any_round && table->until)
        list_add(tables, table->until->table);
    return tables;
}

List *reads_in_any_round(const Table *table, void *unused)
{
    (void)unused;
    return reads(table, true);
}

List *reads_in_same_round(const Table *table, void *unused)
{
    (void)unused;
    return reads(table, false);
}

typedef struct {
    const List *tables;
    Dependencies *dependencies;
    void *context;
    int *visited_at, clock; /* 0 before a table's visit, G_MAXINT once it is in a component */
    List *stack, *components;
} Search;

static bool is_searched(const Search *search, const Table *table)
{
    return table->index < list_size(search->tables) &&
           list_at(search->tables, table->index) == table;
}

/* Returns the earliest visit that can be reached from `table`. */
static int visit(Search *search, Table *table)
{
    int earliest = search->visited_at[table->index] = ++search->clock;
    int height = list_size(search->stack);
    const List *needs = search->dependencies(table, search->context);
    list_add(search->stack, table);
    FOR_EACH (Table, needed, needs)
        if (is_searched(search, needed)) {
            int reached = search->visited_at[needed->index];
            reached = reached ? reached : visit(search, needed);
            earliest = MIN(earliest, reached);
        }
    if (earliest == search->visited_at[table->index]) {
        List *component = list_new();
        for (int i = height; i < list_size(search->stack); i++)
            list_add(component, list_at(search->stack, i));
        FOR_EACH (Table, member, component)
            search->visited_at[member->index] = G_MAXINT;
        g_ptr_array_set_size(search->stack, height);
        list_add(search->components, component);
    }
    return earliest;
}

List *find_components(const List *tables, Dependencies *dependencies, void *context)
{
    Search search = {tables, dependencies, context,   arena_alloc(tables->len * sizeof(int)),
                     0,      list_new(),   list_new()};
    FOR_EACH (Table, table, tables)
        table->index = table_index;
    FOR_EACH (Table, table, tables)
        if (!search.visited_at[table_index])
            visit(&search, table);
    return search.components;
}

List *number_components(const List *tables)
{
    List *components = find_components(tables, reads_in_same_round, NULL);
    FOR_EACH (List, component, components)
        FOR_EACH (Table, table, component) {
            table->component = component_index;
            table->recursive = list_size(component) > 1 || list_has(reads(table, false), table);
        }
    return components;
}

List *recursive_atoms(const Rule *rule)
{
    List *atoms = list_new();
    FOR_EACH (Literal, literal, rule->body)
        if (is_recursive_atom(rule, literal))
            list_add(atoms, literal);
    return atoms;
}

typedef struct Link {
    const Rule *rule;
    const Literal *atom;
    const struct Link *previous;
} Link;

static int note_links(const Link *link)
{
    int count = link->previous ? note_links(link->previous) : 0;
    if (count < MOST_NOTES)
        note_at(link->atom->span, "%s%s depends on %s here", count ? "and " : "in the cycle, ",
                link->rule->head->table->name, link->atom->table->name);
    return count + 1;
}

void note_cycle(const Rule *rule, const Literal *atom)
{
    List *links = list_new(), *expanded = list_new();
    list_add(links, NEW(Link, rule, atom, NULL));
    FOR_EACH (Link, link, links) {
        const Table *table = link->atom->table;
        if (table == rule->head->table) {
            note_links(link);
            return;
        }
        if (list_has(expanded, table))
            continue;
        list_add(expanded, table);
        FOR_EACH (Rule, next_rule, table->rules)
            FOR_EACH (Literal, next_atom, next_rule->body)
                if (is_recursive_atom(next_rule, next_atom))
                    list_add(links, NEW(Link, next_rule, next_atom, link));
    }
}
