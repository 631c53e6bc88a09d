/* The comparison as text for a terminal. */
#include "tools/compare/compare.h"

#include <string.h>

static int column_width(const Comparison *comparison, int column)
{
    size_t width = strlen(column_titles[column]);
    for (int i = 0; i < comparison->count; i++) {
        g_autofree char *cell = cell_text(&comparison->variants[i], column);
        width = MAX(width, strlen(cell));
    }
    return (int)width;
}

void write_table(GString *out, const Comparison *comparison)
{
    for (int row = -1; row < comparison->count; row++) {
        g_string_append_printf(out, "%-8s", row < 0 ? "variant" : comparison->variants[row].name);
        for (int column = 0; column < COLUMN_COUNT; column++) {
            g_autofree char *cell = row < 0 ? g_strdup(column_titles[column])
                                            : cell_text(&comparison->variants[row], column);
            g_string_append_printf(out, "  %*s", column_width(comparison, column), cell);
        }
        g_string_append_c(out, '\n');
    }
    g_autofree char *verdict = verdict_text(comparison), *setting = setting_text(comparison);
    g_autoptr(GPtrArray) notes = mode_notes(comparison);
    g_string_append_printf(out, "\n%s\n%s\n", verdict, setting);
    for (guint i = 0; i < notes->len; i++)
        g_string_append_printf(out, "%s\n", (char *)notes->pdata[i]);
}
