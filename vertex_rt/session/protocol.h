/* What the processes of a session say to each other. The client asks the server, which holds the
 * rules and compiles them. The server asks worker 0, which passes each request on to the others.
 *
 * A request is answered by any number of notes, lines of progress and results, and then by DONE.
 * Beside each kind of message are its fields. */
#ifndef VRT_SESSION_PROTOCOL_H
#define VRT_SESSION_PROTOCOL_H

#include "vertex_rt/s2bsp_session.h"
#include "vertex_rt/session/message.h"

/* The server's descriptors. On the second, the client sends the numbers of requests to stop. */
enum { CLIENT_FD = 3, INTERRUPT_FD = 4 };

enum {
    MESSAGE_COMMAND,   /* to the server: the request's number, a folder, words, and any rows */
    MESSAGE_WORK,      /* to the workers; see Work */
    MESSAGE_INTERRUPT, /* to the workers */
    MESSAGE_NOTE,      /* lines */
    MESSAGE_PROGRESS,  /* a line */
    MESSAGE_RESULT,    /* a title and rows; from the server, also the statistics */
    MESSAGE_DONE,      /* a status and the error; from the workers, also the statistics and an
                          int64_t for each offer: its rows, or -1 if it was not kept */
};

/* A table of the program, by its number, and an entry of the catalogue. */
typedef struct {
    uint64_t entry; /* as an input, 0 leaves the table empty */
    int32_t table;
    int32_t as_is; /* see catalogue_supply() */
} Binding;

typedef struct {
    const void *bytes;
    size_t size;
} Bytes;

/* The table of a program that only loads. */
typedef struct {
    const char *name;           /* "" if the work is another */
    const char *types;          /* a letter per column, which is one of TYPE_LETTERS */
    char **columns, **defaults; /* the second are of the last columns */
    bool counts_rows, has_range;
    int64_t low, high;
} Schema;

#define TYPE_LETTERS "ilfds"

/* The workers drop some entries, and then run a module, or load a table, or do no more. */
typedef struct {
    Bytes drops; /* of uint64_t */
    bool tidies_thoroughly;
    const char *folder; /* that relative paths start from */
    char **words;       /* options of run */
    Bytes module;
    Bytes inputs, offers; /* of Binding */
    Bytes skipped;        /* of bool, per stage */
    Schema schema;
    bool appends_both_ways; /* as --undirected loads a file */
    const char *shared;     /* the path of a file that holds `appended` in its place, or "" */
    Fields appended;        /* the rest of the message: rows, any number of times */
} Work;

Message work_message(const Work *work);

/* It points into the message. */
Work work_of(const Message *message);
void work_free(Work *work);

/* ---- Rows: their number, the number of columns, and each one's name, type, values and offsets
 * ---- */

enum { MOST_ROW_COLUMNS = 64 };

typedef struct {
    int64_t count;
    int width;
    S2bspColumn columns[MOST_ROW_COLUMNS];
} Rows;

size_t type_width(S2bspType type);
void message_add_rows(Message *message, const S2bspColumn *columns, int width, int64_t count);

/* They point into the message. */
Rows fields_rows(Fields *fields);

#endif
