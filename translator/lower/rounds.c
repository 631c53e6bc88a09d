/* A table T of a loop becomes:
 *
 *   T_seeds   the rows that come from outside the loop, each with its round, unless a rule names
 *             the round as a number
 *   T_now     the current round, without the round column
 *   T_new     if T is lasting, the rows that its rules derive in the current round
 *   T_before  the round before, and so on, as far back as rules read
 *   T         the rounds that are read after the loop
 *
 * Within a round the rules are then an ordinary stratified program. If that has a loop of its own,
 * its T_now is lowered in the same way. */
#include "translator/lower/loops.h"
#include "translator/rewrite/rewrite.h"

#include <string.h>

static bool is_in_loop(const Literal *literal, const Loop *loop)
{
    return is_atom(literal) && literal->table->loop == loop;
}

static bool reads_loop(const Rule *rule, const Loop *loop)
{
    FOR_EACH (Literal, literal, rule->body)
        if (is_in_loop(literal, loop))
            return true;
    return false;
}

Expr *round_new(const Loop *loop, int lag, Span span)
{
    Expr *round = expr_new(EXPR_ROUND, span);
    round->text = loop->counter;
    round->integer = (int64_t)lag * loop->step;
    round->type = TYPE_INT;
    return round;
}

/* Takes the round out of `args`, and binds it to the current one less `lag`. */
static void bind_round(Rule *rule, List *args, const Table *table, int lag)
{
    Expr *arg = g_ptr_array_remove_index(args, (guint)table->iter_column);
    Expr *round = round_new(table->loop, lag, arg->span);
    FOR_EACH (Literal, literal, rule->body) {
        const Expr *value = equated_with(literal, arg->var);
        if (value && value->kind == EXPR_ROUND && value->integer == round->integer &&
            value->text == round->text)
            return;
    }
    list_add(rule->body, comparison_new(arg, OP_BIND, round));
}

static Table *add_round_of(Program *program, const Table *table, const char *suffix,
                           const char *purpose)
{
    Table *now = table_like(table, suffix, arena_printf("%s of %s", purpose, table->name));
    g_ptr_array_remove_index(now->columns, (guint)table->iter_column);
    now->iter_column = MAX(table->inner_column - 1, -1);
    now->inner_column = -1;
    now->aggregate = table->aggregate;
    now->aggregate_column = table->aggregate ? table->aggregate_column - 1 : -1;
    now->growth = table->growth;
    now->is_round = true;
    list_add(program->tables, now);
    return now;
}

static Table *add_current(Program *program, const Table *table)
{
    Table *now = add_round_of(program, table, "now", "the current round");
    now->lasting = table->lasting;
    now->lasting_key = table->iter_column;
    now->ends_loop = table->ends_loop;
    now->is_last_round = table->is_last_round;
    now->state_lag = table->state_lag;
    now->inner_state_lag = table->inner_state_lag;
    return now;
}

/* Returns the table for the new rows. The round has those, and the old rows of all other keys. They
 * have their places already, if the aggregate is $rank. */
static Table *add_new_rows(Program *program, const Table *table, Table *now)
{
    Table *fresh = add_round_of(program, table, "new", "the new rows");
    if (has_aggregate(now, FN_RANK)) {
        now->aggregate = NULL;
        now->aggregate_column = -1;
    }
    rule_reading(now, fresh);
    add_negation(rule_reading(now, version_of(program, now, 1)), fresh, now->lasting_key);
    return fresh;
}

Table *version_of(Program *program, Table *now, int lag)
{
    if (lag > 0 && !now->older) {
        Table *older = now->older = table_like(now, "", "");
        bool first = !now->newer;
        older->name = first ? arena_printf("%.*s_before", (int)strlen(now->name) - 4, now->name)
                            : arena_printf("%s_that", now->name);
        older->purpose = arena_printf("%s as it was a round earlier", now->name);
        older->columns = now->columns; /* shared, so that both are stored alike */
        older->aggregate = now->aggregate;
        older->aggregate_column = now->aggregate_column;
        older->inner_loop = NULL;
        older->newer = now;
        list_add(program->tables, older);
    }
    return lag > 0 ? version_of(program, now->older, lag - 1) : now;
}

/* A table whose rows are rounds that the loop must visit. */
static void add_due(Program *program, const Rule *rule, List *body)
{
    const Table *head = rule->head->table;
    const Column *round = column_at(head, head->iter_column);
    Table *due = table_new(arena_printf("%s_due", head->name), head->span);
    List *args = list_new();
    due->purpose = arena_printf("the rounds that may derive %s", head->name);
    due->iter_column = 0;
    due->loop = list_size(body) ? head->loop->outer : NULL;
    list_add(due->columns, NEW(Column, round->name, round->span, round->type, .plan = NULL));
    list_add(args, list_at(rule->head->args, head->iter_column));
    give_rule(due, NEW(Rule, .span = rule->span, .body = body, .vars = rule->vars,
                       .head = NEW(Literal, .kind = LITERAL_ATOM, .args = args)));
    list_add(head->loop->seeds, due);
    list_add(program->tables, due);
}

/* A rule that starts a round of a known number waits for that round, so its rows are never stored.
 */
static bool seed_directly(Rule *rule, Table *now)
{
    Loop *loop = rule->head->table->loop;
    int column = rule->head->table->iter_column;
    Expr *round = list_at(rule->head->args, column);
    if (round->kind != EXPR_INTEGER || round->integer != (int32_t)round->integer ||
        !list_size(rule->body) || now->inner_loop)
        return false;
    list_add(loop->known_rounds, round);
    rule->only_round = g_ptr_array_remove_index(rule->head->args, (guint)column);
    give_rule(now, rule);
    return true;
}

/* Seeds are read once, so merging them early pays only if there can be very many. */
static void add_seeds(Program *program, Table *table, Table *now)
{
    Table *seeds =
        table_like(table, "seeds", arena_printf("what starts rounds of %s", table->name));
    bool many = false;
    FOR_EACH (Rule, rule, table->rules)
        if (!reads_loop(rule, table->loop) && !seed_directly(rule, now)) {
            many |= repeats_rows(rule) && !has_aggregate(table, FN_RANK);
            give_rule(seeds, rule);
        }
    seeds->loop = table->loop->outer;
    seeds->inner_loop = NULL;
    seeds->takes_input = table->takes_input;
    if (!list_size(seeds->rules) && seeds->takes_input && table->is_unnamed_by_i) {
        close_to_input(program, table);
        return;
    }
    seeds->multiset |= table->aggregate && !many;
    seeds->aggregate = many ? table->aggregate : NULL;
    seeds->aggregate_column = many ? table->aggregate_column : -1;
    if (!list_size(seeds->rules) && !seeds->takes_input)
        return;
    Rule *rule = rule_reading(now, seeds);
    bind_round(rule, rule->head->args, table, 0);
    list_add(table->loop->seeds, seeds);
    list_add(program->tables, seeds);
}

/* A rule that only negates the loop's tables can derive rows after the loop has fallen silent. The
 * rest of its body tells in which rounds, and those are visited as if they had seeds. */
static void add_due_rounds(Program *program, const Rule *rule)
{
    const Table *head = rule->head->table;
    List *body = list_new();
    FOR_EACH (Literal, literal, rule->body)
        if (!is_in_loop(literal, head->loop))
            list_add(body, literal);
        else if (literal->kind == LITERAL_ATOM)
            return;
    add_due(program, rule, body);
}

/* The two maps lead from the loop's tables to their current rounds, and to what their rules fill.
 */
typedef struct {
    GHashTable *current, *filled;
} Rounds;

static void rewrite_rule(Program *program, Rule *rule, Rounds rounds)
{
    Table *head = rule->head->table;
    add_due_rounds(program, rule);
    g_ptr_array_remove_index(rule->head->args, (guint)head->iter_column);
    FOR_EACH (Literal, atom, rule->body) {
        if (!is_in_loop(atom, head->loop))
            continue;
        bind_round(rule, atom->args, atom->table, atom->lag);
        atom->table =
            version_of(program, g_hash_table_lookup(rounds.current, atom->table), atom->lag);
        atom->lag += atom->inner_lag;
        atom->inner_lag = 0;
    }
    give_rule(g_hash_table_lookup(rounds.filled, head), rule);
}

/* Each is then what the user's table was to the outer loop. */
static void begin_inner_loops(const List *current)
{
    FOR_EACH (Table, now, current)
        if (now->inner_loop) {
            now->loop = now->inner_loop;
            now->inner_loop = NULL;
            now->state_lag = now->inner_state_lag;
        }
}

static void lower_loop(Program *program, Loop *loop)
{
    g_autoptr(GHashTable) to_current = g_hash_table_new(NULL, NULL),
                          to_filled = g_hash_table_new(NULL, NULL);
    List *looped = list_new(), *current = list_new();
    loop->known_rounds = list_new();
    FOR_EACH (Table, table, program->tables)
        if (table->loop == loop) {
            find_kept_rounds(program, table);
            list_add(looped, table);
        }
    FOR_EACH (Table, table, looped) {
        Table *now = add_current(program, table);
        Table *filled = now->lasting && !now->inner_loop ? add_new_rows(program, table, now) : now;
        list_add(current, now);
        g_hash_table_insert(to_current, table, now);
        g_hash_table_insert(to_filled, table, filled);
        add_seeds(program, table, filled);
    }
    FOR_EACH (Table, table, looped)
        FOR_EACH (Rule, rule, table->rules)
            if (rule->head->table == table)
                rewrite_rule(program, rule, (Rounds){to_current, to_filled});
    add_loop_end(program, loop, current);
    FOR_EACH (Table, table, looped)
        keep_rounds(program, table, list_at(current, table_index));
    begin_inner_loops(current);
}

/* An inner loop comes after its outer one in the list. */
void lower_rounds(Program *program)
{
    FOR_EACH (Loop, loop, program->loops)
        lower_loop(program, loop);
}
