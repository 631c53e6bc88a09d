/* A chain as C: one function up to its first hop, and one for what follows each hop. */
#include "translator/check/risk.h"
#include "translator/emit/emitter.h"
#include "translator/rewrite/body.h"

/* Without a separator, a text is split at tabs. */
static const char *separator_code(const Scope *scope, const Expr *call)
{
    if (list_size(call->args) > 1 && arg_at(call, 1)->type == TYPE_STRING)
        return expr_code(scope, arg_at(call, 1));
    return expr_code(scope, &(Expr){.kind = EXPR_STRING, .text = "\t"});
}

static void emit_split(const Scope *scope, const Literal *split, const char *text)
{
    const char *pieces = names_claim(scope->names, "pieces");
    const Expr *limit = split_limit(split->right);
    const char *args = arena_printf("%s, %s", text, separator_code(scope, split->right));
    line(scope->out, "VrtString %s[%d];", pieces, list_size(split->args));
    line(scope->out, "%s(%s, %d, %s, %s);", limit ? "vrt_split_into" : "vrt_split",
         limit ? arena_printf("%s, %s", args, expr_code(scope, limit)) : args,
         list_size(split->args), pieces, position(split->right->span));
    FOR_EACH (Expr, target, split->args)
        scope->name_of[target->var->index] = arena_printf("%s[%d]", pieces, target_index);
}

static void emit_generator(const Scope *scope, const Literal *literal, bool shared)
{
    const Expr *call = literal->right;
    const char *target = scope->name_of[var_at(literal, 0)->index], *where = position(call->span);
    const char *first = expr_code(scope, arg_at(call, 0));
    const char *second = list_size(call->args) > 1 ? expr_code(scope, arg_at(call, 1)) : NULL;
    const char *third = list_size(call->args) > 2 ? expr_code(scope, arg_at(call, 2)) : NULL;
    if (call->function->kind == FN_RANGE && third) {
        const char *steps = names_claim(scope->names, "steps");
        line(scope->out, "VrtSteps %s = vrt_steps(%s, %s, %s, %s);", steps, first, second, third,
             where);
        open_block(scope->out, "for (int64_t %s; vrt_next_step(&%s, &%s);)", target, steps, target);
    } else if (call->function->kind == FN_RANGE) {
        const char *end = names_claim(scope->names, "end");
        open_block(scope->out, "for (int64_t %s = %s, %s = %s; %s < %s; %s++)", target, first, end,
                   second, target, end, target);
    } else if (call->function->kind == FN_BITS) {
        const char *bits = names_claim(scope->names, "bits");
        line(scope->out, "uint64_t %s = (uint64_t)%s;", bits, first);
        open_block(scope->out, "for (int64_t %s; vrt_next_bit(&%s, &%s);)", target, bits, target);
    } else if (call->function->kind == FN_READ) {
        const char *lines = names_claim(scope->names, "lines");
        line(scope->out, "VrtLines *%s = vrt_open_lines(%s, %s, %s);", lines, first,
             shared ? "true" : "false", where);
        open_block(scope->out, "for (VrtString %s; vrt_next_line(%s, &%s);)", target, lines,
                   target);
    } else if (call->function->kind == FN_SPLIT_ITER) {
        const char *offset = names_claim(scope->names, "offset");
        line(scope->out, "size_t %s = 0;", offset);
        open_block(scope->out, "for (VrtString %s; vrt_next_piece(%s, %s, &%s, &%s, %s);)", target,
                   first, separator_code(scope, call), offset, target, where);
    } else {
        emit_split(scope, literal, first);
    }
}

static void emit_binding(const Scope *scope, const Rule *rule, const Step *step)
{
    const Var *var = step->var, *same = step->value->var;
    const Space *space = same ? scope->space_of[same->index] : NULL;
    if (space && !is_floating(var->type)) {
        scope->space_of[var->index] = space;
        line(scope->out, "VrtVertex %s = %s;", scope->name_of[var->index],
             scope->name_of[same->index]);
    } else if (is_floating(var->type) && !is_plain_value(step->value) &&
               is_in_positive_atom(rule, var)) {
        /* It stands for a stored value, and -0.0 is stored as 0. */
        line(scope->out, "%s %s = (%s) + 0;", c_type(var->type), scope->name_of[var->index],
             expr_code(scope, step->value));
    } else if (expr_risk(step->value) == RISK_NONE) {
        declare_value(scope->out, c_type(var->type), scope->name_of[var->index],
                      expr_code(scope, step->value));
    } else {
        line(scope->out, "%s %s = %s;", c_type(var->type), scope->name_of[var->index],
             expr_code(scope, step->value));
    }
    if (may_fail_on_purpose(step->value)) /* then nothing need use the variable */
        line(scope->out, "(void)%s;", scope->name_of[var->index]);
}

static void trace_hop(const Scope *scope, const Step *step, const List *values)
{
    List *names = list_new(), *fields = list_new();
    FOR_EACH (Var, var, step->vars) {
        list_add(names, var->name);
        list_add(fields, arena_printf("%c", field_of(var->type)));
    }
    line(scope->out, "vrt_trace_hop(db->%s, %s, %s, \"%s\", %s);",
         member(scope->emitter, step->space),
         vertex_code(scope, expr_of_var(step->var), step->space),
         string_literal(list_join(names, " ")), list_join(fields, ""), as_row(values));
}

static void emit_hop(const Scope *scope, const Step *step)
{
    List *values = list_new();
    FOR_EACH (Var, var, step->vars)
        list_add(values, as_value(var->type, var_code(scope, var)));
    if (scope->emitter->plan->traced)
        trace_hop(scope, step, values);
    line(scope->out, "vrt_send(db->%s, %s, %s);", member(scope->emitter, step),
         vertex_code(scope, expr_of_var(step->var), step->space), as_row(values));
}

/* An adjusted round must send every row, since the best one may be taken back. */
static void emit_pruning(const Scope *scope, const Literal *head)
{
    const Table *table = head->table;
    const char *vertex = vertex_code(scope, list_at(head->args, 0), table->plan->space);
    open_block(scope->out, "if (!(%s %c %s)%s)", var_code(scope, var_at(head, 1)),
               has_aggregate(table, FN_MIN) ? '>' : '<', cell(scope->emitter, table, 1, vertex),
               table->plan->is_adjustable
                   ? arena_printf(" || %s->is_adjusted", table_handle(scope->emitter, table))
                   : "");
}

static bool is_joined_with_head(const Step *step)
{
    return step->counted || step->way >= WAY_FAN_OUT;
}

static void emit_step(const Scope *scope, const Chain *chain, int at)
{
    const Step *step = list_at(chain->steps, at),
               *before = at ? list_at(chain->steps, at - 1) : NULL;
    switch (step->kind) {
    case STEP_BIND:
        emit_binding(scope, chain->rule, step);
        break;
    case STEP_TEST:
        open_if(scope->out, comparison_code(scope, step->literal));
        break;
    case STEP_BATCH:
        open_block(scope->out, "if (vrt_in_batch(db->%s, %s%s))",
                   member(scope->emitter, chain->rule->head->table->plan->pipeline),
                   var_code(scope, step->var), step->var->type == TYPE_STRING ? "->hash" : "");
        break;
    case STEP_GENERATE:
        emit_generator(scope, step->literal,
                       chain->start == START_EACH_RANK && step == first_step(chain));
        break;
    case STEP_HOP:
        emit_hop(scope, step);
        break;
    case STEP_DERIVE:
        emit_derive(scope, step->literal, before && is_joined_with_head(before) ? before : NULL);
        break;
    default:
        if (!is_joined_with_head(step))
            emit_atom(scope, step);
        if (step->prunes)
            emit_pruning(scope, chain->rule->head);
    }
}

/* Adds the parameter for the vertex that the function runs at, and returns its name. */
static const char *enter_at(const Scope *scope, const Var *var, const Space *space,
                            List *parameters)
{
    const char *name = var ? scope->name_of[var->index] : names_claim(scope->names, "vertex");
    if (var)
        scope->space_of[var->index] = space;
    list_add(parameters, arena_printf("VrtVertex %s", name));
    return name;
}

/* A trace leaves out what the user has not written, but for the copies that rows travel to. */
static bool is_silent(const Rule *rule)
{
    const Table *head = rule->head->table;
    return is_bookkeeping(head) || (head->loop && !rule->text && !head->plan->copied);
}

/* `space` is NULL for a rule that runs at no vertex. */
static void trace_rule(const Scope *scope, const Chain *chain, const Space *space,
                       const char *vertex)
{
    if (scope->emitter->plan->traced)
        line(scope->out, "vrt_trace_rule(%s, %s, %s);",
             is_silent(chain->rule) ? "NULL" : string_literal(quote_rule(chain->rule)),
             space ? arena_printf("db->%s", member(scope->emitter, space)) : "NULL", vertex);
}

static void enter_on_change(const Scope *scope, const Chain *chain, List *parameters)
{
    const Step *step = first_step(chain);
    const char *vertex =
        enter_at(scope, table_is_keyed(step->table) ? list_at(step->vars, 0) : NULL,
                 step->table->plan->space, parameters);
    const char *row = names_claim(scope->names, "row"),
               *changed = names_claim(scope->names, "changed");
    list_add(parameters, arena_printf("VrtRow %s", row));
    list_add(parameters, arena_printf("VrtValue %s", changed));
    if (scope->emitter->plan->traced)
        line(scope->out, "vrt_trace_change(%s, %s, %s, %s, %s);",
             string_literal(quote_rule(chain->rule)), table_handle(scope->emitter, step->table),
             vertex, row, changed);
    emit_changed_row(scope, step, row, changed);
}

/* The space in which the head takes `var` as a vertex, if the steps after `hop` may send many rows
 * and take no further hop. */
static const Space *repeated_address(const Chain *chain, const Step *hop, const Var *var)
{
    const Literal *head = chain->rule->head;
    bool loops = false;
    for (int i = list_size(chain->steps) - 1; list_at(chain->steps, i) != hop; i--) {
        const Step *step = list_at(chain->steps, i);
        loops |=
            step->kind == STEP_READ && step->table->plan->layout != LAYOUT_CELLS && !step->counted;
    }
    for (int column = 0; loops && hop->depth == chain->depth && column < list_size(head->args);
         column++)
        if (var_at(head, column) == var && sent_as(head->table, column))
            return sent_as(head->table, column);
    return NULL;
}

static void enter_by_hop(const Scope *scope, const Chain *chain, const Step *hop, List *parameters)
{
    trace_rule(scope, chain, hop->space, enter_at(scope, hop->var, hop->space, parameters));
    const char *message = names_claim(scope->names, "message");

    list_add(parameters, arena_printf("const VrtValue *%s", message));
    FOR_EACH (Var, var, hop->vars) {
        const char *name = scope->name_of[var->index];
        const Space *space = scope->space_of[var->index] = repeated_address(chain, hop, var);
        if (space) {
            line(scope->out, "VrtVertex %s = vrt_vertex(db->%s, %s[%d]);", name,
                 member(scope->emitter, space), message, var_index);
        } else {
            declare_value(scope->out, c_type(var->type), name,
                          arena_printf("%s[%d].%c", message, var_index, field_of(var->type)));
        }
    }
}

/* Adjusting and gathering also run a rule at vertices where its first table has no rows. */
static void enter_by_visit(Scope *scope, const Chain *chain, List *parameters)
{
    const Step *step = first_step(chain);
    const Space *space = step->column ? column_at(step->table, step->column)->plan->addresses
                                      : step->table->plan->space;
    trace_rule(scope, chain, space, enter_at(scope, step->var, space, parameters));
    if (chain->start == START_EACH_VERTEX && !scope->emitter->is_adjusting &&
        !chain->rule->head->table->plan->gathers)
        scope->visit = step;
}

static void set_marks(const Scope *scope, const Chain *chain, const char *value)
{
    FOR_EACH (Step, step, chain->steps)
        if (step->way == WAY_MARKS)
            line(scope->out, "vrt_set_marks(db->%s, %s, %s);", member(scope->emitter, step),
                 scope->name_of[first_step(chain)->var->index], value);
}

/* Writes the steps from `at` up to a hop or the head, and returns the place of that last one. */
static int emit_steps(const Scope *scope, const Chain *chain, int at)
{
    int matched_depth = 0;
    for (;; at++) {
        const Step *step = list_at(chain->steps, at);
        matched_depth = step->first_only ? scope->out->depth : matched_depth;
        if (step->first_only)
            scope->out->open_test = 0;
        if (!compares_equal_rounds(chain, step) && !is_tested_at_start(scope->emitter, chain, step))
            emit_step(scope, chain, at);
        if (step->kind == STEP_HOP || step->kind == STEP_DERIVE)
            break;
    }
    if (matched_depth) {
        line(scope->out, "goto matched;");
        while (scope->out->depth > matched_depth)
            close_block(scope->out);
        line(scope->out, "matched:;");
    }
    while (scope->out->depth > 1)
        close_block(scope->out);
    return at;
}

static int emit_function(Emitter *emitter, const Chain *chain, int at, const Step *hop)
{
    Scope scope = scope_new(emitter, chain->rule);
    List *parameters = parameters_new();
    const Step *step = list_at(chain->steps, at);
    emitter->makes_vertices = false;
    line(scope.out, "vrt_enter_rule(%s, %s);", position(chain->rule->span),
         table_handle(emitter, chain->rule->head->table));
    if (hop)
        enter_by_hop(&scope, chain, hop, parameters);
    else if (step->kind == STEP_CHANGED)
        enter_on_change(&scope, chain, parameters), at++;
    else if (step->kind == STEP_VISIT)
        enter_by_visit(&scope, chain, parameters), at++;
    else
        trace_rule(&scope, chain, NULL, "VRT_NONE");
    if (!hop)
        set_marks(&scope, chain, "true");
    at = emit_steps(&scope, chain, at);
    if (!hop)
        set_marks(&scope, chain, "false");
    if (emitter->plan->traced)
        line(scope.out, "vrt_trace_return();");
    drop_unused_values(scope.out);
    bool is_shared =
        !hop && !emitter->makes_vertices && !emitter->plan->traced &&
        !(emitter->plan->skips_stages && list_size(emitter->plan->program->functions)) &&
        !emitter->plan->program->is_large && may_share(chain);
    if (is_shared)
        list_add(emitter->shared, chain);
    write_function(
        emitter->functions,
        hop ? arena_printf("The rule goes on at vertex %s, with what it was sent.", hop->var->name)
            : rule_comment(emitter, chain->rule),
        arena_printf("static %svoid %s",
                     is_shared && chain->start == START_EACH_VERTEX ? "inline " : "",
                     function_for(emitter, hop ? (const void *)hop : chain)),
        parameters, scope.out);
    return at;
}

void emit_chain(Emitter *emitter, const Chain *chain, const char *wanted)
{
    const char *name = name_function(emitter, chain, wanted);
    FOR_EACH (Step, step, chain->steps)
        if (step->kind == STEP_HOP) {
            const char *handler =
                name_function(emitter, step, arena_printf("%s_at_%s", name, step->var->name));
            name_member(emitter, emitter->members, step, handler);
            list_add(emitter->hops, step);
        } else if (step->way != WAY_ROW_BY_ROW && step->way != WAY_PARTNERS) {
            name_helper(emitter, chain, step);
        }
    int last = emit_function(emitter, chain, 0, NULL);
    while (last + 1 < list_size(chain->steps))
        last = emit_function(emitter, chain, last + 1, list_at(chain->steps, last));
}
