/* Tables whose keys are of one kind and sharded alike share a space, which makes joins on their
 * keys local. */
#include "translator/plan/passes.h"

static Space wanted_space(const Table *table)
{
    if (!table_is_keyed(table))
        return (Space){table->replicated ? SPACE_REPLICATED : SPACE_SINGLE, TYPE_LONG, NULL, NULL,
                       NULL};
    if (table->low)
        return (Space){SPACE_RANGE, TYPE_LONG, table->low, table->high, NULL};
    Type type = column_at(table, 0)->type == TYPE_STRING ? TYPE_STRING : TYPE_LONG;
    return (Space){SPACE_HASHED, type, NULL, NULL, column_at(table, 0)->plan->domain};
}

static bool same_bound(const Expr *a, const Expr *b)
{
    return !a || g_str_equal(expr_text(a), expr_text(b));
}

Space *space_for(Plan *plan, const Table *table)
{
    Space wanted = wanted_space(table);
    FOR_EACH (Space, space, plan->spaces)
        if (space->kind == wanted.kind && space->type == wanted.type &&
            space->domain == wanted.domain && same_bound(space->low, wanted.low) &&
            same_bound(space->high, wanted.high))
            return space;
    Space *space = arena_copy(&wanted, sizeof wanted);
    list_add(plan->spaces, space);
    return space;
}
