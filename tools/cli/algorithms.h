/* The library's algorithms, as programs that are named without a path. */
#ifndef TOOLS_CLI_ALGORITHMS_H
#define TOOLS_CLI_ALGORITHMS_H

/* The file of the algorithm that `word` names, or NULL if it names a file of the user's. Stops the
 * run if it can be neither. */
const char *algorithm_named(const char *word);

/* Likewise, but `word` itself if it names a file of the user's. */
const char *algorithm_or_file(const char *word);

#endif
