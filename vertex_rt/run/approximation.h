/* Tells the user, on standard error and in the statistics, how an answer falls short. */
#ifndef VRT_RUN_APPROXIMATION_H
#define VRT_RUN_APPROXIMATION_H

#include <glib.h>
#include <stdbool.h>

bool approximation_is_exact(void);

/* Both are collective. The second appends members of the statistics. */
void approximation_report(void);
void approximation_append_json(GString *json);

#endif
