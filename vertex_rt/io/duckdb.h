/* DuckDB's C library, which reads and writes Parquet for us. It is loaded when it is first needed,
 * so s2bsp builds and runs without it. */
#ifndef VRT_IO_DUCKDB_H
#define VRT_IO_DUCKDB_H

#include <stdbool.h>
#include <stdint.h>

/* The room that the library needs for the result of a query. */
typedef struct {
    void *fields[6];
} DuckResult;

/* A text in a column of a chunk. A short one stands in place of `start` and `bytes`. */
typedef struct {
    uint32_t length;
    char start[4];
    const char *bytes;
} DuckText;

static inline const char *duck_bytes(const DuckText *text)
{
    return text->length <= sizeof *text - sizeof text->length
               ? (const char *)text + sizeof text->length
               : text->bytes;
}

/* Each is the library's function of that name after `duckdb_`. An int is 0 for success. */
#define DUCK_FUNCTIONS(X)                                                                         \
    X(int, create_config, void **config)                                                          \
    X(int, set_config, void *config, const char *name, const char *value)                         \
    X(void, destroy_config, void **config)                                                        \
    X(int, open_ext, const char *path, void **database, void *config, char **error)               \
    X(int, connect, void *database, void **connection)                                            \
    X(void, disconnect, void **connection)                                                        \
    X(int, query, void *connection, const char *sql, DuckResult *result)                          \
    X(int, prepare, void *connection, const char *sql, void **statement)                          \
    X(const char *, prepare_error, void *statement)                                               \
    X(int, execute_prepared_streaming, void *statement, DuckResult *result)                       \
    X(void, destroy_prepare, void **statement)                                                    \
    X(const char *, result_error, DuckResult *result)                                             \
    X(void, destroy_result, DuckResult *result)                                                   \
    X(void *, fetch_chunk, DuckResult result)                                                     \
    X(void, destroy_data_chunk, void **chunk)                                                     \
    X(uint64_t, data_chunk_get_size, void *chunk)                                                 \
    X(void *, data_chunk_get_vector, void *chunk, uint64_t column)                                \
    X(void *, vector_get_data, void *vector)                                                      \
    X(uint64_t *, vector_get_validity, void *vector)                                              \
    X(int, appender_create, void *connection, const char *schema, const char *table, void **made) \
    X(int, append_int64, void *appender, int64_t value)                                           \
    X(int, append_double, void *appender, double value)                                           \
    X(int, append_varchar_length, void *appender, const char *bytes, uint64_t length)             \
    X(int, appender_end_row, void *appender)                                                      \
    X(int, appender_destroy, void **appender)

typedef struct {
#define DUCK_POINTER(Result, name, ...) Result (*name)(__VA_ARGS__);
    DUCK_FUNCTIONS(DUCK_POINTER)
#undef DUCK_POINTER
} DuckFunctions;

/* They can be called once duck_problem() has returned NULL. */
extern DuckFunctions duck;

/* Loads the library. Returns NULL, or why there is no Parquet and how to get it. */
const char *duck_problem(void);

/* A connection for one thread, with one query at a time. Zeroed, it is closed. */
typedef struct {
    void *connection, *statement, *chunk;
    DuckResult result;
    bool has_result;
    char *error; /* the first that there has been, in one line */
} DuckCursor;

/* Both return false on an error. The first connects if need be, and starts a query. The second gets
 * the next `chunk` of its rows, and also returns false at their end. */
bool duck_ask(DuckCursor *cursor, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool duck_next_chunk(DuckCursor *cursor);

/* Runs a statement to its end. */
bool duck_do(DuckCursor *cursor, const char *sql);

static inline const void *duck_column(const DuckCursor *cursor, int column)
{
    return duck.vector_get_data(duck.data_chunk_get_vector(cursor->chunk, (uint64_t)column));
}

void duck_close(DuckCursor *cursor);

/* Files are opened by us, and named to DuckDB by their descriptors. So no path of the user's is
 * ever taken for SQL, a pattern or a URL. */
#define DUCK_FILE "'/proc/self/fd/%d'"

#endif
