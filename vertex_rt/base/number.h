/* Values to and from text. */
#ifndef VRT_BASE_NUMBER_H
#define VRT_BASE_NUMBER_H

#include "vertex_rt/s2bsp.h"

enum { LONGEST_NUMBER = 32 };

/* "an int", "a long" and so on. */
const char *a_type_name(VrtType type);

/* Reads all of `text`. Returns NULL, or what is wrong with it, such as "is not a number". */
const char *parse_value(const char *text, size_t length, VrtType type, VrtValue *value);

/* Reads an integer that is written with an exponent, as R's 1e+05 and numpy's 7.000e+00 are, unless
 * it looks rounded, as a spreadsheet's 1.23457E+15 does. Returns as parse_value() does. */
const char *parse_integer_with_exponent(const char *text, size_t length, VrtType type,
                                        VrtValue *value);

/* Both give a number the type of a column that is not of strings, and return as parse_value() does.
 * A whole double is an integer, unless it is so large that it may have been rounded. */
const char *number_from_integer(int64_t number, VrtType type, VrtValue *value);
const char *number_from_double(double number, VrtType type, VrtValue *value);

/* Whether the text is like 1,234, where `mark` could set off thousands as well as a fraction. */
bool may_be_grouped(const char *text, size_t length, char mark);

/* Writes the shortest text that reads back exactly, without a NUL, and returns its length. */
size_t format_number(char text[LONGEST_NUMBER], VrtValue value, VrtType type);

#endif
