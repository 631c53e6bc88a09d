/* What -i gives to the rounds of a loop's table, and what -o wants of them. Most runs ask for
 * neither, so the program has no rules for it; see vrt_rounds_in(). */
#ifndef VRT_ENGINE_ROUND_FILES_H
#define VRT_ENGINE_ROUND_FILES_H

#include "vertex_rt/store/table.h"

/* When the loop takes the table on. */
void round_files_open(VrtLoop *loop, Table *round);

/* At the end of an epoch's first superstep: sends its tables the rows that -i has for the round. */
void round_files_give(void);

/* Collective. After a round, and after the last. */
void round_files_keep(const Table *round);
void round_files_close(const Table *round);

#endif
