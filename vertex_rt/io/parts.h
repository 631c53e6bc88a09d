/* An output folder with a part file per rank. It is filled under another name, and takes the place
 * of an older one only when all parts are whole. */
#ifndef VRT_IO_PARTS_H
#define VRT_IO_PARTS_H

#include "vertex_rt/io/sink.h"

#include <stdbool.h>

typedef struct Parts Parts;

/* Whether an output path ends in a slash or is a folder. */
bool is_parts_path(const char *path);

/* Collective. Stops the run if the folder exists and holds anything but parts. */
Parts *parts_open(const char *path);

/* This rank's part, and its name, whose extension is the folder's. */
Sink *parts_sink(const Parts *parts);
const char *parts_name(const Parts *parts);

/* On rank 0, once every rank has completed its sinks. */
void parts_commit(const Parts *parts);

#endif
