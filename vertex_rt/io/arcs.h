/* What graph formats share: an arc is a row of its source, its target and its weight, as far as the
 * table has columns. A table of one column gets the vertices. */
#ifndef VRT_IO_ARCS_H
#define VRT_IO_ARCS_H

#include "vertex_rt/io/parser.h"

enum { ARC_SOURCE, ARC_TARGET, ARC_WEIGHT, ARC_FIELDS };

/* A cell with its place in the line. If the file has no such cell, `cell.at` is NULL. */
typedef struct {
    Cell cell;
    size_t place;
} Field;

/* Each returns false if it has rejected the line. `fields` has one for each of the table's columns,
 * and at least three. */
bool parser_add_edge(Parser *parser, const Field *fields, Ways ways);
bool parser_add_vertex(Parser *parser, Field vertex);
bool parser_add_numbered_vertex(Parser *parser, int64_t number);

/* Rejects a number of vertices that a table of one column could never hold. */
bool parser_check_vertex_count(Parser *parser, int64_t count);

#endif
