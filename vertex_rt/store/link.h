/* Lets messages name a vertex by its owner's number for it. */
#ifndef VRT_STORE_LINK_H
#define VRT_STORE_LINK_H

/* Collective: tells every proxy its owner's number for it. */
void link_proxies(void);

#endif
