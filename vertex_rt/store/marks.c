/* A byte per vertex that says whether one chosen vertex has a row for it. */
#include "vertex_rt/base/shard.h"
#include "vertex_rt/store/table.h"

typedef struct {
    VrtMarks head;
    const Table *table;
    Array bytes;
} Marks;

VrtMarks *vrt_marks(const VrtTable *table)
{
    Marks *marks = program_allocate(sizeof(Marks));
    *marks = (Marks){.table = (const Table *)table,
                     .bytes = {.width = sizeof(bool), .mirror = &marks->head.marked}};
    space_attach(marks->table->columns[0].space, &marks->bytes);
    return &marks->head;
}

void vrt_set_marks(VrtMarks *head, VrtVertex vertex, bool value)
{
    const Table *table = ((Marks *)head)->table;
    const VrtVertex *addresses = table->columns[0].values.data;
    for (VrtSpan rows = vrt_round_rows(&table->head, vertex); rows.row < rows.end; rows.row++)
        head->marked[addresses[rows.row]] = value;
}
