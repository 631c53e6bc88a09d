/* One value sent along all of a vertex's edges. Such sends wait in a list, and are then either
 * pushed along each sender's edges or pulled along each receiver's, whichever is less work. */
#ifndef VRT_ENGINE_SENDS_H
#define VRT_ENGINE_SENDS_H

#include "vertex_rt/engine/activate.h"
#include "vertex_rt/store/accounts.h"
#include "vertex_rt/store/reversals.h"

#define SPECIALISED static inline __attribute__((always_inline))

/* What the receiving cells hold. The last are strings or a user's meet, and are sent one by one. */
typedef enum {
    CELLS_PRESENCE,
    CELLS_INT,
    CELLS_LONG,
    CELLS_DOUBLE,
    CELLS_SUM,
    CELLS_UNGRADED
} CellKind;

/* Under a meet, values are handled as grades: words in which lower is better. NO_GRADE stands for
 * no message, and NO_SUM does for a sum, being a -0.0 that any real term changes. */
#define NO_GRADE UINT64_MAX
#define NO_SUM SIGN_BIT

typedef struct {
    CellKind kind;
    uint64_t flip; /* turns an ordered word into a grade */
    bool bitwise;  /* grades fold by AND rather than by minimum */
} Grading;

struct VrtFanOut {
    Table *table;
    const Table *edges;
    const Column *targets, *weights; /* the second may be NULL */
    uint32_t number;
    bool repeats;
    Grading grading;
    uint64_t empty_grade; /* of a cell that has no row */

    VrtValue step;             /* see vrt_stepping() */
    const char *stepping_rule; /* NULL if it does not step */

    Array vertices, values; /* per send; until sends differ, only the first value is kept */
    size_t send_count;
    uint64_t waiting_edges;
    Account *sender; /* the rule whose sends wait, for --profile */
    bool sends_differ;
    bool skips_list; /* a sum that expects to be pulled writes straight to its outbox */

    struct Splitting *splitting; /* or NULL */
    bool has_tried_splitting;

    Reversals *reversals;
    uint64_t dense_version;       /* of `edges`, when a pull last paid or would have */
    Array outbox, senders, inbox; /* a word and a bit per source, and a word per target */
};

static inline VrtVertex sender_at(const VrtFanOut *fan, size_t index)
{
    return ((const VrtVertex *)fan->vertices.data)[index];
}

static inline VrtValue value_at(const VrtFanOut *fan, size_t index)
{
    return ((const VrtValue *)fan->values.data)[fan->sends_differ ? index : 0];
}

SPECIALISED uint64_t grade_of(Grading grading, VrtValue value)
{
    if (grading.kind == CELLS_PRESENCE)
        return 0;
    return ordered_word(value, grading.kind == CELLS_DOUBLE) ^ grading.flip;
}

SPECIALISED uint64_t cell_grade(Grading grading, const void *cells, VrtVertex vertex)
{
    if (grading.kind == CELLS_PRESENCE)
        return ((const uint8_t *)cells)[vertex] ? 0 : NO_GRADE;
    return grade_of(grading, grading.kind == CELLS_INT ? VRT_I(((const int32_t *)cells)[vertex])
                                                       : ((const VrtValue *)cells)[vertex]);
}

SPECIALISED VrtValue value_of_grade(Grading grading, uint64_t grade)
{
    return ordered_value(grade ^ grading.flip, grading.kind == CELLS_DOUBLE);
}

SPECIALISED void store_grade(Grading grading, void *cells, VrtVertex vertex, uint64_t grade)
{
    if (grading.kind == CELLS_PRESENCE)
        ((uint8_t *)cells)[vertex] |= ((uint8_t *)cells)[vertex] || grade ? 0 : ROW_FRESH;
    else if (grading.kind == CELLS_INT)
        ((int32_t *)cells)[vertex] = (int32_t)value_of_grade(grading, grade).i;
    else
        ((VrtValue *)cells)[vertex] = value_of_grade(grading, grade);
}

SPECIALISED uint64_t fold_grades(Grading grading, uint64_t a, uint64_t b)
{
    return grading.bitwise ? a & b : MIN(a, b);
}

static inline void *cells_of(const Table *table)
{
    return table->width ? table->columns->values.data : table->head.state;
}

/* Remembers the last grade's key in the queue, since many cells in a row get the same. */
typedef struct {
    Derived *derived;
    uint64_t grade, key;
} Scheduler;

SPECIALISED void schedule_cell(Scheduler *scheduler, VrtVertex vertex, Grading grading)
{
    Table *table = scheduler->derived->table;
    uint64_t grade = cell_grade(grading, cells_of(table), vertex);
    if (grade != scheduler->grade) {
        scheduler->grade = grade;
        scheduler->key = key_of(priority_of(scheduler->derived, value_of_grade(grading, grade)));
    }
    table->head.state[vertex] &= (uint8_t)~ROW_FRESH;
    engine_cell_improved(scheduler->derived, vertex, scheduler->key);
}

/* Calls `function(..., grading)` with a grading whose kind the compiler knows. */
#define FOR_KIND(wanted, grading, function, ...) \
    if ((grading).kind == (wanted))              \
    function(__VA_ARGS__, (Grading){wanted, (grading).flip, (grading).bitwise})
#define FOR_MEET(grading, ...)                          \
    do {                                                \
        FOR_KIND(CELLS_PRESENCE, grading, __VA_ARGS__); \
        FOR_KIND(CELLS_INT, grading, __VA_ARGS__);      \
        FOR_KIND(CELLS_LONG, grading, __VA_ARGS__);     \
        FOR_KIND(CELLS_DOUBLE, grading, __VA_ARGS__);   \
    } while (0)

/* `weights` may be NULL. The second is for a value that needs no special care. */
VrtFanOut *fan_out_new(Table *table, const Table *edges, const Column *targets,
                       const Column *weights);
void fan_out_send(VrtFanOut *fan, VrtVertex vertex, VrtValue value);

/* Whether equal sends along so many edges are best pulled. If so, the edges are laid out for it. */
bool fan_out_may_pull(VrtFanOut *fan, uint64_t edges);

/* Each delivers the waiting sends. */
void push_sends(const VrtFanOut *fan);
void pull_meets(VrtFanOut *fan);
void pull_sums(VrtFanOut *fan);
void push_witnesses(const VrtFanOut *fan);
void pull_witnesses(VrtFanOut *fan); /* only if all sends are equal */

/* Sets their bits in `senders`. */
void mark_senders(VrtFanOut *fan);

/* Sizes the outbox for the slices. */
void pull_sums_prepare(VrtFanOut *fan);

#endif
