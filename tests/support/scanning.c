#include "tests/support/scanning.h"

#include "vertex_rt/base/number.h"

#include <inttypes.h>

Table *table_of_types(const char *types)
{
    static const char *const names[] = {"s", "t", "w", "x"};
    static const char letters[] = "ilfds";
    VrtTable *table =
        vrt_table("T", vrt_hashed_space(*types == 's' ? VRT_STRING : VRT_LONG), VRT_SORTED, "test");
    vrt_key(table, names[0], (VrtType)(strchr(letters, *types) - letters));
    for (size_t i = 1; i < G_N_ELEMENTS(names) && types[i]; i++)
        vrt_column(table, names[i], (VrtType)(strchr(letters, types[i]) - letters), NULL);
    return table_of(table);
}

typedef struct {
    const Table *table;
    GString *text;
} Printer;

static void print_rows(void *context, VrtValue *rows, size_t count)
{
    const Printer *printer = context;
    char number[LONGEST_NUMBER];
    for (size_t i = 0, arity = (size_t)table_arity(printer->table); i < count * arity; i++) {
        VrtType type = table_column(printer->table, (int)(i % arity))->type;
        if (type == VRT_STRING)
            g_string_append(printer->text, rows[i].s->bytes);
        else
            g_string_append_len(printer->text, number,
                                (gssize)format_number(number, rows[i], type));
        g_string_append_c(printer->text, (i + 1) % arity ? '|' : '\n');
    }
}

char *scan_to_text(const Input *input, int parts, GString *notes)
{
    Printer printer = {input->table, g_string_new(NULL)};
    int64_t lines = 0;
    DoubtfulLines doubtful = {0};
    bool overran = false, failed = false, has_line;
    for (int part = 0; part < parts && !failed && !overran; part++) {
        Scan *scan = scan_open(input, part, parts, print_rows, &printer);
        while (scan_step(scan))
            continue;
        const char *error = scan_error(scan, &has_line);
        lines += scan->parser.lines;
        overran = scan->overran;
        if ((failed = error != NULL))
            g_string_append_printf(printer.text, "error %" PRId64 ": %s", has_line ? lines + 1 : 0,
                                   error);
        doubtful.skipped += scan->parser.doubtful.skipped;
        doubtful.read += scan->parser.doubtful.read;
        if (part + 1 == parts && !input->hints.comments)
            doubtful_lines_note(doubtful, input->table, scan->parser.notes);
        for (guint i = 0; i < scan->parser.notes->len; i++)
            g_string_append_printf(notes, "%s\n", (char *)scan->parser.notes->pdata[i]);
        scan_close(scan);
    }
    if (!overran)
        return g_string_free(printer.text, FALSE);
    g_string_free(printer.text, TRUE);
    return scan_to_text(input, 1, notes);
}
