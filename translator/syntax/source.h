/* A program's text, places in it, and messages about those places. */
#ifndef TRANSLATOR_SYNTAX_SOURCE_H
#define TRANSLATOR_SYNTAX_SOURCE_H

#include "translator/arena.h"

/* Bytes of the source. `line` and `column` count from 1; a column is a character. */
typedef struct {
    int offset, length, line, column;
} Span;

/* From the start of `first` to the end of `last`. */
static inline Span span_join(Span first, Span last)
{
    first.length = last.offset + last.length - first.offset;
    return first;
}

/* Makes `text`, which ends in a NUL, the source that spans refer to. Forgets earlier messages. */
void source_set(const char *path, const char *text, size_t length);

/* For a text that is only a part of its file. */
void source_start_at_line(int line);
int source_first_line(void);

/* Appends the text of another file, after a NUL, and returns its offset. `import` is the statement
 * that has asked for it, or NULL. */
int source_add(const char *path, const char *text, const Span *import);

const char *source_path(void); /* of the first file */
const char *source_path_of(Span span);
List *source_paths(void); /* of all later files, each once */
bool is_imported(Span span);

/* A path that the statement at `span` names: a relative one starts from the folder of its file. */
const char *path_beside(Span span, const char *path);

/* Reads a file that a program names. Returns NULL, or the error. */
const char *read_named_file(const char *path, const char **text);

/* Such as "line 7", or outside the first file "line 7 of bfs.sl". */
const char *line_text(Span span);

const char *source_text(void);
int source_length(void);

/* A message that repeats an earlier one at the same place is dropped. */
void error_at(Span span, const char *format, ...) G_GNUC_PRINTF(2, 3);
void warning_at(Span span, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Adds to the last error or warning. */
void note_at(Span span, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Says that further statements could mend the last error, as they could that of an unknown table.
 */
void error_is_gap(void);
bool errors_are_gaps(void);

int error_count(void);

/* Whether so many errors have been found that looking for more is pointless. */
bool too_many_errors(void);

/* All messages in order of place, each with its source line and a caret. */
char *render_messages(void);

/* "; did you mean 'x'?" for the one of `names` nearest to `name`, or "" if none is near. */
const char *suggestion(const char *name, const List *names);

#endif
