/* As in rounds.c, an undeclared table takes as its round the column that a rule fills from the
 * round of another table of its cycle. */
#include "translator/check/round_guess.h"

static Round as_round(Expr *expr)
{
    if (expr->kind != EXPR_BINARY || expr->op > OP_SUBTRACT)
        return (Round){expr, expr->var, 0};
    bool number_first = expr->op == OP_ADD && arg_at(expr, 0)->kind == EXPR_INTEGER;
    const Expr *number = arg_at(expr, !number_first);
    if (number->kind != EXPR_INTEGER || number->integer != (int32_t)number->integer)
        return (Round){0};
    return (Round){expr, arg_at(expr, number_first)->var,
                   expr->op == OP_ADD ? number->integer : -number->integer};
}

/* Returns -1 if there is none. The map leads from a table to an array by level. */
static int round_column(GHashTable *guesses, const Table *table, int level)
{
    const int *guess = g_hash_table_lookup(guesses, table);
    return guess ? guess[level] : level ? table->inner_column : table->iter_column;
}

void note_round_column(GHashTable *guesses, const Table *table, int level, int column)
{
    int *guess = arena_alloc(LEVELS * sizeof *guess);
    for (int other = 0; other < LEVELS; other++)
        guess[other] = other == level ? column : round_column(guesses, table, other);
    g_hash_table_insert(guesses, (void *)table, guess);
}

Round round_of(GHashTable *guesses, const Literal *atom, int level)
{
    int column = is_atom(atom) && atom->table ? round_column(guesses, atom->table, level) : -1;
    return column < 0 ? (Round){0} : as_round(list_at(atom->args, column));
}

int step_of_rounds(GHashTable *guesses, const Literal *head, const List *atoms, int level)
{
    Round own = round_of(guesses, head, level);
    FOR_EACH (Literal, atom, atoms) {
        Round read = round_of(guesses, atom, level);
        if (read.var && read.var == own.var && read.offset > own.offset &&
            atom->table->component == head->table->component)
            return -1;
    }
    return 1;
}

static bool follows(const Rule *rule, Expr *arg, const Var *round)
{
    FOR_EACH (Literal, literal, rule->body) {
        Expr *value = arg->var ? equated_with(literal, arg->var) : NULL;
        if (value && as_round(value).var == round)
            return true;
    }
    return as_round(arg).var == round;
}

static bool guess_from(GHashTable *guesses, const Rule *rule, int level)
{
    const Table *table = rule->head->table;
    const List *atoms = all_atoms(rule);
    FOR_EACH (Literal, atom, atoms) {
        const Var *round = round_of(guesses, atom, level).var;
        FOR_EACH (Expr, arg, rule->head->args)
            if (round && atom->table->component == table->component && follows(rule, arg, round)) {
                note_round_column(guesses, table, level, arg_index);
                return true;
            }
    }
    return false;
}

GHashTable *guess_round_columns(const Program *program)
{
    GHashTable *guesses = g_hash_table_new(NULL, NULL);
    for (int level = 0; level < LEVELS; level++)
        for (bool found = true; found;) {
            found = false;
            FOR_EACH (Rule, rule, program->rules)
                if (!rule->head->table->declared &&
                    round_column(guesses, rule->head->table, level) < 0)
                    found |= guess_from(guesses, rule, level);
        }
    return guesses;
}
