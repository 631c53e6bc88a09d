#include "tools/reference/datalog.h"

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

enum { EDGE = 0, ADDRESS_OF = 0, ASSIGN, LOAD, STORE, MOST_TABLES };

typedef struct {
    int a, b;
} Pair;

/* The input tables with their names numbered, and the derived table as a row of bits per name. */
typedef struct {
    GArray *tables[MOST_TABLES];
    int names;
    size_t words;
    uint64_t *bits;
} Database;

#define EACH(pair, table)                                \
    for (const Pair *pair = (const Pair *)(table)->data; \
         (table)->len && pair < (const Pair *)(table)->data + (table)->len; pair++)

static int number_of(GHashTable *numbers, const char *name)
{
    if (!g_hash_table_contains(numbers, name))
        g_hash_table_insert(numbers, g_strdup(name), GUINT_TO_POINTER(g_hash_table_size(numbers)));
    return GPOINTER_TO_INT(g_hash_table_lookup(numbers, name));
}

static GArray *read_pairs(const char *path, GHashTable *numbers)
{
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
    FILE *file = fopen(path, "r");
    if (!file)
        g_error("cannot read %s", path);
    for (char a[64], b[64]; fscanf(file, "%63s %63s", a, b) == 2;) {
        Pair pair = {number_of(numbers, a), number_of(numbers, b)};
        g_array_append_val(pairs, pair);
    }
    fclose(file);
    return pairs;
}

static uint64_t *row(const Database *db, int name)
{
    return db->bits + (size_t)name * db->words;
}

static bool has(const uint64_t *set, int name)
{
    return set[name / 64] >> name % 64 & 1;
}

static void add(uint64_t *set, int name)
{
    set[name / 64] |= UINT64_C(1) << name % 64;
}

static void add_all(const Database *db, int name, const uint64_t *set)
{
    uint64_t *into = row(db, name);
    for (size_t word = 0; word < db->words; word++)
        into[word] |= set[word];
}

static int64_t count_rows(const Database *db)
{
    int64_t count = 0;
    for (size_t word = 0; word < (size_t)db->names * db->words; word++)
        count += __builtin_popcountll(db->bits[word]);
    return count;
}

static int64_t size_at_fixed_point(const char *const *paths, int tables,
                                   void (*apply_rules)(const Database *))
{
    g_autoptr(GHashTable) numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Database db = {0};
    int64_t size = 0;
    for (int table = 0; table < tables; table++)
        db.tables[table] = read_pairs(paths[table], numbers);
    db.names = (int)g_hash_table_size(numbers);
    db.words = (size_t)db.names / 64 + 1;
    db.bits = g_new0(uint64_t, (size_t)db.names * db.words);
    for (int64_t before = -1; size != before; size = count_rows(&db)) {
        before = size;
        apply_rules(&db);
    }
    for (int table = 0; table < tables; table++)
        g_array_unref(db.tables[table]);
    g_free(db.bits);
    return size;
}

static void apply_closure(const Database *db)
{
    EACH (edge, db->tables[EDGE]) {
        add(row(db, edge->a), edge->b);
        add_all(db, edge->a, row(db, edge->b));
    }
}

static void apply_same_generation(const Database *db)
{
    EACH (left, db->tables[EDGE])
        EACH (right, db->tables[EDGE])
            if (left->b != right->b && (left->a == right->a || has(row(db, left->a), right->a)))
                add(row(db, left->b), right->b);
}

static void apply_points_to(const Database *db)
{
    EACH (address, db->tables[ADDRESS_OF])
        add(row(db, address->a), address->b);
    EACH (assign, db->tables[ASSIGN])
        add_all(db, assign->a, row(db, assign->b));
    for (int target = 0; target < db->names; target++) {
        EACH (load, db->tables[LOAD])
            if (has(row(db, load->b), target))
                add_all(db, load->a, row(db, target));
        EACH (store, db->tables[STORE])
            if (has(row(db, store->a), target))
                add_all(db, target, row(db, store->b));
    }
}

int64_t reference_closure(const char *const *paths)
{
    return size_at_fixed_point(paths, 1, apply_closure);
}

int64_t reference_same_generation(const char *const *paths)
{
    return size_at_fixed_point(paths, 1, apply_same_generation);
}

int64_t reference_points_to(const char *const *paths)
{
    return size_at_fixed_point(paths, MOST_TABLES, apply_points_to);
}
