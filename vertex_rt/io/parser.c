/* What all formats share: reading a cell as a column's type, and batching rows. */
#include "vertex_rt/io/parser.h"

#include "vertex_rt/base/number.h"

#include <inttypes.h>

void parser_set_arity(Parser *parser, int arity)
{
    parser->arity = arity;
    parser->has_strings = false;
    for (int i = 0; i < arity; i++) {
        parser->types[i] = table_column(parser->table, i)->type;
        parser->has_strings |= parser->types[i] == VRT_STRING;
        parser->dialect.cell_of[i] = (size_t)i;
    }
}

void parser_init(Parser *parser, const Table *table, bool undirected, RowSink *sink, void *context)
{
    memset(parser, 0, sizeof *parser);
    parser->table = table;
    parser->ranged_columns = table->space->kind == SPACE_RANGE ? 1 + undirected : 0;
    parser->dialect =
        (Dialect){.format = FORMAT_TABLE, .separator = BLANKS, .vertices = -1, .entries = -1};
    parser->undirected = undirected;
    parser->sink = sink;
    parser->context = context;
    parser->notes = g_ptr_array_new_with_free_func(g_free);
    parser_set_arity(parser, table_arity(table));
}

void parser_free(Parser *parser)
{
    g_free(parser->piece_rows);
    for (int i = 0; i < parser->arity; i++) {
        g_free(parser->dialect.key_of[i]);
        g_free(parser->dialect.title_of[i]);
    }
    g_strfreev(parser->dialect.labels);
    record_free(&parser->record);
    g_ptr_array_unref(parser->notes);
    g_free(parser->error);
}

bool parser_reject(Parser *parser, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    if (!parser->error)
        parser->error = g_strdup_vprintf(format, values);
    va_end(values);
    return false;
}

void parser_note(Parser *parser, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_ptr_array_add(parser->notes, g_strdup_vprintf(format, values));
    va_end(values);
}

/* A list of names such as "New York" looks just like a table of two columns. */
void parser_note_extra(Parser *parser)
{
    const Dialect *dialect = &parser->dialect;
    if (parser->noted_extra)
        return;
    parser->noted_extra = true;
    if (parser->arity == 1 && parser->has_strings && dialect->format == FORMAT_TABLE &&
        !dialect->header_cells && dialect->separator != '\t')
        parser_note(parser,
                    "has more columns than the 1 of %s, as its lines are split at %s; the rest are "
                    "ignored, and --separator %s=tab keeps the lines whole",
                    parser->table->name, separator_words(dialect->separator).plural,
                    parser->table->name);
    else if (parser->arity < table_arity(parser->table))
        parser_note(parser,
                    "has more columns, but none for '%s', which is %s; --columns %s=LIST chooses "
                    "them",
                    table_column(parser->table, parser->arity)->name,
                    table_column(parser->table, parser->arity)->fallback, parser->table->name);
    else
        parser_note(parser, "has more columns than the %d of %s; the rest are ignored",
                    parser->arity, parser->table->name);
}

void doubtful_lines_note(DoubtfulLines lines, const Table *table, GPtrArray *notes)
{
    if (lines.skipped)
        g_ptr_array_add(
            notes,
            g_strdup_printf("has %" PRId64 " line%s skipped for starting with # or %%, which are "
                            "comments unless quoted; --comments %s=no reads them as rows",
                            lines.skipped, lines.skipped > 1 ? "s" : "", table->name));
    if (lines.read)
        g_ptr_array_add(notes, g_strdup_printf("has %" PRId64
                                               " row%s starting with # or %% under its header; "
                                               "--comments %s=yes skips them",
                                               lines.read, lines.read > 1 ? "s" : "", table->name));
}

char *untouched_vertices_note(int64_t count)
{
    return g_strdup_printf("declares %" PRId64 " %s that no edge touches; a table of one column "
                           "gets all of its vertices",
                           count, count > 1 ? "vertices" : "vertex");
}

static const char *read_fraction(const Dialect *dialect, Cell cell, VrtType type, VrtValue *value)
{
    const char *comma = dialect->separator != BLANKS ? memchr(cell.at, ',', cell.length) : NULL;
    if (may_be_grouped(cell.at, cell.length, comma ? ',' : '.') &&
        dialect->decimal == (comma ? DECIMAL_POINT : DECIMAL_COMMA))
        return "could be a fraction or have a thousands separator";
    if (!comma)
        return parse_value(cell.at, cell.length, type, value);
    g_autofree char *copy = g_memdup2(cell.at, cell.length);
    copy[comma - cell.at] = '.';
    return parse_value(copy, cell.length, type, value);
}

/* Data frames write 7.0 for 7 in a column that has ever had a gap. 7.000 may be 7000. */
static size_t length_as_integer(Cell cell)
{
    size_t length = cell.length;
    while (length && cell.at[length - 1] == '0')
        length--;
    bool only_zeros = length > 1 && length < cell.length && cell.at[length - 1] == '.';
    return only_zeros && !may_be_grouped(cell.at, cell.length, '.') ? length - 1 : cell.length;
}

const char *parser_read_cell(const Parser *parser, int column, Cell cell, VrtValue *value)
{
    VrtType type = parser->types[column];
    for (; cell.quoted && type != VRT_STRING && cell.length && is_blank(*cell.at); cell.at++)
        cell.length--;
    while (cell.quoted && type != VRT_STRING && cell.length && is_blank(cell.at[cell.length - 1]))
        cell.length--;
    if (is_floating(type))
        return read_fraction(&parser->dialect, cell, type, value);
    if (type == VRT_STRING)
        return parse_value(cell.at, cell.length, type, value);
    const char *problem = parse_value(cell.at, length_as_integer(cell), type, value);
    if (!problem && parser->refuses_padding && type == VRT_LONG && cell.length > 1 &&
        (*cell.at == '+' || (*cell.at == '0' && g_ascii_isdigit(cell.at[1]))))
        return "is not written as an integer is";
    if (problem && (memchr(cell.at, 'e', cell.length) || memchr(cell.at, 'E', cell.length)))
        return parse_integer_with_exponent(cell.at, cell.length, type, value);
    return problem;
}

/* Both load as they are, but may not be the ids that the user expects. */
static void note_odd_string(Parser *parser, Cell cell)
{
    char all = 0;
    if (!cell.length && !cell.quoted && !parser->noted_empty) {
        parser_note(parser, "has empty cells, which are read as empty strings");
        parser->noted_empty = true;
    }
    for (size_t i = 0; i < cell.length; i++)
        all |= cell.at[i];
    if (all & 0x80 && !parser->noted_bytes && !g_utf8_validate_len(cell.at, cell.length, NULL)) {
        parser_note(parser, "is not all UTF-8; its strings are taken byte for byte");
        parser->noted_bytes = true;
    }
}

static char *advice_on(const Parser *parser, int column, Cell cell, const char *problem)
{
    const char *title = parser->dialect.title_of[column];
    if (parser->table->traits & VRT_HAS_IDS && parser->types[column] == VRT_LONG && cell.length)
        return g_strdup("; if ids are names, add --ids names to s2bsp run or build");
    if (strstr(problem, "64 bits"))
        return g_strdup_printf(": it is %s; declare the column String",
                               *cell.at == '-' ? "below -2^63" : "above 2^63 - 1");
    return title ? g_strdup_printf(" (its title is '%s'; --columns can choose another)", title)
                 : g_strdup("");
}

bool parser_fill_default(Parser *parser, int column)
{
    const Column *filled = table_column(parser->table, column);
    if (!filled->fallback)
        return false;
    if (!parser->noted_default)
        parser_note(parser, "has rows without '%s', which is %s for those", filled->name,
                    filled->fallback);
    parser->noted_default = true;
    parser_next_row(parser)[column] = table_default(parser->table, column);
    return true;
}

bool parser_fill(Parser *parser, int column, Cell cell, size_t place)
{
    if (!cell.length && !cell.quoted && parser_fill_default(parser, column))
        return true;
    const char *problem = parser_read_cell(parser, column, cell, &parser_next_row(parser)[column]);
    if (parser->types[column] == VRT_STRING)
        note_odd_string(parser, cell);
    if (!problem)
        return true;
    g_autofree char *advice = advice_on(parser, column, cell, problem), *shown = cell_shown(cell);
    g_autofree char *found =
        cell.length ? g_strdup_printf("'%s' %s", shown, problem) : g_strdup("the cell is empty");
    g_autofree char *where = place == FROM_FOLDER ? g_strdup("in its folder's name: ")
                             : parser->dialect.format > FORMAT_JSON
                                 ? g_strdup("")
                                 : g_strdup_printf("column %zu: ", place + 1);
    return parser_reject(parser, "%s%s needs %s for '%s', but %s%s", where, parser->table->name,
                         a_type_name(parser->types[column]),
                         table_column(parser->table, column)->name, found, advice);
}

bool parser_reject_missing(Parser *parser, int column, size_t place)
{
    return parser_fill_default(parser, column) ||
           parser_reject(parser, "the line ends before column %zu: %s needs %s for '%s'", place + 1,
                         parser->table->name, a_type_name(parser->types[column]),
                         table_column(parser->table, column)->name);
}

/* Sends the first `count` rows to the sink, with defaults in the columns that are not read. */
static void send_rows(Parser *parser, size_t count)
{
    size_t read = (size_t)parser->arity, width = (size_t)table_arity(parser->table);
    VrtValue whole[BATCH_VALUES], defaults[MOST_COLUMNS];
    if (read == width) {
        parser->sink(parser->context, parser->rows, count);
        return;
    }
    for (size_t column = read; column < width; column++)
        defaults[column] = table_default(parser->table, (int)column);
    for (size_t done = 0, some; done < count; done += some) {
        some = MIN(count - done, BATCH_VALUES / width);
        for (size_t row = 0; row < some; row++)
            for (size_t column = 0; column < width; column++)
                whole[row * width + column] =
                    column < read ? parser->rows[(done + row) * read + column] : defaults[column];
        parser->sink(parser->context, whole, some);
    }
}

/* The lines of a table are rows, without the care that arcs.c takes over each entry of a graph. */
static void send_reversed(Parser *parser, bool with_loops)
{
    size_t arity = (size_t)parser->arity, count = 0;
    for (VrtValue *row = parser->rows; row < parser->rows + parser->row_count * arity;
         row += arity) {
        VrtValue first = row[0], second = row[1], *to = parser->rows + count * arity;
        if (!with_loops && first.i == second.i)
            continue;
        for (size_t column = 2; column < arity; column++)
            to[column] = row[column];
        to[0] = second;
        to[1] = first;
        count++;
    }
    if (count)
        send_rows(parser, count);
}

static void touch_ends(const Parser *parser)
{
    for (size_t row = 0; row < parser->row_count; row++)
        for (int end = 0; end < MIN(parser->arity, 2); end++)
            census_touch(
                parser->census,
                parser_key_of(parser, parser->rows[row * (size_t)parser->arity + (size_t)end]));
}

void parser_flush(Parser *parser)
{
    const Dialect *dialect = &parser->dialect;
    bool is_table = dialect->format <= FORMAT_JSON_LINES || dialect->format == FORMAT_JSON;
    bool has_symmetric_rows = is_table && dialect->ways == BOTH_WAYS;
    if (!parser->row_count)
        return;
    if (parser->census && dialect->touches_by_rows)
        touch_ends(parser);
    send_rows(parser, parser->row_count);
    if (parser->undirected && !parser_counts_rows(parser))
        send_reversed(parser, true);
    else if (has_symmetric_rows || (is_table && parser->undirected))
        send_reversed(parser, !has_symmetric_rows);
    parser->row_count = parser->lent_words = 0;
}

bool parser_commit(Parser *parser)
{
    const Space *space = parser->table->space;
    const VrtValue *row = parser_next_row(parser);
    for (int column = 0; column < parser->ranged_columns; column++)
        if (row[column].i < space->low || row[column].i > space->high)
            return parser_reject(parser,
                                 "column %zu: the key %" PRId64 " is outside the range %" PRId64
                                 "..%" PRId64 " of %s",
                                 parser->dialect.cell_of[column] + 1, row[column].i, space->low,
                                 space->high, parser->table->name);
    if ((++parser->row_count + 1) * (size_t)parser->arity > BATCH_VALUES)
        parser_flush(parser);
    return true;
}

void parser_take(Parser *parser, Block *block)
{
    Format format = parser->dialect.format;
    if (format == FORMAT_TABLE)
        parse_table(parser, block);
    for (; format != FORMAT_TABLE && block->at < block->end;
         block->at = next_line(block->at, block->end)) {
        bool is_empty = format != FORMAT_METIS && is_line_end(*skip_blanks(block->at));
        if (!is_empty && !parser_skips_as_comment(parser, *block) &&
            !(format == FORMAT_JSON_LINES ? parse_json_line : parse_graph_line)(parser, *block))
            break;
        parser->lines++;
    }
    parser_flush(parser);
}
