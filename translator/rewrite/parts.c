#include "translator/rewrite/parts.h"

enum { BITS_OF_DEGREE = 20 };

static const char guard_purpose[] = "the values for which a part of a rule is needed";

List *varying_literals(const Rule *rule)
{
    const List *bindings = constant_bindings(rule);
    List *literals = list_new();
    FOR_EACH (Literal, literal, rule->body)
        if (!list_has(bindings, literal))
            list_add(literals, literal);
    return literals;
}

static List *with_constants(const Rule *rule, const List *literals)
{
    List *body = list_copy(literals);
    g_ptr_array_extend(body, constant_bindings(rule), NULL, NULL);
    return body;
}

/* Reading such a table for a guard too would make it be stored whole. */
static bool may_come_in_batches(const Table *table)
{
    return !is_single_valued(table) && !table->loop && has_wide_join(table);
}

/* The bindings that only the head needs go, with their risks. */
bool can_guard(const Rule *rule, const List *literals, const List *vars)
{
    FOR_EACH (Var, var, vars)
        if (!any_atom_has(literals, var))
            return false;
    FOR_EACH (Literal, atom, literals)
        if (is_recursive_atom(rule, atom) ? !ignores_repeats(rule)
                                          : is_atom(atom) && may_come_in_batches(atom->table))
            return false;
    Rule *trial = rule_from(rule, atom_new(rule->head->table, vars, rule->span),
                            with_constants(rule, literals));
    drop_unused_bindings(trial);
    return !has_risk(trial);
}

Literal *guard_from(Rewriter *rewriter, Rule *rule, List *literals, List *vars)
{
    Part part = {.rule = rule,
                 .literals = literals,
                 .shared = vars,
                 .name = arena_printf("%s_needs", rule->head->table->name)};
    Literal *guard = store_part(rewriter, &part);
    guard->table->purpose = guard_purpose;
    return guard;
}

bool is_guard(const Literal *literal)
{
    return is_atom(literal) && literal->table->purpose == guard_purpose;
}

int bits_of_part(const Part *part)
{
    int bits = bits_of_terms(part->rule, part->terms, part->taken);
    FOR_EACH (Literal, literal, part->literals)
        if (part->terms->op == OP_MULTIPLY &&
            (literal->kind == LITERAL_GENERATOR ||
             (literal->kind == LITERAL_ATOM && !is_single_valued(literal->table))))
            bits += BITS_OF_DEGREE;
    return CLAMP(bits, 1, 63);
}

/* The variable itself, if that is all that a meet takes from the part. */
static Var *passed_var(const Part *part)
{
    return part->terms->op == OP_ADD && list_size(part->taken) == 1
               ? ((Expr *)list_at(part->taken, 0))->var
               : NULL;
}

static void make_aggregate(Table *table, const Part *part)
{
    table->aggregate = part->rule->head->table->aggregate;
    table->aggregate_column = list_size(part->shared);
    table->is_partial_sum = has_aggregate(table, FN_SUM);
    table->value_bits = is_integer(part->terms->type) ? bits_of_part(part) : 0;
}

static const char *purpose_of(const Part *part)
{
    List *texts = list_new();
    FOR_EACH (Literal, literal, part->literals)
        if (is_atom(literal))
            list_add(texts, literal_text(literal));
    return arena_printf("%s of %s, %s once", list_size(texts) ? list_join(texts, ", ") : "a part",
                        line_text(part->rule->span), part->terms ? "aggregated" : "joined");
}

static const char *key_of(const Part *part, const List *body, const List *columns)
{
    const Table *head = part->rule->head->table;
    bool varies = false;
    FOR_EACH (Literal, literal, body)
        varies |= !is_steady(part->rule, literal);
    return arena_printf("%d %d %p %d %s", list_size(columns), part->keeps_repeats,
                        part->terms ? (const void *)head->aggregate : NULL,
                        varies ? head->component : G_MAXINT, signature_of(body, columns));
}

/* In `Small[v], !Edge[_](v)` v may be an int, but the targets that are stored for it are longs. */
static void fit_columns(const Table *table, const Rule *filling, int count)
{
    for (int column = 0; column < count; column++)
        if (var_at(filling->head, column)->type == TYPE_LONG)
            column_at(table, column)->type = TYPE_LONG;
}

Literal *store_part(Rewriter *rewriter, const Part *part)
{
    Rule *rule = part->rule;
    List *columns = list_copy(part->shared), *body = with_constants(rule, part->literals);
    if (part->guard)
        g_ptr_array_insert(body, 0, part->guard);
    if (part->terms && passed_var(part)) {
        list_add(columns, passed_var(part));
    } else if (part->terms) {
        Var *total =
            rule_add_var(rule, part->terms->op == OP_ADD ? "best" : "total",
                         is_integer(part->terms->type) ? TYPE_LONG : TYPE_DOUBLE, rule->span);
        list_add(columns, total);
        list_add(body, comparison_new(expr_of_var(total), OP_BIND,
                                      join_terms(part->terms, NULL, part->taken)));
    }
    const char *key = arena_printf("%d %s", part->terms ? (int)part->terms->type : 0,
                                   key_of(part, body, columns));
    Table *table = g_hash_table_lookup(rewriter->made, key);
    if (!table) {
        table = add_table_over(rewriter, rule, part->name, columns);
        table->purpose = purpose_of(part);
        table->multiset = part->keeps_repeats;
        if (part->terms)
            make_aggregate(table, part);
        Rule *filling = rule_from(rule, atom_new(table, columns, rule->span), body);
        add_rule_from(rewriter, rule, filling);
        fit_columns(table, filling, list_size(part->shared));
        g_hash_table_insert(rewriter->made, (void *)key, table);
    }
    return atom_new(table, columns, rule->span);
}

static Expr *value_left(const Part *part, const Literal *stored)
{
    List *left = list_new();
    if (passed_var(part))
        return part->terms->value;
    FOR_EACH (Expr, term, part->terms->terms)
        if (!list_has(part->taken, term))
            list_add(left, term);
    return fitted_to_column(
        part->terms, join_terms(part->terms, list_at(stored->args, list_size(part->shared)), left));
}

void detach_part(Rewriter *rewriter, const Part *part)
{
    Rule *rule = part->rule;
    Literal *stored = store_part(rewriter, part);
    List *body = list_new();
    FOR_EACH (Literal, literal, rule->body)
        if (literal == list_at(part->literals, 0))
            list_add(body, stored);
        else if (!list_has(part->literals, literal) &&
                 !(part->terms && list_has(part->terms->bindings, literal)))
            list_add(body, literal);
    if (part->terms)
        rule->head->args->pdata[rule->head->table->aggregate_column] = value_left(part, stored);
    remark(rewriter, rule->span, "%s holds %s.", stored->table->name, purpose_of(part));
    rule->body = body;
    settle_rule(rewriter, rule);
}
