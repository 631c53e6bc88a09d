/* The library of algorithms: a folder of rules that is installed with s2bsp. */
#ifndef TRANSLATOR_LIBRARY_H
#define TRANSLATOR_LIBRARY_H

/* In alphabetical order. Free them with g_strfreev(). */
char **library_names(void);

/* The file of the algorithm, or NULL if there is none of that name. Free it. */
char *library_path(const char *name);

#endif
