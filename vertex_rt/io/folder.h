/* A folder as an input: its part files, and those in partition folders such as year=2020. */
#ifndef VRT_IO_FOLDER_H
#define VRT_IO_FOLDER_H

#include "vertex_rt/io/scan.h"

/* Adds an Input like `folder` for each part, in order of their paths. */
void folder_add_parts(GArray *inputs, Input folder);

#endif
