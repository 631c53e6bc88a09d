#include "tools/network/partition.h"

#include "vertex_rt/base/sort.h"
#include "vertex_rt/s2bsp.h"

#include <fcntl.h>
#include <glib.h>
#include <metis.h>
#include <stdio.h>
#include <unistd.h>

enum { SMALLEST_PART = 3 };

/* METIS prints remarks on standard output, where only results may go. */
static int call_metis(idx_t nodes, idx_t *first, idx_t *neighbours, idx_t parts, idx_t *part_of)
{
    int output = dup(STDOUT_FILENO), nowhere = open("/dev/null", O_WRONLY);
    idx_t constraints = 1, cut;
    dup2(nowhere, STDOUT_FILENO);
    int status = METIS_PartGraphKway(&nodes, &constraints, first, neighbours, NULL, NULL, NULL,
                                     &parts, NULL, NULL, NULL, &cut, part_of);
    fflush(stdout);
    dup2(output, STDOUT_FILENO);
    close(output);
    close(nowhere);
    return status;
}

/* METIS takes each edge both ways, once, and no loops. */
static void cut_into_parts(Partition *partition, const uint64_t *arcs, size_t arc_count,
                           size_t nodes)
{
    if (nodes > IDX_MAX / 2 || arc_count > IDX_MAX / 2)
        vrt_fail(NULL, "the network is past the limit of METIS, 2^30 edges; use --algorithm brt");
    g_autofree uint64_t *both = g_new(uint64_t, 2 * arc_count + 1);
    g_autofree idx_t *first = g_new0(idx_t, nodes + 1),
                     *neighbours = g_new(idx_t, 2 * arc_count + 1), *part_of = g_new(idx_t, nodes);
    for (size_t i = 0; i < arc_count; i++)
        both[2 * i] = arcs[i], both[2 * i + 1] = arcs[i] << 32 | arcs[i] >> 32;
    sort_records(both, 2 * arc_count, 1);
    for (size_t i = 0, kept = 0; i < 2 * arc_count; i++)
        if (both[i] >> 32 != (uint32_t)both[i] && (i == 0 || both[i] != both[i - 1])) {
            neighbours[kept++] = (idx_t)(uint32_t)both[i];
            first[(both[i] >> 32) + 1]++;
        }
    for (size_t node = 0; node < nodes; node++)
        first[node + 1] += first[node];
    if (call_metis((idx_t)nodes, first, neighbours, partition->parts, part_of) != METIS_OK)
        vrt_fail(NULL, "METIS cannot partition the network; use --algorithm brt");
    for (size_t node = 0; node < nodes; node++)
        partition->part_of[node] = (uint8_t)part_of[node];
}

/* A group of merged parts is known by its first. */
typedef struct {
    uint64_t crossing[MOST_PARTS][MOST_PARTS]; /* between groups, both ways */
    int group_of[MOST_PARTS], size_of[MOST_PARTS];
} Groups;

static void merge(Partition *partition, Groups *groups, int kept, int gone)
{
    for (int a = 0; a < partition->parts; a++)
        for (int b = 0; groups->group_of[a] == kept && b < partition->parts; b++)
            if (groups->group_of[b] == gone)
                partition->level_of[a][b] = partition->level_of[b][a] = (uint8_t)partition->levels;
    for (int part = 0; part < partition->parts; part++) {
        groups->crossing[kept][part] = groups->crossing[part][kept] += groups->crossing[part][gone];
        if (groups->group_of[part] == gone) {
            groups->group_of[part] = kept;
            partition->place_of[part] += groups->size_of[kept];
        }
    }
    groups->size_of[kept] += groups->size_of[gone];
    groups->size_of[gone] = 0;
}

/* The paper's matchPairs: the two groups with the most crossing edges, then the same of the rest.
 */
static void merge_pairs(Partition *partition, Groups *groups)
{
    bool paired[MOST_PARTS] = {0};
    for (int kept = 0, gone = 0; kept >= 0;) {
        kept = -1;
        for (int a = 0; a < partition->parts; a++)
            for (int b = a + 1; groups->size_of[a] && !paired[a] && b < partition->parts; b++)
                if (groups->size_of[b] && !paired[b] &&
                    (kept < 0 || groups->crossing[a][b] > groups->crossing[kept][gone]))
                    kept = a, gone = b;
        if (kept >= 0) {
            merge(partition, groups, kept, gone);
            paired[kept] = true;
        }
    }
}

Partition *partition_graph(const uint64_t *arcs, size_t arc_count, size_t nodes, int wanted)
{
    Partition *partition = g_new0(Partition, 1);
    g_autofree Groups *groups = g_new0(Groups, 1);
    partition->parts = (int)CLAMP(nodes / SMALLEST_PART, 1, (size_t)MIN(wanted, MOST_PARTS));
    partition->part_of = g_new0(uint8_t, nodes + 1);
    if (partition->parts > 1)
        cut_into_parts(partition, arcs, arc_count, nodes);
    for (size_t i = 0; i < arc_count; i++) {
        int a = partition->part_of[arcs[i] >> 32], b = partition->part_of[(uint32_t)arcs[i]];
        groups->crossing[a][b]++;
        groups->crossing[b][a]++;
    }
    for (int part = 0; part < partition->parts; part++)
        groups->group_of[part] = part, groups->size_of[part] = 1;
    while (groups->size_of[0] < partition->parts) {
        partition->levels++;
        merge_pairs(partition, groups);
    }
    return partition;
}

void partition_free(Partition *partition)
{
    g_free(partition->part_of);
    g_free(partition);
}
