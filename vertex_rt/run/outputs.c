#include "vertex_rt/run/outputs.h"

#include "vertex_rt/base/progress.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/io/duckdb.h"
#include "vertex_rt/io/parts.h"
#include "vertex_rt/io/results.h"
#include "vertex_rt/trace/page.h"
#include "vertex_rt/trace/recorder.h"

typedef struct {
    Table *table;
    RowWriter writer;
    Parts *parts; /* NULL for a single file */
} Output;

struct Outputs {
    const Options *options;
    Sink *answer, *stats, *trace;
    guint count;
    Output each[];
};

static void check_format(const char *path, const char *where)
{
    g_autofree char *name = g_path_get_basename(path);
    const char *extension = unwritten_extension(name);
    if (extension)
        report_setting(where,
                       "'%s' is named as %s, which s2bsp does not write; use .parquet, or .csv, "
                       ".tsv, .json or "
                       ".jsonl, and .gz or .zst to compress it",
                       path, extension);
    if (style_for(name) != STYLE_PARQUET)
        return;
    if (g_regex_match_simple("\\.(gz|zst)$", name, G_REGEX_RAW | G_REGEX_CASELESS, 0))
        report_setting(where, "'%s' would be compressed twice; end its name with .parquet", path);
    if (duck_problem())
        vrt_fail(path, "%s", duck_problem());
}

void outputs_check(const Options *options)
{
    for (guint i = 0; i < options->outputs->len; i++) {
        const Setting *output = options->outputs->pdata[i];
        check_format(output->value, output->where);
    }
    if (!options->answer)
        return;
    check_format(options->answer, NULL);
    if (results_query_count() != 1)
        report_usage("--answer saves the rows of one query, but the program has %u; -o TABLE=PATH "
                     "saves a table",
                     results_query_count());
    if (is_parts_path(options->answer))
        report_usage("--answer takes a file; -o TABLE=PATH can write a folder of parts");
}

static Output open_output(const Setting *setting, Table *table, bool spreadsheet_safe)
{
    const char *path = setting->value;
    Output output = {
        table, {NULL, style_for(path), spreadsheet_safe || setting->spreadsheet_safe}, NULL};
    if (bsp_reduce_one(bsp_rank() == 0 && is_parts_path(path), BSP_MAX)) {
        output.parts = parts_open(path);
        output.writer.sink = parts_sink(output.parts);
        output.writer.style = style_for(parts_name(output.parts));
    } else if (bsp_rank() == 0) {
        output.writer.sink = sink_open(path);
    }
    return output;
}

Outputs *outputs_open(const Options *options, const GPtrArray *tables)
{
    Outputs *outputs = program_allocate(sizeof *outputs + tables->len * sizeof(Output));
    outputs->options = options;
    outputs->count = tables->len;
    for (guint i = 0; i < tables->len; i++)
        outputs->each[i] =
            open_output(options->outputs->pdata[i], tables->pdata[i], options->spreadsheet_safe);
    outputs->answer = options->answer && bsp_rank() == 0 ? sink_open(options->answer) : NULL;
    outputs->stats = options->stats && bsp_rank() == 0 ? sink_open(options->stats) : NULL;
    outputs->trace = options->trace && bsp_rank() == 0 ? sink_open(options->trace) : NULL;
    return outputs;
}

/* Standard output may be the terminal that the progress line is on. */
void outputs_write_queries(const Outputs *outputs)
{
    const Options *options = outputs->options;
    progress_erase();
    if (!results_query_count() && !outputs->count && !options->stats && !options->trace)
        report_note("nothing to print: add a query such as '?- Path[t](d).', or -o TABLE=PATH");
    RowWriter queries = {outputs->answer,
                         options->answer ? style_for(options->answer) : STYLE_QUERY,
                         options->spreadsheet_safe};
    if (!options->answer && bsp_rank() == 0)
        queries.sink = sink_open("-");
    results_print_queries(&queries);
}

void outputs_write_tables(const Outputs *outputs)
{
    for (const Output *output = outputs->each; output < outputs->each + outputs->count; output++) {
        if (output->writer.sink && sink_is_file(output->writer.sink))
            progress_phase("writing the results");
        results_write_table(output->table, &output->writer, !output->parts);
        progress_erase();
    }
}

void outputs_write_stats(const Outputs *outputs, const GString *json)
{
    if (outputs->stats)
        sink_write(outputs->stats, json->str, json->len);
}

void outputs_write_trace(const Outputs *outputs, const char *program)
{
    g_autofree char *recording = trace_finish(program, mode_names[outputs->options->schedule.mode]);
    if (outputs->trace)
        trace_write_page(outputs->trace, (char *[]){recording, NULL});
}

void outputs_commit(const Outputs *outputs)
{
    sink_complete_all();
    bsp_reduce_one(0, BSP_SUM);
    for (guint i = 0; i < outputs->count && bsp_rank() == 0; i++)
        if (outputs->each[i].parts)
            parts_commit(outputs->each[i].parts);
    sink_commit_all();
}
