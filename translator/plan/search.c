/* Chooses the order of a rule by its cost. The search makes one move at a time. Orders that have
 * taken equally many literals compete with each other, and the most promising ones go on. */
#include "translator/plan/order.h"

#include <string.h>

enum {
    KEPT_ORDERS = 24,
    MOST_SEARCHED_ATOMS = 16,
    MOST_EFFORT = 3000000, /* for a whole program, in literals looked at */
    WORK_PER_MATCH = 4,    /* that is still to come, in an order that is not complete */
};

/* Another order must cost less than this share of the written one. Around a cycle of joins, hubs
 * make a small difference in the guesses a large one in fact. */
static const double clear_gain = 0.8, clear_gain_in_cycle = 0.99;

typedef struct {
    Planner *planner;
    List *waiting[MOST_REWRITTEN_LITERALS + 1]; /* of Order, by its number of pending literals */
    const Order *best;
    double cost_to_beat;
} Search;

static bool has_positive_atom(const Order *order)
{
    return count_kind(order->pending, LITERAL_ATOM) > 0;
}

static bool can_go_on_alike(const Order *a, const Order *b)
{
    return a->here == b->here && a->newest == b->newest && a->start == b->start &&
           a->is_at_home == b->is_at_home &&
           !memcmp(a->pending->pdata, b->pending->pdata, a->pending->len * sizeof(void *)) &&
           !memcmp(a->is_neighbour, b->is_neighbour, a->body->rule->vars->len);
}

static double promise(const Order *order)
{
    return order->cost + WORK_PER_MATCH * order->rows;
}

/* Of two orders that can go on in the same ways, only the better one waits. */
static void let_wait(Search *search, Order *order)
{
    List **rivals = &search->waiting[list_size(order->pending)];
    *rivals = *rivals ? *rivals : list_new();
    FOR_EACH (Order, rival, *rivals)
        if (can_go_on_alike(order, rival)) {
            (*rivals)->pdata[rival_index] = promise(order) < promise(rival) ? order : rival;
            return;
        }
    list_add(*rivals, order);
}

static void offer(Search *search, Order *order)
{
    search->planner->effort +=
        list_size(order->body->rule->body) * (1 + list_size(order->pending) / 4);
    if (order->cost < search->cost_to_beat &&
        (has_positive_atom(order) || count_kind(order->pending, LITERAL_NEGATION)))
        let_wait(search, order_copy(order));
    if (has_positive_atom(order))
        return;
    finish_as_written(order);
    if (order->cost < search->cost_to_beat) {
        search->cost_to_beat = order->cost;
        search->best = order;
    }
}

/* Rank 0 would go through a copy of a large table alone, where all ranks could share its vertices.
 */
static bool leaves_ranks_idle(const Order *order, const Move *move)
{
    return move->kind == MOVE_ATOM && move->access == ACCESS_REPLICA && order->at_master &&
           table_is_keyed(move->literal->table) && move->literal->table->rows > FEW_ROWS;
}

static void try_move(Search *search, const Order *order, Move move)
{
    if (leaves_ranks_idle(order, &move))
        return;
    for (int fetches = 0; fetches <= (move.kind == MOVE_ATOM && may_fetch(order, &move));
         fetches++) {
        Order *longer = order_copy(order);
        move.fetches = fetches;
        order_move(longer, move);
        offer(search, longer);
    }
}

/* Returns whether the atom has a column to be found by. Many matches are never sent to a constant.
 */
static bool try_keys(Search *search, const Order *order, const Literal *atom)
{
    uint64_t keys = 0, constants = columns_with(atom, order->body->constants);
    for (int column = 0; column < list_size(atom->args); column++)
        keys |= (uint64_t)is_searchable(order, atom, column) << column;
    keys &= ~constants | (order->rows <= FEW_ROWS || !(keys & ~constants));
    if (!table_is_keyed(atom->table))
        keys = keys != 0;
    for (int column = 0; column < list_size(atom->args); column++)
        if (keys >> column & 1)
            try_move(search, order, move_by(order, atom, column));
    return (keys & ~constants) != 0;
}

/* An atom that nothing leads to is tried only if no other is joined with what is known, or if it
 * has few rows. */
static void try_moves(Search *search, const Order *order)
{
    const Literal *generator = wanted_generator(order);
    List *unjoined = list_new();
    bool any_joined = false;
    FOR_EACH (Literal, atom, order->pending) {
        if (!is_atom(atom) || (atom->kind == LITERAL_NEGATION && !is_decided(atom, order->known)))
            continue;
        bool is_joined = try_keys(search, order, atom);
        any_joined |= is_joined && atom->kind == LITERAL_ATOM;
        if (!is_joined && atom->kind == LITERAL_ATOM)
            list_add(unjoined, atom);
    }
    FOR_EACH (Literal, atom, unjoined)
        if (!any_joined || atom->table->rows <= USUAL_DEGREE)
            try_move(search, order, move_by(order, atom, -1));
    if (generator)
        try_move(search, order, (Move){MOVE_COMPUTE, generator, .var = NULL});
}

static void try_visit(Search *search, const Order *empty, Move move)
{
    Order *order = order_copy(empty);
    order_visit(order, move);
    offer(search, order);
}

static void try_starts(Search *search, const Order *empty, const Literal *leader)
{
    FOR_EACH (Literal, atom, empty->pending) {
        if (atom->kind != LITERAL_ATOM || !table_is_keyed(atom->table) ||
            (leader && atom != leader) ||
            (!leader && empty->body->constants[var_at(atom, 0)->index]))
            continue;
        const Table *stored = only_version(atom->table);
        try_visit(search, empty, move_by(empty, atom, 0));
        if (atom->table->symmetric && !leader)
            try_visit(search, empty, move_by(empty, atom, 1));
        for (int column = 1; empty->body->could_gather && !leader && column < list_size(atom->args);
             column++)
            if (var_at(atom, column) == var_at(empty->body->rule->head, 0))
                try_visit(search, empty, move_by(empty, atom, column));
        if (stored)
            try_visit(search, empty,
                      (Move){MOVE_ATOM, atom, ACCESS_COPY, .columns = stored->plan->arrangement});
    }
}

static int compare_promise(const void *a, const void *b)
{
    const Order *left = *(const Order *const *)a, *right = *(const Order *const *)b;
    double difference = promise(left) - promise(right);
    return (difference > 0) - (difference < 0);
}

/* ---- Where the written order starts ---- */

static const Literal *first_keyed_atom(const Rule *rule)
{
    FOR_EACH (Literal, atom, rule->body)
        if (atom->kind == LITERAL_ATOM && table_is_keyed(atom->table))
            return atom;
    return NULL;
}

/* The atom that the rule must start from, since its rows may come in batches; or NULL. */
static const Literal *leading_atom(const Rule *rule)
{
    FOR_EACH (Literal, atom, rule->body)
        if (atom->kind == LITERAL_ATOM && atom->table->plan->leads && table_is_keyed(atom->table))
            return atom;
    return NULL;
}

static const Literal *shared_reading(const Order *order)
{
    FOR_EACH (Literal, literal, order->pending)
        if (literal->kind == LITERAL_GENERATOR && literal->right->function->kind == FN_READ &&
            is_known(literal->right, order->known))
            return literal;
    return NULL;
}

static bool has_constant_key(const Order *order, const Literal *atom)
{
    FOR_EACH (Literal, literal, order->pending)
        if (bindable(literal, order->known) == var_at(atom, 0))
            return true;
    return order->body->constants[var_at(atom, 0)->index];
}

/* A rule starts at every vertex of an atom, unless it names one vertex or none. */
static Order *written_order(const Order *empty, const Literal *leader)
{
    Order *order = order_copy(empty);
    const Literal *first = leader ? leader : first_keyed_atom(order->body->rule);
    if (order->start == START_ONCE && shared_reading(order)) {
        order->start = START_EACH_RANK;
        order->at_master = false;
        order_move(order, (Move){MOVE_COMPUTE, shared_reading(order), .var = NULL});
    } else if (order->start == START_ONCE && first && !has_constant_key(order, first)) {
        order_visit(order, move_by(order, first, 0));
    } else {
        order_settle(order);
    }
    finish_as_written(order);
    return order;
}

const Order *choose_order(Planner *planner, const Rule *rule, const Step *changed)
{
    bool is_long = list_size(rule->body) > MOST_REWRITTEN_LITERALS;
    const Body *body = NEW(Body, planner, rule, constant_vars(rule), cyclic_atoms(rule),
                           planner->plan->as_written || is_long ||
                               rule->head->table->plan->copied || has_risky_link(rule),
                           !planner->plan->as_written && could_gather(rule->head->table));
    Order *empty = order_new(body, changed);
    const Literal *leader = changed ? NULL : leading_atom(rule);
    const Order *written = written_order(empty, leader);
    if (body->as_written || written->start == START_EACH_RANK || planner->effort > MOST_EFFORT ||
        count_kind(rule->body, LITERAL_ATOM) > MOST_SEARCHED_ATOMS)
        return written;
    Search search = {planner, .best = written,
                     .cost_to_beat = written->cost *
                                     (list_size(body->cyclic) ? clear_gain_in_cycle : clear_gain)};
    if (!changed)
        try_starts(&search, empty, leader);
    order_settle(empty);
    if (!leader)
        offer(&search, empty);
    for (int pending = MOST_REWRITTEN_LITERALS; pending > 0; pending--) {
        List *orders = search.waiting[pending];
        if (orders)
            g_ptr_array_sort(orders, compare_promise);
        for (int i = 0; orders && i < MIN(list_size(orders), KEPT_ORDERS); i++)
            try_moves(&search, list_at(orders, i));
    }
    return search.best;
}
