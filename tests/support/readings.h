/* Checks what small files are read as, whole and divided at every byte. */
#ifndef TESTS_SUPPORT_READINGS_H
#define TESTS_SUPPORT_READINGS_H

#include "tests/support/scanning.h"
#include "tests/support/test.h"

typedef struct {
    const char *types, *name, *text;
    const char *rows; /* in full, or the start of them up to within an error */
    const char *note; /* a part of the notes, or NULL if there must be none */
    Hints hints;
} Reading;

#define CHECK(...)                                      \
    const Reading readings[] = {__VA_ARGS__};           \
    for (size_t i = 0; i < G_N_ELEMENTS(readings); i++) \
    check_reading(&readings[i])
#define ROWS(types, name, text, rows, note) ((Reading){types, name, text, rows, note, {0}})

void check_reading(const Reading *wanted);

#endif
