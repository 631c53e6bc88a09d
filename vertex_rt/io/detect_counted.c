/* DIMACS, MatrixMarket and KONECT: an entry on each line, below lines that state how many. */
#include "vertex_rt/io/detect.h"

/* ---- DIMACS ---- */

static const char *problem_line(const Head *head)
{
    const char *at = head_first_line(head);
    while (at < head->rest.end && *at == 'c' && (is_blank(at[1]) || is_line_end(at[1])))
        at = head_line_after(head, at);
    return at;
}

bool looks_like_dimacs(const Head *head)
{
    const Record *record = head_split(head, problem_line(head));
    return record->count == 4 && cell_is(record->cells[0], "p") && record_count_at(record, 1) < 0 &&
           record_count_at(record, 2) >= 0 && record_count_at(record, 3) >= 0;
}

/* Files of undirected edges disagree on whether each counts once or twice. An arc of a minimum-cost
 * problem has its least and its greatest flow before its cost. */
void detect_dimacs(Head *head)
{
    Dialect *dialect = &head->parser->dialect;
    const Record *record = &head->parser->record;
    head_skip_to(head, problem_line(head));
    if (!looks_like_dimacs(head)) {
        parser_reject(head->parser, "expected the DIMACS line 'p sp VERTICES ARCS'");
        return;
    }
    Cell problem = record->cells[1];
    bool has_arcs = cell_is(problem, "sp") || cell_is(problem, "min") || cell_is(problem, "max");
    dialect->vertices = record_count_at(record, 2);
    dialect->entries = has_arcs ? record_count_at(record, 3) : -1;
    dialect->skipped_cells = cell_is(problem, "min") ? 2 : 0;
    head_skip_to(head, next_line(head->rest.at, head->rest.end));
}

/* ---- MatrixMarket ---- */

/* The word "MatrixMarket" at the start of a line above the data, after any number of %; or NULL. */
static const char *find_banner(const Head *head)
{
    static const char word[] = "MatrixMarket";
    for (const char *line = head->rest.at; line < head->rest.end;
         line = next_line(line, head->rest.end)) {
        const char *at = line + strspn(line, "% \t");
        if (!g_ascii_strncasecmp(at, word, strlen(word)) &&
            (g_str_has_prefix(line, "%%") ||
             !g_ascii_strncasecmp(skip_blanks(at + strlen(word)), "matrix ", strlen("matrix "))))
            return at;
        if (!is_comment(line) && !is_line_end(*at))
            break;
    }
    return NULL;
}

typedef struct {
    int64_t rows, columns, entries;
} MatrixSize;

static bool read_size(const Head *head, const char *line, MatrixSize *size)
{
    const Record *record = head_split(head, line);
    *size = (MatrixSize){record_count_at(record, 0), record_count_at(record, 1),
                         record_count_at(record, 2)};
    return record->count == 3 && size->rows >= 0 && size->columns >= 0 && size->entries >= 0;
}

/* Without a banner, the first line must be a size that the lines below it agree with. Unless the
 * name says so too, that could be chance, if the line is as long as the others. */
bool looks_like_matrix_market(const Head *head)
{
    if (find_banner(head))
        return true;
    bool by_name = has_extension(head->path, ".mtx"), has_weights = false;
    const char *line = head_first_line(head);
    MatrixSize size;
    int64_t seen = 0;
    if (head->hints->columns || head->parser->arity > 3 || !read_size(head, line, &size))
        return false;
    for (; (line = head_line_after(head, line)) < head->rest.end && seen < EXAMINED_LINES; seen++) {
        const Record *record = head_split(head, line);
        int64_t row = record_count_at(record, 0), column = record_count_at(record, 1);
        if (row < 1 || row > size.rows || column < 1 || column > size.columns)
            return false;
        has_weights |= record->count > 2;
    }
    bool is_square = size.rows == size.columns, count_agrees = head->whole && line == head->rest.end
                                                                   ? seen == size.entries
                                                                   : seen < size.entries;
    if (by_name)
        return count_agrees || (is_square && seen > 0);
    if (is_square && count_agrees && seen > 1 && has_weights)
        parser_note(head->parser,
                    "is read as a table; if its first line is the size of a matrix, add --format "
                    "%s=matrix-market",
                    head->parser->table->name);
    return is_square && count_agrees && seen > 0 && !has_weights;
}

static bool read_banner(Head *head, const char *banner)
{
    Parser *parser = head->parser;
    const char *line = head->rest.at;
    while (next_line(line, head->rest.end) <= banner)
        line = next_line(line, head->rest.end);
    head_skip_to(head, line);
    const Record *record = head_split(head, banner);
    if (record->count < 5 || !cell_is(record->cells[2], "coordinate") ||
        cell_is(record->cells[3], "complex"))
        return parser_reject(
            parser,
            "expected '%%%%MatrixMarket matrix coordinate' with pattern, integer or real entries");
    Cell symmetry = record->cells[4];
    g_autofree char *shown = cell_shown(symmetry);
    parser->dialect.weighted = !cell_is(record->cells[3], "pattern");
    if (cell_is(symmetry, "symmetric") || cell_is(symmetry, "hermitian"))
        parser->dialect.ways = BOTH_WAYS;
    else if (cell_is(symmetry, "skew-symmetric"))
        parser->dialect.ways = BOTH_WAYS_NEGATED;
    else if (!cell_is(symmetry, "general"))
        return parser_reject(
            parser, "the symmetry is general, symmetric or skew-symmetric, not '%s'", shown);
    head_skip_to(head, next_line(line, head->rest.end));
    return true;
}

void detect_matrix_market(Head *head)
{
    Parser *parser = head->parser;
    const char *banner = find_banner(head);
    MatrixSize size;
    if (banner && !read_banner(head, banner))
        return;
    head_skip_to(head, head_first_line(head));
    if (!read_size(head, head->rest.at, &size)) {
        parser_reject(parser, "expected the matrix's numbers of rows, columns and entries");
        return;
    }
    parser->dialect.vertices = MAX(size.rows, size.columns);
    parser->dialect.entries = size.entries;
    head_skip_to(head, next_line(head->rest.at, head->rest.end));
    if (banner)
        return;
    parser->dialect.weighted = head_split(head, head_first_line(head))->count > 2;
    parser_note(parser,
                "is read as MatrixMarket without a banner, so its first line is its size; add "
                "--undirected %s if it is symmetric, or --format %s=table if that line is a row",
                parser->table->name, parser->table->name);
}

/* ---- KONECT: "% sym unweighted", and perhaps "% EDGES VERTICES VERTICES" ---- */

static const Record *split_comment(const Head *head, const char *line)
{
    return head_split(head, line < head->rest.end && *line == '%' ? line + 1 : head->rest.end);
}

bool looks_like_konect(const Head *head)
{
    const Record *record = split_comment(head, head->rest.at);
    return record->count && record->count <= 2 &&
           (cell_is(record->cells[0], "sym") || cell_is(record->cells[0], "asym") ||
            cell_is(record->cells[0], "bip"));
}

static bool has_two_ends(const Parser *parser)
{
    const Dialect *dialect = &parser->dialect;
    return parser->arity == 1 || (parser->types[0] == parser->types[1] &&
                                  MAX(dialect->cell_of[0], dialect->cell_of[1]) == 1);
}

/* Where its lines are the table's rows, the file is read as a table, which is faster. */
void detect_konect(Head *head)
{
    Parser *parser = head->parser;
    Dialect *dialect = &parser->dialect;
    const Record *record = split_comment(head, head->rest.at);
    bool is_symmetric = record->count && cell_is(record->cells[0], "sym"),
         is_bipartite = record->count && cell_is(record->cells[0], "bip");
    if (head->rest.at < head->rest.end)
        record = split_comment(head, next_line(head->rest.at, head->rest.end));
    int64_t vertices = record->count == 3 && !is_bipartite ? record_count_at(record, 1) : -1;
    head_skip_to(head, head_first_line(head));
    dialect->format = FORMAT_TABLE;
    detect_table(head);
    if (!head->hints->columns && dialect->usual_cells >= 2 &&
        (parser->arity == 1 || (parser->arity == 3 && dialect->usual_cells == 2)))
        dialect->format = FORMAT_KONECT;
    if (is_bipartite)
        parser_note(parser, "is bipartite: its two columns number different vertices, so an id in "
                            "one is not the same id in the other");
    if (!has_two_ends(parser))
        return;
    dialect->ways = is_symmetric && parser->arity > 1 ? BOTH_WAYS : ONE_WAY;
    parser->ranged_columns = parser->ranged_columns && dialect->ways ? 2 : parser->ranged_columns;
    dialect->vertices = parser->types[0] <= VRT_LONG && !head->hints->columns ? vertices : -1;
    dialect->touches_by_rows = dialect->vertices > 0;
}
