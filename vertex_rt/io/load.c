/* Each rank that has a file scans its own byte range of it. A file that cannot be divided goes to
 * one rank, and the next such file to the next. */
#include "vertex_rt/io/load.h"

#include "bsp/exchange.h"
#include "vertex_rt/base/progress.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/shortage.h"
#include "vertex_rt/io/arcs.h"
#include "vertex_rt/store/merge.h"

#include <inttypes.h>

enum { WORTH_DIVIDING = 1 << 20 }; /* bytes, where there are files enough for all ranks */

/* One rank's part of one file. */
typedef struct {
    const Input *input;
    int64_t number;
    int part, parts; /* there is nothing to read if `part` is not below `parts` */
    int64_t lines, entries;
    DoubtfulLines doubtful;
    bool overran, error_has_line, has_rows_for_lines, declares_vertices;
    char *error;
    int64_t stated_entries; /* -1 if its header states none */
} File;

/* Only its first reader can read a pipe. */
static GArray *files_of(const Table *table, const GArray *inputs)
{
    GArray *files = program_array(sizeof(File));
    for (guint i = 0; i < inputs->len; i++)
        if (g_array_index(inputs, Input, i).table == table)
            g_array_append_val(files,
                               ((File){.input = &g_array_index(inputs, Input, i), .number = i}));
    for (int i = 0; i < (int)files->len; i++) {
        File *file = &g_array_index(files, File, i);
        int64_t size = file->input->size;
        int readers = file->input->readers, place = input_reader(file->input);
        file->part =
            place < readers ? (place + readers - (size ? i % readers : 0)) % readers : readers;
        file->parts = size >= WORTH_DIVIDING || (int)files->len < readers ? readers : 1;
    }
    return files;
}

static void add_notes(GArray *notes, const File *file, const GPtrArray *texts)
{
    for (guint i = 0; i < texts->len; i++)
        g_array_append_val(notes, ((Note){file->number, g_strdup(texts->pdata[i])}));
}

static bool scan_part(File *file, Delivery *delivery, Census *census, GArray *notes)
{
    shortage_note_work("loading", input_name(file->input->path));
    g_autoptr(Scan) scan = scan_open(file->input, file->part, file->parts, delivery_send, delivery);
    guint declared = census->declared->len;
    scan->parser.census = census;
    scan->parser.may_lend_strings = true;
    census->numbered = MAX(census->numbered, scan->parser.dialect.vertices);
    while (scan_step(scan)) {
        progress_loading(input_name(file->input->path),
                         scan->parser.lines *
                             (scan->reader.size || scan->parquet ? file->parts : 1));
        bsp_poll();
    }
    add_notes(notes, file, scan->parser.notes);
    file->declares_vertices = scan->parser.dialect.vertices > 0 || census->declared->len > declared;
    file->doubtful = scan->parser.doubtful;
    file->error = program_own(g_strdup(scan_error(scan, &file->error_has_line)), g_free);
    file->lines = scan->parser.lines;
    file->has_rows_for_lines = scan->parquet != NULL;
    file->entries = scan->parser.entries;
    file->overran = scan->overran;
    file->stated_entries = scan->parser.dialect.entries;
    return !file->error && !file->overran;
}

/* The first trouble in the file is the one that counts, whichever rank came to one first. Returns
 * false if that is a quoted cell that reaches into the next part. */
static bool settle(const File *file, GArray *notes)
{
    const char *name = input_name(file->input->path);
    int64_t own = 2 * (int64_t)file->part + file->overran;
    int64_t first = bsp_reduce_one(file->error || file->overran ? own : INT64_MAX, BSP_MIN);
    if (first != INT64_MAX && first % 2)
        return false;
    int64_t sums[] = {own <= first ? file->lines : 0, file->entries, file->doubtful.skipped,
                      file->doubtful.read};
    bsp_reduce(sums, G_N_ELEMENTS(sums), BSP_SUM);
    g_autofree char *line = g_strdup_printf("%s%s%" PRId64, name,
                                            file->has_rows_for_lines ? ", row " : ":", sums[0] + 1);
    if (own == first)
        vrt_fail(file->error_has_line ? line : name, "%s", file->error);
    if (first != INT64_MAX)
        bsp_reduce_one(0, BSP_SUM); /* never completes: the failure ends this rank */
    bool miscounted =
        file->part == 0 && file->stated_entries >= 0 && file->stated_entries != sums[1];
    if (miscounted)
        vrt_fail(name, "its header stands for %" PRId64 " entries, but it has %" PRId64 "%s",
                 file->stated_entries, sums[1],
                 sums[1] < file->stated_entries ? "; is it cut short?" : "");
    bsp_reduce_one(0, BSP_SUM);
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    if (file->part == 0 && file->input->hints.comments == CHOICE_AUTO)
        doubtful_lines_note((DoubtfulLines){sums[2], sums[3]}, file->input->table, texts);
    add_notes(notes, file, texts);
    return true;
}

static void add_untouched(const Census *census, Delivery *delivery, const char *name)
{
    Parser *parser = program_allocate(sizeof *parser);
    parser_init(parser, delivery->table, false, delivery_send, delivery);
    program_own(parser, (GDestroyNotify)parser_free);
    delivery_go_on(delivery);
    for (int64_t vertex = bsp_rank(); vertex <= census->numbered; vertex += bsp_size())
        if (vertex && !census_has_touched(census, (uint64_t)vertex) &&
            !parser_add_numbered_vertex(parser, vertex))
            vrt_fail(name, "%s", parser->error);
    parser_flush(parser);
    delivery_end(delivery);
}

/* A table of one column gets the vertices that no edge touches, and any other a note. */
static void account_for_vertices(const GArray *files, Census *census, Delivery *delivery,
                                 GArray *notes)
{
    int64_t untouched = census_count_untouched(census), first = 0;
    if (!untouched)
        return;
    while (first < files->len && !g_array_index(files, File, first).declares_vertices)
        first++;
    const File *file = &g_array_index(files, File, bsp_reduce_one(first, BSP_MIN));
    if (table_arity(delivery->table) == 1)
        add_untouched(census, delivery, input_name(file->input->path));
    else if (bsp_rank() == 0)
        g_array_append_val(notes, ((Note){file->number, untouched_vertices_note(untouched)}));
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
    g_auto(Census) census = census_new();
    bool going = true;
    g_array_set_clear_func(notes, free_note);
    shortage_note_work("loading", input_name(first->input->path));
    delivery_begin(&delivery, table, digests);
    for (File *file = first; file < end; file++) {
        *file = (File){file->input, file->number, file->part, file->parts, .stated_entries = -1};
        going = going && (file->part >= file->parts || scan_part(file, &delivery, &census, notes));
    }
    delivery_end(&delivery);
    File *unsettled = first;
    while (unsettled < end && settle(unsettled, notes))
        unsettled++;
    for (File *file = unsettled; file < end; file++)
        file->parts = 1;
    if (unsettled < end) {
        delivery.target->count = 0;
    } else {
        account_for_vertices(files, &census, &delivery, notes);
        notes_print(inputs, notes);
    }
    return unsettled == end;
}

static void deliver_fed_rows(void *context, VrtValue *rows, size_t count)
{
    const Table *table = ((const Delivery *)context)->table;
    for (size_t i = 0; table->space->kind == SPACE_RANGE && i < count; i++)
        table_check_key(table, rows[i * (size_t)table_arity(table)], table->where);
    delivery_send(context, rows, count);
    bsp_poll();
}

/* A table without columns has at most one row, which is on rank 0 already. */
static void take_empty_row(void *table, VrtValue *rows, size_t count)
{
    (void)count;
    table_open(table);
    table_merge(table, VRT_ONLY_VERTEX, rows);
}

static void load_feed(const Feed *feed)
{
    Delivery delivery;
    if (!table_arity(feed->table)) {
        feed->read(feed->source, 1, take_empty_row, feed->table);
        return;
    }
    shortage_note_work("laying out", feed->table->name);
    delivery_begin(&delivery, feed->table, false);
    feed->read(feed->source, 1, deliver_fed_rows, &delivery);
    delivery_end(&delivery);
}

/* The rows have not been laid out yet, so the vertices that the copy mentions are numbered along
 * with all others. */
static void load_copy(Table *copy)
{
    const Table *source = copy->loaded_from;
    int arity = table_arity(copy);
    Delivery delivery;
    VrtValue rows[BATCH_VALUES], row[MOST_COLUMNS], *to = rows;
    shortage_note_work("laying out", copy->name);
    delivery_begin(&delivery, copy, false);
    for (VrtRow at = 0; at < source->count; at++) {
        table_read_row(source, table_vertex(source, at), at, row);
        for (int column = 0; column < arity; column++)
            *to++ = row[copy->loaded_order[column]];
        if (to + arity > rows + BATCH_VALUES || at + 1 == source->count) {
            delivery_send(&delivery, rows, (size_t)((to - rows) / arity));
            bsp_poll();
            to = rows;
        }
    }
    delivery_end(&delivery);
    copy->is_filled = true;
}

void load_inputs(const GArray *inputs, const GArray *feeds, bool digests)
{
    inputs = inputs_locate(inputs);
    for (guint i = 0; i < table_registry()->len; i++) {
        Table *table = table_registry()->pdata[i];
        if (digests || table->is_output)
            table->loaded_as = NULL;
    }
    sample_choose_sharding(inputs, feeds);
    for (guint i = 0; i < table_registry()->len; i++) {
        Table *table = table_registry()->pdata[i];
        GArray *files = files_of(table, inputs);
        while (files->len && !try_loading(table, files, inputs, digests))
            continue;
    }
    if (inputs->len)
        shortage_note_work("loading", inputs->len > 1 ? "the inputs"
                                                      : input_name(((Input *)inputs->data)->path));
    progress_phase("laying out the tables");
    for (guint i = 0; i < feeds->len; i++)
        load_feed(&g_array_index(feeds, Feed, i));
    for (guint i = 0; !digests && i < table_registry()->len; i++) {
        Table *table = table_registry()->pdata[i];
        if (table->loaded_from && !table->loaded_from->is_supplied && !table->space->is_lent)
            load_copy(table);
    }
    layout_loaded_tables();
}
