/* Chooses how ids are sharded before any row is loaded, from lines drawn evenly from the files.
 * Each rank draws its part of the sample and tells all others. The choice affects only speed.
 * Names are always dealt by their hashes, and are sampled only to find the hubs among them. */
#include "vertex_rt/io/load.h"

#include "bsp/exchange.h"
#include "bsp/launch.h"

#include <fcntl.h>
#include <unistd.h>

enum { SAMPLES_PER_RANK = 2048, MOST_SAMPLES = 1 << 16, PEEK_BYTES = 512, LEAST_STRIDE = 64 };

static void receive_keys(void *sample, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    g_array_append_vals(sample, batch, (guint)(size / sizeof(uint64_t)));
}

static const Space *space_of_keys(const Table *table)
{
    return (table->loaded_as ? table->loaded_as : table)->space;
}

/* A line's first row stands for it. An undirected input calls this again, for the other end. */
static void draw_row(void *context, VrtValue *rows, size_t count)
{
    const Table *table = context;
    uint64_t key = word_of_value(rows[table->loaded_as ? *table->loaded_order : 0],
                                 space_of_keys(table)->of_strings);
    (void)count;
    for (int rank = 0; rank < bsp_size(); rank++)
        *(uint64_t *)bsp_reserve(0, rank, sizeof key) = key;
}

/* Parses the first whole line after `offset`. One that does not fit is left for loading to report.
 */
static void draw_line(Parser *parser, int fd, int64_t offset)
{
    char text[PEEK_BYTES + 2 * sizeof(uint64_t)] = {0};
    ssize_t got = pread(fd, text, PEEK_BYTES, offset), size = MAX(got, 0);
    text[size] = '\n';
    Block line = {next_line(text, text + size + 1), text + size + 1};
    if (line.at == line.end || line_end(line.at) == text + size)
        return;
    line.end = next_line(line.at, line.end);
    parser_take(parser, &line);
    g_clear_pointer(&parser->error, g_free);
}

static void close_if_open(const int *fd)
{
    if (*fd >= 0)
        close(*fd);
}

static void draw_rows(void *table, VrtValue *rows, size_t count)
{
    for (size_t i = 0; i < count; i++)
        draw_row(table, rows + i * (size_t)table_arity(table), 1);
}

/* Parquet has no lines to jump to, so each rank thins out its share of the rows. */
static void draw_from_parquet(Input *input, int64_t count)
{
    g_autoptr(Scan) scan =
        scan_open(input, input_reader(input), input->readers, draw_rows, input->table);
    parquet_thin_out(scan->parquet, count);
    while (scan_step(scan))
        bsp_poll();
}

/* A line is drawn every `stride` bytes of all files as one, by each reader in turn. `before` is the
 * size of the files before this one. */
static void draw_from(Input *input, int64_t before, int64_t stride)
{
    int64_t first = (before + stride - 1) / stride, readers = input->readers;
    if (input_reader(input) >= readers)
        return;
    if (is_parquet_file(input->path)) {
        if (input->size >= stride)
            draw_from_parquet(input, input->size / stride);
        return;
    }
    int64_t offset =
        (first + (input_reader(input) + readers - first % readers) % readers) * stride - before;
    if (offset >= input->size)
        return;
    g_autofree char *reachable = bsp_path_for_rank(input->path);
    g_autoptr(Scan) scan = scan_open(input, 1, 2, draw_row, input->table);
    bool divides =
        scan->reader.source && !scan->parser.error && format_divides(scan->parser.dialect.format);
    __attribute__((cleanup(close_if_open))) int fd =
        divides ? open(reachable, O_RDONLY | O_CLOEXEC) : -1;
    for (; fd >= 0 && offset < input->size; offset += stride * readers)
        draw_line(&scan->parser, fd, offset);
}

static bool is_keyed_by(const Table *table, const Space *space)
{
    return space_of_keys(table) == space;
}

static void draw_from_feeds(const Space *space, const GArray *feeds, int64_t wanted)
{
    int64_t rows = 0;
    for (int pass = 0; pass < 2; pass++)
        for (guint i = 0; i < feeds->len; i++) {
            const Feed *feed = &g_array_index(feeds, Feed, i);
            if (is_keyed_by(feed->table, space) && !pass)
                rows += feed->rows;
            else if (is_keyed_by(feed->table, space))
                feed->read(feed->source, (size_t)(rows / wanted + 1), draw_rows, feed->table);
        }
}

static void draw_sample(const Space *space, const GArray *inputs, const GArray *feeds,
                        GArray *sample)
{
    int64_t wanted = MIN(SAMPLES_PER_RANK * (int64_t)bsp_size(), MOST_SAMPLES);
    int64_t bytes = 0;
    for (Input *input = (Input *)inputs->data; input < (Input *)inputs->data + inputs->len; input++)
        bytes += is_keyed_by(input->table, space) ? input->size : 0;
    int64_t stride = MAX(bytes / wanted, LEAST_STRIDE);
    int64_t before = 0;
    bsp_listen(1, receive_keys, sample);
    for (Input *input = (Input *)inputs->data; input < (Input *)inputs->data + inputs->len; input++)
        if (is_keyed_by(input->table, space)) {
            draw_from(input, before, stride);
            before += input->size;
        }
    draw_from_feeds(space, feeds, wanted);
    bsp_end_superstep(NULL);
}

void sample_choose_sharding(const GArray *inputs, const GArray *feeds)
{
    for (guint i = 0; i < space_registry()->len; i++) {
        Space *space = space_registry()->pdata[i];
        if (space->is_lent)
            continue;
        g_autoptr(GArray) sample = g_array_new(FALSE, FALSE, sizeof(uint64_t));
        if (space->kind == SPACE_HASHED && (!space->of_strings || space->splits_hubs) &&
            bsp_size() > 1)
            draw_sample(space, inputs, feeds, sample);
        space->sharding =
            sharding_choose((uint64_t *)sample->data, sample->len, bsp_size(), space->splits_hubs);
        for (VrtVertex early = 0; early < space->count; early++)
            space_home(space, early)->rank = space_owner(space, space->head.ids[early]);
    }
}
