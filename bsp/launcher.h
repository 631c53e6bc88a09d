/* What the files of the launcher share. */
#ifndef BSP_LAUNCHER_H
#define BSP_LAUNCHER_H

#include "bsp/launch.h"

#include <glib.h>
#include <signal.h>

/* ---- mpirun.c ---- */

/* Sets Open MPI's variables. */
void mpirun_configure(BspLaunch launch);

/* Whether the job is one process on this host, which needs no mpirun. */
bool mpirun_is_needless(BspLaunch launch);

char *own_executable(void);

char **mpirun_command(BspLaunch launch, const char *executable, char *const *arguments);
char **mpirun_on_each_host(BspLaunch launch, const char *const *words);

/* ---- children.c ---- */

GArray *children_of(GPid parent); /* of GPid */
bool is_unreaped(GPid process);

/* What an interrupted mpirun leaves behind becomes this process's children, and is ended here. The
 * `earlier` ones, such as a shell's >(...), are not ours to end. */
void end_orphans(const GArray *earlier);

/* ---- errands.c ---- */

/* The signal that has asked the launcher to end, or 0. It cuts errands short. */
extern volatile sig_atomic_t launcher_signal;

/* A folder that is removed when the launcher ends, or NULL. */
extern const char *launcher_scratch;

/* `input` is a file for it to read, or NULL. Returns 0 if the command cannot be started. */
GPid errand_start(char **command, const char *input);
gint64 errand_deadline(double seconds);
bool errand_succeeds(GPid errand, gint64 deadline);

/* ---- shipping.c ---- */

/* A path at which every host has this executable, or NULL. If it sets `copy`, remove that
 * after the job. */
char *shipping_deliver(BspLaunch launch, char **copy);
void shipping_remove(BspLaunch launch, const char *copy);

/* Copies the inputs that only this host has to the first host. If it sets `folder`, remove that
 * afterwards, even if it has failed. */
bool shipping_deliver_inputs(BspLaunch launch, char **folder);
void shipping_remove_inputs(BspLaunch launch, const char *folder);

/* On a rank: where such a copy of `path` is, or NULL. */
char *shipping_find_input(const char *path);

/* ---- hosts.c ---- */

bool hosts_all_run(BspLaunch launch, const char *const *words, const char *input);

/* The same launch on its first host alone. */
BspLaunch hosts_first(BspLaunch launch);
bool hosts_include_this_one(BspLaunch launch);

/* The slots of each host, if there are several with equally many: 0 where a host file leaves them
 * to the cores. Otherwise -1. */
int hosts_slots(BspLaunch launch);

/* Tries to start a process on each host, and takes those that fail out of `launch`. Returns their
 * names, or NULL if there are none. */
char *hosts_drop_silent(BspLaunch *launch, bool *any_left);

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
