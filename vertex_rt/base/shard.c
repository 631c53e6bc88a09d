#include "vertex_rt/base/shard.h"

#include "vertex_rt/base/pages.h"
#include "vertex_rt/base/strings.h"
#include "vertex_rt/s2bsp.h"

_Thread_local Shard *shard;

/* Generated C uses these by name, so they cannot be in the shard. */
_Thread_local uint64_t vrt_messages;
_Thread_local const char *vrt_running_rule;
_Thread_local bool vrt_profiling;

typedef struct {
    Owned head;
    void *thing;
    GDestroyNotify destroy;
} Thing;

Shard *shard_create(void)
{
    Shard *created = g_new0(Shard, 1);
    created->pages = pages_create();
    created->strings = strings_create();
    return created;
}

void shard_enter(Shard *entered)
{
    shard = entered;
}

Shard *shard_enter_new(void)
{
    return shard = shard_create();
}

void shard_end_program(void)
{
    for (Owned *owned; (owned = shard->program.newest);) {
        program_disown(owned);
        owned->destroy(owned);
    }
    shard->program = (ProgramState){0};
    vrt_messages = 0;
    vrt_running_rule = NULL;
    vrt_profiling = false;
}

void shard_destroy(void)
{
    shard_end_program();
    strings_destroy(shard->strings);
    pages_destroy(shard->pages);
    g_clear_pointer(&shard, g_free);
}

void program_adopt(Owned *owned)
{
    owned->older = shard_here()->program.newest;
    owned->newer = NULL;
    if (owned->older)
        owned->older->newer = owned;
    shard->program.newest = owned;
}

void program_disown(Owned *owned)
{
    if (owned->older)
        owned->older->newer = owned->newer;
    *(owned->newer ? &owned->newer->older : &shard->program.newest) = owned->older;
}

static void destroy_thing(Owned *owned)
{
    Thing *thing = (Thing *)owned;
    thing->destroy(thing->thing);
    g_free(thing);
}

void *program_own(void *thing, GDestroyNotify destroy)
{
    Thing *owned = g_new(Thing, 1);
    *owned = (Thing){{.destroy = destroy_thing}, thing, destroy};
    program_adopt(&owned->head);
    return thing;
}

void program_release(void *thing)
{
    Owned *owned = shard->program.newest;
    while (owned->destroy != destroy_thing || ((Thing *)owned)->thing != thing)
        owned = owned->older;
    program_disown(owned);
    destroy_thing(owned);
}

void *program_copy(const void *bytes, size_t size)
{
    return program_own(g_memdup2(bytes, size), g_free);
}

void *program_allocate(size_t size)
{
    return program_own(g_malloc0(size), g_free);
}

GPtrArray *program_list(void)
{
    return program_own(g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref);
}

GArray *program_array(size_t width)
{
    return program_own(g_array_new(FALSE, TRUE, (guint)width), (GDestroyNotify)g_array_unref);
}

static void free_text(void *text)
{
    g_string_free(text, TRUE);
}

GString *program_string(void)
{
    return program_own(g_string_new(NULL), free_text);
}
