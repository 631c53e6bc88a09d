/* The gen subcommand. */
#include "tools/cli/commands.h"
#include "tools/gen/graphs.h"
#include "vertex_rt/io/number.h"
#include "vertex_rt/io/sink.h"
#include "vertex_rt/run/report.h"

#include <glib.h>
#include <inttypes.h>
#include <string.h>

enum { LARGEST_SCALE = 28, LARGEST_SIDE = 1000000, LARGEST_EDGE_FACTOR = 1024 };

typedef struct {
    bool rmat;
    const char *output;
    int64_t seed, edge_factor, missing, sizes[2];
    int size_count;
} Request;

static int64_t read_number(const char *what, const char *text, int64_t least, int64_t most)
{
    gint64 number;
    if (!text || !g_ascii_string_to_signed(text, 10, least, most, &number, NULL))
        report_usage("%s takes a number from %" PRId64 " to %" PRId64 ", not '%s'", what, least,
                     most, text ? text : "");
    return number;
}

static void read_size(Request *request, const char *text)
{
    if (request->size_count == (request->rmat ? 1 : 2))
        report_usage("unexpected '%s'; see 's2bsp gen --help'", text);
    request->sizes[request->size_count++] = request->rmat
                                                ? read_number("gen rmat", text, 1, LARGEST_SCALE)
                                                : read_number("gen grid", text, 1, LARGEST_SIDE);
}

static void read_option(Request *request, const char *name, const char *value)
{
    if (!value)
        report_usage("%s needs a value", name);
    if (g_str_equal(name, "-o"))
        request->output = value;
    else if (g_str_equal(name, "--seed"))
        request->seed = read_number(name, value, 0, INT64_MAX);
    else if (g_str_equal(name, "--edge-factor") && request->rmat)
        request->edge_factor = read_number(name, value, 1, LARGEST_EDGE_FACTOR);
    else if (g_str_equal(name, "--missing") && !request->rmat)
        request->missing = read_number(name, value, 0, 100);
    else
        report_usage("unknown option '%s'; see 's2bsp gen --help'", name);
}

static Request read_request(char **words)
{
    Request request = {.output = "-", .seed = 1, .edge_factor = 16, .missing = 20};
    if (!*words || (!g_str_equal(*words, "rmat") && !g_str_equal(*words, "grid")))
        report_usage("gen makes rmat or grid; see 's2bsp gen --help'");
    request.rmat = g_str_equal(*words++, "rmat");
    for (; *words; words++) {
        size_t length = strcspn(*words, "=");
        g_autofree char *name = g_strndup(*words, length);
        if (**words != '-')
            read_size(&request, *words);
        else
            read_option(&request, name, (*words)[length] ? *words + length + 1 : *++words);
    }
    if (!request.size_count)
        report_usage("gen needs a size, as in 'gen rmat 16' or 'gen grid 300'");
    return request;
}

static void write_arc(void *sink, int64_t from, int64_t to, int weight)
{
    char text[3 * (LONGEST_NUMBER + 1)], *at = text;
    int64_t fields[] = {from, to, weight};
    for (int i = 0; i < 3; i++) {
        at += format_number(at, VRT_I(fields[i]), VRT_LONG);
        *at++ = i < 2 ? ' ' : '\n';
    }
    sink_write(sink, text, (size_t)(at - text));
}

int command_gen(char **words)
{
    Request request = read_request(words);
    ArcWriter writer = {write_arc, sink_open(request.output), (uint64_t)request.seed};
    if (request.rmat)
        generate_rmat(writer, (int)request.sizes[0], (int)request.edge_factor);
    else
        generate_grid(writer, request.sizes[0], request.sizes[request.size_count - 1],
                      (int)request.missing);
    sink_commit_all();
    return 0;
}
