/* The oracle. It derives a stratum's tables afresh from their last contents, by nested loops, until
 * nothing changes. That one method gives least fixpoints, acyclic sums and rounds alike. */
#include "tests/random/model.h"
#include "tests/support/test.h"

#include <string.h>

enum { MOST_WORK = 3000000, MOST_ROWS = 3000, LARGEST_VALUE = 50000, UNBOUND = -1 };

typedef struct {
    const Model *model;
    GArray *rows[TABLES];
    long work;
} Database;

typedef struct {
    int64_t of[VARIABLES];
} Bindings;

static int64_t value_of(Term term, const Bindings *bindings)
{
    return term.kind == VARIABLE ? bindings->of[term.value] : term.value;
}

static bool unify(const ModelLiteral *atom, int arity, const Tuple *tuple, Bindings *bindings)
{
    for (int i = 0; i < arity; i++) {
        Term term = atom->terms[i];
        if (term.kind == VARIABLE && bindings->of[term.value] == UNBOUND)
            bindings->of[term.value] = tuple->at[i];
        else if (term.kind != ANY && value_of(term, bindings) != tuple->at[i])
            return false;
    }
    return true;
}

static bool compute(const ModelLiteral *literal, Bindings *bindings)
{
    int64_t a = value_of(literal->terms[0], bindings), b = value_of(literal->terms[1], bindings);
    int64_t c = value_of(literal->terms[2], bindings);
    if (literal->kind < LET_WRAP)
        return literal->kind == LESS   ? a < b
               : literal->kind == NEAR ? ABS(a - b) <= 1
                                       : (a == b) == (literal->kind != DIFFERENT);
    int64_t results[] = {(b + c) % DOMAIN,        b + c, b * c, MIN(b, c), b ^ c, b & c,
                         b % 64 == c % 64 ? 1 : 2};
    bindings->of[literal->terms[0].value] = results[literal->kind - LET_WRAP];
    return true;
}

static void derive(Database *db, const ModelRule *rule, int at, Bindings bindings, GArray *out)
{
    if (at == rule->length) {
        Tuple tuple = {0};
        for (int i = 0; i < db->model->tables[rule->head.table].arity; i++)
            tuple.at[i] = value_of(rule->head.terms[i], &bindings);
        g_array_append_val(out, tuple);
        return;
    }
    const ModelLiteral *literal = &rule->body[at];
    if (literal->kind > NEGATIVE) {
        if (compute(literal, &bindings))
            derive(db, rule, at + 1, bindings, out);
        return;
    }
    const GArray *rows = db->rows[literal->table];
    for (guint row = 0; row < rows->len && db->work++ < MOST_WORK; row++) {
        Bindings extended = bindings;
        if (!unify(literal, db->model->tables[literal->table].arity,
                   &g_array_index(rows, Tuple, row), &extended))
            continue;
        if (literal->kind == NEGATIVE)
            return;
        derive(db, rule, at + 1, extended, out);
    }
    if (literal->kind == NEGATIVE)
        derive(db, rule, at + 1, bindings, out);
}

static int compare_tuples(const void *a, const void *b)
{
    for (int i = 0; i < COLUMNS; i++)
        if (((const Tuple *)a)->at[i] != ((const Tuple *)b)->at[i])
            return ((const Tuple *)a)->at[i] < ((const Tuple *)b)->at[i] ? -1 : 1;
    return 0;
}

/* Contributions come in ascending order, so the first with a value has the smallest witness. */
static void fold(const ModelTable *table, Tuple *row, const Tuple *next)
{
    int64_t *value = &row->at[table->group], more = next->at[table->group];
    if (table->aggregate == MAXIMUM && more > *value)
        *row = *next;
    else if (table->aggregate == SUM)
        *value += more;
    else if (table->aggregate == COUNT)
        *value += more != next[-1].at[table->group];
    else if (table->aggregate == BITOR)
        *value |= more;
    else if (table->aggregate == BITAND)
        *value &= more;
}

static GArray *ranked(const ModelTable *table, const GArray *sorted)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(Tuple));
    int64_t place = 0;
    for (guint i = 0; i < sorted->len; i++) {
        const Tuple *next = &g_array_index(sorted, Tuple, i);
        Tuple row = *next;
        if (i && !compare_tuples(next, next - 1))
            continue;
        place =
            i && !memcmp(next, next - 1, (size_t)table->group * sizeof next->at[0]) ? place + 1 : 1;
        row.at[table->group] = place;
        if (place <= next->at[table->group])
            g_array_append_val(rows, row);
    }
    return rows;
}

static GArray *aggregate(const ModelTable *table, GArray *contributions)
{
    g_array_sort(contributions, compare_tuples);
    if (table->aggregate == RANK)
        return ranked(table, contributions);
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(Tuple));
    for (guint i = 0; i < contributions->len; i++) {
        Tuple *next = &g_array_index(contributions, Tuple, i), first = *next;
        if (i && !table->multiset &&
            !memcmp(next, next - 1, (size_t)table->group * sizeof next->at[0])) {
            fold(table, &g_array_index(rows, Tuple, rows->len - 1), next);
            continue;
        }
        if (table->aggregate == COUNT)
            first.at[table->group] = 1;
        g_array_append_val(rows, first);
    }
    return rows;
}

static bool rederive(Database *db, int number)
{
    const ModelTable *table = &db->model->tables[number];
    g_autoptr(GArray) contributions = g_array_copy(table->given), old = db->rows[number];
    Bindings none;
    memset(&none, UNBOUND, sizeof none);
    for (int i = 0; i < db->model->rule_count; i++)
        if (db->model->rules[i].head.table == number)
            derive(db, &db->model->rules[i], 0, none, contributions);
    GArray *rows = db->rows[number] = aggregate(table, contributions);
    for (guint i = 0; i < rows->len; i++)
        if (i > MOST_ROWS || g_array_index(rows, Tuple, i).at[table->group] > LARGEST_VALUE)
            db->work = MOST_WORK;
    return rows->len != old->len ||
           (rows->len && memcmp(rows->data, old->data, rows->len * sizeof(Tuple)) != 0);
}

static void answer(const Database *db, const ModelLiteral *query, GString *results)
{
    const ModelTable *table = &db->model->tables[query->table];
    const GArray *rows = db->rows[query->table];
    g_autoptr(GArray) matches = g_array_new(FALSE, TRUE, sizeof(Tuple));
    ModelTable printed = {0};
    for (int i = 0; i < table->arity; i++)
        if (query->terms[i].kind == VARIABLE)
            printed.sorts[printed.arity++] = table->sorts[i];
    for (guint row = 0; row < rows->len; row++) {
        Bindings bindings;
        Tuple match = {0};
        memset(&bindings, UNBOUND, sizeof bindings);
        if (!unify(query, table->arity, &g_array_index(rows, Tuple, row), &bindings))
            continue;
        for (int i = 0, column = 0; i < table->arity; i++)
            if (query->terms[i].kind == VARIABLE)
                match.at[column++] = bindings.of[i];
        g_array_append_val(matches, match);
    }
    if (db->model->query_count > 1)
        g_string_append_printf(results, "# T%d\n", query->table);
    if (printed.arity)
        append_rows(results, &printed, matches);
    else
        g_string_append(results, matches->len ? "true\n" : "false\n");
}

char *model_results(const Model *model)
{
    Database db = {.model = model};
    g_autoptr(GString) results = g_string_new(NULL);
    for (int number = 0; number < model->table_count; number++)
        db.rows[number] = g_array_new(FALSE, FALSE, sizeof(Tuple));
    for (int stratum = 0; stratum < model->strata; stratum++)
        for (bool changed = true; changed && db.work < MOST_WORK;) {
            changed = false;
            for (int number = 0; number < model->table_count; number++)
                changed |= model->tables[number].stratum == stratum && rederive(&db, number);
        }
    for (int i = 0; i < model->query_count; i++)
        answer(&db, &model->queries[i], results);
    for (int number = 0; number < model->table_count; number++)
        g_array_unref(db.rows[number]);
    return db.work < MOST_WORK ? text("%s", results->str) : NULL;
}
