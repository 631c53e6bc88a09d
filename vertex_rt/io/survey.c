/* Ids are names if the file fails as integers, and gets further as strings. */
#include "vertex_rt/io/survey.h"

#include "vertex_rt/base/number.h"

/* A name that comes later than this is an error of loading, which says what to do. */
enum { MOST_SURVEYED_BYTES = 256 << 20 };

typedef struct {
    const Table *table;
    int64_t rows, lines;
    int columns;
    bool has_failed, has_text; /* in a column of strings that would otherwise be of integers */
    const Table *numbered;
    Format format;
} Attempt;

static bool is_integer_text(VrtString text)
{
    char written[LONGEST_NUMBER];
    VrtValue number;
    return !parse_value(text->bytes, text->length, VRT_LONG, &number) &&
           format_number(written, number, VRT_LONG) == text->length;
}

static void take_rows(void *context, VrtValue *rows, size_t count)
{
    Attempt *attempt = context;
    int arity = table_arity(attempt->table);
    attempt->rows += (int64_t)count;
    for (int column = 0; column < arity; column++) {
        if (table_column(attempt->table, column)->type ==
            table_column(attempt->numbered, column)->type)
            continue;
        for (size_t row = 0; row < count && !attempt->has_text; row++)
            attempt->has_text = !is_integer_text(rows[row * (size_t)arity + (size_t)column].s);
    }
}

/* Counts the lines if the block has only digits, blanks and commas, and no number in it is
 * padded or long enough to overflow. Such a block has no name. Otherwise returns -1. */
static int64_t count_plain_lines(Block block)
{
    enum { DIGITS_THAT_FIT = 18 };
    const unsigned char *at = (const unsigned char *)block.at;
    size_t size = (size_t)(block.end - block.at), lines = 0, digits = 0;
    bool is_odd = false;
    for (size_t i = 0; i < size; i++) {
        bool is_digit = at[i] - (unsigned)'0' < 10;
        is_odd |= !is_digit & (at[i] != ' ') & (at[i] != '\t') & (at[i] != ',') & (at[i] != '\n') &
                  (at[i] != '\r');
        is_odd |= is_digit & (digits == 1) & (at[i - (i > 0)] == '0');
        digits = (digits + 1) & -(size_t)is_digit;
        is_odd |= digits > DIGITS_THAT_FIT;
        lines += at[i] == '\n';
    }
    return is_odd ? -1 : (int64_t)lines;
}

/* Parses only the blocks that may hold a name. */
static bool skim_block(Scan *scan)
{
    Block block;
    if (scan->parser.error || !reader_next(&scan->reader, &block))
        return false;
    int64_t lines = count_plain_lines(block);
    scan->parser.lines += MAX(lines, 0);
    if (lines < 0)
        parser_take(&scan->parser, &block);
    return !scan->parser.error &&
           (lines >= 0 || block.at == block.end || reader_unread(&scan->reader, block));
}

/* Reads up to the first error, or until it is past `last_line`. */
static Attempt attempt_reading(const Input *input, Table *table, int64_t last_line)
{
    Attempt attempt = {table, .numbered = input->table};
    Input tried = *input;
    tried.table = table;
    tried.hints.undirected = CHOICE_NO;
    g_autoptr(Scan) scan = scan_open(&tried, 0, 1, take_rows, &attempt);
    Parser *parser = &scan->parser;
    attempt.format = parser->dialect.format;
    parser->refuses_padding = true;
    bool has_own_numbers = attempt.format >= FORMAT_KONECT && attempt.format <= FORMAT_METIS;
    for (bool more = !has_own_numbers && !scan->parquet && scan_step(scan);
         more && parser->lines <= last_line && scan->reader.offset < MOST_SURVEYED_BYTES;)
        more = attempt.format == FORMAT_TABLE && table == input->table && attempt.rows
                   ? skim_block(scan)
                   : scan_step(scan);
    attempt.has_failed = parser->error != NULL;
    attempt.lines = parser->lines;
    attempt.columns = parser->arity;
    return attempt;
}

Survey survey_input(const Input *input, Table *named)
{
    Attempt numbers = attempt_reading(input, input->table, named ? INT64_MAX : 0);
    if (numbers.format == FORMAT_PARQUET) /* whose types say it all */
        return named && numbers.has_failed
                   ? (Survey){true, attempt_reading(input, named, 0).columns, 0}
                   : (Survey){false, numbers.columns, 0};
    /* A document or a matrix may have both numbers and labels for its vertices. */
    bool may_have_labels = numbers.format >= FORMAT_MATRIX;
    if (!named || (!numbers.has_failed && numbers.rows && !may_have_labels))
        return (Survey){false, numbers.columns, 0};
    Attempt names = attempt_reading(input, named, numbers.has_failed ? numbers.lines : INT64_MAX);
    bool gets_further = !names.has_failed || names.lines > numbers.lines;
    if (!names.has_text || !gets_further)
        return (Survey){false, numbers.columns, 0};
    return (Survey){true, names.columns,
                    numbers.has_failed && numbers.rows ? numbers.lines + 1 : 0};
}
