/* Drives bsp/ alone, on the numbers of processes and threads given. Each record makes two on the
 * next level, some of them longer than a packet, so senders are blocked inside handlers. */
#include "bsp/exchange.h"
#include "bsp/launch.h"
#include "bsp/quiescence.h"
#include "bsp/world.h"

#include <stdio.h>
#include <stdlib.h>

enum { LEVELS = 3, RECORDS = 60, SUPERSTEPS = 6, LONG_RECORD = 5000 };

static _Thread_local int64_t superstep, arrived;

static void require(bool condition, const char *fault)
{
    if (!condition)
        bsp_fail(1, fault);
}

static int64_t words_of(int64_t serial)
{
    return serial == 3 && !getenv("S2BSP_CHUNK_BYTES") ? LONG_RECORD : 2 + serial % 5;
}

static void send_record(int level, int64_t serial)
{
    int64_t words = words_of(serial);
    int64_t *record =
        bsp_reserve(level, (int)(serial * 7 / 3 % bsp_size()), (size_t)words * sizeof *record);
    record[0] = serial;
    for (int64_t i = 1; i < words; i++)
        record[i] = superstep + i;
}

static void receive(void *context, int level, int source, const void *batch, size_t size)
{
    (void)context, (void)source;
    for (const int64_t *at = batch, *end = at + size / sizeof *at; at < end; at += words_of(*at)) {
        for (int64_t i = 1; i < words_of(*at); i++)
            require(at[i] == superstep + i, "a record is damaged, or from another superstep");
        arrived += level == LEVELS - 1;
        for (int64_t copy = 0; copy < 2 && level < LEVELS - 1; copy++)
            send_record(level + 1, 2 * *at + copy);
    }
}

static void end_with_vote(void)
{
    BspVote vote = {.sums = {(double)(superstep + bsp_rank())},
                    .least = (double)(superstep - bsp_rank())};
    int64_t ranks = bsp_size(), sum = ranks * superstep + ranks * (ranks - 1) / 2;
    bsp_end_superstep(&vote);
    require(vote.sums[0] == (double)sum && vote.least == (double)(superstep - ranks + 1),
            "the vote is wrong");
}

static void end_by_quiescence(void)
{
    do
        bsp_flush();
    while (!bsp_await_quiescence());
}

static void exchange_records(void)
{
    bsp_listen(LEVELS, receive, NULL);
    for (superstep = 0; superstep < SUPERSTEPS; superstep++) {
        arrived = 0;
        for (int64_t serial = 0; serial < RECORDS; serial++)
            send_record(0, serial);
        if (superstep % 3 == 2)
            end_by_quiescence();
        else
            end_with_vote();
        require(bsp_reduce_one(arrived, BSP_SUM) == (int64_t)bsp_size() * RECORDS << (LEVELS - 1),
                "records were lost or repeated");
    }
    if (bsp_rank() == 0)
        puts("all arrived");
}

int main(int argc, char **argv)
{
    require(argc == 3, "usage: exchange PROCESSES THREADS");
    int processes = (int)strtol(argv[1], NULL, 10);
    bsp_start();
    if (!bsp_launched() && processes > 1)
        return bsp_launch((BspLaunch){.ranks = processes}, argv + 1);
    bsp_set_threads((int)strtol(argv[2], NULL, 10));
    bsp_run_threads(exchange_records);
    bsp_stop();
    return 0;
}
