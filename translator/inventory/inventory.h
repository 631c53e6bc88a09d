/* What a session must know of a translated program: its tables, and which stage derives which. */
#ifndef TRANSLATOR_INVENTORY_INVENTORY_H
#define TRANSLATOR_INVENTORY_INVENTORY_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* One of the user's tables, as the checks have found it. */
typedef struct TableForm {
    char *name;
    char **columns;
    char **defaults;     /* of its last columns, as -D would take them */
    uint64_t ids;        /* a bit for each column of type `id` */
    bool is_optional;    /* so it may go without an input */
    bool needs_loop;     /* its rows do not tell other rules how its loop runs and ends */
    char *types;         /* a letter per column: i, l, f, d or s */
    char *aggregate;     /* its name, or NULL */
    bool counts_rows;    /* whether equal input rows each count */
    bool takes_no_input; /* since it has several aggregates */
    bool has_range;      /* whose bounds are plain numbers */
    int64_t low, high;
    char *declaration; /* of a table that takes the same input */
    char *as_input;    /* of one that takes its finished rows as they are */
} TableForm;

/* One of the tables that the C declares. */
typedef struct {
    char *name; /* of the user's table that it is, is a copy of, or takes the input of */
    /* What it holds of that table, if a session may keep it: "" for the table itself, or a text
     * that stands for one kind of copy. Otherwise NULL. */
    char *variant;
    char **rounds; /* the expressions of the only rounds that it holds, with "$" for the last; or
                      NULL for all */
    bool is_itself, takes_input, is_printed;
    bool is_only_input; /* and holds each input row as it is */
    int stage;          /* that derives it, or -1 */
    GArray *needs;      /* of int: the tables that deriving it reads */
} StoredTable;

typedef struct Inventory {
    GPtrArray *forms;
    GPtrArray *stored;   /* by the runtime's numbers; empty if the program was only checked */
    char **named_scopes; /* see TranslateOptions */
    int stages;
} Inventory;

void inventory_free(Inventory *inventory);
void table_form_free(TableForm *form);

#endif
