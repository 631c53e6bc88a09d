/* Finds a table's separator, decimal mark, header and first row. Each separator is tried on the
 * first lines, and the one under which most of them fit the table's columns wins. */
#include "vertex_rt/io/detect.h"
#include "vertex_rt/io/number.h"

#include <inttypes.h>

enum { MOST_TITLES = 20 };

typedef struct {
    const char *start, *next;
    size_t cells;
    bool fits;    /* as a row */
    bool is_lone; /* only its first cell is filled, as in a title that a spreadsheet has padded */
    bool is_numeric;    /* it holds only numbers, under this separator or any */
    bool is_textual;    /* none is, and it has enough for a header */
    bool is_nearly_row; /* at least half of the numbers that a row needs are there */
    bool names_columns, has_usual_titles;
    bool starts_untitled; /* as the header over a data frame's row numbers does */
} Line;

typedef struct {
    char separator;
    Line lines[EXAMINED_LINES];
    int count;
    int header, first_row; /* the header is -1 if there is none */
    bool by_name;
    size_t cell_of[MOST_COLUMNS], usual_cells;
    int fitting, usual;
    bool has_commas, has_points; /* that can only be decimal marks */
} Trial;

static bool is_number(Cell cell)
{
    VrtValue value;
    g_autofree char *copy =
        g_strdelimit(g_strndup(cell.at, MIN(cell.length, LONGEST_NUMBER)), ",", '.');
    return cell.length && cell.length < LONGEST_NUMBER &&
           !parse_value(copy, strlen(copy), VRT_DOUBLE, &value);
}

static bool has_only_numbers(const char *at)
{
    for (size_t length; !is_line_end(*(at += strspn(at, " \t,;|"))); at += length) {
        length = strcspn(at, " \t,;|\r\n");
        if (!is_number((Cell){at, length, false}))
            return false;
    }
    return true;
}

static void note_decimal_mark(Trial *trial, Cell cell)
{
    trial->has_commas |=
        memchr(cell.at, ',', cell.length) && !may_be_grouped(cell.at, cell.length, ',');
    trial->has_points |=
        memchr(cell.at, '.', cell.length) && !may_be_grouped(cell.at, cell.length, '.');
}

static void judge_row(const Parser *parser, Trial *trial, Line *line)
{
    const Record *record = &parser->record;
    int numbers = 0, found = 0;
    line->fits = true;
    for (int column = 0; column < parser->arity; column++) {
        VrtValue value;
        const Cell *cell =
            trial->cell_of[column] < record->count ? &record->cells[trial->cell_of[column]] : NULL;
        bool is_string = parser->types[column] == VRT_STRING;
        bool fits = cell && (is_string || !parser_read_cell(parser, column, *cell, &value));
        if (fits && is_floating(parser->types[column]))
            note_decimal_mark(trial, *cell);
        line->fits &= fits;
        numbers += !is_string;
        found += !is_string && cell && (fits || is_number(*cell));
    }
    line->is_nearly_row = numbers && 2 * found >= numbers;
}

static void judge_title(const Head *head, Line *line, size_t *cell_of)
{
    const Parser *parser = head->parser;
    const Record *record = &parser->record;
    size_t numbers = 0, examined = MIN(record->filled, MOST_COLUMNS);
    for (size_t i = 0; i < examined; i++)
        numbers += is_number(record->cells[i]);
    line->is_lone = record->filled == 1 && parser->arity > 1;
    line->is_numeric = numbers == examined || has_only_numbers(line->start);
    line->is_textual = !numbers && record->filled >= (size_t)parser->arity;
    line->has_usual_titles = line->is_textual && are_usual_titles(record->cells, record->filled);
    line->starts_untitled = !record->cells->length && record->filled > (size_t)parser->arity;
    char **names = head->hints->columns;
    bool by_numbers = names && match_columns(parser->table, names, NULL, 0, 1, cell_of) < 0;
    line->names_columns = match_columns(parser->table, by_numbers ? NULL : names, record->cells,
                                        record->count, 1, cell_of) < 0;
}

/* Once a header has named the columns, the lines below it are judged by the cells that it names. */
static void examine_lines(const Head *head, Trial *trial)
{
    Parser *parser = head->parser;
    char **names = head->hints->columns;
    bool chosen = names && match_columns(parser->table, names, NULL, 0, 1, trial->cell_of) < 0;
    bool may_be_header = head->hints->header != CHOICE_NO;
    for (Block text = head->rest; text.at < text.end && trial->count < EXAMINED_LINES;) {
        const char *start = text.at;
        bool split = !is_comment(start) && split_table_record(parser, text) == SPLIT_DONE;
        text.at = split ? parser->record.next : next_line(start, text.end);
        if (split ? !parser->record.filled : is_comment(start))
            continue;
        Line *line = &trial->lines[trial->count++];
        size_t named[MOST_COLUMNS];
        *line = (Line){.start = start,
                       .next = text.at,
                       .cells = split ? parser->record.count : 0,
                       .is_nearly_row = true};
        if (split)
            judge_row(parser, trial, line);
        if (split && trial->count <= MOST_TITLES + 1)
            judge_title(head, line, named);
        if (may_be_header && !names && !line->names_columns && line->is_textual &&
            line->starts_untitled) {
            trial->header = trial->count - 1;
            parser->dialect.rearranged = true;
            may_be_header = false;
            for (int column = 0; column < parser->arity; column++)
                trial->cell_of[column] = (size_t)column + 1;
        }
        if (may_be_header && line->names_columns) {
            trial->header = trial->count - 1;
            trial->by_name = parser->dialect.rearranged = !chosen;
            if (!chosen)
                memcpy(trial->cell_of, named, (size_t)parser->arity * sizeof *named);
        }
        may_be_header &= !line->names_columns && !line->is_numeric &&
                         (!line->fits || line->is_lone || (names && !chosen));
    }
}

/* A header in other words is the last line of text above the first row. Where any text fits, it is
 * the first full line, if the user says so or its words are usual. */
static int find_unnamed_header(const Head *head, const Trial *trial)
{
    int header = -1;
    for (int i = 0; i < MIN(trial->count, MOST_TITLES + 1) && head->hints->header != CHOICE_NO;
         i++) {
        const Line *line = &trial->lines[i];
        if ((line->fits && !line->is_lone) || line->is_numeric)
            return header < 0 && (line->has_usual_titles || head->hints->header == CHOICE_YES)
                       ? i
                       : header;
        if (line->is_textual)
            header = i;
    }
    return header >= 0 &&
                   (trial->lines[header].has_usual_titles || head->hints->header == CHOICE_YES)
               ? header
               : -1;
}

/* With no header, titles end at the first line that is nearly a row, which may then be in error. */
static int find_first_row(const Head *head, const Trial *trial)
{
    for (int i = 0; i < MIN(trial->count, MOST_TITLES + 1) && head->hints->header != CHOICE_NO; i++)
        if (trial->lines[i].fits || trial->lines[i].is_nearly_row || trial->lines[i].is_numeric)
            return i;
    return 0;
}

static void run_trial(const Head *head, Trial *trial, char separator)
{
    Dialect *dialect = &head->parser->dialect;
    *trial = (Trial){.separator = separator, .header = -1};
    for (size_t column = 0; column < MOST_COLUMNS; column++)
        trial->cell_of[column] = column;
    dialect->separator = separator;
    dialect->rearranged = head->hints->columns != NULL;
    examine_lines(head, trial);
    if (trial->header < 0)
        trial->header = find_unnamed_header(head, trial);
    trial->first_row = trial->header >= 0 ? trial->header + 1 : find_first_row(head, trial);
    for (int i = trial->first_row, lead = 0; i < trial->count; i++) {
        trial->usual_cells = lead ? trial->usual_cells : trial->lines[i].cells;
        lead += trial->lines[i].cells == trial->usual_cells ? 1 : -1;
    }
    for (int i = trial->first_row; i < trial->count; i++) {
        trial->fitting += trial->lines[i].fits;
        trial->usual += trial->lines[i].cells == trial->usual_cells;
    }
}

static bool occurs(const Head *head, const Trial *trial, size_t cells)
{
    if (cells > 1)
        return true;
    return head->parser->arity == 1 &&
           (trial->separator == BLANKS ||
            has_extension(head->path, trial->separator == '\t' ? ".tsv" : ".csv"));
}

/* In falling order of weight: a header that names the columns; tabs that make a regular table, in
 * which a bad line must not be excused by splitting at spaces too; the share of lines that fit; the
 * share that are equally long; and for the separators that text holds too, no surplus cells. */
static double score(const Head *head, const Trial *trial)
{
    int rows = trial->count - trial->first_row, titles = trial->header < 0 ? trial->first_row : 0;
    size_t cells = rows                 ? trial->usual_cells
                   : trial->header >= 0 ? trial->lines[trial->header].cells
                                        : 0;
    bool regular =
        trial->separator == '\t' && cells > 1 && trial->usual == rows && 2 * trial->fitting >= rows;
    bool surplus = (trial->separator == ',' || trial->separator == BLANKS) &&
                   cells != (size_t)head->parser->arity;
    bool unlikely = surplus || (trial->separator == BLANKS && has_extension(head->path, ".csv"));
    if (!occurs(head, trial, cells))
        return -1;
    return 64.0 * trial->by_name + 32.0 * regular + 16.0 * trial->fitting / MAX(rows + titles, 1) +
           4.0 * trial->usual / MAX(rows, 1) + 0.001 * !unlikely;
}

static Decimal decimal_of(const Trial *trial)
{
    if (trial->has_commas != trial->has_points)
        return trial->has_commas ? DECIMAL_COMMA : DECIMAL_POINT;
    return trial->separator == ';' && !trial->has_points ? DECIMAL_EITHER : DECIMAL_POINT;
}

static bool has_only_strings(const Parser *parser)
{
    for (int column = 0; column < parser->arity; column++)
        if (parser->types[column] != VRT_STRING)
            return false;
    return true;
}

/* Keeps the titles that the columns are taken from, so that the user can see a wrong order. */
static char *describe_positions(const Head *head)
{
    Parser *parser = head->parser;
    GString *text = g_string_new("by position");
    size_t count = split_table_record(parser, head->rest) == SPLIT_DONE ? parser->record.count : 0;
    for (int i = 0; i < parser->arity && parser->dialect.cell_of[i] < count; i++) {
        parser->dialect.title_of[i] = cell_shown(parser->record.cells[parser->dialect.cell_of[i]]);
        g_string_append_printf(text, "%s %s from '%s'", i ? "," : ":",
                               table_column(parser->table, i)->name, parser->dialect.title_of[i]);
    }
    return g_string_free(text, FALSE);
}

static void note_skipped(Head *head, const Trial *trial)
{
    Parser *parser = head->parser;
    int titles = trial->first_row - (trial->header >= 0);
    if (trial->first_row)
        head_skip_to(head, trial->lines[trial->first_row - 1].start);
    g_autofree char *how = head->hints->columns                  ? g_strdup("as chosen")
                           : trial->by_name || trial->header < 0 ? g_strdup("by name")
                                                                 : describe_positions(head);
    if (trial->header >= 0 && !titles)
        parser_note(parser, "has a header on line %" PRId64 "; columns are taken %s",
                    parser->lines + 1, how);
    else if (trial->header >= 0)
        parser_note(parser,
                    "has %d line%s of title and a header on line %" PRId64 "; columns are taken %s",
                    titles, titles > 1 ? "s" : "", parser->lines + 1, how);
    else if (titles)
        parser_note(parser, "has a title up to line %" PRId64 ", which is skipped",
                    parser->lines + 1);
    else if (trial->count && !head->hints->header && has_only_strings(parser) &&
             has_extension(head->path, ".csv"))
        parser_note(parser, "is read from its first line; if that is a header, add --header %s=yes",
                    parser->table->name);
    if (trial->first_row)
        head_skip_to(head, trial->lines[trial->first_row - 1].next);
}

static void adopt(Head *head, const Trial *trial)
{
    Parser *parser = head->parser;
    Dialect *dialect = &parser->dialect;
    char **names = head->hints->columns;
    dialect->separator = trial->separator;
    dialect->decimal = decimal_of(trial);
    dialect->usual_cells = trial->usual_cells;
    dialect->rearranged = false;
    int unnamed = names && !trial->by_name && trial->count
                      ? match_columns(parser->table, names, NULL, 0, 1, dialect->cell_of)
                      : -1;
    for (int column = 0; column < parser->arity; column++)
        dialect->rearranged |=
            (dialect->cell_of[column] = trial->cell_of[column]) != (size_t)column;
    if (unnamed < 0) {
        note_skipped(head, trial);
        return;
    }
    head_skip_to(head, trial->lines[MAX(trial->header, 0)].start);
    if (split_table_record(parser, head->rest) == SPLIT_DONE)
        unnamed = MAX(match_columns(parser->table, names, parser->record.cells,
                                    parser->record.count, 1, dialect->cell_of),
                      0);
    parser_reject(parser, "no header has a column '%s'", names[unnamed]);
}

void detect_table(Head *head)
{
    Dialect *dialect = &head->parser->dialect;
    char chosen[] = {head->hints->separator, '\0'};
    const char *candidates = *chosen ? chosen
                             : head->parser->arity == 1 && has_extension(head->path, ".csv")
                                 ? ",;\t| "
                                 : "\t;|, ";
    g_autofree Trial *best = g_new(Trial, 1), *trial = g_new(Trial, 1);
    dialect->quotes = head->hints->quotes != CHOICE_NO;
    dialect->decimal = DECIMAL_EITHER;
    for (const char *separator = candidates; *separator; separator++) {
        dialect->tabs_only = *separator == '\t';
        run_trial(head, trial, *separator);
        if (separator == candidates || score(head, trial) > score(head, best) ||
            (*separator == BLANKS && score(head, best) < 0))
            *best = *trial;
    }
    dialect->tabs_only = best->separator == '\t' && (*chosen || head->parser->arity == 1);
    adopt(head, best);
}
