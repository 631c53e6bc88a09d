/* Selecting filters a table of edges once, in place of each time that a rule follows one:
 *
 *     Comp[v]($min(c)) :- Comp[u](c), Edge[u](v, w), w > 0.
 *
 *     Edge_where[u](v) :- Edge[u](v, w), w > 0.
 *     Comp[v]($min(c)) :- Comp[u](c), Edge_where[u](v).
 *
 * The rule that is left has no test inside its loop over edges, and so can fan out, pull, merge or
 * intersect. That pays in recursion, in loops, and in cycles of joins such as triangles. */
#include "translator/rewrite/rewriter.h"

typedef struct {
    Rewriter *rewriter;
    Rule *rule;
    const List *cyclic;
    bool *constants; /* that do not depend on the round */
    List *bindings;  /* which give those their values */
} Selector;

/* What is taken out of a rule for one atom. */
typedef struct {
    Literal *atom;
    List *filters; /* comparisons and atoms that only test */
    List *lookups; /* atoms with a row per vertex, whose values the filters use */
} Selection;

/* `Edge[u](v, 1)` has the filter `w = 1`, so an atom's variables do not count as constants. */
static void find_constants(Selector *selector)
{
    const List *all = constant_bindings(selector->rule);
    selector->constants = flags_new(selector->rule);
    selector->bindings = list_new();
    FOR_EACH (Literal, binding, all) {
        const Var *var = bindable(binding, selector->constants);
        if (var && !has_round(binding->left) && !has_round(binding->right) &&
            !is_in_positive_atom(selector->rule, var)) {
            selector->constants[var->index] = true;
            list_add(selector->bindings, binding);
        }
    }
}

static bool is_steady_and_keyed(const Rule *rule, const Literal *atom)
{
    return is_atom(atom) && table_is_keyed(atom->table) && is_steady(rule, atom);
}

/* Whether the rule may merge vertices once its filters are gone. */
static bool passes_value_on(const Rule *rule)
{
    const List *atoms = recursive_atoms(rule);
    const Table *head = rule->head->table;
    return is_meet(head->aggregate) && is_single_valued(head) && list_size(head->columns) == 2 &&
           list_size(atoms) == 1 && ((Literal *)list_at(atoms, 0))->table == head &&
           var_at(list_at(atoms, 0), 1) == var_at(rule->head, 1);
}

static List *vertex_atoms(const Rule *rule, const Literal *edges, int *ends)
{
    List *atoms = list_new(), *keys = list_new();
    FOR_EACH (Literal, atom, rule->body)
        if (is_steady_and_keyed(rule, atom) && is_single_valued(atom->table) &&
            literal_has(edges, var_at(atom, 0))) {
            list_add(atoms, atom);
            collect_expr_vars(list_at(atom->args, 0), keys);
        }
    *ends = list_size(keys);
    return atoms;
}

static bool is_filter_of(const Literal *literal, const bool *known)
{
    return literal->kind == LITERAL_COMPARISON && literal_risk(literal) == RISK_NONE &&
           is_decided(literal, known) && !has_round(literal->left) && !has_round(literal->right);
}

static void add_vertex_atoms(const Rule *rule, Selection *selection, const List *atoms,
                             const bool *known)
{
    const int *uses = count_uses(rule);
    const List *comparisons = list_copy(selection->filters);
    FOR_EACH (Literal, atom, atoms) {
        bool is_needed = false, is_test = true;
        for (int column = 1; column < list_size(atom->args); column++) {
            is_needed |= any_has(comparisons, var_at(atom, column));
            is_test &= uses[var_at(atom, column)->index] == 1;
        }
        if (is_test && (atom->kind == LITERAL_ATOM || is_decided(atom, known)))
            list_add(selection->filters, atom);
        else if (is_needed && atom->kind == LITERAL_ATOM)
            list_add(selection->lookups, atom);
    }
}

/* Tests of an edge's ends cost a message per edge, which a search would not earn back. */
static Selection find_filters(const Selector *selector, Literal *edges, const List *comparisons)
{
    const Rule *rule = selector->rule;
    Selection selection = {edges, list_new(), list_new()};
    bool *known = arena_copy(selector->constants, rule->vars->len);
    int ends;
    const List *atoms = vertex_atoms(rule, edges, &ends);
    if (!list_has(selector->cyclic, edges) && !(ends > 1 && passes_value_on(rule)))
        atoms = list_new();
    flag_vars(known, edges);
    FOR_EACH (Literal, atom, atoms)
        if (atom->kind == LITERAL_ATOM)
            flag_vars(known, atom);
    bool *sender = arena_copy(selector->constants, rule->vars->len);
    sender[var_at(edges, 0)->index] = !list_has(selector->cyclic, edges);
    FOR_EACH (Literal, literal, comparisons)
        if (is_filter_of(literal, known) && !is_decided(literal, sender))
            list_add(selection.filters, literal);
    add_vertex_atoms(rule, &selection, atoms, known);
    return selection;
}

/* ---- Orders: a < b and b < c give a < c, which can select a third atom ---- */

static bool is_order(const Literal *literal, Expr **low, Expr **high)
{
    if (literal->kind != LITERAL_COMPARISON ||
        (literal->op != OP_LESS && literal->op != OP_GREATER) || !literal->left->var ||
        !literal->right->var || is_floating(literal->left->type) ||
        is_floating(literal->right->type))
        return false;
    *low = literal->op == OP_LESS ? literal->left : literal->right;
    *high = literal->op == OP_LESS ? literal->right : literal->left;
    return true;
}

static bool has_order(const List *literals, const Var *below, const Var *above)
{
    Expr *low, *high;
    FOR_EACH (Literal, literal, literals)
        if (is_order(literal, &low, &high) && low->var == below && high->var == above)
            return true;
    return false;
}

static List *with_implied_orders(const List *body)
{
    List *literals = list_copy(body);
    Expr *low, *middle, *again, *high;
    FOR_EACH (Literal, first, literals)
        FOR_EACH (Literal, second, body)
            if (is_order(first, &low, &middle) && is_order(second, &again, &high) &&
                middle->var == again->var && !has_order(literals, low->var, high->var))
                list_add(literals, comparison_new(low, OP_LESS, high));
    return literals;
}

/* ---- Rewriting the rule ---- */

/* The atom's variables that the rule needs without the literals in `gone`. */
static List *kept_vars(const Rule *rule, const Literal *atom, const List *gone)
{
    List *kept = list_new(), *others = list_new();
    list_add(others, rule->head);
    FOR_EACH (Literal, literal, rule->body)
        if (literal != atom && !list_has(gone, literal))
            list_add(others, literal);
    FOR_EACH (Expr, arg, atom->args)
        if (arg_index == 0 || any_has(others, arg->var))
            list_add(kept, arg->var);
    return kept;
}

/* A search goes along each edge about once, and gains nothing. */
static bool pays(const Selector *selector, const Selection *selection)
{
    const Rule *rule = selector->rule;
    const Table *head = rule->head->table;
    if (!list_size(selection->filters))
        return false;
    if (list_has(selector->cyclic, selection->atom) || (head->loop && !rule->only_round))
        return true;
    return list_size(recursive_atoms(rule)) &&
           (!is_single_valued(head) || has_aggregate(head, FN_SUM) || passes_value_on(rule));
}

static Table *table_for(Selector *selector, const Selection *selection, const List *kept)
{
    const Rule *rule = selector->rule;
    const Table *source = selection->atom->table;
    List *body = list_new();
    list_add(body, selection->atom);
    g_ptr_array_extend(body, selection->lookups, NULL, NULL);
    g_ptr_array_extend(body, selection->filters, NULL, NULL);
    g_ptr_array_extend(body, selector->bindings, NULL, NULL);
    bool repeats = !ignores_repeats(rule) &&
                   (source->multiset || list_size(kept) < list_size(source->columns));
    Rule *selecting = rule_from(rule, atom_new(rule->head->table, kept, rule->span), body);
    const char *signature =
        arena_printf("%d %d %s", repeats, list_size(kept), signature_of(body, kept));
    Table *table = g_hash_table_lookup(selector->rewriter->made, signature);
    if (table)
        return table;
    table = add_table_over(selector->rewriter, rule, arena_printf("%s_where", source->name), kept);
    table->purpose = arena_printf("the rows of %s with %s", source->name,
                                  literal_text(list_at(selection->filters, 0)));
    table->public_name = source->public_name;
    table->multiset = repeats;
    table->low = source->low;
    table->high = source->high;
    column_at(table, 0)->type = column_at(source, 0)->type;
    selecting->head->table = table;
    add_rule(selector->rewriter, selecting);
    g_hash_table_insert(selector->rewriter->made, (void *)signature, table);
    return table;
}

/* A look-up goes too once nothing else needs its values. */
static List *literals_absorbed(const Rule *rule, const List *selections)
{
    List *gone = list_new(), *others = list_new();
    FOR_EACH (Selection, selection, selections)
        g_ptr_array_extend(gone, selection->filters, NULL, NULL);
    list_add(others, rule->head);
    FOR_EACH (Literal, literal, rule->body)
        if (!list_has(gone, literal))
            list_add(others, literal);
    FOR_EACH (Selection, selection, selections)
        FOR_EACH (Literal, lookup, selection->lookups) {
            bool is_needed = false;
            g_ptr_array_remove(others, lookup);
            for (int column = 1; column < list_size(lookup->args); column++)
                is_needed |= any_has(others, var_at(lookup, column));
            list_add(is_needed ? others : gone, lookup);
        }
    return gone;
}

static void apply(Selector *selector, const List *selections)
{
    Rule *rule = selector->rule;
    const List *gone = literals_absorbed(rule, selections);
    List *body = list_new();
    FOR_EACH (Literal, literal, rule->body) {
        Literal *replacement = literal;
        FOR_EACH (Selection, selection, selections)
            if (selection->atom == literal) {
                const List *kept = kept_vars(rule, literal, gone);
                replacement = atom_new(table_for(selector, selection, kept), kept, literal->span);
                remark(selector->rewriter, rule->span, "%s is filtered once, into %s.",
                       literal_text(literal), replacement->table->name);
            }
        if (!list_has(gone, literal))
            list_add(body, replacement);
    }
    rule->body = body;
    settle_rule(selector->rewriter, rule);
}

/* A rule that starts from one vertex or a few reads too little to filter whole tables. */
static bool is_local(const Rule *rule)
{
    const bool *constants = constant_vars(rule);
    FOR_EACH (Literal, atom, rule->body)
        if (atom->kind == LITERAL_ATOM && table_is_keyed(atom->table) &&
            constants[var_at(atom, 0)->index])
            return true;
    return false;
}

static void select_in(Selector *selector, Rule *rule)
{
    List *selections = list_new();
    selector->rule = rule;
    selector->cyclic = cyclic_atoms(rule);
    if ((!list_size(selector->cyclic) && !rule->head->table->recursive &&
         !rule->head->table->loop) ||
        is_local(rule))
        return;
    find_constants(selector);
    const List *comparisons =
        list_size(selector->cyclic) ? with_implied_orders(rule->body) : rule->body;
    FOR_EACH (Literal, atom, rule->body) {
        if (atom->kind != LITERAL_ATOM || !is_steady_and_keyed(rule, atom) ||
            group_size(atom->table) < 2)
            continue;
        Selection selection = find_filters(selector, atom, comparisons);
        if (pays(selector, &selection))
            list_add(selections, arena_copy(&selection, sizeof selection));
    }
    if (list_size(selections))
        apply(selector, selections);
}

void select_edges(Rewriter *rewriter)
{
    Selector selector = {.rewriter = rewriter};
    const List *written = list_copy(rewriter->program->tables);
    FOR_EACH (Table, table, written)
        FOR_EACH (Rule, rule, table->rules)
            if (may_restructure(rewriter, rule))
                select_in(&selector, rule);
}
