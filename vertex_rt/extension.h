/* What a program of s2bsp's own, such as `s2bsp network`, may use beyond the public header and
 * base/.
 *
 * Such a program drives its epochs by hand: it goes through its own vertices, sends on hops, and
 * keeps arrays of its own beside the tables. This header is not installed, and may change. */
#ifndef VRT_EXTENSION_H
#define VRT_EXTENSION_H

#include "bsp/launch.h"
#include "bsp/world.h"
#include "vertex_rt/base/array.h"
#include "vertex_rt/base/flags.h"
#include "vertex_rt/s2bsp.h"

/* ---- The run ---- */

/* Before vrt_run(): `translate` is called once in each process, and turns the NULL-terminated
 * arguments into options of run. By then an error is printed once, however many ranks there are. */
void vrt_use_own_options(char **(*translate)(char **arguments));

/* Adds those of the flags that run has to `words`. The ones that describe an input are for `table`.
 */
void vrt_pass_flags(GPtrArray *words, const Flags *flags, const char *table);

/* No output may replace this file, which may be NULL. `what` is for the message. */
void vrt_reads_file(const char *path, const char *what);

/* Further fields of --stats. Give them on every rank. */
void vrt_add_count(const char *name, int64_t count);
void vrt_add_text(const char *name, const char *text);

/* ---- Vertices ---- */

bool vrt_owns(const VrtSpace *space, VrtVertex vertex);

/* This rank's first own vertex from `vertex` on, or VRT_NONE. */
VrtVertex vrt_next_own(const VrtSpace *space, VrtVertex vertex);

/* For a range space that has no vertex yet. */
void vrt_set_range(VrtSpace *space, int64_t low, int64_t high);

/* An attached array has an element for each vertex. Detaching it frees it. */
void vrt_attach(VrtSpace *space, Array *array);
void vrt_detach(VrtSpace *space, Array *array);

/* ---- Tables ---- */

/* A growing table's rows on this rank are numbered in the order that they came. */
VrtRow vrt_row_count(const VrtTable *table);
VrtVertex vrt_row_vertex(const VrtTable *table, VrtRow row);

/* `column` counts from the first after the key. */
VrtValue vrt_value(const VrtTable *table, VrtRow row, int column);

/* Frees the rows of a table that is no longer needed. */
void vrt_drop_rows(VrtTable *table);

/* ---- Epochs ---- */

/* After the epoch's last vrt_derive(): from now on the program may send. */
void vrt_start_sending(void);

/* Call it between vertices, so that other ranks' messages are taken in time. */
void vrt_poll(void);

#endif
