/* What the parts of an explanation share. Each adds lines to a list. */
#ifndef TRANSLATOR_EXPLAIN_EXPLAINER_H
#define TRANSLATOR_EXPLAIN_EXPLAINER_H

#include "translator/explain/explain.h"

/* ---- words.c ---- */

/* Breaks `text` at spaces into lines of about `width` bytes. */
List *wrapped(const char *text, int width);

/* Adds `label` and, in a column beside it, `text`. */
void add_item(List *lines, int indent, const char *label, const char *text);

const char *count_text(int count, const char *noun);
const char *table_names(const List *tables);

/* ---- tables.c, rules.c, misses.c and pseudocode.c ---- */

void explain_table(List *lines, const Table *table);
void explain_rules(List *lines, const Table *table, int indent);
void add_misses(List *lines, const Chain *chain, int indent);
void add_pseudocode(List *lines, const Chain *chain, int indent);

/* The values in the message to the head, and where it goes. */
const char *head_payload(const Chain *chain);
const char *head_address(const Chain *chain);

#endif
