/* An epoch's first superstep: the rules that start from finished tables. */
#include "vertex_rt/engine/crew.h"
#include "vertex_rt/engine/pausing.h"
#include "vertex_rt/engine/poll.h"
#include "vertex_rt/engine/state.h"
#include "vertex_rt/store/cell_scan.h"

#include <stdatomic.h>

enum { TARGETS_BETWEEN_PAUSES = 128 };
enum { LONGEST_STRETCH = 1 << 20, STRETCH_WORDS = 1 << 16 };
static const double stretch_seconds = 0.01;

/* Other ranks are heard only between runs, so runs of hubs are short. */
static VrtVertex next_length(const VrtRun *last)
{
    VrtVertex length = last->end - last->first;
    bool long_enough = engine_work() - tally()->work_before_visit > WORK_BETWEEN_POLLS;
    tally()->work_before_visit = engine_work();
    return CLAMP(long_enough ? length / 2 : 2 * length, 1, VRT_LONGEST_RUN);
}

static VrtVertex own_length(const Space *space, VrtVertex first, VrtVertex wanted)
{
    if (first < space->own_end || (bsp_size() == 1 && first < space->count))
        return MIN((bsp_size() == 1 ? space->count : space->own_end) - first, wanted);
    VrtVertex length = 1;
    while (length < wanted && first + length < space->count && space_owns(space, first + length))
        length++;
    return length;
}

static bool has_rows_at_proxies(const Table *table)
{
    return table->is_fetched || table->has_spread_hubs;
}

/* Moves `run` to the next stretch of at most `wanted` vertices, without listing them. */
static inline bool next_stretch(const Table *table, VrtRun *run, VrtVertex wanted)
{
    const Space *space = table->space;
    const bool *done = pausing_visited();
    VrtVertex start = table->traits & VRT_CELLS && table->state.data
                          ? next_cell(table->head.state, run->end, space->count)
                          : run->end;
    VrtVertex first = has_rows_at_proxies(table) ? start : space_next_own(space, start);
    while (done && first < space->count && done[first])
        first = space_next_own(space, first + 1);
    VrtVertex length = has_rows_at_proxies(table) ? MIN(space->count - first, wanted)
                                                  : own_length(space, first, wanted);
    const bool *next_done = done && length > 1 ? memchr(done + first, true, length) : NULL;
    length = next_done ? (VrtVertex)(next_done - done) - first : length;
    tally()->visits += run->visited;
    run->db = engine()->db;
    run->first = first;
    run->end = first + length;
    return first < space->count;
}

/* Before each stretch. Returns false if a checkpoint has had the whole call. */
static bool may_go_on(const Table *table, VrtRun *run)
{
    bool is_own = !has_rows_at_proxies(table) && table->space->kind != SPACE_REPLICATED;
    if (!run->db && !pausing_begin_call(table, is_own))
        return false;
    engine_poll();
    if (run->db)
        pausing_offer(run->end);
    else
        run->first = run->end = run->visited = 0;
    return true;
}

static uint32_t list_vertices(const Table *table, VrtVertex first, VrtVertex end, VrtVertex *found)
{
    if (table->traits & VRT_CELLS)
        return list_cells(table->head.state, first, end, found);
    return table->sealed ? list_rows(table->head.first, first, end, found) : 0;
}

bool vrt_next_run(const VrtTable *head, VrtRun *run)
{
    const Table *table = (const Table *)head;
    if (!may_go_on(table, run) || !next_stretch(table, run, next_length(run)))
        return false;
    run->visited = list_vertices(table, run->first, run->end, run->vertices);
    return true;
}

/* ---- With helpers ---- */

typedef struct {
    const Table *table;
    VrtVisit *visit;
    VrtVertex first, end, piece;
    atomic_uint visited;
} Stretch;

static void visit_piece(VrtTables *db, void *context, size_t index)
{
    Stretch *stretch = context;
    VrtVertex found[VRT_LONGEST_RUN], first = stretch->first + (VrtVertex)index * stretch->piece,
                                      last = first + MIN(stretch->piece, stretch->end - first);
    uint32_t visited = 0;
    for (VrtVertex end; first < last; first = end) {
        end = first + MIN(last - first, VRT_LONGEST_RUN);
        uint32_t count = list_vertices(stretch->table, first, end, found);
        for (uint32_t i = 0; i < count; i++)
            stretch->visit(db, found[i]); // NOLINT(*CallAndMessage): `count` of them are listed
        visited += count;
    }
    stretch->visited += visited;
}

/* Other ranks are not heard during a stretch, and its messages wait in the bins. */
static VrtVertex next_shared_length(VrtVertex length, double seconds, size_t words)
{
    if (seconds > 8 * stretch_seconds || words > 4 * STRETCH_WORDS)
        return MAX(length / 2, (VrtVertex)crew_tasks());
    if (seconds > stretch_seconds || words > STRETCH_WORDS)
        return length;
    return MIN(4 * length, LONGEST_STRETCH);
}

bool vrt_share_visits(const VrtTable *head, VrtVisit *visit)
{
    const Table *table = (const Table *)head;
    if (!crew_is_worth(table->traits & VRT_CELLS ? table->space->count : table->count))
        return false;
    VrtVertex length = (VrtVertex)crew_tasks();
    for (VrtRun run = {0}; may_go_on(table, &run) && next_stretch(table, &run, length);) {
        VrtVertex count = run.end - run.first, piece = (count - 1) / (VrtVertex)crew_tasks() + 1;
        Stretch stretch = {table, visit, run.first, run.end, piece, 0};
        double start = bsp_now();
        size_t words = crew_run((count - 1) / piece + 1, visit_piece, &stretch, true);
        length = next_shared_length(length, bsp_now() - start, words);
        run.visited = stretch.visited;
    }
    return true;
}

/* ---- Other starts ---- */

void vrt_each_target(const VrtTable *table, int column, VrtVisit *visit)
{
    if (!pausing_begin_call(NULL, true))
        return;
    const Column *targets = table_column((const Table *)table, column);
    VrtVertex end = targets->space->count;
    Array mentioned = {.width = sizeof(bool)};
    array_reserve(&mentioned, end);
    table_mark_targets((const Table *)table, targets, mentioned.data);
    for (VrtVertex vertex = 0; vertex < end; vertex++)
        if (((bool *)mentioned.data)[vertex]) {
            tally()->visits++;
            visit(engine()->db, vertex);
            engine_poll();
            if (tally()->visits % TARGETS_BETWEEN_PAUSES == 0)
                pausing_offer(0);
        }
    array_release(&mentioned);
}

void vrt_each_rank(VrtPhase *rule)
{
    if (pausing_begin_call(NULL, false))
        rule(engine()->db);
}

void vrt_once(VrtPhase *rule)
{
    if (pausing_begin_call(NULL, false) && bsp_rank() == 0)
        rule(engine()->db);
}
