/* A space that outlasts programs. Its vertices are lent to one program's space at a time, and come
 * back with those that the program has added. */
#ifndef VRT_STORE_KEPT_SPACE_H
#define VRT_STORE_KEPT_SPACE_H

#include "vertex_rt/store/space.h"

typedef struct {
    Space space;     /* empty while it is lent */
    Space *borrower; /* NULL between programs */
} KeptSpace;

/* One whose vertices are those of `borrower`, as if they had been lent to it. */
KeptSpace *kept_space_new(Space *borrower);
void kept_space_free(KeptSpace *kept);

/* Whether the two give the same ids to the same ranks, once they are sharded alike. */
bool kept_space_suits(const KeptSpace *kept, const Space *wanted);

void kept_space_lend(KeptSpace *kept, Space *borrower);
void kept_space_take_back(KeptSpace *kept);

/* Where its vertices are now. */
const Space *kept_space_now(const KeptSpace *kept);

/* Forgets the vertices from `count` on. All ranks must go back to counts that they had together,
 * after link_proxies(), so that no proxy is left with the number of a forgotten vertex. */
void kept_space_truncate(KeptSpace *kept, VrtVertex count);

#endif
