#include "tools/client/server_process.h"

#include "vertex_rt/session/protocol.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define SERVER_NAME "s2bsp-server"

static char path[PATH_MAX + sizeof SERVER_NAME];

/* At loading, since the library may have been found by a relative path. */
static __attribute__((constructor)) void find_server(void)
{
    Dl_info library;
    if (dladdr(path, &library) && realpath(library.dli_fname, path))
        memcpy(strrchr(path, '/') + 1, SERVER_NAME, sizeof SERVER_NAME);
}

const char *server_path(void)
{
    return path;
}

/* Both ends get numbers above those that the server is given, which a client may have closed. */
static bool make_sockets(int ends[2])
{
    int low[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, low) != 0)
        return false;
    for (int i = 0; i < 2; i++) {
        ends[i] = fcntl(low[i], F_DUPFD_CLOEXEC, INTERRUPT_FD + 1);
        close(low[i]);
    }
    return ends[0] >= 0 && ends[1] >= 0;
}

/* The server leads a session of its own, so that Ctrl-C on a terminal reaches only the client. It
 * inherits no signal that the client blocks or ignores. Returns an errno. */
static int spawn(pid_t *pid, int requests, int interrupts)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t none, all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    int error = posix_spawn_file_actions_adddup2(&actions, requests, CLIENT_FD);
    error = error ? error : posix_spawn_file_actions_adddup2(&actions, interrupts, INTERRUPT_FD);
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO && !error; fd++)
        error = posix_spawn_file_actions_addopen(&actions, fd, "/dev/null", O_RDWR, 0);
    error = error ? error
                  : posix_spawn(pid, path, &actions, &attributes, (char *[]){path, NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

static void close_if_open(int fd)
{
    if (fd >= 0)
        close(fd);
}

bool server_start(ServerProcess *server)
{
    int requests[2] = {-1, -1}, interrupts[2] = {-1, -1};
    pid_t pid = 0;
    int error = make_sockets(requests) && make_sockets(interrupts)
                    ? spawn(&pid, requests[1], interrupts[1])
                    : errno;
    close_if_open(requests[1]);
    close_if_open(interrupts[1]);
    *server = (ServerProcess){error ? 0 : pid, requests[0], interrupts[0]};
    errno = error;
    return !error;
}

/* A forked copy of the client may hold the sockets too, so closing them would not end the server.
 */
void server_end(ServerProcess *server)
{
    if (server->pid && waitpid(server->pid, NULL, WNOHANG) == 0) {
        shutdown(server->requests, SHUT_RDWR);
        while (waitpid(server->pid, NULL, 0) < 0 && errno == EINTR)
            continue;
    }
    close_if_open(server->requests);
    close_if_open(server->interrupts);
}
