#include "bsp/blocks.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

typedef struct {
    uint64_t subject, size;
    uint32_t kind, checksum; /* CRC-32 of the fields before it, and of the bytes that follow */
} Header;

static uint32_t checksum_of(const Header *header, const void *bytes)
{
    uLong sum = crc32_z(0, (const Bytef *)header, offsetof(Header, checksum));
    return (uint32_t)(header->size ? crc32_z(sum, bytes, header->size) : sum);
}

static uint64_t next_digest(uint64_t digest, const Header *header)
{
    return (digest + header->checksum + 1) * UINT64_C(0x9e3779b97f4a7c15);
}

bool write_fully(int fd, const void *bytes, size_t size)
{
    for (const char *at = bytes; size > 0;) {
        ssize_t written = write(fd, at, size);
        if (written < 0 && errno != EINTR)
            return false;
        at += MAX(written, 0);
        size -= (size_t)MAX(written, 0);
    }
    return true;
}

static bool read_fully(int fd, void *bytes, size_t size, uint64_t offset)
{
    for (size_t done = 0; done < size;) {
        ssize_t got = pread(fd, (char *)bytes + done, size - done, (off_t)(offset + done));
        if (got == 0 || (got < 0 && errno != EINTR))
            return false;
        done += (size_t)MAX(got, 0);
    }
    return true;
}

bool blocks_create(BlockFile *file, const char *path)
{
    *file = (BlockFile){.fd = open(path, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666)};
    return file->fd >= 0;
}

bool blocks_append(BlockFile *file, BspLabel label, const void *bytes, size_t size)
{
    Header header = {label.subject, size, label.kind, 0};
    header.checksum = checksum_of(&header, bytes);
    file->digest = next_digest(file->digest, &header);
    file->size += sizeof header + size;
    return write_fully(file->fd, &header, sizeof header) && write_fully(file->fd, bytes, size);
}

bool blocks_close(BlockFile *file)
{
    return fsync(file->fd) == 0 && close(file->fd) == 0;
}

static uint64_t size_of(int fd)
{
    struct stat info;
    return fstat(fd, &info) == 0 ? (uint64_t)info.st_size : 0;
}

static void *read_block(int fd, uint64_t offset, Header *header)
{
    if (!read_fully(fd, header, sizeof *header, offset) || header->size > size_of(fd) - offset)
        return NULL;
    g_autofree void *bytes = g_try_malloc(header->size + 1);
    bool whole = bytes && read_fully(fd, bytes, header->size, offset + sizeof *header) &&
                 checksum_of(header, bytes) == header->checksum;
    return whole ? g_steal_pointer(&bytes) : NULL;
}

bool blocks_check(const char *path, GArray *places, uint64_t *digest)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    uint64_t offset = 0, size = size_of(fd);
    *digest = 0;
    for (Header header; offset < size; offset += sizeof header + header.size) {
        g_autofree void *bytes = read_block(fd, offset, &header);
        if (!bytes)
            break;
        *digest = next_digest(*digest, &header);
        g_array_append_val(places, ((BlockPlace){{header.subject, header.kind}, offset}));
    }
    return fd >= 0 && close(fd) == 0 && offset == size;
}

void *blocks_read(const char *path, uint64_t offset, size_t *size)
{
    Header header = {0};
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return NULL;
    void *bytes = read_block(fd, offset, &header);
    close(fd);
    *size = header.size;
    return bytes;
}
