/* What a rule sends from a vertex depends only on the rows that it reads. So where none of those
 * has changed since the last round, what it sent then can stand, and the rule need not run.
 *
 * Where one has changed, the rule runs twice. First it runs on the last round's rows, and all that
 * it sends is taken back. Then it runs on this round's rows. The heads' ledgers turn the two into
 * new rows, and so tell the later epochs which vertices have changed. This is the counting method
 * of Gupta, Mumick and Subrahmanian, with a vertex as the unit of change. */
#include "vertex_rt/engine/adjusting.h"

#include "vertex_rt/engine/echo.h"
#include "vertex_rt/engine/figures.h"
#include "vertex_rt/engine/mail.h"
#include "vertex_rt/engine/poll.h"
#include "vertex_rt/engine/vote.h"
#include "vertex_rt/store/accounts.h"
#include "vertex_rt/store/ledger.h"
#include "vertex_rt/store/merge.h"
#include "vertex_rt/store/reversals.h"

typedef struct {
    VrtRoundRule described;
    GPtrArray *reads;      /* of Revision */
    bool applied, applies; /* in the last round, and in this one */
    bool runs_everywhere;  /* in this round */
    VertexSet affected;    /* if not, where it runs */
} Rule;

typedef struct {
    const char *name;
    int depth;
    GArray *rules;
    GPtrArray *copies; /* of Table: those that it fetches */
    GPtrArray *heads;  /* of Table */
    GPtrArray *reads;  /* of Revision: those of all its rules, each once */
} RoundEpoch;

struct Adjusting {
    const VrtLoop *loop;
    const GArray *carries;
    GArray *epochs;
    Revision *revisions; /* by table number; `table` is NULL unless it is under revision */
    Ledger **ledgers;    /* likewise */
    RoundFetch *fetches; /* by the copy's number */
    bool is_first_round;
    int64_t other_round; /* the last one that ran, which need not be the one before */
};

Adjusting *adjusting_new(const VrtLoop *loop, const GArray *carries)
{
    return PROGRAM_NEW(Adjusting, loop, carries, program_array(sizeof(RoundEpoch)),
                       program_allocate(table_registry()->len * sizeof(Revision)),
                       program_allocate(table_registry()->len * sizeof(Ledger *)),
                       program_allocate(table_registry()->len * sizeof(RoundFetch)), false, 0);
}

static RoundEpoch *epoch_at(const Adjusting *adjusting, guint index)
{
    return &g_array_index(adjusting->epochs, RoundEpoch, index);
}

static Revision *revision_of(const Adjusting *adjusting, const void *table)
{
    return &adjusting->revisions[((const Table *)table)->number];
}

void adjusting_add_epoch(Adjusting *adjusting, const char *name, int depth)
{
    RoundEpoch added = {name,           depth,          program_array(sizeof(Rule)),
                        program_list(), program_list(), program_list()};
    g_array_append_val(adjusting->epochs, added);
}

static void add_once(GPtrArray *list, void *thing)
{
    if (!g_ptr_array_find(list, thing, NULL))
        g_ptr_array_add(list, thing);
}

void adjusting_add_rule(Adjusting *adjusting, VrtRoundRule rule)
{
    RoundEpoch *last = epoch_at(adjusting, adjusting->epochs->len - 1);
    Rule added = {rule, .reads = program_list()};
    for (VrtTable *const *read = rule.reads; read && *read; read++) {
        add_once(added.reads, revision_of(adjusting, *read));
        add_once(last->reads, revision_of(adjusting, *read));
    }
    add_once(last->heads, rule.head);
    g_array_append_val(last->rules, added);
}

void adjusting_add_fetch(Adjusting *adjusting, RoundFetch fetch)
{
    adjusting->fetches[fetch.copy->number] = fetch;
    g_ptr_array_add(epoch_at(adjusting, adjusting->epochs->len - 1)->copies, fetch.copy);
}

static void reset_rules(const RoundEpoch *step, bool starts)
{
    for (guint i = 0; i < step->rules->len; i++) {
        Rule *rule = &g_array_index(step->rules, Rule, i);
        rule->applies = false;
        if (rule->described.start)
            (starts ? vertex_set_open : vertex_set_close)(
                &rule->affected, ((const Table *)rule->described.start)->space);
    }
}

void adjusting_start(Adjusting *adjusting)
{
    for (guint i = 0; i < adjusting->carries->len; i++) {
        Table *table = g_array_index(adjusting->carries, Carry, i).table;
        revision_open(revision_of(adjusting, table), table);
        table->head.is_adjusted = true;
    }
    for (guint i = 0; i < adjusting->epochs->len; i++) {
        const RoundEpoch *step = epoch_at(adjusting, i);
        reset_rules(step, true);
        for (guint h = 0; h < step->heads->len; h++) {
            const Table *head = step->heads->pdata[h];
            if (head->head.is_adjusted)
                adjusting->ledgers[head->number] = ledger_open(revision_of(adjusting, head));
        }
    }
    adjusting->is_first_round = true;
}

static bool is_older(const Adjusting *adjusting, const Table *table)
{
    for (guint i = 0; i < adjusting->carries->len; i++)
        if (g_array_index(adjusting->carries, Carry, i).older == table)
            return true;
    return false;
}

void adjusting_stop(Adjusting *adjusting)
{
    for (guint i = 0; i < adjusting->epochs->len; i++)
        reset_rules(epoch_at(adjusting, i), false);
    for (guint i = 0; i < adjusting->carries->len; i++) {
        Table *table = g_array_index(adjusting->carries, Carry, i).table;
        g_clear_pointer(&adjusting->ledgers[table->number], ledger_close);
        revision_close(revision_of(adjusting, table));
        revision_of(adjusting, table)->table = NULL;
        table->head.is_adjusted = false;
        table->has_stale_cells = true;
        if (!is_older(adjusting, table))
            table_clear(table);
    }
}

/* ---- Sending ---- */

void adjusting_receive(const Derived *derived, VrtVertex vertex, const VrtValue *values)
{
    VrtValue stored[MOST_COLUMNS];
    table_stored_row(derived->table, values, stored);
    ledger_enter(derived->ledger, vertex, stored, epoch()->takes_back ? -1 : 1);
}

void adjusting_put(Derived *derived, VrtVertex vertex, const VrtValue *values)
{
    const Space *space = derived->table->space;
    for (int rank = 0; space->kind == SPACE_REPLICATED && rank < bsp_size(); rank++)
        if (rank != bsp_rank())
            mail_row(derived, (Home){rank, VRT_ONLY_VERTEX}, vertex, values);
    if (space_owns(space, vertex))
        adjusting_receive(derived, vertex, values);
    else
        mail_row(derived, *space_home(space, vertex), vertex, values);
}

/* ---- Running ---- */

static void visit(const Rule *rule, VrtVertex vertex)
{
    const Table *start = (const Table *)rule->described.start;
    VrtSpan rows = table_rows_at(start, vertex);
    int column = rule->described.column;
    if (!vrt_any(rows))
        return;
    tally()->visits++;
    if (!column)
        rule->described.visit(engine()->db, vertex);
    for (; column && rows.row < rows.end; rows.row++)
        rule->described.visit(engine()->db,
                              (VrtVertex)column_load(table_column(start, column), rows.row).i);
    engine_poll();
}

static void visit_all(const Adjusting *adjusting, const Rule *rule)
{
    const Table *start = (const Table *)rule->described.start;
    Revision *revision = revision_of(adjusting, start);
    for (size_t i = 0; revision->table && i < revision->members.count; i++)
        visit(rule, vertex_set_at(&revision->members, i));
    for (VrtVertex vertex = 0, end = start->space->count; !revision->table && vertex < end;
         vertex++)
        if (space_owns(start->space, vertex))
            visit(rule, vertex);
}

static void run_rule(const Adjusting *adjusting, const Rule *rule)
{
    if (!rule->described.start) {
        if (rule->runs_everywhere && bsp_rank() == 0)
            rule->described.once(engine()->db);
    } else if (rule->runs_everywhere) {
        visit_all(adjusting, rule);
    } else {
        for (size_t i = 0; i < rule->affected.count; i++)
            visit(rule, vertex_set_at(&rule->affected, i));
    }
}

/* A changed row of a fetched copy affects the vertices whose rows mention its vertex. */
static void affect_neighbours(Rule *rule, const VertexSet *changed, const RoundFetch *fetch)
{
    Column *column = (Column *)table_column(fetch->via, fetch->column);
    Reverse *reverse = &reversals_of(column)->reverse;
    if (reverse->version != fetch->via->version)
        reverse_build(reverse, fetch->via, column, false);
    const VrtRow *first = reverse->first.data;
    for (size_t i = 0; i < changed->count; i++) {
        VrtVertex vertex = vertex_set_at(changed, i);
        for (VrtRow row = vertex < reverse->targets ? first[vertex] : 0;
             vertex < reverse->targets && row < first[vertex + 1]; row++)
            vertex_set_add(&rule->affected, ((VrtVertex *)reverse->sources.data)[row]);
    }
}

static void find_affected(const Adjusting *adjusting, Rule *rule)
{
    vertex_set_clear(&rule->affected);
    for (guint r = 0; r < rule->reads->len; r++) {
        const Revision *read = rule->reads->pdata[r];
        const RoundFetch *fetch = &adjusting->fetches[read->table->number];
        if (fetch->copy)
            affect_neighbours(rule, &read->changed, fetch);
        for (size_t i = 0; !fetch->copy && read->table->keyed && i < read->changed.count; i++)
            vertex_set_add(&rule->affected, vertex_set_at(&read->changed, i));
    }
}

/* A head that is not adjusted keeps the rows of all rounds, so it needs all of this round's. */
static void prepare_rule(const Adjusting *adjusting, Rule *rule)
{
    const VrtRoundRule *described = &rule->described;
    rule->applied = rule->applies;
    rule->applies = !described->applies || described->applies(engine()->db, adjusting->loop);
    rule->runs_everywhere =
        rule->applies != rule->applied || described->reads_more || !described->head->is_adjusted;
    for (guint i = 0; i < rule->reads->len; i++) {
        const Revision *read = rule->reads->pdata[i];
        if (!read->table->keyed && read->changed.count)
            rule->runs_everywhere |= (int)i >= described->tested ||
                                     (read->rows > 0) != revision_had_rows(read, VRT_ONLY_VERTEX);
    }
    if (!rule->applies || !described->start)
        return;
    if (!rule->runs_everywhere)
        find_affected(adjusting, rule);
    else if (described->start->is_adjusted)
        revision_prune(revision_of(adjusting, described->start));
}

static void swap_rounds(Adjusting *adjusting, const RoundEpoch *step, int64_t *round)
{
    int64_t present = *round;
    for (guint i = 0; i < step->reads->len; i++)
        if (((Revision *)step->reads->pdata[i])->changed.count)
            revision_swap(step->reads->pdata[i]);
    *round = adjusting->other_round;
    adjusting->other_round = present;
    epoch()->takes_back = !epoch()->takes_back;
}

static void take_back(Adjusting *adjusting, const RoundEpoch *step, int64_t *round)
{
    swap_rounds(adjusting, step, round);
    for (guint i = 0; i < step->rules->len; i++) {
        const Rule *rule = &g_array_index(step->rules, Rule, i);
        if (rule->applied && rule->described.head->is_adjusted)
            run_rule(adjusting, rule);
    }
    Account *before = profile_begin("exchanging and waiting", NULL);
    bsp_drain_lower_levels();
    bsp_end_superstep(NULL);
    profile_resume(before);
    swap_rounds(adjusting, step, round);
}

static void begin_epoch(const Adjusting *adjusting, const RoundEpoch *step)
{
    epoch_reset(step->name, step->depth);
    epoch()->mode = MODE_BSP;
    epoch()->tracks_changes = false;
    for (guint i = 0; i < step->heads->len; i++) {
        Table *head = step->heads->pdata[i];
        epoch()->by_number[head->number] = (Derived){.table = head,
                                                     .shape = shape_of_row(head, head->keyed),
                                                     .ledger = adjusting->ledgers[head->number]};
    }
    for (guint i = 0; i < step->rules->len; i++)
        prepare_rule(adjusting, &g_array_index(step->rules, Rule, i));
    for (guint i = 0; i < step->copies->len; i++) {
        const RoundFetch *fetch = &adjusting->fetches[((Table *)step->copies->pdata[i])->number];
        echo_changes(revision_of(adjusting, fetch->copy), revision_of(adjusting, fetch->source));
    }
    mail_listen();
}

static void end_epoch(const RoundEpoch *step)
{
    for (guint i = 0; i < step->heads->len; i++) {
        Derived *derived = &epoch()->by_number[((Table *)step->heads->pdata[i])->number];
        profile_begin("adjusting", derived->table);
        if (derived->ledger)
            ledger_settle(derived->ledger);
        profile_measure(derived->table);
        derived->table = NULL;
    }
    profile_begin(NULL, NULL);
    figures_of_epoch()->adjusted_rounds++;
    figures_end_epoch((uint64_t)step->depth + 1);
}

RoundWork adjusting_run_round(Adjusting *adjusting, int64_t *round)
{
    RoundWork work = {0, 0};
    for (guint e = 0; e < adjusting->epochs->len; e++) {
        const RoundEpoch *step = epoch_at(adjusting, e);
        begin_epoch(adjusting, step);
        take_back(adjusting, step, round);
        for (guint i = 0; i < step->rules->len; i++)
            if (g_array_index(step->rules, Rule, i).applies)
                run_rule(adjusting, &g_array_index(step->rules, Rule, i));
        BspVote vote = rules_end_superstep();
        work.visits += vote.sums[VOTE_ACTIVE];
        work.messages += vote.sums[VOTE_MESSAGES];
        end_epoch(step);
    }
    adjusting->other_round = *round;
    return work;
}

/* After the first round, the two tables may also differ where only the older one has rows. */
static void follow(Revision *older, const Revision *newer, bool is_first_round)
{
    for (size_t i = 0; is_first_round && i < older->members.count; i++)
        if (!vertex_set_has(&newer->changed, vertex_set_at(&older->members, i)))
            revision_copy(older, newer->table, vertex_set_at(&older->members, i));
    for (size_t i = 0; i < newer->changed.count; i++)
        revision_copy(older, newer->table, vertex_set_at(&newer->changed, i));
}

bool adjusting_carry(Adjusting *adjusting)
{
    bool kept = false;
    for (guint i = 0; i < adjusting->carries->len; i++) {
        Carry carry = g_array_index(adjusting->carries, Carry, i);
        if (carry.older) {
            follow(revision_of(adjusting, carry.older), revision_of(adjusting, carry.table),
                   adjusting->is_first_round);
            kept |= revision_of(adjusting, carry.older)->rows > 0;
        }
        revision_age(revision_of(adjusting, carry.table));
    }
    adjusting->is_first_round = false;
    return kept;
}
