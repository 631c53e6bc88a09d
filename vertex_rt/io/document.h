/* Documents: files in which a line means nothing by itself. One rank reads all of such a file into
 * memory, and then parses it. */
#ifndef VRT_IO_DOCUMENT_H
#define VRT_IO_DOCUMENT_H

#include "vertex_rt/io/parser.h"

#define LARGEST_DOCUMENT INT32_MAX

enum { DEEPEST_DOCUMENT = 100 };

/* The format of the document that starts so, or FORMAT_AUTO if it is none. */
Format document_format(Block start, bool whole, const char *path);

/* Reads the parser's format. The text ends in a line end and a NUL, and may be changed. On an error
 * the parser's `lines` are those above its place. */
void document_parse(Parser *parser, const Hints *hints, char *text, size_t size);

/* ---- The formats ---- */

bool document_is_json(Block start, bool whole, bool by_name);
void document_parse_json(Parser *parser, const Hints *hints, char *text, size_t size);
void document_parse_graphml(Parser *parser, const Hints *hints, Block text);
void document_parse_gml(Parser *parser, const Hints *hints, Block text);
void document_parse_pajek(Parser *parser, const Hints *hints, Block text);

#endif
