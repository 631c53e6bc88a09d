/* Rules often take edges both ways, although many files list each edge both ways already:
 *
 *     Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
 *
 * The second body is the mirror of the first: the same, but that the input is read backwards. If
 * the input turns out to be symmetric, a mirror need not run. If the first body then does nothing
 * but copy, neither need that, and the two tables share their rows.
 *
 * Nor need a rule run that looks for an edge without its reverse. */
#include "translator/plan/passes.h"

#include "translator/rewrite/rewriter.h"

enum { MOST_CHAINS = 16 };

static bool holds_edges(const Table *table)
{
    return table->needs_input && !table->aggregate && table_is_keyed(table) &&
           list_size(table->columns) >= 2 && table->plan->is_read_itself &&
           table->plan->space->kind != SPACE_RANGE &&
           column_at(table, 0)->type == column_at(table, 1)->type;
}

/* NULL unless the rule has one atom, and that is of such an input. */
static Literal *edges_of(const Rule *rule)
{
    Literal *edges = NULL;
    FOR_EACH (Literal, literal, rule->body)
        if (literal->kind != LITERAL_COMPARISON) {
            if (edges || literal->kind != LITERAL_ATOM || !holds_edges(literal->table))
                return NULL;
            edges = literal;
        }
    return edges;
}

static void swap_ends(const Literal *edges)
{
    g_ptr_array_insert(edges->args, 0, g_ptr_array_remove_index(edges->args, 1));
}

static const char *form_of(const Rule *rule)
{
    List *literals = list_copy(rule->body);
    list_add(literals, rule->head);
    return signature_of(literals, literal_vars(rule->head));
}

static bool mirrors(const Rule *backward, const Rule *forward)
{
    swap_ends(edges_of(backward));
    const char *turned = form_of(backward);
    swap_ends(edges_of(backward));
    return g_str_equal(turned, form_of(forward));
}

/* How many of the atom's first columns it takes to cover all that the rule uses. */
static int columns_used(const Rule *rule, const Literal *edges)
{
    const int *uses = count_uses(rule);
    int count = list_size(edges->args);
    while (count > 2 && uses[var_at(edges, count - 1)->index] == 1)
        count--;
    return count;
}

static bool is_test_for_loops(const Literal *literal, const Literal *edges)
{
    return literal->kind == LITERAL_COMPARISON && literal->op == OP_NOT_EQUAL &&
           literal->left->var && literal->right->var && literal_has(literal, var_at(edges, 0)) &&
           literal_has(literal, var_at(edges, 1));
}

static void try_sharing(Table *table, const Rule *forward)
{
    const Literal *edges = edges_of(forward);
    int width = list_size(table->columns);
    if (list_size(table->rules) != 2 || table->plan->layout != LAYOUT_SORTED || table->loop ||
        table->ranked_column >= 0 || width < 2 || width != columns_used(forward, edges) ||
        table->plan->space != edges->table->plan->space)
        return;
    for (int column = 0; column < width; column++)
        if (var_at(forward->head, column) != var_at(edges, column))
            return;
    FOR_EACH (Literal, literal, forward->body)
        if (literal != edges && !is_test_for_loops(literal, edges))
            return;
    table->plan->shares = edges->table;
    table->plan->drops_loops = list_size(forward->body) > 1;
    ColumnPlan *ends = column_at(table, 1)->plan;
    if (!ends->addresses && !ends->is_ranged)
        ends->addresses = table->plan->space;
}

/* It is the cheaper of the two, since it derives at the vertex where it starts. */
static bool is_forward(const Rule *rule)
{
    return edges_of(rule) && var_at(rule->head, 0) == var_at(edges_of(rule), 0);
}

/* As in `Edge[u](v, _), !Edge[v](u, _)`. */
static bool lacks_reverse(const Literal *edges, const Literal *negation)
{
    if (edges->kind != LITERAL_ATOM || negation->kind != LITERAL_NEGATION ||
        negation->table != edges->table || !holds_edges(edges->table))
        return false;
    for (int column = 2; column < list_size(negation->args); column++)
        if (!var_at(negation, column)->wildcard)
            return false;
    return var_at(edges, 0) == var_at(negation, 1) && var_at(edges, 1) == var_at(negation, 0);
}

static void find_one_way_test(Chain *chain)
{
    FOR_EACH (Literal, edges, chain->rule->body)
        FOR_EACH (Literal, negation, chain->rule->body)
            if (lacks_reverse(edges, negation) && !chain->rule->head->table->loop) {
                chain->unless_symmetric = edges->table;
                edges->table->plan->may_mirror = true;
            }
}

void find_mirrors(Table *table)
{
    const List *chains = table->plan->chains;
    FOR_EACH (Chain, chain, chains)
        find_one_way_test(chain);
    if (!is_idempotent(table) || !table_is_keyed(table) || table->plan->pipeline ||
        list_size(chains) > MOST_CHAINS)
        return;
    FOR_EACH (Chain, chain, chains) {
        const Literal *edges = edges_of(chain->rule);
        FOR_EACH (Chain, other, chains) {
            if (!edges || is_forward(chain->rule) || !is_forward(other->rule) ||
                chain->rule->only_round || other->rule->only_round ||
                !mirrors(chain->rule, other->rule))
                continue;
            chain->unless_symmetric = edges->table;
            chain->needs_whole_rows = columns_used(chain->rule, edges) > 2;
            edges->table->plan->may_mirror = true;
            try_sharing(table, other->rule);
        }
    }
}
