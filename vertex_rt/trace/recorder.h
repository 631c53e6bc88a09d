/* Records what an engine does, for the page of --trace. It knows vertices, messages and rows only
 * as text. Each rank records its own events, and a step is all that precedes trace_end_step(). */
#ifndef VRT_TRACE_RECORDER_H
#define VRT_TRACE_RECORDER_H

#include <stdbool.h>

/* Past any of these, recording stops and the page has only charts. */
enum { TRACE_MOST_VERTICES = 200, TRACE_MOST_STEPS = 2000, TRACE_MOST_EVENTS = 100000 };

/* Without a name it is no vertex: the program itself as a sender, or the holder of global rows. */
typedef struct {
    const char *name;
    int rank;
} TraceVertex;

/* `values` leaves out the vertex. */
typedef struct {
    const char *table, *values;
} TraceRow;

typedef enum {
    TRACE_DELIVERED, /* as it is, with no combiner */
    TRACE_FOLDED,    /* into a total, such as a sum */
    TRACE_KEPT,
    TRACE_DROPPED,
    TRACE_COMPETES, /* kept if the receiver comes to hold it as a row, and otherwise dropped */
} TraceFate;

typedef struct {
    const char *label, *note; /* the note may be NULL */
    bool is_input;            /* the state before anything has run */
    bool starts_afresh;       /* the tables that it sends to were empty when it began */
    const char *round;        /* the number of its round, or NULL outside of loops */
} TraceStep;

/* Every rank starts and finishes. All other calls do nothing unless trace_is_on(). */
void trace_start(void);
bool trace_is_on(void);

void trace_edge(TraceVertex from, TraceVertex to, const char *label);

/* `cause` is the changed row that the vertex acts on, or has no table. */
void trace_ran(TraceVertex vertex, const char *rule, TraceRow cause);
void trace_message(TraceVertex from, TraceVertex to, TraceRow message, TraceFate fate);

/* State all of this rank's rows before each step ends; only the changes are stored. Unless the
 * table `repeats` rows, equal ones count as one. */
void trace_row(TraceVertex vertex, TraceRow row, bool repeats);

/* The vertex has not halted when the step ends. `bucket` may be NULL; low `order` is listed first.
 */
void trace_waiting(TraceVertex vertex, const char *bucket, double order);

/* Every rank ends the same steps, though none waits for another. */
void trace_end_step(TraceStep step);

/* For work without barriers: ends a step of this rank alone. The slices before a trace_end_step()
 * are shown in the order of the ranks' clocks. */
void trace_end_slice(TraceStep step);

/* Collective. On rank 0, returns the recording as one line of JSON, with the series of
 * base/series.h, for trace_write_page(); free it with g_free(). Elsewhere returns NULL. */
char *trace_finish(const char *program, const char *mode);

#endif
