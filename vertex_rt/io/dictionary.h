/* The Python dictionary that networkx writes after an edge: {'weight': 3.5, 'color': 'red'}. */
#ifndef VRT_IO_DICTIONARY_H
#define VRT_IO_DICTIONARY_H

#include "vertex_rt/io/cells.h"

/* Splits a line into its two vertices, and then each key and its value. Returns false if the line
 * is not of that form. */
bool dictionary_split_edge(Record *record, Block text, char separator);

#endif
