/* The choice of format: the user's word, then what the text shows, then the file's name. */
#include "vertex_rt/io/detect.h"

#include "vertex_rt/io/arcs.h"
#include "vertex_rt/io/document.h"
#include "vertex_rt/io/foreign.h"
#include "vertex_rt/io/json.h"

void head_skip_to(Head *head, const char *line)
{
    for (; head->rest.at < line; head->rest.at = next_line(head->rest.at, head->rest.end))
        head->parser->lines++;
}

const char *head_content_from(const Head *head, const char *at)
{
    bool has_comments = head->hints->comments != CHOICE_NO;
    while (at < head->rest.end &&
           ((has_comments && is_comment(at)) || is_line_end(*skip_blanks(at))))
        at = next_line(at, head->rest.end);
    return at;
}

const Record *head_split(const Head *head, const char *line)
{
    Record *record = &head->parser->record;
    record_begin(record, 0);
    if (line < head->rest.end)
        record_split(record, (Block){line, head->rest.end}, BLANKS, QUOTES_NONE, 1);
    return record;
}

/* The formats that a file can have even if it is named or described as a table. */
static Format marked_format(const Head *head)
{
    if (looks_like_matrix_market(head))
        return FORMAT_MATRIX_MARKET;
    if (head->hints->header == CHOICE_YES)
        return FORMAT_AUTO;
    if (looks_like_konect(head))
        return FORMAT_KONECT;
    return looks_like_networkx(head) ? FORMAT_NETWORKX : FORMAT_AUTO;
}

static Format format_of(const Head *head)
{
    const char *path = head->path;
    Block text = {head_first_line(head), head->rest.end};
    bool is_table = head->hints->separator || head->hints->header == CHOICE_YES ||
                    has_extension_among(path, ".csv .tsv");
    Format format = is_table ? FORMAT_AUTO : document_format(head->bytes, head->whole, path);
    if (format || (format = marked_format(head)) || is_table || text.at == text.end)
        return format;
    if (json_split_vertex(&head->parser->record, text))
        return FORMAT_GIRAPH_JSON;
    if (looks_like_json_lines(head))
        return FORMAT_JSON_LINES;
    if (looks_like_dimacs(head))
        return FORMAT_DIMACS;
    if (looks_like_metis(head))
        return FORMAT_METIS;
    return has_extension_among(path, ".adj .adjlist") ? FORMAT_ADJACENCY : FORMAT_AUTO;
}

static void detect_lists(Head *head)
{
    Dialect *dialect = &head->parser->dialect;
    dialect->separator = head->hints->separator ? head->hints->separator : BLANKS;
    dialect->weighted = dialect->format != FORMAT_ADJACENCY;
    dialect->touches_by_rows = head->parser->arity > 1;
}

/* A matrix that is as wide as the table could as well be a few rows of it. */
static bool is_refused_as_matrix(Head *head)
{
    Parser *parser = head->parser;
    const char *table = parser->table->name;
    size_t size = looks_like_matrix(head);
    if (size > (size_t)parser->arity)
        parser_reject(parser,
                      "the file looks like an adjacency matrix; --format %s=matrix reads it as "
                      "one, and --format %s=table as a table",
                      table, table);
    else if (size)
        parser_note(parser,
                    "is read as a table; if it is an adjacency matrix, add --format %s=matrix",
                    table);
    return parser->error != NULL;
}

/* Whether lines of different lengths are lists of neighbours shows only once they have been split.
 */
static void detect_table_or_lists(Head *head)
{
    Parser *parser = head->parser;
    if (is_refused_as_matrix(head))
        return;
    detect_table(head);
    bool is_giraphs = !parser->error && looks_like_giraph_text(head);
    if (parser->error || (!is_giraphs && !looks_like_adjacency(head)))
        return;
    parser->dialect.format = is_giraphs ? FORMAT_GIRAPH_TEXT : FORMAT_ADJACENCY;
    detect_lists(head);
    parser_note(parser, "is read as %s on each line; --format %s=table reads a row from each",
                is_giraphs ? "Giraph's 'id value target weight...'" : "a vertex and its neighbours",
                parser->table->name);
}

static void detect_graph(Head *head)
{
    static void (*const detectors[])(Head *) = {
        [FORMAT_ADJACENCY] = detect_lists,   [FORMAT_GIRAPH_JSON] = detect_lists,
        [FORMAT_GIRAPH_TEXT] = detect_lists, [FORMAT_DIMACS] = detect_dimacs,
        [FORMAT_METIS] = detect_metis,       [FORMAT_MATRIX_MARKET] = detect_matrix_market,
        [FORMAT_MATRIX] = detect_matrix};
    Parser *parser = head->parser;
    int given = parser->dialect.format == FORMAT_ADJACENCY ? ARC_WEIGHT : ARC_FIELDS;
    parser_set_arity(parser, MIN(parser->arity, MAX(given, table_required(parser->table))));
    if (head->hints->columns)
        parser_reject(parser, "columns cannot be chosen in this graph format");
    else if (parser->arity > ARC_FIELDS)
        parser_reject(parser,
                      "a graph format gives a source, a target and a weight, but %s has %d columns",
                      parser->table->name, parser->arity);
    else if (head->rest.at < head->rest.end)
        detectors[parser->dialect.format](head);
}

void detect(Head *head)
{
    Parser *parser = head->parser;
    const Hints *hints = head->hints;
    Format format = hints->format ? hints->format : format_of(head);
    const char *foreign = format ? NULL : foreign_text_kind(head->bytes, head->path);
    parser->dialect.format = format ? format : FORMAT_TABLE;
    parser->dialect.quotes = hints->quotes;
    parser->dialect.comments = hints->comments == CHOICE_NO ? COMMENTS_NEVER : COMMENTS_ALWAYS;
    if (foreign)
        parser_reject(parser, "the file is %s", foreign);
    else if (format == FORMAT_AUTO && !hints->columns)
        detect_table_or_lists(head);
    else if (format <= FORMAT_TABLE)
        detect_table(head);
    else if (format == FORMAT_JSON_LINES)
        detect_json_lines(head);
    else if (format == FORMAT_NETWORKX)
        detect_networkx(head);
    else if (format == FORMAT_KONECT)
        detect_konect(head);
    else if (!format_is_document(format))
        detect_graph(head);
    parser_check_vertex_count(parser, parser->dialect.vertices);
}
