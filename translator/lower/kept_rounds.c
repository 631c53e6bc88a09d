/* A table of a loop keeps only the rounds that are read afterwards, where the rules show which
 * those are: a round such as `rounds - 1`, which is known in advance, or $last.
 *
 * A round may be the last if the loop ends with it, or if the table has no rows in the next. */
#include "translator/check/risk.h"
#include "translator/lower/loops.h"
#include "translator/rewrite/rewrite.h"

static Expr *fixed_round(const Rule *rule, const Literal *atom)
{
    FOR_EACH (Literal, literal, rule->body) {
        Expr *value = equated_with(literal, var_at(atom, atom->table->iter_column));
        if (value && !list_size(expr_vars(value)) && expr_risk(value) < RISK_FAILURE)
            return value;
    }
    return NULL;
}

/* Whether `number` is the table for $last that is derived from the rounds of `table`. */
static bool is_last_of(const Table *number, const Table *table)
{
    if (!number->is_last_round || list_size(number->columns) != 1 || list_size(number->rules) != 1)
        return false;
    const Rule *rule = list_at(number->rules, 0);
    const Literal *atom = list_at(rule->body, 0);
    return atom->table == table && var_at(atom, table->iter_column) == var_at(rule->head, 0);
}

static bool reads_last_round(const Rule *rule, const Literal *atom)
{
    FOR_EACH (Literal, other, rule->body)
        if (other->kind == LITERAL_ATOM && is_last_of(other->table, atom->table) &&
            var_at(other, 0) == var_at(atom, atom->table->iter_column))
            return true;
    return is_last_of(rule->head->table, atom->table);
}

/* For an inner loop: the outer one keeps all of the table's rounds only if -o asks for them. */
static bool is_only_for_output(const Rule *rule)
{
    const List *kept = rule->head->table->kept_rounds;
    return rule->keeps_rounds && kept && !list_size(kept);
}

void find_kept_rounds(const Program *program, Table *table)
{
    List *rounds = list_new();
    table->output = table;
    table->is_read = table->older != NULL;
    FOR_EACH (Table, reader, program->tables)
        FOR_EACH (Rule, rule, reader->rules)
            FOR_EACH (Literal, atom, rule->body) {
                if (!is_atom(atom) || atom->table != table || reader->loop == table->loop)
                    continue;
                table->is_read = true;
                if (is_only_for_output(rule))
                    table->output = reader;
                else if (!table->multiset && reads_last_round(rule, atom))
                    table->keeps_last = true;
                else
                    list_add(rounds, fixed_round(rule, atom));
            }
    table->kept_rounds = table->printed || table->older || list_has(rounds, NULL) ? NULL : rounds;
    table->keeps_last &= table->kept_rounds != NULL;
}

static Rule *add_keeping_rule(Table *table, Table *version, int lag)
{
    Rule *rule = rule_reading(table, version);
    g_ptr_array_insert(rule->head->args, table->iter_column,
                       round_new(table->loop, lag, table->span));
    return rule;
}

/* A lasting table never loses all of its rows. */
static void keep_last_round(Program *program, Table *table, Table *now)
{
    Loop *loop = table->loop;
    if (loop->end)
        list_add(add_keeping_rule(table, now, 0)->body,
                 atom_new(loop->end, list_new(), loop->span));
    if (now->lasting && !now->inner_loop)
        return;
    Table *any = add_flag(program, loop, arena_printf("%s_any", now->name),
                          arena_printf("whether %s has a row", now->name));
    rule_reading(any, now)->head->args = list_new();
    add_negation(add_keeping_rule(table, version_of(program, now, 1), 1), any, 0);
}

/* In an outer loop, it may have older versions, which take its rows as they are. */
void keep_rounds(Program *program, Table *table, Table *now)
{
    Table *version = table;
    do {
        version->aggregate = NULL;
        version->aggregate_column = -1;
    } while ((version = version->older));
    table->rules = list_new();
    table->takes_input = table->ends_loop = false;
    table->inner_loop = NULL;
    table->outlives_round = true;
    if ((!table->gives_output || table->is_unnamed_by_o) && !table->is_read) {
        close_to_output(program, table);
        g_ptr_array_remove(program->tables, table);
        return;
    }
    add_keeping_rule(table, now, 0)->keeps_rounds = true;
    if (table->keeps_last)
        keep_last_round(program, table, now);
}
