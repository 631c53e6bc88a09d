/* Runs a group of tables one lane after another; see lane_group.h. Each table then has one value
 * per vertex, and needs no hash index, nor room for all lanes at once. So this rule
 *
 *     Level[t](r, $min(d)) :- Source[t], r = t, d = 0.
 *
 * becomes two. The first is for a loop in whose every round one lane has its turn. The second is
 * for the rest of the lanes, once turns no longer pay:
 *
 *     Level_turn[t](i, $min(d)) :- Turn(i, t), Source[t], d = 0.
 *     Level_rest[t](t, $min(d)) :- Source[t], d = 0, !Done[t].
 *
 * A rule outside the group that reads one lane is doubled in the same way. For any other, Level is
 * put together again from its two parts. */
#include "translator/rewrite/turns.h"

#include "translator/check/check.h"

static Table *add_like(const Turns *turns, const Table *model, const char *suffix,
                       const char *purpose)
{
    Table *table = table_like(model, suffix, arena_printf("%s %s", purpose, model->name));
    table->aggregate = model->aggregate;
    table->aggregate_column = model->aggregate_column;
    table->growth = model->growth;
    table->monotone = model->monotone;
    table->is_partial_sum = model->is_partial_sum;
    return add_table(turns->rewriter, table);
}

static void add_parts(const Turns *turns, Member *member)
{
    member->rest = add_like(turns, member->table, "rest", "the lanes without a turn of");
    member->turn = add_like(turns, member->table, "turn", "one lane at a time of");
    g_ptr_array_remove_index(member->turn->columns, (guint)member->column);
    member->turn->aggregate_column -= member->turn->aggregate != NULL;
    put_in_turns(turns, member->turn);
}

/* ---- The two versions of a rule ---- */

/* A variable for the rule's lane, which any atom may have. */
static Var *add_lane(const Turns *turns, Rule *rule)
{
    const Member *head = member_of(turns->group, rule->head->table);
    Var *read = lane_read_by(turns->group, rule);
    if (read)
        return read;
    Var *lane = rule_add_var(rule, "lane", column_at(turns->done, 0)->type, rule->span);
    list_add(rule->body,
             comparison_new(expr_of_var(lane), OP_BIND, list_at(rule->head->args, head->column)));
    return lane;
}

static void move_to_turn(const Member *member, Literal *atom, Var *round)
{
    g_ptr_array_remove_index(atom->args, (guint)member->column);
    g_ptr_array_insert(atom->args, member->turn->iter_column, expr_of_var(round));
    atom->table = member->turn;
}

/* A copy whose body reads one turn, of which `round` is the number. The caller fits the head. */
static Rule *rule_in_turn(const Turns *turns, const Rule *origin, Var **round)
{
    Rule *rule = rule_clone(origin);
    Var *lane = add_lane(turns, rule);
    bool is_driven = reads_member(turns->group, rule, LITERAL_ATOM);
    const Member *head = member_of(turns->group, rule->head->table);
    *round = rule_add_var(rule, "i", TYPE_INT, rule->span);
    FOR_EACH (Literal, atom, rule->body)
        if (member_of(turns->group, atom->table))
            move_to_turn(member_of(turns->group, atom->table), atom, *round);
    if (head)
        move_to_turn(head, rule->head, *round);
    if (!is_driven || count_uses(rule)[lane->index])
        read_turn(turns, rule, *round, lane);
    return rule;
}

static Rule *rule_for_rest(const Turns *turns, const Rule *origin)
{
    Rule *rule = rule_clone(origin);
    List *lane = list_new();
    list_add(lane, add_lane(turns, rule));
    if (!reads_member(turns->group, rule, LITERAL_ATOM)) {
        Literal *done = atom_new(turns->done, lane, rule->span);
        done->kind = LITERAL_NEGATION;
        list_add(rule->body, done);
    }
    FOR_EACH (Literal, atom, rule->body)
        if (member_of(turns->group, atom->table))
            atom->table = member_of(turns->group, atom->table)->rest;
    return rule;
}

static void split_rules(const Turns *turns, const Member *member)
{
    Var *round;
    FOR_EACH (Rule, rule, member->table->rules) {
        Rule *rest = rule_for_rest(turns, rule);
        rest->head->table = member->rest;
        add_rule(turns->rewriter, rest);
        add_rule(turns->rewriter, rule_in_turn(turns, rule, &round));
    }
}

/* ---- Readers ---- */

/* Whether the rule's rows can be folded into one per vertex as the turns go by, so that the loop
 * need not keep its rounds. */
static bool folds_in_turns(const Turns *turns, const Rule *rule)
{
    const Table *head = rule->head->table;
    return is_single_valued(head) && (!head->aggregate || head->aggregate->kind <= FN_SUM) &&
           !head->low && !reads_follower(turns->group, rule);
}

/* `Score[v]($sum(x)) :- Score_so_far[v]($last, x).` */
static Table *add_so_far(const Turns *turns, Table *table)
{
    Table *so_far = add_like(turns, table, "so_far", "what the turns so far give");
    so_far->is_partial_sum = has_aggregate(table, FN_SUM);
    put_in_turns(turns, so_far);
    carry_over(turns, so_far);
    Table *last = add_table(turns->rewriter, last_round_table(so_far, so_far->iter_column));
    name_variables(turns->rewriter->program, list_at(last->rules, 0));
    Rule *rule = rule_reading(table, so_far);
    List *round = list_new();
    list_add(round,
             ((Expr *)g_ptr_array_remove_index(rule->head->args, (guint)so_far->iter_column))->var);
    list_add(rule->body, atom_new(last, round, rule->span));
    settle_rule(turns->rewriter, rule);
    return so_far;
}

static void double_readers(const Turns *turns, Table *table)
{
    const List *rules = table->rules;
    Table *so_far = NULL;
    Var *round;
    table->rules = list_new();
    FOR_EACH (Rule, rule, rules) {
        if (table->recursive || !lane_read_by(turns->group, rule) ||
            !may_restructure(turns->rewriter, rule)) {
            list_add(table->rules, rule);
            continue;
        }
        Rule *in_turn = rule_in_turn(turns, rule, &round);
        if (folds_in_turns(turns, rule)) {
            in_turn->head->table = so_far = so_far ? so_far : add_so_far(turns, table);
            g_ptr_array_insert(in_turn->head->args, so_far->iter_column, expr_of_var(round));
        }
        add_rule(turns->rewriter, in_turn);
        add_rule(turns->rewriter, rule_for_rest(turns, rule));
    }
}

static void put_together(const Turns *turns, const Member *member)
{
    Table *table = member->table;
    Var *lane, *round;
    table->rules = list_new();
    Rule *rule = rule_reading(table, member->turn);
    round =
        ((Expr *)g_ptr_array_remove_index(rule->head->args, (guint)member->turn->iter_column))->var;
    lane = rule_add_var(rule, "lane", column_at(table, member->column)->type, table->span);
    g_ptr_array_insert(rule->head->args, member->column, expr_of_var(lane));
    read_turn(turns, rule, round, lane);
    settle_rule(turns->rewriter, rule);
    settle_rule(turns->rewriter, rule_reading(table, member->rest));
    table->growth = GROWTH_SELECTS;
    close_to_input(turns->rewriter->program, table);
    close_to_filter(turns->rewriter->program, table);
}

static void give_turns(Rewriter *rewriter, const LaneGroup *group)
{
    Turns turns = turns_new(rewriter, group);
    List *names = list_new();
    FOR_EACH (Member, member, group->members) {
        add_parts(&turns, member);
        member->rest->is_rest = true;
        list_add(names, member->table->name);
    }
    order_turns(&turns);
    FOR_EACH (Member, member, group->members)
        split_rules(&turns, member);
    FOR_EACH (Table, table, group->followers)
        double_readers(&turns, table);
    FOR_EACH (Member, member, group->members)
        member->table->rules = list_new();
    FOR_EACH (Member, member, group->members)
        if (is_wanted_whole(rewriter, member->table) ||
            list_size(uses_of(rewriter->program, member->table)))
            put_together(&turns, member);
        else
            drop_table(rewriter, member->table);
    const Member *search = list_at(group->members, 0);
    remark(rewriter, search->table->span,
           "%s are derived for one value of %s after another, for as long as each value has many "
           "rows.",
           list_join(names, ", "), column_at(search->table, search->column)->name);
}

void take_turns(Rewriter *rewriter)
{
    for (const LaneGroup *group; has_room(rewriter) && (group = find_lane_group(rewriter));) {
        give_turns(rewriter, group);
        estimate_sizes(rewriter->program->tables);
    }
}
