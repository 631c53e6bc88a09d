/* Lowering gives a loop rules that only copy or compare its rounds. Each of their usual forms is
 * one call of s2bsp_short.h, which leaves the functions to the user's rules:
 *
 *     Label_changes() :- Label[v](l), !Label_before[v](l).
 *     vrt_flag_if_differs(db->Label_changes.table, db->Label.table, db->Label_before.table); */
#include "translator/emit/emitter.h"

/* A chain that reads one table whole, and perhaps tests that another lacks a row. */
typedef struct {
    Emitter *emitter;
    const Literal *head;
    const Step *read, *absent; /* either may be NULL */
} Form;

static bool has_roles(const Step *atom, Role least, Role most)
{
    for (int column = table_is_keyed(atom->table); column < list_size(atom->vars); column++)
        if (atom->roles[column] < least || atom->roles[column] > most)
            return false;
    return true;
}

static bool take_form(Form *form, const Chain *chain)
{
    FOR_EACH (Step, step, chain->steps) {
        if (step->kind == STEP_VISIT || step->kind == STEP_DERIVE ||
            is_tested_at_start(form->emitter, chain, step))
            continue;
        const Step **place = step->kind == STEP_ABSENT ? &form->absent : &form->read;
        if (!step->roles || *place || step->way != WAY_ROW_BY_ROW || step->live ||
            step->table->replicated || step->table->plan->fetched)
            return false;
        *place = step;
    }
    if (!form->read)
        return form->absent && chain->start == START_ONCE;
    const Table *source = form->read->table;
    return has_roles(form->read, ROLE_SKIP, ROLE_BIND) &&
           (table_is_keyed(source)
                ? chain->start == START_EACH_VERTEX && first_step(chain)->table == source
                : chain->start == START_ONCE);
}

static const char *call_of(const Form *form, const char *name, const Step *source, const char *rest)
{
    return arena_printf("vrt_%s(%s, %s%s%s)", name, table_handle(form->emitter, form->head->table),
                        table_handle(form->emitter, source->table), rest ? ", " : "",
                        rest ? rest : "");
}

/* Whether the head's arguments, but for that at `skipped`, are the columns that were read. */
static bool copies_row(const Form *form, int skipped)
{
    const Table *head = form->head->table, *source = form->read->table;
    if (head->plan->space != source->plan->space ||
        list_size(head->columns) != list_size(source->columns) + (skipped >= 0))
        return false;
    FOR_EACH (Var, var, form->read->vars) {
        int column = var_index + (skipped >= 0 && var_index >= skipped);
        if (var_at(form->head, column) != var ||
            column_at(head, column)->type != column_at(source, var_index)->type)
            return false;
    }
    return true;
}

static bool has_cells_beside(const Step *absent, const Step *read)
{
    return absent->table->plan->layout == LAYOUT_CELLS &&
           read->table->plan->layout == LAYOUT_CELLS &&
           absent->table->plan->space == read->table->plan->space &&
           (!table_is_keyed(read->table) || list_at(absent->vars, 0) == list_at(read->vars, 0));
}

static const char *keeping_call(const Form *form)
{
    int column = form->head->table->iter_column;
    Expr *round = list_at(form->head->args, column);
    if (form->absent || column < table_is_keyed(form->head->table) || !copies_row(form, column) ||
        list_size(expr_vars(round)))
        return NULL;
    Scope scope = scope_new(form->emitter, NULL);
    return call_of(form, "keep_round", form->read,
                   arena_printf("%d, %s", column, expr_code(&scope, round)));
}

static const char *last_round_call(const Form *form)
{
    const Table *head = form->head->table;
    guint column;
    if (form->absent || !(has_aggregate(head, FN_MAX) || has_aggregate(head, FN_MIN)) ||
        !is_integer(column_at(head, 0)->type) ||
        !g_ptr_array_find(form->read->vars, var_at(form->head, 0), &column) ||
        (int)column < table_is_keyed(form->read->table))
        return NULL;
    return call_of(form, "find_last_round", form->read, arena_printf("%u", column));
}

static const char *copying_call(const Form *form)
{
    const Table *head = form->head->table, *source = form->read->table;
    const Step *absent = form->absent;
    if (list_size(head->columns) != 2 || !is_improved_directly(head) || !copies_row(form, -1) ||
        source->plan->layout != LAYOUT_CELLS || column_at(head, 1)->plan->addresses ||
        column_at(source, 1)->plan->addresses ||
        (absent &&
         !(has_cells_beside(absent, form->read) && has_roles(absent, ROLE_SKIP, ROLE_SKIP))))
        return NULL;
    return call_of(form, "copy_cells", form->read,
                   absent ? table_handle(form->emitter, absent->table) : "NULL");
}

static bool compares_whole_rows(const Step *absent, const Step *read)
{
    if (list_size(absent->vars) != list_size(read->vars) ||
        !has_roles(absent, ROLE_FIND, ROLE_TEST))
        return false;
    FOR_EACH (Var, var, read->vars)
        if (list_at(absent->vars, var_index) != var ||
            column_at(absent->table, var_index)->type != column_at(read->table, var_index)->type)
            return false;
    return has_cells_beside(absent, read);
}

static const char *flag_call(const Form *form)
{
    const Step *read = form->read, *absent = form->absent;
    if (!is_written_directly(form->head->table))
        return NULL;
    if (!read)
        return !table_is_keyed(absent->table) && has_roles(absent, ROLE_SKIP, ROLE_SKIP)
                   ? call_of(form, "flag_if_none", absent, NULL)
                   : NULL;
    if (!absent)
        return call_of(form, "flag_if_any", read, NULL);
    return compares_whole_rows(absent, read)
               ? call_of(form, "flag_if_differs", read, table_handle(form->emitter, absent->table))
               : NULL;
}

const char *bookkeeping_call(Emitter *emitter, const Chain *chain)
{
    const Rule *rule = chain->rule;
    const Table *head = rule->head->table;
    Form form = {emitter, rule->head, NULL, NULL};
    if (rule->text || rule->rewritten || !(head->loop || head->is_last_round) || head->recursive ||
        head->replicated || head->plan->pipeline || head->plan->is_adjustable ||
        emitter->is_adjusting || emitter->plan->traced || !take_form(&form, chain))
        return NULL;
    if (!list_size(head->columns))
        return flag_call(&form);
    if (!form.read)
        return NULL;
    if (head->outlives_round)
        return keeping_call(&form);
    if (table_is_keyed(head))
        return copying_call(&form);
    return head->is_last_round && list_size(head->columns) == 1 ? last_round_call(&form) : NULL;
}
