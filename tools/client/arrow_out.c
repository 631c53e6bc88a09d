/* s2bsp_result_to_arrow(): a stream of one batch. A consumer may keep any column longer than the
 * rest, so each schema and array owns one block of memory, which holds all that it points to. */
#include "tools/client/arrow.h"
#include "vertex_rt/session/protocol.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_BUFFERS = 3 };

typedef struct {
    ArrowSchema schema; /* of which each caller gets a copy */
    ArrowArray batch;
} Export;

/* ---- Schemas ---- */

static void release_schema(ArrowSchema *schema)
{
    for (int64_t i = 0; i < schema->n_children; i++)
        if (schema->children[i]->release)
            schema->children[i]->release(schema->children[i]);
    free(schema->private_data);
    schema->release = NULL;
}

/* The children are yet to be made. */
static bool make_schema(ArrowSchema *schema, const char *format, const char *name, int64_t width)
{
    size_t lists = (size_t)width * (sizeof(ArrowSchema *) + sizeof(ArrowSchema));
    char *block = calloc(lists + strlen(name) + 1, 1);
    if (!block)
        return false;
    ArrowSchema **children = (ArrowSchema **)(void *)block;
    for (int64_t i = 0; i < width; i++)
        children[i] = (ArrowSchema *)(void *)(children + width) + i;
    *schema = (ArrowSchema){format,
                            memcpy(block + lists, name, strlen(name) + 1),
                            .n_children = width,
                            .children = children,
                            .release = release_schema,
                            .private_data = block};
    return true;
}

/* A character is a first byte that gives its length, and then bytes from 0x80 to 0xbf. */
static bool is_utf8(const uint8_t *at, const uint8_t *end)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    while (at < end) {
        uint32_t first = *at++, more = (first >= 0xc0) + (first >= 0xe0) + (first >= 0xf0),
                 letter = first & (more ? 0x3fU >> more : 0x7f);
        if ((first >= 0x80 && !more) || first >= 0xf8 || end - at < more)
            return false;
        for (uint32_t i = 0; i < more; i++, at++) {
            if ((*at & 0xc0) != 0x80)
                return false;
            letter = letter << 6 | (*at & 0x3f);
        }
        if (letter < least[more] || letter > 0x10ffff || (letter >= 0xd800 && letter < 0xe000))
            return false;
    }
    return true;
}

/* Strings are binary if any is not UTF-8. */
static const char *format_of(const S2bspColumn *column, int64_t rows)
{
    static const char *const formats[] = {"i", "l", "f", "g", "U"};
    const uint8_t *bytes = column->values;
    for (int64_t row = 0; column->type == S2BSP_STRING && row < rows; row++)
        if (!is_utf8(bytes + column->offsets[row], bytes + column->offsets[row + 1]))
            return "Z";
    return formats[column->type];
}

/* ---- Arrays ---- */

static void release_array(ArrowArray *array)
{
    for (int64_t i = 0; i < array->n_children; i++)
        if (array->children[i]->release)
            array->children[i]->release(array->children[i]);
    free(array->private_data);
    array->release = NULL;
}

static bool make_column(ArrowArray *array, const S2bspColumn *column, int64_t rows)
{
    bool has_offsets = column->type == S2BSP_STRING;
    size_t offsets = has_offsets ? (size_t)(rows + 1) * sizeof(int64_t) : 0,
           size = has_offsets ? (size_t)column->offsets[rows]
                              : (size_t)rows * type_width(column->type);
    const void **buffers = malloc(MOST_BUFFERS * sizeof *buffers + offsets + size);
    if (!buffers)
        return false;
    char *data = (char *)(buffers + MOST_BUFFERS);
    buffers[0] = NULL;
    if (has_offsets)
        buffers[1] = memcpy(data, column->offsets, offsets);
    buffers[1 + has_offsets] = memcpy(data + offsets, column->values, size);
    *array = (ArrowArray){rows, .n_buffers = 2 + has_offsets, .buffers = buffers,
                          .release = release_array, .private_data = (void *)buffers};
    return true;
}

/* The children are yet to be made. */
static bool make_batch(ArrowArray *batch, int64_t rows, int64_t width)
{
    const void **buffers =
        calloc(sizeof *buffers + (size_t)width * (sizeof(ArrowArray *) + sizeof(ArrowArray)), 1);
    if (!buffers)
        return false;
    ArrowArray **children = (ArrowArray **)(void *)(buffers + 1);
    for (int64_t i = 0; i < width; i++)
        children[i] = (ArrowArray *)(void *)(children + width) + i;
    *batch = (ArrowArray){rows,
                          .n_buffers = 1,
                          .n_children = width,
                          .buffers = buffers,
                          .children = children,
                          .release = release_array,
                          .private_data = (void *)buffers};
    return true;
}

/* ---- The stream ---- */

static int get_schema(ArrowArrayStream *stream, ArrowSchema *copy)
{
    const ArrowSchema *schema = &((Export *)stream->private_data)->schema;
    if (!make_schema(copy, schema->format, "", schema->n_children))
        return ENOMEM;
    for (int64_t i = 0; i < schema->n_children; i++)
        if (!make_schema(copy->children[i], schema->children[i]->format, schema->children[i]->name,
                         0)) {
            copy->release(copy);
            return ENOMEM;
        }
    return 0;
}

static int get_next(ArrowArrayStream *stream, ArrowArray *batch)
{
    Export *export = stream->private_data;
    *batch = export->batch;
    export->batch.release = NULL;
    return 0;
}

static const char *get_last_error(ArrowArrayStream *stream)
{
    (void)stream;
    return NULL;
}

static void release_stream(ArrowArrayStream *stream)
{
    Export *export = stream->private_data;
    if (export->schema.release)
        export->schema.release(&export->schema);
    if (export->batch.release)
        export->batch.release(&export->batch);
    free(export);
    stream->release = NULL;
}

S2bspStatus s2bsp_result_to_arrow(const S2bspResult *result, ArrowArrayStream *stream)
{
    Export *export = calloc(1, sizeof *export);
    if (!export)
        return S2BSP_NO_MEMORY;
    *stream = (ArrowArrayStream){get_schema, get_next, get_last_error, release_stream, export};
    bool is_made = make_schema(&export->schema, "+s", "", result->column_count) &&
                   make_batch(&export->batch, result->row_count, result->column_count);
    for (int c = 0; is_made && c < result->column_count; c++) {
        const S2bspColumn *column = &result->columns[c];
        is_made = make_schema(export->schema.children[c], format_of(column, result->row_count),
                              column->name, 0) &&
                  make_column(export->batch.children[c], column, result->row_count);
    }
    if (!is_made)
        release_stream(stream);
    return is_made ? S2BSP_OK : S2BSP_NO_MEMORY;
}
