/* The files of a checkpoint folder: their names, and the manifests that commit them. */
#ifndef BSP_MANIFEST_H
#define BSP_MANIFEST_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum { CHECKPOINT_FORMAT = 1 };

/* Every file's name starts with this. `run` is random, so two jobs never choose the same. */
typedef struct {
    int64_t number;
    uint64_t run;
} Stamp;

/* "FOLDER/s2bsp-NUMBER-RUN.ENDING". Free it. */
char *stamped_path(const char *folder, Stamp stamp, const char *ending);

/* The stamps of the folder's manifests, the newest first. */
GArray *manifests_in(const char *folder);

/* Replaces nothing, and is durable and atomic. Returns false, with errno set, if it fails. */
bool manifest_write(const char *folder, Stamp stamp, GKeyFile *manifest);

/* NULL if it is damaged. */
GKeyFile *manifest_read(const char *folder, Stamp stamp);

/* Removes the files that have a checkpoint's kind of name, unless `keeps` them. */
void remove_checkpoint_files(const char *folder, bool (*keeps)(Stamp stamp, const char *ending));

#endif
