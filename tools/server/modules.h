/* Listings as compiled modules. The last ones are remembered, so that a query of a known form is
 * neither translated nor compiled. */
#ifndef TOOLS_SERVER_MODULES_H
#define TOOLS_SERVER_MODULES_H

#include "tools/server/listing.h"
#include "translator/translator.h"
#include "vertex_rt/session/protocol.h"

typedef struct {
    Inventory *inventory; /* NULL if the listing has errors */
    char *messages;
    char *code, *path; /* the first until it is compiled, and then the second */
} CompiledModule;

/* It lasts at least until a few more have been asked for. */
CompiledModule *modules_translate(const Listing *listing, TranslateOptions options);

/* Compiles those that are not compiled yet, side by side. `second` may be NULL. */
void modules_compile(CompiledModule *first, CompiledModule *second);

/* The program owns them. */
Bytes modules_bytes(const CompiledModule *module);

#endif
