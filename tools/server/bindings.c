#include "tools/server/bindings.h"

#include "tools/server/inputs.h"
#include "tools/server/kept.h"
#include "tools/server/workers.h"
#include "vertex_rt/base/shard.h"

/* What is decided for one of the module's tables. */
typedef struct {
    const StoredTable *stored;
    Definition *definition; /* NULL for one that the translator has made up */
    char **rounds;          /* as kept.h takes them */
    uint64_t kept;          /* the entry that could stand for it, or 0 */
    bool is_given, is_needed;
} Slot;

struct Bindings {
    Slot *slots;
    guint count;
    bool *skipped; /* per stage */
    GArray *offers;
    int stages;
};

/* A name in a round's expression is a constant: a literal stands for its value, and any other for
 * the moment when that last changed. */
static gboolean write_value(const GMatchInfo *match, GString *out, void *listing)
{
    g_autofree char *name = g_match_info_fetch(match, 0), *start = g_strconcat(name, "=", NULL);
    Definition *constant = book_find(DEFINES_CONSTANT, name);
    const char *text = name;
    EACH (char, define, constant ? NULL : ((const Listing *)listing)->defines)
        text = g_str_has_prefix(define, start) ? define + strlen(start) : text;
    g_string_append(out, text);
    if (constant)
        g_string_append_printf(out, "@%" G_GUINT64_FORMAT,
                               book_last_change(book_below_one(constant)));
    return FALSE;
}

static char **rounds_of(const StoredTable *stored, const Listing *listing)
{
    if (!stored->rounds)
        return NULL;
    g_autoptr(GRegex) names =
        g_regex_new("[A-Za-z_\\x80-\\xff][\\w:\\x80-\\xff]*", G_REGEX_RAW, 0, NULL);
    char **rounds =
        program_own(g_new0(char *, g_strv_length(stored->rounds) + 1), (GDestroyNotify)g_strfreev);
    for (int i = 0; stored->rounds[i]; i++)
        rounds[i] = g_regex_replace_eval(names, stored->rounds[i], -1, 0, 0, write_value,
                                         (void *)listing, NULL);
    return rounds;
}

static Slot slot_of(const StoredTable *stored, const Errand *errand)
{
    bool is_named = stored->variant || stored->takes_input || stored->is_itself;
    Slot slot = {.stored = stored,
                 .definition = is_named ? book_find(DEFINES_TABLE, stored->name) : NULL,
                 .rounds = rounds_of(stored, errand->listing)};
    slot.is_given =
        errand->given && g_ptr_array_find((GPtrArray *)errand->given, slot.definition, NULL);
    if (slot.definition && stored->variant && !errand->recomputes)
        slot.kept = kept_find(slot.definition, stored->variant, slot.rounds);
    return slot;
}

static bool runs_stage_of(const Bindings *bindings, const Slot *slot)
{
    return slot->stored->stage >= 0 && !bindings->skipped[slot->stored->stage];
}

static bool is_from_kept(const Bindings *bindings, const Slot *slot)
{
    return slot->is_needed && slot->kept && !runs_stage_of(bindings, slot);
}

/* A stage derives all of its tables or none, so one that runs needs what any of them reads. */
static void need(Bindings *bindings, Slot *slot)
{
    int stage = slot->stored->stage;
    bool is_known = slot->is_needed;
    slot->is_needed = true;
    if (is_known || slot->kept || runs_stage_of(bindings, slot))
        return;
    if (stage >= 0)
        bindings->skipped[stage] = false;
    for (Slot *member = bindings->slots; member < bindings->slots + bindings->count; member++) {
        if (stage >= 0 ? member->stored->stage != stage : member != slot)
            continue;
        member->is_needed = true;
        for (guint i = 0; i < member->stored->needs->len; i++)
            need(bindings, &bindings->slots[g_array_index(member->stored->needs, int, i)]);
    }
}

Bindings *bindings_new(Errand errand)
{
    const GPtrArray *stored = errand.inventory->stored;
    Bindings *bindings =
        PROGRAM_NEW(Bindings, program_allocate((stored->len + 1) * sizeof(Slot)), stored->len,
                    program_allocate((size_t)errand.inventory->stages + 1),
                    program_array(sizeof(Binding)), errand.inventory->stages);
    memset(bindings->skipped, true, (size_t)errand.inventory->stages);
    for (guint i = 0; i < stored->len; i++)
        bindings->slots[i] = slot_of(stored->pdata[i], &errand);
    for (Slot *slot = bindings->slots; slot < bindings->slots + bindings->count; slot++)
        if (slot->stored->is_printed ||
            (slot->stored->is_itself && g_strcmp0(slot->stored->name, errand.saved) == 0))
            need(bindings, slot);
    return bindings;
}

bool bindings_use_kept(const Bindings *bindings, const Definition *table)
{
    for (const Slot *slot = bindings->slots; slot < bindings->slots + bindings->count; slot++)
        if (slot->definition == table && is_from_kept(bindings, slot))
            return true;
    return false;
}

static Binding input_for(const Bindings *bindings, const Slot *slot)
{
    Binding input = {0, (int32_t)(slot - bindings->slots), slot->stored->is_only_input};
    if (is_from_kept(bindings, slot))
        input.entry = slot->kept, input.as_is = true;
    else if (slot->is_needed && slot->stored->takes_input && slot->is_given)
        input.entry = kept_find(slot->definition, "", NULL);
    else if (slot->is_needed && slot->stored->takes_input)
        input.entry = inputs_entry(slot->definition);
    return input;
}

static bool is_worth_keeping(const Bindings *bindings, const Slot *slot)
{
    return slot->is_needed && slot->definition && slot->stored->variant &&
           !slot->stored->is_only_input && !(slot->is_given && slot->stored->is_itself) &&
           !is_from_kept(bindings, slot) &&
           book_last_change(book_below_one(slot->definition)) != ALWAYS_CHANGING;
}

static Bytes bytes_of(const GArray *bindings)
{
    return (Bytes){bindings->data, bindings->len * sizeof(Binding)};
}

void bindings_fill(Bindings *bindings, Work *work)
{
    GArray *inputs = program_array(sizeof(Binding));
    for (const Slot *slot = bindings->slots; slot < bindings->slots + bindings->count; slot++) {
        Binding input = input_for(bindings, slot);
        g_array_append_val(inputs, input);
        if (is_worth_keeping(bindings, slot))
            g_array_append_val(bindings->offers,
                               ((Binding){workers_new_entry(), input.table, false}));
    }
    work->inputs = bytes_of(inputs);
    work->offers = bytes_of(bindings->offers);
    work->skipped = (Bytes){bindings->skipped, (size_t)bindings->stages};
}

void bindings_keep(const Bindings *bindings, const int64_t *rows)
{
    for (guint i = 0; i < bindings->offers->len; i++) {
        Binding offer = g_array_index(bindings->offers, Binding, i);
        const Slot *slot = &bindings->slots[offer.table];
        if (rows[i] >= 0)
            kept_add(slot->definition, slot->stored->variant, slot->rounds, offer.entry, rows[i]);
    }
}
