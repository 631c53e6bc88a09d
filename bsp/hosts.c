/* Finds out which hosts still answer, by having mpirun start `true` on each. */
#include "bsp/launcher.h"

#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_AT_ONCE = 64, POLL_MICROSECONDS = 20000 };

/* An item of --hosts, or a line of a host file. */
typedef struct {
    const char *text;
    char *name; /* NULL for a comment */
    GPid probe;
    bool answers;
} Entry;

static char **read_entries(const BspLaunch *launch)
{
    g_autofree char *text = NULL;
    if (launch->hosts)
        return g_strsplit(launch->hosts, ",", -1);
    return g_strsplit(g_file_get_contents(launch->hostfile, &text, NULL, NULL) ? text : "", "\n",
                      -1);
}

static char *name_in(const char *entry, bool of_list)
{
    const char *start = entry + strspn(entry, " \t");
    size_t length = strcspn(start, of_list ? ":" : " \t\r#");
    return length && *start != '^' ? g_strndup(start, length) : NULL;
}

static void lead_group(void *unused)
{
    (void)unused;
    setpgid(0, 0);
}

static void start_probe(Entry *entry)
{
    const char *command[] = {"mpirun", "-n", "1", "--host", entry->name, "true", NULL};
    if (entry->name)
        g_spawn_async(NULL, (char **)command, NULL,
                      G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL |
                          G_SPAWN_STDERR_TO_DEV_NULL,
                      lead_group, NULL, &entry->probe, NULL);
}

static void await_probe(Entry *entry, gint64 deadline)
{
    int status = 0;
    while (entry->probe && waitpid(entry->probe, &status, WNOHANG) == 0) {
        if (g_get_monotonic_time() > deadline)
            kill(-entry->probe, SIGKILL);
        g_usleep(POLL_MICROSECONDS);
    }
    entry->answers = !entry->name || (entry->probe && status == 0);
}

static void probe_all(Entry *entries, guint count, double patience)
{
    for (guint first = 0; first < count; first += MOST_AT_ONCE) {
        gint64 deadline = g_get_monotonic_time() + (gint64)(MIN(patience, 1e6) * G_USEC_PER_SEC);
        guint end = MIN(count, first + MOST_AT_ONCE);
        for (guint i = first; i < end; i++)
            start_probe(&entries[i]);
        for (guint i = first; i < end; i++)
            await_probe(&entries[i], deadline);
    }
}

static void append_item(GString *list, const char *separator, const char *item)
{
    g_string_append_printf(list, "%s%s", list->len ? separator : "", item);
}

char *hosts_drop_silent(BspLaunch *launch, const char *scratch, bool *any_left)
{
    *any_left = true;
    if (!launch->hosts && !launch->hostfile)
        return NULL;
    g_auto(GStrv) texts = read_entries(launch);
    guint count = g_strv_length(texts);
    g_autofree Entry *entries = g_new(Entry, count);
    g_autoptr(GString) kept = g_string_new(NULL);
    GString *dropped = g_string_new(NULL);
    for (guint i = 0; i < count; i++)
        entries[i] = (Entry){.text = texts[i], .name = name_in(texts[i], launch->hosts)};
    probe_all(entries, count, launch->patience);
    for (guint i = 0; i < count; g_free(entries[i++].name))
        if (!entries[i].answers)
            append_item(dropped, ", ", entries[i].name);
        else if (entries[i].name)
            append_item(kept, launch->hosts ? "," : "\n", entries[i].text);
    *any_left = kept->len > 0;
    g_autofree char *file = scratch ? g_build_filename(scratch, "hosts", NULL) : NULL;
    if (dropped->len && launch->hosts)
        launch->hosts = g_intern_string(kept->str);
    else if (dropped->len && file &&
             g_file_set_contents(file, g_string_append_c(kept, '\n')->str, -1, NULL))
        launch->hostfile = g_intern_string(file);
    return g_string_free(dropped, !dropped->len);
}
