/* Keeps a command from writing over a file that it reads. Files are compared by identity, so no
 * spelling of a path and no link gets round it. Whichever of the two is declared second stops the
 * run as wrong usage. Any thread may call these. */
#ifndef VRT_IO_GUARD_H
#define VRT_IO_GUARD_H

/* `what` is for the message, such as "the program". `path` may be NULL, or "-". */
void guard_source(const char *path, const char *what);

/* Likewise, and for a folder the files in it. */
void guard_source_or_parts(const char *path, const char *what);

/* Starts afresh, for the next command of a session. */
void guard_forget(void);

/* `flag` is how the user asked for the output. A folder stands for the files in it. */
void guard_output(const char *path, const char *flag);

#endif
