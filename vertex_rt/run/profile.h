/* The report of --profile. */
#ifndef VRT_RUN_PROFILE_H
#define VRT_RUN_PROFILE_H

#include "vertex_rt/run/stats.h"
#include "vertex_rt/store/accounts.h"

/* Collective: prints all ranks' accounts on standard error. */
void profile_print(PhaseSeconds seconds);

#endif
