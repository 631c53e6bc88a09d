/* What the titles of a header, or the keys of an object, say about their columns. */
#ifndef VRT_IO_TITLES_H
#define VRT_IO_TITLES_H

#include "vertex_rt/io/cells.h"

/* The first three are also the usual places of those columns in a table of edges. */
typedef enum { MEANS_SOURCE, MEANS_TARGET, MEANS_WEIGHT, MEANS_DETAIL, MEANS_NOTHING } Meaning;

/* A faint title often means something else: "start" may be a date, and "value" anything. Among
 * plain ones, "source" goes before "from", which goes before "node1". */
enum { CERTAINTY_FAINT = 1, CERTAINTY_NUMBERED, CERTAINTY_PLAIN, CERTAINTY_FULL };

typedef struct {
    Meaning meaning; /* a detail is a title such as "id" or "type", which is no weight */
    int certainty;
} Sense;

/* "Source", "src_id", "FromNodeId" and ":START_ID(Person)" all mean the source. */
Sense title_sense(Cell title);
Sense title_sense_of_name(const char *name);

/* In any letter case, and without a type such as Neo4j's ":float". */
bool title_is(Cell title, const char *name);

/* Whether the cells are words that headers use and names do not, such as "id,label". */
bool titles_are_usual(const Cell *cells, size_t count);

/* Whether it is like "id", "user_id" or "Person.id". */
bool title_names_an_id(Cell title);

/* Whether it is what a data frame writes above its row numbers. */
bool title_is_of_row_numbers(Cell title);

/* Whether it is a word such as NA or null, which stands for a missing value. */
bool cell_is_missing_value(Cell cell);

#endif
