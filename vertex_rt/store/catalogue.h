/* The catalogue holds a shard's tables between programs.
 *
 * An entry is a set of rows, in one layout or a few, and is known by a number. Every rank makes the
 * same calls here, and so has the same entries and layouts, each with its own share of the rows.
 *
 * A program visits it in this order:
 *
 *     catalogue_supply()    for each of its inputs, once it has declared its tables
 *     catalogue_lend()      which says what is left to load
 *     catalogue_loaded()    once that is done
 *     catalogue_offer()     for each result to keep, once the rules have run
 *     catalogue_settle()    which alone changes the entries, and only if the program has succeeded
 */
#ifndef VRT_STORE_CATALOGUE_H
#define VRT_STORE_CATALOGUE_H

#include "vertex_rt/store/feed.h"

typedef struct Catalogue Catalogue;

Catalogue *catalogue_create(void);
void catalogue_destroy(Catalogue *catalogue);

/* Between programs. An entry that does not exist is passed over. */
void catalogue_drop(Catalogue *catalogue, uint64_t entry);

/* Between programs: frees the vertices and strings that no entry needs. `thoroughly` is for when
 * memory is short: each entry then keeps only the layout that was used last. */
void catalogue_tidy(Catalogue *catalogue, bool thoroughly);

/* The entry's rows are input to `table`. With `as_is`, nothing else is, and the program does not
 * change them, so it may borrow a layout, and leaves any new one behind. */
void catalogue_supply(Catalogue *catalogue, Table *table, uint64_t entry, bool as_is);

/* Returns a Feed for each input that has no layout to borrow. The program owns the list. */
GArray *catalogue_lend(Catalogue *catalogue);

/* After link_proxies(). */
void catalogue_loaded(Catalogue *catalogue);

/* Collective, after link_proxies(): the finished table is to become a new entry. Returns its rows
 * on all ranks. */
int64_t catalogue_offer(Catalogue *catalogue, Table *table, uint64_t entry);

/* Before shard_end_program(): takes back what was lent. */
void catalogue_settle(Catalogue *catalogue, bool succeeded);

#endif
