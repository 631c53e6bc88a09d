/* Names for people. The planner calls the current round of Rank `Rank_now`, and keeps `Rank` for
 * the rounds that outlive the loop. But the first is what the rules are about, so it gets the name.
 */
#include "translator/plan/passes.h"

#include <string.h>

static bool is_taken(const Program *program, const char *name, const Table *except)
{
    FOR_EACH (Table, table, program->tables)
        if (table != except && g_str_equal(table->name, name))
            return true;
    return false;
}

static const char *with_replaced(const char *text, const char *old, const char *new)
{
    g_autoptr(GString) changed = g_string_new(text);
    g_string_replace(changed, old, new, 0);
    return arena_text(changed->str, changed->len);
}

static void rename_if_free(const Program *program, Table *table, const char *name)
{
    if (!is_taken(program, name, table))
        table->name = name;
}

/* The tables that were named after it follow: Rank_now_near becomes Rank_near. */
static void name_round(const Program *program, Table *round)
{
    const char *old = round->name, *name = round->public_name;
    if (!g_str_equal(old, arena_printf("%s_now", name)))
        return;
    FOR_EACH (Table, kept, program->tables)
        if (kept->outlives_round && g_str_equal(kept->name, name))
            rename_if_free(program, kept, arena_printf("%s_kept", name));
    if (is_taken(program, name, round))
        return;
    FOR_EACH (Table, table, program->tables) {
        if (table->purpose && g_str_has_prefix(table->name, old)) {
            const char *wanted = arena_printf("%s%s", name, table->name + strlen(old));
            table->name = wanted;
            for (int number = 2; is_taken(program, table->name, table); number++)
                table->name = arena_printf("%s_%d", wanted, number);
        }
        if (table->purpose)
            table->purpose = with_replaced(table->purpose, old, name);
    }
    FOR_EACH (Remark, remark, program->remarks)
        remark->text = with_replaced(remark->text, old, name);
}

void name_for_readers(const Plan *plan)
{
    FOR_EACH (Table, table, plan->program->tables)
        if (table->is_round && !table->outlives_round)
            name_round(plan->program, table);
    FOR_EACH (Query, query, plan->program->queries)
        if (query->table->purpose)
            rename_if_free(plan->program, query->table, arena_printf("%s_answer", query->title));
}

bool is_bookkeeping(const Table *table)
{
    return table->outlives_round || table->newer || table->replicated ||
           (table->purpose &&
            (table->printed || (table->loop && !table->is_round && !list_size(table->columns))));
}

/* If the user has written those words, it is in a string, which must stay as it is. */
const char *with_plain_rounds(const char *text)
{
    if (!strstr(text, "round") ||
        memmem(source_text(), (size_t)source_length(), "$round", strlen("$round")) ||
        memmem(source_text(), (size_t)source_length(), "$inner_round", strlen("$inner_round")))
        return text;
    return with_replaced(with_replaced(text, "$round", "round"), "$inner_round", "inner_round");
}
