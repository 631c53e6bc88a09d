/* Loops over rounds. Only the tables of the current round, and of the few before it that rules
 * read, are held.
 *
 * Here, rounds always rise. If the loop counts down, the program's numbers are their negatives.
 *
 * No checkpoint is taken within an inner loop, and its tables are in none. A resumed run does the
 * inner loops of its first round again. */
#include "vertex_rt/checkpoint/identity.h"
#include "vertex_rt/engine/limits.h"
#include "vertex_rt/engine/observe.h"
#include "vertex_rt/engine/resuming.h"
#include "vertex_rt/engine/round_costs.h"
#include "vertex_rt/engine/round_files.h"
#include "vertex_rt/engine/saving.h"
#include "vertex_rt/engine/state.h"
#include "vertex_rt/engine/supersteps.h"
#include "vertex_rt/store/table.h"

#include <math.h>

struct VrtLoop {
    const char *where;
    VrtLoop *outer;      /* or NULL */
    const VrtTable *end; /* or NULL */
    int step;
    int64_t number; /* the program's, of the current round */
    GArray *carries;
    GTree *seeded; /* the rounds, from the current one on, for which this rank has seeds */
    int seed_column;
    bool started, is_seeded;
    uint64_t identity;
    int64_t round, last_seed;
    uint64_t rounds_run;
    int cuts_before;
    Adjusting *adjusting; /* NULL unless the program has described its rules */
    RoundCosts costs;
    bool is_adjusted;
};

static int compare_rounds(gconstpointer a, gconstpointer b)
{
    return (GPOINTER_TO_INT(a) > GPOINTER_TO_INT(b)) - (GPOINTER_TO_INT(a) < GPOINTER_TO_INT(b));
}

VrtLoop *vrt_loop(const char *where)
{
    VrtLoop *loop = program_allocate(sizeof *loop);
    loop->where = where;
    loop->outer = engine()->loop;
    loop->step = 1;
    supersteps()->in_inner_loop = loop->outer != NULL;
    loop->cuts_before = engine()->cuts;
    loop->last_seed = INT64_MAX;
    loop->carries = program_array(sizeof(Carry));
    loop->seeded = program_own(g_tree_new(compare_rounds), (GDestroyNotify)g_tree_unref);
    return loop;
}

void vrt_loop_counts_down(VrtLoop *loop)
{
    loop->step = -1;
}

void vrt_loop_until(VrtLoop *loop, const VrtTable *end)
{
    loop->end = end;
}

static int checked_round(const VrtLoop *loop, int64_t number)
{
    if (number < (loop->step < 0 ? -INT32_MAX : INT32_MIN) || number > INT32_MAX)
        vrt_fail(loop->where, "the round %lld does not fit in 32 bits", (long long)number);
    return (int)number * loop->step;
}

void vrt_loop_visits(VrtLoop *loop, int64_t round)
{
    int rising = checked_round(loop, round);
    if (rising != loop->last_seed)
        g_tree_insert(loop->seeded, GINT_TO_POINTER(rising), loop);
    loop->last_seed = rising;
}

static void note_seed(void *context, const VrtValue *row)
{
    VrtLoop *loop = context;
    vrt_loop_visits(loop, row[loop->seed_column].i);
}

void vrt_loop_seeds(VrtLoop *loop, VrtTable *seeds, int column)
{
    loop->seed_column = column;

    table_each_row(table_of(seeds), note_seed, loop);
}

void vrt_loop_carry(VrtLoop *loop, VrtTable *table, VrtTable *older)
{
    g_array_append_val(loop->carries, ((Carry){table_of(table), table_of(older)}));
    table_of(table)->is_carried = true;
    saving_note_carry(table_of(table), table_of(older));
    round_files_open(loop, table_of(table));
    if (!older)
        return;
    table_of(older)->is_carried = true;
    vrt_seal(older);
}

void vrt_loop_shift_all(VrtLoop *loop, VrtTable *const *tables)
{
    if (tables[1])
        vrt_loop_shift_all(loop, tables + 1);
    vrt_loop_carry(loop, tables[0], tables[1]);
}

void vrt_loop_clear_all(VrtLoop *loop, VrtTable *const *tables)
{
    for (; *tables; tables++)
        vrt_loop_carry(loop, *tables, NULL);
}

void vrt_adjust_epoch(VrtLoop *loop, const char *name, int depth)
{
    if (!loop->adjusting)
        loop->adjusting = adjusting_new(loop, loop->carries);
    adjusting_add_epoch(loop->adjusting, name, depth);
}

void vrt_adjust_rule(VrtLoop *loop, VrtRoundRule rule)
{
    adjusting_add_rule(loop->adjusting, rule);
}

void vrt_adjust_fetch(VrtLoop *loop, VrtTable *copy, VrtTable *source, VrtTable *via, int column)
{
    adjusting_add_fetch(loop->adjusting,
                        (RoundFetch){table_of(copy), table_of(source), table_of(via), column});
}

static void set_adjusted(VrtLoop *loop, bool wanted)
{
    if (wanted && !loop->is_adjusted)
        adjusting_start(loop->adjusting);
    if (!wanted && loop->is_adjusted) {
        adjusting_stop(loop->adjusting);
        round_costs_note_stop(&loop->costs);
    }
    loop->is_adjusted = wanted;
}

/* Returns whether any rows were kept for later rounds. */
static bool carry_rows(VrtLoop *loop)
{
    bool kept = false;
    if (loop->is_adjusted)
        return adjusting_carry(loop->adjusting);
    if (loop->adjusting)
        round_costs_note_anew(&loop->costs, loop->carries);
    for (guint i = 0; i < loop->carries->len; i++) {
        Carry carry = g_array_index(loop->carries, Carry, i);
        if (carry.older) {
            table_open(carry.older);
            table_swap(carry.table, carry.older);
            kept |= table_has_rows(carry.older);
        }
        table_clear(carry.table);
    }
    return kept;
}

/* A loop is known by the names of its tables, of which several may have the same. */
static uint64_t identity_of(const VrtLoop *loop)
{
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    uint64_t identity = 0;
    for (guint i = 0; i < loop->carries->len; i++) {
        const char *name = g_array_index(loop->carries, Carry, i).table->name;
        identity += g_hash_table_add(names, (char *)name) ? identity_of_text(name) : 0;
    }
    return identity | 1;
}

static int64_t first_seeded(const VrtLoop *loop)
{
    GTreeNode *first = g_tree_node_first(loop->seeded);
    return first ? GPOINTER_TO_INT(g_tree_node_key(first)) : INT64_MAX;
}

static void drop_seeds_before(VrtLoop *loop, int64_t round)
{
    while (first_seeded(loop) < round)
        g_tree_remove(loop->seeded, GINT_TO_POINTER(first_seeded(loop)));
}

/* The round that a checkpoint goes on with, or INT64_MAX. */
static int64_t resumed_round(VrtLoop *loop)
{
    int64_t round = 0;
    if (loop->outer)
        return INT64_MAX;
    loop->identity = identity_of(loop);
    for (guint i = 0; saving()->tables && i < loop->carries->len; i++)
        state_of(g_array_index(loop->carries, Carry, i).table)->loop = loop->identity;
    LoopStart start = resuming_take_loop(loop->identity, &round);
    if (start != LOOP_AFRESH)
        drop_seeds_before(loop, start == LOOP_ENDED ? INT64_MAX : round);
    return start == LOOP_GOES_ON ? round : INT64_MAX;
}

static bool is_named_in(const VrtLoop *loop, const Table *table)
{
    for (guint i = 0; i < loop->carries->len; i++)
        if (g_str_equal(g_array_index(loop->carries, Carry, i).table->name, table->name))
            return true;
    return false;
}

/* A round counts as a superstep. Once an epoch within it has been cut, none is exact any more. */
static bool is_cut_before(VrtLoop *loop, int64_t round, bool late)
{
    const char *flag = loop->started ? limits_exceeded(loop->rounds_run + 1, late) : NULL;
    bool inexact = engine()->cuts > loop->cuts_before || (flag && loop->outer);
    if (!flag && !inexact)
        return false;
    engine()->cuts += loop->outer != NULL;
    set_adjusted(loop, false);
    supersteps_last_checkpoint();
    for (guint i = 0; i < table_registry()->len; i++) {
        const Table *table = table_registry()->pdata[i];
        if (!(table->traits & VRT_NO_OUTPUT) && is_named_in(loop, table))
            limits_record((Partial){table->name, flag ? flag : limits_exceeded(UINT64_MAX, true),
                                    table->negated_by, inexact ? KNOWN_NOTHING : KNOWN_ROUNDS,
                                    inexact ? NAN : (double)(round * loop->step), NAN});
    }
    return true;
}

static void note_round(const VrtLoop *loop, int64_t round)
{
    if (!loop->outer)
        saving_note_round(loop->identity, round == INT64_MAX ? NULL : &round);
}

/* Collective. Returns INT64_MAX if there is none. */
static int64_t next_round(VrtLoop *loop)
{
    enum { CARRIED, SEEDED, IN_TIME, GOES_ON, FIGURES };
    if (loop->started)
        drop_seeds_before(loop, loop->round + 1);
    int64_t least[FIGURES] = {
        [IN_TIME] = !limits_time_is_up(),
        [GOES_ON] = !(loop->started && loop->end && vrt_has(loop->end, VRT_ONLY_VERTEX))};
    least[CARRIED] = !loop->started     ? resumed_round(loop)
                     : carry_rows(loop) ? loop->round + 1
                                        : INT64_MAX;
    least[SEEDED] = first_seeded(loop);
    bsp_reduce(least, FIGURES, BSP_MIN);
    int64_t next = least[GOES_ON] ? MIN(least[CARRIED], least[SEEDED]) : INT64_MAX;
    loop->is_seeded = least[SEEDED] == next;
    note_round(loop, next);
    if (next == INT64_MAX || !is_cut_before(loop, next, !least[IN_TIME]))
        return next;
    note_round(loop, INT64_MAX);
    return INT64_MAX;
}

/* A round in which a checkpoint is to be taken is derived anew. */
static bool begin_round(VrtLoop *loop, int64_t *round)
{
    for (guint i = 0; loop->started && i < loop->carries->len; i++)
        round_files_keep(g_array_index(loop->carries, Carry, i).table);
    int64_t next = next_round(loop);
    bool goes_on = next != INT64_MAX;
    engine()->loop = goes_on ? loop : loop->outer;
    set_adjusted(loop, loop->costs.favour_adjusting && goes_on && !supersteps()->checkpoint_due);
    if (trace_is_on())
        observe_round(engine()->loop ? &engine()->loop->number : NULL);
    if (!goes_on) {
        for (guint i = 0; i < loop->carries->len; i++) {
            round_files_close(g_array_index(loop->carries, Carry, i).table);
            table_close(g_array_index(loop->carries, Carry, i).table);
        }
        supersteps()->in_inner_loop = false;
        return false;
    }
    loop->started = true;
    loop->rounds_run++;
    loop->round = checked_round(loop, next * loop->step);
    *round = loop->number = next * loop->step;
    return true;
}

bool vrt_next_round(VrtLoop *loop, int64_t *round)
{
    engine()->rounds[loop->outer != NULL] = round;
    while (begin_round(loop, round)) {
        if (!loop->is_adjusted)
            return true;
        round_costs_note_adjusted(&loop->costs, adjusting_run_round(loop->adjusting, round));
    }
    return false;
}

bool vrt_round_is_seeded(const VrtLoop *loop)
{
    return loop->is_seeded;
}
