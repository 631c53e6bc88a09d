#include "vertex_rt/engine/sounding.h"

/* Further hops cannot be followed, and a fan-out's edges are known already. */
bool sounding_is_possible(const Derived *derived)
{
    const Table *table = derived->table;
    return epoch()->sums && table->traits & VRT_CELLS && table->keyed && epoch()->depth <= 1 &&
           !derived->fans_out;
}

bool sounding_take(Sounding *sounding, Derived *derived)
{
    const Table *table = derived->table;
    uint64_t messages = vrt_messages;
    *sounding =
        (Sounding){table->space, {.width = sizeof(VrtRow)}, {.width = sizeof(VrtVertex)}, 0};
    epoch()->sounding = sounding;
    for (VrtVertex vertex = 0; vertex <= table->space->count && sounding->count < VRT_NONE;
         vertex++) {
        array_ensure(&sounding->first, (size_t)table->space->count + 1);
        ((VrtRow *)sounding->first.data)[vertex] = (VrtRow)sounding->count;
        if (vertex < table->space->count && vrt_has(&table->head, vertex) &&
            space_owns(table->space, vertex))
            derived->compute(engine()->db, vertex, vertex, VRT_I(0));
    }
    epoch()->sounding = NULL;
    vrt_messages = messages;
    return sounding->count < VRT_NONE;
}
