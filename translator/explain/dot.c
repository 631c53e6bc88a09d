/* The rule graph in Graphviz's DOT: tables lead to the rules that read them, and rules to their
 * heads. Nodes are numbered, so that users' text is only ever in labels. */
#include "translator/explain/explainer.h"

enum { LINE_WIDTH = 44, LONGEST_LABEL = 400 };

typedef struct {
    List *lines, *edges; /* edges come last, or they would draw their ends into a cluster */
    GHashTable *numbers, *drawn;
    int epochs;
} Drawing;

/* Graphviz reads backslashes and HTML entities even in a quoted label. */
static const char *label(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    if (g_utf8_strlen(valid, -1) > LONGEST_LABEL)
        text = arena_printf("%.*s...",
                            (int)(g_utf8_offset_to_pointer(valid, LONGEST_LABEL) - valid), valid);
    else
        text = valid;
    g_autoptr(GString) out = g_string_new(NULL);
    for (const char *at = list_join(wrapped(text, LINE_WIDTH), "\n"); *at; at++)
        if (*at == '"' || *at == '\\' || *at == '\n')
            g_string_append_printf(out, "\\%c", *at == '\n' ? 'n' : *at);
        else if (*at == '&')
            g_string_append(out, "&amp;");
        else
            g_string_append_c(out, g_ascii_iscntrl(*at) ? ' ' : *at);
    return arena_printf("label=\"%s\"", out->str);
}

static int node(Drawing *drawing, const void *item)
{
    if (!g_hash_table_contains(drawing->numbers, item))
        g_hash_table_insert(drawing->numbers, (void *)item,
                            GUINT_TO_POINTER(g_hash_table_size(drawing->numbers)));
    return GPOINTER_TO_INT(g_hash_table_lookup(drawing->numbers, item));
}

static void add_edge(Drawing *drawing, const void *from, const void *to, const char *style)
{
    int tail = node(drawing, from), head = node(drawing, to);
    char *edge = arena_printf("  n%d -> n%d%s;", tail, head, style);
    if (g_hash_table_add(drawing->drawn, edge))
        list_add(drawing->edges, edge);
}

static void add_rule(Drawing *drawing, const Chain *chain)
{
    const Rule *rule = chain->rule;
    if (!g_hash_table_contains(drawing->numbers, rule))
        list_add(drawing->lines,
                 arena_printf("  n%d [shape=box, fontsize=10, style=\"filled%s\", fillcolor=white, "
                              "%s];",
                              node(drawing, rule), rule->text ? "" : ",dashed",
                              label(rule->text
                                        ? arena_printf("%s: %s", line_text(rule->span), rule->text)
                                        : rule_text(rule))));
    FOR_EACH (Step, step, chain->steps) {
        const List *atoms = atoms_of_step(step);
        if (step->kind == STEP_DERIVE)
            add_edge(drawing, rule, step->table, "");
        FOR_EACH (Step, atom, atoms)
            add_edge(drawing, atom->table, rule,
                     atom->kind == STEP_ABSENT ? " [label=\"not\", color=firebrick]" : "");
    }
}

static void add_table(Drawing *drawing, const Table *table)
{
    if (!g_hash_table_add(drawing->drawn, arena_printf("n%d", node(drawing, table))))
        return;
    const char *name = table->aggregate
                           ? arena_printf("%s ($%s)", table->name, table->aggregate->name)
                           : table->name;
    list_add(drawing->lines,
             arena_printf("  n%d [shape=%s, style=\"filled%s\", fillcolor=\"%s\", %s];",
                          node(drawing, table), table->needs_input ? "cylinder" : "ellipse",
                          table->purpose ? ",dashed" : "", table->printed ? "#ffe9b3" : "#dcebfa",
                          label(name)));
    if (table->plan->fetched) {
        add_edge(drawing, table->plan->fetched, table, " [label=\"fetched\"]");
        add_edge(drawing, table->plan->fetched_via, table,
                 " [label=\"for its neighbours\", style=dotted]");
    }
    if (table->newer)
        add_edge(drawing, table->newer, table, " [label=\"next round\", style=dotted]");
    FOR_EACH (Chain, chain, table->plan->chains)
        add_rule(drawing, chain);
}

static void add_stages(Drawing *drawing, const List *stages)
{
    FOR_EACH (Stage, stage, stages) {
        const char *title = stage->loop
                                ? arena_printf("Loop over the rounds of %s", stage->loop->name)
                            : stage->pipeline ? "Pipeline, in batches"
                                              : arena_printf("Epoch %d%s", ++drawing->epochs,
                                                             stage->recursive ? ", recursive" : "");
        list_add(drawing->lines, arena_printf("  subgraph cluster_%d {\n  %s;",
                                              node(drawing, stage), label(title)));
        if (stage->stages)
            add_stages(drawing, stage->stages);
        FOR_EACH (Table, table, stage->tables)
            add_table(drawing, table);
        list_add(drawing->lines, "  }");
    }
}

const char *explain_dot(const Plan *plan)
{
    g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) drawn = g_hash_table_new(g_str_hash, g_str_equal);
    Drawing drawing = {list_new(), list_new(), numbers, drawn, 0};
    list_add(drawing.lines,
             "digraph rules {\n"
             "  graph [fontname=Helvetica, labeljust=l, style=rounded, color=gray];\n"
             "  node [fontname=Helvetica];\n"
             "  edge [fontname=Helvetica, fontsize=10];");
    add_stages(&drawing, plan->stages);
    FOR_EACH (Table, table, plan->program->tables)
        add_table(&drawing, table);
    return arena_printf("%s\n%s\n}\n", list_join(drawing.lines, "\n"),
                        list_join(drawing.edges, "\n"));
}
