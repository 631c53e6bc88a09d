#include "vertex_rt/store/dense_lanes.h"

#include "vertex_rt/base/shard.h"

enum { MOST_LANES = 256, SLOTS = 2 * MOST_LANES, PLACES_PER_ROW = 3 };

typedef struct {
    VrtDenseLanes head;
    VrtVertex vertices;
    size_t count;
    struct {
        int64_t value;
        uint32_t lane_plus_one;
    } slots[SLOTS];
} DenseLanes;

static size_t slot_of(const DenseLanes *lanes, int64_t value)
{
    size_t at = hash_word((uint64_t)value) % SLOTS;
    while (lanes->slots[at].lane_plus_one && lanes->slots[at].value != value)
        at = (at + 1) % SLOTS;
    return at;
}

void vrt_choose_lane(VrtDenseLanes *head, int64_t value)
{
    const DenseLanes *lanes = (DenseLanes *)head;
    uint32_t found = lanes->slots[slot_of(lanes, value)].lane_plus_one;
    *head = (VrtDenseLanes){value, found ? (found - 1) * lanes->vertices : 0,
                            found ? lanes->vertices : 0};
}

static bool find_lanes(DenseLanes *lanes, const Table *table)
{
    for (VrtRow row = 0; row < table->count && lanes->count <= MOST_LANES; row++) {
        int64_t value = column_load(table->columns, row).i;
        size_t at = slot_of(lanes, value);
        lanes->slots[at].value = value;
        if (!lanes->slots[at].lane_plus_one)
            lanes->slots[at].lane_plus_one = (uint32_t)++lanes->count;
    }
    size_t places = lanes->count * lanes->vertices;
    return lanes->count && lanes->count <= MOST_LANES &&
           places <= MIN(PLACES_PER_ROW * (size_t)table->count, VRT_NONE);
}

bool dense_lanes_lay_out(Table *table)
{
    DenseLanes *lanes = program_allocate(sizeof *lanes);
    lanes->vertices = table->space->count;
    if (!find_lanes(lanes, table)) {
        program_release(lanes);
        return false;
    }
    VrtRow *places = table->vertices.data;
    array_reserve(&table->state, lanes->count * lanes->vertices);
    for (VrtRow row = 0; row < table->count; row++) {
        vrt_choose_lane(&lanes->head, column_load(table->columns, row).i);
        table->head.state[places[row] += lanes->head.start] = ROW_PRESENT;
    }
    array_release(&table->columns->values);
    for (Column *column = table->columns + 1; column < table->columns + table->width; column++) {
        Column dense = {.type = column->type, .values = {.width = column->values.width}};
        array_reserve(&dense.values, table->state.capacity);
        for (VrtRow row = 0; row < table->count; row++)
            column_store(&dense, places[row], column_load(column, row));
        array_swap(&column->values, &dense.values);
        array_release(&dense.values);
    }
    table->head.dense = &lanes->head;
    return true;
}

void dense_lanes_release(Table *table)
{
    g_clear_pointer(&table->head.dense, program_release);
}
