#include "tools/server/book.h"

#include "vertex_rt/base/shard.h"

static struct {
    GHashTable *by_name[DEFINITION_KINDS];
    Moment now;
} book;

static GPtrArray *statement_list(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)statement_release);
}

/* The names of functions are not case-sensitive. */
static Definition *look_up(DefinitionKind kind, const char *name, bool may_add)
{
    g_autofree char *lower = kind == DEFINES_FUNCTION ? g_ascii_strdown(name, -1) : NULL;
    const char *key = lower ? lower : name;
    if (!book.by_name[kind])
        book.by_name[kind] = g_hash_table_new(g_str_hash, g_str_equal);
    Definition *definition = g_hash_table_lookup(book.by_name[kind], key);
    if (definition || !may_add)
        return definition;
    definition = g_new(Definition, 1);
    *definition = (Definition){.kind = kind, .name = g_strdup(key), .statements = statement_list()};
    g_hash_table_insert(book.by_name[kind], definition->name, definition);
    return definition;
}

Definition *book_find(DefinitionKind kind, const char *name)
{
    Definition *definition = look_up(kind, name, false);
    return definition && definition->statements->len ? definition : NULL;
}

Definition *book_definition_of(const Statement *statement)
{
    switch (statement->kind) {
    case STATEMENT_CONSTANT:
        return look_up(DEFINES_CONSTANT, statement->name, true);
    case STATEMENT_FUNCTION:
        return look_up(DEFINES_FUNCTION, statement->name, true);
    case STATEMENT_INCLUDE:
        return look_up(DEFINES_INCLUDES, "", true);
    default:
        return look_up(DEFINES_TABLE, statement->name, true);
    }
}

bool has_rules(const Definition *table)
{
    EACH (Statement, statement, table->statements)
        if (statement->kind == STATEMENT_RULE)
            return true;
    return false;
}

static int compare_definitions(const void *a, const void *b)
{
    const Definition *left = *(Definition *const *)a, *right = *(Definition *const *)b;
    return left->kind != right->kind ? (int)left->kind - (int)right->kind
                                     : strcmp(left->name, right->name);
}

static void add_if_defined(void *name, void *definition, void *all)
{
    (void)name;
    if (((Definition *)definition)->statements->len)
        g_ptr_array_add(all, definition);
}

GPtrArray *book_all(void)
{
    GPtrArray *all = program_list();
    for (int kind = 0; kind < DEFINITION_KINDS; kind++)
        if (book.by_name[kind])
            g_hash_table_foreach(book.by_name[kind], add_if_defined, all);
    g_ptr_array_sort(all, compare_definitions);
    return all;
}

/* ---- Changing ---- */

Change change_new(void)
{
    return (Change){program_list(),
                    program_own(g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref)};
}

void change_remove_all(Change *change, const Definition *definition)
{
    EACH (Statement, statement, definition->statements)
        g_hash_table_add(change->removed, statement);
}

bool statements_are_alike(const Statement *first, const Statement *second)
{
    for (const char *a = first->text, *b = second->text;; a++, b++) {
        a += strspn(a, " \t\r\n");
        b += strspn(b, " \t\r\n");
        if (*a != *b || !*a)
            return *a == *b;
    }
}

void change_add(Change *change, Statement *statement)
{
    const Definition *definition = book_definition_of(statement);
    if (definition->is_dropped || definition->kind == DEFINES_CONSTANT)
        change_remove_all(change, definition);
    EACH (Statement, older, statement->kind == STATEMENT_RULE ? NULL : definition->statements)
        if (!g_hash_table_contains(change->removed, older) &&
            !g_strcmp0(older->import, statement->import) &&
            g_str_equal(older->path, statement->path) && statements_are_alike(older, statement))
            return;
    g_ptr_array_add(change->added, statement);
}

static GPtrArray *statements_after(const Change *change, Definition *definition)
{
    if (!change)
        return g_ptr_array_ref(definition->statements);
    GPtrArray *statements = g_ptr_array_new();
    EACH (Statement, statement, definition->statements)
        if (!g_hash_table_contains(change->removed, statement))
            g_ptr_array_add(statements, statement);
    EACH (Statement, statement, change->added)
        if (book_definition_of(statement) == definition)
            g_ptr_array_add(statements, statement);
    return statements;
}

GPtrArray *change_statements(const Change *change, Definition *definition)
{
    return program_own(statements_after(change, definition), (GDestroyNotify)g_ptr_array_unref);
}

Moment book_now(void)
{
    return book.now;
}

void book_touch(Definition *definition)
{
    definition->changed = ++book.now;
}

static void add_once(GPtrArray *definitions, GHashTable *seen, Definition *definition)
{
    if (g_hash_table_add(seen, definition))
        g_ptr_array_add(definitions, definition);
}

static GPtrArray *touched_by(const Change *change, GHashTable *seen)
{
    GPtrArray *touched = program_list();
    g_autoptr(GPtrArray) statements = g_ptr_array_copy(change->added, NULL, NULL);
    GHashTableIter removed;
    g_hash_table_iter_init(&removed, change->removed);
    for (void *statement; g_hash_table_iter_next(&removed, &statement, NULL);)
        g_ptr_array_add(statements, statement);
    EACH (Statement, statement, statements)
        add_once(touched, seen, book_definition_of(statement));
    return touched;
}

/* Reading a file again changes only what has been edited in it. */
static void replace_statements(Definition *definition, const GPtrArray *wanted)
{
    GPtrArray *older = definition->statements;
    bool differs = older->len != wanted->len;
    if (!differs &&
        (!older->len || !memcmp(older->pdata, wanted->pdata, older->len * sizeof(void *))))
        return;
    definition->statements = statement_list();
    for (guint i = 0; i < wanted->len; i++) {
        Statement *statement = g_rc_box_acquire(wanted->pdata[i]);
        differs = differs || !g_str_equal(statement->text, ((Statement *)older->pdata[i])->text);
        g_ptr_array_add(definition->statements, statement);
    }
    if (differs || definition->is_dropped)
        book_touch(definition);
    definition->is_dropped = false;
    g_ptr_array_unref(older);
}

void book_commit(const Change *change)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    if (g_hash_table_size(change->removed)) {
        EACH (Definition, definition, touched_by(change, seen))
            replace_statements(definition, change_statements(change, definition));
        return;
    }
    EACH (Statement, statement, change->added) {
        g_ptr_array_add(book_definition_of(statement)->statements, g_rc_box_acquire(statement));
        book_touch(book_definition_of(statement));
    }
}

/* ---- Slices ---- */

static void add_if_known(GPtrArray *uses, DefinitionKind kind, const char *name)
{
    Definition *definition = look_up(kind, name, false);
    if (definition)
        g_ptr_array_add(uses, definition);
}

/* Those without statements count too, since losing them was a change. */
static void add_uses(GPtrArray *uses, const Statement *statement)
{
    EACH (char, name, statement->tables)
        add_if_known(uses, DEFINES_TABLE, name);
    EACH (char, name, statement->names) {
        add_if_known(uses, DEFINES_CONSTANT, name);
        add_if_known(uses, DEFINES_FUNCTION, name);
    }
    if (statement->kind == STATEMENT_FUNCTION)
        add_if_known(uses, DEFINES_INCLUDES, "");
}

static void make_known(const Change *change)
{
    EACH (Statement, statement, change ? change->added : NULL)
        book_definition_of(statement);
}

GPtrArray *book_uses(const Statement *statement, const Change *change)
{
    GPtrArray *uses = program_list();
    make_known(change);
    add_uses(uses, statement);
    return uses;
}

static GPtrArray *uses_of(Definition *definition, const Change *change)
{
    g_autoptr(GPtrArray) statements = statements_after(change, definition);
    GPtrArray *uses = g_ptr_array_new();
    EACH (Statement, statement, statements)
        add_uses(uses, statement);
    return uses;
}

GPtrArray *book_below(const GPtrArray *roots, const Change *change, const GPtrArray *leaves)
{
    GPtrArray *slice = program_list();
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    make_known(change);
    EACH (Definition, root, roots)
        add_once(slice, seen, root);
    EACH (Definition, definition, slice) {
        bool is_leaf = leaves && g_ptr_array_find((GPtrArray *)leaves, definition, NULL);
        g_autoptr(GPtrArray) uses = is_leaf ? NULL : uses_of(definition, change);
        EACH (Definition, used, uses)
            add_once(slice, seen, used);
    }
    return slice;
}

GPtrArray *book_below_one(Definition *root)
{
    g_autoptr(GPtrArray) roots = g_ptr_array_new();
    g_ptr_array_add(roots, root);
    return book_below(roots, NULL, NULL);
}

GPtrArray *book_above(const Change *change)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) users =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    GPtrArray *above = touched_by(change, seen);
    EACH (Definition, user, book_all()) {
        g_autoptr(GPtrArray) uses = uses_of(user, NULL);
        EACH (Definition, used, uses) {
            if (!g_hash_table_contains(users, used))
                g_hash_table_insert(users, used, g_ptr_array_new());
            g_ptr_array_add(g_hash_table_lookup(users, used), user);
        }
    }
    EACH (Definition, definition, above)
        EACH (Definition, user, g_hash_table_lookup(users, definition))
            add_once(above, seen, user);
    return above;
}

bool reads_files(const Statement *statement)
{
    EACH (char, name, statement->names)
        if (!g_ascii_strcasecmp(name, "read") && strcasestr(statement->text, "$read"))
            return true;
    return false;
}

Moment book_last_change(const GPtrArray *slice)
{
    Moment last = 0;
    EACH (Definition, definition, slice) {
        last = MAX(last, definition->changed);
        EACH (Statement, statement, definition->statements)
            last = reads_files(statement) ? ALWAYS_CHANGING : last;
    }
    return last;
}
