/* The fast path for lines with strings, such as `ann bob`. Like that for numbers, it takes no
 * decision: it stops at a quote, a comment, an empty cell, a mix of separators, and any byte but
 * printable ASCII. */
#include "vertex_rt/base/strings.h"
#include "vertex_rt/io/parser.h"

/* A string's hash, its length, its bytes and a NUL. */
enum { LONGEST_NAME = 240, MOST_NAME_WORDS = 3 + LONGEST_NAME / 8 };

/* Marks the bytes that a plain cell cannot have, of which the first is sure to be one. */
static inline uint64_t odd_bytes(uint64_t word, char separator)
{
    uint64_t quotes = word ^ EACH_BYTE('"'),
             separators = word ^ EACH_BYTE((unsigned char)separator);
    return (word | ((word - EACH_BYTE(' ' + 1)) & ~word) | ((quotes - EACH_BYTE(1)) & ~quotes) |
            ((separators - EACH_BYTE(1)) & ~separators)) &
           EACH_BYTE(0x80);
}

/* A space may be within a cell where it is no separator. */
static inline const char *end_of_cell(const char *at, char separator)
{
    for (const char *start = at;;) {
        uint64_t odd = odd_bytes(load_text_word(at), separator);
        at += odd ? __builtin_ctzll(odd) / 8 : 8;
        if (odd &&
            (*at != ' ' || separator == ' ' || at == start || at[1] <= ' ' || at[1] == separator))
            return at;
        at += odd != 0;
    }
}

static inline VrtString lend(Parser *parser, const char *at, size_t length)
{
    uint64_t *text = parser->lent + parser->lent_words, *to = text + 2, hash = length;
    for (size_t done = 0; done < length; done += sizeof *to, to++) {
        *to = GUINT64_TO_LE(load_text_word(at + done) &
                            UINT64_MAX >> 8 * (8 - MIN(length - done, 8)));
        hash = string_hash_step(hash, *to);
    }
    *to = 0;
    text[0] = hash;
    text[1] = length;
    parser->lent_words += 3 + length / 8;
    return (VrtString)(const void *)text;
}

/* Between blanks, a line with a tab is separated by tabs alone. */
static inline char separator_of_line(const Parser *parser, const char *at)
{
    if (parser->dialect.separator != BLANKS)
        return parser->dialect.separator;
    return *end_of_cell(at, ' ') == '\t' ? '\t' : ' ';
}

/* Returns the line's end, or NULL if further cells are not plain or are yet to be noted. */
static inline const char *skip_rest(const Parser *parser, const char *at, char separator)
{
    while (parser->noted_extra && parser->arity > 1 && *at == separator)
        at = end_of_cell(at + 1, separator);
    return is_line_end(*at) ? at : NULL;
}

/* Returns the line's end, or NULL. A line without a tab may be separated by blanks even where the
 * file is by tabs. */
static inline const char *read_line(Parser *parser, const char *at, VrtValue *row, bool lends)
{
    char separator = separator_of_line(parser, at);
    if (*at == '#' || *at == '%')
        return NULL;
    for (int column = 0;; column++, at++) {
        const char *start = at;
        at = end_of_cell(start, parser->arity == 1 && separator == '\t' ? ' ' : separator);
        size_t length = (size_t)(at - start);
        if (!length || length > LONGEST_NAME || (*at != separator && !is_line_end(*at)))
            return NULL;
        if (parser->types[column] == VRT_STRING)
            row[column].s = lends ? lend(parser, start, length) : vrt_string(start, length);
        else if (parser_read_cell(parser, column, (Cell){start, length, false}, &row[column]))
            return NULL;
        if (column + 1 == parser->arity)
            return skip_rest(parser, at, separator);
        if (*at != separator)
            return NULL;
    }
}

void parse_plain_names(Parser *parser, Block *block)
{
    bool lends = parser->may_lend_strings && parser->dialect.ways == ONE_WAY;
    size_t arity = (size_t)parser->arity;
    while (block->at < block->end && !parser->ranged_columns) {
        if ((parser->row_count + 2) * arity > BATCH_VALUES ||
            parser->lent_words + arity * MOST_NAME_WORDS > LENT_WORDS)
            parser_flush(parser);
        size_t lent_before = parser->lent_words;
        const char *stop = read_line(parser, block->at, parser_next_row(parser), lends);
        if (!stop) {
            parser->lent_words = lent_before;
            return;
        }
        block->at = *stop == '\n' ? stop + 1 : next_line(stop, block->end);
        parser->row_count++;
        parser->lines++;
    }
}
