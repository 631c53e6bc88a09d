#include "vertex_rt/io/packer.h"

#include <errno.h>
#include <glib.h>
#include <string.h>
#include <zlib.h>
#include <zstd.h>

/* zlib's default level takes several times as long for a few per cent. */
enum { PIECE_BYTES = 1 << 16, GZIP_LEVEL = 3, GZIP_WRAPPER = 16, GZIP_MEMORY = 8 };

struct Packer {
    z_stream gzip;
    ZSTD_CCtx *zstd; /* NULL for gzip */
    char plain[PIECE_BYTES], packed[PIECE_BYTES];
    size_t held;
};

Packer *packer_for(const char *name)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);
    bool is_gzip = g_str_has_suffix(lower, ".gz");
    if (!is_gzip && !g_str_has_suffix(lower, ".zst"))
        return NULL;
    Packer *packer = g_new0(Packer, 1);
    if (is_gzip)
        deflateInit2(&packer->gzip, GZIP_LEVEL, Z_DEFLATED, MAX_WBITS + GZIP_WRAPPER, GZIP_MEMORY,
                     Z_DEFAULT_STRATEGY);
    else
        ZSTD_CCtx_setParameter(packer->zstd = ZSTD_createCCtx(), ZSTD_c_checksumFlag, 1);
    return packer;
}

static bool pack_gzip(Packer *packer, bool last, FILE *to)
{
    z_stream *stream = &packer->gzip;
    stream->next_in = (Bytef *)packer->plain;
    stream->avail_in = (uInt)packer->held;
    do {
        stream->next_out = (Bytef *)packer->packed;
        stream->avail_out = PIECE_BYTES;
        errno = ENOMEM;
        bool failed = deflate(stream, last ? Z_FINISH : Z_NO_FLUSH) == Z_STREAM_ERROR;
        size_t size = PIECE_BYTES - stream->avail_out;
        if (failed || fwrite(packer->packed, 1, size, to) < size)
            return false;
    } while (stream->avail_out == 0);
    return true;
}

static bool pack_zstd(Packer *packer, bool last, FILE *to)
{
    ZSTD_inBuffer in = {packer->plain, packer->held, 0};
    for (size_t left = 1; last ? left > 0 : in.pos < in.size;) {
        ZSTD_outBuffer out = {packer->packed, PIECE_BYTES, 0};
        left = ZSTD_compressStream2(packer->zstd, &out, &in, last ? ZSTD_e_end : ZSTD_e_continue);
        errno = ENOMEM;
        if (ZSTD_isError(left) || fwrite(packer->packed, 1, out.pos, to) < out.pos)
            return false;
    }
    return true;
}

static bool pack_held(Packer *packer, bool last, FILE *to)
{
    bool written = (packer->zstd ? pack_zstd : pack_gzip)(packer, last, to);
    packer->held = 0;
    return written;
}

bool packer_write(Packer *packer, const char *bytes, size_t size, FILE *to)
{
    for (size_t part; size > 0; bytes += part, size -= part) {
        part = MIN(size, PIECE_BYTES - packer->held);
        memcpy(packer->plain + packer->held, bytes, part);
        if ((packer->held += part) == PIECE_BYTES && !pack_held(packer, false, to))
            return false;
    }
    return true;
}

bool packer_finish(Packer *packer, FILE *to)
{
    return pack_held(packer, true, to);
}

void packer_free(Packer *packer)
{
    if (packer && packer->zstd)
        ZSTD_freeCCtx(packer->zstd);
    else if (packer)
        deflateEnd(&packer->gzip);
    g_free(packer);
}
