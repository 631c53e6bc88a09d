/* A message is a header and its fields. A field is its size in 8 bytes, its bytes, and at least one
 * NUL, up to a multiple of 8. */
#include "vertex_rt/session/message.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { FIRST_CAPACITY = 256 };

/* The last character counts the versions of the protocol. */
static const char mark[8] = "\1s2bsp\1"
                            "1";

typedef struct {
    char mark[sizeof mark];
    uint64_t size; /* of the whole message */
    int64_t kind;
} Header;

static char *extend(Message *message, size_t more)
{
    if (!message->is_short && more > message->capacity - message->size) {
        size_t capacity = message->size + more + message->size / 2 + FIRST_CAPACITY;
        char *larger = more < SIZE_MAX / 2 ? realloc(message->bytes, capacity) : NULL;
        message->is_short = !larger;
        message->bytes = larger ? larger : message->bytes;
        message->capacity = larger ? capacity : message->capacity;
    }
    if (message->is_short)
        return NULL;
    message->size += more;
    return message->bytes + message->size - more;
}

Message message_new(int kind)
{
    Message message = {0};
    Header header = {.kind = kind};
    char *start = extend(&message, sizeof header);
    memcpy(header.mark, mark, sizeof mark);
    if (start)
        memcpy(start, &header, sizeof header);
    return message;
}

void message_free(Message *message)
{
    free(message->bytes);
    *message = (Message){0};
}

void *message_add_room(Message *message, size_t size)
{
    uint64_t length = size;
    char *field =
        extend(message, size < SIZE_MAX / 2 ? sizeof length + message_padded(size) : size);
    if (!field)
        return NULL;
    memcpy(field, &length, sizeof length);
    memset(field + sizeof length + size, 0, message_padded(size) - size);
    return field + sizeof length;
}

void message_add_bytes(Message *message, const void *bytes, size_t size)
{
    void *room = message_add_room(message, size);
    if (room && size)
        memcpy(room, bytes, size);
}

void message_add_text(Message *message, const char *text)
{
    message_add_bytes(message, text, strlen(text));
}

void message_add_number(Message *message, int64_t number)
{
    message_add_bytes(message, &number, sizeof number);
}

void message_add_words(Message *message, const char *const *words)
{
    int64_t count = 0;
    while (words && words[count])
        count++;
    message_add_number(message, count);
    for (int64_t i = 0; i < count; i++)
        message_add_text(message, words[i]);
}

void message_add_fields(Message *message, Fields fields)
{
    char *room = fields.at ? extend(message, (size_t)(fields.end - fields.at)) : NULL;
    if (room)
        memcpy(room, fields.at, (size_t)(fields.end - fields.at));
}

/* ---- Travelling ---- */

/* On a socket, a reader that has gone raises no SIGPIPE. */
bool message_send(int fd, Message *message)
{
    ((Header *)(void *)message->bytes)->size = message->size;
    for (size_t done = 0; done < message->size;) {
        ssize_t sent = send(fd, message->bytes + done, message->size - done, MSG_NOSIGNAL);
        if (sent < 0 && errno == ENOTSOCK)
            sent = write(fd, message->bytes + done, message->size - done);
        if (sent < 0 && errno != EINTR)
            return false;
        done += sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

/* Without `bytes`, they are dropped. */
static bool read_fully(int fd, char *bytes, size_t size)
{
    char dropped[4096];
    for (size_t done = 0; done < size;) {
        size_t wanted = bytes || size - done < sizeof dropped ? size - done : sizeof dropped;
        ssize_t got = read(fd, bytes ? bytes + done : dropped, wanted);
        if (got == 0 || (got < 0 && errno != EINTR))
            return false;
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

/* Text between messages is passed over. A login script on another host may print some. */
static bool read_header(int fd, Header *header)
{
    char *bytes = (char *)header;
    bool open = read_fully(fd, bytes, sizeof *header);
    while (open && memcmp(header->mark, mark, sizeof mark) != 0) {
        memmove(bytes, bytes + 1, sizeof *header - 1);
        open = read_fully(fd, bytes + sizeof *header - 1, 1);
    }
    return open && header->size >= sizeof *header;
}

bool message_receive(int fd, Message *message)
{
    Header header;
    *message = (Message){0};
    if (!read_header(fd, &header))
        return false;
    *message = message_new((int)header.kind);
    if (read_fully(fd, extend(message, header.size - sizeof header), header.size - sizeof header))
        return true;
    message_free(message);
    return false;
}

/* ---- Reading ---- */

Fields message_fields(const Message *message)
{
    if (message->size < sizeof(Header))
        return (Fields){-1, NULL, NULL};
    return (Fields){(int)((const Header *)(const void *)message->bytes)->kind,
                    message->bytes + sizeof(Header), message->bytes + message->size};
}

const void *fields_bytes(Fields *fields, size_t *size)
{
    static const uint64_t nothing;
    uint64_t length = 0;
    size_t left = (size_t)(fields->end - fields->at);
    if (left > sizeof length)
        memcpy(&length, fields->at, sizeof length);
    *size = 0;
    if (left <= sizeof length || length >= left - sizeof length)
        return &nothing;
    *size = length;
    fields->at += sizeof length + message_padded(length);
    return fields->at - message_padded(length);
}

const char *fields_text(Fields *fields)
{
    return fields_bytes(fields, &(size_t){0});
}

int64_t fields_number(Fields *fields)
{
    return *(const int64_t *)fields_bytes(fields, &(size_t){0});
}

char **fields_words(Fields *fields)
{
    int64_t count = fields_number(fields);
    char **words = calloc((size_t)count + 1, sizeof *words);
    for (int64_t i = 0; i < count; i++) {
        const char *word = fields_text(fields);
        if (words)
            words[i] = (char *)word;
    }
    return words;
}
