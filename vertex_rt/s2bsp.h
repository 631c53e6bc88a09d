/* The vertex runtime's public interface: all that a generated program includes.
 *
 * A program declares its tables, then evaluates them epoch by epoch. Every rank runs the same
 * calls in the same order, each on its own share of the vertices. With -t, each thread counts as a
 * rank. The header declares no name outside the prefixes vrt_, Vrt and VRT_, so that programs can
 * keep their users' names. */
#ifndef VRT_S2BSP_H
#define VRT_S2BSP_H

#include "s2bsp_epochs.h"
#include "s2bsp_loops.h"
#include "s2bsp_sending.h"
#include "s2bsp_tables.h"
#include "s2bsp_values.h"

#define VRT_VERSION "0.1.0"

/* ---- The program ---- */

/* The C of a large program can be compiled in parts, each on a core of its own: once for each
 * VRT_PART from 0 to VRT_PARTS - 1. Its functions are numbered, and dealt out in turn. */
#ifndef VRT_PARTS
#define VRT_PARTS 1
#define VRT_PART 0
#endif
#define VRT_IN_PART(number) ((number) % VRT_PARTS == VRT_PART)
#define VRT_SHARED(number) __asm__("vrt_shared_" #number)

/* For a long function that is not worth the compiler's time. */
#ifdef __clang__
#define VRT_UNOPTIMIZED __attribute__((optnone))
#else
#define VRT_UNOPTIMIZED __attribute__((optimize("O0")))
#endif

typedef struct {
    size_t size; /* of VrtTables. Each thread gets its own, zeroed. */
    VrtPhase *declare, *evaluate;
    bool has_foreign_code; /* which may not be thread-safe, so it runs on processes */
} VrtProgram;

/* Before vrt_run(): the foreign code is thread-safe, so -t applies. */
void vrt_allow_threads(void);

/* Before vrt_run(): nearly all of the work is in rules that several threads can run on one shard.
 * So many threads need only a few shards; see vrt_all_vertices(). They get half as many if each
 * shard `copies_rows` of the others by vrt_fetch(). */
void vrt_suits_crews(bool copies_rows);

/* Before vrt_run(): the rules were rewritten or reordered, so --no-optimize is refused. */
void vrt_is_optimized(void);

/* Before vrt_run(): a run whose -i names a table in `inputs`, or whose -o or --bloom names one in
 * `outputs`, calls these two functions and not the program's. Spaces separate the names. If the
 * functions are NULL, such a run is refused. */
void vrt_run_whole_for(const char *inputs, const char *outputs, VrtPhase *declare,
                       VrtPhase *evaluate);

/* Zeroed memory that lasts for the run. */
void *vrt_allocate(size_t size);

/* Reads the options, starts the ranks, calls `declare`, loads the inputs, calls `evaluate` and
 * writes the results. Returns the exit status. */
int vrt_run(char **argv, VrtProgram code);

/* Likewise for a program with one state per process, which cannot have threads. */
int vrt_main(int argc, char **argv, VrtTables *db, VrtPhase *declare, VrtPhase *evaluate);

/* Whether -D sets the constant `name`. */
bool vrt_is_defined(const char *name);

/* The value that -D gives to `name`. Stops the run if it gives none. */
VrtValue vrt_defined(const char *name, VrtType type, const char *where);

/* ---- Queries ---- */

/* Prints the table once the program has been evaluated. One without columns prints a Boolean. */
typedef struct VrtQuery VrtQuery;

VrtQuery *vrt_query(const char *title, VrtTable *table);

/* For --answer: a word for each column, where the query does not call them as the table does. */
void vrt_name_columns(VrtQuery *query, const char *names);
void vrt_order_by(VrtQuery *query, int column, bool descending);
void vrt_limit(VrtQuery *query, int64_t rows, const char *where);

/* ---- Checkpoints: called by `declare`, which keeps the strings ---- */

/* `rules` stands for what the program means, and `plan` for the order of its calls. Without this, a
 * program is known by VRT_SOURCE_DIGEST, or failing that by its executable. */
void vrt_identify_program(const char *rules, const char *plan);
void vrt_identify_constant(const char *name, VrtType type, VrtValue value);

/* For a table that its name does not describe. */
void vrt_identify_table(VrtTable *table, const char *definition);

/* ---- Tracing: what a program that is translated for --trace reports ---- */

/* Call it before vrt_run(), which otherwise refuses --trace. `program` titles the page. */
void vrt_allow_trace(const char *program);

/* Called by `declare`: the page is not to show the table's rows. */
void vrt_trace_hide(VrtTable *table);

/* A rule begins at a vertex, at none if `space` is NULL, or from a changed row; and it returns. If
 * `rule` is NULL, neither it nor its messages are shown. */
void vrt_trace_rule(const char *rule, const VrtSpace *space, VrtVertex vertex);
void vrt_trace_change(const char *rule, const VrtTable *table, VrtVertex vertex, VrtRow row,
                      VrtValue changed);
void vrt_trace_return(void);

/* A row is about to be sent. It is given as for vrt_put_resolved(). */
void vrt_trace_put(const VrtTable *table, VrtVertex vertex, const VrtValue *row);

/* Likewise a hop's message. `names` has a word for each of `fields`. */
void vrt_trace_hop(const VrtSpace *space, VrtVertex vertex, const char *names, const char *fields,
                   const VrtValue *message);

/* ---- Reading text ---- */

/* The lines of a file. With `shared`, every rank makes the same call and gets a part of them. */
typedef struct VrtLines VrtLines;

VrtLines *vrt_open_lines(VrtString path, bool shared, const char *where);

/* Returns false, and frees `lines`, after the last line. */
bool vrt_next_line(VrtLines *lines, VrtString *line);

#include "s2bsp_short.h"

#endif
