/* Reads a file with as many rules as the network has nodes.
 *
 * One quick pass cuts it into statements, and spells each without its node and its variables'
 * names. Only a statement with a new spelling is parsed, and all others take its shape. */
#include "translator/limits.h"
#include "translator/network/network.h"
#include "translator/syntax/source.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

/* No token has these bytes, so they can stand for the node and for variables. */
enum { MARK_NODE = 1, MARK_VAR = 2 };

typedef struct {
    const char *at;
    size_t length;
} Word;

typedef struct {
    const char *path, *at, *end, *line_start;
    int line;
    /* Of the current statement: */
    GString *spelling;
    Word node, vars[MAX_NETWORK_VARS];
    int var_count, depth;
    bool is_plain;  /* whether its spelling says all of it but a node without escapes */
    bool has_terms; /* whether the open parentheses are those of F, whose arguments are all terms */
    bool takes_term; /* whether the next word is one */
} Scanner;

static void advance_to(Scanner *scanner, const char *to)
{
    for (; scanner->at < to; scanner->at++)
        if (*scanner->at == '\n' || (*scanner->at == '\r' && scanner->at[1] != '\n'))
            scanner->line++, scanner->line_start = scanner->at + 1;
}

static void skip_space(Scanner *scanner)
{
    for (;;) {
        const char *at = scanner->at, *close;
        if (g_ascii_isspace(*at))
            advance_to(scanner, at + 1);
        else if (*at == '#' || (*at == '/' && at[1] == '/'))
            scanner->at += strcspn(at, "\r\n");
        else if (*at == '/' && at[1] == '*' && (close = strstr(at + 2, "*/")))
            advance_to(scanner, close + 2);
        else if (*at == '\xc2' && at[1] == '\xa0')
            scanner->at += 2;
        else
            return;
    }
}

static bool is_letter(char c)
{
    return g_ascii_isalnum(c) || c == '_';
}

/* A name, a number, a string, or else one character. */
static Word take_word(Scanner *scanner)
{
    const char *start = scanner->at, *at = start + 1;
    bool is_number = g_ascii_isdigit(start[*start == '-' && scanner->takes_term]);
    if (*start == '"' || *start == '\'') {
        for (; *at && *at != *start && *at != '\n' && *at != '\r'; at++)
            at += *start == '"' && *at == '\\' && at[1] && !g_ascii_isspace(at[1]);
        at += *at == *start;
    } else if (is_number || is_letter(*start)) {
        while (is_letter(*at) || (is_number && *at == '.' && g_ascii_isdigit(at[1])))
            at++;
    }
    scanner->at = at;
    return (Word){start, (size_t)(at - start)};
}

static bool are_equal(Word a, Word b)
{
    return a.length == b.length && !memcmp(a.at, b.at, a.length);
}

static bool is_plain_node(Word word)
{
    bool negative = *word.at == '-';
    if (*word.at == '"')
        return word.length > 1 && word.at[word.length - 1] == '"' &&
               !memchr(word.at, '\\', word.length);
    if (g_ascii_islower(*word.at))
        return word.length <= MAX_NAME_LENGTH;
    return word.length > negative &&
           strspn(word.at + negative, "0123456789") == word.length - negative;
}

/* Returns false if the word must be spelt out. */
static bool spell_term(Scanner *scanner, Word word)
{
    if (!scanner->node.at) {
        scanner->node = word;
        scanner->is_plain &= is_plain_node(word);
    }
    if (are_equal(word, scanner->node)) {
        g_string_append_c(scanner->spelling, MARK_NODE);
        return true;
    }
    int var = 0;
    while (var < scanner->var_count && !are_equal(word, scanner->vars[var]))
        var++;
    if (!g_ascii_isupper(*word.at) || var == MAX_NETWORK_VARS || word.length > MAX_NAME_LENGTH)
        return scanner->is_plain = false;
    scanner->vars[var] = word;
    scanner->var_count += var == scanner->var_count;
    g_string_append_c(g_string_append_c(scanner->spelling, MARK_VAR), (char)('a' + var));
    return true;
}

/* Spaces count, since they part words. A term outside parentheses is left to the parser. */
static void scan_statement(Scanner *scanner)
{
    const char *start = scanner->at;
    g_string_truncate(scanner->spelling, 0);
    scanner->node = (Word){0};
    scanner->var_count = scanner->depth = 0;
    scanner->is_plain = true;
    scanner->takes_term = false;
    for (Word word, last = {"", 0};
         scanner->at < scanner->end && scanner->at - start <= MAX_STATEMENT; last = word) {
        word = take_word(scanner);
        if (!scanner->takes_term || !spell_term(scanner, word))
            g_string_append_len(scanner->spelling, word.at, (gssize)word.length);
        scanner->is_plain &=
            (unsigned char)*word.at > MARK_VAR && !(*word.at == '!' && *last.at != ')');
        if (*word.at == '(')
            scanner->has_terms = last.length == 1 && (*last.at == 'F' || *last.at == '+');
        scanner->depth += (*word.at == '(') - (*word.at == ')');
        scanner->takes_term =
            *word.at == '(' || (*word.at == ',' && scanner->depth > 0 && scanner->has_terms);
        if (*word.at == '.')
            return;
        const char *before = scanner->at;
        skip_space(scanner);
        if (scanner->at > before)
            g_string_append_c(scanner->spelling, ' ');
    }
}

/* What stands before the statement on its line is blanked, so that columns are right. */
static const char *parse_at(NetworkRules *rules, const Scanner *start, const char *end,
                            char **message)
{
    int indent = (int)MIN(start->at - start->line_start, MAX_NAME_LENGTH);
    const char *text = arena_printf("%*s%.*s", indent, "", (int)(end - start->at), start->at);
    RuleShape shape;
    source_set(start->path, text, strlen(text));
    source_start_at_line(start->line);
    const char *node = parse_network_rule(rules, &shape);
    if (node)
        g_array_append_val(rules->shapes, shape);
    node = node ? g_string_chunk_insert(rules->texts, node) : NULL;
    *message = node ? NULL : g_strchomp(g_strdup(render_messages()));
    arena_release();
    return node;
}

static char *read_statements(NetworkRules *rules, Scanner *scanner)
{
    g_autoptr(GHashTable) known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    char *message = NULL;
    for (skip_space(scanner); scanner->at < scanner->end && !message; skip_space(scanner)) {
        Scanner start = *scanner;
        scan_statement(scanner);
        if (scanner->at - start.at > MAX_STATEMENT)
            return g_strdup_printf("%s:%d: error: this rule is longer than the limit of 64 KB; "
                                   "is its final '.' missing?",
                                   start.path, start.line);
        guint shape = scanner->is_plain && scanner->node.at
                          ? GPOINTER_TO_UINT(g_hash_table_lookup(known, scanner->spelling->str))
                          : 0;
        bool quoted = shape && *scanner->node.at == '"';
        NodeRule rule = {
            .node = shape ? g_string_chunk_insert_len(rules->texts, scanner->node.at + quoted,
                                                      (gssize)scanner->node.length - 2 * quoted)
                          : parse_at(rules, &start, scanner->at, &message)};
        rule.shape = (shape ? shape : rules->shapes->len) - 1;
        if (!shape && scanner->is_plain)
            g_hash_table_insert(known, g_strdup(scanner->spelling->str),
                                GUINT_TO_POINTER(rules->shapes->len));
        g_array_append_val(rules->rules, rule);
    }
    return message;
}

static GString *read_whole(const char *path, char **message)
{
    FILE *file = fopen(path, "rb");
    GString *text = g_string_new(NULL);
    char block[1 << 16];
    for (size_t size; file && (size = fread(block, 1, sizeof block, file)) > 0 && !*message;) {
        g_string_append_len(text, block, (gssize)size);
        if (memchr(block, '\0', size))
            *message = g_strdup_printf("%s: error: this is not UTF-8 text; if it is UTF-16 or "
                                       "compressed, save it as plain UTF-8",
                                       path);
    }
    if (!file || ferror(file))
        *message = g_strdup_printf("%s: error: cannot read it: %s", path, g_strerror(errno));
    if (file)
        fclose(file);
    return text;
}

NetworkRules *network_read_rules(const char *path, char **message)
{
    NetworkRules *rules = g_new(NetworkRules, 1);
    *rules = (NetworkRules){g_array_new(FALSE, FALSE, sizeof(NodeRule)),
                            g_array_new(FALSE, FALSE, sizeof(RuleShape)),
                            g_hash_table_new_full(g_bytes_hash, g_bytes_equal,
                                                  (GDestroyNotify)g_bytes_unref, free_network_plan),
                            g_array_new(FALSE, FALSE, sizeof(Mention)),
                            g_array_new(FALSE, FALSE, sizeof(Mention)),
                            g_hash_table_new(g_str_hash, g_str_equal),
                            g_string_chunk_new(1 << 16)};
    *message = NULL;
    g_autoptr(GString) text = read_whole(path, message), spelling = g_string_new(NULL);
    const char *start = text->str + (g_str_has_prefix(text->str, "\xef\xbb\xbf") ? 3 : 0);
    Scanner scanner = {path, start, text->str + text->len, start, 1, .spelling = spelling};
    if (!*message)
        *message = read_statements(rules, &scanner);
    return rules;
}

void network_free_rules(NetworkRules *rules)
{
    for (guint i = 0; i < rules->shapes->len; i++)
        g_free(g_array_index(rules->shapes, RuleShape, i).conditions);
    g_array_unref(rules->rules);
    g_array_unref(rules->shapes);
    g_hash_table_unref(rules->plans);
    g_array_unref(rules->attributes);
    g_array_unref(rules->paths);
    g_hash_table_unref(rules->mentions);
    g_string_chunk_free(rules->texts);
    g_free(rules);
}
