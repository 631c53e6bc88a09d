/* The command lines of all commands. A flag may be written `-n 2`, `-n2`, `--mode bsp` or
 * `--mode=bsp`, and a switch `--resume` or `--resume=yes`. The program owns all that is returned.
 */
#ifndef VRT_BASE_FLAGS_H
#define VRT_BASE_FLAGS_H

#include <glib.h>
#include <stdbool.h>

/* A list of them ends in one without a name. */
typedef struct {
    const char *name; /* with its dashes */
    const char
        *value; /* for the help, such as "FILE"; "[=PASS]" if it is optional; NULL for a switch */
    const char *help; /* lines of at most 76 letters */
} Flag;

typedef struct {
    const char *name, *value; /* a bare switch has "yes", and a bare optional value is "" */
} GivenFlag;

typedef struct {
    GArray *given;       /* of GivenFlag, in order */
    GPtrArray *operands; /* the other words themselves, and then NULL */
} Flags;

/* Stops the run as wrong usage if a word is no flag of `known`. `advice` is added to that message
 * unless a flag is spelled much like it, as in "see --help". */
Flags flags_parse(const Flag *known, char *const *words, const char *advice);

/* The last value given, or `otherwise`. */
const char *flags_value(const Flags *flags, const char *name, const char *otherwise);
bool flags_is_on(const Flags *flags, const char *name);

/* The flags of `first`, which may be NULL, and then those of `from` that `names` has, with spaces
 * between them. If `names` is NULL, it has all. */
const Flag *flags_joined(const Flag *first, const Flag *from, const char *names);
const Flag *flags_find(const Flag *known, const char *name);

/* Adds those that are given and `chosen` to `words`, for another command. */
void flags_pass_on(GPtrArray *words, const Flags *flags, const Flag *chosen);

/* A line or more for each. */
const char *flags_help(const Flag *known);

#endif
