/* What the rest of the runtime sees of pipelines. */
#ifndef VRT_ENGINE_PIPELINE_H
#define VRT_ENGINE_PIPELINE_H

#include "vertex_rt/store/table.h"

/* Returns NULL if the table's duplicates can be removed by a Bloom filter, or else why not. */
const char *pipeline_why_no_filter(const Table *table);

#endif
