/* Parses and checks one rule of a query network, with the lexer and the messages of SociaLite. */
#include "translator/network/network.h"
#include "translator/syntax/parser.h"

#include <string.h>

typedef struct {
    Parser parser;
    NetworkRules *rules;
    const char *node;
    const Token *vars[MAX_NETWORK_VARS]; /* where each first appears */
    Pattern pattern;
    Condition conditions[MAX_CONDITIONS];
} Statement;

static Token *ahead(Statement *statement, int count)
{
    return peek(&statement->parser, count);
}

static bool is_variable(const Token *token)
{
    return token->kind == TOKEN_NAME && g_ascii_isupper(*token->text);
}

/* number = "-"? digits. Returns NULL, and takes nothing, if there is none. */
static const char *accept_number(Statement *statement, bool may_be_real)
{
    bool negative = token_is(ahead(statement, 0), "-");
    const Token *digits = ahead(statement, negative);
    if (digits->kind != TOKEN_INTEGER && !(may_be_real && digits->kind == TOKEN_REAL))
        return NULL;
    statement->parser.at += 1 + negative;
    return arena_printf("%s%s", negative ? "-" : "", digits->text);
}

/* node = integer | lower-case name | string */
static const char *parse_node(Statement *statement, const char *expected)
{
    const Token *token = ahead(statement, 0);
    const char *number = accept_number(statement, false);
    if (!number && token->kind != TOKEN_STRING &&
        !(token->kind == TOKEN_NAME && g_ascii_islower(*token->text)))
        fail_expected(&statement->parser, expected);
    return number ? number : next(&statement->parser)->text;
}

/* term = variable | node */
static uint8_t parse_term(Statement *statement)
{
    Pattern *pattern = &statement->pattern;
    const Token *token = ahead(statement, 0);
    if (!is_variable(token)) {
        const char *node =
            parse_node(statement, "a variable, which starts with a capital, or the rule's node");
        if (!g_str_equal(node, statement->node))
            fail_at(&statement->parser, span_since(&statement->parser, token),
                    "'%.60s' is a second constant; a rule may name only its own node, '%.60s'",
                    node, statement->node);
        return OWN_NODE;
    }
    uint8_t var = HEAD_VAR;
    while (var < pattern->var_count && !g_str_equal(statement->vars[var]->text, token->text))
        var++;
    if (var == pattern->var_count) {
        check_limit(&statement->parser, var, MAX_NETWORK_VARS - 1, "variables in a rule");
        statement->vars[pattern->var_count++] = token;
    }
    next(&statement->parser);
    return var;
}

/* head = "F" "+"? "(" node "," variable ")" (":-" | "<-") */
static void parse_head(Statement *statement)
{
    Parser *parser = &statement->parser;
    if (!accept_token(parser, "F"))
        fail_expected(parser, "a rule such as 'F+(ann, X) :- F(ann, Y), F(Y, X).'");
    accept_token(parser, "+");
    expect(parser, "(");
    statement->node =
        parse_node(statement, "the rule's node: an integer, a lower-case name or a quoted string");
    expect(parser, ",");
    if (!is_variable(ahead(statement, 0)))
        fail_at(parser, ahead(statement, 0)->span,
                "the head needs a variable here, which starts "
                "with a capital, and no second constant");
    parse_term(statement);
    expect(parser, ")");
    if (token_is(ahead(statement, 0), "<") && token_is(ahead(statement, 1), "-"))
        parser->at += 2;
    else if (!accept_token(parser, ":-"))
        fail_expected(parser, "':-' or '<-'");
}

/* atom = "F" "(" term "," term ")" */
static void parse_atom(Statement *statement)
{
    Pattern *pattern = &statement->pattern;
    check_limit(&statement->parser, pattern->atom_count + 1, MAX_NETWORK_ATOMS, "atoms in a rule");
    VarPair *atom = &pattern->atoms[pattern->atom_count++];
    statement->parser.at += 2;
    atom->from = parse_term(statement);
    expect(&statement->parser, ",");
    atom->to = parse_term(statement);
    expect(&statement->parser, ")");
}

static int place_of(NetworkRules *rules, GArray *list, const Token *token)
{
    g_autofree char *key = g_strconcat(list == rules->paths ? "p" : "a", token->text, NULL);
    int place = GPOINTER_TO_INT(g_hash_table_lookup(rules->mentions, key));
    if (place)
        return place - 1;
    char *kept = g_string_chunk_insert(rules->texts, key);
    g_array_append_val(list, ((Mention){kept + 1, token->span.line}));
    g_hash_table_insert(rules->mentions, kept, GUINT_TO_POINTER(list->len));
    return (int)list->len - 1;
}

static bool at_call(Statement *statement)
{
    TokenKind kind = ahead(statement, 0)->kind;
    return (kind == TOKEN_NAME || kind == TOKEN_STRING) && token_is(ahead(statement, 1), "(");
}

/* attribute = (name | string) "(" term ")" */
static int parse_attribute(Statement *statement, uint8_t *var)
{
    const Token *name = next(&statement->parser);
    next(&statement->parser);
    *var = parse_term(statement);
    if (token_is(ahead(statement, 0), ","))
        fail_at(&statement->parser, name->span,
                "unknown relation '%.60s': edges are F(A, B), and a "
                "condition is like age(X) > 30 or xpath(X, '/a')",
                name->text);
    expect(&statement->parser, ")");
    return place_of(statement->rules, statement->rules->attributes, name);
}

static unsigned parse_operator(Parser *parser)
{
    static const unsigned accepted[] = {[OP_BIND] = ORDER_EQUAL,
                                        [OP_EQUAL] = ORDER_EQUAL,
                                        [OP_NOT_EQUAL] = ORDER_LESS | ORDER_GREATER,
                                        [OP_LESS] = ORDER_LESS,
                                        [OP_LESS_EQUAL] = ORDER_LESS | ORDER_EQUAL,
                                        [OP_GREATER] = ORDER_GREATER,
                                        [OP_GREATER_EQUAL] = ORDER_GREATER | ORDER_EQUAL};
    for (Operator op = OP_BIND; op <= OP_GREATER_EQUAL; op++)
        if (accept_token(parser, operator_symbols[op]))
            return accepted[op];
    fail_expected(parser, "a comparison, such as '=' or '<'");
}

/* comparison = attribute operator (attribute | number | string | name) */
static void parse_comparison(Statement *statement, Condition *condition, VarPair *vars)
{
    condition->attribute = parse_attribute(statement, &vars->from);
    condition->accepted = parse_operator(&statement->parser);
    if (at_call(statement)) {
        condition->other_attribute = parse_attribute(statement, &vars->to);
        return;
    }
    const char *number = accept_number(statement, true);
    condition->is_number = number != NULL;
    condition->value = g_string_chunk_insert_const(
        statement->rules->texts,
        number ? number : parse_node(statement, "a number, a string or an attribute"));
}

/* condition = "xpath" "(" term "," string ")" | comparison */
static void parse_condition(Statement *statement)
{
    Parser *parser = &statement->parser;
    Pattern *pattern = &statement->pattern;
    check_limit(parser, pattern->condition_count + 1, MAX_CONDITIONS, "conditions in a rule");
    Condition *condition = &statement->conditions[pattern->condition_count];
    VarPair *vars = &pattern->conditions[pattern->condition_count++];
    *condition = (Condition){.line = ahead(statement, 0)->span.line,
                             .is_xpath = accept_token(parser, "xpath")};
    vars->to = NO_VAR;
    if (!condition->is_xpath) {
        parse_comparison(statement, condition, vars);
        return;
    }
    expect(parser, "(");
    vars->from = parse_term(statement);
    expect(parser, ",");
    if (ahead(statement, 0)->kind != TOKEN_STRING)
        fail_expected(parser, "an XPath expression in quotes");
    condition->attribute = place_of(statement->rules, statement->rules->paths, next(parser));
    expect(parser, ")");
}

/* inequality = term "!=" term. It holds anyway. */
static void parse_inequality(Statement *statement)
{
    const Token *first = ahead(statement, 0);
    uint8_t left = parse_term(statement);
    if (!accept_token(&statement->parser, "!="))
        fail_expected(&statement->parser, "'!=', the only comparison of nodes");
    if (parse_term(statement) == left)
        fail_at(&statement->parser, span_since(&statement->parser, first), "this can never hold");
}

/* rule = head part ("," part)* ".",  part = atom | condition | inequality */
static void parse_rule(Statement *statement)
{
    parse_head(statement);
    do
        if (token_is(ahead(statement, 0), "F") && at_call(statement))
            parse_atom(statement);
        else if (at_call(statement))
            parse_condition(statement);
        else
            parse_inequality(statement);
    while (accept_token(&statement->parser, ","));
    if (!accept_token(&statement->parser, "."))
        fail_expected(&statement->parser, "',' or '.'");
    if (ahead(statement, 0)->kind != TOKEN_END)
        fail_expected(&statement->parser, "a space after the rule");
}

static bool is_in_an_atom(const Pattern *pattern, int var)
{
    for (int i = 0; i < pattern->atom_count; i++)
        if (pattern->atoms[i].from == var || pattern->atoms[i].to == var)
            return true;
    return false;
}

static void check_variables(Statement *statement)
{
    uint8_t depths[MAX_NETWORK_VARS];
    measure_depths(&statement->pattern, depths);
    for (int var = HEAD_VAR; var < statement->pattern.var_count; var++) {
        const Token *token = statement->vars[var];
        if (!is_in_an_atom(&statement->pattern, var))
            fail_at(&statement->parser, token->span,
                    "the rule is unsafe: '%s' is in no atom F(...) of its body", token->text);
        if (depths[var] == NO_VAR)
            fail_at(&statement->parser, token->span,
                    "'%s' is not reachable from '%.60s' along the rule's atoms", token->text,
                    statement->node);
    }
}

static const NetworkPlan *shared_plan(NetworkRules *rules, const Pattern *pattern)
{
    g_autoptr(GBytes) key = g_bytes_new(pattern, sizeof *pattern);
    NetworkPlan *plan = g_hash_table_lookup(rules->plans, key);
    if (!plan)
        g_hash_table_insert(rules->plans, g_bytes_ref(key), plan = plan_pattern(pattern));
    return plan;
}

const char *parse_network_rule(NetworkRules *rules, RuleShape *shape)
{
    Statement *statement = NEW(Statement, .parser = {.tokens = tokenize_with_single_quotes()},
                               .rules = rules, .pattern = {.var_count = HEAD_VAR});
    if (error_count())
        return NULL;
    if (setjmp(statement->parser.abandon))
        return NULL;
    parse_rule(statement);
    check_variables(statement);
    shape->plan = shared_plan(rules, &statement->pattern);
    shape->conditions =
        g_memdup2(statement->conditions, statement->pattern.condition_count * sizeof(Condition));
    return statement->node;
}
