/* Factoring runs a linear recursion backwards, from the value that is asked for. Here t moves and s
 * is only carried, so the question for one t needs one search:
 *
 *     Path[s](t) :- Edge[s](t); :- Path[s](m), Edge[m](t).      ?- Path[s](goal).
 *
 *     Path_way[m](asked) :- asked = goal, m = goal; :- Path_way[t](asked), Edge[m](t).
 *     Path[s](asked) :- Path_way[t](asked), Edge[s](t).
 *
 * If the rules add lengths under a $min or $max, the way adds them up too. The method is that of
 * Naughton, Ramakrishnan, Sagiv and Ullman (1989). */
#include "translator/rewrite/demand.h"
#include "translator/rewrite/terms.h"

enum { BITS_OF_FEW_INTS = 34 };

/* A recursive rule, as one step of the way. */
typedef struct {
    const Literal *atom; /* the recursive one */
    List *body;          /* the others */
    List *lengths;       /* of Expr: what it adds to the aggregated value */
    Terms terms;
} Stride;

static Stride stride_of(const Rule *rule)
{
    const List *atoms = recursive_atoms(rule);
    Stride stride = {list_size(atoms) ? list_at(atoms, 0) : NULL, list_new(), list_new(),
                     terms_of(rule)};
    const Table *table = rule->head->table;
    FOR_EACH (Literal, literal, rule->body)
        if (literal != stride.atom && !list_has(stride.terms.bindings, literal))
            list_add(stride.body, literal);
    FOR_EACH (Expr, term, stride.terms.terms)
        if (stride.atom && term->var != var_at(stride.atom, table->aggregate_column))
            list_add(stride.lengths, term);
    return stride;
}

static bool is_stride(const Rule *rule, const Stride *stride, int moving)
{
    const Table *table = rule->head->table;
    const int *uses = count_uses(rule);
    FOR_EACH (Literal, literal, stride->body)
        if (is_recursive_atom(rule, literal) || literal_risk(literal) != RISK_NONE ||
            literal->kind == LITERAL_GENERATOR)
            return false;
    FOR_EACH (Expr, length, stride->lengths)
        if (expr_risk(length) != RISK_NONE || expr_has(length, var_at(stride->atom, moving)))
            return false;
    FOR_EACH (Expr, arg, stride->atom->args)
        if (arg_index != moving &&
            (uses[arg->var->index] != 2 ||
             (arg_index < group_size(table) && arg->var != var_at(rule->head, arg_index))))
            return false;
    return var_at(rule->head, moving) && any_atom_has(stride->body, var_at(stride->atom, moving)) &&
           (!table->aggregate || list_size(stride->terms.terms) == list_size(stride->lengths) + 1);
}

/* Whether the rule `base` gives a row to each vertex that has an edge of `edge` in `column`. */
static bool starts_at_each(const Rule *base, int moving, const Literal *edge, int column)
{
    const Literal *source = NULL;
    bool *known = flags_new(base);
    FOR_EACH (Literal, atom, base->body)
        if (atom->kind == LITERAL_ATOM && !source)
            flag_vars(known, source = atom);
    FOR_EACH (Literal, literal, base->body)
        if (literal != source && !bindable(literal, known))
            return false;
        else
            flag_vars(known, literal);
    if (!source || !list_size(source->args))
        return false;
    if (source->table == edge->table)
        return var_at(source, column) == var_at(base->head, moving);
    Literal vertex = *source;
    vertex.args = list_new();
    list_add(vertex.args, list_at(edge->args, column));
    return list_size(source->args) == 1 && var_at(source, 0) == var_at(base->head, moving) &&
           definition_implies(edge, &vertex);
}

/* If so, the recursion as written goes along every edge that the way can. So the way is no larger,
 * and meets no cycle of negative length that the rules would not have met. */
static bool is_covered(const Rule *rule, const Stride *stride, int moving)
{
    FOR_EACH (Literal, edge, stride->body)
        for (int column = 0; edge->kind == LITERAL_ATOM && column < list_size(edge->args); column++)
            FOR_EACH (Rule, base, rule->head->table->rules)
                if ((var_at(edge, column) == var_at(rule->head, moving) ||
                     var_at(edge, column) == var_at(stride->atom, moving)) &&
                    starts_at_each(base, moving, edge, column))
                    return true;
    return false;
}

static bool only_worsens(const Table *table, const List *lengths)
{
    FOR_EACH (Expr, length, lengths)
        if (length->kind != EXPR_INTEGER || length->integer != (int32_t)length->integer ||
            (has_aggregate(table, FN_MIN) ? length->integer < 0 : length->integer > 0))
            return false;
    return true;
}

/* Whether the rules add up nothing but ints, of which no path has enough to overflow a long. */
static bool adds_only_ints(const Table *table)
{
    FOR_EACH (Rule, rule, table->rules) {
        Stride stride = stride_of(rule);
        const List *terms = stride.atom ? stride.lengths : stride.terms.terms;
        if (!stride.terms.value || bits_of_terms(rule, &stride.terms, terms) > BITS_OF_FEW_INTS)
            return false;
    }
    return true;
}

/* Whether nothing compares the value that the site reads: no filter, no later rule, and no order.
 */
static bool is_only_printed(const Site *site)
{
    const Rule *rule = site->use.rule;
    const Table *reader = rule->head->table;
    const Var *value = var_at(site->use.atom, site->use.atom->table->aggregate_column);
    int uses = count_uses(rule)[value->index] - 1;
    FOR_EACH (Expr, arg, rule->head->args)
        uses -= arg->var == value;
    return !uses && reader->printed && !reader->is_read && !reader->is_ordered &&
           (!reader->aggregate || (reader->aggregate->kind <= FN_MAX &&
                                   reader->aggregate_column + 1 == list_size(reader->columns)));
}

/* The way adds from the other end. Longs could then overflow where they did not, and doubles differ
 * in their last digits, which only printing may see. */
static bool can_add_backwards(const Rule *rule, const Stride *stride, const Site *site, int moving)
{
    const Table *table = rule->head->table;
    Type type = stride->terms.type;
    bool is_exact = type == TYPE_INT || (type == TYPE_LONG && adds_only_ints(table));
    if (!list_size(stride->lengths) || (is_exact && only_worsens(table, stride->lengths)))
        return true;
    return (is_exact || (type == TYPE_DOUBLE && is_only_printed(site))) &&
           is_covered(rule, stride, moving);
}

static bool can_factor(const Table *table, const Site *site, const Question *question)
{
    FOR_EACH (Rule, rule, table->rules) {
        Stride stride = stride_of(rule);
        if (stride.atom && (!is_stride(rule, &stride, question->column) ||
                            !can_add_backwards(rule, &stride, site, question->column) ||
                            !(question->is_small || ignores_column(site->use, question->column) ||
                              is_covered(rule, &stride, question->column))))
            return false;
    }
    return true;
}

const Question *factoring_question(const List *cycle, const Site *site)
{
    const Table *table = site->use.atom->table;
    if (list_size(cycle) != 1 || !table->recursive || group_size(table) < 2 ||
        (table->aggregate && !is_meet(table->aggregate)))
        return NULL;
    FOR_EACH (Question, question, site->questions)
        if (flow_of(cycle, table, question->column).kind == FLOW_MOVED &&
            can_factor(table, site, question))
            return question;
    return NULL;
}

/* ---- The new rules ---- */

static Literal *way_atom(Table *way, Var *at, Var *asked, Expr *length)
{
    List *vars = list_new();
    list_add(vars, at);
    list_add(vars, asked);
    Literal *atom = atom_new(way, vars, at->span);
    if (way->aggregate)
        list_add(atom->args, length);
    return atom;
}

static Table *way_table(Rewriter *rewriter, const Table *table, int moving)
{
    const Column *model = column_at(table, moving);
    Type type = is_integer(model->type) ? TYPE_LONG : model->type;
    Table *way = table_new(arena_printf("%s_way", table->public_name), table->span);
    list_add(way->columns, NEW(Column, "at", model->span, type, .plan = NULL));
    list_add(way->columns, NEW(Column, "asked", model->span, type, .plan = NULL));
    way->public_name = table->public_name;
    way->purpose =
        arena_printf("the vertices from which %s leads to what is asked", table->public_name);
    way->recursive = true;
    FOR_EACH (Rule, rule, table->rules) {
        Stride stride = stride_of(rule);
        if (!list_size(stride.lengths) || way->aggregate)
            continue;
        list_add(way->columns,
                 NEW(Column, "length", model->span,
                     is_integer(stride.terms.type) ? TYPE_LONG : TYPE_DOUBLE, .plan = NULL));
        way->aggregate = table->aggregate;
        way->aggregate_column = 2;
        way->growth = table->growth;
    }
    return add_table(rewriter, way);
}

/* A recursive rule becomes one of the way. Any other is joined with the way, for `ends`. */
static void turn_rule(Rewriter *rewriter, Rule *rule, Table *way, Table *ends, int moving)
{
    Var *at = head_var(rule, moving);
    Stride stride = stride_of(rule);
    Var *asked = rule_add_var(rule, "asked", at->type, at->span);
    Expr *length =
        way->aggregate
            ? expr_of_var(rule_add_var(rule, "length", column_at(way, 2)->type, at->span))
            : NULL;
    List *body = stride.atom ? stride.body : rule->body;
    Literal *head = rule->head;
    g_ptr_array_insert(body, 0, way_atom(way, at, asked, length));
    if (stride.atom) {
        head = way_atom(way, var_at(stride.atom, moving), asked,
                        length ? join_terms(&stride.terms, length, stride.lengths) : NULL);
    } else {
        head->table = ends;
        head->args->pdata[moving] = expr_of_var(asked);
        if (length)
            head->args->pdata[ends->aggregate_column] = binary_new(
                length, OP_ADD, list_at(head->args, ends->aggregate_column), length->type);
    }
    add_rule(rewriter, rule_from(rule, head, body));
}

/* Only the best length need fit an int. */
static Table *widened(Rewriter *rewriter, Table *table)
{
    Table *wide = add_table(rewriter, table_like(table, "long", table->purpose));
    wide->aggregate = table->aggregate;
    wide->aggregate_column = table->aggregate_column;
    column_at(wide, wide->aggregate_column)->type = TYPE_LONG;
    Rule *rule = rule_reading(table, wide);
    void **value = &rule->head->args->pdata[table->aggregate_column];
    *value = cast_new(*value, TYPE_INT);
    settle_rule(rewriter, rule);
    return wide;
}

List *factor(Rewriter *rewriter, Table *table, const Site *site, const Question *question)
{
    Table *way = way_table(rewriter, table, question->column);
    List *rules = table->rules, *made = list_new();
    table->rules = list_new();
    table->recursive = false;
    bool narrows = way->aggregate && column_at(table, table->aggregate_column)->type == TYPE_INT;
    Table *ends = narrows ? widened(rewriter, table) : table;
    add_rule(rewriter,
             rule_from(site->use.rule,
                       way_atom(way, question->var, question->var, integer_new(0, table->span)),
                       question->body));
    FOR_EACH (Rule, rule, rules)
        turn_rule(rewriter, rule, way, ends, question->column);
    list_add(made, table);
    if (narrows)
        list_add(made, ends);
    list_add(made, way);
    return made;
}
