/* Resolves addresses once. Each new proxy asks its owner for the owner's vertex number, so that
 * later messages carry that number and their receiver needs no hash look-up. */
#include "vertex_rt/store/link.h"

#include "bsp/exchange.h"
#include "vertex_rt/base/wire.h"
#include "vertex_rt/store/space.h"

enum { ASK, ANSWER, LEVELS };

static void add_to_border(Border *border, VrtVertex vertex)
{
    array_ensure(&border->mirrored, border->mirrored_count + 1);
    ((VrtVertex *)border->mirrored.data)[border->mirrored_count++] = vertex;
}

/* A question is the space above the proxy's number, then the id. The answer repeats the first word
 * and adds the owner's number. */
static void receive(void *context, int level, int source, const void *batch, size_t size)
{
    (void)context;
    for (const VrtValue *from = batch, *end = from + size / sizeof *from; from < end;) {
        VrtValue proxy = *from++;
        Space *space = space_registry()->pdata[(uint64_t)proxy.i >> 32];
        if (level == ANSWER) {
            space_home(space, (VrtVertex)proxy.i)->vertex = (VrtVertex)from++->i;
            continue;
        }
        VrtVertex vertex = vrt_vertex(&space->head, wire_take_value(&from, space->of_strings));
        if (!space->has_borders)
            add_to_border(space_border(space, source), vertex);
        VrtValue *to = bsp_reserve(ANSWER, source, 2 * sizeof *to);
        to[0] = proxy;
        to[1] = VRT_I(vertex);
    }
}

static void ask_for_new_proxies(Space *space)
{
    for (; space->linked < space->count; space->linked++) {
        VrtVertex proxy = space->linked;
        if (space_owns(space, proxy))
            continue;
        VrtValue id = space->head.ids[proxy];
        size_t words = 1 + wire_value_words(id, space->of_strings);
        VrtValue *to = bsp_reserve(ASK, space_home(space, proxy)->rank, words * sizeof *to);
        *to = VRT_I((int64_t)((uint64_t)space->number << 32 | proxy));
        wire_put_value(to + 1, id, space->of_strings);
    }
}

void link_proxies(void)
{
    if (bsp_size() == 1)
        return;
    bsp_listen(LEVELS, receive, NULL);
    for (guint i = 0; i < space_registry()->len; i++)
        ask_for_new_proxies(space_registry()->pdata[i]);
    bsp_end_superstep(NULL);
    for (guint i = 0; i < space_registry()->len; i++)
        ((Space *)space_registry()->pdata[i])->has_borders = true;
}
