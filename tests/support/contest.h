/* The SIGMOD 2014 contest queries by brute force, for a small set from `s2bsp gen snb`. */
#ifndef TESTS_SUPPORT_CONTEST_H
#define TESTS_SUPPORT_CONTEST_H

#include "tests/support/test.h"

const char *contest_answers(const char *folder, const char *query_file);

#endif
