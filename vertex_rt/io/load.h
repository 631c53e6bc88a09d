/* Loads the input files into their tables. */
#ifndef VRT_IO_LOAD_H
#define VRT_IO_LOAD_H

#include "vertex_rt/io/scan.h"
#include "vertex_rt/store/feed.h"

/* Collective. `inputs` is of Input, and `feeds` of Feed. Afterwards the tables that no rule derives
 * can be read. With `digests`, each table gets its input_digest. */
void load_inputs(const GArray *inputs, const GArray *feeds, bool digests);

/* ---- locate.c ---- */

/* Collective: the same inputs on every rank, each with its size and its readers. */
GArray *inputs_locate(const GArray *inputs);

/* This rank's place among the readers, which is not below their number if it is none. */
static inline int input_reader(const Input *input)
{
    return bsp_rank() < input->first_reader ? input->readers : bsp_rank() - input->first_reader;
}

/* ---- deliver.c: takes parsed rows to the ranks that own their keys ---- */

typedef struct {
    Table *table, *target;
    Shape shape;
    bool digests;
    /* If hubs are spread, per entry of the sharding's: 0 until it is met, then its name or 1. */
    VrtValue *hub_states;
    Array held; /* of VrtValue: records that have arrived, and are yet to be stored */
    size_t held_values;
    Array decoded, strings; /* of VrtValue and WireString: scratch for held records with strings */
} Delivery;

/* Collective: starts a superstep in which the ranks send each other rows of the table. */
void delivery_begin(Delivery *delivery, Table *table, bool digests);
void delivery_go_on(Delivery *delivery); /* likewise, for further rows */
RowSink delivery_send;
void delivery_end(Delivery *delivery); /* ends the superstep */

/* ---- notes.c ---- */

typedef struct {
    int64_t file; /* its place among the inputs */
    char *text;
} Note;

/* Collective: prints each text once, for the first file that it is about. `notes` is of Note. */
void notes_print(const GArray *inputs, const GArray *notes);

/* ---- sample.c ---- */

/* Collective: chooses how hashed spaces are sharded, from a sample of the inputs' keys. */
void sample_choose_sharding(const GArray *inputs, const GArray *feeds);

/* ---- renumber.c ---- */

/* Renumbers the vertices of the spaces that loading has begun, and seals the tables that no rule
 * derives. */
void layout_loaded_tables(void);

#endif
