#include "tools/shell/completion.h"

#include "tools/shell/dot_commands.h"

static void offer(GPtrArray *choices, const char *start, const char *name, const char *ending)
{
    if (g_str_has_prefix(name, start))
        g_ptr_array_add(choices, g_strconcat(name, ending, NULL));
}

static void offer_names(GPtrArray *choices, S2bspSession *session, const char *start,
                        const DotCommand *command)
{
    S2bspResult *names;
    s2bsp_command(session, (const char *[]){"names", NULL}, &names);
    for (int64_t row = 0; names && row < names->row_count; row++) {
        const S2bspColumn *kinds = &names->columns[0], *texts = &names->columns[1];
        g_autofree char *name = g_strndup((const char *)texts->values + texts->offsets[row],
                                          (gsize)(texts->offsets[row + 1] - texts->offsets[row]));
        bool is_table = ((const char *)kinds->values)[kinds->offsets[row]] == 't';
        if (!command || command->takes_text)
            offer(choices, start, name, "");
        else if (g_str_equal(command->name, ".drop") ||
                 is_table != g_str_equal(command->name, ".set"))
            offer(choices, start, name, " ");
    }
    s2bsp_free(names);
}

/* Returns the part of `path` after its folder. */
static const char *offer_files(GPtrArray *choices, const char *path)
{
    const char *start = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    g_autofree char *typed = g_strndup(path, (gsize)(start - path)),
                    *place = expanded_path(*typed ? typed : ".");
    g_autoptr(GDir) folder = g_dir_open(place, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *whole = g_build_filename(place, name, NULL);
        if ((*name != '.' || *start) &&
            g_regex_match_simple("^[^\\x00-\\x20\"'\\\\#\\x7f]+$", name, G_REGEX_RAW, 0))
            offer(choices, start, name, g_file_test(whole, G_FILE_TEST_IS_DIR) ? "/" : " ");
    }
    return start;
}

static int compare_texts(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static Completion conclude(GPtrArray *choices, const char *start)
{
    g_ptr_array_sort(choices, compare_texts);
    const char *first = choices->len ? choices->pdata[0] : start,
               *last = choices->len ? choices->pdata[choices->len - 1] : start;
    size_t length = strlen(start);
    while (first[length] && first[length] == last[length])
        length++;
    while (length > strlen(start) && (first[length] & 0xc0) == 0x80)
        length--;
    return (Completion){choices, g_strndup(first + strlen(start), length - strlen(start))};
}

/* Where no name has been begun in a rule, a tab is a space, as in rules that are pasted. */
Completion completion_of(S2bspSession *session, const char *before)
{
    GPtrArray *choices = g_ptr_array_new_with_free_func(g_free);
    g_auto(GStrv) words =
        g_regex_split_simple("[ \t]+", before + strspn(before, " \t"), G_REGEX_RAW, 0);
    int last = (int)g_strv_length(words) - 1;
    const DotCommand *command = last > 0 ? dot_command_named(words[0]) : NULL;
    const char *start = before + strlen(before);
    if (last == 0 && *words[0] == '.') {
        for (command = dot_commands; command->name; command++)
            offer(choices, words[0], command->name, *command->form ? " " : "");
        return conclude(choices, words[0]);
    }
    if (command && command->first_path && last >= command->first_path)
        return conclude(choices, offer_files(choices, words[last]));
    while (start > before && (g_ascii_isalnum(start[-1]) || start[-1] == '_' || start[-1] & 0x80))
        start--;
    if (!*start && !command && !g_regex_match_simple("\\?- *$", before, G_REGEX_RAW, 0))
        return (Completion){choices, g_strdup(" ")};
    offer_names(choices, session, start, command);
    return conclude(choices, start);
}
