/* Indented lines of C, and users' text made safe for them. */
#ifndef TRANSLATOR_EMIT_WRITER_H
#define TRANSLATOR_EMIT_WRITER_H

#include "translator/arena.h"

typedef struct {
    List *lines;
    int depth;
    int *shared; /* if not NULL, counts functions that are dealt out among parts; see VRT_PARTS */
} Writer;

Writer *writer_new(int depth);
char *writer_text(const Writer *writer);

void line(Writer *writer, const char *format, ...) G_GNUC_PRINTF(2, 3);
void blank_line(Writer *writer);
void append_writer(Writer *writer, const Writer *other);

/* Writes the line followed by " {", and indents what follows until close_block(). */
void open_block(Writer *writer, const char *format, ...) G_GNUC_PRINTF(2, 3);
void close_block(Writer *writer);

/* Any text, wrapped. Nothing in it can end the comment. */
void comment(Writer *writer, const char *text);

/* A function after a blank line and its comment, if any. `body` was written at depth 1. Each of
 * `parameters` is a type and a name; those that the body does not use are marked so. */
void write_function(Writer *writer, const char *about, const char *head, const List *parameters,
                    const Writer *body);

/* Whether the identifier `name` occurs in the text, other than as a member. */
bool mentions(const Writer *writer, const char *name);

const char *string_literal(const char *text);

#endif
