/* Sorted lists of ids, for triangles.c and clustering.c. */
#ifndef ID_LIST_H
#define ID_LIST_H

#include <s2bsp_pregel.h>
#include <stdlib.h>

static inline PregelId *new_ids(size_t count)
{
    PregelId *ids = malloc((count + 1) * sizeof *ids);
    if (!ids)
        vrt_fail(NULL, "out of memory");
    return ids;
}

static inline int compare_ids(const void *a, const void *b)
{
    PregelId x = *(const PregelId *)a, y = *(const PregelId *)b;
    return (x > y) - (x < y);
}

/* Drops repeats, and returns how many are left. */
static inline size_t sort_ids(PregelId *ids, size_t count)
{
    size_t kept = 0;
    qsort(ids, count, sizeof *ids, compare_ids);
    for (size_t i = 0; i < count; i++)
        if (!kept || ids[i] != ids[kept - 1])
            ids[kept++] = ids[i];
    return kept;
}

/* Merges lists of like length, and searches a much longer one. */
static inline int64_t count_common(const PregelId *a, size_t a_count, const PregelId *b,
                                   size_t b_count)
{
    int64_t common = 0;
    if (a_count > b_count)
        return count_common(b, b_count, a, a_count);
    if (a_count < b_count / 32) {
        for (size_t i = 0; i < a_count; i++)
            common += bsearch(&a[i], b, b_count, sizeof *b, compare_ids) != NULL;
        return common;
    }
    for (size_t i = 0, j = 0; i < a_count && j < b_count;) {
        PregelId x = a[i], y = b[j];
        common += x == y;
        i += x <= y;
        j += y <= x;
    }
    return common;
}

#endif
