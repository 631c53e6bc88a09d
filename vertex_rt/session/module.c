/* The bytes come with the request, so a host needs neither a compiler nor a shared folder. */
#include "vertex_rt/session/module.h"

#include "bsp/blocks.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <sys/mman.h>
#include <unistd.h>

/* `code_start` is an address within the code, and becomes its start. */
static int find_code(struct dl_phdr_info *object, size_t size, void *context)
{
    (void)size;
    Module *module = context;
    for (int i = 0; i < object->dlpi_phnum; i++) {
        uintptr_t start = object->dlpi_addr + object->dlpi_phdr[i].p_vaddr,
                  end = start + object->dlpi_phdr[i].p_memsz;
        if (object->dlpi_phdr[i].p_type == PT_LOAD && start <= module->code_start &&
            module->code_start < end) {
            module->code_start = start;
            module->code_end = end;
            return true;
        }
    }
    return false;
}

Module module_load(const void *bytes, size_t size)
{
    Module module = {.fd = memfd_create("s2bsp-module", MFD_CLOEXEC)};
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", module.fd);
    if (module.fd < 0 || !write_fully(module.fd, bytes, size)) {
        module.error = g_strdup(strerror(errno));
        return module;
    }
    module.handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    void *entry = module.handle ? dlsym(module.handle, "main") : NULL;
    if (!entry) {
        const char *cause = dlerror();
        module.error =
            g_strdup(cause + (g_str_has_prefix(cause, path) ? strlen(path) + strlen(": ") : 0));
        return module;
    }
    module.code_start = (uintptr_t)entry;
    dl_iterate_phdr(find_code, &module);
    module.program = program_described_by(G_GNUC_EXTENSION(int (*)(int, char **)) entry);
    return module;
}

void module_unload(Module *module)
{
    if (module->handle)
        dlclose(module->handle);
    if (module->fd >= 0)
        close(module->fd);
    g_free(module->error);
}
