#include "vertex_rt/io/duckdb.h"

#include <dlfcn.h>
#include <glib.h>
#include <stdlib.h>
#include <string.h>

#define HOW_TO_GET_IT                                                                       \
    "install libduckdb.so, from duckdb.org or conda-forge's libduckdb, where the system's " \
    "loader finds it, or set S2BSP_DUCKDB to its path"

DuckFunctions duck;

static void *database;
static char *problem;

static const char *missing_function(void *library)
{
    void *found;
#define FIND(Result, name, ...)                     \
    if (!(found = dlsym(library, "duckdb_" #name))) \
        return "duckdb_" #name;                     \
    memcpy(&duck.name, &found, sizeof found);
    DUCK_FUNCTIONS(FIND)
    return NULL;
}

/* It downloads nothing, spills nothing to the disk, and works only on the threads that call it. Its
 * cache of files is off, since a descriptor's number is soon another file's. An older release lacks
 * that setting, and the cache. */
static void open_database(void)
{
    static const char *const settings[][2] = {{"autoinstall_known_extensions", "false"},
                                              {"autoload_known_extensions", "false"},
                                              {"temp_directory", ""},
                                              {"threads", "1"}};
    void *config;
    char *error = NULL;
    bool is_set = duck.create_config(&config) == 0;
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++)
        is_set = is_set && duck.set_config(config, settings[i][0], settings[i][1]) == 0;
    if (!is_set || duck.open_ext(NULL, &database, config, &error) != 0)
        problem = g_strdup_printf("DuckDB, which Parquet needs, does not start: %s",
                                  error ? error : "it refuses our settings");
    duck.destroy_config(&config);
    DuckCursor cursor = {0};
    if (!problem)
        duck_do(&cursor, "SET GLOBAL enable_external_file_cache = false");
    duck_close(&cursor);
}

static void *load(void *unused)
{
    const char *chosen = getenv("S2BSP_DUCKDB");
    bool is_chosen = chosen && *chosen;
    void *library = dlopen(is_chosen ? chosen : "libduckdb.so", RTLD_NOW | RTLD_LOCAL);
    const char *missing = library ? missing_function(library) : NULL;
    if (!library)
        problem =
            g_strdup_printf("Parquet needs DuckDB's C library (%s); " HOW_TO_GET_IT, dlerror());
    else if (missing)
        problem = g_strdup_printf(
            "Parquet needs DuckDB 1.1 or later, but this one lacks %s; " HOW_TO_GET_IT, missing);
    else
        open_database();
    return unused;
}

const char *duck_problem(void)
{
    static GOnce once = G_ONCE_INIT;
    g_once(&once, load, NULL);
    return problem;
}

static bool note_error(DuckCursor *cursor, const char *message)
{
    g_autoptr(GRegex) ours = g_regex_new("^[A-Za-z ]*Error: | ?['\"]?/proc/self/fd/\\d+['\"]?|\n.*",
                                         G_REGEX_RAW | G_REGEX_DOTALL, 0, NULL);
    if (!cursor->error)
        cursor->error = g_regex_replace_literal(ours, message ? message : "it gives no reason", -1,
                                                0, "", 0, NULL);
    return false;
}

static void end_query(DuckCursor *cursor)
{
    if (cursor->chunk)
        duck.destroy_data_chunk(&cursor->chunk);
    if (cursor->has_result)
        duck.destroy_result(&cursor->result);
    if (cursor->statement)
        duck.destroy_prepare(&cursor->statement);
    cursor->has_result = false;
}

static bool begin_query(DuckCursor *cursor)
{
    end_query(cursor);
    return cursor->connection || duck.connect(database, &cursor->connection) == 0 ||
           note_error(cursor, "it refuses a connection");
}

bool duck_ask(DuckCursor *cursor, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *sql = g_strdup_vprintf(format, values);
    va_end(values);
    if (!begin_query(cursor))
        return false;
    if (duck.prepare(cursor->connection, sql, &cursor->statement) != 0)
        return note_error(cursor, duck.prepare_error(cursor->statement));
    cursor->has_result = true;
    return duck.execute_prepared_streaming(cursor->statement, &cursor->result) == 0 ||
           note_error(cursor, duck.result_error(&cursor->result));
}

bool duck_next_chunk(DuckCursor *cursor)
{
    if (cursor->chunk)
        duck.destroy_data_chunk(&cursor->chunk);
    cursor->chunk = duck.fetch_chunk(cursor->result);
    if (!cursor->chunk && duck.result_error(&cursor->result))
        note_error(cursor, duck.result_error(&cursor->result));
    return cursor->chunk != NULL;
}

bool duck_do(DuckCursor *cursor, const char *sql)
{
    if (!begin_query(cursor))
        return false;
    cursor->has_result = true;
    return duck.query(cursor->connection, sql, &cursor->result) == 0 ||
           note_error(cursor, duck.result_error(&cursor->result));
}

void duck_close(DuckCursor *cursor)
{
    end_query(cursor);
    if (cursor->connection)
        duck.disconnect(&cursor->connection);
    g_clear_pointer(&cursor->error, g_free);
}
