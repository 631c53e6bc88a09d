/* A cycle of tables is a loop if each has a column for the round, and each rule reads the cycle's
 * tables a fixed number of rounds before its head, for some rule at least one.
 *
 * Tables with rounds that only follow a loop join it, so that its rounds need not all be kept. */
#include "translator/check/check.h"
#include "translator/check/graph.h"

/* Offsets of variables from the round of one atom. */
typedef struct {
    bool *known;
    int64_t *offset;
} Offsets;

static bool is_small_integer(const Expr *expr)
{
    return expr->kind == EXPR_INTEGER && expr->type == TYPE_INT;
}

/* Reads `expr` as a variable plus a literal. */
static const Var *split_offset(const Expr *expr, int64_t *offset)
{
    *offset = 0;
    if (expr->kind != EXPR_BINARY || expr->op > OP_SUBTRACT)
        return expr->var;
    bool literal_first = expr->op == OP_ADD && is_small_integer(arg_at(expr, 0));
    const Expr *literal = arg_at(expr, !literal_first);
    const Var *var = split_offset(arg_at(expr, literal_first), offset);
    if (!is_small_integer(literal))
        return NULL;
    *offset += expr->op == OP_ADD ? literal->integer : -literal->integer;
    return var;
}

static bool offset_of(Offsets offsets, const Expr *expr, int64_t *offset)
{
    const Var *var = split_offset(expr, offset);
    if (!var || !offsets.known[var->index])
        return false;
    *offset += offsets.offset[var->index];
    return true;
}

static bool learn(Offsets offsets, const Expr *unknown, const Expr *known)
{
    int64_t value, added;
    const Var *var = split_offset(unknown, &added);
    if (!var || offsets.known[var->index] || !offset_of(offsets, known, &value))
        return false;
    offsets.offset[var->index] = value - added;
    return offsets.known[var->index] = true;
}

static Offsets offsets_from(const Rule *rule, const Literal *anchor)
{
    Offsets offsets = {arena_alloc(rule->vars->len),
                       arena_alloc(rule->vars->len * sizeof(int64_t))};
    offsets.known[var_at(anchor, anchor->table->iter_column)->index] = true;
    for (bool learnt = true; learnt;) {
        learnt = false;
        FOR_EACH (Literal, literal, rule->body)
            learnt |= is_equality(literal) && (learn(offsets, literal->left, literal->right) ||
                                               learn(offsets, literal->right, literal->left));
    }
    return offsets;
}

static const Literal *find_anchor(const Rule *rule, const List *cycle)
{
    FOR_EACH (Literal, literal, rule->body)
        if (is_atom(literal) && literal->table->iter_column >= 0 && list_has(cycle, literal->table))
            return literal;
    return NULL;
}

/* An undeclared table takes as its round the column that a rule fills from another's round. */
static bool infer_round_column(Table *table, const List *cycle)
{
    int64_t offset;
    FOR_EACH (Rule, rule, table->rules) {
        const Literal *anchor = find_anchor(rule, cycle);
        for (int column = 0; anchor && column < group_size(table); column++)
            if (is_integer(column_at(table, column)->type) &&
                offset_of(offsets_from(rule, anchor), list_at(rule->head->args, column), &offset)) {
                table->iter_column = column;
                return true;
            }
    }
    return false;
}

static void infer_round_columns(const List *cycle)
{
    for (bool found = true; found;) {
        found = false;
        FOR_EACH (Table, table, cycle)
            found |= !table->declared && table->iter_column < 0 && infer_round_column(table, cycle);
    }
}

typedef struct {
    Span span;
    const char *message;
} Obstacle;

static Obstacle set_lags(const Rule *rule, const List *cycle)
{
    const Literal *anchor = find_anchor(rule, cycle);
    const Expr *head_round = list_at(rule->head->args, rule->head->table->iter_column);
    int64_t head_offset, offset;
    FOR_EACH (Literal, atom, rule->body) {
        if (!is_atom(atom) || !list_has(cycle, atom->table))
            continue;
        const Expr *round = list_at(atom->args, atom->table->iter_column);
        Offsets offsets = offsets_from(rule, anchor);
        if (!offset_of(offsets, head_round, &head_offset))
            return (Obstacle){head_round->span, "the head's round must be the body's round plus a "
                                                "fixed number, such as i or i + 1"};
        if (!offset_of(offsets, round, &offset))
            return (Obstacle){round->span,
                              "inside a loop, a round must be a fixed distance from "
                              "the rule's other rounds, such as i or i - 1; keep values that every "
                              "round needs in a table outside the loop"};
        if (offset > head_offset)
            return (Obstacle){round->span, "a round cannot depend on a later one"};
        if (head_offset - offset > MAX_LAG)
            return (Obstacle){round->span, "a rule can read at most 8 rounds back"};
        atom->lag = (int)(head_offset - offset);
    }
    return (Obstacle){0};
}

static Obstacle set_all_lags(const List *cycle)
{
    Obstacle obstacle = {0};
    FOR_EACH (Table, table, cycle)
        if (table->iter_column < 0)
            return (Obstacle){table->span, arena_printf("%s is part of a loop over rounds, so it "
                                                        "needs a column 'int i:iter'",
                                                        table->name)};
    FOR_EACH (Table, table, cycle)
        FOR_EACH (Rule, rule, table->rules)
            if (!obstacle.message)
                obstacle = set_lags(rule, cycle);
    return obstacle;
}

/* The atoms by which the cycle's rules read its tables. */
static List *inner_atoms(const List *cycle)
{
    List *atoms = list_new();
    FOR_EACH (Table, table, cycle)
        FOR_EACH (Rule, rule, table->rules)
            FOR_EACH (Literal, literal, rule->body)
                if (is_atom(literal) && list_has(cycle, literal->table))
                    list_add(atoms, literal);
    return atoms;
}

/* A cycle that is no loop can still be ordinary recursion, in which a round is just a number. */
static void examine_cycle(Program *program, const List *cycle, const Table *declared)
{
    const List *atoms = inner_atoms(cycle);
    bool needs_rounds = false, steps = false;
    infer_round_columns(cycle);
    Obstacle obstacle = set_all_lags(cycle);
    FOR_EACH (Literal, atom, atoms) {
        needs_rounds |= atom->kind == LITERAL_NEGATION || atom->table->aggregate;
        atom->lag = obstacle.message ? 0 : atom->lag;
        steps |= atom->lag > 0;
    }
    if (obstacle.message && needs_rounds)
        error_at(obstacle.span, "%s", obstacle.message);
    if (!steps)
        return;
    Loop *loop = NEW(Loop, declared->span, declared->name, list_new());
    list_add(program->loops, loop);
    FOR_EACH (Table, table, cycle)
        table->loop = loop;
}

/* Whether `table` needs the loop to have ended. Every table of a loop needs what the others do. */
static bool waits_for(const Program *program, const Table *table, const Loop *loop,
                      GHashTable *seen)
{
    if (table->loop == loop)
        return true;
    if (!g_hash_table_add(seen, (void *)table))
        return false;
    List *needs = reads_in_any_round(table, NULL);
    FOR_EACH (Table, other, program->tables)
        if (table->loop && other->loop == table->loop)
            list_add(needs, other);
    FOR_EACH (Table, needed, needs)
        if (waits_for(program, needed, loop, seen))
            return true;
    return false;
}

/* Whether the rule has a positive atom of `members` in its head's round, and reads nothing else
 * that must wait for the loop. */
static bool follows(const Program *program, const Rule *rule, const Loop *loop, const List *members)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    bool is_driven = false;
    if (set_lags(rule, members).message)
        return false;
    FOR_EACH (Literal, atom, rule->body)
        if (is_atom(atom) && list_has(members, atom->table))
            is_driven |= atom->kind == LITERAL_ATOM && !atom->lag;
        else if (is_atom(atom) && waits_for(program, atom->table, loop, seen))
            return false;
    return is_driven;
}

static bool try_to_join(const Program *program, const List *cycle, Loop *loop)
{
    List *members = list_copy(cycle);
    bool all_follow = true, reads_loop = false;
    FOR_EACH (Table, table, program->tables)
        if (table->loop == loop)
            list_add(members, table);
    FOR_EACH (Table, table, cycle) {
        const List *needs = reads_in_any_round(table, NULL);
        FOR_EACH (Table, needed, needs)
            reads_loop |= needed->loop == loop;
        all_follow &= table->iter_column >= 0;
    }
    if (!reads_loop || !all_follow)
        return false;
    FOR_EACH (Table, table, cycle)
        FOR_EACH (Rule, rule, table->rules)
            all_follow = all_follow && follows(program, rule, loop, members);
    FOR_EACH (Table, table, cycle) {
        table->loop = all_follow ? loop : NULL;
        FOR_EACH (Rule, rule, table->rules)
            FOR_EACH (Literal, literal, rule->body)
                literal->lag = all_follow ? literal->lag : 0;
    }
    return all_follow;
}

void find_loops(Program *program)
{
    const List *cycles = find_components(program->tables, reads_in_any_round, NULL);
    FOR_EACH (List, cycle, cycles)
        FOR_EACH (Table, table, cycle)
            if (table->iter_column >= 0) {
                examine_cycle(program, cycle, table);
                break;
            }
    FOR_EACH (List, cycle, cycles)
        FOR_EACH (Loop, loop, program->loops)
            if (((Table *)list_at(cycle, 0))->loop || try_to_join(program, cycle, loop))
                break;
}
