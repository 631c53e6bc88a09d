#include "vertex_rt/engine/spread_hubs.h"

#include "bsp/exchange.h"
#include "vertex_rt/engine/mail.h"

typedef struct {
    uint64_t table;
    VrtVertex hub, proxy; /* as its owner and the sender number it */
} Report;

typedef struct {
    const Table *edges;
    VrtVertex hub;
    Home home;
    bool has_value;
    VrtValue value;
} HubMirror;

typedef struct Hubs {
    GArray *mirrors; /* of the own hubs */
    VrtHop *hop;
} Hubs;

PROGRAM_PART(Hubs, hubs, .mirrors = program_array(sizeof(HubMirror)))

static Derived *only_derived(void)
{
    return epoch()->derived->pdata[0];
}

static void run_at_mirror(VrtTables *db, VrtVertex mirror, const VrtValue *value)
{
    only_derived()->compute(db, mirror, mirror, *value);
}

static void receive_reports(void *mirrors, int level, int source, const void *batch, size_t size)
{
    (void)level;
    for (const Report *at = batch, *end = at + size / sizeof *at; at < end; at++)
        g_array_append_val(mirrors, ((HubMirror){table_registry()->pdata[at->table], at->hub,
                                                 .home = {source, at->proxy}}));
}

static void report_mirrors(const Table *edges)
{
    const Space *space = edges->space;
    for (VrtVertex proxy = space->own_end; proxy < space->proxy_end; proxy++)
        if (vrt_any(vrt_rows(&edges->head, proxy))) {
            Home home = *space_home(space, proxy);
            *(Report *)bsp_reserve(0, home.rank, sizeof(Report)) =
                (Report){edges->number, home.vertex, proxy};
        }
}

void spread_hubs_link(void)
{
    for (guint i = 0; i < table_registry()->len; i++) {
        const Table *table = table_registry()->pdata[i];
        if (!table->has_spread_hubs)
            continue;
        if (!hubs()->hop)
            hubs()->hop = vrt_hop(&table->space->head, 1, "i", run_at_mirror);
        bsp_listen(1, receive_reports, hubs()->mirrors);
        report_mirrors(table);
        bsp_end_superstep(NULL);
    }
}

static bool scans_spread_edges(void)
{
    return epoch()->recursive && only_derived()->scanned &&
           only_derived()->scanned->has_spread_hubs;
}

void spread_hubs_begin(void)
{
    if (!scans_spread_edges())
        return;
    epoch()->depth = MAX(epoch()->depth, 1);
    for (guint i = 0; i < hubs()->mirrors->len; i++)
        g_array_index(hubs()->mirrors, HubMirror, i).has_value = false;
}

/* A dry run would swallow what the mirrors send. */
void spread_hubs_flush(void)
{
    for (guint i = 0; scans_spread_edges() && !epoch()->sounding && i < hubs()->mirrors->len; i++) {
        HubMirror *mirror = &g_array_index(hubs()->mirrors, HubMirror, i);
        const Table *table = only_derived()->table;
        if (mirror->edges != only_derived()->scanned || !(table->head.state[mirror->hub] & ROW_RAN))
            continue;
        VrtValue value = table->width ? column_load(table->columns, mirror->hub) : VRT_I(0);
        if (mirror->has_value && mirror->value.i == value.i)
            continue;
        mirror->has_value = true;
        mirror->value = value;
        if (epoch()->tracing)
            epoch()->mark = ((const uint64_t *)table->marks.data)[mirror->hub];
        mail_hop(hubs()->hop, mirror->home, mirror->hub, &value);
    }
}
