/* The statement that sends a row. The common kinds of table have a call in s2bsp_short.h, and the
 * others a function of their own; see send.c. */
#include "translator/emit/emitter.h"

/* A call for a table with at most one column after the key, or NULL. It takes that column's array.
 */
static const char *column_call(const Table *table)
{
    const char *round = table->plan->is_adjustable ? "round_" : "";
    int width = list_size(table->columns) - table_is_keyed(table);
    if (width != 1)
        return !width && is_written_directly(table) ? arena_printf("send_%smark", round) : NULL;
    const Column *column = column_at(table, table_is_keyed(table));
    if (is_written_directly(table))
        return column->type == TYPE_INT
                   ? NULL
                   : arena_printf("send_%s%s", round, is_floating(column->type) ? "sum" : "count");
    if (is_improved_directly(table) && !column->plan->addresses)
        return arena_printf("send_%s_%s", table->aggregate->name, type_name(column->type));
    if (is_appended_to(table) && (column->plan->addresses || is_integer(column->type)))
        return arena_printf("append_%s",
                            column->plan->addresses ? "vertex" : type_name(column->type));
    return NULL;
}

/* Whether some messages are settled without a call to the runtime. */
static bool filters_messages(const Table *table)
{
    const TablePlan *plan = table->plan;
    bool is_plain_copy = plan->copied && table->replicated && !table->recursive;
    return plan->has_lanes || plan->pairs || plan->gathers || is_appended_to(table) ||
           (plan->layout == LAYOUT_CELLS && !is_plain_copy);
}

/* A function's parameter also narrows a value to a float. */
bool needs_send_function(const Emitter *emitter, const Table *table)
{
    FOR_EACH (Column, column, table->columns)
        if (column->type == TYPE_FLOAT)
            return true;
    return emitter->plan->traced || (!column_call(table) && filters_messages(table));
}

static const char *row_send_code(const char *handle, const char *vertex, const Table *table,
                                 const List *args)
{
    List *values = list_new();
    bool has_address = false;
    FOR_EACH (Column, column, table->columns)
        if (column_index >= table_is_keyed(table)) {
            has_address |= column->plan->addresses != NULL;
            list_add(values, as_value(column->plan->addresses ? TYPE_LONG : column->type,
                                      list_at(args, column_index)));
        }
    return arena_printf("vrt_send_%s(%s, %s, %s);", has_address ? "resolved" : "row", handle,
                        vertex, as_row(values));
}

const char *send_code(const Emitter *emitter, const Table *table, const List *args)
{
    if (needs_send_function(emitter, table))
        return arena_printf("%s(db%s%s);", function_for(emitter, table),
                            list_size(args) ? ", " : "", list_join(args, ", "));
    const char *handle = table_handle(emitter, table), *call = column_call(table),
               *vertex = table_is_keyed(table) ? list_at(args, 0) : "VRT_ONLY_VERTEX";
    int column = table_is_keyed(table);
    if (!call)
        return row_send_code(handle, vertex, table, args);
    if (column == list_size(args))
        return arena_printf("vrt_%s(%s, %s);", call, handle, vertex);
    bool may_overflow = g_str_has_suffix(call, "count");
    return arena_printf("vrt_%s(%s, &db->%s.%s, %s, %s%s%s);", call, handle, member(emitter, table),
                        member(emitter, column_at(table, column)), vertex,
                        (char *)list_at(args, column), may_overflow ? ", " : "",
                        may_overflow ? position(table->span) : "");
}
