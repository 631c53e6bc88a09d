#include "vertex_rt/engine/figures.h"

#include "bsp/exchange.h"
#include "bsp/world.h"
#include "vertex_rt/base/progress.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/shortage.h"

typedef struct Figures {
    GArray *all;
    guint index;
    EpochFigures at_start;
} Figures;

PROGRAM_PART(Figures, figures, .all = program_array(sizeof(EpochFigures)))

const GArray *figures_of_all(void)
{
    return figures()->all;
}

EpochFigures *figures_of_epoch(void)
{
    return &g_array_index(figures()->all, EpochFigures, figures()->index);
}

bool figures_begin_epoch(const char *name)
{
    Figures *own = figures();
    own->at_start = (EpochFigures){
        .seconds = bsp_now(), .messages = vrt_messages, .remote_bytes = bsp_remote_bytes()};
    progress_epoch(name);
    shortage_note_work("deriving", name);
    for (own->index = 0; own->index < own->all->len; own->index++)
        if (g_str_equal(figures_of_epoch()->name, name))
            return false;
    g_array_append_val(own->all, ((EpochFigures){.name = name}));
    return true;
}

void figures_end_epoch(uint64_t supersteps)
{
    EpochFigures *sum = figures_of_epoch(), start = figures()->at_start;
    sum->seconds += bsp_now() - start.seconds;
    sum->supersteps += supersteps;
    sum->messages += vrt_messages - start.messages;
    sum->remote_bytes += bsp_remote_bytes() - start.remote_bytes;
}
