/* Each process compiles under a name of its own and links the result into place. Processes that
 * race make equal files and the first one's stays, so no lock is needed, nobody sees half an
 * executable, and none is replaced while mpirun is about to start it. */
#include "tools/compile/entries.h"

#include "vertex_rt/s2bsp.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#include <zlib.h>

enum { UNUSED_SECONDS = 30 * 24 * 3600 };

typedef struct {
    uint64_t size, checksum; /* of what comes before it */
} Trailer;

static bool is_usable(const char *folder)
{
    return g_mkdir_with_parents(folder, 0700) == 0 && access(folder, W_OK | X_OK) == 0;
}

/* Whoever can write there chooses what we run. So can whoever may rename a folder above it. */
static void refuse_if_shared(const char *folder)
{
    char above[PATH_MAX];
    struct stat info;
    if (stat(folder, &info) == 0 && (info.st_uid != geteuid() || info.st_mode & 022))
        vrt_fail(folder,
                 "others can write to this cache of compiled programs; %s, or name another "
                 "folder in S2BSP_CACHE",
                 info.st_uid == geteuid() ? "close it with 'chmod go-w'" : "make it your own");
    for (char *slash = realpath(folder, above) ? strrchr(above, '/') : NULL; slash && slash > above;
         slash = strrchr(above, '/')) {
        *slash = '\0';
        if (stat(above, &info) == 0 && info.st_mode & S_IWOTH && !(info.st_mode & S_ISVTX))
            vrt_fail(folder,
                     "others can write to %s, and so replace this cache of compiled "
                     "programs; name another folder in S2BSP_CACHE",
                     above);
    }
}

/* The fallback is in a shared folder, so it must be ours and closed to others. */
char *entries_folder(void)
{
    const char *chosen = getenv("S2BSP_CACHE");
    bool is_chosen = chosen && *chosen;
    char *folder = is_chosen ? g_canonicalize_filename(chosen, NULL)
                             : g_build_filename(g_get_user_cache_dir(), "s2bsp", NULL);
    struct stat info;
    bool usable = is_usable(folder);
    if (is_chosen && !usable)
        vrt_fail(folder, "cannot use it as S2BSP_CACHE: %s", g_strerror(errno));
    /* sudo may leave HOME as it was. */
    if (is_chosen || (usable && stat(folder, &info) == 0 && info.st_uid == geteuid())) {
        refuse_if_shared(folder);
        return folder;
    }
    g_free(folder);
    folder = g_strdup_printf("%s/s2bsp-cache-%u", g_get_tmp_dir(), getuid());
    if (!is_usable(folder) || lstat(folder, &info) != 0 || !S_ISDIR(info.st_mode) ||
        info.st_uid != getuid() || info.st_mode & 077)
        vrt_fail(NULL, "found no folder for compiled programs; name one in S2BSP_CACHE");
    return folder;
}

void entries_remove_unused(const char *folder)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        struct stat info;
        if (g_str_has_prefix(name, ENTRY_PREFIX) &&
            strspn(name + strlen(ENTRY_PREFIX), "0123456789abcdef") == HASH_DIGITS &&
            lstat(path, &info) == 0 && time(NULL) - info.st_mtime > UNUSED_SECONDS)
            unlink(path);
    }
}

char *entries_find_any(const char *folder, const char *prefix)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    char *newest = NULL;
    time_t latest = 0;
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        struct stat info;
        if (!g_str_has_prefix(name, prefix) || strchr(name, '.') || stat(path, &info) != 0 ||
            info.st_mtime < latest || !entry_is_whole(path))
            continue;
        g_free(newest);
        newest = g_steal_pointer(&path);
        latest = info.st_mtime;
    }
    return newest;
}

static Trailer trailer_for(const char *bytes, size_t size)
{
    return (Trailer){size, crc32_z(0, (const Bytef *)bytes, size)};
}

bool entry_is_whole(const char *entry)
{
    struct stat info;
    if (lstat(entry, &info) != 0 || !S_ISREG(info.st_mode) || info.st_uid != geteuid() ||
        info.st_mode & 022 || access(entry, X_OK) != 0)
        return false;
    g_autoptr(GMappedFile) file = g_mapped_file_new(entry, FALSE, NULL);
    if (!file || g_mapped_file_get_length(file) <= sizeof(Trailer))
        return false;
    size_t size = g_mapped_file_get_length(file) - sizeof(Trailer);
    Trailer trailer = trailer_for(g_mapped_file_get_contents(file), size);
    return !memcmp(g_mapped_file_get_contents(file) + size, &trailer, sizeof trailer);
}

static bool add_trailer(const char *executable)
{
    g_autofree char *bytes = NULL;
    gsize size;
    if (!g_file_get_contents(executable, &bytes, &size, NULL))
        return false;
    Trailer trailer = trailer_for(bytes, size);
    int fd = open(executable, O_WRONLY | O_APPEND | O_CLOEXEC);
    if (fd < 0)
        return false;
    bool written = write(fd, &trailer, sizeof trailer) == sizeof trailer && fchmod(fd, 0755) == 0;
    return close(fd) == 0 && written;
}

void entry_install(const char *executable, const char *entry)
{
    bool installed =
        add_trailer(executable) &&
        (link(executable, entry) == 0 || entry_is_whole(entry) || rename(executable, entry) == 0);
    int cause = errno;
    unlink(executable);
    if (!installed)
        vrt_fail(entry, "cannot write it: %s", g_strerror(cause));
}
