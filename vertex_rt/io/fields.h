/* Reads one line of an edge list as a row. */
#ifndef VRT_IO_FIELDS_H
#define VRT_IO_FIELDS_H

#include "vertex_rt/store/table.h"

typedef struct {
    const Table *table;
    int arity;
    VrtType types[MOST_COLUMNS];
    bool has_strings;
    bool saw_extra_columns;
    char *error; /* after LINE_BAD; the caller frees it */
} FieldParser;

typedef enum { LINE_ROW, LINE_EMPTY, LINE_BAD } LineKind;

FieldParser fields_for(const Table *table);

/* Reads the line at `*at`, which must end in CR or LF, and leaves `*at` somewhere within it. */
LineKind fields_parse(FieldParser *parser, const char **at, VrtValue *row);

#endif
