/* What a checkpoint must have in common with the run that resumes from it. Digests are stored, so
 * the way that they are computed is part of the format. */
#ifndef VRT_CHECKPOINT_IDENTITY_H
#define VRT_CHECKPOINT_IDENTITY_H

#include "vertex_rt/store/table.h"

/* Collective: stops the run if the ranks are not all the same program. */
void identity_check_ranks(void);

/* Both add to a manifest. The second is collective, and follows loading. */
void identity_describe_program(GKeyFile *manifest, double tolerance);
void identity_describe_inputs(GKeyFile *manifest);

/* Each returns NULL, or what this rank finds to differ. Free it. */
char *identity_program_difference(GKeyFile *now, GKeyFile *saved);
char *identity_input_difference(GKeyFile *now, GKeyFile *saved);

/* Whether the program runs its rules in the order that it did for the checkpoint. */
bool identity_has_same_plan(GKeyFile *saved);

/* Whether vrt_is_optimized() has been called. */
bool identity_is_optimized(void);

/* Whether the folder's newest checkpoint is of rules that ran as they are written. Needs no MPI. */
bool identity_was_as_written(const char *folder);

/* Stands for the table in a checkpoint. */
uint64_t identity_of_table(const Table *table);
uint64_t identity_of_text(const char *text);

/* A digest of loaded rows, which does not depend on their order. */
uint64_t identity_of_rows(const Table *table, const VrtValue *rows, size_t count);

/* The files that $read opens count as input from then on. */
void identity_watch_files(void);
void identity_note_file(const char *path);
void identity_save_files(void);

#endif
