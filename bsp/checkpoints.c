#include "bsp/checkpoints.h"

#include "bsp/attempt.h"
#include "bsp/manifest.h"
#include "bsp/world.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

enum { PASSING, LASTING, KINDS };
enum { LOCK_TRIES = 50, LOCK_PAUSE_MICROSECONDS = 100000 };
static const char *const kind_names[] = {"passing", "lasting"};

/* A file from each rank that wrote a checkpoint. */
typedef struct {
    Stamp stamp;
    int kind, ranks;
    uint64_t digest;
} FileSet;

typedef struct {
    char *path;
    GArray *places;
} ChosenFile;

typedef struct Folder {
    const char *folder;
    GArray *found; /* of Stamp; on rank 0 */
    Stamp next, last;
    BlockFile files[KINDS];
    char *paths[KINDS]; /* NULL until the file is made */
    GArray *lasting[2]; /* of FileSet: those of even and of odd commits */
    GArray *last_sets;  /* of FileSet */
    int commits;
    GArray *chosen; /* of ChosenFile */
} Folder;

/* Checkpoints are only taken by a job that ends with its program, so this is never freed. */
static Folder *store(void)
{
    static Folder *folders[BSP_MAX_THREADS];
    if (!folders[bsp_thread()])
        folders[bsp_thread()] = g_new0(Folder, 1);
    return folders[bsp_thread()];
}

static _Noreturn G_GNUC_PRINTF(2, 3) void fail(const char *path, const char *format, ...)
{
    char message[BSP_LONGEST_FAILURE];
    int used = g_snprintf(message, sizeof message, "%.1500s: error: ", path);
    va_list values;
    va_start(values, format);
    g_vsnprintf(message + used, sizeof message - (size_t)used, format, values);
    va_end(values);
    bsp_fail(1, message);
}

static _Noreturn void fail_to_write(void)
{
    const char *cause = strerror(errno);
    for (int kind = 0; kind < KINDS; kind++)
        if (store()->paths[kind])
            unlink(store()->paths[kind]);
    fail(store()->folder, "%s cannot write a checkpoint: %s", bsp_who(), cause);
}

static int64_t from_rank_zero(int64_t value)
{
    return bsp_reduce_one(bsp_rank() == 0 ? value : 0, BSP_SUM);
}

/* The lock lasts as long as the process. A job that has just been killed may hold it for a moment,
 * and some network file systems have no locks. */
static void claim_folder(void)
{
    int fd = g_mkdir_with_parents(store()->folder, 0777) == 0
                 ? open(store()->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC)
                 : -1;
    if (fd < 0)
        fail(store()->folder, "cannot use it for checkpoints: %s", strerror(errno));
    for (int tries = 0; flock(fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK; tries++)
        if (tries == LOCK_TRIES)
            fail(store()->folder, "another job keeps its checkpoints there, and is still running");
        else
            g_usleep(LOCK_PAUSE_MICROSECONDS);
}

static void check_folder_is_shared(void)
{
    g_autofree char *path = stamped_path(store()->folder, store()->next, "probe");
    BlockFile probe;
    if (bsp_rank() == 0 && !(blocks_create(&probe, path) && close(probe.fd) == 0))
        fail_to_write();
    bsp_reduce_one(0, BSP_SUM);
    int64_t first_blind = bsp_reduce_one(access(path, F_OK) ? bsp_rank() : INT64_MAX, BSP_MIN);
    if (bsp_rank() == 0)
        unlink(path);
    bsp_reduce_one(0, BSP_SUM);
    if (first_blind == bsp_rank())
        fail(store()->folder,
             "%s does not see rank 0's files there; all hosts must share the folder", bsp_who());
    bsp_reduce_one(0, BSP_SUM);
}

int bsp_checkpoints_open(const char *folder)
{
    int64_t newest = 0, count = 0;
    store()->folder = folder;
    store()->last_sets = g_array_new(FALSE, FALSE, sizeof(FileSet));
    store()->chosen = g_array_new(FALSE, FALSE, sizeof(ChosenFile));
    for (int i = 0; i < 2; i++)
        store()->lasting[i] = g_array_new(FALSE, FALSE, sizeof(FileSet));
    if (bsp_rank() == 0) {
        claim_folder();
        store()->found = manifests_in(folder);
        count = store()->found->len;
        newest = count ? g_array_index(store()->found, Stamp, 0).number : 0;
    }
    store()->next.number = from_rank_zero(newest) + 1;
    store()->next.run =
        (uint64_t)from_rank_zero((int64_t)((uint64_t)g_random_int() << 32 | g_random_int()));
    check_folder_is_shared();
    return (int)from_rank_zero(count);
}

int64_t bsp_checkpoint_number(void)
{
    return store()->last.number;
}

static char *path_in_set(FileSet set, int rank)
{
    g_autofree char *ending = g_strdup_printf("%s-%d", kind_names[set.kind], rank);
    return stamped_path(store()->folder, set.stamp, ending);
}

/* Weighing each file by its rank also shows files that have changed places. */
static int64_t share_of_digest(uint64_t digest, int rank)
{
    return (int64_t)(digest * (2 * (uint64_t)rank + 1));
}

/* ---- Reading ---- */

static FileSet set_described(GKeyFile *manifest, Stamp stamp, const char *key)
{
    g_autofree char *value = g_key_file_get_value(manifest, "files", key, NULL);
    char *end;
    FileSet set = {{g_ascii_strtoll(key, &end, 10), stamp.run},
                   .kind = g_str_has_suffix(key, kind_names[LASTING])};
    set.ranks = (int)g_ascii_strtoll(value, &end, 10);
    set.digest = g_ascii_strtoull(end, NULL, 16);
    return set;
}

/* Returns NULL, or the path of what is damaged. */
static char *verify_set(FileSet set)
{
    int64_t first_bad = INT64_MAX;
    uint64_t total = 0, digest;
    for (int rank = bsp_rank(); rank < set.ranks; rank += bsp_size()) {
        ChosenFile file = {path_in_set(set, rank), g_array_new(FALSE, FALSE, sizeof(BlockPlace))};
        g_array_append_val(store()->chosen, file);
        if (!blocks_check(file.path, file.places, &digest))
            first_bad = MIN(first_bad, rank);
        total += (uint64_t)share_of_digest(digest, rank);
    }
    first_bad = bsp_reduce_one(first_bad, BSP_MIN);
    if (first_bad != INT64_MAX)
        return path_in_set(set, (int)first_bad);
    g_autofree char *all = g_strconcat(kind_names[set.kind], "-*", NULL);
    return (uint64_t)bsp_reduce_one((int64_t)total, BSP_SUM) == set.digest
               ? NULL
               : stamped_path(store()->folder, set.stamp, all);
}

void bsp_checkpoint_abandon(void)
{
    for (guint i = 0; i < store()->chosen->len; i++) {
        g_free(g_array_index(store()->chosen, ChosenFile, i).path);
        g_array_unref(g_array_index(store()->chosen, ChosenFile, i).places);
    }
    g_array_set_size(store()->chosen, 0);
    g_array_set_size(store()->last_sets, 0);
    store()->last = (Stamp){0};
}

GKeyFile *bsp_checkpoint_choose(int age, char **damaged)
{
    Stamp own = bsp_rank() == 0 ? g_array_index(store()->found, Stamp, age) : (Stamp){0};
    Stamp stamp = {.number = from_rank_zero(own.number)};
    stamp.run = (uint64_t)from_rank_zero((int64_t)own.run);
    g_autoptr(GKeyFile) manifest = manifest_read(store()->folder, stamp);
    g_autofree char *path = stamped_path(store()->folder, stamp, "manifest");
    *damaged = bsp_reduce_one(!manifest, BSP_MAX) ? g_steal_pointer(&path) : NULL;
    if (*damaged)
        return NULL;
    int format = g_key_file_get_integer(manifest, "checkpoint", "format", NULL);
    if (format != CHECKPOINT_FORMAT)
        fail(path, "it has format %d, which needs a later version of s2bsp", format);
    g_auto(GStrv) keys = g_key_file_get_keys(manifest, "files", NULL, NULL);
    for (char **key = keys; key && *key && !*damaged; key++) {
        FileSet set = set_described(manifest, stamp, *key);
        g_array_append_val(store()->last_sets, set);
        *damaged = verify_set(set);
    }
    store()->last = stamp;
    if (*damaged)
        bsp_checkpoint_abandon();
    return *damaged ? NULL : g_steal_pointer(&manifest);
}

void bsp_checkpoint_read(BspLabel label, BspBlockReader *reader, void *context)
{
    for (guint f = 0; f < store()->chosen->len; f++) {
        ChosenFile file = g_array_index(store()->chosen, ChosenFile, f);
        for (guint i = 0; i < file.places->len; i++) {
            BlockPlace place = g_array_index(file.places, BlockPlace, i);
            size_t size;
            if (place.label.subject != label.subject || place.label.kind != label.kind)
                continue;
            g_autofree void *bytes = blocks_read(file.path, place.offset, &size);
            if (!bytes)
                fail(file.path, "%s cannot read it any more", bsp_who());
            reader(context, bytes, size);
        }
    }
}

/* ---- Writing ---- */

static BlockFile *file_of_kind(int kind)
{
    if (!store()->paths[kind]) {
        store()->paths[kind] = path_in_set((FileSet){store()->next, .kind = kind}, bsp_rank());
        if (!blocks_create(&store()->files[kind], store()->paths[kind]))
            fail_to_write();
    }
    return &store()->files[kind];
}

void bsp_checkpoint_write(BspLabel label, bool lasting, const void *bytes, size_t size)
{
    if (!blocks_append(file_of_kind(lasting ? LASTING : PASSING), label, bytes, size))
        fail_to_write();
}

/* Adds the set to `sets` if any rank has written a file of it. Returns its bytes. */
static int64_t close_set(int kind, GArray *sets)
{
    if (!bsp_reduce_one(store()->paths[kind] != NULL, BSP_MAX))
        return 0;
    BlockFile *file = file_of_kind(kind);
    if (!blocks_close(file))
        fail_to_write();
    int64_t sums[] = {share_of_digest(file->digest, bsp_rank()), (int64_t)file->size};
    bsp_reduce(sums, 2, BSP_SUM);
    g_array_append_val(sets, ((FileSet){store()->next, kind, bsp_size(), (uint64_t)sums[0]}));
    return sums[1];
}

static bool is_same(Stamp a, Stamp b)
{
    return a.number == b.number && a.run == b.run;
}

static bool has_file(const GArray *sets, Stamp stamp, const char *ending)
{
    for (guint i = 0; i < sets->len; i++)
        if (is_same(g_array_index(sets, FileSet, i).stamp, stamp) &&
            g_str_has_prefix(ending, kind_names[g_array_index(sets, FileSet, i).kind]))
            return true;
    return false;
}

static bool is_needed(Stamp stamp, const char *ending)
{
    return is_same(stamp, store()->next) || is_same(stamp, store()->last) ||
           has_file(store()->last_sets, stamp, ending) ||
           has_file(store()->lasting[store()->commits % 2], stamp, ending);
}

static void publish(GKeyFile *manifest, const GArray *sets)
{
    g_key_file_set_integer(manifest, "checkpoint", "format", CHECKPOINT_FORMAT);
    for (guint i = 0; i < sets->len; i++) {
        FileSet set = g_array_index(sets, FileSet, i);
        g_autofree char *key = g_strdup_printf("%" PRId64 ".%s", set.stamp.number,
                                               kind_names[set.kind]),
                        *value = g_strdup_printf("%d %016" PRIx64, set.ranks, set.digest);
        g_key_file_set_value(manifest, "files", key, value);
    }
    if (!manifest_write(store()->folder, store()->next, manifest))
        fail_to_write();
    remove_checkpoint_files(store()->folder, is_needed);
}

int64_t bsp_checkpoint_commit(GKeyFile *manifest)
{
    int64_t bytes = close_set(LASTING, store()->lasting[store()->commits % 2]);
    GArray *sets = g_array_copy(store()->lasting[store()->commits % 2]);
    bytes += close_set(PASSING, sets);
    if (bsp_rank() == 0)
        publish(manifest, sets);
    bsp_reduce_one(0, BSP_SUM);
    for (int kind = 0; kind < KINDS; kind++)
        g_clear_pointer(&store()->paths[kind], g_free);
    g_array_unref(store()->last_sets);
    store()->last_sets = sets;
    store()->last = store()->next;
    store()->next.number++;
    store()->commits++;
    return bytes;
}
