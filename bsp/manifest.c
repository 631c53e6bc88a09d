#include "bsp/manifest.h"

#include "bsp/blocks.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#define CHECKSUM_LINE "# crc32 %08lx\n"
enum { CHECKSUM_LENGTH = 17 };

char *stamped_path(const char *folder, Stamp stamp, const char *ending)
{
    return g_strdup_printf("%s/s2bsp-%06" PRId64 "-%016" PRIx64 ".%s", folder, stamp.number,
                           stamp.run, ending);
}

/* Returns the ending, or NULL if no checkpoint would have a file of this name. */
static const char *parse_name(const char *name, Stamp *stamp)
{
    char *end;
    if (!g_regex_match_simple(
            "^s2bsp-\\d{6,18}-[0-9a-f]{16}\\.(manifest|draft|probe|(lasting|passing)-\\d+)$", name,
            G_REGEX_RAW | G_REGEX_DOLLAR_ENDONLY, 0))
        return NULL;
    stamp->number = g_ascii_strtoll(name + strlen("s2bsp-"), &end, 10);
    stamp->run = g_ascii_strtoull(end + 1, &end, 16);
    return end + 1;
}

static int newest_first(const void *a, const void *b)
{
    int64_t x = ((const Stamp *)a)->number, y = ((const Stamp *)b)->number;
    return (x < y) - (x > y);
}

GArray *manifests_in(const char *folder)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    GArray *stamps = g_array_new(FALSE, FALSE, sizeof(Stamp));
    Stamp stamp;
    for (const char *name; entries && (name = g_dir_read_name(entries));)
        if (g_strcmp0(parse_name(name, &stamp), "manifest") == 0)
            g_array_append_val(stamps, stamp);
    g_array_sort(stamps, newest_first);
    return stamps;
}

/* Some network file systems cannot sync a folder, and need not. */
static bool sync_folder(const char *folder)
{
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    bool synced = fd >= 0 && (fsync(fd) == 0 || errno == EINVAL);
    return fd >= 0 && close(fd) == 0 && synced;
}

static char *checksum_line(const char *text, size_t length)
{
    return g_strdup_printf(CHECKSUM_LINE, crc32_z(0, (const Bytef *)text, length));
}

bool manifest_write(const char *folder, Stamp stamp, GKeyFile *manifest)
{
    g_autofree char *draft = stamped_path(folder, stamp, "draft"),
                    *path = stamped_path(folder, stamp, "manifest");
    g_autofree char *text = g_key_file_to_data(manifest, NULL, NULL),
                    *checksum = checksum_line(text, strlen(text));
    BlockFile file;
    if (blocks_create(&file, draft) && write_fully(file.fd, text, strlen(text)) &&
        write_fully(file.fd, checksum, CHECKSUM_LENGTH) && blocks_close(&file) &&
        sync_folder(folder) && rename(draft, path) == 0 && sync_folder(folder))
        return true;
    int failure = errno;
    unlink(draft);
    errno = failure;
    return false;
}

GKeyFile *manifest_read(const char *folder, Stamp stamp)
{
    g_autofree char *path = stamped_path(folder, stamp, "manifest"), *text = NULL;
    g_autoptr(GKeyFile) manifest = g_key_file_new();
    gsize length;
    if (!g_file_get_contents(path, &text, &length, NULL) || length < CHECKSUM_LENGTH)
        return NULL;
    length -= CHECKSUM_LENGTH;
    g_autofree char *checksum = checksum_line(text, length);
    bool whole = g_str_equal(checksum, text + length) &&
                 g_key_file_load_from_data(manifest, text, length, G_KEY_FILE_NONE, NULL);
    return whole ? g_steal_pointer(&manifest) : NULL;
}

/* Manifests go first, so that none is ever left without its files. */
void remove_checkpoint_files(const char *folder, bool (*keeps)(Stamp stamp, const char *ending))
{
    for (int manifests = 1; manifests >= 0; manifests--) {
        g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
        for (const char *name; entries && (name = g_dir_read_name(entries));) {
            Stamp stamp;
            const char *ending = parse_name(name, &stamp);
            g_autofree char *path = g_build_filename(folder, name, NULL);
            if (ending && g_str_equal(ending, "manifest") == manifests && !keeps(stamp, ending))
                unlink(path);
        }
    }
}
