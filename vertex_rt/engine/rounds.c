/* Loops over rounds. Only the tables of the current round, and of the few before it that rules
 * read, are held. */
#include "vertex_rt/engine/observe.h"
#include "vertex_rt/store/table.h"

typedef struct {
    Table *table, *older;
} Carry;

struct VrtLoop {
    const char *where;
    GArray *carries;
    GTree *seeded; /* the rounds, from the current one on, for which this rank has seeds */
    int seed_column;
    bool started;
    int64_t round, last_seed;
};

static int compare_rounds(gconstpointer a, gconstpointer b)
{
    return (GPOINTER_TO_INT(a) > GPOINTER_TO_INT(b)) - (GPOINTER_TO_INT(a) < GPOINTER_TO_INT(b));
}

VrtLoop *vrt_loop(const char *where)
{
    VrtLoop *loop = g_new0(VrtLoop, 1);
    loop->where = where;
    loop->last_seed = INT64_MAX;
    loop->carries = g_array_new(FALSE, FALSE, sizeof(Carry));
    loop->seeded = g_tree_new(compare_rounds);
    return loop;
}

static int checked_round(const VrtLoop *loop, int64_t round)
{
    if (round < INT32_MIN || round > INT32_MAX)
        vrt_fail(loop->where, "the round %lld does not fit in 32 bits", (long long)round);
    return (int)round;
}

static void note_seed(void *context, const VrtValue *row)
{
    VrtLoop *loop = context;
    int round = checked_round(loop, row[loop->seed_column].i);
    if (round != loop->last_seed)
        g_tree_insert(loop->seeded, GINT_TO_POINTER(round), loop);
    loop->last_seed = round;
}

void vrt_loop_seeds(VrtLoop *loop, VrtTable *seeds, int column)
{
    loop->seed_column = column;

    table_each_row(table_of(seeds), note_seed, loop);
}

void vrt_loop_carry(VrtLoop *loop, VrtTable *table, VrtTable *older)
{
    g_array_append_val(loop->carries, ((Carry){table_of(table), table_of(older)}));
    if (older)
        vrt_seal(older);
}

/* Returns whether any rows were kept for later rounds. */
static bool carry_rows(VrtLoop *loop)
{
    bool kept = false;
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

bool vrt_next_round(VrtLoop *loop, int64_t *round)
{
    int64_t next = INT64_MAX;
    if (loop->started) {
        g_tree_remove(loop->seeded, GINT_TO_POINTER(loop->round));
        if (carry_rows(loop))
            next = loop->round + 1;
    }
    GTreeNode *first_seeded = g_tree_node_first(loop->seeded);
    if (first_seeded)
        next = MIN(next, GPOINTER_TO_INT(g_tree_node_key(first_seeded)));
    next = bsp_reduce_one(next, BSP_MIN);
    if (trace_is_on())
        observe_round(next == INT64_MAX ? NULL : &loop->round);
    if (next == INT64_MAX) {
        for (guint i = 0; i < loop->carries->len; i++)
            table_close(g_array_index(loop->carries, Carry, i).table);
        g_tree_destroy(loop->seeded);
        g_array_unref(loop->carries);
        g_free(loop);
        return false;
    }
    loop->started = true;
    *round = loop->round = checked_round(loop, next);
    return true;
}

bool vrt_round_is_seeded(const VrtLoop *loop)
{
    return g_tree_lookup(loop->seeded, GINT_TO_POINTER(loop->round)) != NULL;
}
