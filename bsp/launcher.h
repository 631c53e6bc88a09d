/* What the files of the launcher share. */
#ifndef BSP_LAUNCHER_H
#define BSP_LAUNCHER_H

#include "bsp/launch.h"

#include <glib.h>

/* ---- mpirun.c ---- */

/* Sets Open MPI's variables. `scratch` is a folder of this job's own, or NULL. */
void mpirun_configure(BspLaunch launch, const char *scratch);

/* Whether the job is one process on this host, which needs no mpirun. */
bool mpirun_is_needless(BspLaunch launch);
char **mpirun_command(BspLaunch launch, char *const *arguments);

/* ---- hosts.c ---- */

/* Tries to start a process on each host, and takes those that fail out of `launch`, whose hosts are
 * then kept in `scratch`. Returns their names, or NULL if there are none. */
char *hosts_drop_silent(BspLaunch *launch, const char *scratch, bool *any_left);

/* ---- remarks.c: a job's standard error. The ranks' lines pass, and Open MPI's are held. ---- */

typedef struct {
    GString *unread, *held;
    bool in_banner, has_error, in_progress_line;
    char *loss; /* how a rank was lost, once that is known */
    bool is_silence;
} Remarks;

Remarks remarks_new(void);
void remarks_add(Remarks *remarks, const char *bytes, size_t size);
void remarks_end(Remarks *remarks);
void remarks_free(Remarks *remarks);

/* How to say that `who` was ended by a signal. */
char *remarks_on_signal(const char *who, int signal_number);

#endif
