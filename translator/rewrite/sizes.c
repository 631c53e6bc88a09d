#include "translator/rewrite/sizes.h"

#include "translator/check/graph.h"
#include "translator/rewrite/body.h"

enum { FOLLOWED_ROUNDS = 12 };

/* The share of rows that pass a test of one more column, and that have a given constant. */
static const double passes_join = 0.3, passes_constant = 0.1;

static double usual_rows(const Table *table)
{
    int columns = identifying_size(table) + table->multiset - (table->iter_column >= 0);
    return columns <= 0 ? 1 : (double)USUAL_VERTICES * (columns > 1 ? USUAL_DEGREE : 1);
}

uint64_t columns_with(const Literal *atom, const bool *flags)
{
    uint64_t columns = 0;
    FOR_EACH (Expr, arg, atom->args)
        columns |= (uint64_t)flags[arg->var->index] << arg_index;
    return columns;
}

/* The first known column finds a vertex's rows, and each further one filters them. A constant
 * outside the key is more often a label than a vertex, so it only filters. So does the value of an
 * aggregate: a large share of all vertices may have one distance, count or component. A known round
 * takes nothing away, since `rows` are those of one round. */
double expected_matches(const Table *table, uint64_t known, uint64_t constant)
{
    if (table->aggregate && !has_aggregate(table, FN_RANK))
        constant |= UINT64_C(1) << table->aggregate_column;
    uint64_t round = table->iter_column < 0 ? 0 : (UINT64_C(1) << table->iter_column) & ~constant;
    uint64_t finding = known & ~round & (~constant | table_is_keyed(table));
    bool is_open = table->multiset;
    int rank = has_aggregate(table, FN_RANK) ? table->aggregate_column : table->ranked_column;
    for (int column = 0; column < (rank < 0 ? group_size(table) : rank + 1); column++)
        is_open |= !(known >> column & 1);
    double present = CLAMP(table->rows / USUAL_VERTICES, passes_constant, 0.9);
    double matches = !finding ? table->rows : MIN(present * USUAL_DEGREE, table->rows);
    if (finding && !(known & 1) && table->recursive && table->aggregate && group_size(table) == 2)
        matches = USUAL_VERTICES; /* a search from one source may reach them all */
    for (uint64_t rest = (known & ~round) ^ (finding & -finding); rest; rest &= rest - 1)
        matches *= rest & -rest & constant ? passes_constant : passes_join;
    if (!is_open && table->aggregate && group_size(table) > 1 && known >> group_size(table) & 1)
        return MIN(matches, passes_join * passes_join);
    return is_open ? matches
                   : MIN(matches, __builtin_popcountll(known) > 1 ? passes_join : present);
}

double expected_values(const Literal *generator)
{
    const Expr *call = generator->right;
    int64_t step = list_size(call->args) > 2 ? arg_at(call, 2)->integer : 1; /* 0 if no literal */
    if (call->function->kind == FN_RANGE && is_plain_value(arg_at(call, 0)) &&
        is_plain_value(arg_at(call, 1)) && step)
        return MAX(((double)arg_at(call, 1)->integer - (double)arg_at(call, 0)->integer) /
                       (double)step,
                   1);
    if (call->function->kind == FN_SPLIT)
        return 1;
    return list_size(expr_vars(call)) ? USUAL_DEGREE : USUAL_VERTICES;
}

/* Joins the atom with the fewest matches next, and takes no credit for filters. */
double expected_rows(const Rule *rule, const List *literals)
{
    if (!list_size(literals))
        return 1;
    const bool *constants = constant_vars(rule);
    bool *known = constant_vars(rule);
    List *atoms = list_new();
    double rows = 1;
    FOR_EACH (Literal, literal, literals)
        if (literal->kind == LITERAL_ATOM)
            list_add(atoms, literal);
        else if (literal->kind == LITERAL_GENERATOR)
            rows *= expected_values(literal);
    while (list_size(atoms)) {
        double fewest = G_MAXDOUBLE;
        guint best = 0;
        FOR_EACH (Literal, atom, atoms) {
            double matches = expected_matches(atom->table, columns_with(atom, known),
                                              columns_with(atom, constants));
            if (matches < fewest)
                fewest = matches, best = (guint)atom_index;
        }
        rows *= MAX(fewest, 1);
        flag_vars(known, g_ptr_array_remove_index(atoms, best));
    }
    return rows;
}

static double derived_rows(const Table *table)
{
    double rows = 0;
    FOR_EACH (Rule, rule, table->rules)
        rows += expected_rows(rule, rule->body);
    return MIN(usual_rows(table), rows);
}

/* Of the tables that were added, one without rules only takes what -i might give a loop. */
void estimate_size(Table *table)
{
    bool is_unknown =
        table->recursive || table->loop || (!list_size(table->rules) && !table->purpose);
    table->rows = is_unknown ? usual_rows(table) : MAX(derived_rows(table), 1);
}

static bool is_one_round(const Table *table)
{
    return table->loop && table->iter_column < 0 && !table->recursive;
}

/* Follows the first rounds. A front then has spread, and what only steers a loop is still small. */
static void estimate_rounds(const List *components)
{
    for (int round = 0; round < FOLLOWED_ROUNDS; round++)
        FOR_EACH (List, component, components)
            FOR_EACH (Table, table, component)
                if (is_one_round(table))
                    table->rows = !table->newer ? derived_rows(table)
                                  : round       ? table->newer->rows
                                                : 1;
}

void estimate_sizes(const List *tables)
{
    const List *components = number_components(tables);
    FOR_EACH (List, component, components)
        FOR_EACH (Table, table, component)
            estimate_size(table);
    estimate_rounds(components);
}
