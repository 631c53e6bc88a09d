/* Pajek: "*Vertices 3", a line `1 "ann"` for any of them, and then sections of edges. */
#include "vertex_rt/base/number.h"
#include "vertex_rt/io/arcs.h"
#include "vertex_rt/io/detect.h"
#include "vertex_rt/io/document.h"
#include "vertex_rt/io/listing.h"

#include <inttypes.h>

typedef enum { IN_NOTHING, IN_VERTICES, IN_PAIRS, IN_LISTS, IN_MATRIX, IN_OTHER_DATA } Section;

typedef struct {
    Listing listing;
    Section section;
    bool directed, has_vertices;
    int64_t first_mode; /* of a two-mode network: how many vertices are of the first kind */
    int64_t entries;    /* of a matrix, so far */
} Pajek;

static int64_t matrix_width(const Pajek *pajek)
{
    return pajek->listing.numbered - pajek->first_mode;
}

static int64_t matrix_height(const Pajek *pajek)
{
    return pajek->first_mode ? pajek->first_mode : pajek->listing.numbered;
}

static void end_section(const Pajek *pajek)
{
    if (pajek->section == IN_MATRIX && matrix_width(pajek) &&
        pajek->entries / matrix_width(pajek) < matrix_height(pajek))
        parser_reject(pajek->listing.parser, "the matrix is cut short");
}

static void begin_vertices(Pajek *pajek, const Record *record)
{
    Parser *parser = pajek->listing.parser;
    int64_t count = record_count_at(record, 1);
    if (pajek->has_vertices || count < 0)
        parser_reject(parser, pajek->has_vertices
                                  ? "the file has a second network; save each by itself"
                                  : "expected the number of vertices");
    parser_check_vertex_count(parser, count);
    pajek->listing.numbered = count;
    pajek->first_mode = CLAMP(record_count_at(record, 2), 0, MAX(count, 0));
    pajek->has_vertices = true;
    pajek->section = IN_VERTICES;
}

/* A project file goes on with values for the vertices, under headings of their own. */
static void begin_section(Pajek *pajek, const Record *record)
{
    Cell name = record->cells[0];
    end_section(pajek);
    pajek->entries = 0;
    pajek->directed = !cell_is(name, "*Edges") && !cell_is(name, "*Edgeslist");
    if (cell_is(name, "*Network"))
        pajek->section = IN_NOTHING;
    else if (cell_is(name, "*Partition") || cell_is(name, "*Vector") || cell_is(name, "*Cluster") ||
             cell_is(name, "*Permutation") || pajek->section == IN_OTHER_DATA)
        pajek->section = IN_OTHER_DATA;
    else if (cell_is(name, "*Vertices"))
        begin_vertices(pajek, record);
    else if (cell_is(name, "*Arcs") || cell_is(name, "*Edges"))
        pajek->section = IN_PAIRS;
    else if (cell_is(name, "*Arcslist") || cell_is(name, "*Edgeslist"))
        pajek->section = IN_LISTS;
    else if (cell_is(name, "*Matrix"))
        pajek->section = IN_MATRIX;
    else
        parser_reject(pajek->listing.parser,
                      "expected *Vertices, *Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix");
}

static int64_t vertex_at(const Pajek *pajek, const Record *record, size_t place)
{
    int64_t number = record_count_at(record, place);
    if (number < 1 || number > pajek->listing.numbered)
        parser_reject(pajek->listing.parser,
                      "column %zu: expected a vertex from 1 to %" PRId64 ", as *Vertices says",
                      place + 1, pajek->listing.numbered);
    return number;
}

static Cell id_of(char digits[LONGEST_NUMBER], int64_t number)
{
    return (Cell){digits, format_number(digits, VRT_I(number), VRT_LONG), false};
}

static void add_edge(Pajek *pajek, int64_t source, int64_t target, const Cell *weight)
{
    char from[LONGEST_NUMBER], to[LONGEST_NUMBER];
    if (weight)
        listing_add_attribute(&pajek->listing, cell_of_text("weight"), *weight);
    listing_add_edge(&pajek->listing, id_of(from, source), id_of(to, target), pajek->directed);
}

/* A row may be spread over several lines. */
static void take_matrix_entries(Pajek *pajek, const Record *record)
{
    int64_t width = matrix_width(pajek);
    for (const Cell *cell = record->cells; cell < record->cells + record->count; cell++) {
        VrtValue value;
        if (parse_value(cell->at, cell->length, VRT_DOUBLE, &value) || !width ||
            pajek->entries / width >= matrix_height(pajek)) {
            parser_reject(pajek->listing.parser, "expected one number for each pair of vertices");
            return;
        }
        if (value.f != 0)
            add_edge(pajek, pajek->entries / width + 1,
                     pajek->first_mode + pajek->entries % width + 1, cell);
        pajek->entries++;
    }
}

/* Words after an edge's ends, such as "c Blue", say how to draw it. */
static void take_line(Pajek *pajek, const Record *record)
{
    char digits[LONGEST_NUMBER];
    if (pajek->section == IN_NOTHING)
        parser_reject(pajek->listing.parser, "expected *Vertices");
    if (pajek->section == IN_MATRIX)
        take_matrix_entries(pajek, record);
    if (pajek->section < IN_VERTICES || pajek->section > IN_LISTS)
        return;
    int64_t first = vertex_at(pajek, record, 0);
    if (pajek->section == IN_VERTICES)
        listing_add_node(&pajek->listing, id_of(digits, first),
                         record->count > 1 ? record->cells[1] : (Cell){0});
    if (pajek->section == IN_PAIRS)
        add_edge(pajek, first, vertex_at(pajek, record, 1),
                 record->count > 2 && (cell_is_number(record->cells[2]) || record->count == 3)
                     ? &record->cells[2]
                     : NULL);
    for (size_t at = 1; pajek->section == IN_LISTS && at < record->count; at++)
        add_edge(pajek, first, vertex_at(pajek, record, at), NULL);
}

void document_parse_pajek(Parser *parser, const Hints *hints, Block text)
{
    Pajek pajek = {.listing = graph_listing_new(parser, hints)};
    Record *record = &parser->record;
    pajek.listing.prefers_labels = true;
    for (const char *next; text.at < text.end && !parser->error; text.at = next) {
        next = next_line(text.at, text.end);
        if (is_comment(text.at))
            record_begin(record, 0);
        else if (record_split(record, (Block){text.at, next}, BLANKS, QUOTES_EITHER, SIZE_MAX))
            parser_reject(parser, "the quote that starts on this line is never closed");
        if (record->count && !parser->error)
            (*skip_blanks(text.at) == '*' ? begin_section : take_line)(&pajek, record);
        parser->lines += !parser->error;
    }
    end_section(&pajek);
    listing_finish(&pajek.listing);
}
