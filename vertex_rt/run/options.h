/* The options of `s2bsp run`, which every built executable takes too. Needs no MPI. */
#ifndef VRT_RUN_OPTIONS_H
#define VRT_RUN_OPTIONS_H

#include "vertex_rt/base/flags.h"
#include "vertex_rt/checkpoint/checkpoint.h"
#include "vertex_rt/engine/epoch.h"
#include "vertex_rt/io/hints.h"

/* NAME=VALUE, as -i, -o, -D and the hints take it. */
typedef struct {
    const char *name, *value;
    const char *where; /* in a job file; NULL for a flag */
    const char *flag;  /* of a hint, without its dashes */
    /* Only a job file gives these for one file: */
    Hints hints;
    char **column_owners; /* the table's column for each of hints.columns, if not in order */
    bool spreadsheet_safe;
} Setting;

typedef struct {
    GPtrArray *inputs, *outputs, *defines, *hints, *filters; /* of Setting */
    GPtrArray *operands;                                     /* of strings in argv */
    int ranks, threads, shards;                              /* 0 if not given */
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

extern const Flag run_flags[];
extern const Flag load_flags[]; /* of a session, beside those that describe an input */

/* Those that a session is opened with. */
#define HOST_FLAG_NAMES "-n -t --shards --hosts --hostfile --host-timeout"
#define SCHEDULE_FLAG_NAMES "--mode --delta --tolerance --no-pipelining"
#define SESSION_FLAG_NAMES \
    "-i -D --no-optimize " HOST_FLAG_NAMES " " SCHEDULE_FLAG_NAMES " " INPUT_FLAG_NAMES

/* The program owns what the options hold. */
void options_init(Options *options);

/* Adds those of run_flags that are given, which override a job file. Stops the run if one is wrong.
 */
void options_take(Options *options, const Flags *flags);

/* Some commands read one input, and describe it as in `--header yes`. The first call adds those
 * flags to `first`, which may be NULL. The second adds what is given to `words` as run spells it,
 * `--header Edge=yes`. Free those words. */
#define INPUT_FLAG_NAMES \
    "--undirected --format --separator --header --quotes --comments --labels --columns"
const Flag *options_input_flags(const Flag *first);
void options_add_input_words(GPtrArray *words, const Flags *flags, const char *table);

/* Sets the option that a job file calls `key`. These two return NULL, or what the value should be.
 */
const char *options_set(Options *options, const char *key, const char *value);
const char *check_bits(const char *value); /* of --bloom */
const char *read_switch(bool *on, const char *value);

/* Splits at commas and trims. Free it with g_strfreev(). */
char **split_list(const char *text);

#endif
