#include "vertex_rt/run/profile.h"

#include "bsp/exchange.h"
#include "vertex_rt/base/report.h"

#include <inttypes.h>
#include <string.h>

enum { LONGEST_TITLE = 320 };

static const double megabyte = 1 << 20;

/* A line of the report. Those of rules are sorted by their line numbers, and come first. */
typedef struct {
    Charges figures;
    int64_t line;
    char title[LONGEST_TITLE];
} Entry;

/* ---- The report ---- */

/* A table's memory is shared among its rules by the rows that they derived. */
static void share_memory(void)
{
    g_autofree double *rows = g_new0(double, table_registry()->len);
    g_autoptr(GList) accounts = g_hash_table_get_keys(profile_accounts()->all);
    for (int pass = 0; pass < 2; pass++)
        for (GList *link = accounts; link; link = link->next) {
            Account *account = link->data;
            guint number = account->is_rule ? account->table->number : 0;
            if (account->is_rule && !pass)
                rows[number] += (double)account->figures.rows;
            else if (account->is_rule && account->figures.rows)
                account->figures.bytes = (double)profile_accounts()->bytes[number] *
                                         (double)account->figures.rows / rows[number];
        }
    for (guint i = 0; i < table_registry()->len; i++)
        if (!rows[i] && profile_accounts()->bytes[i])
            profile_account_for((Account){"holding", table_registry()->pdata[i], .is_rule = false})
                ->figures.bytes = (double)profile_accounts()->bytes[i];
}

/* A rule's place is "file:line:column". */
static Entry entry_of(const Account *account)
{
    Entry entry = {account->figures, INT64_MAX, ""};
    const char *what = account->what, *end = what + strlen(what);
    if (account->is_rule) {
        end = strrchr(what, ':');
        const char *line = memrchr(what, ':', (size_t)(end - what)), *slash = strrchr(what, '/');
        entry.line = g_ascii_strtoll(line + 1, NULL, 10);
        what = slash ? slash + 1 : what;
    }
    const Table *table = account->table;
    bool is_answer = table && table->is_printed && table->traits & VRT_NO_OUTPUT &&
                     g_str_has_suffix(table->name, "_query");
    g_snprintf(entry.title, sizeof entry.title, "%.*s%s%s", (int)(end - what), what,
               table ? " " : "",
               is_answer ? "the answer"
               : table   ? table->name
                         : "");
    return entry;
}

static void receive_entries(void *entries, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    g_array_append_vals(entries, batch, (guint)(size / sizeof(Entry)));
}

static int compare_entries(const void *a, const void *b)
{
    const Entry *left = a, *right = b;
    return left->line != right->line ? (left->line > right->line) - (left->line < right->line)
                                     : strcmp(left->title, right->title);
}

static void add_figures(Charges *sum, Charges more)
{
    *sum = (Charges){sum->seconds + more.seconds, sum->bytes + more.bytes, sum->rows + more.rows,
                     sum->messages + more.messages};
}

static void print_line(GString *text, Charges figures, const char *title)
{
    g_string_append_printf(text, "%10.4f %13" PRIu64 " %13" PRIu64 " %9.1f  %s\n",
                           figures.seconds / bsp_size(), figures.rows, figures.messages,
                           figures.bytes / megabyte, title);
}

static void print_entries(GArray *entries, PhaseSeconds seconds)
{
    g_autoptr(GString) text = g_string_new(NULL);
    Charges all = {0}, sum = {0};
    g_array_sort(entries, compare_entries);
    g_string_append_printf(text, "%10s %13s %13s %9s\n", "seconds", "rows", "messages", "MB");
    for (const Entry *entry = (Entry *)entries->data, *end = entry + entries->len; entry < end;
         entry++) {
        add_figures(&sum, entry->figures);
        if (entry + 1 < end && !compare_entries(entry, entry + 1))
            continue;
        print_line(text, sum, entry->title);
        add_figures(&all, sum);
        sum = (Charges){0};
    }
    print_line(text, all, "compute, in all");
    g_string_append_printf(text, "%10.4f %39s%s\n%10.4f %39s%s\n", seconds.load, "", "load",
                           seconds.write, "", "write");
    report_lines(text->str);
}

void profile_print(PhaseSeconds seconds)
{
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    share_memory();
    g_autoptr(GList) accounts = g_hash_table_get_keys(profile_accounts()->all);
    bsp_listen(1, receive_entries, entries);
    for (GList *link = accounts; link; link = link->next) {
        Entry entry = entry_of(link->data);
        memcpy(bsp_reserve(0, 0, sizeof entry), &entry, sizeof entry);
    }
    bsp_end_superstep(NULL);
    if (bsp_rank() == 0)
        print_entries(entries, seconds);
}
