/* Random programs, stratum by stratum. Each is safe, stratified and finite by construction. */
#include "tests/random/model.h"

typedef enum { INPUT, STRAIGHT, RECURSIVE, MEET, LINEAR, ROUNDS } Style;

typedef struct {
    Model *model;
    GRand *random;
    Style style;
    int first; /* the stratum's first table */
    ModelRule *rule;
    Term free[VARIABLES], changing[VARIABLES], round;
    int variable_count, free_count, changing_count;
} Maker;

static int pick(const Maker *maker, int count)
{
    return g_rand_int_range(maker->random, 0, count);
}

static bool chance(const Maker *maker, int percent)
{
    return pick(maker, 100) < percent;
}

static Term value_term(int value, Sort sort)
{
    return (Term){VALUE, value, sort};
}

static Term new_variable(Maker *maker, Sort sort)
{
    return (Term){VARIABLE, maker->variable_count++, sort};
}

/* One of the first `count` free variables if one has this sort, otherwise a value. */
static Term known_term(const Maker *maker, Sort sort, int count)
{
    for (int tries = 0; count && tries < 8; tries++) {
        Term term = maker->free[pick(maker, count)];
        if (term.sort == sort)
            return term;
    }
    return value_term(pick(maker, DOMAIN), sort);
}

static Term any_known(const Maker *maker, Sort sort)
{
    return known_term(maker, sort, maker->free_count);
}

static void add_literal(Maker *maker, Kind kind, Term a, Term b, Term c)
{
    maker->rule->body[maker->rule->length++] = (ModelLiteral){kind, -1, {a, b, c}};
}

static Term let(Maker *maker, Kind kind, Term a, Term b)
{
    Term result = new_variable(maker, a.sort);
    add_literal(maker, kind, result, a, b);
    return result;
}

static Term positive_term(Maker *maker, Sort sort, int known)
{
    if (chance(maker, 5))
        return value_term(pick(maker, DOMAIN), sort);
    if (chance(maker, 8))
        return (Term){ANY, 0, sort};
    Term term = known_term(maker, sort, chance(maker, 10) ? maker->free_count : known);
    if (term.kind == VARIABLE && chance(maker, 45))
        return term;
    return maker->free[maker->free_count++] = new_variable(maker, sort);
}

static ModelLiteral *add_atom(Maker *maker, Kind kind, int number)
{
    const ModelTable *table = &maker->model->tables[number];
    ModelLiteral *atom = &maker->rule->body[maker->rule->length++];
    bool in_cycle = number >= maker->first;
    int known = maker->free_count;
    *atom = (ModelLiteral){.kind = kind, .table = number};
    for (int i = 0; i < table->arity; i++) {
        Sort sort = table->sorts[i];
        if (in_cycle && i == table->round_column)
            atom->terms[i] = maker->round;
        else if (in_cycle && maker->style != ROUNDS && i == table->group)
            atom->terms[i] = maker->changing[maker->changing_count++] = new_variable(maker, sort);
        else if ((in_cycle && maker->style != ROUNDS && i > table->group) ||
                 (kind == NEGATIVE && chance(maker, 30)))
            atom->terms[i] = (Term){ANY, 0, sort};
        else
            atom->terms[i] =
                kind == NEGATIVE ? any_known(maker, sort) : positive_term(maker, sort, known);
    }
    return atom;
}

static void add_extras(Maker *maker)
{
    if (chance(maker, 25)) {
        Term sum = let(maker, LET_WRAP, any_known(maker, NUMBER), any_known(maker, NUMBER));
        maker->free[maker->free_count++] = sum;
    }
    if (chance(maker, 10)) {
        Term bits = let(maker, LET_XOR + pick(maker, 3), any_known(maker, NUMBER),
                        any_known(maker, NUMBER));
        maker->free[maker->free_count++] = let(maker, LET_WRAP, bits, value_term(0, NUMBER));
    }
    if (chance(maker, 25))
        add_atom(maker, POSITIVE, pick(maker, maker->first));
    if (maker->free_count && chance(maker, 30)) {
        Term left = maker->free[pick(maker, maker->free_count)],
             right = any_known(maker, left.sort);
        if (right.kind != VARIABLE || right.value != left.value)
            add_literal(maker, LESS + pick(maker, left.sort == STRING ? 3 : 4), left, right, right);
    }
    if (chance(maker, 25))
        add_atom(maker, NEGATIVE, pick(maker, maker->first));
}

static void begin_rule(Maker *maker, int head)
{
    maker->rule = &maker->model->rules[maker->model->rule_count++];
    maker->rule->head.table = head;
    maker->variable_count = maker->free_count = maker->changing_count = 0;
    maker->round = new_variable(maker, NUMBER);
}

static void fill_head(Maker *maker, Term round)
{
    const ModelTable *table = &maker->model->tables[maker->rule->head.table];
    for (int i = 0; i < table->arity; i++)
        maker->rule->head.terms[i] = i == table->round_column ? round
                                     : table->aggregate == RANK && i == table->group
                                         ? value_term(2, NUMBER)
                                         : any_known(maker, table->sorts[i]);
}

/* Three atoms on the sides of a triangle, where the tables' sorts allow. Chance seldom makes one.
 */
static void add_triangle(Maker *maker)
{
    static const int corners[3][2] = {{0, 1}, {1, 2}, {0, 2}};
    Term points[3];
    for (int i = 0; i < 3; i++)
        points[i] = (Term){ANY, 0, NUMBER};
    for (int side = 0; side < 3; side++) {
        ModelLiteral *atom = &maker->rule->body[maker->rule->length++];
        *atom = (ModelLiteral){.kind = POSITIVE, .table = pick(maker, maker->first)};
        const ModelTable *table = &maker->model->tables[atom->table];
        for (int i = 0; i < table->arity; i++) {
            Term *point = i < 2 ? &points[corners[side][i]] : NULL;
            if (point && point->kind == VARIABLE && point->sort == table->sorts[i])
                atom->terms[i] = *point;
            else
                atom->terms[i] = maker->free[maker->free_count++] =
                    new_variable(maker, table->sorts[i]);
            if (point && point->kind != VARIABLE)
                *point = atom->terms[i];
        }
    }
}

static void add_base_rule(Maker *maker, int head)
{
    begin_rule(maker, head);
    if (chance(maker, 30))
        add_triangle(maker);
    for (int atoms = maker->rule->length ? 0 : 1 + pick(maker, maker->style == STRAIGHT ? 3 : 2);
         atoms > 0; atoms--)
        add_atom(maker, POSITIVE, pick(maker, maker->first));
    add_extras(maker);
    fill_head(maker, value_term(chance(maker, 80) ? 0 : pick(maker, 7), NUMBER));
}

/* Values are never negative, so sums under a minimum and minima under a maximum come to an end. */
static Term meet_value(Maker *maker, const ModelTable *table)
{
    Term value = maker->changing[0];
    Kind kind = table->aggregate == MINIMUM ? LET_ADD : LET_LEAST;
    if (table->aggregate >= BITOR)
        return value;
    if (table->aggregate == MINIMUM && chance(maker, 25))
        add_literal(maker, LESS, value, value_term(DOMAIN, value.sort), value);
    for (int i = 1; i < maker->changing_count; i++)
        value = let(maker, kind, value, maker->changing[i]);
    return chance(maker, 75) ? let(maker, kind, value, any_known(maker, value.sort)) : value;
}

static int cycle_table(const Maker *maker)
{
    return maker->first + pick(maker, maker->model->table_count - maker->first);
}

static void add_recursive_rule(Maker *maker, int head)
{
    const ModelTable *table = &maker->model->tables[head];
    begin_rule(maker, head);
    if (chance(maker, 10))
        add_triangle(maker);
    else if (chance(maker, 50))
        add_atom(maker, POSITIVE, pick(maker, maker->first));
    ModelLiteral *first = add_atom(maker, POSITIVE, cycle_table(maker));
    if (maker->style == LINEAR && first->terms[0].kind == ANY)
        first->terms[0] = new_variable(maker, NUMBER);
    for (int more = 0; more < 2 && maker->style != LINEAR && chance(maker, 35); more++)
        add_atom(maker, POSITIVE, cycle_table(maker));
    if (chance(maker, 60))
        add_atom(maker, POSITIVE, pick(maker, maker->first));
    add_extras(maker);
    fill_head(maker, maker->round);
    Term *terms = maker->rule->head.terms;
    if (maker->style == MEET)
        terms[table->group] = meet_value(maker, table);
    if (maker->style == LINEAR) { /* keys only rise, so the sum has no cycle in the data */
        if (terms[0].kind == VARIABLE && first->terms[0].kind == VARIABLE &&
            terms[0].value == first->terms[0].value)
            terms[0] = let(maker, LET_WRAP, terms[0], value_term(1, NUMBER));
        add_literal(maker, LESS, first->terms[0], terms[0], terms[0]);
        terms[table->group] =
            let(maker, LET_TIMES, maker->changing[0], value_term(1 + pick(maker, 2), NUMBER));
    }
}

/* The stratum's last table may be derived within a round from the one before it. */
static void add_round_rule(Maker *maker, int head)
{
    bool same_round = head > maker->first && chance(maker, 60);
    begin_rule(maker, head);
    if (chance(maker, 10))
        add_triangle(maker);
    add_atom(maker, POSITIVE, same_round ? maker->first : maker->model->table_count - 1);
    if (chance(maker, 40))
        add_atom(maker, chance(maker, 50) ? NEGATIVE : POSITIVE,
                 same_round ? maker->first : cycle_table(maker));
    if (chance(maker, 60))
        add_atom(maker, POSITIVE, pick(maker, maker->first));
    add_extras(maker);
    if (!same_round)
        add_literal(maker, LESS, maker->round, value_term(3, NUMBER), maker->round);
    fill_head(maker, same_round ? maker->round
                                : let(maker, LET_ADD, maker->round,
                                      value_term(chance(maker, 80) ? 1 : 2, NUMBER)));
}

static Sort random_sort(const Maker *maker)
{
    return chance(maker, 75) ? NUMBER : chance(maker, 65) ? STRING : REAL;
}

static void add_given_rows(const Maker *maker, ModelTable *table, int count)
{
    for (; count > 0; count--) {
        Tuple tuple = {0};
        for (int i = 0; i < table->arity; i++)
            tuple.at[i] = pick(maker, DOMAIN);
        g_array_append_val(table->given, tuple);
    }
}

static void add_table(Maker *maker, Aggregate aggregate, Sort value_sort)
{
    ModelTable *table = &maker->model->tables[maker->model->table_count++];
    Style style = maker->style;
    *table = (ModelTable){.stratum = maker->model->strata,
                          .aggregate = aggregate,
                          .round_column = -1,
                          .given = g_array_new(FALSE, FALSE, sizeof(Tuple))};
    table->group = aggregate           ? pick(maker, 3) + (style == LINEAR)
                   : chance(maker, 55) ? 2
                                       : 1 + pick(maker, 3);
    for (int i = 0; i < COLUMNS; i++)
        table->sorts[i] = i == 0 && style == LINEAR ? NUMBER : random_sort(maker);
    if (style == ROUNDS) {
        table->round_column = pick(maker, ++table->group);
        table->sorts[table->round_column] = NUMBER;
    }
    table->arity = table->group + (aggregate != PLAIN);
    table->sorts[table->group] = value_sort;
    table->arity +=
        aggregate == RANK || ((aggregate == MINIMUM || aggregate == MAXIMUM) && chance(maker, 30));
    table->multiset = !aggregate && style <= STRAIGHT && chance(maker, 20);
    table->declared = style == INPUT || style == ROUNDS || table->multiset || chance(maker, 50);
    table->ranged = table->declared && table->group && table->round_column != 0 &&
                    table->sorts[0] == NUMBER && chance(maker, 35);
    table->narrow = style == INPUT && chance(maker, 50);
    table->from_file = chance(maker, 60);
    if (aggregate != COUNT && aggregate != RANK && (style == INPUT || chance(maker, 25)))
        add_given_rows(maker, table, 1 + pick(maker, style == INPUT ? 4 * table->arity + 4 : 3));
}

static void add_tables(Maker *maker)
{
    static const Aggregate meets[] = {MINIMUM, MINIMUM, MAXIMUM, BITOR, BITAND};
    Style style = maker->style;
    Aggregate shared = style == MEET     ? meets[pick(maker, G_N_ELEMENTS(meets))]
                       : style == LINEAR ? SUM
                                         : PLAIN;
    bool real = chance(maker, 30) && style != LINEAR;
    for (int count = style == INPUT      ? 2
                     : style == STRAIGHT ? 1
                                         : 1 + pick(maker, 2);
         count > 0; count--) {
        Aggregate aggregate = shared;
        if ((style == STRAIGHT || style == ROUNDS) && chance(maker, 60))
            aggregate = MINIMUM + pick(maker, style == STRAIGHT ? RANK : BITAND);
        add_table(maker, aggregate, real && aggregate <= SUM ? REAL : NUMBER);
    }
}

static void add_stratum(Maker *maker, Style style)
{
    maker->style = style;
    maker->first = maker->model->table_count;
    add_tables(maker);
    for (int head = maker->first; style != INPUT && head < maker->model->table_count; head++) {
        for (int count = style == STRAIGHT ? 1 + pick(maker, 2) : 1; count > 0; count--)
            add_base_rule(maker, head);
        for (int count = style == STRAIGHT ? 0 : 1 + pick(maker, 2); count > 0; count--)
            (style == ROUNDS ? add_round_rule : add_recursive_rule)(maker, head);
    }
    maker->model->strata++;
}

void model_query_all(Model *model)
{
    for (; model->query_count < model->table_count; model->query_count++) {
        ModelLiteral *query = &model->queries[model->query_count];
        query->table = model->query_count;
        for (int i = 0; i < COLUMNS; i++)
            query->terms[i] = (Term){VARIABLE, i, model->tables[query->table].sorts[i]};
    }
}

Model *model_generate(GRand *random)
{
    static const Style styles[] = {STRAIGHT, STRAIGHT, RECURSIVE, RECURSIVE,
                                   MEET,     MEET,     LINEAR,    ROUNDS};
    Maker maker = {.model = model_of_graph(random, DOMAIN, 3 * DOMAIN), .random = random};
    Model *model = maker.model;
    add_stratum(&maker, INPUT);
    for (int count = 3 + pick(&maker, 3); count > 0; count--)
        if (chance(&maker, 35))
            model_add_shape(model, pick(&maker, shape_count()));
        else
            add_stratum(&maker, styles[pick(&maker, G_N_ELEMENTS(styles))]);
    model_query_all(model);
    return maker.model;
}

void model_free(Model *model)
{
    for (int i = 0; i < model->table_count; i++)
        g_array_unref(model->tables[i].given);
    g_free(model);
}
