#include "vertex_rt/io/document.h"

enum { EXAMINED_BYTES = 1 << 14 };

static bool starts_like(const char *text, const char *pattern)
{
    return g_regex_match_simple(pattern, text, G_REGEX_RAW | G_REGEX_ANCHORED | G_REGEX_CASELESS,
                                0);
}

/* Each pattern is tried only on text that has its most telling part. */
Format document_format(Block start, bool whole, const char *path)
{
    g_autofree char *text = g_strndup(start.at, (size_t)MIN(start.end - start.at, EXAMINED_BYTES));
    if (strstr(text, "graphml") &&
        starts_like(text,
                    "\\s*+(?:(?:<!--(?s:.*?)-->|<[?!][^>]*+>|\\]>)\\s*+)*+<(?:\\w+:)?graphml"))
        return FORMAT_GRAPHML;
    if (strstr(text, "graph") &&
        starts_like(text, "\\s*+(?:(?:#.*+|\\w+\\s+(?:\"[^\"]*+\"|[\\d.]++))\\s*+)*+graph\\s*\\["))
        return FORMAT_GML;
    if (strchr(text, '*') &&
        starts_like(text, "\\s*+(?:%.*+\\s*+)*+\\*(?:network\\s|vertices\\s+\\d)"))
        return FORMAT_PAJEK;
    bool may_be_one_value =
        !has_extension_among(path, ".jsonl .ndjson") || starts_like(text, "\\s*\\[\\s*\\{");
    if (may_be_one_value && document_is_json(start, whole, has_extension(path, ".json")))
        return FORMAT_JSON;
    if (!text[strspn(text, " \t\r\n")])
        return FORMAT_AUTO;
    return has_extension(path, ".graphml") && text[strspn(text, " \t\r\n")] == '<' ? FORMAT_GRAPHML
                                                                                   : FORMAT_AUTO;
}

void document_parse(Parser *parser, const Hints *hints, char *text, size_t size)
{
    Block block = {text, text + size};
    if (!size)
        return;
    if (parser->dialect.format == FORMAT_JSON)
        document_parse_json(parser, hints, text, size);
    else if (parser->dialect.format == FORMAT_GRAPHML)
        document_parse_graphml(parser, hints, block);
    else if (parser->dialect.format == FORMAT_GML)
        document_parse_gml(parser, hints, block);
    else
        document_parse_pajek(parser, hints, block);
    parser_flush(parser);
}
