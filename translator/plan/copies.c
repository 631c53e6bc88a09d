/* An atom whose key is not known is read from a copy of its table: one sharded by a column that is
 * known, or failing that, one replicated on every rank. A copy is derived by an ordinary rule. */
#include "translator/plan/passes.h"

#include <string.h>

typedef struct {
    const Table *source;
    bool live, sharded;
    int order[MAX_ARITY]; /* the source's column for each of the copy's */
    Table *table;
} Copy;

/* Known columns come first. A live aggregate stays in place, since its value cannot be searched. */
static void choose_order(Copy *copy, const Literal *atom, const List *bound)
{
    int arity = list_size(atom->args), movable = copy->live ? group_size(atom->table) : arity;
    int count = 0;
    for (int rank = 0; rank < 3; rank++)
        for (int column = 0; column < arity; column++) {
            bool known = column < movable && list_has(bound, var_at(atom, column));
            if (rank == (known ? is_floating(column_at(atom->table, column)->type) : 2))
                copy->order[count++] = column;
        }
}

/* A copy of one round's rows is made anew each round. */
static Loop *loop_of_copy(const Table *source)
{
    return source->outlives_round ? NULL : source->loop;
}

static Table *make_copy(Planner *planner, Table *source, const Copy *copy)
{
    const char *key = copy->sharded ? column_at(source, copy->order[0])->name : NULL;
    Table *table = table_like(source, key ? arena_printf("by_%s", key) : "everywhere",
                              key ? arena_printf("%s, sharded by %s", source->name, key)
                                  : arena_printf("%s, on every rank", source->name));
    const List *columns = list_copy(plan_table(table)->columns);
    Rule *rule = rule_reading(table, source);
    FOR_EACH (Column, column, columns) {
        table->columns->pdata[column_index] = list_at(columns, copy->order[column_index]);
        rule->head->args->pdata[column_index] =
            expr_of_var(list_at(rule->vars, copy->order[column_index]));
    }
    table->low = table->high = NULL;
    table->iter_column = -1;
    table->replicated = !copy->sharded;
    table->loop = loop_of_copy(source);
    table->component = copy->live ? source->component : -1 - list_size(planner->copies);
    table->recursive = copy->live;
    table->plan->copied = source;
    /* A single value keeps its aggregate, and with that its layout as a cell. */
    if (copy->live || (source->aggregate && list_size(source->columns) == 1)) {
        table->aggregate = source->aggregate;
        table->aggregate_column = source->aggregate_column;
        table->growth = source->growth;
    }
    table->plan->space = space_for(planner->plan, table);
    return table;
}

static Table *find_or_make(Planner *planner, Table *source, Copy *wanted)
{
    FOR_EACH (Copy, copy, planner->copies)
        if (copy->source == source && copy->live == wanted->live &&
            copy->sharded == wanted->sharded &&
            !memcmp(copy->order, wanted->order, sizeof copy->order))
            return copy->table;
    wanted->table = make_copy(planner, source, wanted);
    list_add(planner->copies, arena_copy(wanted, sizeof *wanted));
    return wanted->table;
}

Table *copy_for(Planner *planner, const Literal *atom, bool live, const List *bound, bool sharded,
                List **vars)
{
    Copy wanted = {.source = atom->table, .live = live, .sharded = sharded};
    choose_order(&wanted, atom, bound);
    *vars = list_new();
    for (int column = 0; column < list_size(atom->args); column++)
        list_add(*vars, var_at(atom, wanted.order[column]));
    return find_or_make(planner, atom->table, &wanted);
}

Table *fetched_copy(Planner *planner, Table *source, Table *via, int column)
{
    FOR_EACH (Table, copy, planner->fetched)
        if (copy->plan->fetched == source && copy->plan->fetched_via == via &&
            copy->plan->fetched_column == column)
            return copy;
    Table *copy = table_like(source, "near",
                             arena_printf("%s at the vertices in column %s of %s", source->name,
                                          column_at(via, column)->name, via->name));
    plan_table(copy)->plan->fetched = source;
    copy->plan->fetched_via = via;
    copy->plan->fetched_column = column;
    copy->plan->space = source->plan->space;
    copy->loop = loop_of_copy(source) ? loop_of_copy(source) : loop_of_copy(via);
    list_add(planner->fetched, copy);
    return copy;
}

typedef struct {
    const Literal *atom;
    const Table *source;
    const List *filters;
    Table *table;
} Selection;

Table *selection_for(Planner *planner, const Rule *rule, const Step *step, const List *filters)
{
    Table *source = step->table;
    FOR_EACH (Selection, known, planner->selections)
        if (known->atom == step->literal && known->source == source &&
            known->filters->len == filters->len &&
            !memcmp(known->filters->pdata, filters->pdata, filters->len * sizeof(void *)))
            return known->table;
    Table *table = table_like(
        source, "where",
        arena_printf("the rows of %s with %s", source->name, literal_text(list_at(filters, 0))));
    Literal *atom = NEW(Literal, .kind = LITERAL_ATOM, .span = step->literal->span, .table = source,
                        .args = list_new());
    List *body = list_copy(filters);
    FOR_EACH (Var, var, step->vars)
        list_add(atom->args, expr_of_var(var));
    g_ptr_array_insert(body, 0, atom);
    give_rule(table, NEW(Rule, .span = rule->span,
                         .head = NEW(Literal, .kind = LITERAL_ATOM, .args = list_copy(atom->args)),
                         .body = body, .vars = rule->vars));
    table->iter_column = -1;
    table->loop = loop_of_copy(source);
    table->component = G_MININT + list_size(planner->selections);
    plan_table(table)->plan->space = source->plan->space;
    list_add(planner->selections, NEW(Selection, step->literal, source, filters, table));
    return table;
}
