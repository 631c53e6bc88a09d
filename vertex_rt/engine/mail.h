/* Sends rows to the ranks that own their vertices. */
#ifndef VRT_ENGINE_MAIL_H
#define VRT_ENGINE_MAIL_H

#include "vertex_rt/engine/state.h"

void mail_listen(void);

/* `vertex` is this rank's number, for its id if the home has no number yet. */
void mail_row(const Derived *derived, Home home, VrtVertex vertex, const VrtValue *values);

/* Likewise for a hop's message. */
void mail_hop(const VrtHop *hop, Home home, VrtVertex vertex, const VrtValue *message);

/* Ships the listed proxies of a table that is `quick`, up to the first that needs more than a word.
 * Returns how many. */
size_t mail_best_values(const Derived *derived);

/* Sends the cells among consecutive proxies on the border with `rank`, which hold sums of doubles
 * or nothing. Only if no changes are tracked. */
void mail_border(const Table *table, int rank, VrtVertex first, VrtVertex count);

/* A hop for runs of values with consecutive numbers. It is the last of any epoch that uses it. */
typedef void RunReceiver(void *context, int source, uint32_t first, const VrtValue *values,
                         uint32_t count);
VrtHop *mail_hop_for_runs(RunReceiver *receive, void *context);
void mail_run(const VrtHop *hop, int rank, uint32_t first, const VrtValue *values, uint32_t count);

/* For a VRT_PAIRS table. */
void mail_partners(const Derived *derived, VrtVertex proxy, const VrtVertex *partners,
                   size_t count);

/* mail_row() for a row of one address, in the usual case of a proxy that loading has made. Returns
 * false in any other. */
bool mail_address(const Derived *derived, VrtVertex vertex, const VrtValue *row);

/* Hops are numbered in the order that they are made. */
VrtHop *mail_hop_numbered(uint32_t number);

#endif
