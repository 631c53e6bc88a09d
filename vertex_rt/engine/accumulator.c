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

void vrt_gather(VrtAccumulator *sums, VrtVisit *rules)
{
    Accumulator *own = (Accumulator *)sums;
    Table *table = own->table;
    Array *arrays[] = {&own->sums, &own->is_used, &own->used};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays) && !arrays[i]->data; i++)
        space_attach(table->columns->space, arrays[i]);
    for (VrtRun run = {0}; vrt_next_run(&table->head, &run);) {
        table->is_grouped |= !table->count;
        for (VrtVertex vertex = run.first; vertex < run.end; vertex++) {
            rules(run.db, vertex);
            if (!sums->count)
                continue;
            (table->is_grouped ? append_sums : merge_sums)(table, vertex, sums);
            sums->count = 0;
            run.visited++;
        }
    }
}
