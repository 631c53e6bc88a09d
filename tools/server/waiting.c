#include "tools/server/waiting.h"

#include "tools/server/checks.h"
#include "tools/server/client.h"
#include "vertex_rt/base/shard.h"

enum { MOST_WAITING = 2000 };

static GPtrArray *waiting;

static GPtrArray *copy_of_waiting(void)
{
    GPtrArray *copy = program_list();
    EACH (Statement, statement, waiting)
        g_ptr_array_add(
            copy, program_own(g_rc_box_acquire(statement), (GDestroyNotify)statement_release));
    return copy;
}

static bool is_known(const char *table)
{
    const Definition *definition = book_find(DEFINES_TABLE, table);
    return definition && !definition->is_dropped;
}

static Change change_of(const GPtrArray *statements)
{
    Change change = change_new();
    EACH (Statement, statement, statements)
        change_add(&change, statement);
    return change;
}

/* `first` and the waiting rules of the unknown tables that it reads, directly or not. NULL if one
 * of those tables has none. */
static GPtrArray *group_of(Statement *first)
{
    g_autoptr(GPtrArray) group = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_ptr_array_add(group, first);
    EACH (Statement, member, group)
        EACH (char, table, member->tables) {
            bool has_rules = is_known(table) || !g_hash_table_add(seen, table);
            EACH (Statement, other, has_rules ? NULL : waiting) {
                has_rules |= g_str_equal(other->name, table);
                if (other != first && g_str_equal(other->name, table))
                    g_ptr_array_add(group, other);
            }
            if (!has_rules && !book_find(DEFINES_TABLE, table))
                return NULL;
        }
    return g_steal_pointer(&group);
}

/* Returns whether any has stopped waiting. */
static bool try_group(Statement *first)
{
    g_autoptr(GPtrArray) group = group_of(first);
    Change change = change_of(group);
    Verdict verdict = group ? checks_admit(&change) : (Verdict){.has_only_gaps = true};
    EACH (Statement, member, verdict.passes ? group : NULL)
        g_ptr_array_remove(waiting, member);
    if (verdict.passes || verdict.has_only_gaps)
        return verdict.passes;
    client_complain(verdict.messages);
    return g_ptr_array_remove(waiting, (void *)verdict.blame) || g_ptr_array_remove(waiting, first);
}

void waiting_retry(void)
{
    for (bool progresses = true; progresses;) {
        progresses = false;
        EACH (Statement, statement, copy_of_waiting())
            progresses |= g_ptr_array_find(waiting, statement, NULL) && try_group(statement);
    }
}

/* The first line of an error, as a note. */
static void tell_of(const char *messages)
{
    const char *kind = strstr(messages, ": error: "), *cause = kind + strlen(": error: ");
    const char *line = memrchr(messages, '\n', (size_t)(kind - messages));
    line = line ? line + 1 : messages;
    g_autofree char *note =
        g_strdup_printf("%.*s: note: this statement waits: %.*s\n", (int)(kind - line), line,
                        (int)strcspn(cause, "\n"), cause);
    client_note(note);
}

/* That is right in a file, but at a prompt it is more likely a slip of the history. */
static void note_if_doubled(const Statement *rule)
{
    const Definition *table = book_definition_of(rule);
    EACH (Statement, older,
          table->form && table->form->counts_rows && !rule->shape ? table->statements : NULL)
        if (statements_are_alike(older, rule)) {
            g_autofree char *note =
                g_strdup_printf("%s: note: %s has this rule already, so its rows now count again\n",
                                place_of(rule), table->name);
            client_note(note);
            return;
        }
}

void waiting_enter(Statement *statement, bool tells)
{
    Change change = change_new();
    if (statement->kind == STATEMENT_RULE)
        note_if_doubled(statement);
    change_add(&change, statement);
    Verdict verdict = checks_admit(&change);
    if (!waiting)
        waiting = g_ptr_array_new_with_free_func((GDestroyNotify)statement_release);
    if (!verdict.passes && (!verdict.has_only_gaps || waiting->len >= MOST_WAITING))
        client_fail(STATUS_ERROR, verdict.messages);
    if (!verdict.passes)
        g_ptr_array_add(waiting, g_rc_box_acquire(statement));
    waiting_retry();
    if (tells && g_ptr_array_find(waiting, statement, NULL))
        tell_of(verdict.messages);
}

/* Those that the tables `names` would depend on, if all entered. */
static GPtrArray *needed_by(const GPtrArray *names)
{
    Change all = change_of(waiting);
    GPtrArray *needed = program_list();
    const GPtrArray *roots =
        book_uses(&(Statement){.kind = STATEMENT_QUERY, .tables = (GPtrArray *)names}, &all);
    GPtrArray *slice = book_below(roots, &all, NULL);
    EACH (Statement, statement, copy_of_waiting())
        if (!names || g_ptr_array_find(slice, book_definition_of(statement), NULL))
            g_ptr_array_add(needed, statement);
    return needed;
}

/* They are checked together, so that only the first cause is reported. */
bool waiting_give_up(const GPtrArray *names)
{
    bool lacks_table = false;
    const GPtrArray *needed = waiting && waiting->len ? needed_by(names) : NULL;
    if (!needed || !needed->len)
        return false;
    Change change = change_of(needed);
    Verdict verdict = checks_admit(&change);
    client_complain(verdict.passes ? "" : verdict.messages);
    EACH (Statement, statement, needed) {
        g_autofree char *note =
            g_strdup_printf("%s: note: this statement is not added\n", place_of(statement));
        client_complain(verdict.passes || !names ? "" : note);
        g_ptr_array_remove(waiting, statement);
        lacks_table |= names && !is_known(statement->name) &&
                       g_ptr_array_find_with_equal_func((GPtrArray *)names, statement->name,
                                                        g_str_equal, NULL);
    }
    return lacks_table;
}

bool waiting_drop(const char *name)
{
    bool found = false;
    EACH (Statement, statement, copy_of_waiting())
        found |= g_str_equal(statement->name, name) && g_ptr_array_remove(waiting, statement);
    return found;
}
