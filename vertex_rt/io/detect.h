/* Finds from a file's first lines how it is written. It runs once, in front of the parser. */
#ifndef VRT_IO_DETECT_H
#define VRT_IO_DETECT_H

#include "vertex_rt/io/parser.h"

enum { EXAMINED_LINES = 256 };

typedef struct {
    Parser *parser;
    const Hints *hints;
    const char *path;
    Block rest;  /* of the first lines; the data begins here once detection is done */
    bool whole;  /* whether they are all of the file */
    Block bytes; /* the start of the file, also if it has no line end */
} Head;

/* Sets the parser's dialect, or its error. Moves past the lines above the data, and counts them. */
void detect(Head *head);

/* ---- Between the files that detect. Each detect_...() is for a file of that format. ---- */

void head_skip_to(Head *head, const char *line);

/* The first line from `at` on that is neither empty nor a comment, or the end. */
const char *head_content_from(const Head *head, const char *at);

static inline const char *head_first_line(const Head *head)
{
    return head_content_from(head, head->rest.at);
}

static inline const char *head_line_after(const Head *head, const char *line)
{
    return head_content_from(head, next_line(line, head->rest.end));
}

/* Splits a line at blanks, into the parser's record. At the end of the head, that is empty. */
const Record *head_split(const Head *head, const char *line);

/* -1 unless the record has a count there. */
static inline int64_t record_count_at(const Record *record, size_t place)
{
    return place < record->count ? cell_as_count(record->cells[place]) : -1;
}

/* detect_table.c */
void detect_table(Head *head);

/* detect_keys.c. `keys` is of Cell: those of the first objects, each once, in the order met. */
bool looks_like_json_lines(const Head *head);
void detect_json_lines(Head *head);
void detect_add_keys(GArray *keys, const Record *object);
void detect_keys(Parser *parser, const Hints *hints, const GArray *keys, bool of_objects);
GArray *detect_new_keys(void);

/* detect_counted.c: formats whose first lines state their size. */
bool looks_like_dimacs(const Head *head);
bool looks_like_matrix_market(const Head *head);
bool looks_like_konect(const Head *head);
void detect_dimacs(Head *head);
void detect_matrix_market(Head *head);
void detect_konect(Head *head);

/* detect_metis.c */
bool looks_like_metis(const Head *head);
void detect_metis(Head *head);

/* Adds up to 0 over arcs that each have their reverse, and otherwise almost never. */
static inline uint64_t metis_asymmetry(int64_t from, int64_t to)
{
    return hash_word((uint64_t)from << 32 ^ (uint64_t)to) -
           hash_word((uint64_t)to << 32 ^ (uint64_t)from);
}

/* detect_lists.c. The first two are for a file that has been tried as a table. */
bool looks_like_adjacency(const Head *head);
bool looks_like_giraph_text(const Head *head);
bool looks_like_networkx(const Head *head);
void detect_networkx(Head *head);

/* detect_matrix.c: the first returns the number of rows, or 0. */
size_t looks_like_matrix(const Head *head);
void detect_matrix(Head *head);

#endif
