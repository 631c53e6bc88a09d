/* Starts this executable again as several ranks, under Open MPI's mpirun, and watches over them. */
#ifndef BSP_LAUNCH_H
#define BSP_LAUNCH_H

#include <stdbool.h>

enum { BSP_MAX_RANKS = 4096 };

/* The cores that this process can keep busy. */
int bsp_core_count(void);

/* The cores' worth of time that control groups allow, or infinity. `memberships` is the text of
 * /proc/self/cgroup, and `root` the folder where the groups are mounted. */
double bsp_core_quota(const char *memberships, const char *root);

typedef struct {
    int ranks;                    /* 0 to fill the slots of the hosts */
    const char *hosts, *hostfile; /* as mpirun takes them; both NULL for this host */
    bool pass_stdin;              /* to rank 0 */
    bool stops_gently;            /* on SIGTERM and Ctrl-C; see bsp_catch_stops() */
    int restarts;                 /* after the loss of a rank */
    double patience;              /* for a host to answer, in seconds */
    bool writes_files;            /* so that it goes on when standard output is closed */
    int threads;                  /* of each rank, or 0 if the launcher may choose */
    const char *const *inputs;    /* paths that a host must have, ended by NULL; or NULL */
} BspLaunch;

/* Whether a rank may be on another host. */
bool bsp_may_span_hosts(BspLaunch launch);

/* Runs the copies with the NULL-terminated `arguments`, and returns the job's exit status. */
int bsp_launch(BspLaunch launch, char *const *arguments);

/* Whether bsp_launch() has started this process, and whether that is not its first attempt. */
bool bsp_is_supervised(void);
bool bsp_is_restart(void);

/* The threads that the launcher has chosen for each rank, or 1. Call it after bsp_start(), in all
 * processes or none. */
int bsp_chosen_threads(void);

/* The path by which a rank reaches a file that the user named. It differs for /dev/fd/N, as a
 * shell's <(...) gives, because ranks inherit no descriptors, and for an input of which the host
 * has only the launcher's copy. Free it with g_free(). */
char *bsp_path_for_rank(const char *path);

#endif
