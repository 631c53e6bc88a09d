#include "tools/gen/network.h"

#include "tools/gen/random.h"

#include <glib.h>
#include <inttypes.h>
#include <math.h>

static void add_edge(GArray *edges, int64_t from, int64_t to)
{
    g_array_append_val(edges, ((uint64_t){(uint64_t)from << 32 | (uint64_t)to}));
}

static int64_t other_node(int64_t node, int64_t index)
{
    return index + (index >= node);
}

/* The gaps between the edges that the chance gives are geometric. */
static void add_edges_within(GArray *edges, NetworkRecipe recipe, int64_t first, int64_t node,
                             uint64_t *counter)
{
    add_edge(edges, first + node, first + other_node(node, random_below(counter, recipe.size - 1)));
    for (double index = -1; recipe.alpha > 0;) {
        index += 1 + floor(log(random_share(counter)) / log1p(-recipe.alpha));
        if (index >= (double)recipe.size - 1)
            break;
        add_edge(edges, first + node, first + other_node(node, (int64_t)index));
    }
}

static void add_edges_across(GArray *edges, NetworkRecipe recipe, int64_t cluster,
                             int64_t neighbour, uint64_t *counter)
{
    for (int64_t left = 1 + random_below(counter, recipe.beta * recipe.size / 100 + 1); left > 0;
         left--) {
        int64_t from = cluster * recipe.size + random_below(counter, recipe.size);
        add_edge(edges, from, neighbour * recipe.size + random_below(counter, recipe.size));
    }
}

static int compare_edges(const void *a, const void *b)
{
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

void generate_network_edges(NetworkRecipe recipe, Sink *sink)
{
    uint64_t counter = scramble(recipe.seed);
    for (int64_t cluster = 0; cluster < recipe.clusters; cluster++) {
        g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(uint64_t));
        for (int64_t node = 0; node < recipe.size; node++)
            add_edges_within(edges, recipe, cluster * recipe.size, node, &counter);
        for (int step = -1; recipe.clusters > 1 && step <= 1; step += 2)
            add_edges_across(edges, recipe, cluster,
                             (cluster + step + recipe.clusters) % recipe.clusters, &counter);
        g_array_sort(edges, compare_edges);
        for (guint i = 0; i < edges->len; i++) {
            uint64_t edge = g_array_index(edges, uint64_t, i);
            char line[48];
            if (i == 0 || edge != g_array_index(edges, uint64_t, i - 1))
                sink_write(sink, line,
                           (size_t)g_snprintf(line, sizeof line, "%" PRIu64 " %" PRIu64 "\n",
                                              edge >> 32, edge & UINT32_MAX));
        }
    }
}

/* ---- Rules. @ stands for the rule's node. All shapes but the first are the paper's second with a
 * small tree hanging from each of its nodes, so no two are equal. Longer paths to X would make a
 * large network close up without end. ---- */

enum { PAPERS_SHAPES = 2 };

static const char first_shape[] = "F(@, Y), F(Y, X), F(@, Z), F(Z, X)",
                  second_shape[] = "F(@, Y), F(Y, X), F(@, Z), F(Z, W), F(W, X)";

/* A digit is a node, and says from which earlier one it hangs; 0 is the root. */
static const char *const trees[] = {"", "0", "01", "00", "012", "011", "001"};

/* Adds the shapes whose trees on `nodes` have `left` edges in all. */
static void add_shapes(GPtrArray *shapes, const char *body, const char *nodes, size_t left)
{
    if (!*nodes && !left)
        g_ptr_array_add(shapes, g_strdup(body));
    for (size_t i = 0; *nodes && i < G_N_ELEMENTS(trees) && strlen(trees[i]) <= left; i++) {
        g_autoptr(GString) longer = g_string_new(body);
        char letter = *nodes == '@' ? 'N' : *nodes;
        for (int child = 0; trees[i][child]; child++)
            if (trees[i][child] == '0')
                g_string_append_printf(longer, ", F(%c, %c%d)", *nodes, letter, child + 1);
            else
                g_string_append_printf(longer, ", F(%c%c, %c%d)", letter, trees[i][child], letter,
                                       child + 1);
        add_shapes(shapes, longer->str, nodes + 1, left - strlen(trees[i]));
    }
}

/* Three nodes in four have one of the paper's shapes. The others match too seldom to give its ratio
 * of added edges. */
void generate_network_rules(NetworkRecipe recipe, Sink *sink)
{
    g_autoptr(GPtrArray) shapes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) rule = g_string_new(NULL);
    uint64_t counter = scramble(~recipe.seed);
    g_ptr_array_add(shapes, g_strdup(first_shape));
    for (size_t extra = 0; shapes->len < recipe.shapes; extra++)
        add_shapes(shapes, second_shape, "@YXZW", extra);
    for (int64_t node = 0; node < recipe.clusters * recipe.size; node++) {
        char name[24];
        g_snprintf(name, sizeof name, "%" PRId64, node);
        int64_t among =
            random_below(&counter, 4) ? MIN(recipe.shapes, PAPERS_SHAPES) : recipe.shapes;
        g_string_printf(rule, "F+(@, X) :- %s.\n",
                        (char *)shapes->pdata[random_below(&counter, among)]);
        g_string_replace(rule, "@", name, 0);
        sink_write(sink, rule->str, rule->len);
    }
}
