/* A compiled program, as its main() describes it to vrt_run(). */
#ifndef VRT_RUN_PROGRAM_H
#define VRT_RUN_PROGRAM_H

#include "vertex_rt/run/options.h"

typedef struct {
    VrtProgram code;               /* its size is 0 if it cannot have threads */
    VrtTables *db;                 /* the one state of such a program */
    const char *traced;            /* its name, if it can be traced */
    bool suits_crews, copies_rows; /* see vrt_suits_crews() */
    bool thread_safe;              /* its foreign code is */
    struct {
        const char *inputs, *outputs;
        VrtPhase *declare, *evaluate;
    } whole; /* see vrt_run_whole_for() */
} Program;

/* Calls the main() of a module, whose vrt_run() then returns at once. */
Program program_described_by(int (*main_of_module)(int argc, char **argv));

bool program_may_use_threads(const Program *program);

/* Takes the version of the rules that the options need. */
void program_choose_version(Program *program, const Options *options);

#endif
