#include "tools/server/statements.h"

#include "tools/server/checks.h"
#include "tools/server/client.h"
#include "tools/server/inputs.h"
#include "tools/server/paths.h"
#include "tools/server/waiting.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/spelling.h"
#include "vertex_rt/io/guard.h"

#include <stdlib.h>

static GHashTable *files; /* from each real path to the statements that were read from it */
static char *stamp_of_includes;

/* An include then means the same file from any folder. */
static void make_absolute(Statement *include)
{
    g_autofree char *folder = g_path_get_dirname(include->path),
                    *start = g_canonicalize_filename(folder, NULL);
    char *path = g_path_is_absolute(include->name) ? g_strdup(include->name)
                                                   : g_build_filename(start, include->name, NULL);
    g_autoptr(GString) text = g_string_new(path);
    static const char *const escapes[][2] = {
        {"\\", "\\\\"}, {"\"", "\\\""}, {"\n", "\\n"}, {"\r", "\\r"}};
    for (size_t i = 0; i < G_N_ELEMENTS(escapes); i++)
        g_string_replace(text, escapes[i][0], escapes[i][1], 0);
    g_free(include->name);
    g_free(include->text);
    include->name = path;
    include->text = g_strdup_printf("include \"%s\".", text->str);
}

GPtrArray *statements_parse(const char *path, const char *text, int line, int column)
{
    g_autofree char *errors = NULL;
    GPtrArray *statements = outline_statements(path, text, line, column, &errors);
    if (!statements)
        client_fail(STATUS_ERROR, errors);
    EACH (Statement, statement, statements)
        if (statement->kind == STATEMENT_INCLUDE)
            make_absolute(statement);
    return program_own(statements, (GDestroyNotify)g_ptr_array_unref);
}

/* ---- Adding ---- */

/* A value from .set or -D outlasts the reading of files, unless the constant has been edited. */
static bool overrides_value(const Statement *statement, bool is_from_file)
{
    const Definition *constant = book_definition_of(statement);
    const Statement *older =
        constant->value && constant->statements->len ? constant->statements->pdata[0] : NULL;
    return older && (!is_from_file ||
                     (g_str_equal(older->path, statement->path) &&
                      !statements_are_alike(older, statement)) ||
                     g_ascii_strcasecmp(type_word(older), type_word(statement)) != 0);
}

static void remove_import(Change *change, const char *name)
{
    EACH (Definition, definition, book_all())
        EACH (Statement, statement, definition->statements)
            if (g_strcmp0(statement->import, name) == 0)
                g_hash_table_add(change->removed, statement);
}

/* An import takes the place of an earlier one of its name. */
static void add_with(Change change, const GPtrArray *statements, const char *file)
{
    const char *import = NULL;
    GPtrArray *overridden = program_list();
    char *real = file ? program_own(realpath(file, NULL), g_free) : NULL;
    if (!files)
        files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
                                      (GDestroyNotify)g_ptr_array_unref);
    EACH (Statement, older, real ? g_hash_table_lookup(files, real) : NULL)
        g_hash_table_add(change.removed, older);
    EACH (Statement, statement, statements) {
        if (statement->import && g_strcmp0(statement->import, import) != 0)
            remove_import(&change, import = statement->import);
        if (statement->kind == STATEMENT_CONSTANT && overrides_value(statement, file))
            g_ptr_array_add(overridden, book_definition_of(statement));
        if (statement->kind != STATEMENT_QUERY)
            change_add(&change, statement);
    }
    Verdict verdict = checks_admit(&change);
    if (!verdict.passes)
        client_fail(STATUS_ERROR, verdict.messages);
    if (real)
        g_hash_table_insert(files, g_strdup(real), g_ptr_array_ref((GPtrArray *)statements));
    EACH (Definition, constant, overridden) {
        g_clear_pointer(&constant->value, g_free);
        book_touch(constant);
    }
    inputs_sweep();
    waiting_retry();
}

void statements_add(const GPtrArray *statements, const char *file)
{
    add_with(change_new(), statements, file);
}

void statements_add_once(const GPtrArray *statements)
{
    Change change = change_new();
    GHashTable *texts =
        program_own(g_hash_table_new(g_str_hash, g_str_equal), (GDestroyNotify)g_hash_table_unref);
    GHashTable *tables =
        program_own(g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref);
    EACH (Statement, statement, statements)
        if (statement->kind == STATEMENT_RULE)
            g_hash_table_add(texts, statement->text);
    EACH (Statement, statement, statements) {
        Definition *table = book_definition_of(statement);
        if (statement->kind == STATEMENT_RULE && g_hash_table_add(tables, table))
            EACH (Statement, older, table->statements)
                if (g_hash_table_contains(texts, older->text))
                    g_hash_table_add(change.removed, older);
    }
    add_with(change, statements, NULL);
}

void statements_replace(const GPtrArray *statements)
{
    Change change = change_new();
    EACH (Statement, statement, statements)
        EACH (Statement, older, book_definition_of(statement)->statements)
            if (older->kind == statement->kind &&
                (older->kind == STATEMENT_RULE || older->kind == STATEMENT_TABLE))
                g_hash_table_add(change.removed, older);
    add_with(change, statements, NULL);
}

void statements_guard_files(void)
{
    g_autoptr(GList) paths = files ? g_hash_table_get_keys(files) : NULL;
    const Definition *includes = book_find(DEFINES_INCLUDES, "");
    for (const GList *path = paths; path; path = path->next)
        guard_source(path->data, "a program that has been read");
    EACH (Statement, include, includes ? includes->statements : NULL)
        guard_source(include->name, "a file of the program");
}

void statements_watch_includes(void)
{
    Definition *includes = book_find(DEFINES_INCLUDES, "");
    g_autoptr(GString) stamps = g_string_new(NULL);
    EACH (Statement, include, includes ? includes->statements : NULL) {
        g_autofree char *stamp = path_stamp(include->name);
        g_string_append_printf(stamps, "%s ", stamp ? stamp : "");
    }
    if (!includes || g_strcmp0(stamps->str, stamp_of_includes) == 0)
        return;
    g_free(stamp_of_includes);
    stamp_of_includes = g_strdup(stamps->str);
    book_touch(includes);
}

/* ---- Naming and dropping ---- */

static _Noreturn void refuse_name(const char *what, const char *name, unsigned kinds,
                                  const char *advice)
{
    GPtrArray *names = program_list();
    EACH (Definition, definition, book_all())
        if (kinds & 1U << definition->kind && !definition->is_dropped)
            g_ptr_array_add(names, definition->name);
    const char *nearest = spelling_nearest(name, (const char *const *)names->pdata, names->len);
    if (nearest)
        vrt_fail(NULL, "unknown %s '%s'; did you mean '%s'?", what, name, nearest);
    vrt_fail(NULL, "unknown %s '%s'%s", what, name, advice);
}

Definition *table_named(const char *name, bool revives)
{
    Definition *table = book_find(DEFINES_TABLE, name);
    if (!table || (table->is_dropped && !revives))
        refuse_name("table", name, 1U << DEFINES_TABLE,
                    revives ? "; declare it first, with its columns' types" : "");
    return table;
}

Definition *constant_named(const char *name)
{
    Definition *constant = book_find(DEFINES_CONSTANT, name);
    if (!constant)
        refuse_name("constant", name, 1U << DEFINES_CONSTANT,
                    "; declare it first, as in 'const long source.'");
    return constant;
}

/* The table's own declaration, or one with the types that were inferred. */
static Statement *declaration_of(const Definition *table)
{
    const Statement *first = table->statements->pdata[0];
    EACH (Statement, statement, table->statements)
        if (statement->kind == STATEMENT_TABLE)
            return statement;
    return statements_parse(first->path, table->form->declaration, first->line, first->column)
        ->pdata[0];
}

/* An include is named by its path, or by the end of that. */
static void remove_includes(Change *change, const char *name)
{
    const Definition *includes = book_find(DEFINES_INCLUDES, "");
    g_autofree char *end = g_strconcat("/", name, NULL);
    EACH (Statement, include, includes ? includes->statements : NULL)
        if (g_str_equal(include->name, name) || g_str_has_suffix(include->name, end))
            g_hash_table_add(change->removed, include);
}

void statements_drop(const char *name)
{
    bool was_waiting = waiting_drop(name);
    Definition *dropped = NULL;
    Change change = change_new();
    for (DefinitionKind kind = DEFINES_TABLE;
         kind <= DEFINES_FUNCTION && (!dropped || dropped->is_dropped); kind++)
        dropped = book_find(kind, name);
    if (dropped)
        change_remove_all(&change, dropped);
    else
        remove_includes(&change, name), remove_import(&change, name);
    if (!g_hash_table_size(change.removed) && !was_waiting)
        refuse_name("table or constant", name, ~0U, "");
    if (dropped && dropped->kind == DEFINES_TABLE)
        g_ptr_array_add(change.added, declaration_of(dropped));
    Verdict verdict = checks_admit(&change);
    if (!verdict.passes) {
        client_complain(verdict.messages);
        vrt_fail(NULL, "'%s' is not dropped, since that would cause the errors above", name);
    }
    inputs_sweep();
    if (!dropped)
        return;
    g_clear_pointer(&dropped->value, g_free);
    inputs_drop(dropped);
    dropped->is_dropped = dropped->kind == DEFINES_TABLE;
    book_touch(dropped);
}
