/* Sending the head's row: to one vertex, to all of a vertex's neighbours, or many times over. */
#include "translator/emit/emitter.h"

/* A value that can fail is computed only if there is someone to send it to. */
static void emit_fan_out(const Scope *scope, const Literal *head, const Step *edges)
{
    const Expr *value = head->table->aggregate ? list_at(head->args, 1) : NULL;
    const char *vertex =
        vertex_code(scope, expr_of_var(list_at(edges->vars, 0)), edges->table->plan->space);
    if (value && list_size(value->args))
        open_if(scope->out,
                arena_printf("vrt_any(%s)", all_rows_code(scope, edges->table, vertex)));
    line(scope->out, "vrt_send_to_all(db->%s, %s, %s);", member(scope->emitter, edges), vertex,
         value ? as_value(column_at(head->table, 1)->type, expr_code(scope, value)) : "VRT_I(0)");
}

static const char *times(const Scope *scope, const Expr *value, const char *count,
                         const Table *table)
{
    if (value->kind == EXPR_INTEGER && value->integer == 1)
        return count;
    return arena_printf("vrt_multiply(%s, %s, %s)", expr_code(scope, value), count,
                        position(table->span));
}

void emit_derive(const Scope *scope, const Literal *head, const Step *joined)
{
    const Table *table = head->table;
    const char *count = joined && joined->counted ? names_claim(scope->names, "count") : NULL;
    List *args = list_new();
    if (joined && joined->way == WAY_FAN_OUT) {
        emit_fan_out(scope, head, joined);
        return;
    }
    if (joined && joined->way == WAY_PARTNERS) {
        line(scope->out, "vrt_put_partners(%s, %s, &%s, %s);", table_handle(scope->emitter, table),
             vertex_code(scope, list_at(head->args, 0), table->plan->space),
             array_code(scope, joined, joined->column), rows_code(scope, joined));
        return;
    }
    if (count) {
        line(scope->out, "int64_t %s = %s;", count, count_code(scope, joined));
        if (!is_sure_to_match(scope->visit, joined))
            open_block(scope->out, "if (%s > 0)", count);
    }
    FOR_EACH (Expr, arg, head->args)
        list_add(args,
                 sent_as(table, arg_index) ? vertex_code(scope, arg, sent_as(table, arg_index))
                 : count && arg_index == table->aggregate_column ? times(scope, arg, count, table)
                                                                 : expr_code(scope, arg));
    line(scope->out, "%s", send_code(scope->emitter, table, args));
}
