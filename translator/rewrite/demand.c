/* Demand derives only the rows of a table that other rules ask for:
 *
 *     Dist[s](t, $min(d)) :- Node[s], t = s, d = 0; :- Dist[s](m, e), Edge[m](t, w), d = e + w.
 *     ?- Dist[source](t, d).
 *
 *     Dist_source[t]($min(d)) :- Node[t], t = source, d = 0; :- Dist_source[m](e), ...
 *
 * Each atom that reads a table gets a copy of that table's rules, which is then restricted to what
 * the atom asks. Readers come before what they read, so that a constant travels down the program. A
 * table stays as it is if anything needs all of it. */
#include "translator/rewrite/demand.h"

enum { MOST_SITES = 16, MOST_SCANS = 3 };

/* ---- What a site asks ---- */

static List *only(const void *item)
{
    List *list = list_new();
    list_add(list, item);
    return list;
}

/* The smallest atom that has the variable, with its filters. */
static List *smallest_source(const Rule *rule, const List *joined, const Var *var)
{
    const Literal *best = NULL;
    FOR_EACH (Literal, atom, joined)
        if (atom->kind == LITERAL_ATOM && literal_has(atom, var) &&
            (!best || atom->table->rows < best->table->rows))
            best = atom;
    Rule alone = *rule;
    alone.body = list_new();
    FOR_EACH (Literal, literal, joined)
        if (literal == best || !is_atom(literal))
            list_add(alone.body, literal);
    return joined_with(&alone, var, list_new(), flags_new(rule));
}

static Question *question_for(Use use, int column, const List *cycle)
{
    Var *var = var_at(use.atom, column);
    Expr *value = expanded(use.rule, expr_of_var(var), flags_new(use.rule), NULL);
    if (is_floating(var->type))
        return NULL;
    if (value && can_wrap(value))
        return NEW(Question, column, var,
                   only(comparison_new(expr_of_var(var), OP_BIND, wrapping(value))),
                   expr_risk(value) == RISK_NONE ? value : NULL, true);
    List *joined = joined_with(use.rule, var, cycle, flags_new(use.rule));
    if (!any_atom_has(joined, var))
        return NULL;
    bool is_small = expected_rows(use.rule, joined) <= FEW_ROWS;
    List *body = is_small ? joined : smallest_source(use.rule, joined, var);
    return NEW(Question, column, var, body, NULL, expected_rows(use.rule, body) <= FEW_ROWS);
}

static Site *site_of(Use use, const List *cycle)
{
    Site *site = NEW(Site, use, list_new());
    bool is_free =
        list_size(use.rule->body) <= MOST_REWRITTEN_LITERALS && !has_risky_link(use.rule);
    for (int column = 0; is_free && column < group_size(use.atom->table); column++) {
        const Question *question = question_for(use, column, cycle);
        if (question)
            list_add(site->questions, question);
    }
    return site;
}

/* ---- Which questions help ---- */

/* Whether each rule can test the column where it starts, at no cost. */
static bool is_key_in_rules(const Table *table, int column)
{
    FOR_EACH (Rule, rule, table->rules) {
        bool is_key = !list_size(rule->body);
        FOR_EACH (Literal, atom, rule->body)
            is_key |= atom->kind == LITERAL_ATOM && table_is_keyed(atom->table) &&
                      var_at(atom, 0) == var_at(rule->head, column);
        if (!is_key)
            return false;
    }
    return true;
}

/* A search that is asked for one vertex is stopped early by the planner, and needs no guard. */
static bool helps(const List *cycle, const Table *table, const Question *question)
{
    FlowKind kind = flow_of(cycle, table, question->column).kind;
    if (kind == FLOW_LOST)
        return false;
    if (!table->recursive)
        return table->rows > FEW_ROWS &&
               (question->is_small ||
                (has_wide_join(table) && is_key_in_rules(table, question->column)));
    return kind == FLOW_CARRIED || (question->is_small && group_size(table) > 1);
}

static const Question *droppable(const List *cycle, const Site *site)
{
    const Table *table = site->use.atom->table;
    FOR_EACH (Question, question, site->questions)
        if (question->constant && helps(cycle, table, question) &&
            flow_of(cycle, table, question->column).kind == FLOW_CARRIED)
            return question;
    return NULL;
}

/* The small ones, or failing that the first large one. */
static List *guarding_questions(const List *cycle, const Site *site)
{
    List *found = list_new();
    for (int large = 0; large < 2; large++)
        FOR_EACH (Question, question, site->questions)
            if ((large ? !list_size(found) : question->is_small) &&
                helps(cycle, site->use.atom->table, question))
                list_add(found, question);
    return found;
}

/* ---- Copying and restricting a cycle ---- */

/* Facts stay data, which compiles quickly however many there are. */
static void set_facts_apart(Rewriter *rewriter, Table *table)
{
    Table *facts = table_like(table, "facts", arena_printf("the facts of %s", table->name));
    const List *rules = table->rules;
    table->rules = list_new();
    facts->multiset |= has_aggregate(table, FN_SUM);
    FOR_EACH (Rule, rule, rules)
        give_rule(is_plain_fact(rule) ? facts : table, rule);
    if (!list_size(facts->rules))
        return;
    FOR_EACH (Rule, fact, facts->rules)
        fact->text = NULL;
    estimate_size(add_table(rewriter, facts));
    settle_rule(rewriter, rule_reading(table, facts));
}

static Table *copy_of(Rewriter *rewriter, const Table *table, const char *suffix)
{
    Table *copy = table_like(
        table, suffix, arena_printf("the rows of %s that are asked for", explained_name(table)));
    copy->name = arena_printf("%s_%s", explained_name(table), suffix);
    copy->aggregate = table->aggregate;
    copy->aggregate_column = table->aggregate_column;
    copy->declared_aggregate = table->declared_aggregate;
    copy->counted = table->counted;
    copy->monotone = table->monotone;
    copy->recursive = table->recursive;
    copy->growth = table->growth;
    return add_table(rewriter, copy);
}

static void redirect(Literal *atom, const List *cycle, const List *copies)
{
    guint place;
    if (is_atom(atom) && g_ptr_array_find((List *)cycle, atom->table, &place))
        atom->table = list_at(copies, (int)place);
}

static List *copy_cycle(Rewriter *rewriter, const List *cycle, const char *suffix)
{
    List *copies = list_new();
    FOR_EACH (Table, table, cycle)
        list_add(copies, copy_of(rewriter, table, suffix));
    FOR_EACH (Table, copy, copies) {
        copy->component = ((Table *)list_at(copies, 0))->component;
        FOR_EACH (Rule, rule, ((Table *)list_at(cycle, copy_index))->rules) {
            Rule *clone = rule_clone(rule);
            clone->text = NULL;
            FOR_EACH (Literal, literal, clone->body)
                redirect(literal, cycle, copies);
            give_rule(copy, clone);
        }
    }
    return copies;
}

/* Sites that give one column the same constant share a copy, and ask their other questions of that.
 */
static const char *signature_of_site(const List *cycle, const Site *site)
{
    const Question *dropped = droppable(cycle, site);
    const List *questions = dropped ? only(dropped) : site->questions;
    List *texts = only(site->use.atom->table->name);
    list_add(texts, !dropped && factoring_question(cycle, site) ? "backwards" : "forwards");
    FOR_EACH (Question, question, questions)
        list_add(texts, arena_printf("%d %s", question->column,
                                     signature_of(question->body, only(question->var))));
    return list_join(texts, "; ");
}

static void drop_constant(Rewriter *rewriter, const List *copies, const List *sites,
                          const Question *question)
{
    const Site *first = list_at(sites, 0);
    drop_column(rewriter, copies, first, question);
    remark(rewriter, first->use.rule->span, "%s is derived only for %s = %s, as %s.",
           explained_name(first->use.atom->table), question->var->name,
           expr_text(question->constant), first->use.atom->table->name);
    FOR_EACH (Site, site, sites) {
        g_ptr_array_remove_index(site->use.atom->args, (guint)question->column);
        site->use.rule->rewritten = true;
    }
    FOR_EACH (Table, copy, copies)
        estimate_size(copy);
}

/* Gives each use that can be pooled a copy of its own, and adds the copies to `again`. Drops the
 * table if no use is left. */
static void pool_uses(Rewriter *rewriter, const List *cycle, List *again)
{
    Table *table = list_at(cycle, 0);
    int pooled = 0, left = 0;
    const List *uses = uses_of(rewriter->program, table);
    FOR_EACH (Use, use, uses) {
        /* Pooling one atom of a rule gives the rule new ones. */
        const Question *question = pooled < MOST_SITES && list_has(use->rule->body, use->atom)
                                       ? pooling_question(cycle, *use)
                                       : NULL;
        left += !question && use->rule->head->table != table;
        if (!question)
            continue;
        set_facts_apart(rewriter, table);
        const List *copies = copy_cycle(rewriter, cycle, "any");
        redirect(use->atom, cycle, copies);
        remark(rewriter, use->rule->span, "%s is derived for all values of %s together, as %s.",
               explained_name(table), column_at(table, question->column)->name,
               use->atom->table->name);
        pool_column(rewriter, copies, *use, question);
        estimate_size(list_at(copies, 0));
        close_to_input(rewriter->program, table);
        list_add(again, copies);
        pooled++;
    }
    if (pooled && !left)
        drop_table(rewriter, table);
}

/* `sites` all ask the same. Adds to `again` the cycles that may be restricted further, and to
 * `poolable` the tables to pool. Both wait, since they replace atoms that other sites point to. */
static void answer(Rewriter *rewriter, const List *cycle, const List *sites, List *again,
                   List *poolable)
{
    const Site *site = list_at(sites, 0);
    const Question *dropped = droppable(cycle, site);
    const Question *factored = dropped ? NULL : factoring_question(cycle, site);
    const List *guards = guarding_questions(cycle, site);
    const List *copies =
        copy_cycle(rewriter, cycle,
                   dropped && dropped->constant->constant ? dropped->constant->text : "asked");
    FOR_EACH (Site, same, sites) {
        redirect(same->use.atom, cycle, copies);
        same->use.rule->text = NULL;
    }
    Table *table = site->use.atom->table;
    if (dropped) {
        drop_constant(rewriter, copies, sites, dropped);
        list_add(again, copies);
        return;
    }
    remark(rewriter, site->use.rule->span, "%s is derived only %s what this rule asks, as %s.",
           explained_name(table), factored ? "backwards from" : "for", table->name);
    const List *made = factored ? factor(rewriter, table, site, factored) : list_new();
    FOR_EACH (Table, step, made) {
        step->rows = USUAL_VERTICES;
        if (factored && factored->constant)
            list_add(again, only(step));
        else
            list_add(poolable, step);
    }
    for (int i = 0; !factored && i < list_size(guards); i++)
        guard_column(rewriter, copies, site, list_at(guards, i));
}

/* ---- Whether a cycle can be restricted ---- */

static const char *why_whole(const Rewriter *rewriter, const Table *table)
{
    if (is_wanted_whole(rewriter, table))
        return table->printed ? "a query prints all of it" : "-o may ask for it";
    if (may_take_input(rewriter, table))
        return "-i may add rows to it";
    if (table->has_thresholds)
        return "a threshold needs all terms of its sum";
    FOR_EACH (Rule, rule, table->rules) {
        if (is_plain_fact(rule) && table->aggregate && table->aggregate->kind >= FN_COUNT)
            return "it has facts";
        if (list_size(rule->body) > MOST_REWRITTEN_LITERALS || has_risky_link(rule))
            return arena_printf("%s must run as it is written", line_text(rule->span));
    }
    return NULL;
}

/* Returns lists of the sites that ask the same. */
static List *sites_reading(const Rewriter *rewriter, const List *cycle)
{
    List *groups = list_new(), *signatures = list_new();
    FOR_EACH (Table, table, cycle) {
        const List *uses = uses_of(rewriter->program, table);
        FOR_EACH (Use, use, uses) {
            if (list_has(cycle, use->rule->head->table) || list_size(groups) > MOST_SITES)
                continue;
            const Site *site = site_of(*use, cycle);
            const char *signature = signature_of_site(cycle, site);
            guint place = groups->len;
            if (!g_ptr_array_find_with_equal_func(signatures, signature, g_str_equal, &place)) {
                list_add(signatures, signature);
                list_add(groups, list_new());
            }
            list_add(list_at(groups, (int)place), site);
        }
    }
    return groups;
}

/* A copy for a large question may cost as much as the whole table, and so may a scan of its source.
 */
static const char *why_needed(const List *cycle, const List *groups)
{
    const Table *first = list_at(cycle, 0);
    int most = first->recursive || has_wide_join(first) ? MOST_SITES : MOST_SCANS, large = 0;
    FOR_EACH (List, sites, groups) {
        const Site *site = list_at(sites, 0);
        const Question *factored = factoring_question(cycle, site);
        const List *guards = guarding_questions(cycle, site);
        if (!factored && !list_size(guards))
            return arena_printf(list_size(site->questions)
                                    ? "its rules do not carry the column that %s asks about"
                                    : "%s reads all of it",
                                line_text(site->use.rule->span));
        large += !(list_size(guards) ? (Question *)list_at(guards, 0) : factored)->is_small;
    }
    return list_size(groups) > most || large > 1 ? "too many rules ask different things of it"
                                                 : NULL;
}

/* A constant that could not be used is worth a word where the table may be very large. */
static void remark_on_miss(Rewriter *rewriter, const List *groups, const char *reason)
{
    FOR_EACH (List, sites, groups) {
        const Site *site = list_at(sites, 0);
        const Table *table = site->use.atom->table;
        FOR_EACH (Question, question, site->questions)
            if (question->constant && table->recursive && group_size(table) > 1) {
                remark(rewriter, site->use.rule->span,
                       "%s is derived whole, and not only for %s, since %s.", explained_name(table),
                       expr_text(question->constant), reason);
                return;
            }
    }
}

static void restrict_cycle(Rewriter *rewriter, const List *cycle)
{
    const Table *first = list_at(cycle, 0);
    if (first->loop || first->iter_column >= 0 || !has_real_rule(first) || !has_room(rewriter))
        return;
    const char *reason = NULL;
    List *pooled = list_new();
    FOR_EACH (Table, table, cycle)
        reason = reason ? reason : why_whole(rewriter, table);
    if (!reason && first->recursive)
        pool_uses(rewriter, cycle, pooled);
    FOR_EACH (List, copies, pooled)
        restrict_cycle(rewriter, copies);
    const List *groups = sites_reading(rewriter, cycle);
    reason = reason ? reason : why_needed(cycle, groups);
    if (reason || !list_size(groups)) {
        remark_on_miss(rewriter, groups, reason);
        return;
    }
    List *again = list_new(), *poolable = list_new();
    FOR_EACH (Table, table, cycle)
        set_facts_apart(rewriter, table);
    FOR_EACH (List, sites, groups)
        answer(rewriter, cycle, sites, again, poolable);
    FOR_EACH (Table, table, cycle)
        drop_table(rewriter, table);
    FOR_EACH (List, sites, groups)
        FOR_EACH (Site, site, sites)
            drop_unused_bindings(site->use.rule);
    FOR_EACH (Table, table, poolable)
        pool_uses(rewriter, only(table), list_new());
    FOR_EACH (List, copies, again)
        restrict_cycle(rewriter, copies);
}

void restrict_to_demand(Rewriter *rewriter)
{
    const List *cycles = number_components(rewriter->program->tables);
    for (int i = list_size(cycles) - 1; i >= 0; i--)
        restrict_cycle(rewriter, list_at(cycles, i));
}
