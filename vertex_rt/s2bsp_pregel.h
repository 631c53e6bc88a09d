/* The Pregel API, for vertex programs written by hand. docs/pregel-api.md is its manual.
 *
 * A call that is made at the wrong time, or with a wrong size or index, stops the run. */
#ifndef VRT_S2BSP_PREGEL_H
#define VRT_S2BSP_PREGEL_H

#include "s2bsp_values.h"

#include <stdio.h>

/* Where ids are strings, this stands for one on the present rank only: send pregel_name(id). */
typedef int64_t PregelId;

typedef struct {
    const void *data; /* aligned to 8 bytes */
    size_t size;
} PregelMessage;

/* What compute() is given. It and all that it points to last until compute() returns. */
typedef struct {
    PregelId id;
    void *value; /* value_size bytes that are kept between supersteps, at first zero */
    size_t edge_count;
    const PregelMessage *messages; /* sent in the last superstep, in no order */
    size_t message_count;
} PregelVertex;

/* Folds `message` into `into`. It may be applied in any order and grouping, on any rank. */
typedef void PregelCombiner(void *into, const void *message);

PregelCombiner pregel_min_long, pregel_max_long, pregel_sum_long;
PregelCombiner pregel_min_double, pregel_max_double, pregel_sum_double;

/* Prints a value or a message for the page of --trace. A value that prints nothing is not drawn. */
typedef void PregelShow(FILE *to, const void *data, size_t size);

PregelShow pregel_show_longs, pregel_show_doubles;

/* Only `setup` and `compute` are required. */
typedef struct {
    void (*setup)(void);                        /* once per process, before anything else */
    void (*compute)(PregelVertex *vertex);      /* each superstep, for each active vertex */
    void (*master)(void);                       /* before each superstep, on rank 0 */
    void (*write_vertex)(PregelVertex *vertex); /* at the end, for each vertex */
    void (*write_totals)(void);                 /* after those, on rank 0 */
    size_t value_size;
    PregelCombiner *combiner;
    size_t message_size;                   /* of every message, if there is a combiner */
    PregelShow *show_value, *show_message; /* by default bytes, or as a built-in combiner reads */
    /* Checkpoints copy a value's bytes. One that holds a pointer or a name's id needs these. */
    void (*save_value)(FILE *to, const void *value);
    void (*load_value)(FILE *from, void *value); /* which is zero at first */
} PregelProgram;

/* Takes the options of `s2bsp run`, and returns the exit status. */
int pregel_run(int argc, char **argv, const PregelProgram *program);

/* ---- In setup(). A table is declared as in a rule program: "Edge(long s, long t)". ---- */

typedef enum { PREGEL_DIRECTED, PREGEL_UNDIRECTED } PregelDirection;

/* Two ids, and optionally a double as the edge's value. Every id in it is a vertex. */
void pregel_edge_input(const char *declaration, PregelDirection direction);

/* Further vertices: an id, and optionally a long or a double that its value then starts with. */
void pregel_vertex_input(const char *declaration);

/* The value that -D gives to the name, or `otherwise`. */
int64_t pregel_long_constant(const char *name, int64_t otherwise);
double pregel_double_constant(const char *name, double otherwise);
const char *pregel_string_constant(const char *name, const char *otherwise);

/* A table that is printed like a query, and that -o can name. */
typedef const struct PregelOutputSpec *PregelOutput;
PregelOutput pregel_output(const char *declaration);

typedef enum {
    PREGEL_LONG_SUM,
    PREGEL_LONG_MIN,
    PREGEL_LONG_MAX,
    PREGEL_DOUBLE_SUM,
    PREGEL_DOUBLE_MIN,
    PREGEL_DOUBLE_MAX,
} PregelAggregation;

/* A regular aggregator starts afresh in each superstep. A persistent one goes on. */
typedef const struct PregelAggregatorSpec *PregelAggregator;
PregelAggregator pregel_aggregator(const char *name, PregelAggregation aggregation);
PregelAggregator pregel_persistent_aggregator(const char *name, PregelAggregation aggregation);

/* ---- The run ---- */

int64_t pregel_superstep(void);    /* from 0 */
int64_t pregel_vertex_count(void); /* of the whole graph, when the superstep began */
int64_t pregel_edge_count(void);

/* The vertex does not run again unless it is sent a message. */
void pregel_vote_to_halt(PregelVertex *vertex);

/* In master(): no further superstep runs. */
void pregel_halt(void);

/* Where ids are strings. */
const char *pregel_name(PregelId id);
PregelId pregel_id(const char *name);

/* ---- Edges, numbered from 0 in no order ---- */

PregelId pregel_edge_target(const PregelVertex *vertex, size_t edge);
double pregel_edge_value(const PregelVertex *vertex, size_t edge); /* 1 if the input has none */

/* These change the running vertex at once. Removing an edge gives the last one its number. */
void pregel_set_edge_value(PregelVertex *vertex, size_t edge, double value);
void pregel_add_edge(PregelVertex *vertex, PregelId target, double value);
void pregel_remove_edge(PregelVertex *vertex, size_t edge);

/* These take effect before the next compute(), in this order. A new vertex is active. */
void pregel_request_remove_edges(PregelId source, PregelId target);
void pregel_request_remove_vertex(PregelId id); /* with its edges, but not those that lead to it */
void pregel_request_add_vertex(PregelId id);    /* unless it exists */
void pregel_request_add_edge(PregelId source, PregelId target, double value);

/* ---- Messages: copies of `count` items. One for a vertex that does not exist creates it. ---- */

#define pregel_send(id, items, count) pregel_send_bytes(id, items, (count) * sizeof *(items))
#define pregel_send_along(vertex, edge, items, count) \
    pregel_send_bytes_along(vertex, edge, items, (count) * sizeof *(items))
#define pregel_send_to_all(vertex, items, count) \
    pregel_send_bytes_to_all(vertex, items, (count) * sizeof *(items))
#define pregel_send_to_many(ids, id_count, items, count) \
    pregel_send_bytes_to_many(ids, id_count, items, (count) * sizeof *(items))

void pregel_send_bytes(PregelId id, const void *data, size_t size);
void pregel_send_bytes_along(const PregelVertex *vertex, size_t edge, const void *data,
                             size_t size);

/* These two store the message once per rank, however many vertices get it. */
void pregel_send_bytes_to_all(const PregelVertex *vertex, const void *data, size_t size);
void pregel_send_bytes_to_many(const PregelId *ids, size_t id_count, const void *data, size_t size);

static inline size_t pregel_item_count(const PregelMessage *message, size_t item_size)
{
    if (message->size % item_size)
        vrt_fail(NULL, "a message of %zu bytes is read as items of %zu", message->size, item_size);
    return message->size / item_size;
}

/* Runs its statement with `const Type *name` at each message, which has `name_count` items. */
#define PREGEL_EACH_MESSAGE(Type, name, vertex)                                                 \
    for (size_t name##_at = 0, name##_count = 0, name##_once = 1; name##_once; name##_once = 0) \
        for (const Type *name;                                                                  \
             name##_at < (vertex)->message_count &&                                             \
             (name##_count = pregel_item_count(&(vertex)->messages[name##_at], sizeof(Type)),   \
             name = (vertex)->messages[name##_at].data, (void)name, (void)name##_count, 1);     \
             name##_at++)

/* ---- Aggregators. What vertices add in one superstep can be read from the next. ---- */

void pregel_aggregate_long(PregelAggregator aggregator, int64_t value);
void pregel_aggregate_double(PregelAggregator aggregator, double value);
int64_t pregel_aggregated_long(PregelAggregator aggregator);
double pregel_aggregated_double(PregelAggregator aggregator);

/* In master(): what the vertices will read in the coming superstep. */
void pregel_set_aggregated_long(PregelAggregator aggregator, int64_t value);
void pregel_set_aggregated_double(PregelAggregator aggregator, double value);

/* ---- Results ---- */

/* pregel_write(output, a, b, ...) adds a row of up to 8 integers, doubles or C strings. */
#define pregel_write(output, ...)                                               \
    pregel_write_row(output, (const PregelField[]){PREGEL_FIELDS(__VA_ARGS__)}, \
                     sizeof((PregelField[]){PREGEL_FIELDS(__VA_ARGS__)}) / sizeof(PregelField))

typedef struct {
    VrtType type;
    VrtValue value;
} PregelField;

void pregel_write_row(PregelOutput output, const PregelField *fields, size_t count);
PregelField pregel_long_field(int64_t value);
PregelField pregel_double_field(double value);
PregelField pregel_string_field(const char *value);

// clang-format off
#define PREGEL_FIELD(x)                                                          \
    _Generic((x), float: pregel_double_field, double: pregel_double_field,       \
             char *: pregel_string_field, const char *: pregel_string_field,     \
             default: pregel_long_field)(x)
#define PREGEL_FIELDS(...) PREGEL_NINTH(__VA_ARGS__, PREGEL_8, PREGEL_7, PREGEL_6, PREGEL_5, \
                                        PREGEL_4, PREGEL_3, PREGEL_2, PREGEL_FIELD, 0)(__VA_ARGS__)
#define PREGEL_NINTH(a, b, c, d, e, f, g, h, ninth, ...) ninth
#define PREGEL_2(x, ...) PREGEL_FIELD(x), PREGEL_FIELD(__VA_ARGS__)
#define PREGEL_3(x, ...) PREGEL_FIELD(x), PREGEL_2(__VA_ARGS__)
#define PREGEL_4(x, ...) PREGEL_FIELD(x), PREGEL_3(__VA_ARGS__)
#define PREGEL_5(x, ...) PREGEL_FIELD(x), PREGEL_4(__VA_ARGS__)
#define PREGEL_6(x, ...) PREGEL_FIELD(x), PREGEL_5(__VA_ARGS__)
#define PREGEL_7(x, ...) PREGEL_FIELD(x), PREGEL_6(__VA_ARGS__)
#define PREGEL_8(x, ...) PREGEL_FIELD(x), PREGEL_7(__VA_ARGS__)
// clang-format on

#endif
