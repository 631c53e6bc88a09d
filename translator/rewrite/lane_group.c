#include "translator/rewrite/lane_group.h"

/* Each rule of a member is compiled twice. */
enum { MOST_RULES_OF_MEMBER = 16, MOST_MEMBERS = 24 };

Member *member_of(const LaneGroup *group, const Table *table)
{
    FOR_EACH (Member, member, group->members)
        if (member->table == table)
            return member;
    return NULL;
}

Var *lane_read_by(const LaneGroup *group, const Rule *rule)
{
    Var *lane = NULL;
    FOR_EACH (Literal, atom, rule->body) {
        const Member *member = member_of(group, atom->table);
        if (member && lane && var_at(atom, member->column) != lane)
            return NULL;
        lane = member ? var_at(atom, member->column) : lane;
    }
    /* `!Level[v](_, _)` is about all lanes. */
    return lane && lane->wildcard && !reads_member(group, rule, LITERAL_ATOM) ? NULL : lane;
}

bool reads_member(const LaneGroup *group, const Rule *rule, LiteralKind kind)
{
    FOR_EACH (Literal, atom, rule->body)
        if (atom->kind == kind && member_of(group, atom->table))
            return true;
    return false;
}

bool reads_follower(const LaneGroup *group, const Rule *rule)
{
    FOR_EACH (Literal, atom, rule->body)
        if (is_atom(atom) && list_has(group->followers, atom->table))
            return true;
    return false;
}

List *edges_of_search(const LaneGroup *group)
{
    const Member *search = list_at(group->members, 0);
    List *edges = list_new();
    FOR_EACH (Rule, rule, search->table->rules)
        FOR_EACH (Literal, atom, rule->body)
            if (atom->kind == LITERAL_ATOM && !member_of(group, atom->table) &&
                reads_member(group, rule, LITERAL_ATOM) && !list_has(edges, atom->table))
                list_add(edges, atom->table);
    return edges;
}

/* ---- Who may join ---- */

static bool reads_group(const LaneGroup *group, const Rule *rule)
{
    return reads_member(group, rule, LITERAL_ATOM) || reads_member(group, rule, LITERAL_NEGATION);
}

static bool may_join(const Rewriter *rewriter, const LaneGroup *group, const Member *member)
{
    const Table *table = member->table;
    const Member *search = list_at(group->members, 0);
    Type type = column_at(table, member->column)->type;
    if (table->iter_column >= 0 || table->is_rest || table->multiset || table->low ||
        (table->aggregate && table->aggregate->kind > FN_SUM) || is_floating(type) ||
        type != column_at(search->table, search->column)->type ||
        list_size(table->rules) > MOST_RULES_OF_MEMBER || may_take_input(rewriter, table) ||
        may_be_filter(rewriter, table))
        return false;
    FOR_EACH (Rule, rule, table->rules) {
        const Expr *lane = list_at(rule->head->args, member->column);
        if ((list_size(rule->body) && !may_restructure(rewriter, rule)) ||
            reads_follower(group, rule) || expr_risk(lane) >= RISK_FAILURE ||
            (reads_group(group, rule) && (!lane->var || lane->var != lane_read_by(group, rule))))
            return false;
    }
    return true;
}

/* Gives the other tables of a cycle the columns from which the members' lanes come. */
static void spread_lanes(LaneGroup *group, int first)
{
    for (int i = first; i < list_size(group->members); i++) {
        const Member *member = list_at(group->members, i);
        FOR_EACH (Rule, rule, member->table->rules) {
            const List *atoms = recursive_atoms(rule);
            FOR_EACH (Literal, atom, atoms)
                for (int column = 0; column < group_size(atom->table); column++)
                    if (var_at(atom, column) == var_at(rule->head, member->column) &&
                        !member_of(group, atom->table))
                        list_add(group->members,
                                 NEW(Member, .table = atom->table, .column = column));
        }
    }
}

/* `column` is that of the component's first table. */
static bool try_joining(const Rewriter *rewriter, LaneGroup *group, const List *component,
                        int column)
{
    int before = list_size(group->members);
    list_add(group->members, NEW(Member, .table = list_at(component, 0), .column = column));
    spread_lanes(group, before);
    bool fits = list_size(group->members) == before + list_size(component) &&
                list_size(group->members) <= MOST_MEMBERS;
    for (int i = before; fits && i < list_size(group->members); i++)
        fits = may_join(rewriter, group, list_at(group->members, i));
    if (!fits)
        g_ptr_array_set_size(group->members, before);
    return fits;
}

static bool depends_on_group(const LaneGroup *group, const List *component)
{
    FOR_EACH (Table, table, component) {
        const List *read = reads_in_any_round(table, NULL);
        FOR_EACH (Table, other, read)
            if (member_of(group, other) || list_has(group->followers, other))
                return true;
    }
    return false;
}

static void take_in(const Rewriter *rewriter, LaneGroup *group, List *component)
{
    bool has_joined = !depends_on_group(group, component);
    for (int column = 0; !has_joined && column < group_size(list_at(component, 0)); column++)
        has_joined = try_joining(rewriter, group, component, column);
    if (!has_joined)
        g_ptr_array_extend(group->followers, component, NULL, NULL);
}

/* ---- Which groups are worth it ---- */

/* Whether it needs a hash index now, and would have one value per vertex within a lane. */
static bool is_search(const Member *member)
{
    const Table *table = member->table;
    return table->recursive && table->aggregate && group_size(table) == 2 &&
           !is_floating(column_at(table, !member->column)->type);
}

/* The runtime can take the lanes of one recursion apart by itself; see plan/lanes.c. */
static bool has_second_search(const LaneGroup *group)
{
    const Member *first = list_at(group->members, 0);
    FOR_EACH (Member, member, group->members)
        if (is_search(member) && member->table->component != first->table->component)
            return true;
    return false;
}

static LaneGroup *group_from(const Rewriter *rewriter, const List *components, int first,
                             int column)
{
    LaneGroup *group = NEW(LaneGroup, list_new(), list_new());
    if (!try_joining(rewriter, group, list_at(components, first), column))
        return NULL;
    for (int later = first + 1; later < list_size(components); later++)
        take_in(rewriter, group, list_at(components, later));
    return has_second_search(group) && list_size(edges_of_search(group)) ? group : NULL;
}

LaneGroup *find_lane_group(const Rewriter *rewriter)
{
    const List *components = find_components(rewriter->program->tables, reads_in_any_round, NULL);
    FOR_EACH (List, component, components)
        for (int column = 1; column >= 0; column--) {
            Member search = {.table = list_at(component, 0), .column = column};
            LaneGroup *group = is_search(&search)
                                   ? group_from(rewriter, components, component_index, column)
                                   : NULL;
            if (group)
                return group;
        }
    return NULL;
}
