/* Sessions of the library, with their answers as the text that `s2bsp run` would print. */
#ifndef TESTS_SUPPORT_SESSIONS_H
#define TESTS_SUPPORT_SESSIONS_H

#include "tests/support/test.h"
#include "vertex_rt/s2bsp_session.h"

/* `options` are split into words. Until it is closed, a time-out ends the whole suite. */
S2bspSession *session_open(const char *options);
void session_close(S2bspSession *session);

/* The status is an S2bspStatus, and `err` has only errors. */
Outcome ask(S2bspSession *session, const char *format, ...) G_GNUC_PRINTF(2, 3);
Outcome command(S2bspSession *session, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Expects `status`, and an error that contains `part`. */
#define EXPECT_FAILURE(outcome, status, part) \
    expect_failure_at(__FILE__, __LINE__, outcome, status, part)
void expect_failure_at(const char *file, int line, Outcome outcome, int status, const char *part);

/* The processes below `parent` whose executable's name ends in `name`. The list ends in 0. */
GPid *processes_below(GPid parent, const char *name);
bool ends_soon(GPid process);

/* Makes sessions that are opened from now on count their compiles, or no longer. */
void count_compiles(bool counts);
int compiles(void);

/* Rules for a query `?- Last[v].` that never ends. */
extern const char endless_rules[];

#endif
