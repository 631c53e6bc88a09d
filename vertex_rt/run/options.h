/* The options of `s2bsp run`, which every built executable takes too. Needs no MPI. */
#ifndef VRT_RUN_OPTIONS_H
#define VRT_RUN_OPTIONS_H

#include "vertex_rt/checkpoint/checkpoint.h"
#include "vertex_rt/engine/epoch.h"
#include "vertex_rt/io/hints.h"

/* NAME=VALUE, as -i, -o, -D and the hints take it. */
typedef struct {
    const char *name, *value;
    const char *where; /* in a job file; NULL for a flag */
    const char *flag;  /* of a hint, without its dashes */
    bool used;
    /* Only a job file gives these for one file: */
    Hints hints;
    char **column_owners; /* the table's column for each of hints.columns, if not in order */
    bool spreadsheet_safe;
} Setting;

typedef struct {
    GPtrArray *inputs, *outputs, *defines, *hints, *filters; /* of Setting */
    GPtrArray *operands;                                     /* of strings in argv */
    int ranks, threads;                                      /* 0 if not given */
    Schedule schedule;
    Checkpointing checkpoints;
    double host_timeout;
    bool has_second_mode; /* --mode A,B */
    Mode second_mode;
    const char *answer, *stats, *trace, *hosts, *hostfile;
    const char *job, *program; /* the job file, and the program that it names */
    bool spreadsheet_safe, as_written, profile, help, version;
    GStringChunk *texts;
} Options;

#define USUAL_BITS "10"

extern const char options_help[];

void options_init(Options *options);
void options_free(Options *options);

/* Adds the NULL-terminated `arguments`, which override a job file. Returns NULL, or what is wrong.
 */
char *options_parse(Options *options, char *const *arguments);

/* Sets the option that a job file calls `key`. These two return NULL, or what the value should be.
 */
const char *options_set(Options *options, const char *key, const char *value);
const char *check_bits(const char *value); /* of --bloom */
const char *read_switch(bool *on, const char *value);

/* Splits at commas and trims. Free it with g_strfreev(). */
char **split_list(const char *text);

#endif
