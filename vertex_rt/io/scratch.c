#include "vertex_rt/io/scratch.h"

#include <glib.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct Entry {
    char *path;
    struct Entry *older;
} Entry;

static _Atomic(Entry *) newest;
static atomic_flag is_watching = ATOMIC_FLAG_INIT;

static void remove_all(void)
{
    for (const Entry *entry = newest; entry; entry = entry->older)
        if (unlink(entry->path) != 0)
            rmdir(entry->path);
}

void scratch_remove_now(void)
{
    remove_all();
    for (Entry *entry = atomic_exchange(&newest, NULL), *older; entry; entry = older) {
        older = entry->older;
        g_free(entry->path);
        g_free(entry);
    }
}

static void end_by_signal(int number)
{
    remove_all();
    raise(number);
}

/* A signal that the user has had ignored, as nohup does, stays so. */
static void watch_for_the_end(void)
{
    static const int signals[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM};
    struct sigaction action = {.sa_handler = end_by_signal, .sa_flags = SA_RESETHAND}, old;
    atexit(remove_all);
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        if (sigaction(signals[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(signals[i], &action, NULL);
}

void scratch_add(char *path)
{
    Entry *entry = g_new(Entry, 1);
    *entry = (Entry){path, newest};
    while (!atomic_compare_exchange_weak(&newest, &entry->older, entry))
        continue;
    if (!atomic_flag_test_and_set(&is_watching))
        watch_for_the_end();
}
