/* A table's send function is its combiner. For cells it decides inline whether a message matters,
 * so that most messages cost one comparison or addition and never reach the runtime. */
#include "translator/emit/emitter.h"

typedef struct {
    const Table *table;
    const char *handle, *vertex;
    const char *value, *stored; /* the message's aggregate, and the cell's */
    const char *address;        /* the last address column, if there is one */
    List *names;                /* of the parameters, by column */
    List *witnesses, *cells;    /* the message's, and where they are stored */
} Send;

/* An empty cell holds its type's worst value, which a message may also hold. */
static const char *extreme_test(const Send *send)
{
    const Table *table = send->table;
    Type type = column_at(table, table->aggregate_column)->type;
    bool lowest = has_aggregate(table, FN_MIN);
    bool has_witness = table->aggregate_column + 1 < list_size(table->columns);
    const char *better = arena_printf("%s %c%s %s", send->value, lowest ? '<' : '>',
                                      has_witness ? "=" : "", send->stored);
    if (type == TYPE_STRING)
        return has_witness ? NULL : arena_printf("%s != %s", send->value, send->stored);
    if (is_floating(type))
        return arena_printf("%s || !vrt_is_finite(%s)", better, send->value);
    if (has_witness)
        return better;
    return arena_printf("%s || %s == INT%d_%s", better, send->value, type == TYPE_INT ? 32 : 64,
                        lowest ? "MAX" : "MIN");
}

/* When a message to a cell can change it, or NULL if that takes the runtime to tell. */
static const char *change_test(const Send *send)
{
    const Table *table = send->table;
    const char *empty = arena_printf("!vrt_has(%s, %s)", send->handle, send->vertex);
    if (!table->aggregate)
        return empty;
    if (has_aggregate(table, FN_MIN) || has_aggregate(table, FN_MAX))
        return extreme_test(send);
    if (has_aggregate(table, FN_BITOR))
        return arena_printf("%s || (%s & ~%s)", empty, send->value, send->stored);
    if (has_aggregate(table, FN_BITAND))
        return arena_printf("%s || (%s & ~%s)", empty, send->stored, send->value);
    return NULL;
}

/* While one lane runs, a message can be compared with its cell. */
static const char *lane_test(Send send)
{
    Type type = column_at(send.table, 2)->type;
    send.stored =
        arena_printf("((%s *)%s->lane)[%s]", c_stored_type(type), send.handle, send.vertex);
    bool is_extreme = send.table->aggregate && send.table->aggregate->kind <= FN_MAX;
    const char *test = is_extreme ? extreme_test(&send) : NULL;
    return test ? arena_printf("!%s->lane || %s", send.handle, test) : NULL;
}

static void emit_addition(Writer *out, const Send *send)
{
    Type type = column_at(send->table, send->table->aggregate_column)->type;
    const char *where = position(send->table->span);
    const char *sum = arena_printf("vrt_add(%s, %s, %s)", send->stored, send->value, where);

    if (is_floating(type))
        line(out, "%s += %s;", send->stored, send->value);
    else if (type == TYPE_LONG)
        line(out, "%s = %s;", send->stored, sum);
    else
        line(out, "%s = (int32_t)vrt_int(%s, %s);", send->stored, sum, where);
}

static const char *describe(const Table *table)
{
    const char *to = table_is_keyed(table) ? arena_printf("vertex %s", column_at(table, 0)->name)
                     : table->replicated   ? "every rank"
                                           : "rank 0";
    return arena_printf(
        "Sends a row of %s to %s.%s", table->name, to,
        table->aggregate ? arena_printf(" The combiner is $%s.", table->aggregate->name) : "");
}

const Space *sent_as(const Table *table, int column)
{
    return column == 0 && table_is_keyed(table) ? table->plan->space
                                                : column_at(table, column)->plan->addresses;
}

bool is_written_directly(const Table *table)
{
    return table->plan->layout == LAYOUT_CELLS && !table->recursive && !table->replicated &&
           (!table->aggregate || has_aggregate(table, FN_SUM));
}

bool is_improved_directly(const Table *table)
{
    if (table->plan->layout != LAYOUT_CELLS || table->recursive || table->replicated ||
        !(has_aggregate(table, FN_MIN) || has_aggregate(table, FN_MAX)))
        return false;
    FOR_EACH (Column, column, table->columns)
        if (column_index == table->aggregate_column
                ? column->type == TYPE_FLOAT || column->type == TYPE_STRING
                : is_floating(column->type))
            return false;
    return true;
}

/* Returns the test for the rest: ties, and values that an empty cell holds too, or NaN. */
static const char *emit_improvement(Writer *out, const Send *send)
{
    const Table *table = send->table;
    bool is_real = is_floating(column_at(table, table->aggregate_column)->type);
    open_block(out, "if (%s %c %s)", send->value, has_aggregate(table, FN_MIN) ? '<' : '>',
               send->stored);
    line(out, "vrt_touch(%s, %s);", send->handle, send->vertex);
    line(out, "%s = %s%s;", send->stored, send->value, is_real ? " + 0.0" : "");
    FOR_EACH (char, witness, send->witnesses)
        line(out, "%s = %s;", (char *)list_at(send->cells, witness_index), witness);
    line(out, "return;");
    close_block(out);
    if (!list_size(send->witnesses) ||
        column_at(table, table->aggregate_column + 1)->type == TYPE_STRING)
        return extreme_test(send);
    return arena_printf("%s%s == %s && (%s <= %s || !vrt_has(%s, %s))%s",
                        is_real ? arena_printf("!vrt_is_finite(%s) || (", send->value) : "",
                        send->value, send->stored, (char *)list_at(send->witnesses, 0),
                        (char *)list_at(send->cells, 0), send->handle, send->vertex,
                        is_real ? ")" : "");
}

/* A total that waits to be acted on needs nothing but the addition. */
static void emit_count(Writer *out, const Send *send)
{
    open_block(out, "if (vrt_is_waiting(%s, %s) && %s >= 0)", send->handle, send->vertex,
               send->value);
    emit_addition(out, send);
    line(out, "return;");
    close_block(out);
}

static bool adds_increments(const Table *table)
{
    return table->recursive && !table->is_tally && has_aggregate(table, FN_SUM) &&
           table->plan->layout == LAYOUT_CELLS && table_is_keyed(table) &&
           column_at(table, table->aggregate_column)->type == TYPE_DOUBLE;
}

static bool counts_inline(const Table *table)
{
    return table->is_tally && table->plan->layout == LAYOUT_CELLS && !table->replicated &&
           is_integer(column_at(table, table->aggregate_column)->type);
}

bool writes_cells_itself(const Table *table)
{
    return is_written_directly(table) || is_improved_directly(table) || counts_inline(table) ||
           adds_increments(table);
}

static void emit_accumulation(const Scope *scope, Send send)
{
    const char *sum = names_claim(scope->names, "total");
    send.stored = arena_printf("%s->%c", sum, field_of(column_at(send.table, 2)->type));
    line(scope->out, "vrt_messages++;");
    line(scope->out, "VrtValue *%s = vrt_sum_for(db->%s.sums, %s);", sum,
         member(scope->emitter, send.table), send.address);
    emit_addition(scope->out, &send);
}

bool is_appended_to(const Table *table)
{
    bool is_plain = table->plan->layout == LAYOUT_SORTED && table_is_keyed(table) &&
                    !table->plan->limit && !table->plan->is_adjustable;
    FOR_EACH (Column, column, table->columns)
        is_plain &= !is_floating(column->type);
    FOR_EACH (Chain, chain, table->plan->chains)
        FOR_EACH (Step, step, chain->steps)
            if (step->kind == STEP_READ && step->table->plan->layout != LAYOUT_CELLS &&
                !chain->rule->keeps_rounds)
                return is_plain;
    return false;
}

static void emit_appending(const Scope *scope, const Send *send)
{
    const char *row = names_claim(scope->names, "row");
    line(scope->out, "VrtRow %s = vrt_try_appending(%s, %s);", row, send->handle, send->vertex);
    open_block(scope->out, "if (%s != VRT_NONE)", row);
    FOR_EACH (Column, column, send->table->columns)
        if (column_index)
            line(scope->out, "%s = %s%s;", cell(scope->emitter, send->table, column_index, row),
                 column->type == TYPE_INT && !column->plan->addresses ? "(int32_t)" : "",
                 (char *)list_at(send->names, column_index));
    line(scope->out, "return;");
    close_block(scope->out);
}

static void emit_send_body(const Scope *scope, const Send *send, const List *values)
{
    Writer *out = scope->out;
    const Table *table = send->table;
    const char *test = table->plan->layout == LAYOUT_CELLS ? change_test(send)
                       : table->plan->has_lanes            ? lane_test(*send)
                       : table->plan->pairs
                           ? arena_printf("!vrt_pair_is_marked(%s, %s, %s)", send->handle,
                                          send->vertex, send->address)
                           : NULL;
    const char *put = arena_printf("vrt_put%s(%s, %s, %s);", send->address ? "_resolved" : "",
                                   send->handle, send->vertex, as_row(values));
    line(out, "vrt_messages++;");
    if (table->plan->is_adjustable && (test || is_written_directly(table))) {
        open_block(out, "if (%s->is_adjusted)", send->handle);
        line(out, "%s", put);
        line(out, "return;");
        close_block(out);
    }
    if (is_written_directly(table)) {
        line(out, "vrt_touch(%s, %s);", send->handle, send->vertex);
        if (table->aggregate)
            emit_addition(out, send);
        return;
    }
    if (is_appended_to(table) && !scope->emitter->plan->traced)
        emit_appending(scope, send);
    if (is_improved_directly(table))
        test = emit_improvement(out, send);
    if (counts_inline(table))
        emit_count(out, send);
    if (send->stored && adds_increments(table))
        test =
            arena_printf("!vrt_try_adding(%s, %.*s, %s, %s)", send->handle,
                         (int)strcspn(send->stored, "["), send->stored, send->vertex, send->value);
    if (test)
        line(out, "if (%s)", test);
    line(out, "%s%s", test ? "    " : "", put);
}

/* A step that sends all of its rows at once does so by itself. */
static bool is_sent_to(const Table *table)
{
    FOR_EACH (Rule, rule, table->rules)
        if (is_plain_fact(rule))
            return true;
    FOR_EACH (Chain, chain, table->plan->chains)
        if (!is_broadcast(chain) &&
            (list_size(chain->steps) < 2 ||
             ((Step *)list_at(chain->steps, list_size(chain->steps) - 2))->way < WAY_FAN_OUT))
            return true;
    return false;
}

void emit_send(Emitter *emitter, const Table *table)
{
    if (!is_sent_to(table) || !needs_send_function(emitter, table))
        return;
    const char *name = name_function(emitter, table, arena_printf("%s_send", table->name));
    Scope scope = scope_new(emitter, NULL);
    Send send = {.table = table,
                 .handle = table_handle(emitter, table),
                 .vertex = "VRT_ONLY_VERTEX",
                 .names = list_new(),
                 .witnesses = list_new(),
                 .cells = list_new()};
    List *parameters = parameters_new(), *values = list_new();
    FOR_EACH (Column, column, table->columns) {
        const char *parameter = names_claim(scope.names, member(emitter, column));
        list_add(send.names, parameter);
        list_add(parameters,
                 arena_printf("%s %s",
                              sent_as(table, column_index) ? "VrtVertex" : c_type(column->type),
                              parameter));
        if (column_index == 0 && table_is_keyed(table))
            send.vertex = parameter;
        else if (column->plan->addresses)
            list_add(values, as_value(TYPE_LONG, send.address = parameter));
        else
            list_add(values, as_value(column->type, parameter));
        if (column_index == table->aggregate_column)
            send.value = parameter, send.stored = cell(emitter, table, column_index, send.vertex);
        if (table->aggregate && column_index > table->aggregate_column) {
            list_add(send.witnesses,
                     column->type == TYPE_INT ? arena_printf("(int32_t)%s", parameter) : parameter);
            list_add(send.cells, cell(emitter, table, column_index, send.vertex));
        }
    }
    if (emitter->plan->traced)
        line(scope.out, "vrt_trace_put(%s, %s, %s);", send.handle, send.vertex, as_row(values));
    if (table->plan->gathers)
        emit_accumulation(&scope, send);
    else
        emit_send_body(&scope, &send, values);
    write_function(emitter->functions, describe(table), arena_printf("static inline void %s", name),
                   parameters, scope.out);
}

static void emit_fact_array(const Scope *scope, const Table *table, const List *facts,
                            const char *array)
{
    open_block(scope->out, "static const struct");
    FOR_EACH (Column, column, table->columns)
        line(scope->out, "%s%s;",
             column->type == TYPE_STRING ? "const char *"
                                         : arena_printf("%s ", c_type(column->type)),
             member(scope->emitter, column));
    scope->out->depth--;
    open_block(scope->out, "} %s[] =", array);
    FOR_EACH (Rule, fact, facts) {
        List *values = list_new();
        FOR_EACH (Expr, arg, fact->head->args)
            list_add(values, literal_code(arg));
        line(scope->out, "{%s},", list_join(values, ", "));
    }
    scope->out->depth--;
    line(scope->out, "};");
}

/* Facts are data rather than code, so that thousands of them compile quickly. */
const char *emit_facts(Emitter *emitter, const Table *table)
{
    List *facts = list_new(), *args = list_new();
    FOR_EACH (Rule, rule, table->rules)
        if (is_plain_fact(rule))
            list_add(facts, rule);
    if (!list_size(facts))
        return NULL;
    const char *name = names_claim(emitter->globals, arena_printf("%s_facts", table->name));
    Scope scope = scope_new(emitter, NULL);
    emit_fact_array(&scope, table, facts, "facts");
    FOR_EACH (Column, column, table->columns) {
        const char *value = arena_printf("facts[i].%s", member(emitter, column));
        if (column->type == TYPE_STRING)
            value = arena_printf("vrt_c_string(%s, %s)", value, position(table->span));
        if (sent_as(table, column_index))
            value = arena_printf("vrt_vertex(db->%s, %s)",
                                 member(emitter, sent_as(table, column_index)),
                                 as_value(column->type, value));
        list_add(args, value);
    }
    line(scope.out, "for (int i = 0; i < %d; i++)", list_size(facts));
    line(scope.out, "    %s", send_code(emitter, table, args));
    write_function(emitter->functions, arena_printf("The facts of %s.", table->name),
                   arena_printf("static void %s", name), parameters_new(), scope.out);
    return name;
}
