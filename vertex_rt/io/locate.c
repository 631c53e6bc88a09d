/* Finds the ranks that read each input. All do if all hosts have it, and otherwise the threads of
 * the first process that has. */
#include "bsp/exchange.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/io/load.h"

static void receive_paths(void *paths, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    for (const VrtValue *from = batch, *end = from + size / sizeof *from; from < end;)
        g_ptr_array_add(paths, (char *)wire_take_value(&from, true).s->bytes);
}

/* The other ranks cannot list a folder that they lack, but they name its files in messages. */
static GPtrArray *paths_on(int rank, const Input *parts, guint count)
{
    GPtrArray *paths = program_list();
    bsp_listen(1, receive_paths, paths);
    for (guint i = 0; bsp_rank() == rank && i < count; i++) {
        VrtValue path = VRT_S(vrt_string(parts[i].path, strlen(parts[i].path)));
        for (int to = 0; to < bsp_size(); to++)
            wire_put_value(bsp_reserve(0, to, wire_value_words(path, true) * sizeof path), path,
                           true);
    }
    bsp_end_superstep(NULL);
    return paths;
}

static void add_input(GArray *located, Input input, int first_reader, int readers)
{
    input.first_reader = first_reader;
    input.readers = readers;
    bool reads = input_reader(&input) < readers;
    int64_t size = reads ? input_size(input.path) : 0,
            extremes[] = {size, reads ? -size : INT64_MIN};
    bsp_reduce(extremes, 2, BSP_MAX);
    if (extremes[0] != -extremes[1])
        vrt_fail(input.path,
                 "the ranks see files of different sizes here; each host needs the same one");
    input.size = extremes[0];
    g_array_append_val(located, input);
}

/* `parts` are what this rank has found for one -i. If no rank has any, loading names the cause. */
static void add_parts(GArray *located, const Input *parts, guint count)
{
    bool is_here = !count || input_exists(parts->path);
    int64_t least[] = {is_here ? bsp_rank() : bsp_size(), is_here, count, -(int64_t)count};
    bsp_reduce(least, G_N_ELEMENTS(least), BSP_MIN);
    int first = (int)least[0];
    if (first == bsp_size() || (least[1] && least[2] == -least[3])) {
        for (guint i = 0; i < count; i++)
            add_input(located, parts[i], 0, bsp_size());
        return;
    }
    if (bsp_reduce_one(is_here ? count : 0, BSP_MAX) !=
        bsp_reduce_one(is_here ? count : INT64_MAX, BSP_MIN))
        vrt_fail(NULL,
                 "the ranks see different files in an input folder; each host needs the same ones");
    const GPtrArray *paths = paths_on(first, parts, count);
    for (guint i = 0; count && i < paths->len; i++) {
        Input input = parts[is_here ? i : 0];
        input.path = paths->pdata[i];
        add_input(located, input, first, bsp_threads());
    }
}

GArray *inputs_locate(const GArray *inputs)
{
    GArray *located = program_array(sizeof(Input));
    const Input *all = (const Input *)inputs->data;
    int64_t options = bsp_reduce_one(inputs->len ? all[inputs->len - 1].option + 1 : 0, BSP_MAX);
    for (guint option = 0, start = 0, end = 0; option < options; option++, start = end) {
        while (end < inputs->len && all[end].option == option)
            end++;
        add_parts(located, end > start ? all + start : NULL, end - start);
    }
    return located;
}
