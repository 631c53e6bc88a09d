/* Chooses a table's columns among some that have titles and types, as those of Parquet or of a data
 * frame do. The ways are those for a header: by name, by meaning, and by position. */
#ifndef VRT_IO_TYPED_COLUMNS_H
#define VRT_IO_TYPED_COLUMNS_H

#include "vertex_rt/io/parser.h"

typedef struct {
    const char *title;
    bool is_number;
} TypedColumn;

/* Sets the parser's arity and `cell_of`, or its error. `names` are those of --columns, or NULL. */
bool typed_columns_choose(Parser *parser, char *const *names, const TypedColumn *columns,
                          size_t count);

#endif
