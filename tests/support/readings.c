#include "tests/support/readings.h"

void check_reading(const Reading *wanted)
{
    Input input = {table_of_types(wanted->types), scratch_file(wanted->name, wanted->text),
                   wanted->hints, .partitions = NULL};
    int size = (int)strlen(wanted->text);
    for (int parts = 1; parts <= size + 1; parts += parts < 3 ? 1 : MAX(size - 2, 1)) {
        g_autoptr(GString) notes = g_string_new(NULL);
        const char *rows = keep(scan_to_text(&input, parts, notes));
        bool fails = strstr(wanted->rows, "error ") != NULL;
        bool right =
            (fails ? g_str_has_prefix(rows, wanted->rows) : g_str_equal(rows, wanted->rows)) &&
            (fails || (wanted->note ? strstr(notes->str, wanted->note) != NULL : !notes->len));
        if (!EXPECT(right, "%s in %d parts:\n%s\ngave:\n%s\nnotes: %s", wanted->name, parts,
                    wanted->text, rows, notes->str))
            return;
    }
}
