/* Compiled programs, kept by the hash of all that went into them. */
#ifndef TOOLS_COMPILE_CACHE_H
#define TOOLS_COMPILE_CACHE_H

/* The path of an executable for the C text `code`, compiled now if need be. `program` is the file
 * to name in errors. Safe when several processes ask at once. Free the path with g_free(). */
char *cache_executable(const char *program, const char *code);

/* Likewise for shared objects that a session's workers load, which are compiled side by side. The
 * program owns the paths. */
char **cache_modules(const char *const *codes, int count);

/* Likewise for a vertex program in C, which may include files beside it. */
char *cache_executable_of_c(const char *path);

/* A path below the folder above the s2bsp command's. Free it. */
char *installed_path(const char *relative);

#endif
