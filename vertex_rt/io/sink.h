/* Output files that appear whole or not at all. Any failure stops the run. */
#ifndef VRT_IO_SINK_H
#define VRT_IO_SINK_H

#include <stddef.h>

typedef struct Sink Sink;

/* "-" is standard output. A pipe or a device is written directly. */
Sink *sink_open(const char *path);
void sink_write(Sink *sink, const char *bytes, size_t size);
void sink_flush(Sink *sink);
void sink_make_executable(Sink *sink);

/* Completes every open sink, and only then lets each replace its older file. */
void sink_commit_all(void);

#endif
