/* Inlining puts a table's rules in the place of the atoms that read it, and drops the table:
 *
 *     Tri[x](y, z) :- Up[x](y), Up[y](z), Up[x](z).    N($sum(1)) :- Tri[_](_, _).
 *     N($sum(1)) :- Up[x](y), Up[y](z), Up[x](z).
 *
 * A stored table drops repeated rows, and is computed once however often it is read. So a table is
 * inlined only where neither is worth its storing. */
#include "translator/rewrite/rewriter.h"

enum { MOST_JOINED_ATOMS = 10, MOST_ALTERNATIVES = 4 };

static int count_atoms(const Rule *rule)
{
    int count = 0;
    FOR_EACH (Literal, literal, rule->body)
        count += is_atom(literal);
    return count;
}

/* Storing a value may convert it, and reports a NaN. Such a value cannot go round the table. */
static bool stores_unchanged(const Rule *rule)
{
    FOR_EACH (Expr, arg, rule->head->args)
        if (!is_stored_alike(arg->type, column_at(rule->head->table, arg_index)->type) ||
            list_size(arg->args) ||
            (is_floating(arg->type) && !is_in_positive_atom(rule, arg->var)))
            return false;
    return true;
}

/* A keyed table that reads a list on rank 0 deals it out, so that it can be looked up. */
static bool deals_out(const Rule *rule, const Literal *literal)
{
    return literal->kind == LITERAL_ATOM && table_is_keyed(rule->head->table) &&
           !table_is_keyed(literal->table) && !is_single_valued(literal->table);
}

static bool can_stand_in(const Rule *rule)
{
    FOR_EACH (Literal, literal, rule->body)
        if (literal->kind == LITERAL_GENERATOR || deals_out(rule, literal) ||
            (is_atom(literal) && (literal->table->loop || literal->table == rule->head->table)))
            return false;
    return list_size(rule->body) && list_size(rule->body) <= MOST_REWRITTEN_LITERALS / 2 &&
           !has_risky_link(rule);
}

/* Whether the table has a row for each match, so that a sum over either is the same. */
static bool keeps_every_match(const Rule *rule)
{
    bool *fixed = constant_vars(rule);
    flag_vars(fixed, rule->head);
    if (rule->head->table->multiset)
        return true;
    FOR_EACH (Literal, atom, rule->body)
        for (int column = 0; atom->kind == LITERAL_ATOM && column < identifying_size(atom->table);
             column++)
            if (atom->table->multiset || !fixed[var_at(atom, column)->index])
                return false;
    return true;
}

/* ---- The four kinds ---- */

/* `Link[a](b) :- Edge[b](a)` only gives other names. */
static bool only_renames(const Table *table)
{
    const Rule *rule = list_at(table->rules, 0);
    return list_size(table->rules) == 1 && list_size(rule->body) == 1 &&
           ((Literal *)list_at(rule->body, 0))->kind == LITERAL_ATOM && keeps_every_match(rule) &&
           list_size(literal_vars(rule->head)) == list_size(table->columns);
}

/* A search, such as `Reach[c] :- Reach[a], Path[a](b, c)`, comes to each vertex about once. It
 * gains nothing if the paths of `Path[a](b, c) :- Edge[a](b), Edge[b](c)` are stored first. */
static bool is_searched_along(const Rule *paths, const Rule *search)
{
    const List *recursive = recursive_atoms(search);
    const Table *head = search->head->table;
    int edges = 0;
    FOR_EACH (Literal, atom, paths->body)
        edges += atom->kind == LITERAL_ATOM && !is_single_valued(atom->table);
    return edges > 1 && !list_size(cyclic_atoms(paths)) && !paths->head->table->recursive &&
           list_size(recursive) == 1 && ((Literal *)list_at(recursive, 0))->table == head &&
           is_single_valued(head) && ignores_repeats(search);
}

/* A join that one rule reads once may as well be a part of that rule. */
static bool is_step_of_join(const Table *table, const Use *use)
{
    const Rule *rule = list_at(table->rules, 0);
    const Table *reader = use->rule->head->table;
    return list_size(table->rules) == 1 && keeps_every_match(rule) &&
           (!reader->recursive || is_searched_along(rule, use->rule)) && !reader->loop &&
           count_atoms(rule) + count_atoms(use->rule) <= MOST_JOINED_ATOMS &&
           (!has_risk(rule) || (count_atoms(use->rule) == 1 && !has_risk(use->rule)));
}

/* In `Best[v]($max(w)) :- Foaf[v](w)` the head drops the repeats that Foaf would. */
static bool only_passes_through(const Table *table, const Use *use)
{
    bool risky = false;
    FOR_EACH (Rule, rule, table->rules)
        risky |= has_risk(rule);
    return count_atoms(use->rule) == 1 && ignores_repeats(use->rule) &&
           !use->rule->head->table->loop && !(risky && has_risk(use->rule));
}

static bool follows_edges(const Use *use)
{
    const Table *head = use->rule->head->table;
    FOR_EACH (Literal, atom, use->rule->body)
        if (atom != use->atom && is_atom(atom) && !is_single_valued(atom->table))
            return false;
    return ignores_repeats(use->rule) && !head->loop && is_single_valued(head);
}

/* `Near[v](u) :- Edge[v](u); :- Edge[u](v)` costs more to build than a search along it does. */
static bool only_gathers_edges(const Table *table, const List *uses)
{
    bool is_searched = false;
    FOR_EACH (Rule, rule, table->rules)
        if (count_atoms(rule) != 1 || has_risk(rule) ||
            (list_size(table->rules) == 1 && list_size(rule->body) > 1))
            return false;
    FOR_EACH (Use, use, uses) {
        if (!follows_edges(use))
            return false;
        is_searched |= list_size(recursive_atoms(use->rule)) > 0;
    }
    return is_searched && !table->recursive && list_size(table->columns) > 1 &&
           list_size(table->rules) <= MOST_ALTERNATIVES;
}

/* Returns the reason to inline the table, or NULL. */
static const char *why_inlined(const Table *table, const List *uses)
{
    FOR_EACH (Rule, rule, table->rules)
        if (!can_stand_in(rule) || !stores_unchanged(rule))
            return NULL;
    FOR_EACH (Use, use, uses)
        if (has_risky_link(use->rule))
            return NULL;
    if (only_renames(table))
        return "it only renames another table";
    FOR_EACH (Use, use, uses)
        if (use->atom->kind == LITERAL_NEGATION ||
            list_size(use->rule->body) > MOST_REWRITTEN_LITERALS / 2)
            return NULL;
    if (list_size(uses) == 1 &&
        (is_step_of_join(table, list_at(uses, 0)) || only_passes_through(table, list_at(uses, 0))))
        return "one rule reads it, and needs no stored rows";
    return only_gathers_edges(table, uses) ? "it only gathers the edges of other tables" : NULL;
}

/* ---- Putting rules in ---- */

/* The atom takes the source's place and columns, and so can be a negated one. */
static void rename_atom(const Use *use, const Rule *renaming)
{
    const Literal *source = list_at(renaming->body, 0);
    List *args = list_new();
    FOR_EACH (Expr, from, source->args) {
        guint column;
        if (g_ptr_array_find(literal_vars(renaming->head), from->var, &column)) {
            list_add(args, list_at(use->atom->args, (int)column));
            continue;
        }
        Var *any = rule_add_var(use->rule, "_", from->type, use->atom->span);
        any->wildcard = true;
        list_add(args, expr_of_var(any));
    }
    use->atom->table = source->table;
    use->atom->args = args;
    use->rule->text = NULL;
}

static Rule *with_body_of(Rewriter *rewriter, const Use *use, const Rule *definition)
{
    const Rule *inner = rule_clone(definition);
    Rule *rule = arena_copy(use->rule, sizeof *rule);
    rule->body = list_new();
    FOR_EACH (Literal, literal, use->rule->body) {
        if (literal != use->atom) {
            list_add(rule->body, literal);
            continue;
        }
        g_ptr_array_extend(rule->body, inner->body, NULL, NULL);
        FOR_EACH (Expr, arg, literal->args)
            list_add(rule->body,
                     comparison_new(list_at(inner->head->args, arg_index), OP_BIND, arg));
    }
    settle_rule(rewriter, rule);
    return rule;
}

static void inline_at(Rewriter *rewriter, const Use *use, const Table *table)
{
    List *rules = use->rule->head->table->rules;
    guint at = 0;
    g_ptr_array_find(rules, use->rule, &at);
    g_ptr_array_remove_index(rules, at);
    FOR_EACH (Rule, definition, table->rules)
        g_ptr_array_insert(rules, (int)at + definition_index,
                           with_body_of(rewriter, use, definition));
}

static void try_inlining(Rewriter *rewriter, Table *table)
{
    if (table->aggregate || table->loop || table->low || table->iter_column >= 0 ||
        may_take_input(rewriter, table) || is_wanted_whole(rewriter, table))
        return;
    const List *uses = uses_of(rewriter->program, table);
    const char *reason = list_size(uses) ? why_inlined(table, uses) : NULL;
    if (!reason)
        return;
    FOR_EACH (Use, use, uses)
        if (only_renames(table))
            rename_atom(use, list_at(table->rules, 0));
        else
            inline_at(rewriter, use, table);
    remark(rewriter, table->span, "%s is inlined and never stored, since %s.", table->name, reason);
    drop_table(rewriter, table);
}

void inline_tables(Rewriter *rewriter)
{
    const List *components = number_components(rewriter->program->tables);
    FOR_EACH (List, component, components)
        FOR_EACH (Table, table, component)
            try_inlining(rewriter, table);
}
