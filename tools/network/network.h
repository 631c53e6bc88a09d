/* s2bsp network: evaluates a query network on the vertex runtime.
 *
 * Inputs are loaded by the nodes' names. Each node then gets a number, which also says on which
 * rank it lives. A match is a message that hops from node to node, along a walk of its rule's plan.
 */
#ifndef TOOLS_NETWORK_NETWORK_H
#define TOOLS_NETWORK_NETWORK_H

#include "translator/network/network.h"

typedef enum { ALGORITHM_AUTO, ALGORITHM_BASIC, ALGORITHM_BRT, ALGORITHM_DAC } Algorithm;
extern const char *const algorithm_names[ALGORITHM_DAC + 1];

/* The same in every thread, and fixed before they start. */
typedef struct {
    const char *rules_path, *attributes, *documents;
    Algorithm algorithm;
    int parts; /* 0 to choose */
    const NetworkRules *rules;
    int most_vars, most_moves, radius; /* of any plan */
} Request;

extern Request request;

#endif
