/* A model as SociaLite text. */
#include "tests/random/model.h"
#include "tests/support/test.h"

static const char *term_text(Term term)
{
    if (term.kind != VALUE)
        return term.kind == ANY ? "_" : text("x%d", term.value);
    if (term.sort == STRING)
        return text("\"s%d\"", term.value);
    return text("%d%s", term.value, term.sort == REAL ? ".0" : "");
}

const char *atom_text(const Model *model, const ModelLiteral *atom, bool aggregated)
{
    static const char *const names[] = {NULL,    "min",   "max",    "sum",
                                        "count", "bitor", "bitand", "rank"};
    const ModelTable *table = &model->tables[atom->table];
    const char *args = "";
    for (int i = 0; i < table->arity; i++) {
        const char *arg = term_text(atom->terms[i]);
        if (aggregated && i == table->group)
            arg = text("$%s(%s)", names[table->aggregate], arg);
        args = text("%s%s%s", args, i ? ", " : "", arg);
    }
    return text("T%d(%s)", atom->table, args);
}

static const char *literal_text(const Model *model, const ModelLiteral *literal)
{
    const char *a = term_text(literal->terms[0]), *b = term_text(literal->terms[1]);
    const char *c = term_text(literal->terms[2]);
    switch (literal->kind) {
    case POSITIVE:
    case NEGATIVE:
        return text("%s%s", literal->kind == NEGATIVE ? "!" : "", atom_text(model, literal, false));
    case LET_WRAP:
        return text("%s = (%s + %s) mod %d", a, b, c, DOMAIN);
    case LET_ADD:
    case LET_TIMES:
        return text("%s = %s %c %s", a, b, literal->kind == LET_ADD ? '+' : '*', c);
    case LET_LEAST:
        return text("%s = $least(%s, %s)", a, b, c);
    case LET_XOR:
    case LET_AND:
        return text("%s = $%s(%s, %s)", a, literal->kind == LET_XOR ? "xor" : "and", b, c);
    case LET_BITS:
        return text("%s = $popcount($or($bit(%s mod 64), $bit(%s mod 64)))", a, b, c);
    case NEAR:
        return text("$abs(%s - %s) <= 1", a, b);
    case SHIFTED:
        return text("%s + 1 == %s + 1", a, b);
    default:
        return text("%s %s %s", a,
                    literal->kind == LESS    ? "<"
                    : literal->kind == EQUAL ? "="
                                             : "!=",
                    b);
    }
}

static char *shuffle_and_join(GPtrArray *parts, GRand *random, const char *separator)
{
    g_autoptr(GString) joined = g_string_new(NULL);
    while (parts->len) {
        guint index = (guint)g_rand_int_range(random, 0, (gint32)parts->len);
        g_string_append(joined, g_ptr_array_remove_index(parts, index));
        g_string_append(joined, parts->len ? separator : "");
    }
    return text("%s", joined->str);
}

static char *rule_text(const Model *model, const ModelRule *rule, GRand *random)
{
    g_autoptr(GPtrArray) body = g_ptr_array_new();
    for (int i = 0; i < rule->length; i++)
        g_ptr_array_add(body, (char *)literal_text(model, &rule->body[i]));
    return text("%s :- %s.", atom_text(model, &rule->head, true),
                shuffle_and_join(body, random, ", "));
}

static char *declaration_text(const ModelTable *table, int number)
{
    const char *types[] = {table->narrow ? "int" : "long", "String", "double"}, *columns = "";
    const char *range = table->stratum ? ":0..100000" : text(":0..%d", DOMAIN - 1);
    for (int i = 0; i < table->arity; i++)
        columns = text("%s%s%s c%d%s", columns, i ? ", " : "", types[table->sorts[i]], i,
                       i == table->round_column  ? ":iter"
                       : i == 0 && table->ranged ? range
                                                 : "");
    return text("T%d(%s)%s.", number, columns, table->multiset ? " multiset" : "");
}

void append_rows(GString *out, const ModelTable *table, const GArray *rows)
{
    for (guint row = 0; row < rows->len; row++)
        for (int i = 0; i < table->arity; i++)
            g_string_append_printf(out, "%s%d%c", table->sorts[i] == STRING ? "s" : "",
                                   (int)g_array_index(rows, Tuple, row).at[i],
                                   i + 1 < table->arity ? '\t' : '\n');
}

static void add_given(const Model *model, int number, GPtrArray *statements, GString *options)
{
    const ModelTable *table = &model->tables[number];
    if (!table->given)
        return;
    if (table->from_file && table->given->len) {
        g_autoptr(GString) rows = g_string_new(NULL);
        append_rows(rows, table, table->given);
        g_string_append_printf(options, " -i T%d=%s", number,
                               scratch_file(text("T%d.txt", number), rows->str));
        return;
    }
    for (guint row = 0; row < table->given->len; row++) {
        ModelLiteral fact = {.table = number};
        for (int i = 0; i < table->arity; i++)
            fact.terms[i] =
                (Term){VALUE, (int)g_array_index(table->given, Tuple, row).at[i], table->sorts[i]};
        g_ptr_array_add(statements, text("%s.", atom_text(model, &fact, false)));
    }
}

char *model_program(const Model *model, GRand *random, GString *options)
{
    g_autoptr(GPtrArray) statements = g_ptr_array_new();
    const char *queries = "";
    for (int number = 0; number < model->table_count; number++) {
        const ModelTable *table = &model->tables[number];
        if (table->declared)
            g_ptr_array_add(statements, declaration_text(table, number));
        add_given(model, number, statements, options);
    }
    for (int i = 0; i < model->query_count; i++)
        queries = text("%s?- %s.\n", queries, atom_text(model, &model->queries[i], false));
    for (int i = 0; i < model->rule_count; i++)
        g_ptr_array_add(statements, rule_text(model, &model->rules[i], random));
    return text("%s\n%s", shuffle_and_join(statements, random, "\n"), queries);
}
