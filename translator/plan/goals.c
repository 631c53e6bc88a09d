/* A search may stop when all that is read of it afterwards is final. Those rows are its goals.
 *
 * A row of a set is final once it exists. In `Path[target](d)`, d is final once no smaller distance
 * waits to be passed on, provided that no rule can make a distance smaller. */
#include "translator/plan/passes.h"

#include "translator/check/graph.h"

/* ---- Yes or no: `Found() :- Reach[v], Exit[v]` runs within the search, and is its goal ---- */

/* A cycle that has adopted questions also waits for all that those read. */
static bool depends_on_any(const Program *program, const Table *table, const List *tables,
                           GHashTable *seen)
{
    List *reads = list_copy(reads_in_any_round(table, NULL));
    FOR_EACH (Table, mate, program->tables)
        if (table->recursive && mate->component == table->component)
            list_add(reads, mate);
    FOR_EACH (Table, read, reads)
        if (list_has(tables, read) ||
            (g_hash_table_add(seen, read) && depends_on_any(program, read, tables, seen)))
            return true;
    return false;
}

/* The tables that read the cycle, or NULL unless each only asks whether it has some rows. */
static List *questions_of(const Program *program, const List *cycle)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    int component = ((Table *)list_at(cycle, 0))->component;
    List *questions = list_new();
    FOR_EACH (Table, table, cycle)
        if (table->aggregate || table->printed || table->loop || !table->recursive)
            return NULL;
    FOR_EACH (Table, reader, program->tables)
        FOR_EACH (Rule, rule, reader->rules)
            FOR_EACH (Literal, atom, rule->body) {
                if (!is_atom(atom) || atom->table->component != component ||
                    list_has(cycle, reader))
                    continue;
                if (atom->kind == LITERAL_NEGATION || list_size(reader->columns) ||
                    reader->recursive || reader->multiset || reader->loop || has_risk(rule))
                    return NULL;
                if (!list_has(questions, reader))
                    list_add(questions, reader);
            }
    FOR_EACH (Table, question, questions)
        if (depends_on_any(program, question, questions, seen))
            return NULL;
    return questions;
}

void adopt_questions(Program *program)
{
    const List *cycles = number_components(program->tables);
    FOR_EACH (List, cycle, cycles) {
        Table *first = list_at(cycle, 0);
        List *questions = list_size(first->columns) ? questions_of(program, cycle) : NULL;
        for (int i = 0; questions && i < list_size(questions); i++) {
            Table *question = list_at(questions, i);
            question->component = first->component;
            question->recursive = true;
            list_add(first->plan->questions, question);
        }
    }
}

/* ---- Distances ---- */

/* An input that is loaded as its copy has no rows itself. */
static Addend *addend_of(const Table *table, int column)
{
    const Table *copy = only_version(table);
    for (int place = 0; copy && copy->plan->is_loaded && place < list_size(copy->columns); place++)
        if (copy->plan->arrangement.order[place] == column)
            return NEW(Addend, copy, place);
    return NEW(Addend, table, column);
}

/* Whether adding the term makes no value better, given that the columns put in `addends` are not
 * negative. */
static bool only_worsens(const Rule *rule, const Expr *term, List *addends)
{
    bool lowest = has_aggregate(rule->head->table, FN_MIN);
    if (term->kind == EXPR_INTEGER || term->kind == EXPR_REAL) {
        double number = term->kind == EXPR_REAL ? term->real : (double)term->integer;
        return lowest ? number >= 0 : number <= 0;
    }
    if (term->kind == EXPR_BINARY && (term->op == OP_ADD || (lowest && term->op == OP_MULTIPLY)))
        return only_worsens(rule, arg_at(term, 0), addends) &&
               only_worsens(rule, arg_at(term, 1), addends);
    FOR_EACH (Literal, atom, rule->body)
        FOR_EACH (Expr, arg, atom->args)
            if (lowest && atom->kind == LITERAL_ATOM && arg->var == term->var &&
                !is_recursive_atom(rule, atom)) {
                list_add(addends, addend_of(atom->table, arg_index));
                return true;
            }
    return false;
}

/* Likewise, whether `expr` is at least as bad as `value`. */
static bool is_no_better(const Rule *rule, const Expr *expr, const Var *value, List *addends)
{
    FunctionKind worst = has_aggregate(rule->head->table, FN_MIN) ? FN_GREATEST : FN_LEAST;
    FOR_EACH (Expr, arg, expr->args) {
        if (!expr_has(arg, value) || !is_stored_alike(arg->type, expr->type))
            continue;
        if (expr->kind == EXPR_CAST || (expr->kind == EXPR_CALL && expr->function->kind == worst))
            return is_no_better(rule, arg, value, addends);
        if (expr->kind == EXPR_BINARY && expr->op == OP_ADD)
            return is_no_better(rule, arg, value, addends) &&
                   only_worsens(rule, arg_at(expr, !arg_index), addends);
    }
    return expr->var == value;
}

static bool never_improves(const Rule *rule, List *addends)
{
    const Table *table = rule->head->table;
    const List *atoms = recursive_atoms(rule);
    bool *known = flags_new(rule);
    FOR_EACH (Literal, atom, rule->body)
        if (atom->kind == LITERAL_ATOM)
            flag_vars(known, atom);
    const Expr *made =
        expanded(rule, list_at(rule->head->args, table->aggregate_column), known, NULL);
    FOR_EACH (Literal, atom, atoms)
        if (!made ||
            !is_stored_alike(made->type, column_at(table, table->aggregate_column)->type) ||
            !is_no_better(rule, made, var_at(atom, atom->table->aggregate_column), addends))
            return false;
    return true;
}

/* Returns NULL if the values run from best to worst, or else what prevents it. */
static const char *why_unordered(const Stage *stage, List *addends)
{
    const Table *first = list_at(stage->tables, 0);
    FOR_EACH (Table, table, stage->tables)
        if (!first->aggregate || first->aggregate->kind > FN_MAX ||
            table->aggregate != first->aggregate ||
            column_at(table, table->aggregate_column)->type == TYPE_STRING)
            return "only a set, or a $min or $max of numbers, has rows that are known to be final";
    FOR_EACH (Table, table, stage->tables)
        FOR_EACH (Rule, rule, table->rules)
            if (list_size(rule->body) && !never_improves(rule, addends))
                return arena_printf("%s may derive a better value than it reads",
                                    line_text(rule->span));
    return NULL;
}

/* The rows that other tables read, or NULL unless each is a cell that a constant names. */
static List *cells_read(const Plan *plan, const Stage *stage)
{
    List *goals = list_new();
    FOR_EACH (Table, reader, plan->program->tables) {
        if (list_has(stage->tables, reader) && reader->printed)
            return NULL;
        FOR_EACH (Rule, rule, reader->rules)
            FOR_EACH (Literal, atom, rule->body) {
                if (!is_atom(atom) || !list_has(stage->tables, atom->table) ||
                    list_has(stage->tables, reader))
                    continue;
                Expr *key = table_is_keyed(atom->table) && is_single_valued(atom->table)
                                ? expanded(rule, list_at(atom->args, 0), flags_new(rule), NULL)
                                : NULL;
                if (!key || !can_wrap(key) || has_round(key))
                    return NULL;
                list_add(goals, NEW(Goal, atom->table, wrapping(key)));
            }
    }
    return list_size(goals) ? goals : NULL;
}

void plan_goals(const Plan *plan, Stage *stage)
{
    List *goals = list_new(), *addends = list_new();
    bool are_sets = true;
    FOR_EACH (Table, table, stage->tables) {
        are_sets &= !table->aggregate;
        FOR_EACH (Table, question, table->plan->questions)
            list_add(goals, NEW(Goal, question, NULL));
    }
    goals = list_size(goals) ? goals : cells_read(plan, stage);
    stage->why_no_goals = goals && !are_sets ? why_unordered(stage, addends) : NULL;
    stage->goals = stage->why_no_goals ? NULL : goals;
    stage->addends = addends;
}
