#include "tools/bench/bench.h"

#include <stdio.h>
#include <stdlib.h>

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

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double median(double *values, int count)
{
    qsort(values, (size_t)count, sizeof *values, compare_doubles);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

char *capture_words(char **words)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *messages = NULL;
    char *output;
    int status;
    if (!g_spawn_sync(NULL, words, NULL, G_SPAWN_DEFAULT, NULL, NULL, &output, &messages, &status,
                      &error))
        die("%s", error->message);
    if (status != 0)
        die("this failed: %s\n%s", g_strjoinv(" ", words), messages);
    return output;
}

char *capture(const char *first, ...)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    va_list rest;
    va_start(rest, first);
    for (const char *word = first; word; word = va_arg(rest, const char *))
        g_ptr_array_add(words, (char *)word);
    va_end(rest);
    g_ptr_array_add(words, NULL);
    return capture_words((char **)words->pdata);
}
