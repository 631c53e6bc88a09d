/* Notes on input files. Any rank may have them, and a folder has the same ones many times. */
#include "bsp/exchange.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/sort.h"
#include "vertex_rt/io/load.h"

/* A note travels as its file, its place among the sender's notes, and its text. */
enum { FILE_WORD, ORDER_WORD, TEXT_WORD, NOTE_WORDS };

static void receive_notes(void *all, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    for (const VrtValue *from = batch, *end = from + size / sizeof *from; from < end;) {
        g_array_append_vals(all, from, TEXT_WORD);
        from += TEXT_WORD;
        VrtValue text = wire_take_value(&from, true);
        g_array_append_val(all, text);
    }
}

static void print_first_of_each(const GArray *inputs, const VrtValue *notes, const VrtValue *end)
{
    g_autoptr(GHashTable) printed = g_hash_table_new(NULL, NULL);
    for (const VrtValue *note = notes; note < end; note += NOTE_WORDS) {
        if (!g_hash_table_add(printed, (void *)note[TEXT_WORD].s))
            continue;
        int others = 0;
        for (const VrtValue *later = note, *last = note; later < end; later += NOTE_WORDS)
            if (later[TEXT_WORD].s == note[TEXT_WORD].s && later[FILE_WORD].i != last[FILE_WORD].i)
                others++, last = later;
        g_autofree char *likewise =
            others ? g_strdup_printf(" (likewise %d other file%s)", others, others > 1 ? "s" : "")
                   : NULL;
        report_note("%s %s%s", input_name(g_array_index(inputs, Input, note[FILE_WORD].i).path),
                    note[TEXT_WORD].s->bytes, others ? likewise : "");
    }
}

void notes_print(const GArray *inputs, const GArray *notes)
{
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(VrtValue));
    bsp_listen(1, receive_notes, all);
    for (guint i = 0; i < notes->len; i++) {
        const Note *note = &g_array_index(notes, Note, i);
        VrtValue text = VRT_S(vrt_string(note->text, strlen(note->text)));
        VrtValue *to = bsp_reserve(0, 0, (TEXT_WORD + wire_value_words(text, true)) * sizeof *to);
        to[FILE_WORD].i = note->file;
        to[ORDER_WORD].i = (int64_t)bsp_rank() << 32 | i;
        wire_put_value(to + TEXT_WORD, text, true);
    }
    bsp_end_superstep(NULL);
    if (!all->len)
        return;
    sort_records((uint64_t *)all->data, all->len / NOTE_WORDS, NOTE_WORDS);
    print_first_of_each(inputs, (VrtValue *)all->data, (VrtValue *)all->data + all->len);
}
