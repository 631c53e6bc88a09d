/* The choice of format: the user's word, then what the text shows, then the file's name. */
#include "vertex_rt/io/detect.h"

#include "vertex_rt/io/json.h"

void head_skip_to(Head *head, const char *line)
{
    for (; head->rest.at < line; head->rest.at = next_line(head->rest.at, head->rest.end))
        head->parser->lines++;
}

/* From the first line that is neither empty nor a comment. */
static Block first_content(const Head *head)
{
    Block text = head->rest;
    while (text.at < text.end && (is_comment(text.at) || is_line_end(*skip_blanks(text.at))))
        text.at = next_line(text.at, text.end);
    return text;
}

static Format format_of(const Head *head)
{
    Block text = first_content(head);
    Record *record = &head->parser->record;
    const char *path = head->path;
    if (head->rest.at < head->rest.end &&
        !g_ascii_strncasecmp(head->rest.at, "%%MatrixMarket", strlen("%%MatrixMarket")))
        return FORMAT_MATRIX_MARKET;
    if (text.at == text.end || head->hints->separator || head->hints->header == CHOICE_YES ||
        has_extension(path, ".csv") || has_extension(path, ".tsv"))
        return FORMAT_AUTO;
    if (json_split_vertex(record, text))
        return FORMAT_GIRAPH_JSON;
    bool has_json_name = has_extension(path, ".jsonl") || has_extension(path, ".ndjson") ||
                         has_extension(path, ".json");
    if (has_json_name || (json_split(record, text) &&
                          record->count >= (size_t)head->parser->arity && record->count > 1))
        return FORMAT_JSON_LINES;
    if (looks_like_dimacs(head))
        return FORMAT_DIMACS;
    if (looks_like_metis(head, has_extension(path, ".graph") || has_extension(path, ".metis")))
        return FORMAT_METIS;
    return has_extension(path, ".adj") || has_extension(path, ".adjlist") ? FORMAT_ADJACENCY
                                                                          : FORMAT_AUTO;
}

/* Objects are read by the keys that name the columns, or else by the first object's first keys. */
static void choose_keys(Head *head)
{
    Parser *parser = head->parser;
    Dialect *dialect = &parser->dialect;
    const Record *record = &parser->record;
    head_skip_to(head, first_content(head).at);
    if (head->rest.at == head->rest.end)
        return;
    bool is_object = *skip_blanks(head->rest.at) == '{';
    if (!json_split(&parser->record, head->rest)) {
        parser_reject(parser, "expected one JSON object or array on each line");
        return;
    }
    size_t keys = is_object ? record->count / 2 : 0;
    int missing = match_columns(parser->table, head->hints->columns, record->cells, keys, 2,
                                dialect->cell_of);
    if (missing >= 0 && head->hints->columns)
        parser_reject(parser, "the line has no key \"%s\"", head->hints->columns[missing]);
    else if (missing >= 0 && is_object)
        parser_note(parser, "has no key \"%s\", so the first object's keys are taken in order",
                    table_column(parser->table, missing)->name);
    for (int column = 0; column < parser->arity; column++) {
        size_t at = dialect->cell_of[column] =
            missing < 0 ? dialect->cell_of[column] : (size_t)column;
        if (is_object)
            dialect->key_of[column] =
                at < keys ? g_strndup(record->cells[2 * at].at, record->cells[2 * at].length)
                          : g_strdup(table_column(parser->table, column)->name);
    }
}

/* Whether lines of different lengths are an adjacency list shows only once they have been split. */
static void detect_table_or_adjacency(Head *head, bool may_be_adjacency)
{
    Parser *parser = head->parser;
    parser->dialect.format = FORMAT_TABLE;
    detect_table(head);
    if (!may_be_adjacency || parser->error || !looks_like_adjacency(head))
        return;
    parser->dialect.format = FORMAT_ADJACENCY;
    parser->dialect.separator = BLANKS;
    parser_note(parser,
                "is read as a vertex and its neighbours on each line; --format %s=table reads a "
                "row from each",
                parser->table->name);
}

void detect(Head *head)
{
    Parser *parser = head->parser;
    const Hints *hints = head->hints;
    Format format = parser->dialect.format = hints->format ? hints->format : format_of(head);
    if (format <= FORMAT_TABLE)
        detect_table_or_adjacency(head, format == FORMAT_AUTO && !hints->columns);
    else if (format == FORMAT_JSON_LINES)
        choose_keys(head);
    else if (hints->columns)
        parser_reject(parser, "columns cannot be chosen in a graph format");
    else if (parser->arity > 3)
        parser_reject(parser,
                      "a graph format gives a source, a target and a weight, but %s has %d columns",
                      parser->table->name, parser->arity);
    else
        read_graph_header(head);
}
