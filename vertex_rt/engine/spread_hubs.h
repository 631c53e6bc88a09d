/* Runs a hub's rule on all ranks over which loading has spread its edges; see VRT_SPREADS_HUBS.
 *
 * There the edges are rows of the hub's proxy, which is then called a *mirror*. When the hub has
 * run, its value goes to each mirror as a hop, and the table's compute() runs on that. */
#ifndef VRT_ENGINE_SPREAD_HUBS_H
#define VRT_ENGINE_SPREAD_HUBS_H

/* Collective, once the inputs' proxies are linked: each hub's owner learns of its mirrors. */
void spread_hubs_link(void);

/* When an epoch starts. It may give the epoch a hop. */
void spread_hubs_begin(void);

/* Sends the value of each own hub that has run, unless its mirrors have had that one. */
void spread_hubs_flush(void);

#endif
