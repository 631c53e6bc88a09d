/* What is kept for a vertex depends on the table:
 *
 *   COUNTS   a cell with no value or an integer $sum: the number of terms, and their total
 *   HEAPS    a cell with a $min or $max: the terms, and those taken back, each with the best on top
 *   TERMS    any other: each distinct row, and how often it stands
 *
 * Heaps and terms are lists of records, which all share one array. */
#include "vertex_rt/store/ledger.h"

#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/sort.h"
#include "vertex_rt/store/merge.h"

#include <string.h>

enum { COUNTS, HEAPS, TERMS };
enum { FIRST_ROOM = 2, FEW_RECORDS = 8 };

/* Wide enough that no order of entries overflows. */
__extension__ typedef __int128 Total;

typedef struct {
    int64_t count;
    uint64_t total[2];
} Counts;

typedef struct {
    size_t start;
    uint32_t count, room;
} List;

struct Ledger {
    Revision *revision;
    Table *table;
    int kind;
    size_t width; /* of a record, in values */
    VertexSet touched;
    Array vertices; /* each has Counts, or a List, or for HEAPS two */
    Array records;
    size_t used;
};

static int kind_for(const Table *table)
{
    if (!(table->traits & VRT_CELLS))
        return TERMS;
    if (table->aggregate == VRT_MIN || table->aggregate == VRT_MAX)
        return HEAPS;
    return !table->aggregate || (table->aggregate == VRT_SUM && !is_floating(table->columns->type))
               ? COUNTS
               : TERMS;
}

Ledger *ledger_open(Revision *revision)
{
    static const size_t sizes[] = {sizeof(Counts), 2 * sizeof(List), sizeof(List)};
    Table *table = revision->table;
    int kind = kind_for(table);
    size_t width = (size_t)table->width + (kind != HEAPS);
    Ledger *ledger =
        PROGRAM_NEW(Ledger, revision, table, kind, width, .vertices = {.width = sizes[kind]},
                    .records = {.width = width * sizeof(VrtValue)});
    vertex_set_open(&ledger->touched, table->space);
    space_attach(table->space, &ledger->vertices);
    return ledger;
}

void ledger_close(Ledger *ledger)
{
    vertex_set_close(&ledger->touched, ledger->table->space);
    space_detach(ledger->table->space, &ledger->vertices);
    array_release(&ledger->records);
    program_release(ledger);
}

static void *kept_for(const Ledger *ledger, VrtVertex vertex)
{
    return (char *)ledger->vertices.data + vertex * ledger->vertices.width;
}

/* ---- Counts ---- */

static Total total_of(const Counts *counts)
{
    Total total;
    memcpy(&total, counts->total, sizeof total);
    return total;
}

static void enter_count(const Ledger *ledger, Counts *counts, const VrtValue *stored, int sign)
{
    Total total = ledger->table->aggregate ? total_of(counts) + (Total)stored->i * sign : 0;
    counts->count += sign;
    memcpy(counts->total, &total, sizeof total);
}

/* Fails as the addition would have, if the sum's column cannot hold the total. */
static VrtValue fitted(const Table *table, Total total)
{
    int64_t nearest = (int64_t)CLAMP(total, INT64_MIN, INT64_MAX);
    return table_add(table, VRT_I(nearest), VRT_I((total > nearest) - (total < nearest)));
}

static void settle_counts(const Ledger *ledger, VrtVertex vertex)
{
    const Counts *counts = kept_for(ledger, vertex);
    if (!counts->count)
        return;
    VrtValue sum = ledger->table->aggregate ? fitted(ledger->table, total_of(counts)) : VRT_I(0);
    revision_add(ledger->revision, vertex, &sum);
}

/* ---- Lists ---- */

static VrtValue *record(const Ledger *ledger, const List *list, size_t index)
{
    return (VrtValue *)ledger->records.data + (list->start + index) * ledger->width;
}

static void copy_record(const Ledger *ledger, VrtValue *to, const VrtValue *from)
{
    for (size_t i = 0; i < ledger->width; i++)
        to[i] = from[i];
}

static void enlarge(Ledger *ledger, List *list)
{
    if (list->room > UINT32_MAX / 2)
        vrt_fail(ledger->table->where, "one vertex of %s has reached the limit of 2^31 terms",
                 ledger->table->name);
    List larger = {ledger->used, list->count, MAX(2 * list->room, FIRST_ROOM)};
    array_ensure(&ledger->records, ledger->used += larger.room);
    memcpy(record(ledger, &larger, 0), record(ledger, list, 0),
           list->count * ledger->records.width);
    *list = larger;
}

static void sort_list(const Ledger *ledger, const List *list)
{
    sort_records((uint64_t *)record(ledger, list, 0), list->count, ledger->width);
}

/* By the table's columns, in the order of sort_records(). */
static int compare_bits(const Ledger *ledger, const VrtValue *a, const VrtValue *b)
{
    for (int i = 0; i < ledger->table->width; i++)
        if (a[i].i != b[i].i)
            return (uint64_t)a[i].i < (uint64_t)b[i].i ? -1 : 1;
    return 0;
}

/* ---- Heaps ---- */

/* Of equal values, that with the least witness is the better. */
static bool is_better(const Table *table, const VrtValue *a, const VrtValue *b)
{
    for (int i = 0; i < table->width; i++)
        if (a[i].i != b[i].i)
            return (compare_values(a[i], b[i], table->columns[i].type) < 0) ==
                   (i > 0 || table->aggregate == VRT_MIN);
    return false;
}

static void push(Ledger *ledger, List *heap, const VrtValue *term)
{
    if (heap->count == heap->room)
        enlarge(ledger, heap);
    size_t at = heap->count++;
    for (; at && is_better(ledger->table, term, record(ledger, heap, (at - 1) / 2));
         at = (at - 1) / 2)
        copy_record(ledger, record(ledger, heap, at), record(ledger, heap, (at - 1) / 2));
    copy_record(ledger, record(ledger, heap, at), term);
}

static void pop(const Ledger *ledger, List *heap)
{
    const VrtValue *last = record(ledger, heap, --heap->count);
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < heap->count; at = child) {
        const VrtValue *left = record(ledger, heap, child);
        child += child + 1 < heap->count && is_better(ledger->table, left + ledger->width, left);
        if (!is_better(ledger->table, record(ledger, heap, child), last))
            break;
        copy_record(ledger, record(ledger, heap, at), record(ledger, heap, child));
    }
    copy_record(ledger, record(ledger, heap, at), last);
}

/* Strikes out all terms that were taken back, which might never come to the top. */
static void cancel_all(Ledger *ledger, List *given, List *taken)
{
    VrtValue term[MOST_COLUMNS] = {0};
    List all = *given;
    sort_list(ledger, given);
    sort_list(ledger, taken);
    given->count = 0;
    for (size_t i = 0, struck = 0; i < all.count; i++) {
        copy_record(ledger, term, record(ledger, &all, i));
        if (struck < taken->count && !compare_bits(ledger, term, record(ledger, taken, struck)))
            struck++;
        else
            push(ledger, given, term);
    }
    taken->count = 0;
}

static void settle_heaps(Ledger *ledger, VrtVertex vertex)
{
    List *given = kept_for(ledger, vertex), *taken = given + 1;
    if (taken->count > given->count / 3 + FEW_RECORDS)
        cancel_all(ledger, given, taken);
    while (taken->count &&
           !compare_bits(ledger, record(ledger, given, 0), record(ledger, taken, 0))) {
        pop(ledger, given);
        pop(ledger, taken);
    }
    if (given->count)
        revision_add(ledger->revision, vertex, record(ledger, given, 0));
}

/* ---- Terms: a record is a row and its count ---- */

static void unite_terms(const Ledger *ledger, List *list)
{
    int counted = ledger->table->width;
    size_t kept = 0;
    sort_list(ledger, list);
    for (size_t i = 0; i < list->count;) {
        VrtValue *term = record(ledger, list, kept);
        copy_record(ledger, term, record(ledger, list, i++));
        while (i < list->count && !compare_bits(ledger, term, record(ledger, list, i)))
            term[counted].i += record(ledger, list, i++)[counted].i;
        kept += term[counted].i != 0;
    }
    list->count = (uint32_t)kept;
}

/* A list grows only if it is still more than half full once equal rows are united. */
static void enter_term(Ledger *ledger, List *list, const VrtValue *stored, int sign)
{
    if (list->count == list->room) {
        if (list->count > FEW_RECORDS)
            unite_terms(ledger, list);
        if (list->count >= list->room / 2)
            enlarge(ledger, list);
    }
    VrtValue *term = record(ledger, list, list->count++);
    for (int i = 0; i < ledger->table->width; i++)
        term[i] = stored[i];
    term[ledger->table->width].i = sign;
}

static void add_group(const Ledger *ledger, VrtVertex vertex, const VrtValue *first,
                      const VrtValue *end)
{
    Table *table = ledger->table;
    VrtRow row = revision_add(ledger->revision, vertex, first);
    if (table->aggregate != VRT_SUM) {
        for (const VrtValue *term = first + ledger->width; term < end; term += ledger->width)
            table_combine(table, row, term);
        for (int64_t i = 1;
             table->traits & VRT_MULTISET && !table->aggregate && i < first[table->width].i; i++)
            revision_add(ledger->revision, vertex, first);
        return;
    }
    Column *column = &table->columns[table->group];
    Total total = 0;
    double real = 0;
    for (const VrtValue *term = first + table->group; term < end; term += ledger->width)
        if (is_floating(column->type))
            real += term[0].f * (double)term[1].i;
        else
            total += (Total)term[0].i * term[1].i;
    column_store(column, row,
                 is_floating(column->type) ? table_add(table, VRT_F(real), VRT_F(0))
                                           : fitted(table, total));
}

static void settle_terms(const Ledger *ledger, VrtVertex vertex)
{
    List *list = kept_for(ledger, vertex);
    size_t group_size = (size_t)ledger->table->group * sizeof(VrtValue);
    unite_terms(ledger, list);
    const VrtValue *end = record(ledger, list, list->count);
    for (const VrtValue *first = record(ledger, list, 0), *next; first < end; first = next) {
        for (next = first + ledger->width; next < end && !memcmp(first, next, group_size);)
            next += ledger->width;
        add_group(ledger, vertex, first, next);
    }
}

/* ---- All kinds ---- */

void ledger_enter(Ledger *ledger, VrtVertex vertex, const VrtValue *stored, int sign)
{
    vertex_set_add(&ledger->touched, vertex);
    if (ledger->kind == COUNTS)
        enter_count(ledger, kept_for(ledger, vertex), stored, sign);
    else if (ledger->kind == HEAPS)
        push(ledger, (List *)kept_for(ledger, vertex) + (sign < 0), stored);
    else
        enter_term(ledger, kept_for(ledger, vertex), stored, sign);
}

void ledger_settle(Ledger *ledger)
{
    const Table *table = ledger->table;
    for (size_t i = 0; i < ledger->touched.count; i++) {
        VrtVertex vertex = vertex_set_at(&ledger->touched, i);
        if (table->space->has_stray_ids)
            table_check_key(table, table->space->head.ids[vertex], table->where);
        revision_begin(ledger->revision, vertex);
        if (ledger->kind == COUNTS)
            settle_counts(ledger, vertex);
        else if (ledger->kind == HEAPS)
            settle_heaps(ledger, vertex);
        else
            settle_terms(ledger, vertex);
        revision_end(ledger->revision, vertex);
    }
    vertex_set_clear(&ledger->touched);
}
