/* Says the same in other words: with aliases, with repeated atoms, through views of tables, and
 * with parts of bodies in tables of their own. The speller shuffles the bodies too. */
#include "tests/random/model.h"

typedef struct {
    Model *model;
    GRand *random;
    ModelRule *rule;
    int tables; /* that the model had */
} Writer;

static bool chance(GRand *random, int percent)
{
    return g_rand_int_range(random, 0, 100) < percent;
}

static bool is_read(const Model *model, int table)
{
    for (const ModelRule *rule = model->rules; rule < model->rules + model->rule_count; rule++)
        for (int i = 0; i < rule->length; i++)
            if (rule->body[i].kind <= NEGATIVE && rule->body[i].table == table &&
                rule->head.table != table)
                return true;
    return false;
}

void model_narrow_queries(Model *model, GRand *random, int domain)
{
    model->query_count = 0;
    for (int number = WEIGHTED + 1; number < model->table_count; number++) {
        const ModelTable *table = &model->tables[number];
        if (is_read(model, number) && number + 1 < model->table_count && chance(random, 75))
            continue;
        ModelLiteral *query = &model->queries[model->query_count++];
        query->table = number;
        for (int i = 0; i < table->arity; i++)
            query->terms[i] =
                i < table->group && chance(random, 40)
                    ? (Term){VALUE, g_rand_int_range(random, 0, domain), table->sorts[i]}
                    : (Term){VARIABLE, i, table->sorts[i]};
    }
}

/* The last variables are free, since no rule has as many. */
static void add_alias(const Writer *writer, ModelLiteral *atom, int number)
{
    const ModelTable *table = &writer->model->tables[atom->table];
    int column = g_rand_int_range(writer->random, 0, MAX(table->group, 1));
    Term old = atom->terms[column], alias = {VARIABLE, VARIABLES - 1 - number, old.sort};
    int uses = 0;
    for (const ModelLiteral *other = writer->rule->body;
         other < writer->rule->body + writer->rule->length; other++)
        for (int i = 0; other->kind == POSITIVE && i < writer->model->tables[other->table].arity;
             i++)
            uses += other->terms[i].kind == VARIABLE && other->terms[i].value == old.value;
    if (!table->group || column == table->round_column || old.kind != VARIABLE ||
        old.value > VARIABLES - 1 - LITERALS / 2)
        return;
    bool shifts = uses > 1 && old.sort == NUMBER && chance(writer->random, 30);
    atom->terms[column] = alias;
    writer->rule->body[writer->rule->length++] =
        (ModelLiteral){shifts ? SHIFTED : EQUAL, -1, {old, alias, alias}};
}

static bool is_steady(const Writer *writer, const ModelLiteral *atom)
{
    const ModelTable *tables = writer->model->tables;
    return atom->kind == POSITIVE && atom->table < writer->tables &&
           tables[atom->table].stratum < tables[writer->rule->head.table].stratum;
}

static bool counts_matches(const ModelTable *table)
{
    return table->multiset || table->aggregate == SUM;
}

/* Returns false if there are too many. */
static bool add_columns(ModelTable *table, ModelLiteral *head, const ModelLiteral *atom, int arity,
                        bool backwards)
{
    for (int i = 0; i < arity; i++) {
        Term term = atom->terms[backwards ? arity - 1 - i : i];
        bool is_new = term.kind == VARIABLE;
        for (int column = 0; column < table->arity; column++)
            is_new &= head->terms[column].value != term.value;
        if (is_new && table->arity == COLUMNS)
            return false;
        if (is_new) {
            table->sorts[table->arity] = term.sort;
            head->terms[table->arity++] = term;
        }
    }
    return true;
}

/* Moves the atom at `at`, and with `pair` the next one, into a table of all their variables. */
static void move_out(const Writer *writer, int at, bool pair)
{
    Model *model = writer->model;
    ModelRule *rule = writer->rule, part = {.head.table = model->table_count, .length = 1 + pair};
    ModelTable table = {.stratum = 1, .round_column = -1, .declared = true};
    bool drops_columns = false;
    for (int i = 0; i <= pair; i++) {
        const ModelLiteral *atom = &rule->body[at + i];
        const ModelTable *source = &model->tables[atom->table];
        part.body[i] = *atom;
        if (!add_columns(&table, &part.head, atom, source->arity, chance(writer->random, 50)))
            return;
        for (int column = 0; column < source->arity; column++)
            drops_columns |= source->multiset || atom->terms[column].kind == ANY;
    }
    if (!table.arity || model->table_count == TABLES)
        return;
    table.group = table.arity;
    table.multiset = drops_columns && counts_matches(&model->tables[rule->head.table]);
    model->tables[model->table_count++] = table;
    model->rules[model->rule_count++] = part;
    rule->body[at] = part.head;
    if (pair)
        rule->body[at + 1] = rule->body[--rule->length];
}

static bool share_variable(const Model *model, const ModelLiteral *a, const ModelLiteral *b)
{
    for (int i = 0; i < model->tables[a->table].arity; i++)
        for (int j = 0; j < model->tables[b->table].arity; j++)
            if (a->terms[i].kind == VARIABLE && b->terms[j].kind == VARIABLE &&
                a->terms[i].value == b->terms[j].value)
                return true;
    return false;
}

static void reword_rule(const Writer *writer)
{
    ModelRule *rule = writer->rule;
    for (int at = 0; at < rule->length; at++)
        if (is_steady(writer, &rule->body[at]) && chance(writer->random, 25))
            move_out(writer, at,
                     at + 1 < rule->length && is_steady(writer, &rule->body[at + 1]) &&
                         share_variable(writer->model, &rule->body[at], &rule->body[at + 1]));
    for (int at = 0, length = MIN(rule->length, LITERALS / 2);
         at < length && rule->length < LITERALS - 1; at++) {
        if (is_steady(writer, &rule->body[at]) && chance(writer->random, 10) &&
            !counts_matches(&writer->model->tables[rule->head.table]))
            rule->body[rule->length++] = rule->body[at];
        if (rule->body[at].kind == POSITIVE && chance(writer->random, 25))
            add_alias(writer, &rule->body[at], at);
    }
}

Model *model_reword(const Model *model, GRand *random)
{
    Writer writer = {g_memdup2(model, sizeof *model), random, NULL, model->table_count};
    for (int i = 0; i < model->rule_count; i++) {
        writer.rule = &writer.model->rules[i];
        reword_rule(&writer);
    }
    return writer.model;
}
