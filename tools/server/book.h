/* The book holds a session's program, as the statements that define each table, constant and
 * function. It knows what each of those uses, and when it last changed. */
#ifndef TOOLS_SERVER_BOOK_H
#define TOOLS_SERVER_BOOK_H

#include "tools/server/each.h"
#include "translator/inventory/inventory.h"
#include "translator/outline.h"

typedef enum {
    DEFINES_TABLE,
    DEFINES_CONSTANT,
    DEFINES_FUNCTION,
    DEFINES_INCLUDES,
    DEFINITION_KINDS
} DefinitionKind;

/* A reading of a clock that ticks with every change. */
typedef uint64_t Moment;
#define ALWAYS_CHANGING UINT64_MAX

/* It is never freed. Without statements, it is as if it did not exist. */
typedef struct {
    DefinitionKind kind;
    char *name;
    GPtrArray *statements;
    Moment changed;
    char *value;         /* of a constant that has been set, or NULL */
    TableForm *form;     /* of a table */
    bool is_given_names; /* as the ids of its input */
    bool is_dropped;     /* a table that keeps a declaration, only for the rules that read it */
} Definition;

/* NULL unless it has statements. */
Definition *book_find(DefinitionKind kind, const char *name);
Definition *book_definition_of(const Statement *statement);

/* Of a constant's declaration, such as "long". */
static inline const char *type_word(const Statement *constant)
{
    return g_array_index(constant->words, Word, 1).text;
}

/* Of a table. Facts count. */
bool has_rules(const Definition *table);

/* The program owns all lists that are returned. This one is in order of kind and name. */
GPtrArray *book_all(void);

/* ---- Changing ---- */

/* A change is looked at before it is made. Wherever one is taken, NULL is no change. */
typedef struct {
    GPtrArray *added;
    GHashTable *removed;
} Change;

Change change_new(void);

/* Whether they differ only in white space. */
bool statements_are_alike(const Statement *first, const Statement *second);

/* A constant replaces its earlier declaration, and any statement that of a dropped table. Any other
 * declaration may be repeated, and then counts once. */
void change_add(Change *change, Statement *statement);
void change_remove_all(Change *change, const Definition *definition);

/* The statements that a definition would have. */
GPtrArray *change_statements(const Change *change, Definition *definition);

void book_commit(const Change *change);
void book_touch(Definition *definition);
Moment book_now(void);

/* ---- Slices, which are lists of definitions ---- */

/* What the statement mentions itself. */
GPtrArray *book_uses(const Statement *statement, const Change *change);

/* The `roots` and all that they use, directly or not. The order depends only on their text. What
 * the definitions in `leaves` use is left out; it may be NULL. */
GPtrArray *book_below(const GPtrArray *roots, const Change *change, const GPtrArray *leaves);
GPtrArray *book_below_one(Definition *root);

/* What a change touches, and all that uses those. */
GPtrArray *book_above(const Change *change);

/* When the last of them changed. A rule that reads a file by $read is ALWAYS_CHANGING. */
Moment book_last_change(const GPtrArray *slice);
bool reads_files(const Statement *statement);

#endif
