/* A table in words: what it is for, where its rows live, and how they are stored. */
#include "translator/explain/explainer.h"

static const char *role_text(const Table *table)
{
    if (table->is_round && g_str_equal(table->name, table->public_name))
        return "derived anew in each round";
    if (table->purpose)
        return arena_printf("added by the planner: %s", table->purpose);
    if (table->needs_input)
        return "input";
    return table->outlives_round ? "the rounds that are kept after the loop"
           : table->recursive    ? "derived recursively"
                                 : "derived";
}

static const char *place_text(const Table *table)
{
    const Space *space = table->plan->space;
    if (table->plan->fetched)
        return "on each rank that asks for them";
    if (space->kind == SPACE_SINGLE)
        return "on rank 0, as it has no key to shard by";
    if (space->kind == SPACE_REPLICATED)
        return "on every rank, so that any vertex can read them without a message";
    const char *key = column_at(table, 0)->name;
    if (space->kind == SPACE_HASHED)
        return arena_printf("at vertex %s, which a hash assigns to a rank", key);
    return arena_printf("at vertex %s; the range %s..%s is split between the ranks", key,
                        expr_text(space->low), expr_text(space->high));
}

static const char *layout_text(const Table *table)
{
    if (table->plan->pairs)
        return "growing pairs: a set of partners per vertex, kept as bits where there are many";
    if (table->plan->gathers)
        return "gathered rows: each vertex adds its terms up in one array, which the next reuses";
    if (table->plan->has_lanes)
        return arena_printf("lanes: the rows of each %s are independent, so auto runs them %s",
                            column_at(table, 1)->name,
                            table->plan->lane_weights ? "8 at a time, as vectors"
                            : table->plan->lane_edges ? "64 at a time, as bits"
                                                      : "one after another, in cells");
    if (table->plan->limit)
        return arena_printf("sorted rows: the best %s of each group are held as they arrive",
                            expr_text(table->plan->limit));
    if (table->plan->layout == LAYOUT_CELLS)
        return table_is_keyed(table) ? "cells: at most one row per vertex, in arrays"
                                     : "cells: at most one row";
    if (table->plan->layout == LAYOUT_SORTED)
        return "sorted rows: collected, then sorted once into compressed sparse rows";
    return table->recursive   ? "growing rows: a hash index, as rows are read while more arrive"
           : table->aggregate ? "growing rows: a hash index finds the group of each new value"
                              : "growing rows: a hash index drops repeated rows as they arrive";
}

void explain_table(List *lines, const Table *table)
{
    List *columns = list_new(), *addresses = list_new();
    FOR_EACH (Column, column, table->columns) {
        list_add(columns, arena_printf("%s %s", type_name(column->type), column->name));
        if (column->plan->addresses)
            list_add(addresses, column->name);
    }
    add_item(lines, 2, "",
             arena_printf("%s(%s): %s", table->name, list_join(columns, ", "), role_text(table)));
    add_item(lines, 4, "rows", place_text(table));
    add_item(lines, 4, "layout", layout_text(table));
    if (list_size(addresses))
        add_item(lines, 4, "addresses",
                 arena_printf("%s, stored as vertex numbers so that no look-up is needed",
                              list_join(addresses, ", ")));
}
