#include "vertex_rt/store/form.h"

#include "vertex_rt/base/report.h"

#include <pthread.h>
#include <string.h>

typedef struct {
    const char *form, *at, *where;
    VrtTable *table;
    char *arrays; /* the next of the program's pointers, or NULL */
} Reader;

/* Interned, since a session keeps a table for longer than the program that has declared it. GLib
 * has a lock of its own, but ThreadSanitizer cannot see that one. */
static const char *read_until(Reader *reader, const char *ends)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    g_autofree char *word = g_strndup(reader->at, strcspn(reader->at, ends));
    reader->at += strlen(word);
    pthread_mutex_lock(&lock);
    const char *kept = g_intern_string(word);
    pthread_mutex_unlock(&lock);
    return kept;
}

static bool accept(Reader *reader, const char *text)
{
    bool found = g_str_has_prefix(reader->at, text);
    reader->at += found ? strlen(text) : 0;
    return found;
}

static _Noreturn void refuse(const Reader *reader)
{
    vrt_fail(reader->where, "the form of a table, '%s', goes wrong at character %d", reader->form,
             (int)(reader->at - reader->form) + 1);
}

static VrtType read_type(Reader *reader)
{
    for (VrtType type = VRT_INT; type <= VRT_STRING; type++)
        if (accept(reader, type_name(type)) && accept(reader, " "))
            return type;
    refuse(reader);
}

/* Returns 0 if there is none. */
static VrtAggregate read_aggregate(Reader *reader)
{
    static const char *const names[] = {
        [VRT_MIN] = "$min ",     [VRT_MAX] = "$max ",       [VRT_SUM] = "$sum ",
        [VRT_BITOR] = "$bitor ", [VRT_BITAND] = "$bitand ", [VRT_MEET] = "$meet "};
    for (VrtAggregate aggregate = VRT_MIN; aggregate <= VRT_MEET; aggregate++)
        if (accept(reader, names[aggregate]))
            return aggregate;
    return 0;
}

/* column = [aggregate] ["@"] type name */
static void read_column(Reader *reader, va_list *more)
{
    VrtAggregate aggregate = read_aggregate(reader);
    bool is_address = accept(reader, "@");
    VrtType type = read_type(reader);
    const char *name = read_until(reader, ",)");
    void *array = reader->arrays;
    if (reader->arrays)
        reader->arrays += sizeof(void *);
    if (is_address)
        vrt_address_column(reader->table, name, type, va_arg(*more, VrtSpace *), array);
    else
        vrt_column(reader->table, name, type, array);
    if (aggregate == VRT_MEET)
        vrt_meet(reader->table, va_arg(*more, VrtMeet *));
    else if (aggregate)
        vrt_aggregate(reader->table, aggregate);
}

/* form = name ["[" type name "]"] ["(" column {", " column} ")"] [" #" definition] */
static VrtTable *read_form(Reader reader, VrtSpace *space, unsigned traits, va_list *more)
{
    reader.at = reader.form;
    reader.table = vrt_table(read_until(&reader, "[( "), space, traits, reader.where);
    if (accept(&reader, "[")) {
        VrtType type = read_type(&reader);
        vrt_key(reader.table, read_until(&reader, "]"), type);
        accept(&reader, "]");
    }
    for (bool goes_on = accept(&reader, "("); goes_on; goes_on = accept(&reader, ", "))
        read_column(&reader, more);
    accept(&reader, ")");
    if (accept(&reader, " #"))
        table_of(reader.table)->definition = read_until(&reader, "");
    if (*reader.at)
        refuse(&reader);
    return reader.table;
}

void vrt_declare(void *member, const char *form, VrtSpace *space, unsigned traits,
                 const char *where, ...)
{
    va_list more;
    va_start(more, where);
    Reader reader = {.form = form, .where = where, .arrays = (char *)member + sizeof(VrtTable *)};
    *(VrtTable **)member = read_form(reader, space, traits, &more);
    va_end(more);
}

void vrt_declare_like(void *member, const VrtTable *model, VrtSpace *space, const char *definition)
{
    const Table *like = (const Table *)model;
    VrtTable *table = *(VrtTable **)member =
        vrt_table(like->name, space, like->traits, like->where);
    void **arrays = (void **)member + 1;
    if (like->keyed)
        vrt_key(table, like->key.name, like->key.type);
    for (int i = 0; i < like->width; i++) {
        const Column *column = &like->columns[i];
        if (column->space)
            vrt_address_column(table, column->name, column->type, &column->space->head,
                               (VrtVertex **)&arrays[i]);
        else
            vrt_column(table, column->name, column->type, (void *)&arrays[i]);
        if (like->aggregate == VRT_MEET && i == like->group)
            vrt_meet(table, like->meet);
        else if (like->aggregate && i == like->group)
            vrt_aggregate(table, like->aggregate);
    }
    table_of(table)->definition = read_until(&(Reader){.at = definition}, "");
}

Table *table_of_form(const char *form, VrtSpace *space, unsigned traits, const char *where, ...)
{
    va_list more;
    va_start(more, where);
    VrtTable *table = read_form((Reader){.form = form, .where = where}, space, traits, &more);
    va_end(more);
    return table_of(table);
}
