/* A process that holds a session's data. Worker 0 reads requests from standard input and replies on
 * standard output, which reach it through mpirun wherever it runs. */
#ifndef VRT_SESSION_WORKER_H
#define VRT_SESSION_WORKER_H

/* Takes the options of run that say where to run. Returns the exit status, when the input ends. */
int worker_main(char **argv);

#endif
