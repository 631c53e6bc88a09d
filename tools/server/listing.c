#include "tools/server/listing.h"

#include "vertex_rt/base/shard.h"

/* Where a line of the listing came from. */
typedef struct {
    const Statement *statement;
    int line, column; /* of its first character */
    bool is_word;     /* and not a line of the statement's text */
} Origin;

static void add_text(Listing *listing, const char *text, Origin origin)
{
    g_string_append_printf(listing->text, "%s\n", text);
    g_array_append_val(listing->origins, origin);
    for (const char *at = text; *at; at++)
        if (*at == '\n' || (*at == '\r' && at[1] != '\n'))
            g_array_append_val(listing->origins,
                               ((Origin){origin.statement, ++origin.line, 1, origin.is_word}));
}

static void add_in_place_of(Listing *listing, const Statement *statement, const char *text)
{
    add_text(listing, text, (Origin){statement, statement->line, statement->column, false});
}

static void add_define(Listing *listing, const char *name, const char *value)
{
    g_ptr_array_add(listing->defines, program_own(g_strconcat(name, "=", value, NULL), g_free));
}

/* Each word gets a line, so that a literal's length moves no later place. */
static void add_lifted(Listing *listing, const Statement *statement, int *literals)
{
    const Word *words = (const Word *)(void *)statement->words->data,
               *end = words + statement->words->len;
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    for (const Word *word = words; word < end; word++) {
        char *text = word->value ? g_strdup_printf("%s%d", listing->literal_prefix, ++*literals)
                                 : g_strdup(word->text);
        g_ptr_array_add(texts, text);
        if (!word->value)
            continue;
        g_autofree char *declaration = g_strdup_printf("const %s %s.", word->type, text);
        add_text(listing, declaration, (Origin){statement, word->line, word->column, true});
        add_define(listing, text, word->value);
    }
    for (const Word *word = words; word < end; word++)
        add_text(listing, texts->pdata[word - words],
                 (Origin){statement, word->line, word->column, true});
}

static void add_statement(Listing *listing, const Contents *contents, const Statement *statement,
                          int *literals)
{
    if (contents->lifts_literals && statement->words->len)
        add_lifted(listing, statement, literals);
    else
        add_in_place_of(listing, statement, statement->text);
}

static bool repeats_a_declaration(const GPtrArray *statements, const Statement *statement)
{
    EACH (Statement, earlier, statement->kind == STATEMENT_RULE ? NULL : statements)
        if (statements_are_alike(earlier, statement))
            return earlier != statement;
    return false;
}

static void add_definition(Listing *listing, const Contents *contents, Definition *definition,
                           int *literals)
{
    g_autoptr(GHashTable) shapes = g_hash_table_new(g_str_hash, g_str_equal);
    const GPtrArray *statements = change_statements(contents->change, definition);
    if (contents->given && g_ptr_array_find((GPtrArray *)contents->given, definition, NULL)) {
        add_in_place_of(listing, statements->pdata[0], definition->form->as_input);
        return;
    }
    EACH (Statement, statement, statements)
        if (statement->shape
                ? !contents->is_for_checks || g_hash_table_add(shapes, statement->shape)
                : !repeats_a_declaration(statements, statement))
            add_statement(listing, contents, statement, literals);
    if (definition->value && statements->len)
        add_define(listing, definition->name, definition->value);
}

static void avoid_names(GString *prefix, const Statement *statement)
{
    EACH (char, name, statement ? statement->names : NULL)
        while (g_str_has_prefix(name, prefix->str))
            g_string_append_c(prefix, '_');
}

static const char *unused_prefix(const Contents *contents)
{
    GString *prefix = g_string_assign(program_string(), "literal_");
    avoid_names(prefix, contents->query);
    EACH (Definition, definition, contents->slice)
        EACH (Statement, statement, change_statements(contents->change, definition))
            avoid_names(prefix, statement);
    return prefix->str;
}

Listing *listing_new(Contents contents)
{
    Listing *listing = PROGRAM_NEW(Listing, program_string(), unused_prefix(&contents),
                                   program_list(), program_array(sizeof(Origin)));
    int literals = 0;
    for (DefinitionKind kind = DEFINITION_KINDS; kind-- > 0;)
        EACH (Definition, definition, contents.slice)
            if (definition->kind == kind)
                add_definition(listing, &contents, definition, &literals);
    if (contents.query)
        add_statement(listing, &contents, contents.query, &literals);
    return listing;
}

/* ---- Back to the user's places ---- */

const char *place_of(const Statement *statement)
{
    return program_own(
        g_strdup_printf("%s:%d:%d", statement->path, statement->line, statement->column), g_free);
}

static int number_in(const GMatchInfo *match, const char *group)
{
    g_autofree char *digits = g_match_info_fetch_named(match, group);
    return digits ? (int)MIN(g_ascii_strtoull(digits, NULL, 10), G_MAXINT) : 0;
}

static const Origin *origin_of(const Listing *listing, int line)
{
    return line > 0 && line <= (int)listing->origins->len
               ? &g_array_index(listing->origins, Origin, line - 1)
               : NULL;
}

static int column_in_file(const Origin *origin, int column)
{
    const GArray *shifts = origin->statement->shifts;
    int found = origin->column + column - 1;
    for (guint i = 0; i < shifts->len && !origin->is_word; i++) {
        Shift shift = g_array_index(shifts, Shift, i);
        found = shift.line == origin->line && shift.in_text <= column ? shift.in_file : found;
    }
    return found;
}

static gboolean write_place(const GMatchInfo *match, GString *out, void *listing)
{
    int line = number_in(match, "line"), column = number_in(match, "column"),
        excerpt = number_in(match, "excerpt");
    const Origin *origin = origin_of(listing, line + excerpt + number_in(match, "prose"));
    g_autofree char *whole = g_match_info_fetch(match, 0);
    if (!origin)
        g_string_append(out, g_str_equal(whole, LISTING_PATH) ? "s2bsp" : whole);
    else if (column)
        g_string_append_printf(out, "%s:%d:%d", origin->statement->path, origin->line,
                               column_in_file(origin, column));
    else if (line)
        g_string_append_printf(out, "%s:%d", origin->statement->path, origin->line);
    else
        g_string_append_printf(out, excerpt ? "%5d |" : "%d", origin->line);
    return FALSE;
}

static const char *replace_places(const Listing *listing, const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
    return program_own(
        g_regex_replace_eval(regex, text, -1, 0, 0, write_place, (void *)listing, NULL), g_free);
}

const char *listing_place_messages(const Listing *listing, const char *messages)
{
    if (!listing || !strstr(messages, LISTING_PATH))
        return messages;
    return replace_places(
        listing, LISTING_PATH "(:(?<line>\\d+)(:(?<column>\\d+))?)?|^ *(?<excerpt>\\d+) \\|",
        messages);
}

const char *listing_place_lines(const Listing *listing, const char *prose)
{
    return listing_place_messages(listing,
                                  replace_places(listing, "(?<=\\b[Ll]ine )(?<prose>\\d+)", prose));
}

const Statement *listing_blame(const Listing *listing, const char *messages)
{
    g_autoptr(GRegex) regex = g_regex_new("^" LISTING_PATH ":(?<line>\\d+):\\d+: error",
                                          G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    const Origin *origin = g_regex_match(regex, messages, 0, &match)
                               ? origin_of(listing, number_in(match, "line"))
                               : NULL;
    return origin ? origin->statement : NULL;
}
