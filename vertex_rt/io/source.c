/* Two stages, each known by its first bytes rather than by a name: unpacking, then decoding. */
#include "vertex_rt/io/source.h"

#include "vertex_rt/io/foreign.h"

#include <errno.h>
#include <glib.h>
#include <iconv.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

enum { STAGE_BYTES = 1 << 16, GZIP_ONLY = 16, LONGEST_ZSTD_WINDOW = 30, LONGEST_CHARACTER = 4 };

typedef struct {
    char bytes[STAGE_BYTES];
    size_t at, end;
} Stage;

struct Source {
    int fd;
    Stage packed, encoded;
    z_stream *gzip;
    ZSTD_DCtx *zstd;
    bool inside_frame;
    const char *encoding; /* NULL if there is nothing to convert */
    iconv_t converter;
    char *error;
};

typedef size_t Read(Source *source, char *to, size_t size);

#define BEGINS(stage, text) \
    ((stage)->end >= sizeof(text) - 1 && !memcmp((stage)->bytes, text, sizeof(text) - 1))

static G_GNUC_PRINTF(2, 3) void set_error(Source *source, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    if (!source->error)
        source->error = g_strdup_vprintf(format, values);
    va_end(values);
}

static size_t read_file(Source *source, char *to, size_t size)
{
    size_t filled = 0;
    for (ssize_t got = 1; got != 0 && filled < size && !source->error;
         filled += (size_t)MAX(got, 0))
        if ((got = read(source->fd, to + filled, size - filled)) < 0 && errno != EINTR)
            set_error(source, "cannot read it: %s", strerror(errno));
    return filled;
}

/* Keeps what is left, and returns whether there is anything new. */
static bool refill(Source *source, Stage *stage, Read *below)
{
    size_t left = stage->end - stage->at;
    memmove(stage->bytes, stage->bytes + stage->at, left);
    stage->at = 0;
    stage->end = left + below(source, stage->bytes + left, STAGE_BYTES - left);
    return stage->end > left;
}

static size_t pass_through(Source *source, Stage *stage, Read *below, char *to, size_t size)
{
    size_t held = MIN(size, stage->end - stage->at);
    memcpy(to, stage->bytes + stage->at, held);
    stage->at += held;
    return held < size ? held + below(source, to + held, size - held) : held;
}

/* A file may have several members, and be padded with zeros. */
static size_t step_gzip(Source *source, char *to, size_t size)
{
    Stage *packed = &source->packed;
    z_stream *stream = source->gzip;
    if (!source->inside_frame && !packed->bytes[packed->at])
        return packed->at++, 0;
    stream->next_in = (Bytef *)packed->bytes + packed->at;
    stream->avail_in = (uInt)(packed->end - packed->at);
    stream->next_out = (Bytef *)to;
    stream->avail_out = (uInt)size;
    int status = inflate(stream, Z_NO_FLUSH);
    packed->at = packed->end - stream->avail_in;
    source->inside_frame = status != Z_STREAM_END;
    if (status == Z_STREAM_END)
        inflateReset(stream);
    else if (status != Z_OK)
        set_error(source, "the gzip data is %s", status == Z_BUF_ERROR ? "cut short" : "damaged");
    return size - stream->avail_out;
}

static size_t step_zstd(Source *source, char *to, size_t size)
{
    ZSTD_inBuffer in = {source->packed.bytes, source->packed.end, source->packed.at};
    ZSTD_outBuffer out = {to, size, 0};
    size_t status = ZSTD_decompressStream(source->zstd, &out, &in);
    if (ZSTD_getErrorCode(status) == ZSTD_error_frameParameter_windowTooLarge)
        set_error(source, "the zstd data needs a window of over 1 GB; unpack it first");
    else if (ZSTD_isError(status) || (!out.pos && in.pos == source->packed.at))
        set_error(source, "the zstd data is %s", ZSTD_isError(status) ? "damaged" : "cut short");
    source->packed.at = in.pos;
    source->inside_frame = status != 0;
    return out.pos;
}

static size_t read_unpacked(Source *source, char *to, size_t size)
{
    Stage *packed = &source->packed;
    size_t filled = 0;
    if (!source->gzip && !source->zstd)
        return pass_through(source, packed, read_file, to, size);
    while (filled < size && !source->error &&
           (packed->at < packed->end || refill(source, packed, read_file) || source->inside_frame))
        filled += (source->gzip ? step_gzip : step_zstd)(source, to + filled, size - filled);
    return filled;
}

static size_t read_converted(Source *source, char *to, size_t size)
{
    Stage *encoded = &source->encoded;
    size_t room = size;
    while (room >= LONGEST_CHARACTER && !source->error) {
        char *from = encoded->bytes + encoded->at;
        size_t left = encoded->end - encoded->at;
        int failure = iconv(source->converter, &from, &left, &to, &room) == (size_t)-1 ? errno : 0;
        encoded->at = encoded->end - left;
        if (failure == E2BIG)
            break;
        if (failure != EILSEQ && refill(source, encoded, read_unpacked))
            continue;
        if (left)
            set_error(source,
                      failure == EILSEQ ? "the %s text is damaged" : "the %s text is cut short",
                      source->encoding);
        break;
    }
    return size - room;
}

static bool starts_with_skippable_frame(const Stage *first)
{
    return first->end >= 4 && (first->bytes[0] & 0xf0) == 0x50 &&
           !memcmp(first->bytes + 1, "\x2a\x4d\x18", 3);
}

static void choose_unpacking(Source *source)
{
    const Stage *first = &source->packed;
    if (BEGINS(first, "\x1f\x8b")) {
        source->gzip = g_new0(z_stream, 1);
        inflateInit2(source->gzip, MAX_WBITS + GZIP_ONLY);
    } else if (BEGINS(first, "\x28\xb5\x2f\xfd") || starts_with_skippable_frame(first)) {
        source->zstd = ZSTD_createDCtx();
        ZSTD_DCtx_setParameter(source->zstd, ZSTD_d_windowLogMax, LONGEST_ZSTD_WINDOW);
    }
}

/* Without a byte-order mark, UTF-16 shows by the zeros in two ASCII characters. */
static const char *encoding_of(const Stage *first)
{
    const char *bytes = first->bytes;
    bool unmarked = first->end >= 4 && !bytes[0] == !bytes[2] && !bytes[1] == !bytes[3] &&
                    !bytes[0] != !bytes[1];
    if (BEGINS(first, "\xff\xfe\0\0") || BEGINS(first, "\0\0\xfe\xff"))
        return bytes[0] ? "UTF-32LE" : "UTF-32BE";
    if (BEGINS(first, "\xff\xfe") || (unmarked && bytes[0]))
        return "UTF-16LE";
    return BEGINS(first, "\xfe\xff") || unmarked ? "UTF-16BE" : NULL;
}

Source *source_open(int fd)
{
    Source *source = g_new0(Source, 1);
    source->fd = fd;
    refill(source, &source->packed, read_file);
    choose_unpacking(source);
    refill(source, &source->encoded, read_unpacked);
    const char *foreign = foreign_binary_kind(source->encoded.bytes, source->encoded.end);
    if (foreign)
        set_error(source, "the file is %s", foreign);
    const char *encoding = encoding_of(&source->encoded);
    if (encoding && (source->converter = iconv_open("UTF-8", encoding)) == (iconv_t)-1)
        set_error(source, "this system cannot convert from %s", encoding);
    else
        source->encoding = encoding;
    return source;
}

void source_close(Source *source)
{
    if (source->gzip)
        inflateEnd(source->gzip);
    if (source->encoding)
        iconv_close(source->converter);
    ZSTD_freeDCtx(source->zstd);
    close(source->fd);
    g_free(source->gzip);
    g_free(source->error);
    g_free(source);
}

size_t source_read(Source *source, char *to, size_t size)
{
    size_t got = source->encoding ? read_converted(source, to, size)
                                  : pass_through(source, &source->encoded, read_unpacked, to, size);
    return source->error ? 0 : got;
}

const char *source_error(const Source *source)
{
    return source->error;
}

bool source_is_plain(const Source *source)
{
    return !source->gzip && !source->zstd && !source->encoding;
}

void source_seek(Source *source, int64_t offset)
{
    source->packed.at = source->packed.end;
    source->encoded.at = source->encoded.end;
    if (lseek(source->fd, offset, SEEK_SET) < 0)
        set_error(source, "cannot read it: %s", strerror(errno));
}
