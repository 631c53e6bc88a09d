/* A message between the processes of a session: a kind, and a list of fields that are each some
 * bytes. It needs only the C library and never exits, since a client's process uses it too. */
#ifndef VRT_SESSION_MESSAGE_H
#define VRT_SESSION_MESSAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    char *bytes;
    size_t size, capacity;
    bool is_short; /* of memory, so some fields are missing */
} Message;

Message message_new(int kind);
void message_free(Message *message);

/* Returns room for a field, aligned to 8 bytes, until the next is added; or NULL. */
void *message_add_room(Message *message, size_t size);
void message_add_bytes(Message *message, const void *bytes, size_t size);
void message_add_text(Message *message, const char *text);
void message_add_number(Message *message, int64_t number);

/* `words` ends in NULL, or is NULL. */
void message_add_words(Message *message, const char *const *words);

/* Both return false if the other end has gone. A message that there is no memory for is received
 * with only its kind, and `is_short`. */
bool message_send(int fd, Message *message);
bool message_receive(int fd, Message *message);

/* A place in a message. Past the last field, all are empty. */
typedef struct {
    int kind;
    const char *at, *end;
} Fields;

Fields message_fields(const Message *message);

/* Adds all that is left of another message. */
void message_add_fields(Message *message, Fields fields);

/* A NUL follows the bytes. */
const void *fields_bytes(Fields *fields, size_t *size);
const char *fields_text(Fields *fields);
int64_t fields_number(Fields *fields);

/* The list ends in NULL. Free it with free(). NULL if there is no memory for it. */
char **fields_words(Fields *fields);

/* The bytes that a field of `size` takes after the 8 that hold that size. All past it are 0. */
static inline size_t message_padded(size_t size)
{
    return (size / 8 + 1) * 8;
}

#endif
