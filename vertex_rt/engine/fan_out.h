/* One value sent along all of a vertex's edges. Such sends wait in a list, and are then either
 * pushed along each sender's edges or pulled along each receiver's, whichever is less work. */
#ifndef VRT_ENGINE_FAN_OUT_H
#define VRT_ENGINE_FAN_OUT_H

#include "vertex_rt/engine/engine.h"
#include "vertex_rt/store/reverse.h"

#define SPECIALISED static inline __attribute__((always_inline))

/* What the receiving cells hold. */
typedef enum { CELLS_PRESENCE, CELLS_INT, CELLS_LONG, CELLS_DOUBLE, CELLS_SUM } CellKind;

/* Under a meet, values are handled as grades: words in which lower is better. NO_GRADE stands for
 * no message, and NO_SUM does for a sum, being a -0.0 that any real term changes. */
#define NO_GRADE UINT64_MAX
#define NO_SUM SIGN_BIT

typedef struct {
    CellKind kind;
    uint64_t flip; /* turns an ordered word into a grade */
    bool bitwise;  /* grades fold by AND rather than by minimum */
} Grading;

typedef struct {
    VrtVertex vertex;
    VrtValue value;
} Send;

struct VrtFanOut {
    Table *table;
    const Table *edges;
    const Column *targets;
    bool repeats;
    Grading grading;
    uint64_t empty_grade; /* of a cell that has no row */

    Array sends;
    size_t send_count;
    uint64_t waiting_edges;

    Reverse *reverse;        /* shared by the fan-outs over the same edges */
    uint64_t pushed_version; /* of `edges`, when most of them were last pushed along */
    Array outbox, inbox;     /* a word per source, and per target */
};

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

SPECIALISED uint64_t fold_grades(Grading grading, uint64_t a, uint64_t b)
{
    return grading.bitwise ? a & b : MIN(a, b);
}

static inline void *cells_of(const Table *table)
{
    return table->width ? table->columns->values.data : table->head.state;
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

/* push.c and pull.c: deliver the waiting sends. */
void push_sends(const VrtFanOut *fan);
void pull_sends(VrtFanOut *fan);

#endif
