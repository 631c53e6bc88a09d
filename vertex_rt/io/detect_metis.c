/* METIS: a header "VERTICES EDGES", and then the neighbours of one vertex on each line. */
#include "vertex_rt/io/detect.h"

enum { MOST_VERTEX_WEIGHTS = 1024 };

/* The third number's digits say whether vertices have sizes, and vertices and edges have weights.
 * The fourth is how many weights a vertex has, where 0 stands for 1. */
static bool take_counts(const Record *record, Dialect *dialect)
{
    int64_t flags = record->count > 2 ? record_count_at(record, 2) : 0,
            weights = record->count > 3 ? record_count_at(record, 3) : 1;
    if (record->count > 4 || record_count_at(record, 0) < 0 || record_count_at(record, 1) < 0 ||
        flags < 0 || flags > 111 || flags % 10 > 1 || flags / 10 % 10 > 1 || weights < 0 ||
        weights > MOST_VERTEX_WEIGHTS)
        return false;
    dialect->vertices = record_count_at(record, 0);
    dialect->entries = 2 * record_count_at(record, 1);
    dialect->weighted = flags % 10;
    dialect->skipped_cells = (size_t)(flags / 100 + flags / 10 % 10 * MAX(weights, 1));
    return true;
}

/* An empty line is a vertex without neighbours. */
static const char *next_vertex(const Head *head, const char *line)
{
    do
        line = next_line(line, head->rest.end);
    while (line < head->rest.end && is_comment(line));
    return line;
}

typedef struct {
    int64_t entries, loops;
    int64_t pairs;      /* entries that name another vertex of the sample, and lack no weight */
    bool is_consistent; /* its vertices are in range, and its arcs come in pairs */
    bool is_uniform;    /* all lines are as long as the header, as in an edge list */
} Sample;

/* Of the first `count` vertices. */
static Sample take_sample(const Head *head, const Dialect *dialect, int64_t count)
{
    const char *line = head_first_line(head);
    size_t cells = head_split(head, line)->count;
    Sample sample = {.is_consistent = true, .is_uniform = true};
    uint64_t asymmetry = 0;
    for (int64_t vertex = 1; vertex <= count; vertex++) {
        const Record *record = head_split(head, line = next_vertex(head, line));
        sample.is_uniform &= !record->count || record->count == cells;
        for (size_t at = dialect->skipped_cells; at < record->count; at += 1 + dialect->weighted) {
            int64_t other = record_count_at(record, at);
            sample.is_consistent &= other >= 1 && MAX(other, vertex) <= dialect->vertices;
            sample.entries++;
            sample.loops += other == vertex;
            sample.pairs +=
                other <= count && other != vertex && at + dialect->weighted < record->count;
            asymmetry += other <= count ? metis_asymmetry(vertex, other) : 0;
        }
    }
    sample.is_consistent &= !asymmetry;
    return sample;
}

/* The last line may have been cut too, so it is left out if there are enough others. */
static bool is_cut_short(const Head *head, const Dialect *dialect, int64_t lines)
{
    Sample sample = take_sample(head, dialect, lines > 2 ? lines - 1 : lines);
    return sample.is_consistent && !sample.loops && sample.entries < dialect->entries &&
           (double)dialect->entries <= (double)dialect->vertices * (double)(dialect->vertices - 1);
}

static bool is_named_as_metis(const Head *head)
{
    return has_extension_among(head->path, ".graph .metis");
}

/* Counts up to EXAMINED_LINES of them. `*complete` says whether they are all that the file has. */
static int64_t count_vertex_lines(const Head *head, bool *complete)
{
    const char *line = head_first_line(head);
    int64_t lines = 0;
    while ((line = next_vertex(head, line)) < head->rest.end && lines < EXAMINED_LINES)
        lines++;
    *complete = head->whole && line == head->rest.end;
    return lines;
}

/* A file named as METIS is one unless it is uniform, and neither whole nor the start of one. Any
 * other must show it by its counts, or by its lines agreeing with each other. A small table can fit
 * the counts by chance, so in a uniform file every entry must also have its reverse. */
bool looks_like_metis(const Head *head)
{
    Dialect dialect;
    bool complete = false, by_name = is_named_as_metis(head);
    if (!take_counts(head_split(head, head_first_line(head)), &dialect))
        return false;
    int64_t lines = count_vertex_lines(head, &complete);
    Sample sample = take_sample(head, &dialect, lines);
    bool agrees = sample.is_consistent && sample.pairs > 0;
    if (complete && agrees && sample.entries == dialect.entries)
        return by_name || !sample.is_uniform || sample.pairs == sample.entries;
    if (!by_name)
        return agrees && !complete && !sample.is_uniform;
    return !sample.is_uniform || (agrees && !complete) || is_cut_short(head, &dialect, lines);
}

static void note_if_also_a_table(const Head *head)
{
    Parser *parser = head->parser;
    bool complete = false;
    if (!head->hints->format && !is_named_as_metis(head) &&
        take_sample(head, &parser->dialect, count_vertex_lines(head, &complete)).is_uniform)
        parser_note(parser,
                    "is read as METIS, as its first line counts the vertices and edges below it; "
                    "--format %s=table reads a row from each line",
                    parser->table->name);
}

void detect_metis(Head *head)
{
    head_skip_to(head, head_first_line(head));
    if (!take_counts(head_split(head, head->rest.at), &head->parser->dialect)) {
        parser_reject(head->parser,
                      "expected the METIS header 'VERTICES EDGES [FORMAT [WEIGHTS]]'");
        return;
    }
    note_if_also_a_table(head);
    head_skip_to(head, next_line(head->rest.at, head->rest.end));
}
