/* What the engine needs of put.c, besides the public calls. */
#ifndef VRT_ENGINE_PUT_H
#define VRT_ENGINE_PUT_H

#include "vertex_rt/engine/state.h"

/* Takes a row that another rank has sent to an own vertex. */
void put_received(Derived *derived, VrtVertex vertex, const VrtValue *values);

#endif
