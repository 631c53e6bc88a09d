/* A session keeps tables in memory, and answers one query after another. Link with the flags that
 * `pkg-config --cflags --libs s2bsp-session` prints. docs/sessions.md is the manual.
 *
 * The work is done in processes that the session starts, and that end when it is closed or its
 * client dies. The library itself never exits, prints or installs a signal handler. Use a session
 * from one thread at a time, but for s2bsp_interrupt(). */
#ifndef S2BSP_SESSION_H
#define S2BSP_SESSION_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct S2bspSession S2bspSession;

typedef enum {
    S2BSP_OK,
    S2BSP_ERROR,  /* in the rules, the data or the run */
    S2BSP_MISUSE, /* of a call or an option */
    S2BSP_NO_MEMORY,
    S2BSP_INTERRUPTED,
    S2BSP_WORKER_LOST, /* the next call starts new workers, which load the files again */
    S2BSP_CLOSED,      /* the session has ended, or never began; only s2bsp_close() is of use */
} S2bspStatus;

typedef enum { S2BSP_INT, S2BSP_LONG, S2BSP_FLOAT, S2BSP_DOUBLE, S2BSP_STRING } S2bspType;

/* `values` is an array of int32_t, int64_t, float or double. For strings it is their bytes, without
 * NULs between them, and row i is from offsets[i] up to offsets[i + 1]. */
typedef struct {
    const char *name; /* of the query's variable; s2bsp_append() ignores it */
    S2bspType type;
    const void *values;
    const int64_t *offsets;
} S2bspColumn;

/* The answer to a query, in the order that `s2bsp run` prints it. A query without variables has no
 * columns, and one row if it holds. */
typedef struct S2bspResult {
    const char *title;
    int64_t row_count;
    int column_count;
    const S2bspColumn *columns;
    const char *statistics;   /* the JSON of --stats, for the run that found the answer */
    struct S2bspResult *next; /* the answer to the next query, or NULL */
} S2bspResult;

/* Every list of words ends in NULL, and a list of options may be NULL. */

/* `options` are those of `s2bsp shell`, such as {"-n", "4", NULL}. Even on failure it gives a
 * session, to ask for the error and to close, unless there is no memory for one. */
S2bspStatus s2bsp_open(const char *const *options, S2bspSession **session);
void s2bsp_close(S2bspSession *session);

/* Adds the statements of `text` to the program: all of them, or on an error none. Then answers its
 * queries, up to the first that fails. `results` may be NULL. */
S2bspStatus s2bsp_run(S2bspSession *session, const char *text, S2bspResult **results);

/* Frees a result and those that follow it. They outlast their session. */
void s2bsp_free(S2bspResult *results);

/* Both add rows to a table. `options` describe the file, as in {"--header", "yes", NULL}. The
 * columns are in the table's order, and are copied. A number converts to any type that holds it.
 */
S2bspStatus s2bsp_load(S2bspSession *session, const char *table, const char *path,
                       const char *const *options);
S2bspStatus s2bsp_append(S2bspSession *session, const char *table, const S2bspColumn *columns,
                         int column_count, int64_t row_count);

/* The option "--undirected" also adds each row with its first two columns swapped. "--replace"
 * drops the table's earlier input, as it does for s2bsp_load(). */
S2bspStatus s2bsp_append_with(S2bspSession *session, const char *table, const S2bspColumn *columns,
                              int column_count, int64_t row_count, const char *const *options);

/* Of Arrow's C stream interface, which its producers and consumers define. */
struct ArrowArrayStream;

/* Appends all of the stream, and releases it. Its columns are chosen by their names as those of a
 * file are, or by `chosen`, which is NULL or a list as for --columns. A null in one is an error. */
S2bspStatus s2bsp_append_arrow(S2bspSession *session, const char *table,
                               struct ArrowArrayStream *stream, const char *chosen,
                               const char *const *options);

/* Fills in a stream of a copy of the one result. It fails only for lack of memory. */
S2bspStatus s2bsp_result_to_arrow(const S2bspResult *result, struct ArrowArrayStream *stream);

/* Gives a constant a value, which is written as for -D. */
S2bspStatus s2bsp_set(S2bspSession *session, const char *constant, const char *value);

/* Any other command, such as {"save", "Path", "path.csv", NULL}. */
S2bspStatus s2bsp_command(S2bspSession *session, const char *const *words, S2bspResult **results);

/* Stops the call that is running, if one is. Any thread or signal handler may call it. */
void s2bsp_interrupt(S2bspSession *session);

/* What the last call would have printed, as whole lines: its errors, and its notes and warnings.
 * Each is "" if there are none, and lasts until the next call. */
const char *s2bsp_error(const S2bspSession *session);
const char *s2bsp_notes(const S2bspSession *session);

/* During a long call, `show` is told a few times a second what the workers are doing. */
void s2bsp_on_progress(S2bspSession *session, void (*show)(void *context, const char *line),
                       void *context);

#ifdef __cplusplus
}
#endif

#endif
