/* The options of `s2bsp run`, which every built executable takes too. Needs no MPI. */
#ifndef VRT_RUN_OPTIONS_H
#define VRT_RUN_OPTIONS_H

#include "vertex_rt/engine/epoch.h"

/* NAME=VALUE, as -i, -o and -D take it. */
typedef struct {
    char *name;
    const char *value;
    bool used;
} Setting;

typedef struct {
    GPtrArray *inputs, *outputs, *defines; /* of Setting */
    GPtrArray *undirected, *operands;      /* of strings in argv */
    int ranks, threads;                    /* 0 if not given */
    Schedule schedule;
    const char *stats;
    bool help;
} Options;

extern const char options_help[];

/* Reads the NULL-terminated `arguments`. Returns NULL, or what is wrong with them. */
char *options_parse(Options *options, char *const *arguments);
void options_free(Options *options);

#endif
