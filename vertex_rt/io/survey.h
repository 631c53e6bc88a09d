/* A look at an input before the program is translated, for the rules that follow their input: are
 * its ids integers or names, and which of the columns with defaults does it have? */
#ifndef VRT_IO_SURVEY_H
#define VRT_IO_SURVEY_H

#include "vertex_rt/io/scan.h"

typedef struct {
    bool has_names;
    int columns;       /* that are read */
    int64_t name_line; /* of the first name if integers come before it, otherwise 0 */
} Survey;

/* The input's table has its ids as longs, and `named` is the same with strings, or NULL if it
 * has no ids. The file must be one
 * that can be read again. Whatever else is wrong with it is left for loading to report. */
Survey survey_input(const Input *input, Table *named);

#endif
