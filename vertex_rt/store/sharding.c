/* A rank's work follows its rows. Hashing evens those out unless single keys hold many of them, so
 * such hubs are placed first, the largest on the emptiest rank, and the rest fill what is left. */
#include "vertex_rt/store/sharding.h"

#include "vertex_rt/base/sort.h"

#include <glib.h>
#include <math.h>

enum { BLOCKS_PER_RANK = 48, SEATS_PER_RANK = 64, FINER_BITS = 3, LEAST_EVIDENCE = 8 };
enum { FEWEST_SAMPLES_TO_SPLIT = 64 };

typedef struct {
    uint64_t rows, id;
} Heavy;

/* Moves the keys with more than `most` rows out of the sorted sample. Returns how many are left. */
static size_t extract_hubs(uint64_t *sample, size_t count, size_t most, GArray *hubs)
{
    size_t kept = 0;
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && sample[end] == sample[start])
            end++;
        if (end - start > most)
            g_array_append_val(hubs, ((Heavy){end - start, sample[start]}));
        else
            for (size_t i = start; i < end; i++)
                sample[kept++] = sample[i];
    }
    return kept;
}

/* Neighbours often have close ids, so larger blocks mean fewer messages. Takes the largest size at
 * which no block holds more than a small part of a rank's share. */
static int choose_block_bits(const uint64_t *sorted, size_t count, uint32_t ranks)
{
    size_t most = count / ((size_t)ranks * BLOCKS_PER_RANK);
    int bits = most >= 4 ? 63 : 0;
    for (size_t i = 0; bits && i + most < count; i++) {
        uint64_t difference = sorted[i] ^ sorted[i + most];
        bits = MIN(bits, difference ? 63 - __builtin_clzll(difference) : 0);
    }
    return bits;
}

static uint32_t give_to_emptiest(double *loads, uint32_t ranks, double rows)
{
    uint32_t emptiest = 0;
    for (uint32_t rank = 1; rank < ranks; rank++)
        emptiest = loads[rank] < loads[emptiest] ? rank : emptiest;
    loads[emptiest] += rows;
    return emptiest;
}

static Hub *find_hub(const Sharding *sharding, uint64_t id)
{
    for (size_t at = hash_word(id);; at++) {
        Hub *hub = &sharding->hubs[at & sharding->hub_mask];
        if (!hub->owner_plus_one || hub->id == id)
            return hub;
    }
}

static void place_hubs(Sharding *sharding, GArray *hubs, size_t other_rows, double split_rows)
{
    uint32_t ranks = sharding->ranks, seats = ranks * SEATS_PER_RANK;
    g_autofree double *loads = g_new0(double, ranks);
    sharding->hub_mask = ((size_t)8 << g_bit_storage(hubs->len)) - 1;
    sharding->hubs = g_new0(Hub, sharding->hub_mask + 1);
    sharding->seats = g_new(uint32_t, seats);
    sort_records((uint64_t *)hubs->data, hubs->len, 2);
    for (guint i = hubs->len; i-- > 0;) {
        Heavy hub = g_array_index(hubs, Heavy, i);
        bool is_split = (double)hub.rows > split_rows && hub.rows >= FEWEST_SAMPLES_TO_SPLIT;
        *find_hub(sharding, hub.id) = (Hub){
            hub.id, give_to_emptiest(loads, ranks, is_split ? 1 : (double)hub.rows) + 1, is_split};
        sharding->has_split_hubs |= is_split;
    }
    for (uint32_t seat = 0; seat < seats; seat++)
        sharding->seats[seat] = give_to_emptiest(loads, ranks, (double)(other_rows + 1) / seats);
    sharding->block_bits = MAX(sharding->block_bits - FINER_BITS, 0);
}

Sharding sharding_choose(uint64_t *sample, size_t count, int ranks, bool splits_hubs)
{
    double split_rows = splits_hubs ? (double)count / ranks / SPLIT_PART : INFINITY;
    Sharding sharding = {.ranks = (uint32_t)ranks};
    g_autoptr(GArray) hubs = g_array_new(FALSE, FALSE, sizeof(Heavy));
    sort_records(sample, count, 1);
    count = extract_hubs(sample, count,
                         MAX(count / ((size_t)ranks * BLOCKS_PER_RANK), LEAST_EVIDENCE), hubs);
    sharding.block_bits = choose_block_bits(sample, count, sharding.ranks);
    if (hubs->len)
        place_hubs(&sharding, hubs, count, split_rows);
    return sharding;
}

void sharding_free(Sharding *sharding)
{
    g_clear_pointer(&sharding->hubs, g_free);
    g_clear_pointer(&sharding->seats, g_free);
}

const Hub *sharding_split_hub(const Sharding *sharding, uint64_t id)
{
    const Hub *hub = find_hub(sharding, id);
    return hub->is_split ? hub : NULL;
}

int sharding_owner_among_hubs(const Sharding *sharding, uint64_t id)
{
    const Hub *hub = find_hub(sharding, id);
    if (hub->owner_plus_one)
        return (int)hub->owner_plus_one - 1;
    return (int)sharding
        ->seats[sharding_deal(id >> sharding->block_bits, sharding->ranks * SEATS_PER_RANK)];
}
