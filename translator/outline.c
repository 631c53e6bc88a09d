#include "translator/outline.h"

#include "translator/syntax/parser.h"

#include <string.h>

static void clear_word(void *word)
{
    g_free(((Word *)word)->text);
    g_free(((Word *)word)->value);
}

static void clear_statement(void *cleared)
{
    Statement *statement = cleared;
    g_free(statement->name);
    g_free(statement->text);
    g_free(statement->path);
    g_free(statement->import);
    g_free(statement->shape);
    g_ptr_array_unref(statement->tables);
    g_ptr_array_unref(statement->names);
    g_array_unref(statement->words);
    g_array_unref(statement->shifts);
}

void statement_release(Statement *statement)
{
    g_rc_box_release_full(statement, clear_statement);
}

static void add_once(GPtrArray *names, const char *name)
{
    if (!g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
        g_ptr_array_add(names, g_strdup(name));
}

/* ---- Literals ---- */

/* The type of 10L is in its text, so a constant cannot take its place. */
static bool has_suffix(const Expr *literal)
{
    return g_ascii_isalpha(source_text()[literal->span.offset + literal->span.length - 1]);
}

/* The literals of a statement by their offsets, each with the type that a constant must have to
 * take its place. An atom only compares its arguments, so all whole numbers there can be longs. */
static void find_literals(GHashTable *literals, Expr *expr, bool is_compared)
{
    if (!expr)
        return;
    if (expr->kind == EXPR_INTEGER && is_compared)
        expr->type = TYPE_LONG;
    if (is_plain_value(expr) && !has_suffix(expr))
        g_hash_table_insert(literals, GINT_TO_POINTER(expr->span.offset), expr);
    FOR_EACH (Expr, arg, expr->args)
        find_literals(literals, arg, false);
}

static GHashTable *literals_of(const Program *program)
{
    GHashTable *literals = g_hash_table_new(NULL, NULL);
    FOR_EACH (Constant, constant, program->constants)
        if (!constant->is_id)
            find_literals(literals, constant->value, constant->type == TYPE_LONG);
    FOR_EACH (Query, query, program->queries) {
        find_literals(literals, query->limit, true);
        FOR_EACH (Literal, literal, query->rule->body) {
            find_literals(literals, literal->left, false);
            find_literals(literals, literal->right, false);
            for (int i = 0; literal->args && i < list_size(literal->args); i++)
                find_literals(literals, list_at(literal->args, i), literal->kind == LITERAL_ATOM);
        }
    }
    return literals;
}

static const char *type_of_literal(const Expr *literal)
{
    if (literal->kind != EXPR_INTEGER)
        return literal->kind == EXPR_REAL ? "double" : "String";
    return literal->type == TYPE_LONG || literal->integer != (int32_t)literal->integer ? "long"
                                                                                       : "int";
}

/* A literal's span may take in its sign and parentheses round it, and then is one word. */
static void add_words(Statement *statement, const ParsedStatement *parsed, GHashTable *literals)
{
    Span taken = {0};
    FOR_EACH (Token, token, parsed->tokens) {
        Span span = token->span;
        const Expr *literal = g_hash_table_lookup(literals, GINT_TO_POINTER(span.offset));
        if (span.offset >= taken.offset && span.offset < taken.offset + taken.length)
            continue;
        taken = literal ? literal->span : (Span){0};
        Word word = {literal ? g_strndup(source_text() + taken.offset, (size_t)taken.length)
                             : g_strdup(token_spelling(token)),
                     NULL, NULL, span.line, span.column};
        if (literal) {
            word.value =
                g_strdup(literal->kind == EXPR_STRING ? literal->text : expr_text(literal));
            word.type = type_of_literal(literal);
        }
        g_array_append_val(statement->words, word);
    }
}

static char *shape_of(const ParsedStatement *parsed)
{
    const Rule *rule = parsed->kind == STATEMENT_RULE ? list_at(parsed->rules, 0) : NULL;
    if (!rule || !is_plain_fact(rule))
        return NULL;
    GString *shape = g_string_new("(");
    FOR_EACH (Expr, arg, rule->head->args)
        g_string_append_c(shape, *type_of_literal(arg));
    return g_string_free(shape, FALSE);
}

/* ---- Statements ---- */

/* As written, but that the names of a module have their prefix. */
static char *text_of(const ParsedStatement *parsed, GArray *shifts)
{
    GString *text = g_string_new(NULL);
    Span last = {0};
    FOR_EACH (Token, token, parsed->tokens) {
        int end = last.offset + last.length, gap = token->span.offset - end;
        if (token_index && gap >= 0 && !parsed->import)
            g_string_append_len(text, source_text() + end, gap);
        for (int line = last.line; token_index && parsed->import && line < token->span.line &&
                                   source_path_of(last) == source_path_of(token->span);
             line++)
            g_string_append_c(text, '\n');
        if (token_index && parsed->import && gap)
            g_string_append_c(text, ' ');
        const char *line_end = parsed->import ? strrchr(text->str, '\n') : NULL;
        int column = (int)(text->str + text->len - (line_end ? line_end : text->str)) + !line_end;
        if (parsed->import)
            g_array_append_val(shifts, ((Shift){token->span.line, column, token->span.column}));
        g_string_append(text, token_spelling(token));
        last = token->span;
    }
    return g_string_free(text, FALSE);
}

static Statement *statement_of(const Program *program, const ParsedStatement *parsed,
                               GHashTable *literals)
{
    Span span = ((Token *)list_at(parsed->tokens, 0))->span;
    Statement *statement = g_rc_box_new(Statement);
    GArray *shifts = g_array_new(FALSE, FALSE, sizeof(Shift));
    *statement = (Statement){parsed->kind,
                             g_strdup(parsed->name),
                             text_of(parsed, shifts),
                             g_strdup(source_path_of(span)),
                             span.line,
                             span.column,
                             g_ptr_array_new_with_free_func(g_free),
                             g_ptr_array_new_with_free_func(g_free),
                             g_array_new(FALSE, FALSE, sizeof(Word)),
                             g_strdup(parsed->import),
                             shape_of(parsed),
                             shifts};
    g_array_set_clear_func(statement->words, clear_word);
    FOR_EACH (Rule, rule, parsed->rules) {
        const List *atoms = all_atoms(rule);
        FOR_EACH (Literal, atom, atoms)
            add_once(statement->tables, atom->name);
    }
    FOR_EACH (Table, table, program->tables)
        if (parsed->kind == STATEMENT_TABLE && table->name == parsed->name && table->until)
            add_once(statement->tables, table->until->name);
    FOR_EACH (Token, token, parsed->tokens)
        if (!statement->shape && (token->kind == TOKEN_NAME || token->kind == TOKEN_DOLLAR_NAME))
            add_once(statement->names, token->text);
    if (parsed->kind == STATEMENT_QUERY || parsed->kind == STATEMENT_CONSTANT)
        add_words(statement, parsed, literals);
    return statement;
}

GPtrArray *outline_statements(const char *path, const char *text, int line, int column,
                              char **errors)
{
    GPtrArray *statements = NULL;
    if (strlen(text) > MAX_SOURCE_BYTES) {
        *errors = g_strdup_printf("%s: error: the text is larger than the limit of 4 MB\n", path);
        return NULL;
    }
    const char *placed = arena_printf("%*s%s", column - 1, "",
                                      text + (g_str_has_prefix(text, "\xef\xbb\xbf") ? 3 : 0));
    source_set(path, placed, strlen(placed));
    source_start_at_line(line);
    const Program *program = parse_program(NULL);
    g_autoptr(GHashTable) literals = literals_of(program);
    if (error_count())
        *errors = g_strdup(render_messages());
    else
        statements = g_ptr_array_new_with_free_func((GDestroyNotify)statement_release);
    for (int i = 0; statements && i < list_size(program->statements); i++)
        g_ptr_array_add(statements,
                        statement_of(program, list_at(program->statements, i), literals));
    arena_release();
    return statements;
}

/* ---- Unfinished text ---- */

static const char *after_string(const char *at)
{
    for (at++; *at && *at != '"' && *at != '\n'; at++)
        at += *at == '\\' && at[1] && at[1] != '\n';
    return at + (*at == '"');
}

/* Returns NULL in a comment that is not closed. */
static const char *after_blanks(const char *at)
{
    for (;;)
        if (g_ascii_isspace(*at))
            at++;
        else if (*at == '#' || (at[0] == '/' && at[1] == '/'))
            at += strcspn(at, "\r\n");
        else if (at[0] != '/' || at[1] != '*')
            return at;
        else if ((at = strstr(at + 2, "*/")))
            at += 2;
        else
            return NULL;
}

static const char *after_dollar_name(const char *at)
{
    for (at++; g_ascii_isalnum(*at) || *at == '_';)
        at++;
    return at + (at[0] == '.' && g_ascii_islower(at[1]));
}

/* A dot before a digit is in a number, that of $Math.sqrt is in a name, and two make a range. A
 * string that is not closed on its line is an error, which ends the statement there. */
size_t outline_first_statement(const char *text, bool *is_blank)
{
    const char *at = after_blanks(text);
    *is_blank = at && !*at;
    for (; at && *at; at = after_blanks(at)) {
        const char *start = at;
        at = *at == '"'   ? after_string(at)
             : *at == '$' ? after_dollar_name(at)
                          : at + (*at == '.' ? strspn(at, ".") : 1);
        if (*start == '"' ? at == start + 1 || at[-1] != '"'
                          : *start == '.' && at == start + 1 && !g_ascii_isdigit(*at))
            return (size_t)(at - text);
    }
    return 0;
}

char *completed_query(const char *text)
{
    const char *start = after_blanks(text);
    bool is_blank, has_comment = strchr(text, '#') || strstr(text, "//");
    return g_strconcat(start && g_str_has_prefix(start, "?-") ? "" : "?- ", text,
                       outline_first_statement(text, &is_blank) ? ""
                       : has_comment                            ? "\n."
                                                                : ".",
                       NULL);
}
