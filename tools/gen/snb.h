/* A social network in the files of the SIGMOD 2014 contest, with queries.txt. */
#ifndef TOOLS_GEN_SNB_H
#define TOOLS_GEN_SNB_H

#include <stdint.h>

enum { MOST_PERSONS = 1000000 };

/* Writes `queries` of each type. The caller commits the files. */
void generate_snb(const char *folder, int persons, int queries, uint64_t seed);

#endif
