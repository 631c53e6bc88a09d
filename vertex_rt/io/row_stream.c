/* Each rank sorts its own rows, and rank 0 merges them. It holds only a block or two from each.
 * When one runs out, it asks for another from every rank that is low, which takes a superstep.
 *
 * A row travels as a word per number and a whole VrtString per string. Rank 0 uses those where they
 * lie, since interning would keep every string of the result. */
#include "vertex_rt/io/row_stream.h"

#include "bsp/exchange.h"
#include "vertex_rt/base/shard.h"

enum { ASK, ANSWER, LEVELS };
enum { VOTE_UNSENT, VOTE_CLOSED };
enum { WORDS_OF_ALL_BLOCKS = 1 << 19, SMALLEST_BLOCK = 1 << 12, LARGEST_BLOCK = 1 << 16 };

/* What rank 0 holds of one rank's rows. */
typedef struct {
    Array words;
    size_t start, after, end; /* of its first row, of the next one, and of them all */
    bool has_more;            /* than it has sent */
    VrtValue *row;            /* the first */
} Supply;

struct RowStream {
    SortedRows own;
    size_t own_taken, count, given;
    size_t block; /* in words */
    bool is_open; /* whether other ranks may still send rows */
    int ranks;
    Supply *supplies;
    Supply **heap; /* of those that have a first row, the least on top */
    int heap_size;
};

static size_t words_of_string(VrtString text)
{
    return (sizeof *text + text->length) / sizeof(VrtValue) + 1;
}

/* ---- The other ranks ---- */

static size_t send_row(const Shape *shape, const VrtValue *row)
{
    size_t words = 0;
    for (int c = 0; c < shape->count; c++)
        if (shape->is_string[c])
            words += words_of_string(row[c].s);
        else
            words++;
    VrtValue *to = bsp_reserve(ANSWER, 0, words * sizeof *to);
    for (int c = 0; c < shape->count; c++)
        if (shape->is_string[c]) {
            to[words_of_string(row[c].s) - 1].i = 0;
            memcpy(to, row[c].s, sizeof *row[c].s + row[c].s->length);
            to += words_of_string(row[c].s);
        } else {
            *to++ = row[c];
        }
    return words;
}

/* Only a rank's last block is short. */
static void receive(void *context, int level, int source, const void *batch, size_t size)
{
    RowStream *stream = context;
    if (level == ASK) {
        for (size_t sent = 0; sent < stream->block && stream->own_taken < stream->own.count;)
            sent += send_row(&stream->own.shape, sorted_row(&stream->own, stream->own_taken++));
        return;
    }
    Supply *supply = &stream->supplies[source];
    array_ensure(&supply->words, supply->end + size / sizeof(VrtValue));
    memcpy((VrtValue *)supply->words.data + supply->end, batch, size);
    supply->end += size / sizeof(VrtValue);
    supply->has_more = supply->end >= supply->after + stream->block;
}

static void end_superstep(RowStream *stream, bool closes)
{
    BspVote vote = {0};
    bsp_drain_lower_levels();
    vote.sums[VOTE_UNSENT] = bsp_rank() ? (double)(stream->own.count - stream->own_taken) : 0;
    vote.sums[VOTE_CLOSED] = closes;
    bsp_end_superstep(&vote);
    stream->is_open = vote.sums[VOTE_UNSENT] > 0 && vote.sums[VOTE_CLOSED] == 0;
}

/* ---- Rank 0 ---- */

/* Reads the row at `start`. Returns false if the supply holds none. */
static bool read_row(RowStream *stream, Supply *supply)
{
    const Shape *shape = &stream->own.shape;
    if (supply == stream->supplies) {
        bool any = stream->own_taken < stream->own.count;
        supply->row = any ? sorted_row(&stream->own, stream->own_taken) : NULL;
        return any;
    }
    if (supply->start == supply->end)
        return false;
    const VrtValue *words = supply->words.data;
    supply->after = supply->start;
    for (int c = 0; c < shape->count; c++)
        if (shape->is_string[c])
            supply->after += words_of_string(supply->row[c].s = (VrtString)&words[supply->after]);
        else
            supply->row[c] = words[supply->after++];
    return true;
}

static bool is_less(const RowStream *stream, int a, int b)
{
    return row_comes_before(&stream->own, stream->heap[a]->row, stream->heap[b]->row);
}

static void sift_down(RowStream *stream, int at)
{
    for (int child; (child = 2 * at + 1) < stream->heap_size; at = child) {
        child += child + 1 < stream->heap_size && is_less(stream, child + 1, child);
        if (!is_less(stream, child, at))
            return;
        Supply *lower = stream->heap[at];
        stream->heap[at] = stream->heap[child];
        stream->heap[child] = lower;
    }
}

/* Until the answer has been read, `after` is where it begins. */
static void ask_if_low(RowStream *stream, int rank)
{
    Supply *supply = &stream->supplies[rank];
    size_t held = supply->end - supply->start;
    if (!supply->has_more || held > stream->block / 2)
        return;
    if (held)
        memmove(supply->words.data, (VrtValue *)supply->words.data + supply->start,
                held * sizeof(VrtValue));
    *supply = (Supply){supply->words, 0, held, held, false, supply->row};
    memset(bsp_reserve(ASK, rank, sizeof(VrtValue)), 0, sizeof(VrtValue));
}

static void refill(RowStream *stream)
{
    for (int rank = 1; stream->is_open && rank < stream->ranks; rank++)
        ask_if_low(stream, rank);
    if (stream->is_open)
        end_superstep(stream, false);
    stream->heap_size = 0;
    for (Supply *supply = stream->supplies; supply < stream->supplies + stream->ranks; supply++)
        if (read_row(stream, supply))
            stream->heap[stream->heap_size++] = supply;
    for (int at = stream->heap_size / 2; at-- > 0;)
        sift_down(stream, at);
}

static void drop_least(RowStream *stream)
{
    Supply *least = *stream->heap;
    stream->own_taken += least == stream->supplies;
    least->start = least->after;
    if (read_row(stream, least)) {
        sift_down(stream, 0);
    } else if (least->has_more) {
        refill(stream);
    } else {
        *stream->heap = stream->heap[--stream->heap_size];
        sift_down(stream, 0);
    }
}

const VrtValue *row_stream_next(RowStream *stream)
{
    if (stream->given == stream->count)
        return NULL;
    (stream->given++ ? drop_least : refill)(stream);
    return (*stream->heap)->row;
}

/* ---- All ranks ---- */

/* A table without columns is keyless, so its row is on rank 0 already. */
RowStream *row_stream_open(const VrtQuery *query, bool of_all_ranks)
{
    int ranks = of_all_ranks ? bsp_size() : 1, read = !of_all_ranks || !bsp_rank() ? ranks : 0;
    RowStream *stream = PROGRAM_NEW(
        RowStream, sorted_rows_of(query), .is_open = ranks > 1, .ranks = read,
        .block = CLAMP(WORDS_OF_ALL_BLOCKS / (size_t)ranks, SMALLEST_BLOCK, LARGEST_BLOCK),
        .supplies = program_allocate((size_t)ranks * sizeof(Supply)),
        .heap = program_allocate((size_t)ranks * sizeof(Supply *)));
    int64_t count = (int64_t)stream->own.count;
    count = of_all_ranks ? bsp_reduce_one(count, BSP_SUM) : count;
    stream->count = (size_t)MIN(count, query->limit);
    for (int rank = 1; rank < read; rank++)
        stream->supplies[rank] =
            (Supply){.words = {.width = sizeof(VrtValue)},
                     .has_more = true,
                     .row = program_allocate((size_t)stream->own.shape.count * sizeof(VrtValue))};
    if (stream->is_open)
        bsp_listen(LEVELS, receive, stream);
    return stream;
}

size_t row_stream_count(const RowStream *stream)
{
    return stream->count;
}

void row_stream_close(RowStream *stream)
{
    while (stream->is_open)
        end_superstep(stream, bsp_rank() == 0);
    for (int rank = 1; rank < stream->ranks; rank++) {
        array_release(&stream->supplies[rank].words);
        program_release(stream->supplies[rank].row);
    }
    array_release(&stream->own.records);
    program_release(stream->heap);
    program_release(stream->supplies);
    program_release(stream);
}
