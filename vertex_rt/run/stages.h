/* The stages that a program goes through on each rank, whether it is a process or visits a session.
 * Call them in this order. From stages_load() on, they are collective. */
#ifndef VRT_RUN_STAGES_H
#define VRT_RUN_STAGES_H

#include "vertex_rt/io/results.h"
#include "vertex_rt/run/outputs.h"
#include "vertex_rt/run/program.h"
#include "vertex_rt/run/stats.h"

typedef struct {
    const Program *program;
    const Options *options;
    VrtTables *db;
    GArray *inputs;    /* of Input */
    GPtrArray *tables; /* of Table, for -o */
    const Outputs *outputs;
    PhaseSeconds seconds;
    double mark;
} Stages;

/* The program owns the result. */
Stages *stages_declare(const Program *program, const Options *options);

/* Finds the tables that the options name. */
void stages_bind(Stages *stages);

/* `feeds` is of Feed. */
void stages_load(Stages *stages, const GArray *feeds);
void stages_compute(Stages *stages);

/* The queries' rows go to `take`, or if that is NULL, where the options say. */
void stages_write(Stages *stages, ResultTaker *take, void *context);

/* Only now does anything replace an older file. */
void stages_commit(const Stages *stages);

#endif
