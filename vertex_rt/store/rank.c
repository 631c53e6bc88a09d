/* $rank. A group's rows are all at one vertex, so each rank numbers its own. */
#include "vertex_rt/base/sort.h"
#include "vertex_rt/store/accounts.h"
#include "vertex_rt/store/best_rows.h"
#include "vertex_rt/store/merge.h"
#include "vertex_rt/store/ordinals.h"

#include <string.h>

/* A record is the vertex, then the columns with the ranked one moved to the end. */
typedef struct {
    Table *table;
    int ranked;
    size_t width, count;
    Array records;
} Ranking;

static size_t field_of(const Ranking *ranking, int column)
{
    return column == ranking->ranked ? ranking->width - 1
                                     : (size_t)column + (column < ranking->ranked);
}

static VrtValue *record_at(const Ranking *ranking, size_t index)
{
    return (VrtValue *)ranking->records.data + index * ranking->width;
}

static void add_record(void *context, VrtVertex vertex, VrtRow row)
{
    Ranking *ranking = context;
    VrtValue *record = record_at(ranking, ranking->count++);
    record->i = vertex;
    for (int i = 0; i < ranking->table->width; i++)
        record[field_of(ranking, i)] = column_value(&ranking->table->columns[i], row);
}

static void sort_ranking(Ranking *ranking)
{
    Ordinals fields[MOST_COLUMNS];
    for (int i = 0; i < ranking->table->width; i++) {
        fields[i] = (Ordinals){record_at(ranking, 0) + field_of(ranking, i), ranking->count,
                               ranking->width, ranking->table->columns[i].type, NULL};
        ordinals_encode(&fields[i]);
    }
    sort_records(ranking->records.data, ranking->count, ranking->width);
    for (int i = 0; i < ranking->table->width; i++)
        ordinals_decode(&fields[i]);
}

static bool agree(const Ranking *ranking, size_t index, size_t fields)
{
    return index + 1 < ranking->count &&
           !memcmp(record_at(ranking, index), record_at(ranking, index + 1),
                   fields * sizeof(VrtValue));
}

/* Of records that differ only in their limits, the last has the largest. */
static void keep_best(const Ranking *ranking, bool gives_places)
{
    VrtValue values[MOST_COLUMNS];
    int64_t place = 1;
    for (size_t i = 0; i < ranking->count; i++) {
        const VrtValue *record = record_at(ranking, i);
        if (agree(ranking, i, ranking->width - 1))
            continue;
        if (place <= record[ranking->width - 1].i) {
            for (int column = 0; column < ranking->table->width; column++)
                values[column] = column == ranking->ranked && gives_places
                                     ? VRT_I(place)
                                     : record[field_of(ranking, column)];
            table_merge(ranking->table, (VrtVertex)record->i, values);
        }
        place = agree(ranking, i, (size_t)ranking->ranked + 1) ? place + 1 : 1;
    }
}

static void rank_rows(Table *table, int ranked, bool gives_places)
{
    Ranking ranking = {table, ranked, (size_t)table->width + 1,
                       .records = {.width = sizeof(VrtValue)}};
    if (!table->count)
        return;
    Account *before = profile_begin("ranking", table);
    array_make_room(&ranking.records, table->count * ranking.width);
    table_each_place(table, add_record, &ranking);
    table_clear(table);
    table_open(table);
    sort_ranking(&ranking);
    struct BestRows *best = g_steal_pointer(&table->best);
    keep_best(&ranking, gives_places);
    table->best = best;
    array_release(&ranking.records);
    profile_resume(before);
}

void rank_drop_losers(Table *table, int column)
{
    rank_rows(table, column, false);
}

void vrt_rank(VrtTable *table, int column)
{
    rank_rows(table_of(table), column - table_of(table)->keyed, true);
}
