/* The ways to send a row or a message. Part of the public interface: include s2bsp.h. */
#ifndef VRT_S2BSP_SENDING_H
#define VRT_S2BSP_SENDING_H

#include "s2bsp_tables.h"

/* Messages that this rank has sent, before any combining. */
extern _Thread_local uint64_t vrt_messages;

extern _Thread_local const char *vrt_running_rule;
extern _Thread_local bool vrt_profiling;
void vrt_profile_rule(const char *where, const VrtTable *head) __attribute__((cold));

/* Says which rule begins, for --profile and for the error if memory runs out. */
static inline void vrt_enter_rule(const char *where, const VrtTable *head)
{
    vrt_running_rule = where;
    if (vrt_profiling)
        vrt_profile_rule(where, head);
}

/* Adds a row, given without its key, to a table of the current epoch. An aggregate combines it. */
void vrt_put(VrtTable *table, VrtVertex vertex, const VrtValue *row);

/* Likewise, but `row` has vertices rather than ids in the address columns. */
void vrt_put_resolved(VrtTable *table, VrtVertex vertex, const VrtValue *row);

/* VRT_SORTED without floating columns: adds a row whose columns the caller then writes, unless the
 * row needs vrt_put(), as another rank's does. Then it returns VRT_NONE. */
static inline VrtRow vrt_try_appending(VrtTable *table, VrtVertex vertex)
{
    if (vertex >= table->appends_below || table->count == table->capacity)
        return VRT_NONE;
    table->vertices[table->count] = vertex;
    return table->count++;
}

/* VRT_PAIRS: sends `vertex` each partner in `rows` of an address column, which may move meanwhile.
 */
void vrt_put_partners(VrtTable *table, VrtVertex vertex, VrtVertex *const *column, VrtSpan rows);

/* VRT_CELLS, outside replicated spaces and recursive epochs: makes the vertex's row exist. A new
 * $sum is 0, and the caller adds to it. */
static inline void vrt_touch(VrtTable *table, VrtVertex vertex)
{
    ((bool *)table->state)[vertex] = true; /* a store of a byte could change any pointer */
}

/* VRT_CELLS of a VRT_TALLY: whether the vertex has a total that is yet to be acted on, or sent to
 * its owner. The caller may then add a term that is not negative. */
static inline bool vrt_is_waiting(const VrtTable *table, VrtVertex vertex)
{
    return table->state[vertex] & 2;
}

/* VRT_CELLS with a recursive $sum of doubles, which is `sums`: adds the term, unless the runtime
 * must hear of it by vrt_put(). While all rows are swept in turn, it never need. While there are
 * `increments`, it need not if the row is waiting to pass its own on. */
static inline bool vrt_try_adding(VrtTable *table, double *sums, VrtVertex vertex, double term)
{
    double sum = sums[vertex] + term;
    if (term < table->least_term || !vrt_is_finite(sum))
        return false;
    if (table->is_swept)
        vrt_touch(table, vertex);
    else if (table->increments && vrt_is_waiting(table, vertex))
        table->increments[vertex] += term;
    else
        return false;
    sums[vertex] = sum;
    return true;
}

/* A fan-out sends one value to every vertex in an address column of a vertex's rows in the sealed
 * table `edges`; `column` counts the key. `table` has cells with no column, or with a $sum of
 * doubles, or with a meet. A $min or $max may have one witness, which gets the sender's id. The
 * values arrive within the superstep, pushed or pulled. `repeats` hints that many supersteps will
 * use it. */
typedef struct VrtFanOut VrtFanOut;

VrtFanOut *vrt_fan_out(VrtTable *table, const VrtTable *edges, int column, bool repeats);

/* For a $sum along edges with three columns: each vertex gets the value times its edge's `weights`.
 */
VrtFanOut *vrt_weighted(VrtFanOut *fan, int weights);

/* Says that the table is alone in its epoch, and that its compute() does nothing but send to such
 * fan-outs: its $min or $max plus `step`, which is the same for all of them. A table without a
 * column ignores that. The epoch may then run as a breadth-first search, without calling compute().
 * `where` is the rule's place. */
VrtFanOut *vrt_stepping(VrtFanOut *fan, VrtValue step, const char *where);

void vrt_send_to_all(VrtFanOut *fan, VrtVertex vertex, VrtValue value);

/* An accumulator adds up the rows of one vertex at a time, for a VRT_GROWING table with an address
 * column and a $sum. It has a sum for each address, so a term costs no search. */
typedef struct {
    VrtValue *sums;
    bool *is_used;
    VrtVertex *used;
    size_t count;
} VrtAccumulator;

VrtAccumulator *vrt_accumulator(VrtTable *table);

/* The caller adds its term to the sum. */
static inline VrtValue *vrt_sum_for(VrtAccumulator *sums, VrtVertex address)
{
    sums->used[sums->count] = address;
    sums->count += !sums->is_used[address];
    sums->is_used[address] = true;
    return &sums->sums[address];
}

/* In the first superstep, and as its only source of rows: `rules` runs on each own vertex, and what
 * it has added up becomes that vertex's rows. */
void vrt_gather(VrtAccumulator *sums, void (*rules)(VrtTables *db, VrtVertex vertex));

/* Likewise, if `rules` do nothing at a vertex without rows in one of `starts`, which end in NULL.
 */
void vrt_gather_from(VrtAccumulator *sums, void (*rules)(VrtTables *db, VrtVertex vertex),
                     VrtTable *const *starts);

/* A hop carries the variables of a half-evaluated rule to the vertex that holds its next rows. */
typedef struct VrtHop VrtHop;
typedef void VrtReceive(VrtTables *db, VrtVertex vertex, const VrtValue *message);

/* `fields` has a letter per value: i, f or s, as in VrtValue. `depth` counts from 1, and `receive`
 * may send only on deeper hops. */
VrtHop *vrt_hop(VrtSpace *space, int depth, const char *fields, VrtReceive *receive);
void vrt_send(VrtHop *hop, VrtVertex vertex, const VrtValue *message);

#endif
