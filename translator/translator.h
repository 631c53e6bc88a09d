/* SociaLite text to a vertex program in C. */
#ifndef TRANSLATOR_TRANSLATOR_H
#define TRANSLATOR_TRANSLATOR_H

#include <stdbool.h>
#include <stddef.h>

/* What messages call a program that has no file. */
#define STANDARD_INPUT_NAME "<stdin>"

typedef enum {
    TRANSLATE_CHECK,
    TRANSLATE_PLAN,
    TRANSLATE_C,
    TRANSLATE_TRACED_C, /* takes no shortcuts, and reports each rule that runs and each message */
    TRANSLATE_EXPLANATION,
    TRANSLATE_DOT,
    /* A line per query: a letter per column, a space, and the query's heading. The letters are x
     * for exact values, f for floats and d for doubles; F and D if the program has a recursive
     * floating sum. */
    TRANSLATE_ANSWER_FORM,
    TRANSLATE_RULES, /* the program after rewriting, as SociaLite */
} TranslateGoal;

/* What the files that a table is to be given have in common. */
typedef struct {
    bool has_names;     /* in the columns of type `id` */
    int absent_columns; /* how many of the last ones, which have defaults, they all lack */
} InputTraits;

struct TableForm;

typedef struct {
    bool as_written;  /* neither rewrites nor reorders */
    const char *pass; /* the only pass of the rewriter to run, or NULL for all */
    /* For C that serves one run: the tables that it reads from files, those that it reads in both
     * directions, those that it wants whole, and those among them that --bloom names. Each list
     * ends in NULL. If they are NULL, the C serves any run. */
    const char *const *inputs, *const *undirected, *const *outputs, *const *filters;
    const char *queries; /* to ask in place of the program's own, or NULL */

    /* Unless it is NULL, this is asked about each table that has an id or a default. */
    InputTraits (*examine)(void *examiner, const struct TableForm *table);
    void *examiner;

    /* If this is not NULL, `id` is String in these scopes and no others; see check/ids.c. */
    const char *const *named_scopes;

    /* For a session, this is not NULL. The translation then has an inventory, and the C runs only
     * the stages that it is told to. A constant whose name starts so stands for a literal. */
    const char *literal_prefix;
    bool queries_only; /* the C is to refuse a run that would need a second version of the rules */
} TranslateOptions;

typedef struct {
    char *output;       /* NULL if the program has errors; empty for TRANSLATE_CHECK */
    char *messages;     /* errors and warnings, ready to print */
    char **included;    /* the paths of the files that it includes or imports, or NULL */
    bool has_only_gaps; /* errors that further statements could mend, such as an unknown table */
    struct Inventory *inventory;
} Translation;

/* `path` names the text in messages, and its folder is where included C files are looked for. */
Translation translate_text(const char *path, const char *text, size_t length, TranslateGoal goal);
Translation translate_file(const char *path, TranslateGoal goal);
Translation translate_text_with(const char *path, const char *text, size_t length,
                                TranslateGoal goal, TranslateOptions options);
Translation translate_file_with(const char *path, TranslateGoal goal, TranslateOptions options);

/* In the order that they run, and then NULL. */
const char *const *translate_pass_names(void);

/* Whether the text starts as C that this or an earlier release has written does. */
bool is_translated_c(const char *text);

void translation_free(Translation *translation);

#endif
