/* An epoch's first superstep: the rules that start from finished tables. */
#include "vertex_rt/engine/engine.h"

void vrt_each_vertex(const VrtTable *head, VrtVisit *visit)
{
    const Table *table = (const Table *)head;
    const Space *space = table->space;
    bool cells = table->traits & VRT_CELLS;
    epoch_start();
    for (VrtVertex vertex = space_next_own(space, 0), end = space->count; vertex < end;
         vertex = space_next_own(space, vertex + 1))
        if (cells ? vrt_has(head, vertex) : vrt_any(vrt_rows(head, vertex))) {
            visit(engine.db, vertex);
            engine_poll();
        }
}

void vrt_each_target(const VrtTable *table, int column, VrtVisit *visit)
{
    const Column *targets = table_column((const Table *)table, column);
    VrtVertex end = targets->space->count;
    Array mentioned = {.width = sizeof(bool)};
    array_reserve(&mentioned, end);
    table_mark_targets((const Table *)table, targets, mentioned.data);
    epoch_start();
    for (VrtVertex vertex = 0; vertex < end; vertex++)
        if (((bool *)mentioned.data)[vertex]) {
            visit(engine.db, vertex);
            engine_poll();
        }
    array_release(&mentioned);
}

void vrt_each_rank(VrtPhase *rule)
{
    epoch_start();
    rule(engine.db);
}

void vrt_once(VrtPhase *rule)
{
    epoch_start();
    if (bsp_rank() == 0)
        rule(engine.db);
}
