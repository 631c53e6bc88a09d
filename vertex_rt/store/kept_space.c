#include "vertex_rt/store/kept_space.h"

enum { SPARE_VERTICES = 1024 };

static void each_array(Space *space, void (*visit)(Array *array))
{
    Array *arrays[] = {&space->ids, &space->homes, &space->map.direct, &space->map.entries};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++)
        visit(arrays[i]);
    for (int rank = 0; space->borders && rank < bsp_size(); rank++)
        visit(&space->borders[rank].mirrored);
}

/* Each keeps what ties it to a program: its number, and the arrays that are attached to it. */
static void swap_vertices(Space *a, Space *b)
{
    Space old[] = {*a, *b};
    Space *both[] = {a, b};
    for (int i = 0; i < 2; i++) {
        *both[i] = old[!i];
        both[i]->number = old[i].number;
        both[i]->attached = old[i].attached;
        both[i]->ids.mirror = old[i].ids.mirror;
    }
}

KeptSpace *kept_space_new(Space *borrower)
{
    KeptSpace *kept = g_new(KeptSpace, 1);
    *kept = (KeptSpace){{.kind = borrower->kind,
                         .of_strings = borrower->of_strings,
                         .ids.mirror = &kept->space.head.ids},
                        borrower};
    return kept;
}

void kept_space_free(KeptSpace *kept)
{
    each_array(&kept->space, array_release);
    sharding_free(&kept->space.sharding);
    g_free(kept->space.borders);
    g_free(kept);
}

bool kept_space_suits(const KeptSpace *kept, const Space *wanted)
{
    const Space *space = kept_space_now(kept);
    return space->kind == wanted->kind && space->of_strings == wanted->of_strings &&
           space->low == wanted->low && space->high == wanted->high;
}

void kept_space_lend(KeptSpace *kept, Space *borrower)
{
    kept->borrower = borrower;
    swap_vertices(&kept->space, borrower);
    borrower->is_lent = true;
    space_reserve(borrower, borrower->capacity);
}

void kept_space_take_back(KeptSpace *kept)
{
    swap_vertices(&kept->space, g_steal_pointer(&kept->borrower));
    each_array(&kept->space, array_keep);
}

const Space *kept_space_now(const KeptSpace *kept)
{
    return kept->borrower ? kept->borrower : &kept->space;
}

/* Later programs size their arrays by the capacity, so a space that has swollen is made anew. */
static void shrink(Space *space)
{
    array_release(&space->map.direct);
    array_release(&space->map.entries);
    space->capacity = space->count;
    array_shrink(&space->ids, (size_t)space->capacity + 1);
    array_shrink(&space->homes, (size_t)space->capacity + 1);
    space->map = id_map_new();
    for (VrtVertex vertex = 0; vertex < space->count; vertex++)
        id_map_add(&space->map, (uint64_t)space->head.ids[vertex].i, vertex);
    each_array(space, array_keep);
}

void kept_space_truncate(KeptSpace *kept, VrtVertex count)
{
    Space *space = &kept->space;
    bool has_swollen = space->capacity > 2 * (size_t)count + SPARE_VERTICES;
    while (!has_swollen && space->count > count)
        id_map_remove(&space->map, (uint64_t)space->head.ids[--space->count].i);
    space->count = count;
    space->linked = MIN(space->linked, count);
    if (has_swollen)
        shrink(space);
}
