/* A ledger remembers what has been sent to a table, so that a row can be taken back. If a $min was
 * sent 3 and 5, and the 3 is taken back, the table then holds 5. */
#ifndef VRT_STORE_LEDGER_H
#define VRT_STORE_LEDGER_H

#include "vertex_rt/store/revision.h"

typedef struct Ledger Ledger;

Ledger *ledger_open(Revision *revision);
void ledger_close(Ledger *ledger);

/* Enters a row in stored form for an own vertex. `sign` is 1, or -1 to take back an earlier one. */
void ledger_enter(Ledger *ledger, VrtVertex vertex, const VrtValue *stored, int sign);

/* Revises the table at each vertex that has had entries since the last call. */
void ledger_settle(Ledger *ledger);

#endif
