#include "tools/server/overview.h"

#include "tools/server/client.h"
#include "tools/server/inputs.h"
#include "tools/server/kept.h"
#include "tools/server/statements.h"
#include "vertex_rt/base/shard.h"

void overview_send_cells(const char *title, const char *const *names, const GPtrArray *cells)
{
    S2bspColumn columns[MOST_ROW_COLUMNS];
    guint width = g_strv_length((char **)names), count = cells->len / width;
    for (guint c = 0; c < width; c++) {
        GString *bytes = program_string();
        int64_t *offsets = program_allocate((count + 1) * sizeof *offsets);
        for (guint row = 0; row < count; row++)
            offsets[row + 1] = (int64_t)g_string_append(bytes, cells->pdata[row * width + c])->len;
        columns[c] = (S2bspColumn){names[c], S2BSP_STRING, bytes->str, offsets};
    }
    Message *result = program_own(PROGRAM_NEW(Message, 0), (GDestroyNotify)message_free);
    *result = message_new(MESSAGE_RESULT);
    message_add_text(result, title);
    message_add_rows(result, columns, (int)width, count);
    client_send(result);
}

static char *columns_of(const TableForm *form)
{
    static const char *const types[] = {"int", "long", "float", "double", "String"};
    GString *text = g_string_new(NULL);
    for (int c = 0; form->columns[c]; c++)
        g_string_append_printf(text, "%s%s %s", c ? ", " : "",
                               types[strchr(TYPE_LETTERS, form->types[c]) - TYPE_LETTERS],
                               form->columns[c]);
    return g_string_free(text, FALSE);
}

static void add_table(GPtrArray *cells, const Definition *table)
{
    static const char *const sources[2][2] = {{"nothing", "rules"}, {"input", "input and rules"}};
    int64_t rows =
        has_rules(table) || table->form->aggregate ? kept_rows(table) : inputs_rows(table);
    g_ptr_array_add(cells, g_strdup(table->name));
    g_ptr_array_add(cells, columns_of(table->form));
    g_ptr_array_add(cells, g_strdup(sources[inputs_exist(table)][has_rules(table)]));
    g_ptr_array_add(cells, rows < 0 ? g_strdup("") : g_strdup_printf("%" G_GINT64_FORMAT, rows));
}

void overview_send_tables(void)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    statements_watch_includes();
    kept_sweep();
    EACH (Definition, table, book_all())
        if (table->kind == DEFINES_TABLE && !table->is_dropped)
            add_table(cells, table);
    overview_send_cells("tables", (const char *[]){"table", "columns", "from", "rows", NULL},
                        cells);
}

void overview_send_names(void)
{
    GPtrArray *cells = program_list();
    EACH (Definition, named, book_all())
        if (named->kind <= DEFINES_CONSTANT && !named->is_dropped) {
            g_ptr_array_add(cells, (char *)(named->kind == DEFINES_TABLE ? "table" : "constant"));
            g_ptr_array_add(cells, named->name);
        }
    overview_send_cells("names", (const char *[]){"kind", "name", NULL}, cells);
}

static void add_mention(GPtrArray *cells, const char *role, char *name)
{
    g_ptr_array_add(cells, (char *)role);
    g_ptr_array_add(cells, name);
}

void overview_send_outline(const GPtrArray *statements)
{
    GPtrArray *cells = program_list();
    EACH (Statement, statement, statements) {
        if (statement->kind == STATEMENT_TABLE || statement->kind == STATEMENT_RULE)
            add_mention(cells, statement->kind == STATEMENT_RULE ? "derives" : "declares",
                        statement->name);
        EACH (char, name, statement->tables)
            add_mention(cells, "reads", name);
    }
    overview_send_cells("outline", (const char *[]){"role", "table", NULL}, cells);
}

void overview_send_lines(const char *title, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    GPtrArray *cells = program_list();
    for (char **line = lines; *line && (line[1] || **line); line++)
        g_ptr_array_add(cells, *line);
    overview_send_cells(title, (const char *[]){"line", NULL}, cells);
}
