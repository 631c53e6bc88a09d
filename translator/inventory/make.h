/* Takes the inventory of a program: the first call after its checks, and the second once it is
 * planned. */
#ifndef TRANSLATOR_INVENTORY_MAKE_H
#define TRANSLATOR_INVENTORY_MAKE_H

#include "translator/inventory/inventory.h"
#include "translator/plan/plan.h"

TableForm *table_form_new(const Table *table); /* which is declared, or has been checked */
Inventory *inventory_new(const Program *program);
void inventory_add_plan(Inventory *inventory, const Plan *plan);

#endif
