/* Finds the tables that can be large and only feed aggregates, and says why each other is stored.
 */
#include "translator/plan/passes.h"

enum { MOST_BETWEEN = 2 }; /* tables between the first and an aggregate */

static int count_atoms(const Rule *rule, const Table *table, LiteralKind kind)
{
    int count = 0;
    FOR_EACH (Literal, literal, rule->body)
        count += literal->kind == kind && literal->table == table;
    return count;
}

static bool is_query(const Program *program, const Table *table)
{
    FOR_EACH (Query, query, program->queries)
        if (query->table == table)
            return true;
    return false;
}

bool folds_rows(const Table *table)
{
    return table->aggregate || table->plan->limit;
}

static const char *why_needed(const Program *program, const Table *table, int between);

static const char *why_reader_needs(const Program *program, const Table *table, const Rule *rule,
                                    int between)
{
    const Table *reader = rule->head->table;
    const char *who = arena_printf("the rule on %s", line_text(rule->span));
    int count = count_atoms(rule, table, LITERAL_ATOM);
    if (count_atoms(rule, table, LITERAL_NEGATION))
        return arena_printf("%s negates it", who);
    if (count > 1)
        return arena_printf("%s joins it with itself, and so must enumerate it", who);
    if (!count || reader == table)
        return NULL;
    if (is_query(program, reader) && !folds_rows(reader))
        return arena_printf("a query prints the rows that %s takes from it", line_text(rule->span));
    if (reader->loop || reader->recursive)
        return arena_printf("%s must enumerate it again and again", who);
    if (!folds_rows(reader) && (!between || why_needed(program, reader, between - 1)))
        return arena_printf("%s must enumerate it for %s, which is no aggregate", who,
                            reader->public_name);
    return NULL;
}

static const char *why_needed(const Program *program, const Table *table, int between)
{
    bool is_read = false;
    if (table->printed)
        return "a query prints it";
    if (table->ranked_column >= 0)
        return "its $rank must compare all of its rows";
    FOR_EACH (Table, reader, program->tables)
        FOR_EACH (Rule, rule, reader->rules) {
            bool reads = count_atoms(rule, table, LITERAL_ATOM) ||
                         count_atoms(rule, table, LITERAL_NEGATION);
            const char *reason = reads ? why_reader_needs(program, table, rule, between) : NULL;
            if (reason)
                return reason;
            is_read |= reads && reader != table;
        }
    return is_read ? NULL : "no rule reads it";
}

const char *why_enumerated(const Program *program, const Table *table)
{
    return why_needed(program, table, MOST_BETWEEN);
}

static bool can_outgrow_its_sources(const Table *table)
{
    FOR_EACH (Rule, rule, table->rules) {
        int sources = 0;
        FOR_EACH (Literal, literal, rule->body)
            sources += literal->kind == LITERAL_GENERATOR ||
                       (literal->kind == LITERAL_ATOM && !is_single_valued(literal->table));
        if (sources > 1)
            return true;
    }
    return false;
}

bool has_facts(const Table *table)
{
    FOR_EACH (Rule, rule, table->rules)
        if (is_plain_fact(rule))
            return true;
    return false;
}

static const char *why_stored(const Program *program, const Table *table)
{
    if (table->loop)
        return "it has rounds, which later rounds enumerate";
    if (is_single_valued(table) || !table_is_keyed(table) || !list_size(table->rules))
        return "it has no rules, no key, or only a row per vertex";
    const char *reason = why_enumerated(program, table);
    if (reason)
        return reason;
    if (!can_outgrow_its_sources(table))
        return "it has no join, and so no more rows than the tables that it is made of";
    if (has_facts(table))
        return "it has facts; give them a table of their own";
    if (table->recursive && has_aggregate(table, FN_SUM))
        return "it is a recursive sum";
    FOR_EACH (Table, other, program->tables)
        if (table->recursive && other != table && other->component == table->component)
            return arena_printf("it is in a cycle with %s", other->public_name);
    return NULL;
}

/* A batch is best consumed from its own rows. */
static void read_first(const Program *program, Table *table, int between)
{
    table->plan->leads = true;
    FOR_EACH (Table, reader, program->tables)
        FOR_EACH (Rule, rule, reader->rules)
            if (reader != table && !folds_rows(reader) && between &&
                count_atoms(rule, table, LITERAL_ATOM))
                read_first(program, reader, between - 1);
}

/* $rank() has the largest int for its limit. */
static Expr *common_limit(const Table *table)
{
    Expr *limit = NULL;
    FOR_EACH (Rule, rule, table->rules) {
        Expr *own =
            expanded(rule, list_at(rule->head->args, table->ranked_column), flags_new(rule), NULL);
        if (!own || expr_risk(own) != RISK_NONE || has_round(own) ||
            (own->kind == EXPR_INTEGER && own->integer >= INT32_MAX) ||
            (limit && !g_str_equal(expr_text(limit), expr_text(own))))
            return NULL;
        limit = own;
    }
    return limit;
}

void prepare_pipelines(Program *program)
{
    FOR_EACH (Table, table, program->tables)
        table->plan->limit = table->ranked_column >= 0 ? common_limit(table) : NULL;
    FOR_EACH (Table, table, program->tables) {
        table->plan->why_stored = why_stored(program, table);
        table->plan->may_be_batched = !table->plan->why_stored;
    }
    FOR_EACH (Table, table, program->tables)
        if (table->plan->may_be_batched)
            read_first(program, table, MOST_BETWEEN);
}
