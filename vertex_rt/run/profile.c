#include "vertex_rt/run/profile.h"

#include "bsp/exchange.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_TITLE = 320 };

static const double megabyte = 1 << 20;

typedef struct {
    double seconds, bytes;
    uint64_t rows, messages;
} Figures;

struct Account {
    const char *what; /* a rule's place, or some work */
    const Table *table;
    bool is_rule;
    Figures figures;
};

/* A line of the report. Those of rules are sorted by their line numbers, and come first. */
typedef struct {
    Figures figures;
    int64_t line;
    char title[LONGEST_TITLE];
} Entry;

_Thread_local bool vrt_profiling;
_Thread_local Account *profile_account;
_Thread_local uint64_t profile_hops;

static _Thread_local struct {
    GHashTable *accounts;
    size_t *bytes; /* the most of each table, by number */
    double since;
    uint64_t messages, hops;
} profile;

static guint hash_account(const void *account)
{
    return g_direct_hash(((const Account *)account)->what) ^
           g_direct_hash(((const Account *)account)->table);
}

static gboolean is_same_account(const void *a, const void *b)
{
    const Account *left = a, *right = b;
    return left->what == right->what && left->table == right->table;
}

static Account *account_for(Account wanted)
{
    Account *account = g_hash_table_lookup(profile.accounts, &wanted);
    if (!account)
        g_hash_table_add(profile.accounts, account = g_memdup2(&wanted, sizeof wanted));
    return account;
}

Account *profile_resume(Account *account)
{
    Account *before = profile_account;
    if (!vrt_profiling || account == before)
        return before;
    double now = bsp_now();
    if (before) {
        before->figures.seconds += now - profile.since;
        before->figures.messages += vrt_messages - profile.messages;
        before->figures.rows +=
            before->is_rule * (vrt_messages - profile.messages - (profile_hops - profile.hops));
    }
    profile.since = now;
    profile.messages = vrt_messages;
    profile.hops = profile_hops;
    profile_account = account;
    return before;
}

Account *profile_begin(const char *work, const Table *table)
{
    if (!vrt_profiling)
        return NULL;
    return profile_resume(account_for(
        (Account){work ? work : "starting and ending epochs", table, .is_rule = false}));
}

void vrt_profile_rule(const char *where, const VrtTable *head)
{
    if (profile_account->what != where || profile_account->table != (const Table *)head)
        profile_resume(account_for((Account){where, (const Table *)head, .is_rule = true}));
}

void profile_measure(const Table *table)
{
    if (vrt_profiling)
        profile.bytes[table->number] = MAX(profile.bytes[table->number], table_bytes(table));
}

void profile_start(void)
{
    profile.accounts = g_hash_table_new(hash_account, is_same_account);
    profile.bytes = g_new0(size_t, table_registry()->len);
    vrt_profiling = true;
    profile_begin(NULL, NULL);
    for (guint i = 0; i < table_registry()->len; i++)
        profile_measure(table_registry()->pdata[i]);
}

void profile_stop(void)
{
    profile_resume(NULL);
    vrt_profiling = false;
}

/* ---- The report ---- */

/* A table's memory is shared among its rules by the rows that they derived. */
static void share_memory(void)
{
    g_autofree double *rows = g_new0(double, table_registry()->len);
    g_autoptr(GList) accounts = g_hash_table_get_keys(profile.accounts);
    for (int pass = 0; pass < 2; pass++)
        for (GList *link = accounts; link; link = link->next) {
            Account *account = link->data;
            guint number = account->is_rule ? account->table->number : 0;
            if (account->is_rule && !pass)
                rows[number] += (double)account->figures.rows;
            else if (account->is_rule && account->figures.rows)
                account->figures.bytes =
                    (double)profile.bytes[number] * (double)account->figures.rows / rows[number];
        }
    for (guint i = 0; i < table_registry()->len; i++)
        if (!rows[i] && profile.bytes[i])
            account_for((Account){"holding", table_registry()->pdata[i], .is_rule = false})
                ->figures.bytes = (double)profile.bytes[i];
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
    g_snprintf(entry.title, sizeof entry.title, "%.*s%s%s", (int)(end - what), what,
               account->table ? " " : "", account->table ? account->table->name : "");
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

static void add_figures(Figures *sum, Figures more)
{
    *sum = (Figures){sum->seconds + more.seconds, sum->bytes + more.bytes, sum->rows + more.rows,
                     sum->messages + more.messages};
}

static void print_line(Figures figures, const char *title)
{
    fprintf(stderr, "%10.4f %13" PRIu64 " %13" PRIu64 " %9.1f  %s\n", figures.seconds / bsp_size(),
            figures.rows, figures.messages, figures.bytes / megabyte, title);
}

static void print_entries(GArray *entries, PhaseSeconds seconds)
{
    Figures all = {0}, sum = {0};
    g_array_sort(entries, compare_entries);
    fprintf(stderr, "%10s %13s %13s %9s\n", "seconds", "rows", "messages", "MB");
    for (const Entry *entry = (Entry *)entries->data, *end = entry + entries->len; entry < end;
         entry++) {
        add_figures(&sum, entry->figures);
        if (entry + 1 < end && !compare_entries(entry, entry + 1))
            continue;
        print_line(sum, entry->title);
        add_figures(&all, sum);
        sum = (Figures){0};
    }
    print_line(all, "compute, in all");
    fprintf(stderr, "%10.4f %39s%s\n%10.4f %39s%s\n", seconds.load, "", "load", seconds.write, "",
            "write");
}

void profile_print(PhaseSeconds seconds)
{
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    share_memory();
    g_autoptr(GList) accounts = g_hash_table_get_keys(profile.accounts);
    bsp_listen(1, receive_entries, entries);
    for (GList *link = accounts; link; link = link->next) {
        Entry entry = entry_of(link->data);
        memcpy(bsp_reserve(0, 0, sizeof entry), &entry, sizeof entry);
    }
    bsp_end_superstep(NULL);
    if (bsp_rank() == 0)
        print_entries(entries, seconds);
}
