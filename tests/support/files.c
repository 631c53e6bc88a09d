#include "tests/support/files.h"

#include <string.h>
#include <zlib.h>
#include <zstd.h>

enum { LARGEST_UNPACKED = 1 << 20 };

char *saved_file(const char *name, const char *contents, const char *encoding)
{
    gsize size = strlen(contents);
    const char *bytes =
        encoding ? keep(g_convert(contents, -1, encoding, "UTF-8", NULL, &size, NULL)) : contents;
    char *path = scratch_file(name, "");
    if (g_str_has_suffix(name, ".gz")) {
        gzFile file = gzopen(path, "w");
        gzwrite(file, bytes, (unsigned)size);
        gzclose(file);
        return path;
    }
    if (g_str_has_suffix(name, ".zst")) {
        char *packed = keep(g_malloc(ZSTD_compressBound(size)));
        size = ZSTD_compress(packed, ZSTD_compressBound(size), bytes, size, 1);
        bytes = packed;
    }
    CU_ASSERT(g_file_set_contents(path, bytes, (gssize)size, NULL));
    return path;
}

char *unpacked_file(const char *path)
{
    char *contents = keep(g_malloc0(LARGEST_UNPACKED + 1));
    g_autofree char *packed = NULL;
    gsize size = 0;
    if (g_str_has_suffix(path, ".gz")) {
        gzFile file = gzopen(path, "r");
        CU_ASSERT(file && gzread(file, contents, LARGEST_UNPACKED) >= 0 && !gzdirect(file) &&
                  gzclose(file) == Z_OK);
    } else if (g_str_has_suffix(path, ".zst")) {
        CU_ASSERT(g_file_get_contents(path, &packed, &size, NULL));
        size = ZSTD_decompress(contents, LARGEST_UNPACKED, packed, size);
        contents[ZSTD_isError(size) ? 0 : size] = '\0';
    } else {
        return read_file(path);
    }
    return contents;
}
