/* What the files of the library share, beyond s2bsp_session.h. */
#ifndef TOOLS_CLIENT_SESSION_H
#define TOOLS_CLIENT_SESSION_H

#include "vertex_rt/s2bsp_session.h"

/* Sets the error of the present call, and returns `status`. */
S2bspStatus session_fail(S2bspSession *session, S2bspStatus status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
