/* A helper declares the program's tables as its owner does, but stores nothing in them. They are
 * *views*, which lead to the owner's arrays for as long as the owner changes none. */
#ifndef VRT_STORE_VIEW_H
#define VRT_STORE_VIEW_H

#include "vertex_rt/store/table.h"

typedef struct {
    Table *table;
    Column *declared; /* its own columns, whose mirrors the rules read */

    /* In place of the owner's one cell, for a table without a key that rules write to directly. */
    bool has_own_cell;
    uint8_t state;
    VrtValue cell[MOST_COLUMNS];
} View;

/* One for each of this thread's tables. */
View *views_new(void);

/* `spaces` and `tables` are the owner's registries. */
void views_aim(View *views, const GPtrArray *spaces, const GPtrArray *tables);

/* Until it is aimed again, the view has an empty cell of its own. */
void view_take_own_cell(View *view);

/* Moves that cell's values to `row`, or returns false if it is empty. */
bool view_empty_cell(View *view, VrtValue *row);

#endif
