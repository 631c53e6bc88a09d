/* The structures of Apache Arrow's C data and stream interfaces, whose layout that project fixes.
 * Each is released by calling its `release`, which then is NULL. */
#ifndef TOOLS_CLIENT_ARROW_H
#define TOOLS_CLIENT_ARROW_H

#include <stdint.h>

typedef struct ArrowSchema {
    const char *format, *name, *metadata;
    int64_t flags, n_children;
    struct ArrowSchema **children, *dictionary;
    void (*release)(struct ArrowSchema *schema);
    void *private_data;
} ArrowSchema;

/* The first of `buffers` has a bit for each row that is not null, or is NULL if none is. */
typedef struct ArrowArray {
    int64_t length, null_count, offset, n_buffers, n_children;
    const void **buffers;
    struct ArrowArray **children, *dictionary;
    void (*release)(struct ArrowArray *array);
    void *private_data;
} ArrowArray;

/* The first two return an errno. A batch that is released already marks the end. */
typedef struct ArrowArrayStream {
    int (*get_schema)(struct ArrowArrayStream *stream, ArrowSchema *schema);
    int (*get_next)(struct ArrowArrayStream *stream, ArrowArray *batch);
    const char *(*get_last_error)(struct ArrowArrayStream *stream);
    void (*release)(struct ArrowArrayStream *stream);
    void *private_data;
} ArrowArrayStream;

#endif
