/* Tells the titles, the header and the first row of a table apart:
 *
 *     Roads of 2024      a title: it is not shaped like the rows
 *     from,to,km         the header: the first line that is, and has only words
 *     a,b,NA             a row, even though it is wrong, since it is under the header
 *     b,c,3
 *
 * Where the table has only strings, every line fits it, so a header must show by its words or by
 * the numbers below it. */
#include "vertex_rt/io/titles.h"
#include "vertex_rt/io/trial.h"

enum { MOST_TITLES = 20 };

static bool has_only_numbers(const char *at)
{
    for (size_t length; !is_line_end(*(at += strspn(at, " \t,;|"))); at += length) {
        length = strcspn(at, " \t,;|\r\n");
        if (!cell_is_number((Cell){at, length, false}))
            return false;
    }
    return true;
}

/* Under this separator or any. */
static bool is_numeric(const Line *line)
{
    return (line->filled && __builtin_popcountll(line->numbers) == (int)MIN(line->filled, 64)) ||
           has_only_numbers(line->start);
}

static size_t cells_needed(const Parser *parser)
{
    size_t count = 0;
    for (int column = 0; column < parser->arity; column++)
        count += !parser->from_folder[column].at;
    return count;
}

static bool is_textual(const Parser *parser, const Line *line)
{
    return !line->numbers && line->filled >= cells_needed(parser);
}

/* Only its first cell is filled, as in a title that a spreadsheet has padded. */
static bool is_lone(const Parser *parser, const Line *line)
{
    return line->filled == 1 && cells_needed(parser) > 1;
}

static bool is_row(const Parser *parser, const Line *line)
{
    return is_numeric(line) || (line->fits && !is_lone(parser, line));
}

/* Between blanks, "Roads of Rome" and "Survey 2024" have as many cells as a row may have. */
static bool is_sentence(const Head *head, const Line *line)
{
    Titles words = trial_split(head, line->start);
    const Dialect *dialect = &head->parser->dialect;
    if ((dialect->separator != BLANKS && !strchr(",;", dialect->separator)) || !words.count ||
        !g_ascii_isupper(*words.cells[0].at))
        return false;
    if (dialect->separator != BLANKS) /* as in "Roads of Rome, 2024" */
        return head->parser->types[0] != VRT_STRING && line->numbers > 1 &&
               memchr(words.cells[0].at, ' ', words.cells[0].length);
    for (size_t at = 1; at < words.count; at++) {
        int64_t number = cell_as_count(words.cells[at]);
        if (cell_is_missing_value(words.cells[at]))
            return false;
        if (g_ascii_islower(*words.cells[at].at) || (number >= 1900 && number <= 2100))
            return true;
    }
    return false;
}

/* It has as many cells as the rows, or all the names that a row starts with. */
static bool is_shaped_like_rows(const Head *head, const Line *line, size_t usual_cells)
{
    const Parser *parser = head->parser;
    size_t names = 0;
    while ((int)names < parser->arity && parser->types[names] == VRT_STRING)
        names++;
    if (is_lone(parser, line))
        return false;
    return (line->cells == usual_cells || (names > 1 && line->filled == names) ||
            line->is_nearly_row) &&
           !is_sentence(head, line);
}

bool trial_cells_recur(const Head *head, const Lines *top, int line)
{
    g_autoptr(GHashTable) cells = g_hash_table_new(NULL, NULL);
    for (int i = line; i < top->count; i++) {
        Titles split = trial_split(head, top->lines[i].start);
        for (size_t at = 0; at < MIN(split.count, 2); at++) {
            void *cell = (void *)vrt_string(split.cells[at].at, split.cells[at].length);
            if (i == line)
                g_hash_table_add(cells, cell);
            else if (g_hash_table_contains(cells, cell))
                return true;
        }
    }
    return false;
}

/* Whether a line of words is a header, rather than a row such as "ann,bob,NA". */
static bool may_be_header(const Head *head, const Lines *top, int index)
{
    const Parser *parser = head->parser;
    Titles titles = trial_split(head, top->lines[index].start);
    if (!is_textual(parser, &top->lines[index]))
        return false;
    for (size_t at = 0; at < titles.count; at++)
        if (cell_is_missing_value(titles.cells[at]))
            return false;
    for (int column = 0; column < MIN(parser->arity, (int)titles.count); column++)
        if (parser->types[column] != VRT_STRING &&
            (title_sense(titles.cells[column]).meaning != MEANS_NOTHING ||
             title_is(titles.cells[column], table_column(parser->table, column)->name)))
            return true;
    return !trial_cells_recur(head, top, index);
}

/* Whether the line is like "V1,V2" or "node1,node2", and no line below has such a cell. */
static bool has_numbered_titles(const Head *head, const Lines *top, int index)
{
    Titles titles = trial_split(head, top->lines[index].start);
    size_t length = titles.count > 1 ? titles.cells[0].length : 0;
    if (length < 2 || titles.cells[1].length != length)
        return false;
    g_autofree char *stem = g_strndup(titles.cells[0].at, length - 1);
    char first = titles.cells[0].at[length - 1];
    if (strncmp(stem, titles.cells[1].at, length - 1) != 0 || (first != '0' && first != '1') ||
        titles.cells[1].at[length - 1] != first + 1)
        return false;
    for (int i = index + 1; i < top->count; i++) {
        Titles row = trial_split(head, top->lines[i].start);
        for (size_t at = 0; at < MIN(row.count, 2); at++)
            if (row.cells[at].length > strlen(stem) &&
                !strncmp(row.cells[at].at, stem, strlen(stem)))
                return false;
    }
    return true;
}

/* pandas numbers the columns that have no names: ",0,1". */
static bool has_column_numbers(Titles titles)
{
    for (size_t at = 1; at < titles.count; at++)
        if (cell_as_count(titles.cells[at]) != (int64_t)at - 1)
            return false;
    return titles.count > 1 && !titles.cells[0].length;
}

static bool is_named_by_numbers(const Head *head)
{
    size_t cell_of[MOST_COLUMNS];
    return head->hints->columns &&
           columns_by_name(head->parser, head->hints->columns, (Titles){0}, cell_of) < 0;
}

/* Whether the line is a header by its own words. If so, says how it names the columns. */
static bool recognise(const Head *head, Trial *trial, const Lines *top, int index)
{
    const Parser *parser = head->parser;
    const Line *line = &top->lines[index];
    char **names = is_named_by_numbers(head) ? NULL : head->hints->columns;
    size_t cell_of[MOST_COLUMNS], untitled = 0;
    Titles titles = trial_split(head, line->start);
    while (untitled < titles.count && title_is_of_row_numbers(titles.cells[untitled]))
        untitled++;
    bool has_words = is_textual(parser, line) && !names;
    int certainty = !line->numbers && !names ? columns_by_meaning(parser, titles, cell_of) : 0;
    if (columns_by_name(parser, names, titles, cell_of) < 0) {
        trial->naming = BY_NAME;
    } else if (line->fits && title_sense(*titles.cells).certainty == CERTAINTY_NUMBERED &&
               !has_numbered_titles(head, top, index)) {
        return false;
    } else if (certainty >= (line->fits ? CERTAINTY_NUMBERED : CERTAINTY_FAINT) &&
               (trial->separator != BLANKS || line->cells <= top->usual_cells)) {
        columns_by_meaning(parser, trial_split(head, line->start), cell_of);
        trial->naming = BY_MEANING;
    } else {
        titles = trial_split(head, line->start);
        bool skips = untitled && titles.count >= untitled + cells_needed(parser) &&
                     (has_words || (!names && has_column_numbers(titles)));
        if (!skips && !(has_words && titles_are_usual(titles.cells, titles.count)))
            return false;
        columns_by_position(parser, skips ? untitled : 0, cell_of);
        trial->naming = BY_USUAL_TITLES;
    }
    if (!is_named_by_numbers(head))
        memcpy(trial->cell_of, cell_of, sizeof cell_of);
    return true;
}

/* Whether a line that fits the table has words where all lines below have numbers: in a column
 * that is not read, or in every column. */
static bool stands_over_numbers(const Head *head, const Lines *top, int index)
{
    const Line *line = &top->lines[index];
    uint64_t numbers = UINT64_MAX;
    for (int i = index + 1; i < top->count; i++)
        numbers &= top->lines[i].numbers;
    uint64_t all = line->filled < 64 ? (UINT64_C(1) << line->filled) - 1 : UINT64_MAX;
    const Cell *first = trial_split(head, line->start).cells;
    if (index + 1 == top->count || !first->length || (unsigned char)*first->at <= '9')
        return false;
    return (numbers & all) >> MIN(cells_needed(head->parser), 63) ||
           ((numbers & all) == all && top->count > index + 2 && line->filled > 1);
}

/* R quotes its titles, and has none for its row numbers. */
static bool stands_over_row_numbers(const Lines *top, int index)
{
    const Line *line = &top->lines[index], *next = line + 1;
    return index + 1 < top->count && line->starts_quoted && next->starts_quoted &&
           next->first >= 0 && next->cells == line->cells + 1;
}

static bool is_header_of_strings(const Head *head, const Lines *top, int index)
{
    char separator = head->parser->dialect.separator;
    return may_be_header(head, top, index) &&
           (stands_over_numbers(head, top, index) || stands_over_row_numbers(top, index) ||
            ((separator == ',' || separator == ';') && index + 1 < top->count &&
             has_numbered_titles(head, top, index)));
}

/* In a file without rows, "Person.id|Tag.id" is a header and "ann|bob" a wrong row. */
static bool names_an_id(const Head *head, const Line *line)
{
    Titles titles = trial_split(head, line->start);
    return titles.count && title_names_an_id(*titles.cells);
}

static void set_header(Trial *trial, const Lines *top, int index)
{
    trial->titles = index;
    trial->header = top->lines[index].start;
    trial->header_cells = top->lines[index].cells;
    trial->first = top->lines[index].next;
}

/* `row` is the first line that is a row, or -1. */
static void guess_header(const Head *head, Trial *trial, const Lines *top, int row)
{
    const Parser *parser = head->parser;
    bool is_wanted = head->hints->header == CHOICE_YES;
    int end = row >= 0 ? row : MIN(top->count, MOST_TITLES + 1), shaped = 0, above = -1;
    size_t usual_cells = row >= 0 ? top->lines[row].cells : top->usual_cells;
    for (; shaped < end && !is_shaped_like_rows(head, &top->lines[shaped], usual_cells); shaped++)
        above = is_textual(parser, &top->lines[shaped]) ? shaped : above;
    bool has_rows = row >= 0 || is_wanted;
    if (shaped < end && (is_wanted || ((has_rows || names_an_id(head, &top->lines[shaped])) &&
                                       may_be_header(head, top, shaped)))) {
        set_header(trial, top, shaped);
    } else if (shaped == row && !is_wanted && is_header_of_strings(head, top, row)) {
        set_header(trial, top, row);
        trial->header_is_guessed = true;
    } else if (has_rows && (above >= 0 || (is_wanted && row >= 0))) {
        set_header(trial, top, above >= 0 ? above : row);
    } else if (shaped > 0 && (shaped < end || row >= 0)) {
        while (trial->titles < shaped && !top->lines[trial->titles].fits)
            trial->first = top->lines[trial->titles++].next;
    }
}

void trial_find_header(const Head *head, Trial *trial, const Lines *top)
{
    bool awaits_names = head->hints->columns && !is_named_by_numbers(head);
    int row = -1;
    for (int i = 0; i < MIN(top->count, MOST_TITLES + 1); i++) {
        const Line *line = &top->lines[i];
        if (line->filled && recognise(head, trial, top, i)) {
            set_header(trial, top, i);
            return;
        }
        if (row < 0 && is_row(head->parser, line))
            row = i;
        if (row >= 0 && (!awaits_names || is_numeric(line)))
            break;
    }
    guess_header(head, trial, top, row);
}
