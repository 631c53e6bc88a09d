/* Each rank scans its own byte range of each file. A file that cannot be divided goes to one rank,
 * and the next such file to the next. */
#include "vertex_rt/io/load.h"

#include "bsp/exchange.h"
#include "vertex_rt/run/progress.h"
#include "vertex_rt/run/report.h"

#include <inttypes.h>

enum { WORTH_DIVIDING = 1 << 20 }; /* bytes, where there are files enough for all ranks */

/* One rank's part of one file. */
typedef struct {
    const Input *input;
    int64_t number, size;
    int part, parts; /* there is nothing to read if `part` is not below `parts` */
    int64_t lines, entries;
    bool overran, error_has_line;
    char *error;
    int64_t stated_entries; /* -1 if its header states none */
} File;

static int64_t size_everywhere(const char *path)
{
    int64_t size = input_size(path), extremes[] = {size, -size};
    bsp_reduce(extremes, 2, BSP_MAX);
    if (extremes[0] != -extremes[1])
        vrt_fail(path, "the ranks see files of different sizes here; each host needs the same one");
    return size;
}

/* Only rank 0 can read a pipe. */
static GArray *files_of(const Table *table, const GArray *inputs)
{
    GArray *files = g_array_new(FALSE, FALSE, sizeof(File));
    for (guint i = 0; i < inputs->len; i++)
        if (g_array_index(inputs, Input, i).table == table)
            g_array_append_val(files,
                               ((File){.input = &g_array_index(inputs, Input, i), .number = i}));
    for (int i = 0, ranks = bsp_size(); i < (int)files->len; i++) {
        File *file = &g_array_index(files, File, i);
        file->size = size_everywhere(file->input->path);
        file->part = (bsp_rank() + ranks - (file->size ? i % ranks : 0)) % ranks;
        file->parts = file->size >= WORTH_DIVIDING || (int)files->len < ranks ? ranks : 1;
    }
    return files;
}

static bool scan_part(File *file, Delivery *delivery, GArray *notes)
{
    Scan *scan = scan_open(file->input, file->part, file->parts, delivery_send, delivery);
    delivery->undirected = file->input->hints.undirected == CHOICE_YES;
    while (scan_step(scan)) {
        progress_loading(input_name(file->input->path),
                         scan->parser.lines * (scan->reader.size ? file->parts : 1));
        bsp_poll();
    }
    for (guint i = 0; i < scan->parser.notes->len; i++)
        g_array_append_val(notes, ((Note){file->number, g_strdup(scan->parser.notes->pdata[i])}));
    file->error = g_strdup(scan_error(scan, &file->error_has_line));
    file->lines = scan->parser.lines;
    file->entries = scan->parser.entries;
    file->overran = scan->overran;
    file->stated_entries = scan->parser.dialect.entries;
    scan_close(scan);
    return !file->error && !file->overran;
}

/* The first trouble in the file is the one that counts, whichever rank came to one first. Returns
 * false if that is a quoted cell that reaches into the next part. */
static bool settle(const File *file)
{
    const char *name = input_name(file->input->path);
    int64_t own = 2 * (int64_t)file->part + file->overran;
    int64_t first = bsp_reduce_one(file->error || file->overran ? own : INT64_MAX, BSP_MIN);
    if (first != INT64_MAX && first % 2)
        return false;
    int64_t sums[] = {own <= first ? file->lines : 0, file->entries};
    bsp_reduce(sums, 2, BSP_SUM);
    if (own == first)
        vrt_fail(file->error_has_line ? g_strdup_printf("%s:%" PRId64, name, sums[0] + 1) : name,
                 "%s", file->error);
    if (first != INT64_MAX)
        bsp_reduce_one(0, BSP_SUM); /* never completes: the failure ends this rank */
    bool miscounted =
        file->part == 0 && file->stated_entries >= 0 && file->stated_entries != sums[1];
    if (miscounted)
        vrt_fail(name, "its header stands for %" PRId64 " entries, but it has %" PRId64 "%s",
                 file->stated_entries, sums[1],
                 sums[1] < file->stated_entries ? "; is it cut short?" : "");
    bsp_reduce_one(0, BSP_SUM);
    return true;
}

static void free_note(void *note)
{
    g_free(((Note *)note)->text);
}

/* Returns false if it must be done again, now that some files are known not to divide. */
static bool try_loading(Table *table, GArray *files, const GArray *inputs, bool digests)
{
    File *first = (File *)files->data, *end = first + files->len;
    g_autoptr(GArray) notes = g_array_new(FALSE, FALSE, sizeof(Note));
    Delivery delivery;
    bool going = true;
    g_array_set_clear_func(notes, free_note);
    delivery_begin(&delivery, table, digests);
    for (File *file = first; file < end; file++) {
        g_free(file->error);
        *file = (File){file->input, file->number, file->size,
                       file->part,  file->parts,  .stated_entries = -1};
        going = going && (file->part >= file->parts || scan_part(file, &delivery, notes));
    }
    bsp_end_superstep(NULL);
    for (File *file = first; file < end; file++)
        if (!settle(file)) {
            for (; file < end; file++)
                file->parts = 1;
            delivery.target->count = 0;
            return false;
        }
    notes_print(inputs, notes);
    return true;
}

void load_inputs(const GArray *inputs, bool digests)
{
    sample_choose_sharding(inputs);
    for (guint i = 0; i < table_registry()->len; i++) {
        Table *table = table_registry()->pdata[i];
        g_autoptr(GArray) files = files_of(table, inputs);
        while (files->len && !try_loading(table, files, inputs, digests))
            continue;
    }
    progress_phase("laying out the tables");
    layout_loaded_tables();
}
