/* relay MILLISECONDS COUNT: a network with a fixed delay, for kernels without netem.
 *
 * Makes the tunnels link0, link1, ..., goes into the background, and passes each IPv4 packet, that
 * much later, to the tunnel whose number is the last byte of its destination less 1. */
#include <fcntl.h>
#include <glib.h>
#include <linux/if.h>
#include <linux/if_tun.h>
#include <poll.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { MOST_LINKS = 64, LONGEST_PACKET = 1 << 16, LAST_BYTE_OF_DESTINATION = 19 };

typedef struct {
    gint64 due;
    size_t size;
    unsigned char bytes[];
} Packet;

static int open_tunnel(int number)
{
    struct ifreq request = {.ifr_flags = IFF_TUN | IFF_NO_PI};
    int fd = open("/dev/net/tun", O_RDWR | O_NONBLOCK);
    snprintf(request.ifr_name, sizeof request.ifr_name, "link%d", number);
    if (fd < 0 || ioctl(fd, TUNSETIFF, &request) != 0) {
        perror("relay: error: cannot make a tunnel");
        exit(1);
    }
    return fd;
}

static void take_packets(int fd, gint64 due, GQueue *waiting)
{
    static unsigned char bytes[LONGEST_PACKET];
    for (ssize_t size; (size = read(fd, bytes, sizeof bytes)) > LAST_BYTE_OF_DESTINATION;) {
        Packet *packet = g_malloc(sizeof *packet + (size_t)size);
        *packet = (Packet){due, (size_t)size};
        memcpy(packet->bytes, bytes, packet->size);
        g_queue_push_tail(waiting, packet);
    }
}

/* Returns the microseconds until the next is due. */
static gint64 pass_packets(const struct pollfd *links, int count, GQueue *waiting)
{
    for (Packet *packet; (packet = g_queue_peek_head(waiting)); g_free(g_queue_pop_head(waiting))) {
        gint64 left = packet->due - g_get_monotonic_time();
        int to = packet->bytes[LAST_BYTE_OF_DESTINATION] - 1;
        if (left > 0)
            return left;
        if (packet->bytes[0] >> 4 == 4 && to >= 0 && to < count &&
            write(links[to].fd, packet->bytes, packet->size) < 0)
            continue; /* the link is down */
    }
    return G_USEC_PER_SEC;
}

int main(int argc, char **argv)
{
    gint64 delay = argc == 3 ? (gint64)(1000 * strtod(argv[1], NULL)) : -1;
    int count = argc == 3 ? (int)strtol(argv[2], NULL, 10) : 0;
    struct pollfd links[MOST_LINKS];
    GQueue waiting = G_QUEUE_INIT;
    if (delay < 0 || count < 1 || count > MOST_LINKS) {
        fputs("usage: relay MILLISECONDS COUNT\n", stderr);
        return 2;
    }
    for (int i = 0; i < count; i++)
        links[i] = (struct pollfd){open_tunnel(i), POLLIN, 0};
    /* Ranks that wait keep every core busy, and must not hold a packet up. */
    if (sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){1}) != 0)
        perror("relay: note: the delay will vary, for want of a real-time priority");
    if (daemon(0, 0) != 0)
        return 1;
    for (;;) {
        gint64 wait = pass_packets(links, count, &waiting);
        ppoll(links, (nfds_t)count,
              &(struct timespec){wait / G_USEC_PER_SEC, wait % G_USEC_PER_SEC * 1000}, NULL);
        for (int i = 0; i < count; i++)
            if (links[i].revents & POLLIN)
                take_packets(links[i].fd, g_get_monotonic_time() + delay, &waiting);
    }
}
