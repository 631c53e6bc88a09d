/* Results on standard output. */
#ifndef TOOLS_SHELL_PRINTING_H
#define TOOLS_SHELL_PRINTING_H

#include "vertex_rt/s2bsp_session.h"

#include <stdbool.h>
#include <sys/ioctl.h>

/* As `s2bsp run` prints them. */
void print_rows(const S2bspResult *result);

/* The texts of its one column, as they are. */
void print_lines(const S2bspResult *result);

/* In columns with titles, for a terminal. With `cuts`, only as many rows as fit on it. */
void print_aligned(const S2bspResult *result, bool cuts);

/* The usual size, if the terminal does not say. */
struct winsize screen_size(int fd);

#endif
