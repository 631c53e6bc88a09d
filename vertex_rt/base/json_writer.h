/* Appends JSON to a string, and puts in the commas. For example, {"ranks": 2} is
 *
 *     json_open(json, NULL, '{');
 *     json_integer(json, "ranks", 2);
 *     json_close(json, '}');
 *
 * `key` is NULL for a value that is not a member of an object. */
#ifndef VRT_BASE_JSON_WRITER_H
#define VRT_BASE_JSON_WRITER_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

void json_open(GString *json, const char *key, char bracket);
void json_close(GString *json, char bracket);

/* Starts a new line for the next value, indented by `depth` spaces. */
void json_break(GString *json, int depth);

/* NULL becomes null. A byte that is not UTF-8 is spelled out as \\xff, so that different texts stay
 * different. */
void json_text(GString *json, const char *key, const char *text);
void json_bytes(GString *json, const char *key, const char *bytes, size_t length);

void json_integer(GString *json, const char *key, int64_t number);
void json_boolean(GString *json, const char *key, bool value);

/* The first writes the shortest form that reads back exactly, and the second so many decimals. JSON
 * has no infinity and no NaN, which become null. */
void json_number(GString *json, const char *key, double number);
void json_rounded(GString *json, const char *key, double number, int decimals);

/* `value` is JSON already: one value, or without a key also several values or members. */
void json_raw(GString *json, const char *key, const char *value);

#endif
