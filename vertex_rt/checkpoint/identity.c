#include "vertex_rt/checkpoint/identity.h"

#include "bsp/manifest.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/checkpoint/records.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <zlib.h>

/* Defined by s2bsp.h where the compiler is given VRT_SOURCE_DIGEST. */
extern const char vrt_source_digest[] __attribute__((weak));

typedef struct Identity {
    const char *program, *plan;
    bool is_optimized;
    GKeyFile *constants;
    GHashTable *files; /* from a path to its digest as text */
} Identity;

PROGRAM_PART(Identity, identity,
             .constants = program_own(g_key_file_new(), (GDestroyNotify)g_key_file_unref))

static inline uint64_t mix(uint64_t digest, uint64_t word)
{
    digest = (digest ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    digest = (digest ^ digest >> 32) * UINT64_C(0xbf58476d1ce4e5b9);
    return (digest ^ digest >> 29) + 1;
}

static uint64_t mix_bytes(uint64_t digest, const char *bytes, size_t length)
{
    for (size_t at = 0; at < length; at += sizeof digest) {
        uint64_t word = 0;
        memcpy(&word, bytes + at, MIN(sizeof word, length - at));
        digest = mix(digest, word);
    }
    return mix(digest, length);
}

uint64_t identity_of_text(const char *text)
{
    return mix_bytes(1, text, strlen(text));
}

uint64_t identity_of_rows(const Table *table, const VrtValue *rows, size_t count)
{
    Shape shape = shape_of_row(table, 0);
    uint64_t total = 0;
    for (; count-- > 0; rows += shape.count) {
        uint64_t digest = 1;
        for (int i = 0; i < shape.count; i++)
            digest = shape.is_string[i] ? mix_bytes(digest, rows[i].s->bytes, rows[i].s->length)
                                        : mix(digest, (uint64_t)rows[i].i);
        total += digest;
    }
    return total;
}

/* ---- The program ---- */

void vrt_is_optimized(void)
{
    identity()->is_optimized = true;
}

bool identity_is_optimized(void)
{
    return identity()->is_optimized;
}

bool identity_was_as_written(const char *folder)
{
    g_autoptr(GArray) stamps = manifests_in(folder);
    for (guint i = 0; i < stamps->len; i++) {
        g_autoptr(GKeyFile) manifest = manifest_read(folder, g_array_index(stamps, Stamp, i));
        if (manifest)
            return !g_key_file_get_boolean(manifest, "checkpoint", "optimized", NULL);
    }
    return false;
}

void vrt_identify_program(const char *rules, const char *plan)
{
    identity()->program = rules;
    identity()->plan = plan;
}

void vrt_identify_constant(const char *name, VrtType type, VrtValue value)
{
    if (bsp_thread() > 0)
        return;
    VrtString text = type == VRT_STRING ? value.s : vrt_format(value, type);
    g_autofree char *key = g_uri_escape_string(name, NULL, FALSE),
                    *escaped = g_uri_escape_string(text ? text->bytes : "", "/,:+", FALSE);
    g_key_file_set_value(identity()->constants, "constants", *key ? key : "%", escaped);
}

void vrt_identify_table(VrtTable *table, const char *definition)
{
    table_of(table)->definition = definition;
}

static const char *definition_of(const Table *table)
{
    return table->definition ? table->definition : table->name;
}

uint64_t identity_of_table(const Table *table)
{
    uint64_t digest = mix(identity_of_text(definition_of(table)), table->aggregate);
    for (int i = 0; i < table_arity(table); i++)
        digest = mix(digest, table_column(table, i)->type);
    for (guint i = 0; i < table->number; i++)
        if (g_str_equal(definition_of(table_registry()->pdata[i]), definition_of(table)))
            digest = mix(digest, 0);
    return digest;
}

/* A pipe cannot be read twice, so it never counts as the same. */
static char *digest_of_file(const char *path)
{
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rb") : NULL;
    Bytef block[1 << 16];
    uint64_t size = 0;
    uLong sum = 0;
    if (!file)
        return g_strdup_printf("unread %08x", g_random_int());
    for (size_t got; (got = fread(block, 1, sizeof block, file)) > 0; size += got)
        sum = crc32_z(sum, block, got);
    fclose(file);
    return g_strdup_printf("%" PRIu64 " %08lx", size, sum);
}

static char *program_digest(void)
{
    const char *known = identity()->program ? identity()->program : vrt_source_digest;
    return known ? g_strdup(known) : digest_of_file("/proc/self/exe");
}

void identity_check_ranks(void)
{
    const char *program = identity()->program ? identity()->program : vrt_source_digest;
    int64_t digest = (int64_t)(identity_of_text(program ? program : "") ^
                               identity_of_text(identity()->plan ? identity()->plan : "-") ^
                               identity_of_text(VRT_VERSION));
    if (bsp_reduce_one(bsp_rank() == 0 ? digest : 0, BSP_SUM) != digest)
        vrt_fail(NULL, "%s runs another program than rank 0; copy the same to each host",
                 bsp_who());
}

void identity_describe_program(GKeyFile *manifest, double tolerance)
{
    g_key_file_set_string(manifest, "checkpoint", "version", VRT_VERSION);
    if (bsp_rank() > 0)
        return;
    g_autofree char *program = program_digest();
    g_key_file_set_string(manifest, "checkpoint", "program", program);
    g_key_file_set_string(manifest, "checkpoint", "plan", identity()->plan ? identity()->plan : "");
    g_key_file_set_double(manifest, "checkpoint", "tolerance", tolerance);
    if (identity()->is_optimized)
        g_key_file_set_boolean(manifest, "checkpoint", "optimized", TRUE);
    g_auto(GStrv) names = g_key_file_get_keys(identity()->constants, "constants", NULL, NULL);
    for (char **name = names; name && *name; name++) {
        g_autofree char *value =
            g_key_file_get_value(identity()->constants, "constants", *name, NULL);
        g_key_file_set_value(manifest, "constants", *name, value);
    }
}

static bool agree_on(GKeyFile *a, GKeyFile *b, const char *group, const char *key)
{
    g_autofree char *x = g_key_file_get_value(a, group, key, NULL),
                    *y = g_key_file_get_value(b, group, key, NULL);
    return g_strcmp0(x, y) == 0;
}

static char *first_differing_key(GKeyFile *a, GKeyFile *b, const char *group)
{
    for (int side = 0; side < 2; side++) {
        g_auto(GStrv) keys = g_key_file_get_keys(side ? a : b, group, NULL, NULL);
        for (char **key = keys; key && *key; key++)
            if (!agree_on(a, b, group, *key))
                return g_strdup(*key);
    }
    return NULL;
}

char *identity_program_difference(GKeyFile *now, GKeyFile *saved)
{
    if (bsp_rank() > 0)
        return NULL;
    if (!agree_on(now, saved, "checkpoint", "program"))
        return g_strdup("its checkpoint is of a different program");
    g_autofree char *name = first_differing_key(now, saved, "constants"),
                    *value = name ? g_key_file_get_value(saved, "constants", name, NULL) : NULL;
    if (name)
        return g_strdup_printf("its checkpoint has a different value for the constant '%s'%s%.200s",
                               name, value ? ": " : "", value ? value : "");
    double tolerance = g_key_file_get_double(saved, "checkpoint", "tolerance", NULL);
    return g_key_file_get_double(now, "checkpoint", "tolerance", NULL) < tolerance
               ? g_strdup_printf("its checkpoint has the looser --tolerance %g", tolerance)
               : NULL;
}

bool identity_has_same_plan(GKeyFile *saved)
{
    g_autofree char *plan = g_key_file_get_string(saved, "checkpoint", "plan", NULL);
    return g_strcmp0(plan, identity()->plan ? identity()->plan : "") == 0;
}

/* ---- Inputs ---- */

void identity_describe_inputs(GKeyFile *manifest)
{
    for (guint i = 0; i < table_registry()->len; i++) {
        const Table *table = table_registry()->pdata[i];
        g_autofree char *key = g_uri_escape_string(table->name, NULL, FALSE);
        uint64_t digest = table->traits & VRT_NO_INPUT
                              ? 0
                              : (uint64_t)bsp_reduce_one((int64_t)table->input_digest, BSP_SUM);
        if (digest)
            g_key_file_set_uint64(manifest, "inputs", key, digest);
    }
}

void identity_watch_files(void)
{
    identity()->files = program_own(g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                                    (GDestroyNotify)g_hash_table_unref);
}

void identity_note_file(const char *path)
{
    if (identity()->files && !g_hash_table_contains(identity()->files, path))
        g_hash_table_insert(identity()->files, g_strdup(path), digest_of_file(path));
}

static const Shape file_shape = {2, true, {true, true}};

void identity_save_files(void)
{
    Records records = records_open((BspLabel){0, RECORDS_FILES}, false);
    GHashTableIter each;
    void *path, *digest;
    for (g_hash_table_iter_init(&each, identity()->files);
         g_hash_table_iter_next(&each, &path, &digest);)
        records_add(&records, &file_shape,
                    VRT_ROW(VRT_S(vrt_c_string(path, NULL)), VRT_S(vrt_c_string(digest, NULL))));
    records_close(&records);
}

static void compare_file(void *context, const VrtValue *row)
{
    char **difference = context;
    identity_note_file(row[0].s->bytes);
    if (!*difference &&
        !g_str_equal(g_hash_table_lookup(identity()->files, row[0].s->bytes), row[1].s->bytes))
        *difference = g_strdup_printf("its checkpoint is of a different input: '%s' has changed",
                                      row[0].s->bytes);
}

char *identity_input_difference(GKeyFile *now, GKeyFile *saved)
{
    g_autofree char *name = first_differing_key(now, saved, "inputs");
    char *difference =
        name ? g_strdup_printf("its checkpoint is of a different input for %s", name) : NULL;
    records_read_rows((BspLabel){0, RECORDS_FILES}, &file_shape, compare_file, &difference);
    return difference;
}
