/* Splitting aggregates a variable away before the next join, so that no match is found twice:
 *
 *     Walks[c]($sum(1)) :- Edge[a](b), Edge[b](c).
 *
 *     Walks_part[b]($sum(1)) :- Edge[a](b).
 *     Walks[c]($sum(total)) :- Walks_part[b](total), Edge[b](c).
 *
 * The first rule has a match per path, and the others one per edge. For a set, the part only
 * records that there is a match. A part is split off where it meets the rest of its rule in at most
 * one variable, so that its table has at most a row per vertex; and in two cases where it meets it
 * in two. The methods are Yannakakis's (1981) and those of Abo Khamis, Ngo and Rudra (2016). */
#include "translator/rewrite/parts.h"

enum { TINY_ROWS = 1000, MOST_PAIRED_VARS = 24, FIRST_TERM = MOST_REWRITTEN_LITERALS };

/* The nodes are the rule's literals and terms, as a bit each. */
typedef struct {
    Rule *rule;
    Terms terms;
    List *literals;
    uint64_t nodes, *nodes_with; /* by variable */
    bool *constants, *in_head;
    Part best;
    int best_score;
    bool best_needs_guard;
} Splitter;

/* ---- What a part is like ---- */

static bool determines_row(const Literal *atom, const bool *known)
{
    for (int column = 0; column < identifying_size(atom->table); column++)
        if (!known[var_at(atom, column)->index])
            return false;
    return !atom->table->multiset;
}

static bool is_found_by_key(const Literal *atom, const bool *known)
{
    return !table_is_keyed(atom->table) || known[var_at(atom, 0)->index];
}

/* Whether all the atoms get to `hold`, starting from the shared variables. */
static bool all_follow(const Part *part, const List *literals,
                       bool (*hold)(const Literal *, const bool *))
{
    bool *known = constant_vars(part->rule);
    List *left = list_copy(literals);
    FOR_EACH (Var, var, part->shared)
        known[var->index] = true;
    for (int i = 0; i < list_size(left); i++) {
        const Literal *literal = list_at(left, i);
        if (literal->kind == LITERAL_ATOM ? hold(literal, known)
                                          : bindable(literal, known) != NULL) {
            flag_vars(known, g_ptr_array_remove_index(left, (guint)i));
            i = -1;
        }
    }
    return !count_kind(left, LITERAL_ATOM);
}

static bool has_many_matches(const Part *part, const List *literals)
{
    return count_kind(literals, LITERAL_GENERATOR) || !all_follow(part, literals, determines_row);
}

static List *edge_atoms(const List *literals)
{
    List *atoms = list_new();
    FOR_EACH (Literal, atom, literals)
        if (atom->kind == LITERAL_ATOM && !is_single_valued(atom->table))
            list_add(atoms, atom);
    return atoms;
}

static int count_recursive(const Rule *rule, const List *literals)
{
    int count = 0;
    FOR_EACH (Literal, atom, literals)
        count += is_recursive_atom(rule, atom);
    return count;
}

/* Whether the part only sends one value along all of a vertex's edges. */
static bool could_fan_out(const Part *part)
{
    const List *edges = edge_atoms(part->literals);
    const int *uses = count_uses(part->rule);
    if (list_size(edges) != 1)
        return false;
    const Literal *atom = list_at(edges, 0);
    for (int column = 1; column < list_size(atom->args); column++)
        if (uses[var_at(atom, column)->index] > 1 && !list_has(part->shared, var_at(atom, column)))
            return false;
    return true;
}

/* ---- Whether it pays ---- */

static bool runs_once(const Part *part)
{
    return are_steady(part->rule, part->rule->body);
}

/* Whether the part would run once, where its rule runs many times. */
static bool is_hoisted(const Part *part)
{
    return !runs_once(part) && are_steady(part->rule, part->literals);
}

static bool pays_unrelated(const Part *part)
{
    const Rule *rule = part->rule;
    bool reads_vertices = false, has_rest = count_kind(part->rest, LITERAL_GENERATOR);
    FOR_EACH (Literal, atom, part->literals)
        reads_vertices |= is_atom(atom) && table_is_keyed(atom->table);
    FOR_EACH (Literal, atom, part->rest)
        has_rest |= atom->kind == LITERAL_ATOM && !is_guard(atom);
    return (reads_vertices || has_many_matches(part, part->literals)) && has_rest &&
           (list_size(recursive_atoms(rule)) || expected_rows(rule, rule->body) > TINY_ROWS);
}

/* The rest could look the part up by keys. That is as good, unless it comes to a vertex often. */
static bool pays_hanging(const Part *part, bool *needs_guard)
{
    const Rule *rule = part->rule;
    double asked = expected_rows(rule, part->rest);
    if ((list_size(part->literals) == 1 && !part->terms) || asked <= TINY_ROWS ||
        (!has_many_matches(part, part->rest) && !is_hoisted(part)))
        return false;
    if (!is_hoisted(part) && (list_size(edge_atoms(part->literals)) > 1 ||
                              4 * asked < MIN(expected_rows(rule, part->literals), USUAL_VERTICES)))
        *needs_guard |= can_guard(rule, part->rest, part->shared);
    return true;
}

static bool pays_at_vertex(const Part *part, bool *needs_guard)
{
    int atoms = 0;
    FOR_EACH (Literal, literal, part->rest)
        atoms += is_atom(literal) && !is_guard(literal) &&
                 (table_is_keyed(literal->table) || !is_single_valued(literal->table));
    if (!has_many_matches(part, part->literals))
        return false;
    if (!atoms)
        return count_kind(part->rest, LITERAL_COMPARISON) == list_size(part->rest) &&
               any_has(part->rest, list_at(part->shared, 0)) && !runs_once(part) &&
               could_fan_out(part);
    if (any_atom_has(part->rest, list_at(part->shared, 0)) &&
        all_follow(part, part->literals, is_found_by_key))
        return pays_hanging(part, needs_guard);
    if (!has_many_matches(part, part->rest) && list_size(edge_atoms(part->literals)) > 1)
        return is_hoisted(part); /* a few look-ups per match cost no more than storing it */
    return !runs_once(part) || expected_rows(part->rule, part->rule->body) > TINY_ROWS;
}

/* In `Far[a](d) :- E[a](b), E[b](c), E[c](d)` the pairs a and c are about as many as the answers.
 */
static bool starts_longer_path(const Splitter *splitter, const Part *part)
{
    const List *edges = edge_atoms(part->literals), *further = edge_atoms(part->rest);
    const Var *middle = list_at(part->shared, 0), *end = list_at(part->shared, 1);
    bool goes_on = false, has_other_end = false;
    FOR_EACH (Literal, next, further) {
        int alike = 0;
        FOR_EACH (Literal, edge, edges)
            alike += edge->table == next->table;
        goes_on |= alike > 1 && literal_has(next, middle);
    }
    FOR_EACH (Var, var, part->rule->vars)
        has_other_end |= splitter->in_head[var_index] && var != end && any_atom_has(further, var);
    return list_size(edges) > 1 && goes_on && has_other_end && splitter->in_head[end->index] &&
           !splitter->in_head[middle->index] && !list_size(cyclic_atoms(part->rule));
}

/* A rule with several recursive atoms starts from a change of any of them, and would redo the join
 * of the others each time. For points-to analysis the parts are the edges that loads and stores
 * add.
 */
static bool saves_rejoining(const Part *part)
{
    const Rule *rule = part->rule;
    bool meets_rest = false;
    FOR_EACH (Literal, atom, rule->body)
        if (is_recursive_atom(rule, atom) && atom->table->aggregate)
            return false;
    FOR_EACH (Literal, atom, part->rest)
        meets_rest |= is_recursive_atom(rule, atom) && literal_has(atom, list_at(part->shared, 0));
    return meets_rest && !rule->head->table->aggregate && count_recursive(rule, part->literals) &&
           count_kind(part->literals, LITERAL_ATOM) > 1;
}

/* A part without its $last would be summed for every round, and so all rounds would be kept. */
static bool leaves_last_round(const Part *part)
{
    FOR_EACH (Literal, atom, part->rest)
        if (is_atom(atom) && atom->table->is_last_round &&
            list_has(part->shared, var_at(atom, atom->table->aggregate_column)))
            return true;
    return false;
}

static bool pays(const Splitter *splitter, const Part *part, bool *needs_guard)
{
    if (leaves_last_round(part))
        return false;
    if (list_size(part->shared) == 2)
        return count_recursive(part->rule, part->rule->body) ? saves_rejoining(part)
                                                             : starts_longer_path(splitter, part);
    return list_size(part->shared) ? pays_at_vertex(part, needs_guard) : pays_unrelated(part);
}

/* ---- Whether it gives the same answers, and no new error ---- */

static bool can_be_column(const Part *part, const Var *var)
{
    FOR_EACH (Literal, atom, part->rule->body)
        for (int column = 0; is_recursive_atom(part->rule, atom) && column < list_size(atom->args);
             column++)
            if (column >= group_size(atom->table) && var_at(atom, column) == var)
                return false;
    return any_atom_has(part->literals, var) && !is_floating(var->type);
}

/* Adding floating terms in another order could change which value is the least. A user's meet
 * might fail on rows that the rest of the rule refuses. */
static bool can_take_meet(const Part *part)
{
    const Expr *first = list_at(part->taken, 0);
    if (has_aggregate(part->rule->head->table, FN_USER_MEET))
        return false;
    if (list_size(part->taken) == 1 && first->var)
        return any_atom_has(part->literals, first->var) &&
               (is_stored_alike(first->type, part->terms->type) ||
                part->rule->head->table->aggregate->kind <= FN_MAX);
    return is_integer(part->terms->type) && part->rule->head->table->aggregate->kind <= FN_MAX &&
           bits_of_terms(part->rule, part->terms, part->terms->terms) <= SAFE_BITS;
}

/* A factor of 0 or -1 in the rest would have kept a huge part from overflowing. */
static bool can_take_sum(const Part *part, bool *needs_guard)
{
    if (!is_integer(part->terms->type) || bits_of_part(part) <= SAFE_BITS)
        return true;
    *needs_guard = true;
    FOR_EACH (Expr, term, part->terms->terms)
        if (!list_has(part->taken, term) && !(term->kind == EXPR_INTEGER && term->integer > 0))
            return false;
    return true;
}

/* A row that the rest of the rule refuses could make such a range all but endless. */
static bool is_open_range(const Literal *literal)
{
    return literal->kind == LITERAL_GENERATOR && literal->right->function->kind == FN_RANGE &&
           list_size(expr_vars(literal->right));
}

static bool is_sound(const Part *part, bool *needs_guard)
{
    FOR_EACH (Var, var, part->shared)
        if (!can_be_column(part, var))
            return false;
    FOR_EACH (Literal, literal, part->literals)
        *needs_guard |= literal_risk(literal) != RISK_NONE || is_open_range(literal);
    FOR_EACH (Expr, term, part->taken)
        *needs_guard |= expr_risk(term) != RISK_NONE;
    if (part->terms &&
        !(part->terms->op == OP_ADD ? can_take_meet(part) : can_take_sum(part, needs_guard)))
        return false;
    return !*needs_guard || can_guard(part->rule, part->rest, part->shared);
}

/* ---- Finding the parts ---- */

/* The lowest is split off first. A count of one atom's rows comes last, since the last atom of a
 * rule can be counted where it is. */
static int score_of(const Part *part)
{
    const Literal *first = list_at(part->literals, 0), *head = part->rule->head;
    int shared = list_size(part->shared);
    bool is_degree = shared == 1 && list_size(part->literals) == 1 && is_atom(first) &&
                     var_at(first, 0) == list_at(part->shared, 0);
    bool lacks_key =
        shared == 2 && !(list_size(head->args) && list_has(part->shared, var_at(head, 0)));
    return 10000 * shared + 5000 * is_degree +
           (shared == 2) * 100 * count_recursive(part->rule, part->literals) +
           2 * list_size(part->literals) + lacks_key;
}

static void consider(Splitter *splitter, uint64_t nodes, List *shared)
{
    Rule *rule = splitter->rule;
    Part part = {rule, list_new(), list_new(), shared, .taken = list_new()};
    bool needs_guard = false;
    FOR_EACH (Literal, literal, splitter->literals)
        list_add(nodes >> literal_index & 1 ? part.literals : part.rest, literal);
    FOR_EACH (Expr, term, splitter->terms.terms)
        if (nodes >> (FIRST_TERM + term_index) & 1)
            list_add(part.taken, term);
    part.terms = list_size(part.taken) || !ignores_repeats(rule) ? &splitter->terms : NULL;
    if (!list_size(part.literals) || !list_size(part.rest) ||
        score_of(&part) >= splitter->best_score || !pays(splitter, &part, &needs_guard) ||
        !is_sound(&part, &needs_guard))
        return;
    splitter->best = part;
    splitter->best_score = score_of(&part);
    splitter->best_needs_guard = needs_guard;
}

/* Without the shared variables the nodes fall into groups. One that the head does not read is a
 * part. */
static void consider_cut(Splitter *splitter, Var *first, Var *second)
{
    for (uint64_t left = splitter->nodes, group; left; left &= ~group) {
        bool has_own = false, is_read = false;
        group = left & -left;
        for (uint64_t before = 0; before != group;) {
            before = group;
            FOR_EACH (Var, var, splitter->rule->vars)
                if (var != first && var != second && splitter->nodes_with[var_index] & group) {
                    group |= splitter->nodes_with[var_index];
                    has_own = true;
                    is_read |= splitter->in_head[var_index];
                }
        }
        if (!has_own || is_read || group == splitter->nodes)
            continue;
        List *shared = list_new();
        for (int i = 0; i < 2 && (i ? second : first); i++)
            list_add(shared, i ? second : first);
        consider(splitter, group, shared);
    }
}

static Splitter splitter_for(Rule *rule)
{
    Splitter splitter = {rule,
                         terms_of(rule),
                         varying_literals(rule),
                         .nodes_with = arena_alloc(rule->vars->len * sizeof(uint64_t)),
                         .constants = constant_vars(rule),
                         .in_head = flags_new(rule),
                         .best_score = G_MAXINT};
    FOR_EACH (Literal, binding, splitter.terms.bindings)
        g_ptr_array_remove(splitter.literals, binding);
    FOR_EACH (Var, var, rule->vars) {
        uint64_t *nodes = &splitter.nodes_with[var_index];
        FOR_EACH (Literal, literal, splitter.literals)
            *nodes |= (uint64_t)literal_has(literal, var) << literal_index;
        FOR_EACH (Expr, term, splitter.terms.terms)
            *nodes |= (uint64_t)expr_has(term, var) << (FIRST_TERM + term_index);
        FOR_EACH (Expr, arg, rule->head->args)
            splitter.in_head[var_index] |=
                expr_has(arg, var) &&
                !(splitter.terms.value && arg_index == rule->head->table->aggregate_column);
        *nodes = splitter.constants[var_index] ? 0 : *nodes;
        splitter.nodes |= *nodes;
    }
    splitter.nodes |= (UINT64_C(1) << list_size(splitter.literals)) - 1;
    return splitter;
}

static bool split_once(Rewriter *rewriter, Rule *rule)
{
    Splitter splitter = splitter_for(rule);
    List *joining = list_new();
    if (!ignores_repeats(rule) && !splitter.terms.value)
        return false;
    FOR_EACH (Var, var, rule->vars)
        if (splitter.nodes_with[var_index])
            list_add(joining, var);
    consider_cut(&splitter, NULL, NULL);
    FOR_EACH (Var, var, joining)
        consider_cut(&splitter, var, NULL);
    bool tries_pairs =
        !splitter.best.rule && count_kind(rule->body, LITERAL_ATOM) > 2 &&
        list_size(joining) <= MOST_PAIRED_VARS &&
        (count_recursive(rule, rule->body) || !may_be_filter(rewriter, rule->head->table));
    FOR_EACH (Var, first, joining)
        FOR_EACH (Var, second, joining)
            if (tries_pairs && first != second)
                consider_cut(&splitter, first, second);
    Part *part = &splitter.best;
    if (!part->rule)
        return false;
    part->name = list_size(part->shared) == 2
                     ? arena_printf("%s_join%d", rule->head->table->name, rule->span.line)
                     : arena_printf("%s_part", rule->head->table->name);
    if (list_size(part->shared) == 2 && !count_recursive(rule, rule->body))
        close_to_filter(rewriter->program, rule->head->table);
    if (splitter.best_needs_guard)
        part->guard = guard_from(rewriter, rule, part->rest, part->shared);
    detach_part(rewriter, part);
    return true;
}

/* `!Edge[_](v)` needs only the set of targets, and not the edges by target. */
static void project_negation(Rewriter *rewriter, Rule *rule, Literal *negation)
{
    Part part = {rule, list_new(), .shared = list_new(),
                 .name = arena_printf("%s_any", negation->table->name)};
    if (!table_is_keyed(negation->table) || !var_at(negation, 0)->wildcard)
        return;
    const bool *constants = constant_vars(rule);
    Literal *atom = arena_copy(negation, sizeof *negation);
    atom->kind = LITERAL_ATOM;
    list_add(part.literals, atom);
    FOR_EACH (Expr, arg, atom->args)
        if (!arg->var->wildcard && !constants[arg->var->index])
            list_add(part.shared, arg->var);
    if (list_size(part.shared) > 1)
        return;
    *negation = *store_part(rewriter, &part);
    negation->kind = LITERAL_NEGATION;
    remark(rewriter, rule->span, "%s holds %s.", negation->table->name, negation->table->purpose);
    settle_rule(rewriter, rule);
}

void split_bodies(Rewriter *rewriter)
{
    FOR_EACH (Table, table, rewriter->program->tables)
        FOR_EACH (Rule, rule, table->rules) {
            while (list_size(rule->body) > 1 && may_restructure(rewriter, rule) &&
                   split_once(rewriter, rule))
                continue;
            FOR_EACH (Literal, literal, rule->body)
                if (literal->kind == LITERAL_NEGATION && may_restructure(rewriter, rule))
                    project_negation(rewriter, rule, literal);
        }
}
