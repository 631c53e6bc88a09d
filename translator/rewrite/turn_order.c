/* Lanes take their turns in order. A turn costs a pass over all vertices, so after the first few
 * the turns go on only while the search finds enough rows to pay for that:
 *
 *     Lanes[r] :- Source[r].
 *     Order($rank(), r) :- Lanes[r].
 *     Turn(1, r) :- Order(1, r).
 *     Found(i, $sum(n)) :- Level_turn[_](i, _), n = 1; :- Turn(i, _), Found(i - 1, n).
 *     Size($sum(1)) :- Edge[_](_).
 *     Turn(i + 1, r) :- Found(i, n), Size(m), n >= (i - 4) * (m / 512 + 1024),
 *                       Order(i + 1, r).
 *     Done[r] :- Turn(_, r). */
#include "translator/check/check.h"
#include "translator/rewrite/turns.h"

/* A turn pays if it finds a row for so many edges, and so many rows besides. */
enum { FREE_TURNS = 4, EDGES_PER_ROW = 512, LEAST_ROWS = 1024 };

static const Member *search_of(const LaneGroup *group)
{
    return list_at(group->members, 0);
}

static Column *column_new(const char *name, Type type, Span span)
{
    return NEW(Column, .name = name, .span = span, .type = type);
}

/* It has one column, which is the search's lane or else a number that is summed. */
static Table *add_helper(const Turns *turns, const char *suffix, const char *purpose, bool is_sum)
{
    const Member *search = search_of(turns->group);
    const Column *lane = column_at(search->table, search->column);
    Table *table =
        table_like(search->table, suffix, arena_printf("%s %s", purpose, search->table->name));
    table->columns = list_new();
    list_add(table->columns,
             column_new(is_sum ? "count" : "lane", is_sum ? TYPE_LONG : lane->type, lane->span));
    table->aggregate = is_sum ? builtin_function(FN_SUM) : NULL;
    table->aggregate_column = is_sum ? 0 : -1;
    return add_table(turns->rewriter, table);
}

static void add_round(const Turns *turns, Table *table, int column)
{
    table->iter_column = column;
    table->aggregate_column += table->aggregate != NULL;
    table->loop = turns->loop;
    g_ptr_array_insert(table->columns, table->iter_column,
                       column_new("turn", TYPE_INT, table->span));
    make_columns_distinct(table);
}

void put_in_turns(const Turns *turns, Table *table)
{
    add_round(turns, table, table_is_keyed(table));
}

Turns turns_new(Rewriter *rewriter, const LaneGroup *group)
{
    const Table *search = search_of(group)->table;
    Turns turns = {.rewriter = rewriter, .group = group};
    turns.turn = add_helper(&turns, "lane", "the lane whose turn it is in", false);
    turns.done = add_helper(&turns, "done", "the lanes that have had a turn in", false);
    turns.loop =
        NEW(Loop, search->span, turns.turn->name, NULL, "round", .step = 1, .seeds = list_new());
    list_add(rewriter->program->loops, turns.loop);
    add_round(&turns, turns.turn, 0);
    return turns;
}

/* ---- Rules ---- */

/* Adds an atom over new variables to the body. */
static Literal *read_all(Rule *rule, Table *table)
{
    List *vars = list_new();
    FOR_EACH (Column, column, table->columns) {
        list_add(vars, rule_add_var(rule, "_", column->type, rule->span));
        ((Var *)list_at(vars, column_index))->wildcard = true;
    }
    list_add(rule->body, atom_new(table, vars, rule->span));
    return list_at(rule->body, list_size(rule->body) - 1);
}

/* The argument of an atom from read_all(), whose variable is thus no wildcard. */
static Expr *take(const Literal *atom, int column)
{
    var_at(atom, column)->wildcard = false;
    var_at(atom, column)->name = column_at(atom->table, column)->name;
    return expr_of_var(var_at(atom, column));
}

static Rule *rule_for(Table *table)
{
    return NEW(Rule, .span = table->span, .body = list_new(), .vars = list_new(),
               .head = atom_new(table, list_new(), table->span), .aggregate = table->aggregate);
}

static Expr *with_number(Expr *left, Operator op, int number)
{
    return binary_new(left, op, integer_new(number, left->span), left->type);
}

static void require(Rule *rule, Expr *left, Operator op, Expr *right)
{
    list_add(rule->body, comparison_new(left, op, right));
}

void read_turn(const Turns *turns, Rule *rule, Var *round, Var *lane)
{
    List *vars = list_new();
    list_add(vars, round);
    list_add(vars, lane);
    g_ptr_array_insert(rule->body, 0, atom_new(turns->turn, vars, rule->span));
}

void carry_over(const Turns *turns, Table *table)
{
    Rule *rule = rule_for(table);
    Literal *turn = read_all(rule, turns->turn), *before = read_all(rule, table);
    for (int column = 0; column < list_size(table->columns); column++)
        list_add(rule->head->args,
                 column == table->iter_column ? take(turn, 0) : take(before, column));
    require(rule, take(before, table->iter_column), OP_BIND,
            with_number(take(turn, 0), OP_SUBTRACT, 1));
    before->lag = table->state_lag = 1;
    add_rule(turns->rewriter, rule);
}

/* Its first column is the round, if it has one. */
static void add_counting_rule(const Turns *turns, Table *count, Table *counted)
{
    Rule *rule = rule_for(count);
    const Literal *atom = read_all(rule, counted);
    if (count->loop)
        list_add(rule->head->args, take(atom, counted->iter_column));
    list_add(rule->head->args, integer_new(1, rule->span));
    add_rule(turns->rewriter, rule);
}

/* The lanes in which the search has a start. Any others are left to the rest. */
static Table *add_lanes(const Turns *turns)
{
    const Member *search = search_of(turns->group);
    Table *lanes = add_helper(turns, "lanes", "the lanes of", false);
    FOR_EACH (Member, member, turns->group->members)
        FOR_EACH (Rule, rule, member->table->rules)
            if (member->table->component == search->table->component &&
                !reads_member(turns->group, rule, LITERAL_ATOM)) {
                Literal *head = atom_new(lanes, list_new(), rule->span);
                list_add(head->args, list_at(rule->head->args, member->column));
                add_rule(turns->rewriter, rule_from(rule, head, list_copy(rule->body)));
            }
    return lanes;
}

static Table *add_order(const Turns *turns)
{
    Table *lanes = add_lanes(turns),
          *order = add_helper(turns, "order", "the order of the lanes of", false);
    g_ptr_array_insert(order->columns, 0, column_new("place", TYPE_INT, order->span));
    order->aggregate = builtin_function(FN_RANK);
    order->aggregate_column = 0;
    Rule *rule = rule_for(order);
    list_add(rule->head->args, integer_new(INT32_MAX, rule->span));
    list_add(rule->head->args, take(read_all(rule, lanes), 0));
    add_rule(turns->rewriter, rule);
    return order;
}

/* Completes a rule for the turn of this number. */
static void add_turn(const Turns *turns, Rule *rule, Table *order, Expr *number)
{
    const Literal *next = read_all(rule, order);
    require(rule, take(next, 0), OP_BIND, number);
    list_add(rule->head->args, number);
    list_add(rule->head->args, take(next, 1));
    add_rule(turns->rewriter, rule);
}

static void add_next_turn(const Turns *turns, Table *order)
{
    Table *size = add_helper(turns, "size", "the number of edges under", true),
          *found = add_helper(turns, "found", "the number of rows that the turns gave", true);
    const List *edges = edges_of_search(turns->group);
    FOR_EACH (Table, table, edges)
        add_counting_rule(turns, size, table);
    put_in_turns(turns, found);
    add_counting_rule(turns, found, search_of(turns->group)->turn);
    carry_over(turns, found);

    Rule *rule = rule_for(turns->turn);
    Literal *so_far = read_all(rule, found);
    Expr *cost = with_number(take(read_all(rule, size), 0), OP_DIVIDE, EDGES_PER_ROW);
    so_far->lag = 1;
    require(rule, take(so_far, 1), OP_GREATER_EQUAL,
            binary_new(with_number(take(so_far, 0), OP_SUBTRACT, FREE_TURNS), OP_MULTIPLY,
                       with_number(cost, OP_ADD, LEAST_ROWS), TYPE_LONG));
    add_turn(turns, rule, order, with_number(take(so_far, 0), OP_ADD, 1));
}

void order_turns(const Turns *turns)
{
    Table *order = add_order(turns);
    add_turn(turns, rule_for(turns->turn), order, integer_new(1, order->span));
    add_next_turn(turns, order);
    Rule *rule = rule_for(turns->done);
    list_add(rule->head->args, take(read_all(rule, turns->turn), 1));
    add_rule(turns->rewriter, rule);
}
