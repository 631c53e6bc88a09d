/* A listing is a part of a session's program as one text, for the translator. It remembers where
 * each of its lines came from. The program owns it, and all that is returned here.
 *
 * In a listing that lifts literals, those of queries and constants become constants of their own:
 *
 *     ?- Path[7](d).    becomes    const long literal_1. ?- Path[literal_1](d).
 *
 * The value travels as -D literal_1=7, so the same compiled text serves for any vertex. */
#ifndef TOOLS_SERVER_LISTING_H
#define TOOLS_SERVER_LISTING_H

#include "tools/server/book.h"

#define LISTING_PATH "<session>"

typedef struct {
    GString *text;
    const char *literal_prefix;
    GPtrArray *defines; /* NAME=VALUE, for each literal and each constant that has been set */
    GArray *origins;
} Listing;

typedef struct {
    const GPtrArray *slice;
    const Change *change;   /* may be NULL */
    const Statement *query; /* may be NULL */
    const GPtrArray *given; /* tables whose rows are given, so that they need no rules; or NULL */
    bool lifts_literals;
    bool settles_ids;   /* it is the whole program, and so can say what the type `id` is */
    bool is_for_checks; /* so that one fact stands for all of its shape */
} Contents;

Listing *listing_new(Contents contents);

/* Both put the user's own places for those in the listing. The first changes only places such as
 * <session>:3:7 and the excerpts below them, and takes NULL. The second changes "line 3". */
const char *listing_place_messages(const Listing *listing, const char *messages);
const char *listing_place_lines(const Listing *listing, const char *prose);

/* The statement of the first error in the messages, or NULL. */
const Statement *listing_blame(const Listing *listing, const char *messages);

/* Such as "rules.sl:3:1". */
const char *place_of(const Statement *statement);

#endif
