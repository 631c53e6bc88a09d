/* An import adds the statements of another file, the module, to the program. Every name in them
 * gets the import's name before it, so
 *
 *     import bfs(Edge = Knows, source = 7) as Near.
 *
 * brings the tables Near::Edge and Near::Depth. The module's constant Near::source gets the value
 * 7, and the rule `Near::Edge = Knows.` is added. Later stages see one flat program. */
#include "translator/library.h"
#include "translator/syntax/parser.h"

#include <string.h>
#include <sys/stat.h>

/* `name = value`, for a table or a constant of the module. */
typedef struct {
    const Token *name;
    Expr *value;
    List *tokens; /* of the value */
} Argument;

typedef struct {
    Span span;
    const char *path, *name;
    List *arguments;
} Import;

/* ---- The statement ---- */

static const char *path_in_library(Parser *parser, const Token *name)
{
    g_autofree char *path = library_path(name->text);
    if (path)
        return arena_printf("%s", path);
    char **all = library_names();
    List *names = list_new();
    for (char **known = all; *known; known++)
        list_add(names, arena_printf("%s", *known));
    g_strfreev(all);
    const char *hint = suggestion(name->text, names);
    fail_at(parser, name->span, "the library has no '%s'%s", name->text,
            *hint ? hint : "; 's2bsp list' shows what it has, and a file is named in quotes");
}

/* argument = name ("=" expr)?, where `Edge` alone stands for `Edge = Edge` */
static Argument *parse_argument(Parser *parser, const List *earlier)
{
    const Token *name = expect_name(parser, "a table or a constant of the module");
    Argument *argument = NEW(Argument, arena_copy(name, sizeof *name), NULL, list_new());
    FOR_EACH (Argument, other, earlier)
        if (g_str_equal(other->name->text, name->text))
            fail_at(parser, name->span, "'%s' is given twice", name->text);
    if (!accept_token(parser, "="))
        parser->at--;
    int first = parser->at;
    argument->value = parse_expr(parser);
    while (first < parser->at)
        list_add(argument->tokens, list_at(parser->tokens, first++));
    return argument;
}

/* "lib/paths.sl" is called paths. */
static const char *usual_name(Parser *parser, const Token *module)
{
    const char *slash = strrchr(module->text, '/'), *name = slash ? slash + 1 : module->text;
    name = arena_text(name, strlen(name) - (g_str_has_suffix(name, ".sl") ? 3 : 0));
    if (!g_regex_match_simple("\\A[A-Za-z_]\\w*\\z", name, G_REGEX_RAW, 0))
        fail_at(parser, module->span,
                "this file's name cannot name its tables; add one such as 'as Paths'");
    return name;
}

/* import = "import" (name | string) ("(" (argument ("," argument)*)? ")")? ("as" name)? "." */
static Import parse_head(Parser *parser)
{
    const Token *module = next(parser);
    Import import = {.span = module->span, .arguments = list_new()};
    if (accept_token(parser, "(") && !accept_token(parser, ")")) {
        do {
            check_limit(parser, list_size(import.arguments) + 1, MAX_ARITY, "arguments");
            list_add(import.arguments, parse_argument(parser, import.arguments));
        } while (accept_token(parser, ","));
        if (!accept_token(parser, ")"))
            fail_expected(parser, "',' or ')'");
    }
    import.name = accept_token(parser, "as") ? expect_name(parser, "a name for the import")->text
                                             : usual_name(parser, module);
    if (!token_is(peek(parser, 0), "."))
        fail_expected(parser, "'as' or '.'");
    import.path = module->kind == TOKEN_NAME ? path_in_library(parser, module)
                                             : path_beside(module->span, module->text);
    if (g_ptr_array_find_with_equal_func(parser->imports, import.name, g_str_equal, NULL))
        fail_at(parser, import.span,
                "another import is called '%s'; give this one its own name with 'as'", import.name);
    list_add(parser->imports, import.name);
    return import;
}

/* ---- The module ---- */

static bool is_being_read(const Parser *parser, const struct stat *file)
{
    struct stat other;
    return parser && ((stat(source_path_of(peek(parser, 0)->span), &other) == 0 &&
                       other.st_dev == file->st_dev && other.st_ino == file->st_ino) ||
                      is_being_read(parser->importer, file));
}

static const char *read_module(Parser *parser, Import import)
{
    struct stat file;
    const char *text = NULL, *problem = read_named_file(import.path, &text);
    if (list_size(parser->program->modules) >= MAX_IMPORTS)
        fail_at(parser, import.span, "more than the limit of %d imports", MAX_IMPORTS);
    if (problem)
        fail_at(parser, import.span, "%s", problem);
    if (stat(import.path, &file) == 0 && is_being_read(parser, &file))
        fail_at(parser, import.span, "'%s' would import itself", import.path);
    if ((size_t)source_length() + strlen(text) > 2 * (size_t)MAX_SOURCE_BYTES)
        fail_at(parser, import.span, "with its imports, the program is over the limit of 8 MB");
    list_add(parser->program->modules, import.path);
    return text + (g_str_has_prefix(text, "\xef\xbb\xbf") ? 3 : 0);
}

/* ---- The arguments ---- */

static Token *symbol_at(const char *text, Span span)
{
    return NEW(Token, TOKEN_SYMBOL, span, text, false);
}

static void give_value(Program *program, ParsedStatement *declaration, const Argument *argument)
{
    FOR_EACH (Constant, constant, program->constants)
        if (g_str_equal(constant->name, declaration->name))
            constant->value = argument->value;
    g_ptr_array_set_size(declaration->tokens, 3); /* const long source */
    list_add(declaration->tokens, symbol_at("=", argument->name->span));
    g_ptr_array_extend(declaration->tokens, argument->tokens, NULL, NULL);
    list_add(declaration->tokens, symbol_at(".", argument->name->span));
}

static void give_rows(Program *program, const char *table, const Argument *argument)
{
    Token *target = NEW(Token, TOKEN_NAME, argument->name->span, table, true);
    Token *source = list_at(argument->tokens, 0);
    if (source->kind != TOKEN_NAME || list_size(argument->tokens) > 1) {
        error_at(argument->value->span, "%s is a table, so it takes the name of one",
                 argument->name->text);
        return;
    }
    ParsedStatement *link =
        NEW(ParsedStatement, STATEMENT_RULE, table, list_new(), list_new(), NULL);
    list_add(link->tokens, target);
    list_add(link->tokens, symbol_at("=", source->span));
    list_add(link->tokens, source);
    list_add(link->tokens, symbol_at(".", source->span));
    list_add(link->rules, link_new(target, source));
    list_add(program->rules, list_at(link->rules, 0));
    list_add(program->statements, link);
}

/* The module's statements are those from `first` on. */
static void give_argument(const Parser *module, int first, const Argument *argument)
{
    List *names = list_new();
    FOR_EACH (ParsedStatement, statement, module->program->statements) {
        if (statement_index < first || statement->kind > STATEMENT_CONSTANT)
            continue;
        const char *name = statement->name + strlen(module->scope);
        list_add(names, name);
        if (!g_str_equal(name, argument->name->text))
            continue;
        if (statement->kind == STATEMENT_CONSTANT)
            give_value(module->program, statement, argument);
        else
            give_rows(module->program, statement->name, argument);
        return;
    }
    error_at(argument->name->span, "the module declares no table or constant '%s' (it has %s)",
             argument->name->text, list_size(names) ? list_join(names, ", ") : "none");
}

void parse_import(Parser *parser)
{
    Import import = parse_head(parser);
    const char *text = read_module(parser, import);
    int first = list_size(parser->program->statements), errors = error_count();
    next(parser);
    Parser *module =
        NEW(Parser, .tokens = tokenize(source_add(import.path, text, &import.span)),
            .rule_count = parser->rule_count, .program = parser->program,
            .scope = arena_printf("%s%s::", parser->scope ? parser->scope : "", import.name),
            .importer = parser);
    parse_statements(module);
    parser->rule_count = module->rule_count;
    if (error_count() == errors)
        FOR_EACH (Argument, argument, import.arguments)
            give_argument(module, first, argument);
    for (int i = first; i < list_size(parser->program->statements); i++)
        ((ParsedStatement *)list_at(parser->program->statements, i))->import = import.name;
}
