/* What an order costs, from the guesses of sizes.h. The unit is reading one row in a loop. The
 * weights are rough ratios of the engine's own times, and matter only where they differ widely. */
#include "translator/plan/order.h"

static const struct {
    double visit;            /* per vertex, with rows or without */
    double search;           /* for a value among a vertex's rows */
    double intersection;     /* the same test, made for all rows at once */
    double far_intersection; /* likewise, of two vertices that both change in inner loops */
    double hop, fetch, copy, replica;
    double send, fan_out;
    double hashing;   /* of each term of a sum that could have been gathered */
    double superstep; /* which each hop adds, however few its messages */
} weights = {0.05, 3, 0.3, 1, 8, 4, 12, 24, 2, 0.3, 30, 1000};

enum {
    USUAL_ROUNDS = 20,
    UNBATCHED = 4 /* how much worse it is if a large table must be stored whole */
};

static const double passes_filter = 0.5;

/* What is made before a loop serves all of its rounds. */
static double per_round(const Order *order, const Literal *atom, double cost)
{
    const Rule *rule = order->body->rule;
    bool is_shared = rule->head->table->loop && !rule->only_round && !depends_on_round(rule, atom);
    return is_shared ? cost / USUAL_ROUNDS : cost;
}

/* An input that is read only through a copy is loaded as that copy, and then the original is what
 * costs extra. */
static double cost_of_access(const Move *move)
{
    const Table *table = move->literal->table;
    if (move->access <= ACCESS_SWAPPED)
        return only_version(table) ? weights.copy * table->rows : 0;
    if (existing_copy(table, &move->columns))
        return 0;
    return (move->access == ACCESS_COPY ? weights.copy : weights.replica) * table->rows;
}

/* What another vertex has in common with the current one is found once, and then kept. */
static bool intersects_here(const Order *order, const Move *move)
{
    bool is_here = key_of_move(move) == order->here;
    for (const Move *done = order->last; done; done = done->previous)
        is_here |= done->kind == MOVE_ATOM && literal_has(done->literal, order->newest) &&
                   key_of_move(done) == order->here;
    return is_here;
}

static double cost_of_finding(const Order *order, const Move *move, uint64_t known)
{
    const Literal *atom = move->literal;
    if (is_single_valued(atom->table) && move->access == ACCESS_OWN)
        return 1;
    if (__builtin_popcountll(known) <= (key_of_move(move) != NULL))
        return 1;
    bool is_pair = list_size(atom->args) > 1 && key_of_move(move) && !is_live(order, atom) &&
                   (move->fetches || is_local(order, move));
    if (!is_pair ||
        var_at(atom, move->access == ACCESS_OWN ? 1 : move->columns.order[1]) != order->newest)
        return weights.search;
    return intersects_here(order, move) ? weights.intersection : weights.far_intersection;
}

/* Whether the neighbours whose rows are fetched change from round to round. */
static bool is_fetched_anew(const Order *order, const Move *move)
{
    bool varies = false;
    for (const Move *done = order->last; done; done = done->previous)
        if (done->kind == MOVE_ATOM && literal_has(done->literal, key_of_move(move)))
            varies = depends_on_round(order->body->rule, done->literal);
    return varies;
}

/* Whether a rule of a loop starts at rows of which only the first matters, as at `Front[u](_)`. */
static bool is_only_tested(const Order *order, const Literal *atom)
{
    const Rule *rule = order->body->rule;
    if (!is_idempotent(rule->head->table) || !order->last || order->last->kind != MOVE_VISIT ||
        !atom->table->loop || !rule->head->table->loop)
        return false;
    const int *uses = count_uses(rule);
    FOR_EACH (Expr, arg, atom->args)
        if (!order->known[arg->var->index] && uses[arg->var->index] > 1)
            return false;
    return true;
}

static void charge_atom(Order *order, const Move *move)
{
    const Literal *atom = move->literal;
    const Table *table = atom->table;
    uint64_t known = columns_with(atom, order->known);
    double matches = expected_matches(table, known, columns_with(atom, order->body->constants));
    double fetch = move->fetches ? weights.fetch * table->rows : 0;
    double once = cost_of_access(move) + (fetch && is_fetched_anew(order, move) ? 0 : fetch);
    if (move->columns.ranged)
        matches = MIN(matches, USUAL_DEGREE);
    if (order->last && order->last->kind == MOVE_VISIT)
        matches = MIN(matches, MAX(table->rows / order->rows, 1));
    if (matches > 1 && is_only_tested(order, atom))
        matches = 1;
    order->cost += per_round(order, atom, once) + order->rows * cost_of_finding(order, move, known);
    if (move->fetches && is_fetched_anew(order, move))
        order->cost += MAX(fetch, USUAL_VERTICES);
    if (!move->fetches && !is_local(order, move))
        order->cost += weights.superstep + order->rows * weights.hop;
    order->rows *= atom->kind == LITERAL_NEGATION ? passes_filter : matches;
    order->cost += matches > 1 ? order->rows : 0;
}

void charge_move(Order *order, const Move *move)
{
    const Literal *literal = move->literal;
    if (move->kind == MOVE_ATOM) {
        charge_atom(order, move);
    } else if (move->kind == MOVE_VISIT) {
        order->rows = MIN(literal->table->rows, USUAL_VERTICES);
        order->cost += weights.visit * USUAL_VERTICES * (order->rows > FEW_ROWS);
    } else if (literal && literal->kind == LITERAL_GENERATOR) {
        order->rows *= expected_values(literal);
        order->cost += order->rows;
    } else if (literal && !move->var && literal->op != OP_NOT_EQUAL) {
        order->rows *= passes_filter;
    }
}

static bool fans_out(const Order *order, const Move *last)
{
    const Literal *head = order->body->rule->head;
    return is_single_valued(head->table) && var_at(head, 0) == order->newest &&
           !is_single_valued(last->literal->table) && !is_live(order, last->literal);
}

/* A table is cut into batches by a column that its rules read from their first atom. */
static bool allows_batches(const Order *order, const Move *first)
{
    const Literal *head = order->body->rule->head;
    for (int column = 0; order->start == START_EACH_VERTEX && column < group_size(head->table);
         column++)
        if (literal_has(first->literal, var_at(head, column)))
            return true;
    return order->start != START_EACH_VERTEX;
}

/* Whether the last loop's rows need only be counted. */
static bool is_counted(const Order *order, const Move *last)
{
    const Literal *head = order->body->rule->head;
    return order->newest && last == order->last && has_aggregate(head->table, FN_SUM) &&
           is_integer(column_at(head->table, head->table->aggregate_column)->type) &&
           literal_has(last->literal, order->newest) && !literal_has(head, order->newest);
}

void charge_head(Order *order)
{
    const Literal *head = order->body->rule->head;
    const Move *first = NULL, *last = NULL;
    for (const Move *move = order->last; move; move = move->previous)
        if (move->kind == MOVE_ATOM)
            first = move, last = last ? last : move;
    if (!last)
        return;
    double sends = order->rows / (is_counted(order, last) ? USUAL_DEGREE : 1);
    if (!table_is_keyed(head->table)) {
        order->cost += sends;
        return;
    }
    order->cost += sends * (var_at(head, 0) == order->here ? 1
                            : fans_out(order, last)        ? weights.fan_out
                                                           : weights.send);
    if (order->body->could_gather && !order->is_at_home)
        order->cost += sends * weights.hashing;
    if (head->table->plan->may_be_batched && !allows_batches(order, first))
        order->cost *= UNBATCHED;
}
