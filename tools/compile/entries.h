/* The cache's folder, and the files in it. An entry is an executable followed by its checksum,
 * which the system ignores when it runs the file. */
#ifndef TOOLS_COMPILE_ENTRIES_H
#define TOOLS_COMPILE_ENTRIES_H

#include <stdbool.h>

#define ENTRY_PREFIX "program-"

enum { HASH_DIGITS = 32 };

/* Stops the run if there is none that is ours alone. Free it. */
char *entries_folder(void);

void entries_remove_unused(const char *folder);

/* The newest whole entry whose name starts with `prefix`, or NULL. Free it. */
char *entries_find_any(const char *folder, const char *prefix);

bool entry_is_whole(const char *entry);

/* Makes the new `executable` the entry, unless another process has been quicker. */
void entry_install(const char *executable, const char *entry);

#endif
