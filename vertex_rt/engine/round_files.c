#include "vertex_rt/engine/round_files.h"

#include "vertex_rt/engine/pausing.h"
#include "vertex_rt/engine/state.h"
#include "vertex_rt/store/form.h"

/* The user's table, with all of its rounds. `column` has their numbers. */
typedef struct RoundFile {
    Table *table;
    int column;
    GHashTable *by_round; /* of an input: from a number to this rank's rows, without that column */
} RoundFile;

static RoundFile *round_file_new(Table *table, int column)
{
    return program_copy(&(RoundFile){table, column, NULL}, sizeof(RoundFile));
}

void vrt_rounds_in(VrtTable *round, const char *form, int column, VrtSpace *space, unsigned traits)
{
    Table *table = table_of_form(form, space, traits, table_of(round)->where);
    table->is_hidden = true;
    table_of(round)->rounds_in = round_file_new(table, column);
}

void vrt_rounds_out(VrtTable *round, const char *form, int column, VrtSpace *space, unsigned traits)
{
    Table *table = table_of_form(form, space, traits, table_of(round)->where);
    table->is_hidden = true;
    table_of(round)->rounds_out = round_file_new(table, column);
}

/* `row` starts with the key, if the table has one. */
static void send_whole_row(Table *table, const VrtValue *row)
{
    VrtVertex vertex = table->keyed ? vrt_vertex(&table->space->head, *row) : VRT_ONLY_VERTEX;
    vrt_send_row(&table->head, vertex, row + table->keyed);
}

static int64_t current_round(void)
{
    return *engine()->rounds[0];
}

/* ---- In ---- */

static void file_by_round(void *context, const VrtValue *row)
{
    const RoundFile *file = context;
    void *round = GINT_TO_POINTER((int)row[file->column].i);
    GArray *rows = g_hash_table_lookup(file->by_round, round);
    if (!rows) {
        rows = program_array(sizeof(VrtValue));
        g_hash_table_insert(file->by_round, round, rows);
    }
    for (int i = 0; i < table_arity(file->table); i++)
        if (i != file->column)
            g_array_append_val(rows, row[i]);
    g_array_append_val(rows, row[file->column]); /* so that no row is empty */
}

void round_files_open(VrtLoop *loop, Table *round)
{
    RoundFile *file = round->rounds_in;
    if (!file)
        return;
    vrt_seal(&file->table->head);
    vrt_loop_seeds(loop, &file->table->head, file->column);
    file->by_round = program_own(g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref);
    table_each_row(file->table, file_by_round, file);
}

static void give_rows(VrtTables *db)
{
    (void)db;
    for (guint i = 0; i < epoch()->derived->len; i++) {
        Table *round = ((Derived *)epoch()->derived->pdata[i])->table;
        const RoundFile *file = round->rounds_in;
        const GArray *rows =
            file ? g_hash_table_lookup(file->by_round, GINT_TO_POINTER((int)current_round()))
                 : NULL;
        for (guint at = 0; rows && at < rows->len; at += (guint)table_arity(file->table)) {
            vrt_enter_rule(round->where, &round->head);
            send_whole_row(round, &g_array_index(rows, VrtValue, at));
        }
    }
}

void round_files_give(void)
{
    bool takes_rows = false;
    for (guint i = 0; i < epoch()->derived->len; i++)
        takes_rows |= ((Derived *)epoch()->derived->pdata[i])->table->rounds_in != NULL;
    if (takes_rows && vrt_round_is_seeded(engine()->loop))
        vrt_each_rank(give_rows);
}

/* ---- Out ---- */

static void keep_row(void *context, const VrtValue *row)
{
    const RoundFile *file = context;
    VrtValue whole[MOST_COLUMNS];
    for (int i = 0; i < table_arity(file->table); i++)
        whole[i] = i == file->column ? VRT_I(current_round()) : *row++;
    send_whole_row(file->table, whole);
}

void round_files_keep(const Table *round)
{
    RoundFile *file = round->rounds_out;
    if (!file || !file->table->is_output)
        return;
    vrt_epoch(round->name, 0, &file->table->head);
    if (pausing_begin_call(NULL, false)) {
        vrt_enter_rule(round->where, &file->table->head);
        table_each_row(round, keep_row, file);
    }
    vrt_end_epoch();
}

void round_files_close(const Table *round)
{
    if (round->rounds_out)
        vrt_seal(&round->rounds_out->table->head);
}
