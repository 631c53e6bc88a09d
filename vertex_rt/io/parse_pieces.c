/* A block is cut at line ends, and any thread reads the plain lines at the start of a piece. The
 * owner then goes through the pieces in order, and reads the lines that are left. A piece's rows
 * count only if the record before it has ended where it starts, which one with a quote may not. */
#include "bsp/tasks.h"
#include "vertex_rt/io/parser.h"

enum { PIECE_BYTES = 32 << 10, MOST_PIECES = 64 };
enum { SPARE_WORDS = 256 }; /* of a loan, beside one for two bytes of text */

typedef struct {
    const char *start;
    Block rest;
    VrtValue *rows;
    size_t count; /* of rows: at first, how many there is room for */
    Loan loan;
} Piece;

typedef struct {
    const Parser *parser;
    Piece pieces[MOST_PIECES];
    size_t count;
} Pieces;

/* A value takes at least two bytes of text. Names of fewer than five use up a piece's loan before
 * its end, which leaves the rest to the owner. */
static void cut_block(Parser *parser, Block block, Pieces *cut)
{
    size_t bytes = (size_t)(block.end - block.at), arity = (size_t)parser->arity,
           step = MAX(PIECE_BYTES, bytes / MOST_PIECES + 1),
           room = bytes / 2 + MOST_PIECES * arity +
                  (parser->has_strings ? bytes / 2 + MOST_PIECES * SPARE_WORDS : 0);
    if (room > parser->piece_room) {
        g_free(g_steal_pointer(&parser->piece_rows));
        parser->piece_rows = g_new(VrtValue, parser->piece_room = room + room / 8);
    }
    for (VrtValue *rows = parser->piece_rows; block.at < block.end;) {
        const char *end = (size_t)(block.end - block.at) > step
                              ? next_line(block.at + step, block.end)
                              : block.end;
        size_t half = (size_t)(end - block.at) / 2, most = half / arity + 1,
               words = parser->has_strings ? half + SPARE_WORDS : 0;
        uint64_t *lent = (uint64_t *)(rows + most * arity);
        cut->pieces[cut->count++] =
            (Piece){block.at, {block.at, end}, rows, most, {lent, lent + words}};
        rows += most * arity + words;
        block.at = end;
    }
}

static void read_piece(void *context, size_t index)
{
    Pieces *cut = context;
    Piece *piece = &cut->pieces[index];
    Block rest = piece->rest; /* the pieces share lines of cache */
    Loan loan = piece->loan;
    piece->count = cut->parser->has_strings
                       ? parse_name_rows(cut->parser, &rest, piece->rows, piece->count, &loan)
                       : parse_plain_rows(cut->parser, &rest, piece->rows, piece->count);
    piece->rest = rest;
}

static void take_rows(Parser *parser, const Piece *piece)
{
    size_t arity = (size_t)parser->arity;
    for (size_t done = 0, some; done < piece->count; done += some) {
        parser_flush(parser);
        some = parser->row_count = MIN(piece->count - done, parser_room(parser));
        memcpy(parser->rows, piece->rows + done * arity, some * arity * sizeof(VrtValue));
    }
    parser->lines += (int64_t)piece->count;
}

void parse_in_pieces(Parser *parser, Block *block)
{
    Pieces cut = {.parser = parser};
    cut_block(parser, *block, &cut);
    bsp_share(cut.count, read_piece, &cut);
    for (const Piece *piece = cut.pieces; piece < cut.pieces + cut.count; piece++) {
        if (block->at == piece->start) {
            take_rows(parser, piece);
            block->at = piece->rest.at;
        }
        if (!parse_table_until(parser, block, piece->rest.end))
            break;
    }
    if (parser->has_strings)
        parser_flush(parser); /* while its rows' strings last */
}
