/* Chooses how ids are sharded before any row is loaded, from lines drawn evenly from the files.
 * Each rank draws its part of the sample and tells all others. The choice affects only speed. */
#include "vertex_rt/io/load.h"

#include "bsp/exchange.h"
#include "bsp/launch.h"
#include "vertex_rt/io/number.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { SAMPLES_PER_RANK = 2048, MOST_SAMPLES = 1 << 16, PEEK_BYTES = 512, LEAST_STRIDE = 64 };

static void receive_keys(void *sample, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    g_array_append_vals(sample, batch, (guint)(size / sizeof(uint64_t)));
}

/* Draws the key of the first whole line after `offset`, or with `undirected` both of its keys. */
static void draw_line(int fd, int64_t offset, bool undirected)
{
    char text[PEEK_BYTES + 1];
    ssize_t size = pread(fd, text, PEEK_BYTES, offset);
    text[MAX(size, 0)] = '\0';
    const char *at = text + strcspn(text, "\r\n");
    at += strspn(at, "\r\n");
    for (int column = 0; column <= undirected; column++) {
        VrtValue key;
        at += strspn(at, " \t");
        size_t length = strspn(at, "+-0123456789");
        if (parse_value(at, length, VRT_LONG, &key))
            return;
        for (int rank = 0; rank < bsp_size(); rank++)
            *(VrtValue *)bsp_reserve(0, rank, sizeof key) = key;
        at += length;
    }
}

/* Offsets count through all files as one. Returns the first that lies past this file, less its
 * size. */
static int64_t draw_from(const Input *input, int64_t offset, int64_t stride)
{
    g_autofree char *reachable = bsp_path_for_rank(input->path);
    int64_t size = input_size(input->path);
    int fd = offset < size ? open(reachable, O_RDONLY | O_CLOEXEC) : -1;
    for (; offset < size; offset += stride)
        draw_line(fd, offset, input->undirected);
    if (fd >= 0)
        close(fd);
    return offset - size;
}

static void draw_sample(const Space *space, const GArray *inputs, GArray *sample)
{
    int64_t bytes = 0;
    for (const Input *input = (Input *)inputs->data; input < (Input *)inputs->data + inputs->len;
         input++)
        bytes += input->table->space == space ? input_size(input->path) : 0;
    int64_t stride =
        MAX(bytes / MIN(SAMPLES_PER_RANK * (int64_t)bsp_size(), MOST_SAMPLES), LEAST_STRIDE);
    int64_t offset = stride * bsp_rank();
    bsp_listen(1, receive_keys, sample);
    for (const Input *input = (Input *)inputs->data; input < (Input *)inputs->data + inputs->len;
         input++)
        if (input->table->space == space)
            offset = draw_from(input, offset, stride * bsp_size());
    bsp_end_superstep(NULL);
}

void sample_choose_sharding(const GArray *inputs)
{
    for (guint i = 0; i < space_registry()->len; i++) {
        Space *space = space_registry()->pdata[i];
        g_autoptr(GArray) sample = g_array_new(FALSE, FALSE, sizeof(uint64_t));
        if (space->kind == SPACE_HASHED && !space->of_strings && bsp_size() > 1)
            draw_sample(space, inputs, sample);
        space->sharding = sharding_choose((uint64_t *)sample->data, sample->len, bsp_size());
        for (VrtVertex early = 0; early < space->count; early++)
            space_home(space, early)->rank = space_owner(space, space->head.ids[early]);
    }
}
