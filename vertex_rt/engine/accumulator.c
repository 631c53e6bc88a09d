/* A dense accumulator per output row (Gustavson 1978). The vertices run in order, so their rows
 * need neither an index nor, to be sealed, a sort by vertex. */
#include "vertex_rt/engine/state.h"
#include "vertex_rt/store/merge.h"

typedef struct {
    VrtAccumulator head;
    Table *table;
    Array sums, is_used, used; /* per address */
} Accumulator;

VrtAccumulator *vrt_accumulator(VrtTable *table)
{
    Accumulator *made = program_allocate(sizeof *made);
    *made = (Accumulator){.table = table_of(table),
                          .sums = {.width = sizeof(VrtValue), .mirror = &made->head.sums},
                          .is_used = {.width = sizeof(bool), .mirror = &made->head.is_used},
                          .used = {.width = sizeof(VrtVertex), .mirror = &made->head.used}};
    return &made->head;
}

/* For a table that has rows already, from input or a checkpoint. */
static void merge_sums(Table *table, VrtVertex vertex, const VrtAccumulator *sums)
{
    for (size_t i = 0; i < sums->count; i++) {
        VrtVertex address = sums->used[i];
        VrtValue sum = sums->sums[address];
        table_merge(table, vertex, (VrtValue[]){table->columns->space->head.ids[address], sum});
        sums->sums[address].i = 0;
        sums->is_used[address] = false;
    }
}

static void append_sums(Table *table, VrtVertex vertex, const VrtAccumulator *sums)
{
    size_t count = sums->count;
    table_expect(table, count);
    VrtVertex *vertices = (VrtVertex *)table->vertices.data + table->count,
              *addresses = (VrtVertex *)table->columns[0].values.data + table->count;
    VrtValue *totals = (VrtValue *)table->columns[1].values.data + table->count, *from = sums->sums;
    const VrtVertex *used = sums->used;
    bool *is_used = sums->is_used;
    for (size_t i = 0; i < count; i++) {
        VrtVertex address = addresses[i] = used[i];
        vertices[i] = vertex;
        totals[i] = from[address];
        from[address].i = 0;
        is_used[address] = false;
    }
    table->count += (VrtRow)count;
}

/* Returns whether the vertex has got any rows. */
static inline bool gather_at(Accumulator *sums, VrtVisit *rules, VrtVertex vertex)
{
    Table *table = sums->table;
    rules(engine()->db, vertex);
    if (!sums->head.count)
        return false;
    table->is_grouped |= !table->count;
    (table->is_grouped ? append_sums : merge_sums)(table, vertex, &sums->head);
    sums->head.count = 0;
    return true;
}

/* `start` is the one table whose vertices need a visit, or NULL if all do. */
static void gather(Accumulator *sums, VrtVisit *rules, const VrtTable *start)
{
    Array *arrays[] = {&sums->sums, &sums->is_used, &sums->used};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays) && !arrays[i]->data; i++)
        space_attach(sums->table->columns->space, arrays[i]);
    for (VrtRun run = {0}; vrt_next_run(start ? start : &sums->table->head, &run);) {
        for (uint32_t i = 0; start && i < run.visited; i++)
            gather_at(sums, rules, run.vertices[i]);
        for (VrtVertex vertex = run.first; !start && vertex < run.end; vertex++)
            run.visited += gather_at(sums, rules, vertex);
    }
}

void vrt_gather(VrtAccumulator *sums, VrtVisit *rules)
{
    gather((Accumulator *)sums, rules, NULL);
}

void vrt_gather_from(VrtAccumulator *sums, VrtVisit *rules, VrtTable *const *starts)
{
    const VrtTable *start = *starts;
    int with_rows = 0;
    for (; *starts; starts++)
        if (table_has_rows(table_of(*starts)))
            start = *starts, with_rows++;
    gather((Accumulator *)sums, rules, with_rows <= 1 ? start : NULL);
}
