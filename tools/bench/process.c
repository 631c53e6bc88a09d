/* Child processes, and the small helpers that every section uses. */
#include "tools/bench/bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>

char *text(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *formatted = g_strdup_vprintf(format, values);
    va_end(values);
    return (char *)g_intern_string(formatted);
}

void die(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    fprintf(stderr, "bench: error: %s\n", g_strdup_vprintf(format, values));
    va_end(values);
    exit(1);
}

double now(void)
{
    return (double)g_get_monotonic_time() / 1e6;
}

bool is_wanted(const char *title)
{
    return !settings.only || strcasestr(title, settings.only);
}

double number_after(const char *output, const char *label)
{
    const char *at = strstr(output, label);
    if (!at)
        die("expected '%s' in this output:\n%s", label, output);
    return strtod(at + strlen(label), NULL);
}

void add_words(GPtrArray *command, Words words)
{
    for (; *words; words++)
        g_ptr_array_add(command, (char *)*words);
}

/* Open descriptors let GLib spawn without fork(), whose time grows with the graphs in memory. */
static char *capture_stream(Words words, bool of_messages)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *output = NULL, *messages = NULL;
    int status;
    if (!g_spawn_sync(NULL, (char **)words, NULL,
                      G_SPAWN_LEAVE_DESCRIPTORS_OPEN | G_SPAWN_SEARCH_PATH, NULL, NULL, &output,
                      &messages, &status, &error))
        die("%s", error->message);
    if (status != 0)
        die("this failed: %s\n%s", g_strjoinv(" ", (char **)words), messages);
    return of_messages ? g_steal_pointer(&messages) : g_steal_pointer(&output);
}

char *capture(Words words)
{
    return capture_stream(words, false);
}

char *capture_messages(Words words)
{
    return capture_stream(words, true);
}

/* Linux starts a child's peak memory at its parent's, which here holds whole graphs. So a fresh
 * copy of the benchmark starts the command, and adds the figures to its output. */
char *capture_measured(Words words, Figures *figures)
{
    g_autoptr(GPtrArray) command = g_ptr_array_new();
    add_words(command, WORDS(settings.self, PEAK_OPTION));
    add_words(command, words);
    g_ptr_array_add(command, NULL);
    char *output = capture((Words)command->pdata);
    *figures = (Figures){.wall = number_after(output, "Wall seconds:"),
                         .peak_mb = number_after(output, "Peak bytes:") / 1e6};
    *g_strrstr(output, "Wall seconds:") = '\0';
    return output;
}

int print_peak_of(char **words)
{
    g_autoptr(GError) error = NULL;
    struct rusage usage;
    GPid child;
    int status;
    double start = now();
    if (!g_spawn_async(NULL, words, NULL, G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, &child, &error))
        die("%s", error->message);
    if (wait4(child, &status, 0, &usage) != child)
        die("cannot wait for %s", words[0]);
    printf("Wall seconds: %f\nPeak bytes: %ld\n", now() - start, usage.ru_maxrss * 1024);
    return status != 0;
}
