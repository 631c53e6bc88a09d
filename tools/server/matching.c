#include "tools/server/matching.h"

#include "tools/compile/declaration.h"
#include "tools/server/client.h"
#include "tools/server/overview.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/io/typed_columns.h"

void matching_send_places(const Definition *table, const char *chosen, char *const *titles)
{
    const TableForm *form = table->form;
    const Table *columns = table_for_parser(declaration_of(form), VRT_LONG);
    guint count = g_strv_length((char **)titles);
    TypedColumn *given = program_allocate((count + 1) * sizeof *given);
    for (guint i = 0; i < count; i++)
        given[i] = (TypedColumn){titles[i] + (*titles[i] != 0), *titles[i] == 'n'};
    char **names =
        *chosen ? program_own(g_strsplit(chosen, ",", 0), (GDestroyNotify)g_strfreev) : NULL;
    int wanted = names ? (int)g_strv_length(names) : table_arity(columns);
    if (wanted > table_arity(columns) || wanted < table_required(columns))
        report_usage("%s has %d columns, but %d are chosen", form->name, table_arity(columns),
                     wanted);
    Parser *parser = program_allocate(sizeof *parser);
    parser_init(parser, columns, false, NULL, NULL);
    program_own(parser, (GDestroyNotify)parser_free);
    parser_set_arity(parser, wanted);
    if (!typed_columns_choose(parser, names, given, count))
        vrt_fail(NULL, "the data for %s: %s", form->name, parser->error);
    EACH (char, note, (guint)parser->arity < count ? parser->notes : NULL)
        client_note(program_own(
            g_strdup_printf("s2bsp: note: the data for %s %s\n", form->name, note), g_free));
    GPtrArray *cells = program_list();
    for (int column = 0; column < parser->arity; column++)
        g_ptr_array_add(
            cells, program_own(g_strdup_printf("%zu", parser->dialect.cell_of[column]), g_free));
    overview_send_cells("places", (const char *[]){"place", NULL}, cells);
}
