/* S2BSP_LEAST_SHARED serves tests: it is the least work that helpers are woken for. */
#include "vertex_rt/engine/crew.h"

#include "bsp/tasks.h"
#include "vertex_rt/engine/fan_out.h"
#include "vertex_rt/engine/mail.h"
#include "vertex_rt/engine/poll.h"
#include "vertex_rt/store/intersection.h"

#include <stdlib.h>

enum { LEAST_SHARED = 4096, TASKS_PER_THREAD = 8 };

_Thread_local CrewMember *deferring;

/* Where a task's messages are. */
typedef struct {
    const CrewMember *member;
    size_t start, end;
} Output;

typedef struct Crew {
    /* An owner's. */
    CrewMember *members;
    Output *outputs;
    uint64_t least_work, turn;

    /* A helper's. */
    VrtTables *(*declare)(void);
    VrtTables *db;
    View *views;
} Crew;

PROGRAM_PART(Crew, crew, 0)

/* All that a helper sees of its owner. */
typedef struct {
    const Crew *crew;
    const Engine *engine;
    const GPtrArray *spaces, *tables;
    CrewTask *task;
    void *context;
} Turn;

void crew_join(VrtTables *(*declare)(void))
{
    crew()->declare = declare;
}

static void form_crew(void)
{
    const char *least = getenv("S2BSP_LEAST_SHARED");
    size_t size = (size_t)bsp_crew_size();
    crew()->least_work = least ? strtoull(least, NULL, 10) : LEAST_SHARED;
    crew()->members =
        program_own(aligned_alloc(_Alignof(CrewMember), size * sizeof(CrewMember)), free);
    crew()->outputs = program_allocate(crew_tasks() * sizeof(Output));
    for (size_t i = 0; i < size; i++) /* with a line of cache to spare after the counts */
        crew()->members[i] =
            (CrewMember){.bin = {.width = sizeof(VrtValue)},
                         .outbox_edges = program_allocate(fan_out_all()->len * sizeof(uint64_t) +
                                                          sizeof(CrewMember))};
}

/* Each message must be seen by itself while it is profiled, traced or sounded. */
bool crew_is_worth(uint64_t work)
{
    if (bsp_crew_size() == 1 || vrt_profiling || epoch()->tracing || epoch()->sounding)
        return false;
    if (!crew()->members)
        form_crew();
    return work >= crew()->least_work;
}

size_t crew_tasks(void)
{
    return TASKS_PER_THREAD * (size_t)bsp_crew_size();
}

/* ---- On any thread of the crew ---- */

static void aim_at_owner(const Turn *turn)
{
    const Epoch *running = &turn->engine->epoch;
    if (!crew()->views) {
        crew()->db = crew()->declare();
        crew()->views = views_new();
    }
    views_aim(crew()->views, turn->spaces, turn->tables);
    for (guint i = 0; !running->recursive && i < running->derived->len; i++) {
        const Table *table = ((const Derived *)running->derived->pdata[i])->table;
        if (table->traits & VRT_CELLS && table->space->kind == SPACE_SINGLE)
            view_take_own_cell(&crew()->views[table->number]);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(turn->engine->rounds); i++) {
        const int64_t *round = turn->engine->rounds[i];
        if (round)
            memcpy((char *)crew()->db + ((const char *)round - (char *)turn->engine->db), round,
                   sizeof *round);
    }
}

static void defer_own_cells(const Turn *turn)
{
    const GPtrArray *derived = turn->engine->epoch.derived;
    for (guint i = 0; i < derived->len; i++) {
        const Table *table = ((const Derived *)derived->pdata[i])->table;
        View *view = &crew()->views[table->number];
        VrtValue row[MOST_COLUMNS];
        if (view->has_own_cell && view_empty_cell(view, row))
            crew_defer(DEFERRED_ROW, table->number, VRT_ONLY_VERTEX, row, table->width);
    }
}

static void run_task(void *context, size_t index)
{
    const Turn *turn = context;
    bool is_helper = bsp_crew_place() > 0;
    CrewMember *member = deferring = &turn->crew->members[bsp_crew_place()];
    size_t start = member->used;
    uint64_t messages = vrt_messages;
    if (is_helper && member->turn != turn->crew->turn)
        aim_at_owner(turn);
    member->turn = turn->crew->turn;
    turn->task(is_helper ? crew()->db : turn->engine->db, turn->context, index);
    if (is_helper) {
        defer_own_cells(turn);
        member->messages += vrt_messages - messages;
    }
    turn->crew->outputs[index] = (Output){member, start, member->used};
    deferring = NULL;
}

/* ---- On the owner ---- */

static void send_deferred(const Output *output)
{
    const VrtValue *words = output->member->bin.data;
    void *const *tables = table_registry()->pdata, *const *fans = fan_out_all()->pdata;
    for (size_t at = output->start; at < output->end;) {
        Deferred header;
        memcpy(&header, words + at++, sizeof header);
        if (header.kind == DEFERRED_ROW)
            vrt_put(tables[header.number], header.vertex, words + at);
        else if (header.kind == DEFERRED_RESOLVED_ROW)
            vrt_put_resolved(tables[header.number], header.vertex, words + at);
        else if (header.kind == DEFERRED_FAN_OUT)
            vrt_send_to_all(fans[header.number], header.vertex, words[at]);
        else
            vrt_send(mail_hop_numbered(header.number), header.vertex, words + at);
        at += header.count;
    }
}

static void allow_appending(bool is_allowed)
{
    for (guint i = 0; i < epoch()->derived->len; i++) {
        const Derived *derived = epoch()->derived->pdata[i];
        derived->table->head.appends_below = is_allowed ? appending_bound(derived) : 0;
    }
}

size_t crew_run(size_t count, CrewTask *task, void *context, bool vertices_differ)
{
    Turn turn = {crew(), engine(), space_registry(), table_registry(), task, context};
    CrewMember *members = crew()->members, *end = members + bsp_crew_size();
    size_t words = 0;
    for (guint i = 0; i < table_registry()->len; i++)
        packed_rows_of(table_registry()->pdata[i]);
    for (CrewMember *member = members; member < end; member++)
        member->fans = vertices_differ ? fan_out_all() : NULL;
    crew()->turn++;
    allow_appending(false);
    bsp_share_in_crew(count, run_task, &turn);
    allow_appending(true);
    for (CrewMember *member = members; member < end; member++) {
        fan_out_count_outbox(member->outbox_edges);
        vrt_messages += member->messages;
        words += member->used;
        member->messages = member->used = 0;
    }
    for (size_t i = 0; i < count; i++) {
        send_deferred(&crew()->outputs[i]);
        engine_poll();
    }
    return words;
}
