/* Surveys all the files that a run's options give to one table; see io/survey.h. */
#ifndef VRT_RUN_SURVEYING_H
#define VRT_RUN_SURVEYING_H

#include "vertex_rt/run/options.h"

/* A table as it is declared, before there is a program that has it. */
typedef struct {
    const char *name;
    const char *types; /* a letter per column: i, l, f, d or s */
    char *const *columns;
    char *const *defaults; /* of the last columns */
    uint64_t ids;          /* a bit for each column of type `id` */
} Declaration;

typedef enum { IDS_AS_FOUND, IDS_INTEGERS, IDS_NAMES } IdChoice;

typedef struct {
    bool has_names;
    int absent_columns; /* the last so many are in none of the files */
} Findings;

/* A pipe can be read only once. So standard input is first copied to a temporary file, and the ids
 * of any other pipe are taken as names. */
Findings survey_table(Declaration declared, const Options *options, IdChoice choice);

/* It is in no registry, and has only what a parser asks of it. */
struct Table *table_for_parser(Declaration declared, VrtType of_ids);

#endif
