#include "vertex_rt/store/shortage.h"

#include "bsp/world.h"
#include "vertex_rt/store/table.h"

#include <stdio.h>

enum { NAMED_TABLES = 3, MEGABYTE = 1 << 20, LONGEST_PART = 1024 };

_Thread_local const char *vrt_running_rule;

static _Thread_local struct {
    const char *activity, *subject;
} work;

void shortage_note_work(const char *activity, const char *subject)
{
    work.activity = activity;
    work.subject = subject;
    vrt_running_rule = NULL;
}

/* Threads have about equal shares, and cannot look at each other's tables. */
static void name_largest_tables(char text[LONGEST_PART])
{
    const Table *largest[NAMED_TABLES] = {0};
    for (guint i = 0; i < table_registry()->len; i++) {
        const Table *table = table_registry()->pdata[i];
        for (int place = 0; place < NAMED_TABLES && table; place++)
            if (!largest[place] || table_bytes(table) > table_bytes(largest[place])) {
                const Table *smaller = largest[place];
                largest[place] = table;
                table = smaller;
            }
    }
    for (int place = 0, used = 0; place < NAMED_TABLES && largest[place]; place++) {
        size_t bytes = table_bytes(largest[place]);
        if (bytes && (!place || bytes >= MEGABYTE))
            used += snprintf(text + used, (size_t)(LONGEST_PART - used), "%s %.200s (%zu MB)",
                             place               ? ","
                             : bsp_threads() > 1 ? "; this thread's largest tables:"
                                                 : "; its largest tables:",
                             largest[place]->name, (bytes + MEGABYTE - 1) / MEGABYTE);
    }
}

void shortage_fail(const char *cause)
{
    char doing[LONGEST_PART] = "", tables[LONGEST_PART] = "";
    if (vrt_running_rule)
        snprintf(doing, sizeof doing, " in the rule at %s", vrt_running_rule);
    else if (work.activity)
        snprintf(doing, sizeof doing, " while %s %s", work.activity, work.subject);
    name_largest_tables(tables);
    vrt_fail(NULL, "%s is out of memory%s: it %s%s", bsp_who(), doing, cause, tables);
}
