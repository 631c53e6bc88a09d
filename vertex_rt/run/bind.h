/* Matches the names in the options with the program's constants and tables. */
#ifndef VRT_RUN_BIND_H
#define VRT_RUN_BIND_H

#include "vertex_rt/io/load.h"
#include "vertex_rt/run/options.h"

/* Call before the program declares anything: it asks for its constants meanwhile. */
void bind_constants(const Options *options);
void bind_check_constants(void);

/* The table that `option` names, among those with none of the `excluded` traits. */
Table *bind_table(const char *option, const Setting *setting, unsigned excluded);

/* Of Input, one per file. */
GArray *bind_inputs(const Options *options);

/* Those of one table, which need not be the program's. */
GArray *bind_inputs_of(Table *table, const Options *options);

/* Of Table, one for each of options->outputs. */
GPtrArray *bind_outputs(const Options *options);

/* Gives the tables of --bloom their filters. Call it after bind_outputs(). */
void bind_filters(const Options *options);

#endif
