#include "vertex_rt/io/trial.h"

#include "vertex_rt/base/number.h"
#include "vertex_rt/io/titles.h"

Titles trial_split(const Head *head, const char *line)
{
    const Record *record = &head->parser->record;
    bool split = split_table_record(head->parser, (Block){line, head->rest.end}) == SPLIT_DONE;
    return (Titles){record->cells, split ? record->filled : 0};
}

static void note_cell(Lines *lines, Cell cell, VrtType type)
{
    for (size_t i = 0; i < MIN(cell.length, LONGEST_NUMBER * 8); i++)
        lines->digest = lines->digest * 31 + (unsigned char)cell.at[i];
    lines->digest = hash_word(lines->digest + cell.length);
    if (!is_floating(type))
        return;
    lines->has_commas |=
        memchr(cell.at, ',', cell.length) && !may_be_grouped(cell.at, cell.length, ',');
    lines->has_points |=
        memchr(cell.at, '.', cell.length) && !may_be_grouped(cell.at, cell.length, '.');
}

static void judge_row(const Parser *parser, Lines *lines, Line *line)
{
    const Record *record = &parser->record;
    int numbers = 0, found = 0;
    line->cells = record->count;
    line->filled = record->filled;
    line->first = cell_as_count(record->cells[0]);
    line->starts_quoted = record->cells[0].quoted;
    for (size_t at = 0; at < MIN(record->filled, 64); at++)
        line->numbers |= (uint64_t)cell_is_number(record->cells[at]) << at;
    line->fits = true;
    for (int column = 0; column < parser->arity; column++) {
        VrtValue value;
        const Cell *cell = parser_cell(parser, column);
        bool is_string = parser->types[column] == VRT_STRING;
        bool fits = cell && (is_string || !parser_read_cell(parser, column, *cell, &value));
        if (fits)
            note_cell(lines, *cell, parser->types[column]);
        line->fits &= fits;
        if (!is_string && parser->dialect.cell_of[column] != FROM_FOLDER) {
            numbers++;
            found += cell && (fits || cell_is_number(*cell));
        }
    }
    line->is_nearly_row = numbers && 2 * found >= numbers;
}

/* The usual length is found by a majority vote. */
static void examine_lines(const Head *head, const char *from, Lines *lines)
{
    Parser *parser = head->parser;
    lines->count = 0;
    lines->digest = lines->usual_cells = 0;
    lines->has_commas = lines->has_points = false;
    for (Block text = {from, head->rest.end};
         text.at < text.end && lines->count < EXAMINED_LINES;) {
        const char *start = text.at;
        bool is_skipped = parser_skips_as_comment(parser, text);
        bool split = !is_skipped && split_table_record(parser, text) == SPLIT_DONE;
        text.at = split ? parser->record.next : next_line(start, text.end);
        if (split ? !parser->record.filled : is_skipped)
            continue;
        Line *line = &lines->lines[lines->count++];
        *line = (Line){.start = start, .next = text.at, .first = -1, .is_nearly_row = true};
        if (split)
            judge_row(parser, lines, line);
    }
    for (int i = 0, lead = 0; i < lines->count; i++) {
        lines->usual_cells = lead ? lines->usual_cells : lines->lines[i].cells;
        lead += lines->lines[i].cells == lines->usual_cells ? 1 : -1;
    }
    parser->doubtful.skipped = 0;
}

bool lines_are_numbered(const Lines *lines)
{
    for (int i = 0; i < lines->count; i++)
        if (lines->lines[i].first < 0 || lines->lines[i].first != lines->lines[0].first + i)
            return false;
    return lines->count > 1 && lines->lines[0].first <= 1;
}

void trial_apply(const Head *head, const Trial *trial)
{
    Dialect *dialect = &head->parser->dialect;
    dialect->separator = trial->separator;
    dialect->header_cells = trial->header_cells + trial->has_row_numbers;
    dialect->rearranged = false;
    for (int column = 0; column < head->parser->arity; column++)
        dialect->rearranged |=
            (dialect->cell_of[column] = trial->cell_of[column]) != (size_t)column;
    if (head->hints->comments == CHOICE_AUTO)
        dialect->comments =
            trial->header && trial->separator != BLANKS ? COMMENTS_UNLESS_ROWS : COMMENTS_ALWAYS;
}

/* R's write.table gives its row numbers no title, and quotes them unless it is told not to. */
static bool has_row_numbers(const Head *head, const Trial *trial)
{
    const Lines *rows = &trial->rows;
    size_t cell_of[MOST_COLUMNS], titles = trial_split(head, trial->header).count;
    bool all_quoted = true;
    if (!rows->count || (head->hints->columns && columns_by_name(head->parser, head->hints->columns,
                                                                 (Titles){0}, cell_of) < 0))
        return false;
    for (const Line *row = rows->lines; row < rows->lines + rows->count; row++) {
        if (row->filled != titles + 1 || row->cells != trial->header_cells + 1)
            return false;
        all_quoted &= row->starts_quoted && row->first >= 0;
    }
    return all_quoted || (titles >= (size_t)head->parser->arity && lines_are_numbered(rows));
}

/* A header may be written as a comment, as in "# id,source,target". */
static void take_commented_header(const Head *head, Trial *trial)
{
    const char *last = NULL;
    size_t cell_of[MOST_COLUMNS];
    for (const char *at = head->rest.at; at < trial->rows.lines->start;
         at = next_line(at, head->rest.end))
        last = is_comment(at) ? at : last;
    if (!last)
        return;
    Titles titles = trial_split(head, skip_blanks(last) + 1);
    if (titles.count != trial->rows.usual_cells ||
        columns_by_meaning(head->parser, titles, cell_of) < CERTAINTY_PLAIN ||
        !memcmp(cell_of, trial->cell_of, (size_t)head->parser->arity * sizeof *cell_of))
        return;
    /* "# from here to there" is a sentence. */
    for (size_t at = 0; trial->separator == BLANKS && at < titles.count; at++)
        if (title_sense(titles.cells[at]).meaning == MEANS_NOTHING)
            return;
    memcpy(trial->cell_of, cell_of, sizeof cell_of);
    trial->header = skip_blanks(last) + 1;
    trial->header_cells = titles.count;
    trial->first = next_line(last, head->rest.end);
    trial->naming = BY_MEANING;
}

void trial_run(const Head *head, Trial *trial, char separator)
{
    Parser *parser = head->parser;
    char **names = head->hints->columns;
    memset(trial, 0, offsetof(Trial, rows));
    trial->separator = separator;
    trial->first = head->rest.at;
    if (!names || columns_by_name(parser, names, (Titles){0}, trial->cell_of) >= 0)
        columns_by_position(parser, 0, trial->cell_of);
    trial_apply(head, trial);
    parser->dialect.rearranged |= names != NULL;
    examine_lines(head, head->rest.at, &trial->rows);
    if (head->hints->header == CHOICE_NO || !trial->rows.count)
        return;
    trial_find_header(head, trial, &trial->rows);
    if (!trial->header && !trial->titles && !names)
        take_commented_header(head, trial);
    if (!trial->header && !trial->titles)
        return;
    trial_apply(head, trial);
    examine_lines(head, trial->first, &trial->rows);
    if (!trial->header || !(trial->has_row_numbers = has_row_numbers(head, trial)))
        return;
    for (int column = 0; column < parser->arity; column++)
        trial->cell_of[column] += trial->cell_of[column] != FROM_FOLDER;
    trial_apply(head, trial);
    examine_lines(head, trial->first, &trial->rows);
}
