#include "tools/client/sharing.h"

#include "vertex_rt/session/protocol.h"

#include <errno.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

enum { FEWEST_SHARED_ROWS = 1 << 16, NARROWED_AT_ONCE = 1 << 12 };

static bool write_all(int fd, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t written = write(fd, (const char *)bytes + done, size - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

static bool write_size(int fd, uint64_t size)
{
    return write_all(fd, &size, sizeof size);
}

static bool write_padding(int fd, size_t size)
{
    return write_all(fd, &(uint64_t){0}, message_padded(size) - size);
}

static bool write_field(int fd, const void *bytes, size_t size)
{
    return write_size(fd, size) && write_all(fd, bytes, size) && write_padding(fd, size);
}

static bool write_number(int fd, int64_t number)
{
    return write_field(fd, &number, sizeof number);
}

static bool fit_in_32_bits(const int64_t *values, size_t count)
{
    uint64_t high = 0;
    for (size_t i = 0; i < count; i++)
        high |= (uint64_t)values[i] - (uint64_t)INT32_MIN;
    return !(high >> 32);
}

/* New memory costs more than a pass over the values. */
static bool write_narrowed(int fd, const int64_t *values, size_t count)
{
    int32_t block[NARROWED_AT_ONCE];
    bool is_written = write_size(fd, count * sizeof *block);
    for (size_t first = 0; is_written && first < count; first += NARROWED_AT_ONCE) {
        size_t some = count - first < NARROWED_AT_ONCE ? count - first : NARROWED_AT_ONCE;
        for (size_t i = 0; i < some; i++)
            block[i] = (int32_t)values[first + i];
        is_written = write_all(fd, block, some * sizeof *block);
    }
    return is_written && write_padding(fd, count * sizeof *block);
}

static bool write_column(int fd, const S2bspColumn *column, size_t count)
{
    bool has_offsets = column->type == S2BSP_STRING,
         narrows = column->type == S2BSP_LONG && fit_in_32_bits(column->values, count);
    size_t size = has_offsets ? (size_t)column->offsets[count] : count * type_width(column->type);
    return write_field(fd, "", 0) && write_number(fd, narrows ? S2BSP_INT : column->type) &&
           (narrows ? write_narrowed(fd, column->values, count)
                    : write_field(fd, column->values, size)) &&
           write_field(fd, column->offsets, has_offsets ? (count + 1) * sizeof(int64_t) : 0);
}

/* Only a process that may be debugged lets others open its descriptors. A limit on the size of
 * files would raise a signal in the host. */
static bool may_share(void)
{
    struct rlimit files;
    return prctl(PR_GET_DUMPABLE) == 1 && getrlimit(RLIMIT_FSIZE, &files) == 0 &&
           files.rlim_cur == RLIM_INFINITY;
}

Shared share_rows(const S2bspColumn *columns, int width, int64_t count)
{
    Shared shared = {-1, ""};
    int fd =
        count >= FEWEST_SHARED_ROWS && may_share() ? memfd_create("s2bsp-rows", MFD_CLOEXEC) : -1;
    bool is_written = fd >= 0 && write_number(fd, count) && write_number(fd, width);
    for (int c = 0; is_written && c < width; c++)
        is_written = write_column(fd, &columns[c], (size_t)count);
    if (is_written)
        snprintf(shared.path, sizeof shared.path, "/proc/%d/fd/%d", (int)getpid(), shared.fd = fd);
    else if (fd >= 0)
        close(fd);
    return shared;
}
