/* A rule with several recursive atoms starts from a change of any of them, and would redo the join
 * of the others each time. The atoms before the last recursive one are therefore joined once, into
 * a table of their own: the supplementary relation of Beeri and Ramakrishnan. For points-to
 * analysis these are the edges that loads and stores add.
 *
 * It is done only for sets, and only if at most two variables are still needed, so that the new
 * table is no larger than a closure can be. */
#include "translator/check/graph.h"
#include "translator/check/risk.h"
#include "translator/lower/lower.h"

enum { MOST_KEPT = 2 };

static bool shares_var(const Literal *literal, const List *vars, bool all)
{
    const List *own = literal_vars(literal);
    int shared = 0;
    FOR_EACH (Var, var, own)
        shared += list_has(vars, var);
    return shared > 0 && (!all || shared == list_size(own));
}

/* The atoms before `last` with the filters on them, or NULL if they are not one recursive join. */
static List *take_prefix(const Rule *rule, const Literal *last, List *vars)
{
    List *prefix = list_new();
    for (int i = 0; list_at(rule->body, i) != last; i++) {
        const Literal *atom = list_at(rule->body, i);
        if (atom->kind != LITERAL_ATOM)
            continue;
        if (list_size(prefix) && !shares_var(atom, vars, false))
            return NULL;
        list_add(prefix, atom);
        collect_literal_vars(atom, vars);
    }
    if (list_size(prefix) < 2)
        return NULL;
    FOR_EACH (Literal, literal, rule->body)
        if (literal->kind == LITERAL_COMPARISON && literal_risk(literal) == RISK_NONE &&
            shares_var(literal, vars, true))
            list_add(prefix, literal);
    return prefix;
}

/* Those of `vars` that the rest needs, with the key of `last` first so that they meet there. */
static List *kept_vars(const Rule *rule, const List *rest, const Literal *last, const List *vars)
{
    List *needed = literal_vars(last), *kept = list_new();
    collect_literal_vars(rule->head, needed);
    FOR_EACH (Literal, literal, rest)
        collect_literal_vars(literal, needed);
    FOR_EACH (Var, var, needed)
        if (list_has(vars, var))
            list_add(kept, var);
    return kept;
}

static Literal *atom_over(Table *table, const List *vars, Span span)
{
    Literal *atom =
        NEW(Literal, .kind = LITERAL_ATOM, .span = span, .table = table, .args = list_new());
    FOR_EACH (Var, var, vars)
        list_add(atom->args, expr_of_var(var));
    return atom;
}

static void try_split(Program *program, Rule *rule, const Literal *last)
{
    const Table *head = rule->head->table;
    List *vars = list_new(), *prefix = take_prefix(rule, last, vars), *rest = list_copy(rule->body);
    if (!prefix)
        return;
    FOR_EACH (Literal, literal, prefix)
        g_ptr_array_remove(rest, literal);
    const List *kept = kept_vars(rule, rest, last, vars);
    Table *joined = table_new(arena_printf("%s_join%d", head->name, rule->span.line), rule->span);
    FOR_EACH (Var, var, kept)
        list_add(joined->columns,
                 NEW(Column, .name = var->name, .span = var->span, .type = var->type));
    if (list_size(kept) < 1 || list_size(kept) > MOST_KEPT || !table_is_keyed(joined))
        return;
    joined->public_name = head->public_name;
    joined->purpose =
        arena_printf("the first atoms of the rule on line %d, joined", rule->span.line);
    joined->loop = head->loop;
    give_rule(joined, NEW(Rule, .span = rule->span, .head = atom_over(joined, kept, rule->span),
                          .body = prefix, .vars = rule->vars));
    g_ptr_array_insert(rest, 0, atom_over(joined, kept, rule->span));
    rule->body = rest;
    list_add(program->tables, joined);
}

void lower_joins(Program *program)
{
    const List *tables = list_copy(program->tables);
    number_components(program->tables);
    FOR_EACH (Table, table, tables)
        FOR_EACH (Rule, rule, table->rules) {
            const List *atoms = recursive_atoms(rule);
            bool sets = !table->aggregate && !table->multiset;
            FOR_EACH (Literal, atom, atoms)
                sets &= !atom->table->aggregate;
            if (sets && list_size(atoms) > 1)
                try_split(program, rule, list_at(atoms, list_size(atoms) - 1));
        }
}
