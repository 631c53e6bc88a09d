/* Indented lines of C, and users' text made safe for them. */
#ifndef TRANSLATOR_EMIT_WRITER_H
#define TRANSLATOR_EMIT_WRITER_H

#include "translator/arena.h"

typedef struct {
    List *lines;
    int depth;
    int *shared; /* if not NULL, counts functions that are dealt out among parts; see VRT_PARTS */
    /* The `if` that open_if() may still add to, from 1; or 0. Only `named` are declared since. */
    int open_test;
    List *named;
    List *values; /* all that declare_value() has written */
} Writer;

Writer *writer_new(int depth);
char *writer_text(const Writer *writer);

void line(Writer *writer, const char *format, ...) G_GNUC_PRINTF(2, 3);
void blank_line(Writer *writer);
void append_writer(Writer *writer, const Writer *other);

/* Writes the line followed by " {", and indents what follows until close_block(). */
void open_block(Writer *writer, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A block of one line loses its braces. */
void close_block(Writer *writer);

/* Opens the block of an `if`, or adds the condition to the last one where that means the same. */
void open_if(Writer *writer, const char *condition);

/* `type name = value;`, where computing the value neither fails nor changes anything. */
void declare_value(Writer *writer, const char *type, const char *name, const char *value);

/* Once a function is written, takes out those of them that no later line uses. */
void drop_unused_values(Writer *writer);

/* `head`, the items with commas between them, and `tail`, on as many lines as they need. */
void wrapped_line(Writer *writer, const char *head, const List *items, const char *tail);

/* With a comment after it, or above it if there is no room. */
void remarked_line(Writer *writer, const char *code, const char *text);

/* Any text, wrapped. Nothing in it can end the comment. */
void comment(Writer *writer, const char *text);

/* A function after a blank line and its comment, if any. `body` was written at depth 1. */
void write_function(Writer *writer, const char *about, const char *head, const List *parameters,
                    const Writer *body);

const char *string_literal(const char *text);

#endif
