#include "tools/server/modules.h"

#include "tools/compile/cache.h"
#include "tools/server/checks.h"
#include "tools/server/inputs.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"

#include <unistd.h>

enum { MOST_MODULES = 128 };

typedef struct {
    CompiledModule module;
    char *key;
} Remembered;

static GQueue remembered = G_QUEUE_INIT; /* the first was used last */

static void forget(Remembered *old)
{
    g_clear_pointer(&old->module.inventory, inventory_free);
    g_free(old->module.messages);
    g_free(old->module.code);
    g_free(old->module.path);
    g_free(old->key);
    g_free(old);
}

static char *key_of(const Listing *listing, TranslateOptions options)
{
    g_autoptr(GChecksum) hash = g_checksum_new(G_CHECKSUM_SHA256);
    const char *const *lists[] = {options.inputs, options.undirected, options.outputs,
                                  checks_named_scopes()};
    const Definition *includes = book_find(DEFINES_INCLUDES, "");
    Moment included = includes && strstr(listing->text->str, "include") ? includes->changed : 0;
    g_checksum_update(hash, (const guchar *)&included, sizeof included);
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        for (const char *const *name = lists[i]; *name; name++) /* the outermost scope is "" */
            g_checksum_update(hash, (const guchar *)*name, (gssize)strlen(*name) + 1);
        g_checksum_update(hash, (const guchar *)"\n", 1);
    }
    for (const char *const *name = options.inputs; *name; name++) {
        guchar absent = (guchar)inputs_absent_columns(book_find(DEFINES_TABLE, *name));
        g_checksum_update(hash, &absent, 1);
    }
    g_checksum_update(hash, (const guchar *)listing->text->str, (gssize)listing->text->len);
    return g_strdup(g_checksum_get_string(hash));
}

static int compare_keys(const void *old, const void *key)
{
    return strcmp(((const Remembered *)old)->key, key);
}

/* Someone may have emptied the cache's folder. */
static Remembered *take_remembered(const char *key)
{
    GList *link = g_queue_find_custom(&remembered, key, compare_keys);
    Remembered *old = link ? link->data : NULL;
    if (link)
        g_queue_delete_link(&remembered, link);
    if (old && old->module.path && access(old->module.path, R_OK) != 0)
        g_clear_pointer(&old, forget);
    return old;
}

CompiledModule *modules_translate(const Listing *listing, TranslateOptions options)
{
    g_autofree char *key = key_of(listing, options);
    Remembered *found = take_remembered(key);
    if (!found) {
        Translation *translation = (Translation *)translate_listing(listing, TRANSLATE_C, options);
        Inventory *inventory =
            translation->output ? g_steal_pointer(&translation->inventory) : NULL;
        found = g_new(Remembered, 1);
        *found = (Remembered){{inventory, g_strdup(inventory ? "" : translation->messages),
                               g_steal_pointer(&translation->output), NULL},
                              g_steal_pointer(&key)};
    }
    g_queue_push_head(&remembered, found);
    if (remembered.length > MOST_MODULES)
        forget(g_queue_pop_tail(&remembered));
    return &found->module;
}

void modules_compile(CompiledModule *first, CompiledModule *second)
{
    CompiledModule *modules[] = {first, second};
    const char *codes[G_N_ELEMENTS(modules)];
    int count = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(modules); i++)
        if (modules[i] && modules[i]->code)
            codes[count] = modules[i]->code, modules[count++] = modules[i];
    char *const *paths = count ? cache_modules(codes, count) : NULL;
    for (int i = 0; i < count; i++) {
        modules[i]->path = g_strdup(paths[i]);
        g_clear_pointer(&modules[i]->code, g_free);
    }
}

Bytes modules_bytes(const CompiledModule *module)
{
    g_autoptr(GError) error = NULL;
    char *bytes;
    gsize size;
    if (!g_file_get_contents(module->path, &bytes, &size, &error))
        vrt_fail(NULL, "%s", error->message);
    return (Bytes){program_own(bytes, g_free), size};
}
