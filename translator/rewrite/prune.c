/* Drops the tables of imported modules that nothing needs. A module may derive more than its
 * importer reads: longest_path takes only the test for cycles from topological_order. It runs again
 * at the end, for tables that one pass has added and a later one has made needless.
 *
 * The user's own tables stay, read or not. So do inputs, and a loop stays or goes as a whole. */
#include "translator/rewrite/rewriter.h"

static bool must_stay(const Rewriter *rewriter, const Table *table)
{
    return !(is_imported(table->span) || table->is_rewritten) || is_wanted_whole(rewriter, table) ||
           may_take_input(rewriter, table);
}

static void add_needed(const Program *program, List *needed, const Table *table)
{
    if (list_has(needed, table))
        return;
    list_add(needed, table);
    const List *reads = reads_in_any_round(table, NULL);
    FOR_EACH (Table, read, reads)
        add_needed(program, needed, read);
    FOR_EACH (Table, other, program->tables)
        if (table->loop && other->loop == table->loop)
            add_needed(program, needed, other);
}

void prune_tables(Rewriter *rewriter)
{
    Program *program = rewriter->program;
    List *needed = list_new(), *all = list_copy(program->tables);
    if (!list_size(program->modules) && !rewriter->tables_added)
        return;
    FOR_EACH (Table, table, all)
        if (must_stay(rewriter, table))
            add_needed(program, needed, table);
    FOR_EACH (Table, table, all)
        if (!list_has(needed, table)) {
            drop_table(rewriter, table);
            g_ptr_array_remove(program->loops, table->loop);
            g_ptr_array_remove(program->loops, table->inner_loop);
        }
}
