/* The proportions follow the contest's set of 1,000 persons. Persons stand on a ring, in order of
 * their cities, and half of their friends are near them on it. Tags and cities have Zipf's law. */
#include "tools/gen/snb.h"

#include "tools/gen/random.h"
#include "vertex_rt/base/sort.h"
#include "vertex_rt/io/sink.h"

#include <glib.h>
#include <math.h>

enum {
    CONTINENTS = 6,
    COUNTRIES = 110,
    CITIES = 960,
    FIRST_COUNTRY = CONTINENTS,
    FIRST_CITY = FIRST_COUNTRY + COUNTRIES,
    ORGANISATIONS = 1200,
    MOST_TAGS = 16000,
    MOST_INTERESTS = 10,
    NEARBY = 60,
    GROUPS_PER_PERSON = 11,
    THREADS_PER_PERSON = 50,
    ID_STEP = 10, /* between comments, forums and organisations, as in the contest */
};

typedef struct {
    const char *folder;
    int persons, tags;
    uint64_t counter;
    int *id_at;        /* by the place on the ring, which is what the rest goes by */
    uint64_t *friends; /* pairs of places, both ways, sorted */
    size_t *first;     /* of each person's pairs */
} World;

static int below(World *world, int64_t bound)
{
    return (int)random_below(&world->counter, bound);
}

/* Item i has a chance in proportion to about 1 / (i + flat). */
static int zipf_at(double share, int count, double flat)
{
    return MIN((int)(flat * (pow(1 + count / flat, share) - 1)), count - 1);
}

static int random_tag(World *world)
{
    return zipf_at(random_share(&world->counter), world->tags, 20);
}

static int city_of(const World *world, int person)
{
    double share = (double)person / world->persons * COUNTRIES;
    int country = zipf_at(share / COUNTRIES, COUNTRIES, 2);
    return FIRST_CITY + country + COUNTRIES * ((int)(share * 3) % (CITIES / COUNTRIES));
}

static int whole_of(int place)
{
    return place >= FIRST_CITY ? FIRST_COUNTRY + (place - FIRST_CITY) % COUNTRIES
                               : MAX(place - FIRST_COUNTRY - 1, 0) % CONTINENTS;
}

static int near_to(World *world, int person)
{
    return (person + world->persons * NEARBY + below(world, 2 * NEARBY + 1) - NEARBY) %
           world->persons;
}

static int friend_of(World *world, int person, double skew)
{
    size_t count = world->first[person + 1] - world->first[person];
    double share = pow(1 - random_share(&world->counter), skew);
    return count ? (int)(uint32_t)
                       world->friends[world->first[person] + (size_t)(share * (double)count)]
                 : person;
}

static G_GNUC_PRINTF(2, 3) void write_line(Sink *sink, const char *format, ...)
{
    char line[200];
    va_list arguments;
    va_start(arguments, format);
    int length = g_vsnprintf(line, sizeof line - 1, format, arguments);
    va_end(arguments);
    line[length] = '\n';
    sink_write(sink, line, (size_t)length + 1);
}

static Sink *open_file(const World *world, const char *name, const char *header)
{
    g_autofree char *path = g_build_filename(world->folder, name, NULL);
    Sink *sink = sink_open(g_intern_string(path));
    if (header)
        write_line(sink, "%s", header);
    return sink;
}

/* ---- Friends ---- */

static double sociability(int person)
{
    return pow(random_share(&(uint64_t){(uint64_t)person << 32}), 2.2);
}

/* The mean degree grows as the contest's does: 30 at 1,000 persons, and about 50 at 100,000. */
static void make_friends(World *world)
{
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    double most = 56 * pow(world->persons / 1000.0, 0.1);
    for (int person = 0; person < world->persons; person++)
        for (int left = (int)(most * sociability(person) + 0.7); left > 0;) {
            int other = left % 2 ? near_to(world, person) : below(world, world->persons);
            if (random_share(&world->counter) > sociability(other) + 0.01)
                continue;
            uint64_t both[] = {(uint64_t)person << 32 | (uint64_t)other,
                               (uint64_t)other << 32 | (uint64_t)person};
            g_array_append_vals(pairs, both, other == person ? 0 : 2);
            left--;
        }
    size_t count = pairs->len, kept = 0;
    world->friends = (uint64_t *)(void *)g_array_free(pairs, FALSE);
    world->first = g_new0(size_t, world->persons + 1);
    sort_records(world->friends, count, 1);
    Sink *sink = open_file(world, "person_knows_person.csv", "Person.id|Person.id");
    for (size_t i = 0; i < count; i++)
        if (!kept || world->friends[i] != world->friends[kept - 1]) {
            uint64_t pair = world->friends[kept++] = world->friends[i];
            world->first[(pair >> 32) + 1]++;
            write_line(sink, "%d|%d", world->id_at[pair >> 32], world->id_at[(uint32_t)pair]);
        }
    for (int person = 0; person < world->persons; person++)
        world->first[person + 1] += world->first[person];
}

/* ---- Places and persons ---- */

static const char *kind_of(int place)
{
    return place >= FIRST_CITY ? "city" : place >= FIRST_COUNTRY ? "country" : "continent";
}

static void write_places_and_tags(World *world)
{
    Sink *places = open_file(world, "place.csv", "id|name|url|type"),
         *parts = open_file(world, "place_isPartOf_place.csv", "Place.id|Place.id"),
         *seats =
             open_file(world, "organisation_isLocatedIn_place.csv", "Organisation.id|Place.id"),
         *tags = open_file(world, "tag.csv", "id|name|url");
    for (int place = 0; place < FIRST_CITY + CITIES; place++) {
        write_line(places, "%d|%s_%d|none|%s", place, kind_of(place), place, kind_of(place));
        if (place >= FIRST_COUNTRY)
            write_line(parts, "%d|%d", place, whole_of(place));
    }
    for (int i = 0; i < ORGANISATIONS; i++) {
        int city = city_of(world, (int)((int64_t)i * world->persons / ORGANISATIONS));
        write_line(seats, "%d|%d", i * ID_STEP, i % 2 ? whole_of(city) : city);
    }
    for (int tag = 0; tag < world->tags; tag++)
        write_line(tags, "%d|Tag_%d|none", tag, tag);
}

/* Universities have even numbers, and companies odd ones. One in twenty is far away. */
static int organisation_of(World *world, int person, bool company)
{
    int at = below(world, 20) ? near_to(world, person) : below(world, world->persons);
    return ((int)((int64_t)at * ORGANISATIONS / world->persons) / 2 * 2 + company) * ID_STEP;
}

static void write_persons(World *world)
{
    Sink *persons =
             open_file(world, "person.csv",
                       "id|firstName|lastName|gender|birthday|creationDate|locationIP|browserUsed"),
         *homes = open_file(world, "person_isLocatedIn_place.csv", "Person.id|Place.id"),
         *studies = open_file(world, "person_studyAt_organisation.csv",
                              "Person.id|Organisation.id|classYear"),
         *works = open_file(world, "person_workAt_organisation.csv",
                            "Person.id|Organisation.id|workFrom");
    for (int person = 0; person < world->persons; person++) {
        int id = world->id_at[person], day = below(world, 10 * 12 * 28);
        write_line(persons, "%d|First|Last|female|%d-%02d-%02d|2012-01-01T00:00:00Z|none|none", id,
                   1980 + day / (12 * 28), 1 + day / 28 % 12, 1 + day % 28);
        write_line(homes, "%d|%d", id, city_of(world, person));
        if (below(world, 5))
            write_line(studies, "%d|%d|2005", id, organisation_of(world, person, false));
        for (int left = below(world, 5); left > 0; left--)
            write_line(works, "%d|%d|2010", id, organisation_of(world, person, true));
    }
}

/* ---- Interests, forums and comments ---- */

/* Neighbours on the ring draw half of their interests from one short list. */
static int draw_interests(World *world, int person, int *tags)
{
    int count = 0;
    for (int left = 1 + (int)(MOST_INTERESTS * pow(1 - random_share(&world->counter), 2.5));
         left > 0; left--) {
        uint64_t shared = scramble((uint64_t)(person / NEARBY)) + (uint64_t)below(world, 20);
        int same = 0;
        tags[count] =
            below(world, 2) ? random_tag(world) : zipf_at(random_share(&shared), world->tags, 20);
        while (tags[same] != tags[count])
            same++;
        count += same == count;
    }
    return count;
}

/* A person's wall has their friends and interests, and a group one tag and a few friends. */
static void write_forums(World *world)
{
    Sink *likes = open_file(world, "person_hasInterest_tag.csv", "Person.id|Tag.id"),
         *about = open_file(world, "forum_hasTag_tag.csv", "Forum.id|Tag.id"),
         *members = open_file(world, "forum_hasMember_person.csv", "Forum.id|Person.id|joinDate");
    const char *joined = "2012-01-01T00:00:00Z";
    for (int person = 0, forum = 0; person < world->persons; person++, forum += ID_STEP) {
        int tags[MOST_INTERESTS];
        for (int i = 0, count = draw_interests(world, person, tags); i < count; i++) {
            write_line(likes, "%d|%d", world->id_at[person], tags[i]);
            write_line(about, "%d|%d", forum, tags[i]);
        }
        for (size_t i = world->first[person]; i < world->first[person + 1]; i++)
            write_line(members, "%d|%d|%s", forum, world->id_at[(uint32_t)world->friends[i]],
                       joined);
        for (int group = 0; group < GROUPS_PER_PERSON; group++) {
            write_line(about, "%d|%d", forum += ID_STEP, random_tag(world));
            for (int left = 1 + below(world, 14); left > 0; left--)
                write_line(members, "%d|%d|%s", forum, world->id_at[friend_of(world, person, 1)],
                           joined);
        }
    }
}

/* In a thread, a person and a friend reply to each other in turn. */
static void write_comments(World *world)
{
    Sink *creators = open_file(world, "comment_hasCreator_person.csv", "Comment.id|Person.id"),
         *replies = open_file(world, "comment_replyOf_comment.csv", "Comment.id|Comment.id");
    long long comment = 0;
    for (int person = 0; person < world->persons; person++)
        for (int thread = 0; thread < THREADS_PER_PERSON; thread++) {
            int pair[] = {person, friend_of(world, person, 2)};
            for (int i = 0, length = 1 + below(world, 7); i < length; i++, comment += ID_STEP) {
                write_line(creators, "%lld|%d", comment, world->id_at[pair[i % 2]]);
                if (i > 0)
                    write_line(replies, "%lld|%lld", comment, comment - ID_STEP);
            }
        }
}

/* ---- Queries. Places and tags are asked for as often as they are used. ---- */

static void write_queries(World *world, int count)
{
    Sink *sink = open_file(world, "queries.txt", NULL);
    for (int i = 0; i < count; i++) {
        int a = below(world, world->persons), b = below(world, world->persons);
        write_line(sink, "query1(%d, %d, %d)", a, b, below(world, 2) ? -1 : below(world, 4));
    }
    for (int i = 0; i < count; i++) {
        int k = 3 + below(world, 4), month = below(world, 10 * 12);
        write_line(sink, "query2(%d, %d-%02d-%02d)", k, 1980 + month / 12, 1 + month % 12,
                   1 + below(world, 28));
    }
    for (int i = 0; i < count; i++) {
        int hops = 2 + zipf_at(random_share(&world->counter), 5, 0.3), level = below(world, 16),
            place = city_of(world, below(world, world->persons));
        place = level == 0 ? whole_of(whole_of(place)) : level < 8 ? whole_of(place) : place;
        write_line(sink, "query3(%d, %d, %s_%d)", hops + 1, hops, kind_of(place), place);
    }
    for (int i = 0; i < count; i++) {
        int k = 3 + below(world, 5);
        write_line(sink, "query4(%d, Tag_%d)", k, random_tag(world));
    }
}

void generate_snb(const char *folder, int persons, int queries, uint64_t seed)
{
    World world = {folder, persons, MIN(persons + persons / 2, MOST_TAGS), scramble(seed),
                   .id_at = g_new0(int, persons)};
    for (int person = 1; person < persons; person++) {
        int other = below(&world, person + 1);
        world.id_at[person] = world.id_at[other];
        world.id_at[other] = person;
    }
    make_friends(&world);
    write_places_and_tags(&world);
    write_persons(&world);
    write_forums(&world);
    write_comments(&world);
    write_queries(&world, queries);
    g_free(world.id_at);
    g_free(world.friends);
    g_free(world.first);
}
