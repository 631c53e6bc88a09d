/* s2bsp_append_arrow(). The server says which columns the table takes, and only those are read. */
#include "tools/client/arrow_column.h"
#include "tools/client/session.h"
#include "vertex_rt/session/protocol.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORDS_BEFORE_TITLES = 3 };

typedef struct {
    S2bspSession *session;
    const char *table;
    ArrowArrayStream *stream;
    ArrowSchema schema;
    int width;
    int64_t places[MOST_ROW_COLUMNS];
    Gathered columns[MOST_ROW_COLUMNS];
} Import;

static S2bspStatus fail_for_stream(const Import *import, int error)
{
    const char *cause = import->stream->get_last_error(import->stream);
    return session_fail(import->session, S2BSP_ERROR, "s2bsp: error: the data for %s fails: %s\n",
                        import->table, cause ? cause : strerror(error));
}

/* A stream of something else than structs is one column. */
static bool has_children(const Import *import)
{
    return !strcmp(import->schema.format, "+s");
}

static const ArrowSchema *schema_at(const Import *import, int64_t place)
{
    return has_children(import) ? import->schema.children[place] : &import->schema;
}

static const char *name_of(const ArrowSchema *schema)
{
    return schema->name ? schema->name : "";
}

static S2bspStatus ask_for_places(const Import *import, const char *chosen, S2bspResult **places)
{
    int64_t count = has_children(import) ? import->schema.n_children : 1, made = 0;
    char **words = calloc((size_t)count + WORDS_BEFORE_TITLES + 1, sizeof *words);
    while (words && made < count &&
           asprintf(&words[WORDS_BEFORE_TITLES + made], "%c%s",
                    arrow_has_numbers(schema_at(import, made)) ? 'n' : 's',
                    name_of(schema_at(import, made))) >= 0)
        made++;
    S2bspStatus status = S2BSP_NO_MEMORY;
    if (words && made == count) {
        memcpy(words, (const char *[]){"match", import->table, chosen ? chosen : ""},
               WORDS_BEFORE_TITLES * sizeof *words);
        status = s2bsp_command(import->session, (const char *const *)words, places);
    } else {
        session_fail(import->session, status, "s2bsp: error: the client is out of memory\n");
    }
    while (made--)
        free(words[WORDS_BEFORE_TITLES + made]);
    free(words);
    return status;
}

static S2bspStatus choose_columns(Import *import, const char *chosen)
{
    S2bspResult *places = NULL;
    S2bspStatus status = ask_for_places(import, chosen, &places);
    for (int c = 0; !status && places && c < places->row_count; c++) {
        const S2bspColumn *digits = places->columns;
        for (int64_t at = digits->offsets[c]; at < digits->offsets[c + 1]; at++)
            import->places[c] = 10 * import->places[c] + ((const char *)digits->values)[at] - '0';
        const ArrowSchema *schema = schema_at(import, import->places[c]);
        import->columns[import->width++].schema = schema;
        if (!arrow_is_readable(schema))
            status =
                session_fail(import->session, S2BSP_MISUSE,
                             "s2bsp: error: column '%s' for %s has a type that rules lack: %s\n",
                             name_of(schema), import->table, arrow_type_name(schema));
    }
    s2bsp_free(places);
    return status;
}

/* The rows of a batch before the first that is null as a whole. */
static int64_t whole_rows(const Import *import, const ArrowArray *batch)
{
    const uint8_t *bits = has_children(import) && batch->null_count ? batch->buffers[0] : NULL;
    for (int64_t row = 0, at = batch->offset; bits && row < batch->length; row++, at++)
        if (!(bits[at / 8] >> at % 8 & 1))
            return row;
    return batch->length;
}

static S2bspStatus add_batch(Import *import, const ArrowArray *batch)
{
    int64_t count = whole_rows(import, batch);
    for (int c = 0; c < import->width; c++) {
        Gathered *column = &import->columns[c];
        const char *fault =
            has_children(import)
                ? gathered_add(column, batch->children[import->places[c]], batch->offset, count)
                : gathered_add(column, batch, 0, count);
        if (fault || count < batch->length)
            return session_fail(
                import->session, fault == gathered_no_memory ? S2BSP_NO_MEMORY : S2BSP_ERROR,
                "s2bsp: error: column '%s' for %s: the value in row %" PRId64 " %s\n",
                name_of(column->schema), import->table, column->rows + 1,
                fault ? fault : "is null");
    }
    return S2BSP_OK;
}

static S2bspStatus append_batches(Import *import, const char *const *options)
{
    S2bspColumn columns[MOST_ROW_COLUMNS];
    for (;;) {
        ArrowArray batch = {0};
        int error = import->stream->get_next(import->stream, &batch);
        if (error)
            return fail_for_stream(import, error);
        if (!batch.release)
            break;
        S2bspStatus status = add_batch(import, &batch);
        batch.release(&batch);
        if (status)
            return status;
    }
    for (int c = 0; c < import->width; c++)
        columns[c] = gathered_column(&import->columns[c]);
    return s2bsp_append_with(import->session, import->table, columns, import->width,
                             import->columns->rows, options);
}

S2bspStatus s2bsp_append_arrow(S2bspSession *session, const char *table, ArrowArrayStream *stream,
                               const char *chosen, const char *const *options)
{
    Import import = {session, table, stream, .width = 0};
    if (!session || !table || !stream || !stream->release)
        return session
                   ? session_fail(session, S2BSP_MISUSE,
                                  "s2bsp: error: s2bsp_append_arrow() takes a table and a stream "
                                  "that has not been released\n")
                   : S2BSP_CLOSED;
    int error = stream->get_schema(stream, &import.schema);
    S2bspStatus status = error ? fail_for_stream(&import, error) : choose_columns(&import, chosen);
    status = status ? status : append_batches(&import, options);
    for (int c = 0; c < import.width; c++)
        gathered_free(&import.columns[c]);
    if (!error)
        import.schema.release(&import.schema);
    stream->release(stream);
    return status;
}
