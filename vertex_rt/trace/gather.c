/* A record is a piece of the text, padded with at least one NUL to a multiple of 8 bytes. */
#include "vertex_rt/trace/gather.h"

#include "bsp/exchange.h"
#include "bsp/world.h"

#include <string.h>

enum { LONGEST_PIECE = 4095 };

static size_t padded(size_t length)
{
    return (length / 8 + 1) * 8;
}

static void receive(void *context, int level, int source, const void *batch, size_t size)
{
    (void)level;
    const GPtrArray *texts = context;
    for (const char *piece = batch, *end = piece + size; piece < end;
         piece += padded(strlen(piece)))
        g_string_append(texts->pdata[source], piece);
}

static void free_text(void *text)
{
    g_string_free(text, TRUE);
}

GPtrArray *trace_gather(const char *text)
{
    GPtrArray *texts = g_ptr_array_new_with_free_func(free_text);
    for (int rank = 0; rank < bsp_size(); rank++)
        g_ptr_array_add(texts, g_string_new(""));
    bsp_listen(1, receive, texts);
    for (size_t length; (length = strnlen(text, LONGEST_PIECE)) > 0; text += length) {
        char *record = bsp_reserve(0, 0, padded(length));
        memset(record, 0, padded(length));
        memcpy(record, text, length);
    }
    bsp_end_superstep(NULL);
    return texts;
}
