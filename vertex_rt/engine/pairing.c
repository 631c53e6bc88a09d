/* Pairs for own vertices and for proxies have a batch each, because the first kind may arrive while
 * the second is being shipped. */
#include "vertex_rt/engine/pairing.h"

#include "vertex_rt/engine/activate.h"
#include "vertex_rt/engine/mail.h"
#include "vertex_rt/store/pairs.h"

/* A batch takes a word for so many of the table's rows, within these bounds. */
enum { ROWS_PER_WORD = 4, FEWEST_WORDS = 1 << 20, MOST_WORDS = 1 << 26 };
enum { MAILED_TOGETHER = 128 };

void pairing_ship(Derived *derived)
{
    PairBatch *batch = &derived->outgoing_pairs;
    for (size_t i = 0; i < batch->touched_count; i++) {
        Partners offered = pair_batch_take(batch, i);
        pairs_keep_new(derived->table, &offered);
        pair_batch_drop_repeats(batch, &offered);
        mail_partners(derived, offered.vertex, offered.partners, offered.count);
    }
    pair_batch_clear(batch);
}

void pairing_merge(Derived *derived)
{
    PairBatch *batch = &derived->own_pairs;
    for (size_t i = 0; i < batch->touched_count; i++) {
        Partners offered = pair_batch_take(batch, i);
        pairs_keep_new(derived->table, &offered);
        for (size_t at = 0; at < offered.count; at++)
            engine_add_pair(derived, offered.vertex, offered.partners[at]);
    }
    pair_batch_clear(batch);
}

static void put_at_once(Derived *derived, VrtVertex vertex, const VrtVertex *partners, size_t count)
{
    bool is_own = space_owns(derived->table->space, vertex);
    VrtVertex fresh[MAILED_TOGETHER];
    for (size_t at = 0; at < count;) {
        size_t kept = 0;
        for (; at < count && kept < MAILED_TOGETHER; at++) {
            fresh[kept] = partners[at];
            kept += pairs_add(derived->table, vertex, partners[at]);
        }
        for (size_t i = 0; is_own && i < kept; i++)
            engine_add_pair(derived, vertex, fresh[i]);
        if (!is_own)
            mail_partners(derived, vertex, fresh, kept);
    }
}

void pairing_put(Derived *derived, VrtVertex vertex, const VrtVertex *partners, size_t count)
{
    Table *table = derived->table;
    if (!pairing_batches(table, vertex)) {
        put_at_once(derived, vertex, partners, count);
        return;
    }
    bool is_own = space_owns(table->space, vertex);
    PairBatch *batch = is_own ? &derived->own_pairs : &derived->outgoing_pairs;
    if (!batch->firsts)
        pair_batch_open(batch, table->space, table->columns->space);
    pair_batch_add(batch, vertex, partners, count);
    if (batch->used > CLAMP(table->count / ROWS_PER_WORD, FEWEST_WORDS, MOST_WORDS))
        (is_own ? pairing_merge : pairing_ship)(derived);
}
