/* A chain as the vertex program that one would write by hand. */
#include "translator/explain/explainer.h"

static const char *atom_of(const Step *step)
{
    if (!table_is_keyed(step->table))
        return arena_printf("%s(%s)", step->table->name, var_names(step->vars));
    List *rest = list_copy(step->vars);
    const Var *key = g_ptr_array_remove_index(rest, 0);
    if (!list_size(rest))
        return arena_printf("%s[%s]", step->table->name, key->name);
    return arena_printf("%s[%s](%s)", step->table->name, key->name, var_names(rest));
}

static bool is_counted(const Chain *chain)
{
    FOR_EACH (Step, step, chain->steps)
        if (step->counted)
            return true;
    return false;
}

const char *head_payload(const Chain *chain)
{
    const Literal *head = chain->rule->head;
    List *values = list_new();
    FOR_EACH (Expr, arg, head->args) {
        const char *value = expr_text(arg);
        if (arg_index == head->table->aggregate_column && is_counted(chain))
            value = g_str_equal(value, "1")    ? "#rows"
                    : arg->kind == EXPR_BINARY ? arena_printf("#rows * (%s)", value)
                                               : arena_printf("#rows * %s", value);
        if (arg_index >= table_is_keyed(head->table))
            list_add(values, value);
    }
    return arena_printf("(%s)", list_join(values, ", "));
}

const char *head_address(const Chain *chain)
{
    const Literal *head = chain->rule->head;
    if (table_is_keyed(head->table))
        return arena_printf("%s at vertex %s", head->table->name,
                            expr_text(list_at(head->args, 0)));
    return arena_printf("%s on %s", head->table->name,
                        head->table->plan->space->kind == SPACE_REPLICATED ? "every rank"
                                                                           : "rank 0");
}

static const char *start_text(const Chain *chain)
{
    const Step *first = first_step(chain);
    switch (chain->start) {
    case START_ONCE:
        return "compute(), once:";
    case START_EACH_RANK:
        return "compute(), once on each rank:";
    case START_EACH_VERTEX:
        return arena_printf("compute(%s), at each vertex of %s:", first->var->name,
                            first->table->name);
    case START_EACH_TARGET:
        return arena_printf("compute(%s), for each vertex in column %s of %s:", first->var->name,
                            column_at(first->table, first->column)->name, first->table->name);
    default:
        return arena_printf("compute(%s), when %s is new or has changed:",
                            table_is_keyed(first->table) ? ((Var *)list_at(first->vars, 0))->name
                                                         : "",
                            atom_of(first));
    }
}

static const char *read_text(const Step *step)
{
    const List *atoms = atoms_of_step(step);
    const char *rows = atom_of(step);
    FOR_EACH (Step, atom, atoms)
        if (atom != step)
            rows = arena_printf("%s %s in %s", rows, atom == step->held ? "that is also" : "and",
                                atom_of(atom));
    if (step->bounds)
        rows = arena_printf("%s with %s", rows, bounds_text(step));
    if (step->counted)
        return arena_printf("#rows = the number of %s; if there are any:", rows);
    if (step->table->plan->layout == LAYOUT_CELLS)
        return arena_printf("if there is %s:", rows);
    return arena_printf("for each %s%s:", rows,
                        step->weights              ? ", all at once, as per_weight times the weight"
                        : step->way >= WAY_FAN_OUT ? ", all at once"
                        : step->first_only         ? ", until the first match"
                                                   : "");
}

static const char *step_text(const Chain *chain, const Step *step)
{
    switch (step->kind) {
    case STEP_READ:
        return read_text(step);
    case STEP_EXISTS:
        return arena_printf("if there is %s:", atom_of(step));
    case STEP_ABSENT:
        return arena_printf("if there is no %s:", atom_of(step));
    case STEP_BIND:
        return arena_printf("%s = %s", step->var->name, expr_text(step->value));
    case STEP_TEST:
        return arena_printf("if %s:", literal_text(step->literal));
    case STEP_BATCH:
        return arena_printf("if %s is in this batch:", step->var->name);
    case STEP_GENERATE:
        return arena_printf("for each %s:", literal_text(step->literal));
    case STEP_HOP:
        return arena_printf("send (%s) to vertex %s", var_names(step->vars), step->var->name);
    default:
        return arena_printf("send %s to %s", head_payload(chain), head_address(chain));
    }
}

/* For a step that the start of the chain has decided: what is left to say of it, or NULL. */
static const char *settled_text(const Step *step)
{
    if (step->counted)
        return arena_printf("#rows = the number of %s", atom_of(step));
    for (int column = 1; step->kind == STEP_READ && column < list_size(step->vars); column++)
        if (step->roles[column] == ROLE_BIND)
            return arena_printf("read %s", atom_of(step));
    return NULL;
}

static bool is_settled(const Chain *chain, const Step *step)
{
    if (step->kind != STEP_READ && step->kind != STEP_EXISTS)
        return compares_equal_rounds(chain, step);
    return chain->start == START_EACH_VERTEX && is_sure_to_match(first_step(chain), step) &&
           (step->kind == STEP_EXISTS || step->counted ||
            step->table->plan->layout == LAYOUT_CELLS);
}

void add_pseudocode(List *lines, const Chain *chain, int indent)
{
    int depth = 1;
    list_add(lines, arena_printf("%*s%s", indent, "", start_text(chain)));
    FOR_EACH (Step, step, chain->steps) {
        if (step->kind == STEP_VISIT || step->kind == STEP_CHANGED)
            continue;
        bool settled = is_settled(chain, step);
        const char *text = settled ? settled_text(step) : step_text(chain, step);
        if (text)
            list_add(lines, arena_printf("%*s%s", indent + 2 * depth, "", text));
        depth += !settled && step->kind != STEP_BIND;
        if (step->kind == STEP_HOP) {
            list_add(lines, arena_printf("%*swhen vertex %s receives (%s):", indent, "",
                                         step->var->name, var_names(step->vars)));
            depth = 1;
        }
    }
}
