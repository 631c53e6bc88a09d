/* Output files that appear whole or not at all. Any failure stops the run. */
#ifndef VRT_IO_SINK_H
#define VRT_IO_SINK_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Sink Sink;

/* "-" is standard output. A pipe or a device is written directly. A name that ends in .gz or
 * .zst is compressed. */
Sink *sink_open(const char *path);
/* A file in a temporary folder, which is made as late as can be. `name` is for messages. Keeps
 * `path`. */
Sink *sink_open_new(const char *name, char *path);

/* The real path of an output, which no other output of this thread may have. The program owns it.
 */
char *sink_claim(const char *path);

const char *sink_name(const Sink *sink);
bool sink_is_file(const Sink *sink);
void sink_write(Sink *sink, const char *bytes, size_t size);
void sink_flush(Sink *sink);
void sink_make_executable(Sink *sink);

/* Makes the name of a new file last through a power cut. Returns false, with errno set, if it
 * fails. */
bool sink_sync_folder_of(const char *path);

/* Completes every sink of this thread. */
void sink_complete_all(void);

/* Likewise, and only then lets each replace its older file. If the reader of a pipe has gone
 * meanwhile, the process then ends as it would have at once without files to write: by SIGPIPE. */
void sink_commit_all(void);

#endif
