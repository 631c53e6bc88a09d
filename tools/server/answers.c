#include "tools/server/answers.h"

enum { MOST_ANSWERS = 32, LARGEST_ANSWER = 1 << 16 };

static struct {
    char *query;
    Moment changed;
    Message message;
} answers[MOST_ANSWERS];

static int oldest;

Message *answers_find(const Statement *query, Moment changed)
{
    for (int i = 0; i < MOST_ANSWERS; i++)
        if (answers[i].changed == changed && g_strcmp0(answers[i].query, query->text) == 0)
            return &answers[i].message;
    return NULL;
}

void answers_add(const Statement *query, Moment changed, const Message *answer)
{
    if (changed == ALWAYS_CHANGING || reads_files(query) || answer->size > LARGEST_ANSWER ||
        answers_find(query, changed))
        return;
    g_free(answers[oldest].query);
    message_free(&answers[oldest].message);
    answers[oldest].query = g_strdup(query->text);
    answers[oldest].changed = changed;
    answers[oldest].message = message_new(message_fields(answer).kind);
    message_add_fields(&answers[oldest].message, message_fields(answer));
    oldest = (oldest + 1) % MOST_ANSWERS;
}
