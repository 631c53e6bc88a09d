#include "vertex_rt/store/view.h"

#include "vertex_rt/base/shard.h"

/* Each table then frees its own columns, and not the owner's. */
static void free_views(void *views)
{
    for (const View *view = views; view->table; view++)
        view->table->columns = (Column *)view->declared;
    g_free(views);
}

View *views_new(void)
{
    View *views = program_own(g_new0(View, table_registry()->len + 1), free_views);
    for (guint i = 0; i < table_registry()->len; i++) {
        views[i].table = table_registry()->pdata[i];
        views[i].declared = views[i].table->columns;
    }
    for (guint i = 0; i < space_registry()->len; i++) {
        Space *space = space_registry()->pdata[i];
        space_detach(space, &space->ids);
        space_detach(space, &space->homes);
    }
    return views;
}

static void aim_column(const View *view, int column, const void *values)
{
    if (view->declared[column].values.mirror)
        memcpy(view->declared[column].values.mirror, &values, sizeof values);
}

/* What is still attached to a space is this thread's scratch, such as marks. */
void views_aim(View *views, const GPtrArray *spaces, const GPtrArray *tables)
{
    for (guint i = 0; i < spaces->len; i++) {
        Space *space = space_registry()->pdata[i];
        const Space *owners = spaces->pdata[i];
        space->head = owners->head;
        space->map = owners->map;
        space_reserve(space, owners->capacity);
    }
    for (View *view = views; view->table; view++) {
        *view->table = *(const Table *)tables->pdata[view - views];
        view->has_own_cell = false;
        for (int i = 0; i < view->table->width; i++)
            aim_column(view, i, view->table->columns[i].values.data);
    }
}

static Column own_column(View *view, int column)
{
    Column own = view->declared[column];
    own.values.data = &view->cell[column];
    own.values.capacity = 1;
    return own;
}

static void clear_own_cell(View *view)
{
    view->state = 0;
    for (int i = 0; i < view->table->width; i++) {
        Column own = own_column(view, i);
        array_refill(&own.values, 0);
    }
}

void view_take_own_cell(View *view)
{
    view->has_own_cell = true;
    view->table->head.state = &view->state;
    for (int i = 0; i < view->table->width; i++)
        aim_column(view, i, &view->cell[i]);
    clear_own_cell(view);
}

bool view_empty_cell(View *view, VrtValue *row)
{
    if (!view->state)
        return false;
    for (int i = 0; i < view->table->width; i++) {
        Column own = own_column(view, i);
        row[i] = column_load(&own, 0);
    }
    clear_own_cell(view);
    return true;
}
