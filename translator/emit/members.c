/* The struct that holds a program's state, and the names of its members. */
#include "translator/emit/emitter.h"

#include <string.h>

void name_member(Emitter *emitter, Names *names, const void *thing, const char *wanted)
{
    g_hash_table_insert(emitter->member_of, (void *)thing,
                        arena_printf("%s%s", names == emitter->members ? emitter->prefix : "",
                                     names_claim(names, wanted)));
}

static const char *bare_member(const Emitter *emitter, const void *thing)
{
    return member(emitter, thing) + strlen(emitter->prefix);
}

/* A column that the rules give no name is called by its place in files, but here by its use. */
static const char *column_word(const Table *table, int position)
{
    const char *name = column_at(table, position)->name;
    const char *number = g_str_has_prefix(name, "column") ? name + strlen("column") : "";
    if (!*number || number[strspn(number, "0123456789")])
        return name;
    return position == table->aggregate_column      ? table->aggregate->name
           : position == 0 && table_is_keyed(table) ? "vertex"
                                                    : "value";
}

/* The first space of a kind gets the plain word, and later ones the name of their key too. */
static void name_space(Emitter *emitter, const Space *space, GHashTable *used)
{
    static const char *const words[] = {"ids", "range", "master", "everywhere"};
    const char *word = space->type == TYPE_STRING ? "names" : words[space->kind];
    FOR_EACH (Table, table, emitter->plan->program->tables)
        if (table->plan->space == space && g_hash_table_contains(used, word))
            word = arena_printf("%s_%s", table->name, word);
    g_hash_table_add(used, (char *)word);
    name_member(emitter, emitter->members, space, word);
}

void name_members(Emitter *emitter)
{
    const Program *program = emitter->plan->program;
    GHashTable *space_words = arena_map();
    names_reserve(emitter->members, "round");
    names_reserve(emitter->members, "inner_round");
    names_reserve(emitter->members, "texts");
    names_reserve(emitter->members, "whole");
    FOR_EACH (Table, table, program->tables) {
        Names *columns = names_new(NULL);
        names_reserve(columns, "table");
        if (table->plan->gathers)
            names_reserve(columns, "sums");
        name_member(emitter, emitter->members, table, table->name);
        FOR_EACH (Column, column, table->columns)
            name_member(emitter, columns, column, column_word(table, column_index));
    }
    FOR_EACH (Table, table, program->tables)
        if (heads_pipeline(table))
            name_member(emitter, emitter->members, table->plan->pipeline,
                        arena_printf("%s_batches", table->name));
    FOR_EACH (Constant, constant, program->constants)
        name_member(emitter, emitter->members, constant, constant->name);
    FOR_EACH (Space, space, emitter->plan->spaces)
        name_space(emitter, space, space_words);
}

static const char *describe(const Table *table)
{
    static const char *const layouts[] = {"at most one row per vertex", "sorted rows per vertex",
                                          "growing rows per vertex"};
    if (table->purpose)
        return table->purpose;
    if (table->outlives_round)
        return "the rounds that are read after the loop";
    if (table_is_keyed(table))
        return layouts[table->plan->layout];
    return table->aggregate ? "an aggregator, on rank 0" : "rows without a vertex, on rank 0";
}

/* vrt_declare() counts on this order. */
static void emit_table_struct(const Emitter *emitter, Writer *out, const Table *table)
{
    List *fields = list_new();
    list_add(fields, "VrtTable *table;");
    FOR_EACH (Column, column, table->columns)
        if (column_index >= table_is_keyed(table))
            list_add(fields, arena_printf("%s *%s;",
                                          column->plan->addresses ? "VrtVertex"
                                                                  : c_stored_type(column->type),
                                          member(emitter, column)));
    if (table->plan->gathers)
        list_add(fields, "VrtAccumulator *sums;");
    remarked_line(
        out, arena_printf("struct { %s } %s;", list_join(fields, " "), bare_member(emitter, table)),
        describe(table));
}

static bool has_inner_loop(const Program *program)
{
    FOR_EACH (Loop, loop, program->loops)
        if (loop->outer)
            return true;
    return false;
}

static void emit_pointers(const Emitter *emitter, Writer *out, const char *type, const List *things)
{
    List *names = list_new();
    FOR_EACH (void, thing, things)
        list_add(names, arena_printf("*%s", bare_member(emitter, thing)));
    if (list_size(names))
        wrapped_line(out, arena_printf("%s ", type), names, ";");
}

void emit_members(const Emitter *emitter, Writer *out)
{
    const Program *program = emitter->plan->program;
    FOR_EACH (Constant, constant, program->constants)
        line(out, "%s %s;", c_type(constant->type), bare_member(emitter, constant));
    if (list_size(program->loops) || !list_size(program->tables))
        line(out, "int64_t round%s;", has_inner_loop(program) ? ", inner_round" : "");
    FOR_EACH (Table, table, program->tables)
        emit_table_struct(emitter, out, table);
    if (list_size(emitter->texts))
        line(out, "VrtString texts[%d];", list_size(emitter->texts));
    emit_pointers(emitter, out, "VrtSpace", emitter->plan->spaces);
    emit_pointers(emitter, out, "VrtHop", emitter->hops);
    FOR_EACH (Helper, helper, emitter->helpers)
        line(out, "%s *%s;", helper_type(helper), bare_member(emitter, helper->step));
    FOR_EACH (Table, table, program->tables)
        if (heads_pipeline(table))
            line(out, "VrtPipeline *%s;", bare_member(emitter, table->plan->pipeline));
}
