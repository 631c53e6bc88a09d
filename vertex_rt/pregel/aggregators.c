/* Each rank tells all others its part, and each folds the parts in order of rank. So all read the
 * very same values. */
#include "vertex_rt/pregel/combiners.h"
#include "vertex_rt/pregel/pregel.h"

#include <math.h>

typedef struct Aggregates {
    VrtValue readable[MOST_AGGREGATORS], own[MOST_AGGREGATORS];
    VrtValue *parts; /* per rank */
} Aggregates;

PROGRAM_PART(Aggregates, aggregates, 0)

static PregelAggregator aggregator_at(guint number)
{
    return pregel_spec.aggregators->pdata[number];
}

static VrtValue neutral(guint number)
{
    const VrtValue neutrals[] = {VRT_I(0), VRT_I(INT64_MAX), VRT_I(INT64_MIN),
                                 VRT_F(0), VRT_F(INFINITY),  VRT_F(-INFINITY)};
    return neutrals[aggregator_at(number)->aggregation];
}

void aggregators_begin(void)
{
    aggregates()->parts =
        program_allocate((size_t)bsp_size() * pregel_spec.aggregators->len * sizeof(VrtValue));
    for (guint i = 0; i < pregel_spec.aggregators->len; i++)
        aggregates()->readable[i] = aggregates()->own[i] = neutral(i);
}

static void ship(int rank, RecordKind kind, size_t detail, const VrtValue *all)
{
    VrtValue *to = bsp_reserve(0, rank, (1 + (size_t)pregel_spec.aggregators->len) * sizeof *to);
    *to = record_header(kind, detail);
    memcpy(to + 1, all, pregel_spec.aggregators->len * sizeof *to);
}

void aggregators_ship(void)
{
    for (int rank = 0; pregel_spec.aggregators->len && rank < bsp_size(); rank++)
        ship(rank, RECORD_AGGREGATES, 0, aggregates()->own);
}

const VrtValue *aggregators_receive(const VrtValue *record, int source)
{
    size_t count = pregel_spec.aggregators->len;
    memcpy(aggregates()->parts + (size_t)source * count, record + 1, count * sizeof *record);
    return record + 1 + count;
}

void aggregators_turn(void)
{
    for (guint i = 0, count = pregel_spec.aggregators->len; i < count; i++) {
        VrtValue total = aggregator_at(i)->persistent ? aggregates()->readable[i] : neutral(i);
        for (size_t rank = 0; rank < (size_t)bsp_size(); rank++)
            total = fold_values(aggregator_at(i)->aggregation, total,
                                aggregates()->parts[rank * count + i]);
        aggregates()->readable[i] = total;
        aggregates()->own[i] = neutral(i);
    }
}

VrtValue *aggregators_readable(void)
{
    return aggregates()->readable;
}

void orders_ship(void)
{
    for (int rank = 1; rank < bsp_size(); rank++)
        ship(rank, RECORD_ORDERS, worker()->halted, aggregates()->readable);
}

const VrtValue *orders_receive(const VrtValue *record)
{
    worker()->halted = (uint32_t)record->i;
    memcpy(aggregates()->readable, record + 1, pregel_spec.aggregators->len * sizeof *record);
    return record + 1 + pregel_spec.aggregators->len;
}

static guint checked(const char *call, unsigned phases, PregelAggregator aggregator, bool floating)
{
    require_phase(call, phases);
    if (!aggregator)
        vrt_fail(NULL, "%s() is given an aggregator that setup() has not made", call);
    if ((aggregator->aggregation >= PREGEL_DOUBLE_SUM) != floating)
        vrt_fail(NULL, "%s() is given '%s', which holds a %s", call, aggregator->name,
                 floating ? "long" : "double");
    return aggregator->number;
}

void pregel_aggregate_long(PregelAggregator aggregator, int64_t value)
{
    VrtValue *own = &aggregates()->own[checked(__func__, PHASE_COMPUTE, aggregator, false)];
    *own = fold_values(aggregator->aggregation, *own, VRT_I(value));
}

void pregel_aggregate_double(PregelAggregator aggregator, double value)
{
    VrtValue *own = &aggregates()->own[checked(__func__, PHASE_COMPUTE, aggregator, true)];
    *own = fold_values(aggregator->aggregation, *own, VRT_F(value));
}

int64_t pregel_aggregated_long(PregelAggregator aggregator)
{
    return aggregates()->readable[checked(__func__, PHASE_RUNNING, aggregator, false)].i;
}

double pregel_aggregated_double(PregelAggregator aggregator)
{
    return aggregates()->readable[checked(__func__, PHASE_RUNNING, aggregator, true)].f;
}

void pregel_set_aggregated_long(PregelAggregator aggregator, int64_t value)
{
    aggregates()->readable[checked(__func__, PHASE_MASTER, aggregator, false)].i = value;
}

void pregel_set_aggregated_double(PregelAggregator aggregator, double value)
{
    aggregates()->readable[checked(__func__, PHASE_MASTER, aggregator, true)].f = value;
}
