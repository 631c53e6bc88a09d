/* The moves that an order can make, and those that it makes without a choice. */
#include "translator/plan/order.h"

#include "translator/check/graph.h"

Order *order_new(const Body *body, const Step *changed)
{
    const Rule *rule = body->rule;
    Order *order = NEW(Order, body, START_ONCE, NULL, list_copy(rule->body), flags_new(rule),
                       .at_master = true, .is_neighbour = flags_new(rule), .rows = 1);
    if (!changed)
        return order;
    const Space *space = changed->table->plan->space;
    g_ptr_array_remove(order->pending, (void *)changed->literal);
    flag_vars(order->known, changed->literal);
    order->start = START_ON_CHANGE;
    order->here = table_is_keyed(changed->table) ? list_at(changed->vars, 0) : NULL;
    order->range = space->kind == SPACE_RANGE ? space : NULL;
    order->at_master = space->kind == SPACE_SINGLE;
    order->rows = changed->literal->table->rows;
    return order;
}

Order *order_copy(const Order *order)
{
    Order *copy = arena_copy(order, sizeof *order);
    copy->pending = list_copy(order->pending);
    copy->known = arena_copy(order->known, order->body->rule->vars->len);
    copy->is_neighbour = arena_copy(order->is_neighbour, order->body->rule->vars->len);
    return copy;
}

/* ---- Ways to read an atom ---- */

bool is_live(const Order *order, const Literal *atom)
{
    return is_recursive_atom(order->body->rule, atom);
}

/* The value of an aggregate that is still changing cannot be searched for. */
static bool is_movable(const Order *order, const Literal *atom, int column)
{
    return column < group_size(atom->table) || !is_live(order, atom);
}

bool is_searchable(const Order *order, const Literal *atom, int column)
{
    return order->known[var_at(atom, column)->index] && is_movable(order, atom, column) &&
           !is_floating(column_at(atom->table, column)->type);
}

static int ranged_column(const Order *order, const Literal *atom)
{
    FOR_EACH (Expr, arg, atom->args)
        if (!order->body->planner->plan->as_written && !is_live(order, atom) &&
            !order->known[arg->var->index] &&
            is_two_sided(bounds_on(order->body->rule, order->pending, arg->var, order->known)))
            return arg_index;
    return -1;
}

/* The key comes first, then the other known columns, and then one that is known to be in a range.
 */
static Arrangement arrange(const Order *order, const Literal *atom, int key)
{
    enum { KEY, SEARCHED, FLOATING, RANGED, OTHER, KINDS };
    Arrangement columns = {.sharded = key >= 0, .live = is_live(order, atom)};
    int count = 0, ranged = ranged_column(order, atom);
    for (int kind = KEY; kind < KINDS; kind++)
        FOR_EACH (Expr, arg, atom->args) {
            bool known = order->known[arg->var->index] && is_movable(order, atom, arg_index);
            if (kind != (arg_index == key      ? KEY
                         : known               ? SEARCHED + is_floating(arg->type)
                         : arg_index == ranged ? RANGED
                                               : OTHER))
                continue;
            columns.ranged = kind == RANGED ? (uint8_t)(count + 1) : columns.ranged;
            columns.order[count++] = (uint8_t)arg_index;
        }
    return columns;
}

Move move_by(const Order *order, const Literal *atom, int key)
{
    Move move = {MOVE_ATOM, atom, .access = ACCESS_OWN};
    if (table_is_keyed(atom->table) ? key == 0 : order->at_master)
        return move;
    if (key != 1 || !atom->table->symmetric || is_live(order, atom)) {
        move.columns = arrange(order, atom, table_is_keyed(atom->table) ? key : -1);
        move.access = move.columns.sharded ? ACCESS_COPY : ACCESS_REPLICA;
        return move;
    }
    move.access = ACCESS_SWAPPED;
    for (int column = 0; column < list_size(atom->args); column++)
        move.columns.order[column] = (uint8_t)(column < 2 ? 1 - column : column);
    return move;
}

Var *key_of_move(const Move *move)
{
    if (move->access == ACCESS_REPLICA || !table_is_keyed(move->literal->table))
        return NULL;
    return var_at(move->literal, move->columns.order[0]);
}

static const Space *range_of(const Move *move)
{
    const Space *space = move->literal->table->plan->space;
    return move->access != ACCESS_COPY && space->kind == SPACE_RANGE ? space : NULL;
}

bool is_local(const Order *order, const Move *move)
{
    return !key_of_move(move) ||
           (key_of_move(move) == order->here && range_of(move) == order->range);
}

/* Gathering is worth one fetched copy. A longer chain is often of look-ups that find one row each,
 * which the guessed sizes cannot tell, and its copies then cost more than all of the hashing. */
static bool has_fetched_rows(const Order *order)
{
    for (const Move *done = order->last; done; done = done->previous)
        if (done->kind == MOVE_ATOM && done->fetches && !is_single_valued(done->literal->table))
            return true;
    return false;
}

/* Whether a recursive rule looks up one value, as `Level[t](r, d)` does where r is known. */
static bool looks_up_again_and_again(const Order *order, const Move *move)
{
    const Literal *atom = move->literal;
    return order->body->rule->head->table->recursive && move->access == ACCESS_OWN &&
           atom->table->aggregate && group_size(atom->table) == 2 &&
           order->known[var_at(atom, 1)->index];
}

/* Fetching a neighbour's rows pays where the rule would otherwise go there and come back with each,
 * or can then gather. A single row per neighbour is little to fetch, so for that the cost alone
 * decides. */
bool may_fetch(const Order *order, const Move *move)
{
    const Literal *atom = move->literal;
    if (is_local(order, move) || is_live(order, atom) || order->body->planner->plan->traced ||
        !order->is_neighbour[key_of_move(move)->index])
        return false;
    if (is_single_valued(atom->table))
        return move->access == ACCESS_OWN;
    if (order->is_in_batch)
        return false;
    bool comes_back = looks_up_again_and_again(order, move) ||
                      (order->is_at_home && !has_fetched_rows(order)) ||
                      list_has(order->body->cyclic, atom);
    FOR_EACH (Literal, other, order->pending)
        comes_back |= other != atom && is_atom(other) && literal_has(other, order->here) &&
                      !is_single_valued(other->table);
    return comes_back;
}

/* ---- Making a move ---- */

static void go_to(Order *order, const Move *move)
{
    order->here = key_of_move(move);
    order->range = range_of(move);
    order->at_master = order->is_in_batch = false;
    order->is_at_home = move->kind == MOVE_VISIT && order->body->could_gather && !order->range &&
                        order->here == var_at(order->body->rule->head, 0);
    order->newest = NULL;
    order->is_neighbour = flags_new(order->body->rule);
}

static void read_atom(Order *order, const Move *move)
{
    const Literal *atom = move->literal;
    const Table *table = atom->table;
    if (!move->fetches && !is_local(order, move))
        go_to(order, move);
    if (atom->kind == LITERAL_NEGATION || is_single_valued(table) || is_decided(atom, order->known))
        return;
    FOR_EACH (Expr, arg, atom->args)
        order->is_neighbour[arg->var->index] |=
            !order->known[arg->var->index] && !is_live(order, atom);
    order->is_in_batch |= table->plan->leads;
    order->newest = list_size(atom->args) < 2
                        ? NULL
                        : var_at(atom, move->access == ACCESS_OWN ? 1 : move->columns.order[1]);
}

static void make(Order *order, Move move)
{
    charge_move(order, &move);
    if (move.kind == MOVE_ATOM)
        read_atom(order, &move);
    if (move.kind == MOVE_VISIT)
        go_to(order, &move);
    if (move.kind == MOVE_VISIT || move.kind == MOVE_SOLVE) {
        order->known[move.var->index] = true;
    } else {
        flag_vars(order->known, move.literal);
        g_ptr_array_remove(order->pending, (void *)move.literal);
    }
    move.previous = order->last;
    order->last = arena_copy(&move, sizeof move);
}

static bool take_safe(Order *order)
{
    for (int binding = 0; binding < 2; binding++)
        FOR_EACH (Literal, literal, order->pending)
            if (literal->kind == LITERAL_COMPARISON &&
                (binding ? bindable(literal, order->known) != NULL
                         : is_decided(literal, order->known)) &&
                literal_risk(literal) == RISK_NONE) {
                make(order, (Move){MOVE_COMPUTE, literal, .var = bindable(literal, order->known)});
                return true;
            }
    return false;
}

/* With x known, `x = y + 1` gives the y by which `B(y)` is looked up. */
static bool take_solution(Order *order)
{
    const Rule *rule = order->body->rule;
    FOR_EACH (Literal, equality, order->pending) {
        const List *vars = is_equality(equality) && !order->body->as_written ? rule->vars : NULL;
        for (int i = 0; vars && i < list_size(vars); i++) {
            Var *var = list_at(vars, i);
            Expr *value = !order->known[i] && any_atom_has(order->pending, var)
                              ? solved_for(rule, equality, var, order->known)
                              : NULL;
            if (value) {
                make(order, (Move){MOVE_SOLVE, .var = var, .value = value});
                return true;
            }
        }
    }
    return false;
}

static bool take_free_atom(Order *order)
{
    FOR_EACH (Literal, atom, order->pending) {
        const Table *table = atom->table;
        if (!is_atom(atom) || !is_local(order, &(Move){MOVE_ATOM, atom, .access = ACCESS_OWN}))
            continue;
        if (is_decided(atom, order->known) ||
            (atom->kind == LITERAL_ATOM && table->aggregate && is_single_valued(table))) {
            make(order, move_by(order, atom, 0));
            return true;
        }
    }
    return false;
}

void order_settle(Order *order)
{
    while (take_safe(order) || take_free_atom(order) || take_solution(order))
        continue;
}

void order_move(Order *order, Move move)
{
    make(order, move);
    order_settle(order);
}

void order_visit(Order *order, Move move)
{
    Move visit = move;
    visit.kind = MOVE_VISIT;
    visit.var = var_at(move.literal, move.columns.order[0]);
    order->start = START_EACH_VERTEX;
    make(order, visit);
    while (take_safe(order) || take_solution(order))
        continue;
    order_move(order, move);
}
