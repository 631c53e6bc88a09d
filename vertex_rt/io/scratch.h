/* Files and folders that must not outlast a run that fails or is interrupted. */
#ifndef VRT_IO_SCRATCH_H
#define VRT_IO_SCRATCH_H

/* At exit or on a signal that ends the process, removes `path` if it is still there, the newest
 * first. Takes the string. Any thread may call it. */
void scratch_add(char *path);

/* For a process that goes on after its program, once no other thread is running. */
void scratch_remove_now(void);

#endif
