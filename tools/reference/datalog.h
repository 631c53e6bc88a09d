/* The sizes of the Datalog examples' answers, by naive iteration over bit matrices.
 * A file has lines of two names with a tab between. Memory grows with the square of the names. */
#ifndef TOOLS_REFERENCE_DATALOG_H
#define TOOLS_REFERENCE_DATALOG_H

#include <stdint.h>

/* `paths` has the file of Edge. */
int64_t reference_closure(const char *const *paths);
int64_t reference_same_generation(const char *const *paths);

/* `paths` has the files of AddressOf, Assign, Load and Store. */
int64_t reference_points_to(const char *const *paths);

#endif
