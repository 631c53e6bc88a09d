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
        return literal->kind == LESS ? a < b : (a == b) == (literal->kind == EQUAL);
    int64_t results[] = {(b + c) % DOMAIN, b + c, b * c, MIN(b, c)};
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
}

static GArray *aggregate(const ModelTable *table, GArray *contributions)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(Tuple));
    g_array_sort(contributions, compare_tuples);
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
    for (int number = 0; number < model->table_count; number++) {
        g_string_append_printf(results, "# T%d\n", number);
        append_rows(results, &model->tables[number], db.rows[number]);
        g_array_unref(db.rows[number]);
    }
    return db.work < MOST_WORK ? text("%s", results->str) : NULL;
}
