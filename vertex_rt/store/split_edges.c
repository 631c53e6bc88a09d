/* The ranks first tell each other how many mirrors and edges will come, so that each edge can be
 * written to its final place as it arrives. */
#include "vertex_rt/store/split_edges.h"

#include "bsp/exchange.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/store/reversals.h"

enum { EDGES_AT_ONCE = 254 };

typedef struct {
    uint64_t mirrors, edges;
} Amount;

/* The header of a record of one mirror's edges. Their targets follow, as the owner numbers them and
 * padded to a word, and then any weights. */
typedef struct {
    uint32_t slot, count;
} Piece;

typedef struct {
    SplitEdges *split;
    const Table *edges;
    const Column *targets, *weights;
    Amount *outgoing, *incoming; /* per rank; the second then holds where its next edge goes */
    VrtRow *starts;              /* per rank: where the current source's edges to it are listed */
    bool *has_mirror;            /* per rank, of the current source */
    Array listed;                /* of VrtRow */
} Mover;

static const Home *home_at(const Mover *mover, VrtRow row)
{
    return space_home(mover->targets->space, ((const VrtVertex *)mover->targets->values.data)[row]);
}

/* Returns the source's rows. */
static VrtSpan mark_mirrors(const Mover *mover, VrtVertex source, bool value)
{
    const Mirrors *mirrors = &mover->split->mirrors;
    for (VrtSpan at = mirrors_of(mirrors, source); at.row < at.end; at.row++)
        mover->has_mirror[mirror_at(mirrors, at.row).rank] = value;
    return vrt_rows(&mover->edges->head, source);
}

/* ---- Room ---- */

static void receive_amount(void *context, int level, int source, const void *batch, size_t size)
{
    (void)level;
    memcpy(&((Mover *)context)->incoming[source], batch, size);
}

/* Collective. Returns the edges that stay. */
static uint64_t exchange_amounts(Mover *mover)
{
    const Mirrors *mirrors = &mover->split->mirrors;
    uint64_t staying = mover->edges->count;
    for (VrtVertex source = 0; source < mirrors->sources; source++) {
        if (!vrt_any(mirrors_of(mirrors, source)))
            continue;
        for (VrtSpan rows = mark_mirrors(mover, source, true); rows.row < rows.end; rows.row++)
            mover->outgoing[home_at(mover, rows.row)->rank].edges +=
                mover->has_mirror[home_at(mover, rows.row)->rank];
        mark_mirrors(mover, source, false);
    }
    for (VrtRow at = 0; at < ((VrtRow *)mirrors->first.data)[mirrors->sources]; at++)
        mover->outgoing[mirror_at(mirrors, at).rank].mirrors++;
    bsp_listen(1, receive_amount, mover);
    for (int rank = 0; rank < bsp_size(); rank++) {
        memcpy(bsp_reserve(0, rank, sizeof(Amount)), &mover->outgoing[rank], sizeof(Amount));
        staying -= mover->outgoing[rank].edges;
    }
    bsp_end_superstep(NULL);
    return staying;
}

static Column column_like(const Column *model, size_t count)
{
    Column column = {model->name,
                     model->type,
                     model->space,
                     {.width = model->values.width},
                     .reversals = program_allocate(sizeof(Reversals))};
    array_reserve(&column.values, count + 1);
    return column;
}

/* Collective. Returns false if a rank cannot number all that it would get. */
static bool make_room(Mover *mover)
{
    SplitEdges *split = mover->split;
    Amount all = {split->mirrors.sources, exchange_amounts(mover)};
    for (int rank = 0; rank < bsp_size(); rank++) {
        Amount coming = mover->incoming[rank];
        split->first_mirror[rank] = (VrtVertex)all.mirrors;
        mover->incoming[rank] = all;
        all = (Amount){all.mirrors + coming.mirrors, all.edges + coming.edges};
    }
    if (bsp_reduce_one((int64_t)MAX(all.mirrors, all.edges), BSP_MAX) >= VRT_NONE - 1)
        return false;
    split->sources.count = (VrtVertex)all.mirrors;
    split->edges = (Table){.space = &split->sources,
                           .count = (VrtRow)all.edges,
                           .version = 1,
                           .first = {.width = sizeof(VrtRow), .mirror = &split->edges.head.first}};
    array_reserve(&split->edges.first, all.mirrors + 1);
    split->targets = column_like(mover->targets, all.edges);
    if (mover->weights)
        split->weights = column_like(mover->weights, all.edges);
    return true;
}

/* ---- Edges ---- */

static size_t size_of_targets(uint32_t count)
{
    return ((size_t)count + 1) / 2 * sizeof(VrtValue);
}

static void receive_edges(void *context, int level, int source, const void *batch, size_t size)
{
    (void)level;
    const Mover *mover = context;
    SplitEdges *split = mover->split;
    uint64_t *next = &mover->incoming[source].edges;
    for (const char *from = batch, *end = from + size; from < end;) {
        Piece piece = *(const Piece *)from;
        from += sizeof piece;
        memcpy((VrtVertex *)split->targets.values.data + *next, from,
               piece.count * sizeof(VrtVertex));
        from += size_of_targets(piece.count);
        for (uint32_t i = 0; mover->weights && i < piece.count; i++, from += sizeof(VrtValue))
            column_store(&split->weights, *next + i, *(const VrtValue *)from);
        *next += piece.count;
        split->edges.head.first[split->first_mirror[source] + piece.slot + 1] = (VrtRow)*next;
    }
}

static void send_edges(const Mover *mover, Mirror mirror, const VrtRow *rows, size_t count)
{
    for (uint32_t some; count; rows += some, count -= some) {
        some = (uint32_t)MIN(count, EDGES_AT_ONCE);
        size_t size = size_of_targets(some);
        Piece *piece = bsp_reserve(
            0, mirror.rank, sizeof *piece + size + (mover->weights ? some * sizeof(VrtValue) : 0));
        VrtVertex *targets = memset(piece + 1, 0, size);
        *piece = (Piece){mirror.slot, some};
        for (uint32_t i = 0; i < some; i++)
            targets[i] = home_at(mover, rows[i])->vertex;
        for (uint32_t i = 0; mover->weights && i < some; i++)
            ((VrtValue *)((char *)targets + size))[i] = column_load(mover->weights, rows[i]);
    }
}

/* Sorts the edges that move by their ranks, and sends them. */
static void send_to_mirrors(Mover *mover, VrtVertex source, VrtSpan rows)
{
    const Mirrors *mirrors = &mover->split->mirrors;
    VrtSpan own = mirrors_of(mirrors, source);
    VrtRow *starts = mover->starts, count = 0;
    for (VrtRow at = own.row; at < own.end; at++)
        starts[mirror_at(mirrors, at).rank] = 0;
    for (VrtRow row = rows.row; row < rows.end; row++)
        starts[home_at(mover, row)->rank]++;
    for (VrtRow at = own.row; at < own.end; at++)
        starts[mirror_at(mirrors, at).rank] = count += starts[mirror_at(mirrors, at).rank];
    array_ensure(&mover->listed, count);
    VrtRow *listed = mover->listed.data;
    for (VrtRow row = rows.end; row-- > rows.row;)
        if (mover->has_mirror[home_at(mover, row)->rank])
            listed[--starts[home_at(mover, row)->rank]] = row;
    for (VrtRow at = own.row; at < own.end; at++) {
        VrtRow start = starts[mirror_at(mirrors, at).rank],
               end = at + 1 < own.end ? starts[mirror_at(mirrors, at + 1).rank] : count;
        send_edges(mover, mirror_at(mirrors, at), listed + start, end - start);
    }
}

static void move_edges(Mover *mover)
{
    SplitEdges *split = mover->split;
    VrtRow kept = 0;
    bsp_listen(1, receive_edges, mover);
    for (VrtVertex source = 0; source < split->mirrors.sources; source++) {
        VrtSpan rows = mark_mirrors(mover, source, true);
        bool moves = vrt_any(mirrors_of(&split->mirrors, source));
        for (VrtRow row = rows.row; row < rows.end; row++) {
            if (moves && mover->has_mirror[home_at(mover, row)->rank])
                continue;
            if (mover->weights)
                column_store(&split->weights, kept, column_load(mover->weights, row));
            column_store(&split->targets, kept++, column_load(mover->targets, row));
        }
        split->edges.head.first[source + 1] = kept;
        if (moves)
            send_to_mirrors(mover, source, rows);
        mark_mirrors(mover, source, false);
    }
    bsp_end_superstep(NULL);
}

SplitEdges *split_edges_new(const Table *edges, const Column *targets, const Column *weights,
                            bool to_save_messages)
{
    Mirrors mirrors;
    if (!mirrors_choose(&mirrors, edges, targets, to_save_messages))
        return NULL;
    size_t ranks = (size_t)bsp_size();
    SplitEdges *split = PROGRAM_NEW(SplitEdges, .mirrors = mirrors,
                                    .first_mirror = program_allocate(ranks * sizeof(VrtVertex)));
    g_autofree Amount *outgoing = g_new0(Amount, ranks), *incoming = g_new0(Amount, ranks);
    g_autofree VrtRow *starts = g_new0(VrtRow, ranks);
    g_autofree bool *has_mirror = g_new0(bool, ranks);
    Mover mover = {split,   edges,      targets,
                   weights, outgoing,   incoming,
                   starts,  has_mirror, {.width = sizeof(VrtRow)}};
    if (!make_room(&mover))
        return NULL;
    move_edges(&mover);
    array_release(&mover.listed);
    return split;
}
