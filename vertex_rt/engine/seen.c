#include "vertex_rt/engine/seen.h"

enum {
    WORDS_PER_ROW = 2, /* that a vertex must have been sent, for its bits to be worth clearing */
    SPARE_WORDS = 1 << 21, /* beyond these, the bits may take a word per row of the table */
};

void seen_begin(Seen *seen, const Table *table)
{
    *seen = (Seen){.vertices = {.width = sizeof(SeenVertex)}, .words = {.width = sizeof(uint64_t)}};
    if (!(table->traits & VRT_GROWING) || table->aggregate || table->width != 1 ||
        !table->columns->space)
        return;
    seen->table = table;
    space_attach(table->space, &seen->vertices);
}

void seen_end(Seen *seen)
{
    if (seen->table)
        space_detach(seen->table->space, &seen->vertices);
    array_release(&seen->words);
}

void seen_count_row(Seen *seen, SeenVertex *entry)
{
    size_t words = seen->table->columns->space->capacity / 64 + 1, end = seen->words_used + words;
    if (entry->bits || ++entry->start < words / WORDS_PER_ROW ||
        end > MIN((size_t)SPARE_WORDS + seen->table->count, UINT32_MAX))
        return;
    array_ensure(&seen->words, end);
    *entry = (SeenVertex){(uint32_t)seen->words_used, (uint32_t)MIN(64 * words, UINT32_MAX)};
    seen->words_used = end;
}
