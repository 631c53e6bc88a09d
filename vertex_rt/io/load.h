/* Loads the input files into their tables. */
#ifndef VRT_IO_LOAD_H
#define VRT_IO_LOAD_H

#include "vertex_rt/io/reader.h"
#include "vertex_rt/store/table.h"

typedef struct {
    Table *table;
    const char *path;
    bool undirected;
} Input;

/* Collective. `inputs` is of Input. Afterwards the tables that no rule derives can be read. */
void load_inputs(const GArray *inputs);

/* ---- sample.c ---- */

/* Collective: chooses how hashed spaces are sharded, from a sample of the inputs' keys. */
void sample_choose_sharding(const GArray *inputs);

/* ---- layout.c ---- */

/* Renumbers the vertices that loading has made, and seals the tables that no rule derives. */
void layout_loaded_tables(void);

#endif
