/* Compresses what is written to a file whose name ends in .gz or .zst. */
#ifndef VRT_IO_PACKER_H
#define VRT_IO_PACKER_H

#include <stdbool.h>
#include <stdio.h>

typedef struct Packer Packer;

/* NULL if the name asks for no compression. */
Packer *packer_for(const char *name);
void packer_free(Packer *packer);

/* Each returns false, with errno set, if writing fails. */
bool packer_write(Packer *packer, const char *bytes, size_t size, FILE *to);
bool packer_finish(Packer *packer, FILE *to);

#endif
