#include "tools/snb/answers.h"

#include "vertex_rt/io/sink.h"

#include <stdlib.h>
#include <string.h>

enum { HOPS, COMMUNITIES, PAIRS, CENTRALITY };

Answer *answer_empty(void)
{
    return g_memdup2(&(Answer){g_string_new(NULL), g_string_new(NULL)}, sizeof(Answer));
}

void answer_free(void *answer)
{
    g_string_free(((Answer *)answer)->items, TRUE);
    g_string_free(((Answer *)answer)->comment, TRUE);
    g_free(answer);
}

/* An item is a number, two with a tab between them, or a name, which is quoted if it has a tab. */
static void add_item(GString *items, const char *item)
{
    bool quoted = *item == '"' && strchr(item, '\t');
    if (items->len)
        g_string_append_c(items, ' ');
    for (item += quoted; *item; item++) {
        if (quoted && *item == '"' && !*++item)
            break;
        g_string_append_c(items, !quoted && *item == '\t' ? '|' : *item);
    }
}

static void add_score(GString *comment, int type, const char *score)
{
    static const char *const titles[] = {[COMMUNITIES] = "component sizes",
                                         [PAIRS] = "common interest counts",
                                         [CENTRALITY] = "centrality values"};
    if (!comment->len)
        g_string_printf(comment, " %% %s", titles[type]);
    g_string_append_printf(comment, " %s%s", score,
                           type == CENTRALITY && !strpbrk(score, ".e") ? ".0" : "");
}

/* A line is the query's number; for a ranking, the item's place and score; and the item. */
void answers_take(GPtrArray *answers, int type, char *lines)
{
    for (char *line; (line = strsep(&lines, "\n")) && *line;) {
        Answer *answer = answers->pdata[strtoul(strsep(&line, "\t"), NULL, 10)];
        if (type != HOPS) {
            strsep(&line, "\t");
            add_score(answer->comment, type, strsep(&line, "\t"));
        }
        add_item(answer->items, line);
    }
}

void answers_print(const GPtrArray *answers, bool comments)
{
    Sink *sink = sink_open("-");
    for (guint i = 0; i < answers->len; i++) {
        const Answer *answer = answers->pdata[i];
        sink_write(sink, answer->items->str, answer->items->len);
        sink_write(sink, answer->comment->str, comments ? answer->comment->len : 0);
        sink_write(sink, "\n", 1);
    }
    sink_commit_all();
}
