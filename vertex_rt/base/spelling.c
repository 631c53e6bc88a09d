#include "vertex_rt/base/spelling.h"

#include <glib.h>
#include <string.h>

enum { LONGEST_NAME = 200 };

/* Edit distance, ignoring letter case, in which swapping two neighbours is one edit. */
static int distance(const char *a, const char *b)
{
    int rows[3][LONGEST_NAME + 2], width = (int)strlen(b), height = (int)strlen(a);
    if (width > LONGEST_NAME || ABS(width - height) > 3)
        return G_MAXINT;
    for (int i = 0; i <= height; i++) {
        int *row = rows[i % 3], *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        for (int j = 0; j <= width; j++) {
            if (!i || !j) {
                row[j] = i + j;
                continue;
            }
            int cost = g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]);
            row[j] = MIN(above[j - 1] + cost, MIN(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = MIN(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[height % 3][width];
}

const char *spelling_nearest(const char *word, const char *const *names, size_t count)
{
    const char *nearest = NULL;
    int least = MIN((int)(strlen(word) + 1) / 3, 3) + 1;
    for (size_t i = 0; i < count; i++) {
        int edits = distance(word, names[i]);
        if (edits < least && !g_str_equal(word, names[i])) {
            least = edits;
            nearest = names[i];
        }
    }
    return nearest;
}
