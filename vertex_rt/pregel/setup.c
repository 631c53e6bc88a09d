/* setup() runs once in a process, so that it can fill the program's static variables. What it
 * declares is recorded, and each thread then declares the same to the runtime. */
#include "vertex_rt/pregel/pregel.h"

Spec pregel_spec;

void pregel_misplaced(const char *call, unsigned phases)
{
    static const char *const names[] = {"setup()", "master()", "compute()", "write_vertex()",
                                        "write_totals()"};
    GString *allowed = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        if (phases >> i & 1)
            g_string_append_printf(allowed, "%s%s", allowed->len ? " or " : "", names[i]);
    vrt_fail(NULL, "%s() can only be called from %s", call, allowed->str);
}

static bool add_column(Declaration *table, const char *text)
{
    g_auto(GStrv) parts = g_regex_split_simple("^\\s*(\\w+)\\s+(\\w+)\\s*$", text, G_REGEX_RAW, 0);
    for (VrtType type = VRT_INT;
         type <= VRT_STRING && g_strv_length(parts) > 2 && table->count < MOST_COLUMNS; type++)
        if (!g_ascii_strcasecmp(parts[1], type_name(type))) {
            table->types[table->count] = type;
            table->names[table->count++] = g_strdup(parts[2]);
            return true;
        }
    return false;
}

static Declaration parse_declaration(const char *call, const char *text)
{
    require_phase(call, PHASE_SETUP);
    g_auto(GStrv) parts = g_regex_split_simple("^\\s*(\\w+)\\s*\\((.+)\\)\\s*\\.?\\s*$", text,
                                               G_REGEX_RAW | G_REGEX_DOTALL, 0);
    bool valid = g_strv_length(parts) > 2;
    g_auto(GStrv) columns = g_strsplit(valid ? parts[2] : "", ",", -1);
    Declaration table = {.name = valid ? g_strdup(parts[1]) : NULL};
    for (char **column = columns; *column; column++)
        valid &= add_column(&table, *column);
    if (!valid)
        vrt_fail(NULL, "%s() takes a table such as \"Edge(long s, long t)\", not \"%s\"", call,
                 text);
    return table;
}

void pregel_edge_input(const char *declaration, PregelDirection direction)
{
    Declaration table = parse_declaration(__func__, declaration);
    if (pregel_spec.edges.name)
        vrt_fail(NULL, "pregel_edge_input() is called twice");
    if (table.count < 2 || table.count > 3 || is_floating(table.types[0]) ||
        table.types[1] != table.types[0] || (table.count == 3 && table.types[2] != VRT_DOUBLE))
        vrt_fail(NULL, "edges have two ids of one type and at most a double, unlike \"%s\"",
                 declaration);
    pregel_spec.edges = table;
    pregel_spec.direction = direction;
}

void pregel_vertex_input(const char *declaration)
{
    Declaration table = parse_declaration(__func__, declaration);
    if (pregel_spec.vertices.name)
        vrt_fail(NULL, "pregel_vertex_input() is called twice");
    if (table.count > 2 ||
        (table.count == 2 && table.types[1] != VRT_LONG && table.types[1] != VRT_DOUBLE))
        vrt_fail(NULL, "vertices have an id and at most a long or a double, unlike \"%s\"",
                 declaration);
    if (table.count == 2 && pregel_spec.program.value_size < sizeof(VrtValue))
        vrt_fail(NULL, "value_size is too small for the value in \"%s\"", declaration);
    pregel_spec.vertices = table;
}

static VrtValue constant(const char *call, const char *name, VrtType type, VrtValue otherwise)
{
    require_phase(call, PHASE_SETUP);
    g_ptr_array_add(pregel_spec.constants, g_strdup(name));
    VrtValue value = vrt_is_defined(name) ? vrt_defined(name, type, NULL) : otherwise;
    vrt_identify_constant(name, type, value);
    return value;
}

int64_t pregel_long_constant(const char *name, int64_t otherwise)
{
    return constant(__func__, name, VRT_LONG, VRT_I(otherwise)).i;
}

double pregel_double_constant(const char *name, double otherwise)
{
    return constant(__func__, name, VRT_DOUBLE, VRT_F(otherwise)).f;
}

const char *pregel_string_constant(const char *name, const char *otherwise)
{
    VrtString given = constant(__func__, name, VRT_STRING,
                               VRT_S(otherwise ? vrt_c_string(otherwise, NULL) : NULL))
                          .s;
    return given ? given->bytes : NULL;
}

PregelOutput pregel_output(const char *declaration)
{
    struct PregelOutputSpec *output = g_new(struct PregelOutputSpec, 1);
    output->table = parse_declaration(__func__, declaration);
    output->number = pregel_spec.outputs->len;
    g_ptr_array_add(pregel_spec.outputs, output);
    return output;
}

static PregelAggregator add_aggregator(const char *call, const char *name,
                                       PregelAggregation aggregation, bool persistent)
{
    require_phase(call, PHASE_SETUP);
    if (pregel_spec.aggregators->len == MOST_AGGREGATORS)
        vrt_fail(NULL, "the program has more aggregators than the limit of %d", MOST_AGGREGATORS);
    struct PregelAggregatorSpec spec = {g_strdup(name), aggregation, persistent,
                                        pregel_spec.aggregators->len};
    g_ptr_array_add(pregel_spec.aggregators, g_memdup2(&spec, sizeof spec));
    return pregel_spec.aggregators->pdata[spec.number];
}

PregelAggregator pregel_aggregator(const char *name, PregelAggregation aggregation)
{
    return add_aggregator(__func__, name, aggregation, false);
}

PregelAggregator pregel_persistent_aggregator(const char *name, PregelAggregation aggregation)
{
    return add_aggregator(__func__, name, aggregation, true);
}

static void run_setup(void)
{
    const PregelProgram *program = &pregel_spec.program;
    if (!program->setup || !program->compute)
        vrt_fail(NULL, "a PregelProgram needs setup and compute");
    if (program->combiner && !program->message_size)
        vrt_fail(NULL, "a PregelProgram with a combiner needs a message_size");
    if (!program->save_value != !program->load_value)
        vrt_fail(NULL, "a PregelProgram needs both save_value and load_value, or neither");
    worker()->phase = PHASE_SETUP;
    program->setup();
    worker()->phase = PHASE_NONE;
    if (!pregel_spec.edges.name)
        vrt_fail(NULL, "setup() must call pregel_edge_input()");
    if (pregel_spec.vertices.name && (is_floating(pregel_spec.vertices.types[0]) ||
                                      (pregel_spec.vertices.types[0] == VRT_STRING) !=
                                          (pregel_spec.edges.types[0] == VRT_STRING)))
        vrt_fail(NULL, "the ids of %s and %s are of different kinds", pregel_spec.vertices.name,
                 pregel_spec.edges.name);
}

/* `ids` is how many of the first columns are vertices. */
static Table *declare_table(const Declaration *declaration, VrtSpace *space, unsigned traits,
                            int ids)
{
    VrtTable *table = vrt_table(declaration->name, space, VRT_SORTED | traits, NULL);
    for (int c = 0; c < declaration->count; c++)
        if (c >= ids)
            vrt_column(table, declaration->names[c], declaration->types[c], NULL);
        else if (c == 0)
            vrt_key(table, declaration->names[c], declaration->types[c]);
        else
            vrt_address_column(table, declaration->names[c], declaration->types[c], space, NULL);
    return table_of(table);
}

static void declare(VrtTables *unused)
{
    (void)unused;
    if (bsp_thread() == 0)
        run_setup();
    for (guint i = 0; bsp_thread() > 0 && i < pregel_spec.constants->len; i++)
        vrt_is_defined(pregel_spec.constants->pdata[i]);
    VrtSpace *ids = vrt_hashed_space(pregel_spec.edges.types[0]), *anywhere = vrt_single_space();
    worker()->space = space_of(ids);
    worker()->edges = declare_table(&pregel_spec.edges, ids, VRT_NEEDS_INPUT | VRT_NO_OUTPUT, 2);
    worker()->edges->loads_undirected = pregel_spec.direction == PREGEL_UNDIRECTED;
    if (pregel_spec.vertices.name)
        worker()->vertices = declare_table(&pregel_spec.vertices, ids, VRT_NO_OUTPUT, 1);
    worker()->outputs = program_allocate(pregel_spec.outputs->len * sizeof(Table *));
    for (guint i = 0; i < pregel_spec.outputs->len; i++) {
        PregelOutput output = pregel_spec.outputs->pdata[i];
        worker()->outputs[i] =
            declare_table(&output->table, anywhere, VRT_MULTISET | VRT_NO_INPUT, 0);
        vrt_query(output->table.name, &worker()->outputs[i]->head);
    }
}

int pregel_run(int argc, char **argv, const PregelProgram *program)
{
    (void)argc;
    pregel_spec = (Spec){.program = *program,
                         .constants = g_ptr_array_new(),
                         .outputs = g_ptr_array_new(),
                         .aggregators = g_ptr_array_new()};
    vrt_allow_threads();
    vrt_allow_trace("A hand-written vertex program");
    return vrt_run(argv, (VrtProgram){1, declare, pregel_evaluate, true});
}
