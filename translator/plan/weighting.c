/* A sum of doubles is a fan-out too if each edge only multiplies the value by its weight:
 *
 *     Heat[v]($sum(x)) :- Old[u](h), Out[u](all), Edge[u](v, w), x = h * w / all.
 *
 * The vertex sends h / all once, and the runtime multiplies, whether it pushes or pulls. */
#include "translator/plan/passes.h"

#include "translator/check/risk.h"

/* Returns NULL unless `value` is `weight` times what is returned. */
static Expr *without_factor(const Expr *value, const Var *weight)
{
    if (value->var == weight)
        return cast_new(integer_new(1, value->span), TYPE_DOUBLE);
    if (value->kind != EXPR_BINARY || value->type != TYPE_DOUBLE ||
        (value->op != OP_MULTIPLY && value->op != OP_DIVIDE))
        return NULL;
    int side = !expr_has(arg_at(value, 0), weight);
    Expr *inner = arg_at(value, side), *other = arg_at(value, !side),
         *rest = without_factor(inner, weight);
    if (!rest || expr_has(other, weight) || (side && value->op == OP_DIVIDE))
        return NULL;
    if (inner->var && value->op == OP_MULTIPLY)
        return other->type == TYPE_DOUBLE ? other : cast_new(other, TYPE_DOUBLE);
    return binary_new(side ? other : rest, value->op, side ? rest : other, TYPE_DOUBLE);
}

static bool sums_doubles_in_cells(const Table *table)
{
    return has_aggregate(table, FN_SUM) && !table->is_tally && table_is_keyed(table) &&
           table->plan->layout == LAYOUT_CELLS && column_at(table, 1)->type == TYPE_DOUBLE;
}

/* Whether the step goes through all rows of a vertex, for the head's key and a number. */
static bool reads_weighted_edges(const Step *step, const Literal *head)
{
    const Table *table = step->table;
    return step->kind == STEP_READ && !step->live && step->way == WAY_ROW_BY_ROW && !step->bounds &&
           table->plan->layout != LAYOUT_CELLS && !table->plan->fetched && table_is_keyed(table) &&
           list_size(step->vars) == 3 && step->roles[1] == ROLE_BIND &&
           step->roles[2] == ROLE_BIND && list_at(step->vars, 1) == var_at(head, 0) &&
           column_at(table, 1)->plan->addresses == head->table->plan->space &&
           !column_at(table, 2)->plan->addresses && column_at(table, 2)->type != TYPE_STRING;
}

void find_weighted_fan_out(Chain *chain)
{
    const Literal *head = chain->rule->head;
    int end = list_size(chain->steps) - 1, at = end - 1;
    if (at < 1 || !sums_doubles_in_cells(head->table))
        return;
    const Step *binding = list_at(chain->steps, at);
    const Expr *value = list_at(head->args, 1);
    if (binding->kind == STEP_BIND && binding->var == value->var)
        value = binding->value, at--;
    Step *edges = list_at(chain->steps, at), *derive = list_at(chain->steps, end);
    Expr *each = reads_weighted_edges(edges, head) && !expr_has(value, var_at(head, 0))
                     ? without_factor(value, list_at(edges->vars, 2))
                     : NULL;
    if (!each || expr_risk(each) != RISK_NONE)
        return;
    Var *sent = rule_add_var((Rule *)chain->rule, "per_weight", TYPE_DOUBLE, head->span);
    Literal *scaled = arena_copy(head, sizeof *head);
    scaled->args = list_copy(head->args);
    scaled->args->pdata[1] = expr_of_var(sent);
    derive->literal = scaled;
    edges->way = WAY_FAN_OUT;
    edges->column = 1;
    edges->weights = 2;
    g_ptr_array_set_size(chain->steps, at);
    list_add(chain->steps, NEW(Step, .kind = STEP_BIND, .var = sent, .value = each));
    list_add(chain->steps, edges);
    list_add(chain->steps, derive);
}
