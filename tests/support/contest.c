#include "tests/support/contest.h"

#include <stdlib.h>
#include <string.h>

enum { PERSONS = 512, TAGS = 1024, PLACES = 2048, IDS = 1 << 21 };

typedef struct {
    const char *folder;
    int persons;
    bool knows[PERSONS][PERSONS], likes[PERSONS][TAGS], member[TAGS][PERSONS];
    bool within[PLACES][PERSONS];
    int replies[PERSONS][PERSONS], whole[PLACES], of_id[IDS];
    long born[PERSONS];
} Data;

typedef struct {
    int a, b;
} Pair;

typedef struct {
    double score;
    int a, b;
    const char *text;
} Item;

/* Reads the number at or after `*at`, and goes past it. */
static int next_number(const char **at)
{
    char *end;
    long number = strtol(*at + strcspn(*at, "-0123456789"), &end, 10);
    *at = end;
    return (int)number;
}

static long next_date(const char *at)
{
    at = strchr(at, '-') - strlen("1980");
    long year = next_number(&at), month = -next_number(&at);
    return 10000 * year + 100 * month - next_number(&at);
}

/* The first two columns, up to a pair of -1. */
static const Pair *pairs_in(const Data *data, const char *name)
{
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
    const char *at = read_file(text("%s/%s.csv", data->folder, name));
    while (*(at = strchr(at, '\n') + 1)) {
        Pair pair = {next_number(&at), 0};
        pair.b = next_number(&at);
        g_array_append_val(pairs, pair);
    }
    g_array_append_val(pairs, ((Pair){-1, -1}));
    return (Pair *)(void *)keep(g_array_free(pairs, FALSE));
}

#define EACH_PAIR(name) for (const Pair *pair = pairs_in(data, name); pair->a >= 0; pair++)

static void place_person(Data *data, int person, int place)
{
    for (; place >= 0; place = data->whole[place] - 1)
        data->within[place][person] = true;
}

static void read_data(Data *data)
{
    const char *at = read_file(text("%s/person.csv", data->folder));
    for (; *(at = strchr(at, '\n') + 1); data->persons++)
        data->born[strtol(at, NULL, 10)] = next_date(at);
    EACH_PAIR("person_knows_person") data->knows[pair->a][pair->b] = true;
    EACH_PAIR("person_hasInterest_tag") data->likes[pair->a][pair->b] = true;
    EACH_PAIR("comment_hasCreator_person") data->of_id[pair->a] = pair->b;
    EACH_PAIR("comment_replyOf_comment")
    data->replies[data->of_id[pair->a]][data->of_id[pair->b]]++;
    EACH_PAIR("place_isPartOf_place") data->whole[pair->a] = pair->b + 1;
    EACH_PAIR("organisation_isLocatedIn_place") data->of_id[pair->a] = pair->b;
    EACH_PAIR("person_isLocatedIn_place") place_person(data, pair->a, pair->b);
    EACH_PAIR("person_studyAt_organisation") place_person(data, pair->a, data->of_id[pair->b]);
    EACH_PAIR("person_workAt_organisation") place_person(data, pair->a, data->of_id[pair->b]);
    const Pair *members = pairs_in(data, "forum_hasMember_person");
    EACH_PAIR("forum_hasTag_tag")
    {
        while (members->a >= 0 && members->a < pair->a)
            members++;
        for (const Pair *member = members; member->a == pair->a; member++)
            data->member[pair->b][member->b] = true;
    }
}

/* Among `allowed`, or all if that is NULL. Returns how many it reaches. */
static int search(const Data *data, int from, const bool *allowed, int x, int *hops)
{
    int queue[PERSONS] = {from}, count = 1;
    memset(hops, -1, PERSONS * sizeof *hops);
    hops[from] = 0;
    for (int next = 0; next < count; next++)
        for (int a = queue[next], b = 0; b < data->persons; b++)
            if (data->knows[a][b] && hops[b] < 0 && (!allowed || allowed[b]) &&
                MIN(data->replies[a][b], data->replies[b][a]) > x)
                hops[queue[count++] = b] = hops[a] + 1;
    return count;
}

static void add_communities(const Data *data, long day, GArray *items)
{
    int hops[PERSONS];
    for (int tag = 0; tag < TAGS; tag++) {
        bool fans[PERSONS];
        int range = 0;
        for (int p = 0; p < data->persons; p++)
            fans[p] = data->likes[p][tag] && data->born[p] >= day;
        for (int p = 0; p < data->persons; p++) {
            int size = fans[p] ? search(data, p, fans, -1, hops) : 0;
            range = MAX(range, size);
        }
        if (range)
            g_array_append_val(items, ((Item){range, 0, 0, text("Tag_%d", tag)}));
    }
}

static void add_pairs(const Data *data, int most_hops, const bool *inside, GArray *items)
{
    int hops[PERSONS];
    for (int a = 0; a < data->persons; a++) {
        if (!inside[a])
            continue;
        search(data, a, NULL, -1, hops);
        for (int b = a + 1; b < data->persons; b++) {
            Item item = {0, a, b, NULL};
            if (!inside[b] || hops[b] < 0 || hops[b] > most_hops)
                continue;
            for (int tag = 0; tag < TAGS; tag++)
                item.score += data->likes[a][tag] & data->likes[b][tag];
            g_array_append_val(items, item);
        }
    }
}

static void add_centralities(const Data *data, const bool *members, GArray *items)
{
    int hops[PERSONS], count = 0;
    for (int p = 0; p < data->persons; p++)
        count += members[p];
    for (int p = 0; p < data->persons; p++) {
        double others = members[p] ? search(data, p, members, -1, hops) - 1 : 0, sum = 0;
        for (int other = 0; members[p] && other < data->persons; other++)
            sum += MAX(hops[other], 0);
        if (members[p])
            g_array_append_val(items, ((Item){sum > 0 ? others * others / ((count - 1) * sum) : 0,
                                              p, 0, text("%d", p)}));
    }
}

static int compare_items(const void *first, const void *second)
{
    const Item *x = first, *y = second;
    if (x->score != y->score)
        return x->score > y->score ? -1 : 1;
    return x->a != y->a ? x->a - y->a : x->b != y->b ? x->b - y->b : g_strcmp0(x->text, y->text);
}

/* A generated name ends in its id, and any other is unknown. */
static void answer(const Data *data, const char *query, GString *lines)
{
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(Item));
    int type = next_number(&query), first = next_number(&query), hops[PERSONS];
    int second = type % 2 ? next_number(&query) : 0;
    if (type == 1) {
        search(data, first, NULL, next_number(&query), hops);
        g_string_append_printf(lines, "%d", hops[second]);
    } else if (type == 2) {
        add_communities(data, next_date(query), items);
    } else if (type == 3 && strchr(query, '_')) {
        add_pairs(data, second, data->within[next_number(&query)], items);
    } else if (strchr(query, '_')) {
        add_centralities(data, data->member[next_number(&query)], items);
    }
    g_array_sort(items, compare_items);
    for (guint i = 0; i < MIN(items->len, (guint)first); i++) {
        Item item = g_array_index(items, Item, i);
        g_string_append_printf(lines, "%s%s", i ? " " : "",
                               item.text ? item.text : text("%d|%d", item.a, item.b));
    }
    g_string_append_c(lines, '\n');
}

const char *contest_answers(const char *folder, const char *query_file)
{
    g_autofree Data *data = g_new0(Data, 1);
    g_auto(GStrv) queries = g_strsplit(read_file(query_file), "\n", 0);
    GString *lines = g_string_new(NULL);
    data->folder = folder;
    read_data(data);
    for (char **query = queries; *query && **query; query++)
        answer(data, *query, lines);
    return keep(g_string_free(lines, FALSE));
}
