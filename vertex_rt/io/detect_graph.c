/* Recognises graph formats, and reads the lines in which they state their size. */
#include "vertex_rt/io/detect.h"
#include "vertex_rt/io/number.h"

enum { MOST_VERTEX_WEIGHTS = 1024 };

static const Record *split_line(const Head *head, const char *line)
{
    record_split(&head->parser->record, (Block){line, head->rest.end}, BLANKS, false, 1);
    return &head->parser->record;
}

/* -1 unless the line has a count there. */
static int64_t count_at(const Record *record, size_t place)
{
    VrtValue value;
    if (place >= record->count ||
        parse_value(record->cells[place].at, record->cells[place].length, VRT_LONG, &value))
        return -1;
    return value.i >= 0 && value.i < INT64_MAX / 2 ? value.i : -1;
}

/* The next line that is no comment, and not empty unless that counts; or the end. */
static const char *content_from(const Head *head, const char *at, bool empty_counts)
{
    while (at < head->rest.end &&
           (is_comment(at) || (!empty_counts && is_line_end(*skip_blanks(at)))))
        at = next_line(at, head->rest.end);
    return at;
}

/* ---- DIMACS ---- */

static const char *problem_line(const Head *head)
{
    const char *at = content_from(head, head->rest.at, false);
    while (at < head->rest.end && *at == 'c' && (is_blank(at[1]) || is_line_end(at[1])))
        at = content_from(head, next_line(at, head->rest.end), false);
    return at;
}

bool looks_like_dimacs(const Head *head)
{
    const char *line = problem_line(head);
    const Record *record = line < head->rest.end ? split_line(head, line) : NULL;
    return record && record->count == 4 && cell_is(record->cells[0], "p") &&
           count_at(record, 1) < 0 && count_at(record, 2) >= 0 && count_at(record, 3) >= 0;
}

/* Files of undirected edges disagree on whether each counts once or twice. */
static bool read_dimacs_header(Head *head)
{
    const Record *record = &head->parser->record;
    head_skip_to(head, problem_line(head));
    if (!looks_like_dimacs(head))
        return parser_reject(head->parser, "expected the DIMACS line 'p sp VERTICES ARCS'");
    head->parser->dialect.vertices = count_at(record, 2);
    head->parser->dialect.entries = cell_is(record->cells[1], "sp") ? count_at(record, 3) : -1;
    return true;
}

/* ---- MatrixMarket ---- */

static bool read_matrix_header(Head *head)
{
    Dialect *dialect = &head->parser->dialect;
    const Record *record = split_line(head, head->rest.at);
    if (record->count < 5 || !cell_is(record->cells[2], "coordinate") ||
        cell_is(record->cells[3], "complex"))
        return parser_reject(
            head->parser,
            "expected '%%%%MatrixMarket matrix coordinate' with pattern, integer or real entries");
    dialect->weighted = !cell_is(record->cells[3], "pattern");
    dialect->mirror =
        cell_is(record->cells[4], "skew-symmetric") ? -1 : !cell_is(record->cells[4], "general");
    head_skip_to(head, content_from(head, head->rest.at, false));
    record = head->rest.at < head->rest.end ? split_line(head, head->rest.at) : NULL;
    if (!record || record->count != 3 || count_at(record, 0) < 0 || count_at(record, 1) < 0 ||
        count_at(record, 2) < 0)
        return parser_reject(head->parser,
                             "expected the matrix's numbers of rows, columns and entries");
    dialect->vertices = MAX(count_at(record, 0), count_at(record, 1));
    dialect->entries = count_at(record, 2);
    return true;
}

/* ---- METIS ---- */

/* The third number's digits say whether vertices have sizes, and vertices and edges have weights.
 */
static bool take_metis_counts(const Record *record, Dialect *dialect)
{
    int64_t flags = record->count > 2 ? count_at(record, 2) : 0,
            weights = record->count > 3 ? count_at(record, 3) : 1;
    if (record->count > 4 || count_at(record, 0) < 0 || count_at(record, 1) < 0 || flags < 0 ||
        flags > 111 || flags % 10 > 1 || flags / 10 % 10 > 1 || weights < 0 ||
        weights > MOST_VERTEX_WEIGHTS)
        return false;
    dialect->vertices = count_at(record, 0);
    dialect->entries = 2 * count_at(record, 1);
    dialect->weighted = flags % 10;
    dialect->vertex_cells = (size_t)(flags / 100 + flags / 10 % 10 * weights);
    return true;
}

typedef struct {
    int64_t vertices, entries, pairs;
    uint64_t asymmetry;
    bool valid, uniform;
} MetisSample;

/* `examined` is how many vertices' lines will be seen. Arcs among those must come in pairs. */
static void sample_metis_line(MetisSample *sample, const Record *record, const Dialect *dialect,
                              int64_t examined)
{
    uint64_t vertex = (uint64_t)++sample->vertices;
    for (size_t at = dialect->vertex_cells; at < record->count; at += 1 + dialect->weighted) {
        int64_t other = count_at(record, at);
        sample->valid &=
            other >= 1 && other <= dialect->vertices && sample->vertices <= dialect->vertices;
        sample->entries++;
        if (other <= examined && other != sample->vertices) {
            sample->pairs++;
            sample->asymmetry += hash_word(vertex << 32 ^ (uint64_t)other) -
                                 hash_word((uint64_t)other << 32 ^ vertex);
        }
    }
}

/* An edge list has lines of one length. A file named as METIS is one unless it has those too and
 * its counts are off; any other must show it by its counts, or by its lines agreeing with each
 * other. */
bool looks_like_metis(const Head *head, bool by_name)
{
    Dialect dialect;
    const char *line = content_from(head, head->rest.at, false), *end = head->rest.end;
    if (!take_metis_counts(split_line(head, line), &dialect))
        return false;
    size_t cells = head->parser->record.count;
    MetisSample sample = {.valid = true, .uniform = true};
    int64_t examined = 0;
    const char *first = content_from(head, next_line(line, end), true);
    for (line = first; line < end && examined < EXAMINED_LINES; examined++)
        line = content_from(head, next_line(line, end), true);
    bool complete = head->whole && line == end;
    for (line = first; sample.vertices < examined;
         line = content_from(head, next_line(line, end), true)) {
        const Record *record = split_line(head, line);
        sample.uniform &= !record->count || record->count == cells;
        sample_metis_line(&sample, record, &dialect, examined);
    }
    bool agrees = sample.valid && !sample.asymmetry && sample.pairs > 0;
    if (complete && agrees && sample.entries == dialect.entries)
        return true;
    return by_name ? !sample.uniform || (agrees && !complete)
                   : agrees && !complete && !sample.uniform;
}

static bool read_metis_header(Head *head)
{
    head_skip_to(head, content_from(head, head->rest.at, false));
    return (head->rest.at < head->rest.end &&
            take_metis_counts(split_line(head, head->rest.at), &head->parser->dialect)) ||
           parser_reject(head->parser,
                         "expected the METIS header 'VERTICES EDGES [FORMAT [WEIGHTS]]'");
}

void read_graph_header(Head *head)
{
    Dialect *dialect = &head->parser->dialect;
    dialect->weighted = dialect->format == FORMAT_GIRAPH_JSON;
    if (dialect->format == FORMAT_ADJACENCY && head->hints->separator)
        dialect->separator = head->hints->separator;
    if (dialect->format < FORMAT_DIMACS || head->rest.at == head->rest.end)
        return;
    if (dialect->format == FORMAT_DIMACS  ? read_dimacs_header(head)
        : dialect->format == FORMAT_METIS ? read_metis_header(head)
                                          : read_matrix_header(head))
        head_skip_to(head, next_line(head->rest.at, head->rest.end));
}

/* ---- Adjacency lists ---- */

static gpointer key_of_cell(Cell cell)
{
    return (gpointer)vrt_string(cell.at, cell.length);
}

/* Lines of different lengths could also be edges with optional columns. In an adjacency list no
 * line starts with the same vertex as another, and the further cells are vertices too. */
bool looks_like_adjacency(const Head *head)
{
    const Parser *parser = head->parser;
    g_autoptr(GHashTable) starts = g_hash_table_new(NULL, NULL),
                          known = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) further = g_ptr_array_new();
    uint64_t lengths = 0;
    int lines = 0;
    if (parser->arity != 2 || parser->types[0] != parser->types[1] ||
        is_floating(parser->types[0]) || parser->dialect.rearranged ||
        (parser->dialect.separator != BLANKS &&
         (parser->has_strings || parser->dialect.separator != '\t')))
        return false;
    for (const char *line = content_from(head, head->rest.at, false);
         line < head->rest.end && lines++ < EXAMINED_LINES;
         line = content_from(head, next_line(line, head->rest.end), false)) {
        const Record *record = split_line(head, line);
        VrtValue value;
        if (!g_hash_table_add(starts, key_of_cell(record->cells[0])))
            return false;
        for (size_t i = 0; i < MIN(record->count, EXAMINED_LINES); i++) {
            if (parser_read_cell(parser, 0, record->cells[i], &value) ||
                *record->cells[i].at == '"')
                return false;
            if (i < 2)
                g_hash_table_add(known, key_of_cell(record->cells[i]));
            else
                g_ptr_array_add(further, key_of_cell(record->cells[i]));
        }
        lengths |= UINT64_C(1) << MIN(record->count, 63);
    }
    bool closed = further->len > 0;
    for (guint i = 0; i < further->len; i++)
        closed &= g_hash_table_contains(known, further->pdata[i]);
    return __builtin_popcountll(lengths) >= (closed ? 2 : parser->has_strings ? 64 : 3);
}
