/* A table T of a loop becomes:
 *
 *   T_seeds   the rows that come from outside the loop, each with its round, unless a rule names
 *             the round as a number
 *   T_now     the current round, without the round column
 *   T_before  the round before, and so on, as far back as rules read
 *   T         the rounds that are read after the loop
 *
 * Within a round the rules are then an ordinary stratified program. */
#include "translator/check/risk.h"
#include "translator/lower/lower.h"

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

static Expr *fixed_round(const Rule *rule, const Literal *atom)
{
    FOR_EACH (Literal, literal, rule->body) {
        Expr *value = equated_with(literal, var_at(atom, atom->table->iter_column));
        if (value && !list_size(expr_vars(value)) && expr_risk(value) < RISK_FAILURE)
            return value;
    }
    return NULL;
}

static List *rounds_read_later(const Program *program, const Table *table)
{
    List *rounds = list_new();
    FOR_EACH (Table, reader, program->tables)
        FOR_EACH (Rule, rule, reader->rules)
            FOR_EACH (Literal, atom, rule->body)
                if (is_atom(atom) && atom->table == table && reader->loop != table->loop)
                    list_add(rounds, fixed_round(rule, atom));
    return table->printed || list_has(rounds, NULL) ? NULL : rounds;
}

/* Takes the round out of `args`, and binds it to the current one less `lag`. */
static void bind_round(Rule *rule, List *args, int column, int lag)
{
    Expr *arg = g_ptr_array_remove_index(args, (guint)column);
    Expr *round = expr_new(EXPR_ROUND, arg->span);
    round->integer = lag;
    round->type = TYPE_INT;
    FOR_EACH (Literal, literal, rule->body) {
        const Expr *value = equated_with(literal, arg->var);
        if (value && value->kind == EXPR_ROUND && value->integer == lag)
            return;
    }
    list_add(rule->body, comparison_new(arg, OP_BIND, round));
}

static Table *make_current(const Table *table)
{
    Table *now = table_like(table, "now", arena_printf("the current round of %s", table->name));
    g_ptr_array_remove_index(now->columns, (guint)table->iter_column);
    now->iter_column = -1;
    now->aggregate = table->aggregate;
    now->aggregate_column = table->aggregate ? table->aggregate_column - 1 : -1;
    now->growth = table->growth;
    return now;
}

static Table *version_of(Program *program, Table *now, int lag)
{
    if (lag > 0 && !now->older) {
        Table *older = now->older = table_like(now, "", "");
        bool first = !now->newer;
        older->name = first ? arena_printf("%.*s_before", (int)strlen(now->name) - 4, now->name)
                            : arena_printf("%s_that", now->name);
        older->purpose = arena_printf("the round before %s", now->name);
        older->columns = now->columns; /* shared, so that both are stored alike */
        older->aggregate = now->aggregate;
        older->aggregate_column = now->aggregate_column;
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
    list_add(due->columns, NEW(Column, round->name, round->span, round->type, NULL));
    list_add(args, list_at(rule->head->args, head->iter_column));
    give_rule(due, NEW(Rule, .span = rule->span, .body = body, .vars = rule->vars,
                       .head = NEW(Literal, .kind = LITERAL_ATOM, .args = args)));
    list_add(head->loop->seeds, due);
    list_add(program->tables, due);
}

/* A rule that starts a round of a known number waits for that round, so its rows are never stored.
 */
static bool seed_directly(Program *program, Rule *rule, Table *now)
{
    int column = rule->head->table->iter_column;
    Expr *round = list_at(rule->head->args, column);
    if (round->kind != EXPR_INTEGER || round->integer != (int32_t)round->integer ||
        !list_size(rule->body))
        return false;
    add_due(program, rule, list_new());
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
        if (!reads_loop(rule, table->loop) && !seed_directly(program, rule, now)) {
            many |= repeats_rows(rule) && !has_aggregate(table, FN_RANK);
            give_rule(seeds, rule);
        }
    seeds->loop = NULL;
    seeds->takes_input = table->takes_input;
    seeds->multiset |= table->aggregate && !many;
    seeds->aggregate = many ? table->aggregate : NULL;
    seeds->aggregate_column = many ? table->aggregate_column : -1;
    if (!list_size(seeds->rules) && !seeds->takes_input)
        return;
    Rule *rule = rule_reading(now, seeds);
    bind_round(rule, rule->head->args, table->iter_column, 0);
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

static void rewrite_rule(Program *program, Rule *rule, GHashTable *current)
{
    Table *head = rule->head->table;
    add_due_rounds(program, rule);
    g_ptr_array_remove_index(rule->head->args, (guint)head->iter_column);
    FOR_EACH (Literal, atom, rule->body) {
        if (!is_in_loop(atom, head->loop))
            continue;
        bind_round(rule, atom->args, atom->table->iter_column, atom->lag);
        atom->table = version_of(program, g_hash_table_lookup(current, atom->table), atom->lag);
    }
    give_rule(g_hash_table_lookup(current, head), rule);
}

static void make_archive(Program *program, Table *table, Table *now)
{
    table->rules = list_new();
    table->aggregate = NULL;
    table->aggregate_column = -1;
    table->takes_input = false;
    table->outlives_round = true;
    if (!table->gives_output) {
        g_ptr_array_remove(program->tables, table);
        return;
    }
    Rule *rule = rule_reading(table, now);
    Expr *round = expr_new(EXPR_ROUND, table->span);
    round->type = TYPE_INT;
    g_ptr_array_insert(rule->head->args, table->iter_column, round);
}

void lower_rounds(Program *program)
{
    g_autoptr(GHashTable) current = g_hash_table_new(NULL, NULL);
    List *looped = list_new();
    FOR_EACH (Table, table, program->tables)
        if (table->loop) {
            table->kept_rounds = rounds_read_later(program, table);
            list_add(looped, table);
            g_hash_table_insert(current, table, make_current(table));
        }
    FOR_EACH (Table, table, looped) {
        list_add(program->tables, g_hash_table_lookup(current, table));
        add_seeds(program, table, g_hash_table_lookup(current, table));
    }
    FOR_EACH (Table, table, looped)
        FOR_EACH (Rule, rule, table->rules)
            if (rule->head->table == table)
                rewrite_rule(program, rule, current);
    FOR_EACH (Table, table, looped)
        make_archive(program, table, g_hash_table_lookup(current, table));
}
