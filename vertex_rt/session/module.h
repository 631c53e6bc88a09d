/* A compiled program as a shared object, which is loaded into a worker for one visit. */
#ifndef VRT_SESSION_MODULE_H
#define VRT_SESSION_MODULE_H

#include "vertex_rt/run/program.h"

typedef struct {
    Program program;
    uintptr_t code_start, code_end;
    char *error; /* NULL if it has been loaded */
    void *handle;
    int fd;
} Module;

Module module_load(const void *bytes, size_t size);
void module_unload(Module *module);

#endif
