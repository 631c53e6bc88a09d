/* The generated graphs, their reference answers, and the benchmark's other files. */
#include "tools/bench/bench.h"

#include <string.h>

FILE *create_file(const char *path)
{
    FILE *file = fopen(text("%s.part", path), "w");
    if (!file)
        die("cannot write %s", path);
    return file;
}

void close_file(FILE *file, const char *path)
{
    bool failed = ferror(file);
    if (fclose(file) != 0 || failed || rename(text("%s.part", path), path) != 0)
        die("cannot write %s", path);
}

const char *write_file(const char *name, const char *contents)
{
    const char *path = text("%s/%s", settings.folder, name);
    FILE *file = create_file(path);
    fputs(contents, file);
    close_file(file, path);
    return path;
}

char *read_file(const char *path)
{
    char *contents;
    if (!g_file_get_contents(path, &contents, NULL, NULL))
        die("cannot read %s", path);
    return contents;
}

const char *input_title(Family family, int size)
{
    return text("%s %d", family == RMAT ? "R-MAT" : "grid", size);
}

static GData *inputs;

static Input *new_input(const char *title, const char *stem)
{
    Input *input = g_new0(Input, 1);
    input->title = title;
    input->stem = stem;
    input->path = text("%s.wel", stem);
    g_datalist_set_data(&inputs, title, input);
    return input;
}

/* The source is the tail of the middle arc, and the target the head of the arc half as far in. Both
 * lie in the large component. */
static Input *read_input(Input *input)
{
    input->graph = graph_read(input->path);
    size_t arcs = input->graph.first[input->graph.count];
    while (input->graph.first[input->source + 1] <= arcs / 2)
        input->source++;
    input->target = input->graph.to[arcs / 4];
    return input;
}

Input *get_input(Family family, int size)
{
    const char *title = input_title(family, size), *kind = family == RMAT ? "rmat" : "grid";
    if (g_datalist_get_data(&inputs, title))
        return g_datalist_get_data(&inputs, title);
    Input *input = new_input(title, text("%s/%s%d", settings.folder, kind, size));
    if (!g_file_test(input->path, G_FILE_TEST_EXISTS))
        g_free(capture(WORDS(settings.s2bsp, "gen", kind, text("%d", size), "-o", input->path)));
    return read_input(input);
}

static Input *directed_part(const Input *whole, bool is_acyclic)
{
    const Graph *graph = &whole->graph;
    const char *title = text("%s, %s", whole->title, is_acyclic ? "acyclic" : "60%");
    if (g_datalist_get_data(&inputs, title))
        return g_datalist_get_data(&inputs, title);
    Input *input = new_input(title, text("%s-%s", whole->stem, is_acyclic ? "acyclic" : "thinned"));
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    FILE *file = create_file(input->path);
    for (int from = 0; from < graph->count; from++)
        for (size_t arc = graph->first[from]; arc < graph->first[from + 1]; arc++)
            if (is_acyclic ? from < graph->to[arc] : g_rand_double(random) < 0.6)
                fprintf(file, "%d %d %.0f\n", from, graph->to[arc], graph->weight[arc]);
    close_file(file, input->path);
    input->is_directed = true;
    return read_input(input);
}

Input *thinned_input(const Input *input)
{
    return directed_part(input, false);
}

Input *acyclic_input(const Input *input)
{
    return directed_part(input, true);
}

static double *compute_answer(const Input *input, Algorithm algorithm)
{
    const Graph *graph = &input->graph;
    if (algorithm == WCC)
        return reference_components(graph);
    if (algorithm == PAGERANK)
        return reference_pagerank(graph, PAGERANK_ROUNDS);
    if (algorithm == TRIANGLES)
        return g_memdup2(&(double){(double)reference_triangles(graph)}, sizeof(double));
    return reference_paths(graph, input->source,
                           algorithm == SSSP  ? PATH_SHORTEST
                           : algorithm == BFS ? PATH_FEWEST_ARCS
                                              : PATH_WIDEST);
}

const double *expected_answer(Input *input, Algorithm algorithm)
{
    if (!input->answers[algorithm])
        input->answers[algorithm] = compute_answer(input, algorithm);
    return input->answers[algorithm];
}

/* The inside-out form of the Fisher-Yates shuffle. Cuts `contents` at its line ends. */
static GPtrArray *shuffled_lines(char *contents)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    GPtrArray *lines = g_ptr_array_new();
    for (char *line = contents, *end; (end = strchr(line, '\n')); line = end + 1) {
        *end = '\0';
        g_ptr_array_add(lines, line);
        int other = g_rand_int_range(random, 0, (int)lines->len);
        lines->pdata[lines->len - 1] = lines->pdata[other];
        lines->pdata[other] = line;
    }
    return lines;
}

const char *shuffled_copy(const Input *input)
{
    const char *path = text("%s-shuffled.wel", input->stem);
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return path;
    g_autofree char *contents = read_file(input->path);
    g_autoptr(GPtrArray) lines = shuffled_lines(contents);
    FILE *file = create_file(path);
    for (guint i = 0; i < lines->len; i++)
        fprintf(file, "%s\n", (const char *)lines->pdata[i]);
    close_file(file, path);
    return path;
}
