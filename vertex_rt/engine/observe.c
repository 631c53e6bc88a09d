/* Tables, rules and schedules as the recorder's text. Rules and messages are reported by the traced
 * variant of a program itself, so the paths that messages take in the engine know nothing of it. */
#include "vertex_rt/engine/observe.h"

#include "vertex_rt/base/number.h"
#include "vertex_rt/engine/rows.h"

typedef struct Observed {
    const char *epoch;
    const int64_t *round;
    double least; /* the best priority that waited when this superstep began */
    /* The vertices whose rules are running: a hop to an own vertex is a call. */
    struct {
        const Space *space;
        VrtVertex vertex;
        bool is_silent;
    } running[2 * BSP_MAX_LEVELS];
    int depth;
    GStringChunk *texts; /* last until the step ends */
} Observed;

PROGRAM_PART(Observed, observed,
             .texts = program_own(g_string_chunk_new(4096), (GDestroyNotify)g_string_chunk_free))

static const char *kept(char *text)
{
    const char *copy = g_string_chunk_insert_const(observed()->texts, text);
    g_free(text);
    return copy;
}

static void append_value(GString *text, VrtValue value, VrtType type)
{
    char number[LONGEST_NUMBER];
    if (type != VRT_STRING) {
        value = is_floating(type) ? VRT_F(value.f + 0.0) : value;
        g_string_append_len(text, number, (gssize)format_number(number, value, type));
        return;
    }
    for (size_t i = 0; i < value.s->length; i++)
        if (value.s->bytes[i])
            g_string_append_c(text, value.s->bytes[i]);
        else
            g_string_append(text, "\\x00");
}

static const char *value_text(VrtValue value, VrtType type)
{
    GString *text = g_string_new("");
    append_value(text, value, type);
    return kept(g_string_free(text, FALSE));
}

static TraceVertex vertex_with_id(const Space *space, VrtValue id)
{
    return (TraceVertex){value_text(id, space->of_strings ? VRT_STRING : VRT_LONG),
                         space_owner(space, id)};
}

static TraceVertex vertex_at(const Space *space, VrtVertex vertex)
{
    if (!space || space->kind == SPACE_SINGLE || space->kind == SPACE_REPLICATED)
        return (TraceVertex){0};
    return vertex_with_id(space, space->head.ids[vertex]);
}

static TraceVertex sender(void)
{
    int top = observed()->depth - 1;
    return top < 0 ? (TraceVertex){0}
                   : vertex_at(observed()->running[top].space, observed()->running[top].vertex);
}

static bool is_silent(void)
{
    return observed()->depth > 0 && observed()->running[observed()->depth - 1].is_silent;
}

/* `values` has no key. The column `skipped` is left out. */
static const char *values_text(const Table *table, const VrtValue *values, int skipped)
{
    GString *text = g_string_new("");
    for (int i = 0, count = 0; i < table->width; i++)
        if (i != skipped) {
            g_string_append(text, count++ ? ", " : "");
            append_value(text, values[i], table->columns[i].type);
        }
    return kept(g_string_free(text, FALSE));
}

static TraceRow row_of(const Table *table, const VrtValue *values)
{
    return (TraceRow){table->name, values_text(table, values, -1)};
}

/* ---- The graph ---- */

/* A column that rules send to, or else a first column that looks like the key; -1 if neither. */
static int target_column(const Table *table)
{
    if (!table->keyed || !table->width)
        return -1;
    for (int i = 0; i < table->width; i++)
        if (table->columns[i].space)
            return i;
    return table->traits & VRT_SORTED && table->columns->type == table->key.type ? 0 : -1;
}

static void note_edge(const Table *table, TraceVertex from, const VrtValue *values)
{
    int at = target_column(table);
    if (at < 0)
        return;
    const Space *space = table->columns[at].space ? table->columns[at].space : table->space;
    trace_edge(from, vertex_with_id(space, values[at]), values_text(table, values, at));
}

static void note_input_edge(void *context, const VrtValue *row)
{
    const Table *table = context;
    if (trace_is_on() && table->keyed)
        note_edge(table, vertex_with_id(table->space, *row), row + 1);
}

/* ---- Steps ---- */

static void note_row(void *context, const VrtValue *row)
{
    const Table *table = context;
    if (trace_is_on())
        trace_row(table->keyed ? vertex_with_id(table->space, *row) : (TraceVertex){0},
                  row_of(table, row + table->keyed), table->traits & VRT_MULTISET);
}

/* Fetched and replicated rows are shown once, where they belong. */
static void each_shown_row(RowVisitor *visit)
{
    for (guint i = 0; i < table_registry()->len && trace_is_on(); i++) {
        Table *table = table_registry()->pdata[i];
        if ((table->opened || !(table->traits & VRT_CELLS)) && !table->is_fetched &&
            !table->is_hidden && (table->space->kind != SPACE_REPLICATED || bsp_rank() == 0))
            table_each_row(table, visit, table);
    }
}

/* The values whose priorities lie from `low` to `high`. */
static const char *range_text(double direction, double low, double high, bool open)
{
    if (low == high)
        return kept(g_strdup_printf("%.6g", direction * low + 0.0));
    if (direction > 0)
        return kept(g_strdup_printf("[%.6g, %.6g%c", low + 0.0, high + 0.0, open ? ')' : ']'));
    return kept(g_strdup_printf("%c%.6g, %.6g]", open ? '(' : '[', -high + 0.0, -low + 0.0));
}

/* Without --delta there are no buckets of one width, and each value stands for itself. */
static const char *bucket_text(double direction, double priority)
{
    double width = engine()->schedule.delta,
           low = width > 0 ? floor(priority / width) * width : NAN;
    return isfinite(low) ? range_text(direction, low, low + width, true)
                         : range_text(direction, priority, priority, false);
}

static void note_waiting(const Derived *derived)
{
    const Table *table = derived->table;
    for (VrtRow row = 0, end = table_row_bound(table); row < end && trace_is_on(); row++) {
        VrtVertex vertex = table_vertex(table, row);
        if (!(derived->runs_in_order ? row >= derived->ran : table->head.state[row] & ROW_QUEUED) ||
            !space_owns(table->space, vertex))
            continue;
        bool ordered = epoch()->mode == MODE_DELTA && derived->direction != 0;
        double priority =
            ordered ? priority_of(derived, column_load(&table->columns[table->group], row)) : 0;
        trace_waiting(vertex_at(table->space, vertex),
                      ordered ? bucket_text(derived->direction, priority) : NULL, priority);
    }
}

static const char *step_note(void)
{
    double direction = 0;
    for (guint i = 0; i < epoch()->derived->len && direction == 0; i++)
        direction = ((Derived *)epoch()->derived->pdata[i])->direction;
    if (!epoch()->supersteps || epoch()->mode != MODE_DELTA || !isfinite(observed()->least))
        return NULL;
    return kept(g_strconcat("Bucket ",
                            engine()->schedule.delta > 0
                                ? bucket_text(direction, observed()->least)
                                : range_text(direction, observed()->least, agenda()->limit, false),
                            NULL));
}

static void end_step(void (*end)(TraceStep))
{
    each_shown_row(note_row);
    for (guint i = 0; i < epoch()->derived->len; i++)
        if (((Derived *)epoch()->derived->pdata[i])->compute)
            note_waiting(epoch()->derived->pdata[i]);
    const char *round =
        observed()->round ? kept(g_strdup_printf("%" G_GINT64_FORMAT, *observed()->round)) : NULL;
    end((TraceStep){observed()->epoch, step_note(), .starts_afresh = !epoch()->supersteps,
                    .round = round});
    g_string_chunk_clear(observed()->texts);
}

void observe_inputs(void)
{
    each_shown_row(note_input_edge);
    each_shown_row(note_row);
    trace_end_step((TraceStep){"", .is_input = true});
}

void observe_epoch(const char *name)
{
    observed()->epoch = name;
}

void observe_round(const int64_t *round)
{
    observed()->round = round;
}

void observe_superstep(const BspVote *vote)
{
    end_step(trace_end_step);
    observed()->least = vote->least;
}

/* ---- What traced programs call ---- */

static void enter(const Space *space, VrtVertex vertex, const char *rule, TraceRow cause)
{
    observed()->running[observed()->depth].space = space;
    observed()->running[observed()->depth].is_silent = !rule;
    observed()->running[observed()->depth++].vertex = vertex;
    if (rule)
        trace_ran(sender(), rule, cause);
}

void vrt_trace_hide(VrtTable *table)
{
    table_of(table)->is_hidden = true;
}

void vrt_trace_rule(const char *rule, const VrtSpace *space, VrtVertex vertex)
{
    if (trace_is_on())
        enter((const Space *)space, vertex, rule, (TraceRow){0});
}

void vrt_trace_change(const char *rule, const VrtTable *head, VrtVertex vertex, VrtRow row,
                      VrtValue changed)
{
    const Table *table = (const Table *)head;
    VrtValue values[MOST_COLUMNS];
    if (!trace_is_on())
        return;
    for (int i = 0; i < table->width; i++)
        values[i] = i == table->group ? changed : column_value(&table->columns[i], row);
    enter(table->space, vertex, rule, row_of(table, values));
}

void vrt_trace_return(void)
{
    if (trace_is_on() && --observed()->depth == 0 && epoch()->mode == MODE_ASYNC &&
        epoch()->supersteps)
        end_step(trace_end_slice);
}

static TraceFate fate_in(const Table *table)
{
    if (table->aggregate && table->aggregate != VRT_MIN && table->aggregate != VRT_MAX)
        return TRACE_FOLDED;
    return table->traits & VRT_MULTISET ? TRACE_DELIVERED : TRACE_COMPETES;
}

void vrt_trace_put(const VrtTable *head, VrtVertex vertex, const VrtValue *row)
{
    const Table *table = (const Table *)head;
    VrtValue values[MOST_COLUMNS] = {0};
    if (!trace_is_on() || is_silent())
        return;
    for (int i = 0; i < table->width; i++)
        values[i] = table->columns[i].space ? table->columns[i].space->head.ids[row[i].i] : row[i];
    TraceVertex from = sender(), to = vertex_at(table->space, vertex);
    /* A graph may be written in the program as facts. */
    if (!from.name && table->traits & VRT_SORTED)
        note_edge(table, to, values);
    trace_message(from, to, row_of(table, values), fate_in(table));
}

void vrt_trace_hop(const VrtSpace *space, VrtVertex vertex, const char *names, const char *fields,
                   const VrtValue *message)
{
    if (!trace_is_on() || is_silent())
        return;
    g_auto(GStrv) name = g_strsplit(names, " ", -1);
    g_autoptr(GString) text = g_string_new("");
    for (int i = 0; fields[i]; i++) {
        VrtType number = fields[i] == 'f' ? VRT_DOUBLE : VRT_LONG;
        g_string_append_printf(text, "%s%s = ", i ? ", " : "", name[i]);
        append_value(text, message[i], fields[i] == 's' ? VRT_STRING : number);
    }
    trace_message(sender(), vertex_at((const Space *)space, vertex), (TraceRow){NULL, text->str},
                  TRACE_DELIVERED);
}
