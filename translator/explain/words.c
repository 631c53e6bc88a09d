/* Names, counts and paragraphs. */
#include "translator/explain/explainer.h"

#include <string.h>

enum { PAGE_WIDTH = 100, LABEL_WIDTH = 11 };

List *wrapped(const char *text, int width)
{
    List *lines = list_new();
    const char *start = text, *space = NULL;
    for (const char *at = text; *at; at++) {
        space = *at == ' ' ? at : space;
        if (space && at - start >= width) {
            list_add(lines, arena_text(start, (size_t)(space - start)));
            start = space + 1;
            space = NULL;
        }
    }
    list_add(lines, start);
    return lines;
}

void add_item(List *lines, int indent, const char *label, const char *text)
{
    int margin = *label ? LABEL_WIDTH : 0;
    const List *parts = wrapped(text, PAGE_WIDTH - indent - margin);
    FOR_EACH (char, part, parts)
        list_add(lines,
                 arena_printf("%*s%-*s%s", indent, "", margin, part_index ? "" : label, part));
}

const char *count_text(int count, const char *noun)
{
    return arena_printf("%d %s%s", count, noun, count == 1 ? "" : "s");
}

const char *table_names(const List *tables)
{
    List *names = list_new();
    FOR_EACH (Table, table, tables)
        list_add(names, table->name);
    return list_join(names, ", ");
}
