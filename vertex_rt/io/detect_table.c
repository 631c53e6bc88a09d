/* Finds a table's separator, decimal mark, header and first row. Each separator is tried on the
 * first lines, the best trial is adopted, and the user is told what was guessed. */
#include "vertex_rt/io/titles.h"
#include "vertex_rt/io/trial.h"

#include <inttypes.h>

typedef struct {
    int fitting, usual; /* rows that fit the table, and that have the usual number of cells */
} Counts;

static Counts count_rows(const Lines *rows)
{
    Counts counts = {0};
    for (const Line *row = rows->lines; row < rows->lines + rows->count; row++) {
        counts.fitting += row->fits;
        counts.usual += row->cells == rows->usual_cells;
    }
    return counts;
}

static bool is_named_for(const Head *head, char separator)
{
    return (separator == ',' && has_extension(head->path, ".csv")) ||
           (separator == '\t' && has_extension_among(head->path, ".tsv .tab")) ||
           (separator == '|' && has_extension(head->path, ".psv"));
}

/* The commas of "Doe, J;Roe, K" and "a;b;0,5" are text, whatever the file is called. */
static bool has_separating_comma(const Line *line)
{
    for (const char *at = line->start; at < line->next; at++)
        if (*at == ',' && at[1] != ' ' &&
            !(at > line->start && g_ascii_isdigit(at[-1]) && g_ascii_isdigit(at[1])))
            return true;
    return false;
}

static bool is_backed_by_name(const Head *head, const Trial *trial)
{
    const Lines *rows = &trial->rows;
    int backing = 0;
    for (const Line *row = rows->lines; row < rows->lines + rows->count; row++)
        backing += row->fits && (trial->separator != ',' || has_separating_comma(row));
    return is_named_for(head, trial->separator) && backing && 2 * backing >= rows->count;
}

static bool occurs(const Head *head, const Trial *trial)
{
    if ((trial->rows.count ? trial->rows.usual_cells : trial->header_cells) > 1 ||
        is_backed_by_name(head, trial))
        return true;
    return head->parser->arity == 1 &&
           (trial->separator == BLANKS ||
            has_extension(head->path, trial->separator == '\t' ? ".tsv" : ".csv"));
}

/* In falling order of weight: a header that names the columns; tabs that make a regular table, in
 * which a bad line must not be excused by splitting at spaces too; the file's extension, likewise;
 * the share of lines that fit; the share that are equally long; and for the separators that text
 * holds too, no surplus cells. */
static double score(const Head *head, const Trial *trial)
{
    int rows = trial->rows.count, titles = trial->header ? 0 : trial->titles;
    size_t cells = rows ? trial->rows.usual_cells : trial->header_cells;
    Counts counts = count_rows(&trial->rows);
    bool regular =
        trial->separator == '\t' && cells > 1 && counts.usual == rows && 2 * counts.fitting >= rows;
    bool surplus = (trial->separator == ',' || trial->separator == BLANKS) &&
                   cells != (size_t)head->parser->arity;
    bool unlikely = surplus || (trial->separator == BLANKS && has_extension(head->path, ".csv"));
    if (!occurs(head, trial))
        return -1;
    return 64.0 * (trial->naming >= BY_MEANING) + 32.0 * regular +
           24.0 * is_backed_by_name(head, trial) + 16.0 * counts.fitting / MAX(rows + titles, 1) +
           4.0 * counts.usual / MAX(rows, 1) + 0.001 * !unlikely;
}

/* Whether `other` reads every line too, as other rows, and nothing but the lines speaks against it.
 * Names with spaces are too usual to count against tabs or an extension. */
static bool is_rival(const Head *head, const Trial *taken, const Trial *other)
{
    Counts counts = count_rows(&other->rows);
    bool is_backed = is_named_for(head, taken->separator);
    if (taken->naming != BY_POSITION || (taken->separator == '\t' && is_backed) ||
        (other->separator == BLANKS && (is_backed || taken->separator == '\t')))
        return false;
    return other->rows.count && other->rows.usual_cells > 1 &&
           counts.fitting == other->rows.count && counts.usual == other->rows.count &&
           other->rows.digest != taken->rows.digest;
}

/* ---- Notes ---- */

static bool has_only_strings(const Parser *parser)
{
    for (int column = 0; column < parser->arity; column++)
        if (parser->types[column] != VRT_STRING)
            return false;
    return true;
}

/* Keeps the titles that the columns are taken from, so that the user can see a wrong order. */
static char *describe_columns(const Head *head, const Trial *trial)
{
    Parser *parser = head->parser;
    size_t cell_of[MOST_COLUMNS], in_order[MOST_COLUMNS];
    if (head->hints->columns || trial->naming == BY_NAME)
        return g_strdup(head->hints->columns ? "as chosen" : "by name");
    Titles titles = trial_split(head, trial->header);
    columns_by_position(parser, 0, in_order);
    for (int column = 0; column < parser->arity; column++)
        if ((cell_of[column] = trial->cell_of[column] - trial->has_row_numbers) < titles.count)
            parser->dialect.title_of[column] = cell_shown(titles.cells[cell_of[column]]);
    g_autofree char *list = columns_describe(parser, titles, cell_of);
    bool is_moved = memcmp(cell_of, in_order, (size_t)parser->arity * sizeof *cell_of) != 0;
    return g_strdup_printf("by %s: %s",
                           trial->naming == BY_MEANING && is_moved ? "meaning" : "position", list);
}

static bool has_cell(Titles cells, size_t place, const char *text)
{
    return place < cells.count && cell_is(cells.cells[place], text);
}

/* Gephi says of each edge whether it is directed. */
static void note_undirected_edges(const Head *head, const Trial *trial)
{
    Titles titles = trial_split(head, trial->header);
    size_t type = 0;
    while (type < titles.count && !has_cell(titles, type, "type"))
        type++;
    if (trial->rows.count && !head->parser->undirected && trial->naming >= BY_MEANING &&
        has_cell(trial_split(head, trial->rows.lines->start), type, "undirected"))
        parser_note(head->parser,
                    "calls its edges undirected; add --undirected %s to load each both ways",
                    head->parser->table->name);
}

static void note_header(Head *head, const Trial *trial)
{
    Parser *parser = head->parser;
    const char *table = parser->table->name;
    g_autofree char *how = describe_columns(head, trial),
                    *titles = g_strdup_printf("%d line%s of title and ", trial->titles,
                                              trial->titles > 1 ? "s" : ""),
                    *doubt = g_strdup_printf("; if that line is a row, add --header %s=no", table);
    parser_note(parser, "has %sa header on line %" PRId64 "; columns are taken %s%s",
                trial->titles ? titles : "", parser->lines + 1, how,
                trial->header_is_guessed ? doubt : "");
    if (trial->has_row_numbers)
        parser_note(parser,
                    "has a first column without a title, which is skipped as row numbers; "
                    "--columns %s=1,... reads it",
                    table);
    note_undirected_edges(head, trial);
}

/* What a data frame writes for columns without names looks like the edge from 0 to 1. */
static bool starts_with_column_numbers(const Head *head, const Lines *rows)
{
    Titles cells = trial_split(head, rows->lines->start);
    for (size_t at = 0; at < cells.count; at++)
        if (cell_as_count(cells.cells[at]) != (int64_t)at)
            return false;
    return rows->count > 1 && cells.count > 1 && !trial_cells_recur(head, rows, 0);
}

static void note_lack_of_header(const Head *head, const Trial *trial)
{
    Parser *parser = head->parser;
    const Lines *rows = &trial->rows;
    if (trial->titles)
        parser_note(parser, "has a title up to line %" PRId64 ", which is skipped", parser->lines);
    if (!rows->count || head->hints->header || !has_extension(head->path, ".csv"))
        return;
    if (!trial->titles && (has_only_strings(parser) || starts_with_column_numbers(head, rows)))
        parser_note(parser, "is read from its first line; if that is a header, add --header %s=yes",
                    parser->table->name);
    if (!head->hints->columns && rows->usual_cells == (size_t)parser->arity + 1 &&
        parser->arity > 1 && rows->lines->first == 0 && lines_are_numbered(rows))
        parser_note(parser,
                    "is read from its first column; if that is row numbers, add --columns %s=2,3%s",
                    parser->table->name, parser->arity > 2 ? ",..." : "");
}

static void note_folders(Parser *parser)
{
    for (int column = 0; column < parser->arity; column++)
        if (parser->dialect.cell_of[column] == FROM_FOLDER)
            parser_note(parser, "has '%s' taken from the name of its folder",
                        table_column(parser->table, column)->name);
}

/* ---- The choice ---- */

static Decimal decimal_of(const Trial *trial)
{
    if (trial->rows.has_commas != trial->rows.has_points)
        return trial->rows.has_commas ? DECIMAL_COMMA : DECIMAL_POINT;
    return trial->separator == ';' && !trial->rows.has_points ? DECIMAL_EITHER : DECIMAL_POINT;
}

static void skip_to_line_of(Head *head, const char *place)
{
    while (next_line(head->rest.at, head->rest.end) <= place)
        head_skip_to(head, next_line(head->rest.at, head->rest.end));
}

static bool check_columns(Head *head, const Trial *trial)
{
    Parser *parser = head->parser;
    char **names = head->hints->columns;
    size_t cell_of[MOST_COLUMNS];
    const char *line = trial->header ? trial->header : trial->rows.lines->start;
    if (!trial->header && !trial->rows.count)
        return true;
    if (names && trial->naming != BY_NAME &&
        columns_by_name(parser, names, (Titles){0}, cell_of) >= 0) {
        skip_to_line_of(head, line);
        int unnamed = columns_by_name(parser, names, trial_split(head, line), cell_of);
        return parser_reject(parser, "no header has a column '%s'", names[MAX(unnamed, 0)]);
    }
    if (!trial->header || names || trial->naming >= BY_MEANING || trial->has_row_numbers)
        return true;
    Titles titles = trial_split(head, line);
    int misplaced = columns_find_misplaced(parser, titles, trial->cell_of);
    if (misplaced < 0)
        return true;
    g_autofree char *shown = cell_shown(titles.cells[misplaced]);
    skip_to_line_of(head, line);
    return parser_reject(
        parser,
        "column %d: the header does not show both ends of an edge, and by position "
        "'%s' would go to the wrong column; --columns %s=LIST chooses them",
        misplaced + 1, shown, parser->table->name);
}

static void adopt(Head *head, const Trial *trial)
{
    Dialect *dialect = &head->parser->dialect;
    trial_apply(head, trial);
    dialect->tabs_only =
        trial->separator == '\t' && (head->hints->separator || head->parser->arity == 1);
    dialect->decimal = decimal_of(trial);
    dialect->usual_cells = trial->rows.usual_cells;
    if (!check_columns(head, trial))
        return;
    if (trial->header) {
        skip_to_line_of(head, trial->header);
        note_header(head, trial);
    }
    head_skip_to(head, trial->first);
    if (!trial->header)
        note_lack_of_header(head, trial);
    note_folders(head->parser);
}

/* Fills in a trial for each of the `separators`. */
static Trial *best_trial(const Head *head, Trial *trials, const char *separators)
{
    Trial *best = trials;
    head->parser->dialect.decimal = DECIMAL_EITHER;
    for (Trial *trial = trials; *separators; trial++, separators++) {
        head->parser->dialect.tabs_only = *separators == '\t';
        trial_run(head, trial, *separators);
        if (score(head, trial) > score(head, best) ||
            (*separators == BLANKS && score(head, best) < 0))
            best = trial;
    }
    return best;
}

/* Whether a line has a value for the last column, or the header says that it should. */
static bool has_last_column(const Head *head, const Trial *trial)
{
    int last = head->parser->arity - 1;
    Titles titles = trial->header ? trial_split(head, trial->header) : (Titles){0};
    if (trial->naming == BY_NAME)
        return true;
    if (trial->cell_of[last] >= titles.count)
        return count_rows(&trial->rows).fitting > 0;
    Meaning meaning = title_sense(titles.cells[trial->cell_of[last]]).meaning;
    return meaning != MEANS_DETAIL &&
           (meaning == MEANS_WEIGHT || count_rows(&trial->rows).fitting > 0);
}

/* Columns with defaults are read as far as the file has them. The others decide the separator. */
static void leave_out_absent_columns(const Head *head, Trial *trials, const char *separators)
{
    Parser *parser = head->parser;
    int arity = parser->arity, required = table_required(parser->table);
    if (arity == required || head->hints->columns)
        return;
    parser_set_arity(parser, required);
    char separator[] = {best_trial(head, trials, separators)->separator, '\0'};
    do
        parser_set_arity(parser, arity);
    while (arity-- > required && !has_last_column(head, best_trial(head, trials, separator)));
}

void detect_table(Head *head)
{
    Parser *parser = head->parser;
    char chosen[] = {head->hints->separator, '\0'};
    const char *candidates = *chosen                                                   ? chosen
                             : parser->arity == 1 && has_extension(head->path, ".csv") ? ",;\t| "
                                                                                       : "\t;|, ";
    g_autofree Trial *trials = g_new(Trial, strlen(candidates));
    leave_out_absent_columns(head, trials, candidates);
    const Trial *best = best_trial(head, trials, candidates), *end = trials + strlen(candidates);
    const Trial *other = trials;
    while (other < end && (other == best || !is_rival(head, best, other)))
        other++;
    if (other < end && parser->arity > 1)
        parser_note(parser, "is split at %s; --separator %s=%s would split it at %s",
                    separator_words(best->separator).plural, parser->table->name,
                    separator_words(other->separator).flag,
                    separator_words(other->separator).plural);
    else if (best->separator == BLANKS && !*chosen && parser->has_strings && parser->arity > 1 &&
             best->rows.count && has_extension(head->path, ".csv"))
        parser_note(parser,
                    "is split at spaces, in spite of its name; --separator %s=comma would split it "
                    "at commas",
                    parser->table->name);
    adopt(head, best);
}
