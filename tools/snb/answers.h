/* From the programs' results to the contest's answer lines. */
#ifndef TOOLS_SNB_ANSWERS_H
#define TOOLS_SNB_ANSWERS_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    GString *items, *comment;
} Answer;

Answer *answer_empty(void);
void answer_free(void *answer);

/* `lines` is what the program for queries of `type`, from 0, has printed. It is overwritten. */
void answers_take(GPtrArray *answers, int type, char *lines);
void answers_print(const GPtrArray *answers, bool comments);

#endif
