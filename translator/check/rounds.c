/* A cycle of tables is a loop if each has a column for the round, and each rule reads the cycle's
 * tables a fixed number of rounds before its head, for some rule at least one.
 *
 * Tables with rounds that only follow a loop join it, so that its rounds need not all be kept.
 *
 * One round of a loop is a program of its own, in which a second :iter column makes loops again.
 * The same search finds those, once each table's two round columns and loops have changed places,
 * and each atom's two lags. */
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

/* To an inner loop, an earlier round of the outer one is a finished table. */
static bool reads_one_of(const Literal *literal, const List *tables)
{
    return is_atom(literal) && !literal->inner_lag && list_has(tables, literal->table);
}

/* Within a round of `outer`, which may be NULL. */
static List *needs_within(const Table *table, void *outer)
{
    List *needs = list_new();
    FOR_EACH (Rule, rule, table->rules)
        FOR_EACH (Literal, literal, rule->body)
            if (is_atom(literal) && !literal->inner_lag)
                list_add(needs, literal->table);
    if (table->until && (!outer || table->iter_column >= 0))
        list_add(needs, table->until->table);
    return needs;
}

static const Literal *find_anchor(const Rule *rule, const List *cycle)
{
    FOR_EACH (Literal, literal, rule->body)
        if (reads_one_of(literal, cycle) && literal->table->iter_column >= 0)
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
            if (is_integer(column_at(table, column)->type) && column > table->inner_column &&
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

static Obstacle set_lags(const Rule *rule, const List *cycle, int step)
{
    const Literal *anchor = find_anchor(rule, cycle);
    const Expr *head_round = list_at(rule->head->args, rule->head->table->iter_column);
    int64_t head_offset, offset;
    FOR_EACH (Literal, atom, rule->body) {
        if (!reads_one_of(atom, cycle))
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
        int64_t lag = step * (head_offset - offset);
        if (lag < 0)
            return (Obstacle){round->span, "a round cannot depend on a later one"};
        if (lag > MAX_LAG)
            return (Obstacle){round->span, "a rule can read at most 8 rounds back"};
        atom->lag = (int)lag;
    }
    return (Obstacle){0};
}

static Obstacle lack_of_round(const Table *table, const Loop *outer)
{
    if (table->is_last_round)
        return (Obstacle){table->span, "$last cannot be read in the loop whose last round it is"};
    return (Obstacle){
        table->span,
        arena_printf("%s is part of %s, so it needs a %scolumn 'int i:iter'", table->public_name,
                     outer ? "an inner loop" : "a loop over rounds", outer ? "second " : "")};
}

static Obstacle set_all_lags(const List *cycle, const Loop *loop)
{
    Obstacle obstacle = {0};
    FOR_EACH (Table, table, cycle)
        if (table->iter_column < 0 && (!obstacle.message || table->is_last_round))
            obstacle = lack_of_round(table, loop->outer);
    FOR_EACH (Table, table, cycle)
        FOR_EACH (Rule, rule, table->rules)
            if (!obstacle.message)
                obstacle = set_lags(rule, cycle, loop->step);
    return obstacle;
}

/* The atoms by which the cycle's rules read its tables. */
static List *inner_atoms(const List *cycle)
{
    List *atoms = list_new();
    FOR_EACH (Table, table, cycle)
        FOR_EACH (Rule, rule, table->rules)
            FOR_EACH (Literal, literal, rule->body)
                if (reads_one_of(literal, cycle))
                    list_add(atoms, literal);
    return atoms;
}

/* `until` and `lasting` are about a table's innermost loop. */
static bool is_innermost(const Table *table, const Loop *loop)
{
    return loop->outer || table->inner_column < 0;
}

/* Whether a declaration in the cycle says something that only a loop can do. */
static bool asks_for_loop(const List *cycle, const Loop *loop)
{
    FOR_EACH (Table, table, cycle)
        if (table->until || table->lasting ||
            (!is_innermost(table, loop) && list_size(inner_atoms(cycle))))
            return true;
    return false;
}

static void make_loop(Program *program, const List *cycle, Loop *loop)
{
    const List *atoms = inner_atoms(cycle);
    bool has_end = false;
    list_add(program->loops, loop);
    FOR_EACH (Table, table, cycle) {
        table->loop = loop;
        table->state_lag = table->lasting && is_innermost(table, loop);
        loop->settles |= table->state_lag;
        has_end |= table->until && is_innermost(table, loop);
    }
    loop->settles &= !has_end;
    FOR_EACH (Literal, atom, atoms)
        atom->table->state_lag = MAX(atom->table->state_lag, atom->lag);
}

/* A cycle that is no loop can still be ordinary recursion, in which a round is just a number. */
static void examine_cycle(Program *program, const List *cycle, const Table *declared, Loop *outer)
{
    Loop *loop = NEW(Loop, declared->span, declared->name, outer, outer ? "inner_round" : "round",
                     .step = 1, .seeds = list_new());
    const List *atoms = inner_atoms(cycle);
    bool steps = asks_for_loop(cycle, loop), needs_rounds = steps, has_last = false;
    FOR_EACH (Literal, atom, atoms) {
        needs_rounds |= atom->kind == LITERAL_NEGATION || atom->table->aggregate;
        has_last |= atom->table->has_last_read;
    }
    infer_round_columns(cycle);
    Obstacle obstacle = set_all_lags(cycle, loop);
    if (obstacle.message && (needs_rounds || has_last)) {
        loop->step = -1;
        obstacle = set_all_lags(cycle, loop).message ? obstacle : (Obstacle){0};
    }
    FOR_EACH (Literal, atom, atoms) {
        atom->lag = obstacle.message ? 0 : atom->lag;
        steps |= atom->lag > 0;
    }
    if (obstacle.message && needs_rounds)
        error_at(obstacle.span, "%s", obstacle.message);
    else if (steps)
        make_loop(program, cycle, loop);
}

/* Whether `table` needs the loop to have ended. Every table of a loop needs what the others do. */
static bool waits_for(const List *tables, const Table *table, const Loop *loop, GHashTable *seen)
{
    if (table->loop == loop)
        return true;
    if (!list_has(tables, table) || !g_hash_table_add(seen, (void *)table))
        return false;
    List *needs = needs_within(table, loop->outer);
    FOR_EACH (Table, other, tables)
        if (table->loop && other->loop == table->loop)
            list_add(needs, other);
    FOR_EACH (Table, needed, needs)
        if (waits_for(tables, needed, loop, seen))
            return true;
    return false;
}

/* Whether the rule has a positive atom of `members` in its head's round, and reads nothing else
 * that must wait for the loop. */
static bool follows(const List *tables, const Rule *rule, const Loop *loop, const List *members)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    bool is_driven = false;
    if (set_lags(rule, members, loop->step).message)
        return false;
    FOR_EACH (Literal, atom, rule->body)
        if (reads_one_of(atom, members))
            is_driven |= atom->kind == LITERAL_ATOM && !atom->lag;
        else if (is_atom(atom) && !atom->inner_lag && waits_for(tables, atom->table, loop, seen))
            return false;
    return is_driven;
}

static bool try_to_join(const List *tables, const List *cycle, Loop *loop)
{
    List *members = list_copy(cycle);
    bool all_follow = true, reads_loop = false;
    FOR_EACH (Table, table, tables)
        if (table->loop == loop)
            list_add(members, table);
    FOR_EACH (Table, table, cycle) {
        const List *needs = needs_within(table, loop->outer);
        FOR_EACH (Table, needed, needs)
            reads_loop |= needed->loop == loop;
        all_follow &= table->iter_column >= 0;
    }
    if (!reads_loop || !all_follow)
        return false;
    FOR_EACH (Table, table, cycle)
        FOR_EACH (Rule, rule, table->rules)
            all_follow = all_follow && follows(tables, rule, loop, members);
    FOR_EACH (Table, table, cycle) {
        table->loop = all_follow ? loop : NULL;
        FOR_EACH (Rule, rule, table->rules)
            FOR_EACH (Literal, literal, rule->body)
                literal->lag = all_follow ? literal->lag : 0;
    }
    return all_follow;
}

static void find_loops_among(Program *program, const List *tables, Loop *outer)
{
    const List *cycles = find_components(tables, needs_within, outer);
    FOR_EACH (List, cycle, cycles)
        FOR_EACH (Table, table, cycle)
            if (table->iter_column >= 0) {
                examine_cycle(program, cycle, table, outer);
                break;
            }
    FOR_EACH (List, cycle, cycles)
        FOR_EACH (Loop, loop, program->loops)
            if (((Table *)list_at(cycle, 0))->loop || try_to_join(tables, cycle, loop))
                break;
}

#define SWAP(a, b)                   \
    do {                             \
        __typeof__(a) swapped = (a); \
        (a) = (b), (b) = swapped;    \
    } while (false)

static void swap_levels(const List *tables)
{
    FOR_EACH (Table, table, tables) {
        SWAP(table->iter_column, table->inner_column);
        SWAP(table->loop, table->inner_loop);
        SWAP(table->state_lag, table->inner_state_lag);
        FOR_EACH (Rule, rule, table->rules)
            FOR_EACH (Literal, literal, rule->body)
                SWAP(literal->lag, literal->inner_lag);
    }
}

void find_loops(Program *program)
{
    find_loops_among(program, program->tables, NULL);
    const List *outer_loops = error_count() ? list_new() : list_copy(program->loops);
    FOR_EACH (Loop, outer, outer_loops) {
        List *members = list_new();
        FOR_EACH (Table, table, program->tables)
            if (table->loop == outer)
                list_add(members, table);
        swap_levels(members);
        find_loops_among(program, members, outer);
        swap_levels(members);
    }
}
