/* The network subcommand is a program of its own, so that the others need not load its libraries.
 */
#include "tools/cli/cache.h"
#include "tools/cli/commands.h"
#include "vertex_rt/s2bsp.h"

#include <errno.h>
#include <glib.h>
#include <unistd.h>

int command_network(char **words)
{
    words[-1] = installed_path("lib/s2bsp-network");
    execv(words[-1], words - 1);
    vrt_fail(words[-1], "cannot run it: %s", g_strerror(errno));
}
