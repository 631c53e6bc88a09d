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

static inline VrtString lend(uint64_t **lent, const char *at, size_t length)
{
    uint64_t *text = *lent, *to = text + 2, hash = length;
    for (size_t done = 0; done < length; done += sizeof *to, to++) {
        *to = GUINT64_TO_LE(load_text_word(at + done) &
                            UINT64_MAX >> 8 * (8 - MIN(length - done, 8)));
        hash = string_hash_step(hash, *to);
    }
    *to = 0;
    text[0] = hash;
    text[1] = length;
    *lent += 3 + length / 8;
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
 * file is by tabs. Strings are written from `*lent` on, or interned if that is NULL. */
static inline const char *read_line(const Parser *parser, const char *at, VrtValue *row,
                                    uint64_t **lent)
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
            row[column].s = *lent ? lend(lent, start, length) : vrt_string(start, length);
        else if (parser_read_cell(parser, column, (Cell){start, length, false}, &row[column]))
            return NULL;
        if (column + 1 == parser->arity)
            return skip_rest(parser, at, separator);
        if (*at != separator)
            return NULL;
    }
}

size_t parse_name_rows(const Parser *parser, Block *block, VrtValue *rows, size_t most, Loan *loan)
{
    size_t arity = (size_t)parser->arity, count = 0;
    for (; count < most && block->at < block->end && !parser->ranged_columns; count++) {
        uint64_t *lent = loan->at;
        if (lent && (size_t)(loan->end - lent) < arity * MOST_NAME_WORDS)
            break;
        const char *stop = read_line(parser, block->at, rows + count * arity, &lent);
        if (!stop)
            break;
        loan->at = lent;
        block->at = *stop == '\n' ? stop + 1 : next_line(stop, block->end);
    }
    return count;
}

void parse_plain_names(Parser *parser, Block *block)
{
    size_t most_words = (size_t)parser->arity * MOST_NAME_WORDS;
    for (size_t count = 1; count;) {
        if (!parser_room(parser) || parser->lent_words + most_words > LENT_WORDS)
            parser_flush(parser);
        Loan loan = {parser_lends(parser) ? parser->lent + parser->lent_words : NULL,
                     parser->lent + LENT_WORDS};
        count = parse_name_rows(parser, block, parser_next_row(parser), parser_room(parser), &loan);
        parser->lent_words = loan.at ? (size_t)(loan.at - parser->lent) : 0;
        parser->row_count += count;
        parser->lines += (int64_t)count;
    }
}
