/* One line of JSON as cells. Strings are unescaped and count as quoted, and null is an empty cell.
 */
#ifndef VRT_IO_JSON_H
#define VRT_IO_JSON_H

#include "vertex_rt/io/cells.h"

/* Each returns false if the line is not of that form. */

/* An array gives its values, and an object each key and then its value. A value that is an array or
 * an object itself is one cell with its text. */
bool json_split(Record *record, Block text);

/* Likewise for an array or an object that may be empty, and need not fill its line. The record's
 * `next` is where it ends. */
bool json_split_value(Record *record, Block text);

/* Giraph's [id, value, [[target, weight], ...]] gives the id, and each target and weight. */
bool json_split_vertex(Record *record, Block text);

#endif
