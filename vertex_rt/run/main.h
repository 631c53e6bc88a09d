/* What a program of s2bsp's own can change in vrt_run(). */
#ifndef VRT_RUN_MAIN_H
#define VRT_RUN_MAIN_H

/* `translate` is called once in each process, and turns the NULL-terminated arguments into options
 * of run. By then an error is printed once, however many ranks there are. */
void run_with_own_options(char **(*translate)(char **arguments));

#endif
