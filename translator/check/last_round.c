/* $last is the last round in which a table has rows. `Rank[v]($last, r)` stands for
 *
 *     Rank[v](i, r), Rank_last(i)    with    Rank_last($max(i)) :- Rank[_](i, _).
 *
 * or with $min if the loop counts down. Lowering then keeps only the rounds that may be the last.
 *
 * An inner loop has a last round in each round of the outer one. Those rows get a table of their
 * own, so that the outer loop need not carry the others forward. */
#include "translator/check/check.h"
#include "translator/syntax/make.h"

/* A table whose last round is asked for. */
typedef struct {
    Table *source;
    int column;
    Span span;
    Table *number, *rows; /* the second may be NULL */
} LastRound;

static Table *helper_for(const Table *source, const char *suffix, const char *purpose)
{
    Table *table = table_like(source, suffix, arena_printf("%s %s", purpose, source->name));
    table->declared = table->is_read = true;
    table->inner_column = -1;
    return table;
}

/* Adds a table with one rule. */
static void add_helper(Program *program, const LastRound *last, Table *table)
{
    Rule *rule = list_at(table->rules, 0);
    table->span = rule->span = rule->head->span = last->span;
    list_add(program->tables, table);
    list_add(program->rules, rule);
}

Table *last_round_table(Table *source, int column)
{
    bool is_inner = column == source->inner_column;
    Table *number = helper_for(source, "last", "the last round of");
    Rule *rule = rule_reading(number, source);
    for (int i = list_size(number->columns) - 1; i >= 0; i--)
        if (i != column && !(is_inner && i == source->iter_column)) {
            g_ptr_array_remove_index(number->columns, (guint)i);
            Var *unused = ((Expr *)g_ptr_array_remove_index(rule->head->args, (guint)i))->var;
            unused->wildcard = true;
            unused->name = "_";
        }
    number->low = number->high = NULL;
    number->loop = NULL;
    number->multiset = false;
    number->iter_column = is_inner ? 0 : -1;
    number->aggregate = rule->aggregate = builtin_function(FN_MAX);
    number->aggregate_column = is_inner;
    number->is_last_round = true;
    return number;
}

static void add_rows(Program *program, LastRound *last)
{
    Table *source = last->source,
          *rows = helper_for(source, "final", "the rows of the last round of");
    Rule *rule = rule_reading(rows, source);
    add_helper(program, last, rows);
    List *rounds = list_new();
    if (last->column == source->inner_column)
        list_add(rounds, var_at(rule->head, source->iter_column));
    else
        rows->iter_column = -1;
    list_add(rounds, var_at(rule->head, last->column));
    list_add(rule->body, atom_new(last->number, rounds, last->span));
    g_ptr_array_remove_index(rows->columns, (guint)last->column);
    g_ptr_array_remove_index(rule->head->args, (guint)last->column);
    /* It has one row per group, which $max leaves as it is, and is then stored as such. */
    if (source->aggregate && !has_aggregate(source, FN_RANK) &&
        source->aggregate_column > last->column) {
        rows->aggregate = rule->aggregate = builtin_function(FN_MAX);
        rows->aggregate_column = source->aggregate_column - 1;
    }
    last->rows = rows;
}

static LastRound *last_round_of(Program *program, List *lasts, const Literal *atom, int column)
{
    FOR_EACH (LastRound, last, lasts)
        if (last->source == atom->table && last->column == column)
            return last;
    LastRound *last = NEW(LastRound, atom->table, column, var_at(atom, column)->span, NULL, NULL);
    add_helper(program, last, last->number = last_round_table(atom->table, column));
    list_add(lasts, last);
    return last;
}

/* With no row in the last round's table, a negated atom would fail where it should hold. So it gets
 * a table of the last round's rows too. */
static void expand_atom(Program *program, List *lasts, Rule *rule, Literal *atom)
{
    for (int column = list_size(atom->args) - 1; column >= 0; column--) {
        Var *round = var_at(atom, column);
        if (!round->is_last_round)
            continue;
        LastRound *last = last_round_of(program, lasts, atom, column);
        if (atom->kind == LITERAL_NEGATION || column == atom->table->inner_column) {
            if (!last->rows)
                add_rows(program, last);
            atom->table = last->rows;
            g_ptr_array_remove_index(atom->args, (guint)column);
            continue;
        }
        List *vars = list_new();
        round->name = column_at(atom->table, column)->name;
        round->wildcard = round->is_last_round = false;
        list_add(vars, round);
        list_add(rule->body, atom_new(last->number, vars, round->span));
    }
}

List *expand_last_rounds(Program *program)
{
    List *lasts = list_new();
    FOR_EACH (Rule, rule, program->rules)
        FOR_EACH (Literal, atom, rule->body)
            if (is_atom(atom))
                expand_atom(program, lasts, rule, atom);
    FOR_EACH (LastRound, last, lasts)
        last->source->has_last_read = true;
    return lasts;
}

void check_last_rounds(const List *lasts)
{
    FOR_EACH (LastRound, last, lasts) {
        const Table *source = last->source;
        const Loop *loop = last->column == source->iter_column ? source->loop : source->inner_loop;
        if (last->column == source->inner_column && last->number->iter_column < 0)
            error_at(last->span, "for $last of an inner loop, declare %s with both :iter columns",
                     source->name);
        else if (last->column != source->iter_column && last->column != source->inner_column)
            error_at(last->span, "$last stands for a round, but column %d of %s is not :iter",
                     last->column + 1, source->name);
        else if (loop && loop->step < 0)
            last->number->aggregate = ((Rule *)list_at(last->number->rules, 0))->aggregate =
                builtin_function(FN_MIN);
    }
}
