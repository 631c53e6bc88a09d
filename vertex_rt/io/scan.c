#include "vertex_rt/io/scan.h"

#include "vertex_rt/io/columns.h"
#include "vertex_rt/io/detect.h"
#include "vertex_rt/io/document.h"

Scan *scan_open(const Input *input, int part, int parts, RowSink *sink, void *context)
{
    g_autoptr(Scan) scan = g_new0(Scan, 1);
    Parser *parser = &scan->parser;
    scan->input = input;
    scan->overran = scan->has_ended = false;
    parser_init(parser, input->table, input->hints.undirected == CHOICE_YES, sink, context);
    if (input->hints.columns)
        parser_set_arity(parser, (int)g_strv_length(input->hints.columns));
    if (is_parquet_file(input->path)) {
        columns_take_folders(parser, input->hints.columns, input->partitions);
        scan->parquet = parquet_open(parser, input->path, input->hints.columns, part, parts);
        return g_steal_pointer(&scan);
    }
    reader_open(&scan->reader, input->path, part == 0);
    if (!scan->reader.source || reader_error(&scan->reader))
        return g_steal_pointer(&scan);
    Head head = {.parser = parser, .hints = &input->hints, .path = input->path};
    head.rest = reader_head(&scan->reader, &head.whole);
    const char *start = head.rest.at;
    head.bytes = reader_held(&scan->reader);
    columns_take_folders(parser, input->hints.columns, input->partitions);
    detect(&head);
    if (part > 0) {
        parser->lines = 0;
        g_ptr_array_set_size(parser->notes, 0);
    }
    bool divides = format_divides(parser->dialect.format);
    scan->has_ended = !divides && part > 0;
    reader_select(&scan->reader, (size_t)(head.rest.at - start), part, divides ? parts : 1);
    return g_steal_pointer(&scan);
}

void scan_close(Scan *scan)
{
    g_clear_pointer(&scan->parquet, parquet_close);
    reader_close(&scan->reader);
    parser_free(&scan->parser);
    g_free(scan);
}

static void take_document(Scan *scan)
{
    size_t size;
    char *text = reader_take_all(&scan->reader, LARGEST_DOCUMENT, &size);
    scan->has_ended = true;
    if (text)
        document_parse(&scan->parser, &scan->input->hints, text, size);
    else
        parser_reject(&scan->parser, "the file is larger than the limit of 2 GB for its format; "
                                     "save it as CSV or JSON Lines");
}

bool scan_step(Scan *scan)
{
    Reader *reader = &scan->reader;
    Parser *parser = &scan->parser;
    bool in_quotes = reader->seen > reader->start;
    Block block;
    if (scan->parquet)
        return parquet_step(scan->parquet);
    if (!parser->error && !scan->has_ended && format_is_document(parser->dialect.format))
        take_document(scan);
    if (parser->error || scan->has_ended)
        return false;
    if (!reader_next(reader, &block)) {
        if (reader->line_too_long)
            parser_reject(parser, "the %s is longer than the limit of %d MB",
                          in_quotes ? "quoted cell" : "line", LONGEST_LINE >> 20);
        else if (in_quotes)
            parser_reject(parser,
                          "the quote that starts on this line is never closed; if quotes are only "
                          "text, add --quotes %s=no",
                          parser->table->name);
        else
            parse_graph_end(parser);
        return false;
    }
    parser_take(parser, &block);
    if (!parser->error && block.end - block.at > LONGEST_LINE)
        parser_reject(parser, "the quoted cell is longer than the limit of %d MB",
                      LONGEST_LINE >> 20);
    scan->overran = !parser->error && block.at < block.end && !reader_unread(reader, block);
    return !parser->error && !scan->overran;
}

const char *scan_error(const Scan *scan, bool *has_line)
{
    const char *unread = reader_error(&scan->reader);
    *has_line = scan->parquet ? parquet_blames_row(scan->parquet) : !unread;
    return unread ? unread : scan->parser.error;
}
