/* One line on a terminal that says what the run is doing. Rank 0 draws it, a few times a second and
 * not at all in a short run. Where standard error is no terminal, every call does nothing. */
#ifndef VRT_BASE_PROGRESS_H
#define VRT_BASE_PROGRESS_H

#include <stdint.h>

/* Before threads start or ranks are launched. */
void progress_start(void);

/* In place of that, before each program of a session: the lines go to `show`. */
void progress_divert(void (*show)(const char *line));

void progress_phase(const char *text);
void progress_loading(const char *name, int64_t lines);
void progress_epoch(const char *name);
void progress_superstep(uint64_t number, double active);

/* Redraws the line if that is due. */
void progress_tick(void);

/* Erases the line, until the next phase. */
void progress_erase(void);

/* What must come before a message on standard error, on any rank, to erase the line. */
const char *progress_eraser(void);

#endif
