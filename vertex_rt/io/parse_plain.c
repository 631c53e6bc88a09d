/* The fast path: lines of plain numbers are read in place, without being cut into cells. It takes
 * no decision, and stops at any line that it is not sure of. */
#include "vertex_rt/base/number.h"
#include "vertex_rt/io/parser.h"

#define SPECIALISED static inline __attribute__((always_inline))

/* Reads one to seven digits at once, with no branch that depends on how many there are. Returns
 * their number, or 0 if the field is anything else. */
static inline unsigned read_short_number(const char *at, int64_t *number)
{
    uint64_t word = load_text_word(at) ^ EACH_BYTE('0');
    uint64_t others = ((word + EACH_BYTE(0x76)) | word) & EACH_BYTE(0x80);
    unsigned digits = others ? (unsigned)__builtin_ctzll(others) / 8 : 0;
    word <<= (64 - 8 * digits) % 64;
    word = (word * (1 + (10 << 8)) >> 8) & UINT64_C(0x00ff00ff00ff00ff);
    word = (word * (1 + (100 << 16)) >> 16) & UINT64_C(0x0000ffff0000ffff);
    *number = (int64_t)(word * (1 + (UINT64_C(10000) << 32)) >> 32);
    return digits;
}

/* Between blanks, either of two characters separates. */
typedef struct {
    char one, other;
} Separators;

static inline bool separates(char c, Separators separators)
{
    return c == separators.one || c == separators.other;
}

/* The commonest line: numbers with one separator between them. Returns where the last one ends, or
 * NULL if the line is any other. */
SPECIALISED const char *read_plain_line(const Parser *parser, const char *at, VrtValue *row,
                                        int arity, Separators separators)
{
#pragma GCC unroll 3
    for (int column = 0; column < arity; column++) {
        int64_t number;
        unsigned digits = read_short_number(at, &number);
        VrtType type = parser->types[column];
        const char *end = at + digits;
        row[column] = is_floating(type) ? VRT_F((double)number) : VRT_I(number);
        if (!digits || (!separates(*end, separators) && !is_line_end(*end))) {
            while (!separates(*end, separators) && !is_line_end(*end))
                end++;
            VrtValue *value = &row[column];
            if (parser->dialect.decimal == DECIMAL_POINT
                    ? parse_value(at, (size_t)(end - at), type, value)
                    : parser_read_cell(parser, column, (Cell){at, (size_t)(end - at), false},
                                       value))
                return NULL;
        }
        if (column + 1 == arity)
            return end;
        if (is_line_end(*end))
            return NULL;
        at = end + 1;
    }
    return NULL;
}

/* Returns the line's end, or NULL if further cells have a quote or are yet to be noted. */
static inline const char *skip_plain_rest(const Parser *parser, const char *at)
{
    if (is_line_end(*at))
        return at;
    if (!parser->noted_extra)
        return is_line_end(at[1]) ? at + 1 : NULL;
    for (;; at++) {
        uint64_t word = load_text_word(at),
                 low = (word - EACH_BYTE('"' + 1)) & ~word & EACH_BYTE(0x80);
        at += low ? __builtin_ctzll(low) / 8 : 7;
        if (is_line_end(*at) || *at == '"')
            return *at == '"' ? NULL : at;
    }
}

/* Writes rows from `row` on, of which the last starts at most at `last`. Returns their end. */
SPECIALISED VrtValue *take_plain_lines(const Parser *parser, Block *block, VrtValue *row,
                                       const VrtValue *last, int arity)
{
    char separator = parser->dialect.separator;
    Separators separators = {separator, separator == BLANKS ? '\t' : separator};
    const Space *space = parser->table->space;
    const char *at = block->at, *end = block->end;
    for (; row <= last && at < end; row += arity) {
        const char *stop = read_plain_line(parser, at, row, arity, separators);
        if (!stop || (*stop != '\n' && !(stop = skip_plain_rest(parser, stop))))
            break;
        if (parser->ranged_columns &&
            (MIN(row[0].i, row[parser->ranged_columns - 1].i) < space->low ||
             MAX(row[0].i, row[parser->ranged_columns - 1].i) > space->high))
            break;
        at = *stop == '\n' ? stop + 1 : next_line(stop, end);
    }
    block->at = at;
    return row;
}

size_t parse_plain_rows(const Parser *parser, Block *block, VrtValue *rows, size_t most)
{
    int arity = parser->arity;
    if (!most)
        return 0;
    const VrtValue *last = rows + (most - 1) * (size_t)arity;
    const VrtValue *end = arity == 2   ? take_plain_lines(parser, block, rows, last, 2)
                          : arity == 3 ? take_plain_lines(parser, block, rows, last, 3)
                                       : take_plain_lines(parser, block, rows, last, arity);
    return (size_t)((end - rows) / arity);
}

void parse_plain_lines(Parser *parser, Block *block)
{
    size_t count = parse_plain_rows(parser, block, parser_next_row(parser), parser_room(parser));
    parser->row_count += count;
    parser->lines += (int64_t)count;
}
