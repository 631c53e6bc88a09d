/* A file of checksummed blocks. docs/formats.md gives the format. */
#ifndef BSP_BLOCKS_H
#define BSP_BLOCKS_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* What a block holds. The numbers mean something only to the layers above. */
typedef struct {
    uint64_t subject;
    uint32_t kind;
} BspLabel;

typedef struct {
    int fd;
    uint64_t digest; /* of the blocks so far */
    uint64_t size;
} BlockFile;

typedef struct {
    BspLabel label;
    uint64_t offset;
} BlockPlace;

/* These return false, with errno set, if writing fails. Closing makes the file durable. */
bool blocks_create(BlockFile *file, const char *path);
bool blocks_append(BlockFile *file, BspLabel label, const void *bytes, size_t size);
bool blocks_close(BlockFile *file);
bool write_fully(int fd, const void *bytes, size_t size);

/* Checks every block, and adds its BlockPlace to `places`. Returns false if any is damaged. A file
 * that is cut between blocks shows only in its digest. */
bool blocks_check(const char *path, GArray *places, uint64_t *digest);

/* The block's bytes, or NULL if it is damaged. Free them. */
void *blocks_read(const char *path, uint64_t offset, size_t *size);

#endif
