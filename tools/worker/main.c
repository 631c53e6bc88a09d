/* s2bsp-worker, which a session's server starts. */
#include "vertex_rt/session/worker.h"

int main(int argc, char **argv)
{
    (void)argc;
    return worker_main(argv);
}
