/* Runs a short command on each host by itself, so that one that is silent holds up no other. */
#include "bsp/launcher.h"

#include <string.h>

enum { MOST_AT_ONCE = 64 };

/* `text` is the items of --hosts, or the lines of a host file, that name it. */
typedef struct {
    char *text, *name;
    GPid errand;
    bool succeeded;
} Host;

static void clear_host(void *host)
{
    g_free(((Host *)host)->text);
    g_free(((Host *)host)->name);
}

static GArray *hosts_of(BspLaunch launch)
{
    GArray *hosts = g_array_new(FALSE, FALSE, sizeof(Host));
    g_autofree char *text = g_strdup(launch.hosts);
    if (launch.hostfile)
        g_file_get_contents(launch.hostfile, &text, NULL, NULL);
    const char *separator = launch.hosts ? "," : "\n";
    g_auto(GStrv) entries = g_strsplit(text ? text : "", separator, -1);
    g_array_set_clear_func(hosts, clear_host);
    for (char **entry = entries; *entry; entry++) {
        size_t length = strcspn(g_strstrip(*entry), launch.hosts ? ":" : " \t#");
        if (!length || **entry == '^')
            continue;
        char *name = g_strndup(*entry, length);
        Host *host = (Host *)hosts->data;
        guint at = 0;
        while (at < hosts->len && !g_str_equal(host[at].name, name))
            at++;
        if (at == hosts->len) {
            g_array_append_val(hosts, ((Host){g_strdup(*entry), name, 0, false}));
            continue;
        }
        g_autofree char *earlier = host[at].text;
        host[at].text = g_strjoin(separator, earlier, *entry, NULL);
        g_free(name);
    }
    return hosts;
}

static GPid start_on(const char *host, const char *const *words, const char *input)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "mpirun", "-n", "1", "--host", host, NULL);
    g_strv_builder_addv(builder, (const char **)words);
    g_auto(GStrv) command = g_strv_builder_end(builder);
    return errand_start(command, input);
}

static GArray *run_on_each(BspLaunch launch, const char *const *words, const char *input)
{
    GArray *all = hosts_of(launch);
    Host *hosts = (Host *)all->data;
    for (guint first = 0; first < all->len; first += MOST_AT_ONCE) {
        gint64 deadline = errand_deadline(launch.patience);
        guint end = MIN(all->len, first + MOST_AT_ONCE);
        for (guint i = first; i < end; i++)
            hosts[i].errand = start_on(hosts[i].name, words, input);
        for (guint i = first; i < end; i++)
            hosts[i].succeeded = errand_succeeds(hosts[i].errand, deadline);
    }
    return all;
}

bool hosts_all_run(BspLaunch launch, const char *const *words, const char *input)
{
    g_autoptr(GArray) hosts = run_on_each(launch, words, input);
    for (guint i = 0; i < hosts->len; i++)
        if (!g_array_index(hosts, Host, i).succeeded)
            return false;
    return true;
}

BspLaunch hosts_first(BspLaunch launch)
{
    g_autoptr(GArray) hosts = hosts_of(launch);
    if (hosts->len) {
        launch.hosts = g_intern_string(g_array_index(hosts, Host, 0).name);
        launch.hostfile = NULL;
    }
    return launch;
}

bool hosts_include_this_one(BspLaunch launch)
{
    g_autoptr(GArray) hosts = hosts_of(launch);
    for (guint i = 0; i < hosts->len; i++)
        if (g_strv_contains((const char *const[]){"localhost", g_get_host_name(), NULL},
                            g_array_index(hosts, Host, i).name))
            return true;
    return false;
}

/* A host may be named several times. Returns -1 for a line with more than its name and slots. */
static int slots_of(const Host *host, BspLaunch launch)
{
    g_auto(GStrv) entries = g_strsplit(host->text, launch.hosts ? "," : "\n", -1);
    guint64 slots = 0, stated;
    for (char **entry = entries; *entry; entry++) {
        char *rest = *entry + strlen(host->name);
        rest[strcspn(rest, "#")] = '\0';
        const char *prefix = launch.hosts ? ":" : "slots=";
        if (!*g_strstrip(rest) && !launch.hosts && g_strv_length(entries) == 1)
            return 0;
        if (!*rest)
            stated = 1;
        else if (!g_str_has_prefix(rest, prefix) ||
                 !g_ascii_string_to_unsigned(rest + strlen(prefix), 10, 1, BSP_MAX_RANKS, &stated,
                                             NULL))
            return -1;
        slots += stated;
    }
    return (int)MIN(slots, BSP_MAX_RANKS);
}

int hosts_slots(BspLaunch launch)
{
    g_autoptr(GArray) hosts = hosts_of(launch);
    int slots = hosts->len > 1 ? slots_of(&g_array_index(hosts, Host, 0), launch) : -1;
    for (guint i = 1; i < hosts->len; i++)
        if (slots_of(&g_array_index(hosts, Host, i), launch) != slots)
            return -1;
    return slots;
}

static void append_item(GString *list, const char *separator, const char *item)
{
    g_string_append_printf(list, "%s%s", list->len ? separator : "", item);
}

char *hosts_drop_silent(BspLaunch *launch, bool *any_left)
{
    g_autoptr(GArray) hosts = run_on_each(*launch, (const char *const[]){"true", NULL}, NULL);
    g_autoptr(GString) kept = g_string_new(NULL);
    GString *dropped = g_string_new(NULL);
    for (const Host *host = (Host *)hosts->data; host && host < (Host *)hosts->data + hosts->len;
         host++)
        if (host->succeeded)
            append_item(kept, launch->hosts ? "," : "\n", host->text);
        else
            append_item(dropped, ", ", host->name);
    *any_left = kept->len || !dropped->len;
    g_autofree char *file =
        launcher_scratch ? g_build_filename(launcher_scratch, "hosts", NULL) : NULL;
    if (dropped->len && launch->hosts)
        launch->hosts = g_intern_string(kept->str);
    else if (dropped->len && file &&
             g_file_set_contents(file, g_string_append_c(kept, '\n')->str, -1, NULL))
        launch->hostfile = g_intern_string(file);
    return g_string_free(dropped, !dropped->len);
}
