/* Reads the lines of an edge list as rows. */
#ifndef VRT_IO_FIELDS_H
#define VRT_IO_FIELDS_H

#include "vertex_rt/io/reader.h"
#include "vertex_rt/store/table.h"

typedef struct {
    const Table *table;
    int arity;
    VrtType types[MOST_COLUMNS];
    bool has_strings;
    int ranged_columns; /* how many of the first must lie in the key's range */
    bool saw_extra_columns;
    int64_t lines; /* that have been read */
    char *error;   /* about the line after those; the caller frees it */
} FieldParser;

FieldParser fields_for(const Table *table, bool undirected);

/* Takes lines from the block until it has `most` rows, or one is bad. Returns the number of rows.
 */
size_t fields_parse(FieldParser *parser, Block *block, VrtValue *rows, size_t most);

#endif
