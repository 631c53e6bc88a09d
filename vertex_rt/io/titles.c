#include "vertex_rt/io/titles.h"

enum { LONGEST_TITLE = 40 };

static bool is_among(const char *word, const char *words)
{
    size_t length = strlen(word);
    for (const char *at = words; length && (at = strstr(at, word)); at++)
        if ((at == words || at[-1] == ' ') && (!at[length] || at[length] == ' '))
            return true;
    return false;
}

/* Lower case, without punctuation: "From Node-ID" is "fromnodeid". Empty if it is too long. */
static void simplify(Cell title, char word[LONGEST_TITLE + 1])
{
    for (size_t i = 0; title.length <= LONGEST_TITLE && i < title.length; i++)
        if (g_ascii_isalnum(title.at[i]) || title.at[i] & 0x80)
            *word++ = g_ascii_tolower(title.at[i]);
    *word = '\0';
}

/* Takes "node", "id" and the like off both ends. Returns whether there was any. */
static bool strip_affixes(char *word)
{
    static const char *const affixes[] = {"id", "name", "node", "vertex", "edge"};
    size_t before = strlen(word);
    for (size_t i = 0; i < G_N_ELEMENTS(affixes); i++) {
        size_t length = strlen(word), affix = strlen(affixes[i]);
        if (length > affix && g_str_has_suffix(word, affixes[i]))
            word[length - affix] = '\0';
        else if (length > affix && g_str_has_prefix(word, affixes[i]))
            memmove(word, word + affix, length - affix + 1);
    }
    return strlen(word) < before;
}

/* Neo4j writes "name:START_ID(Person)" and "weight:float". Returns the type, which may be empty. */
static Cell take_type(Cell *title)
{
    const char *colon = memchr(title->at, ':', title->length), *end = title->at + title->length;
    if (!colon)
        return (Cell){end, 0, false};
    const char *group = memchr(colon, '(', (size_t)(end - colon));
    Cell type = {colon + 1, (size_t)((group ? group : end) - colon - 1), false};
    char word[LONGEST_TITLE + 1];
    simplify(type, word);
    if (!is_among(word, "startid endid id type label int long float double string boolean"))
        return (Cell){end, 0, false};
    title->length = (size_t)(colon - title->at);
    return type;
}

static Sense sense_of_word(const char *word, bool is_of_a_node)
{
    static const struct {
        const char *words;
        Sense sense;
    } known[] = {
        {"source src", {MEANS_SOURCE, CERTAINTY_FULL}},
        {"target dst dest destination tgt trg", {MEANS_TARGET, CERTAINTY_FULL}},
        {"from origin sender", {MEANS_SOURCE, CERTAINTY_PLAIN}},
        {"to receiver recipient", {MEANS_TARGET, CERTAINTY_PLAIN}},
        {"start", {MEANS_SOURCE, CERTAINTY_FAINT}},
        {"end sink", {MEANS_TARGET, CERTAINTY_FAINT}},
        {"weight weights wt wgt", {MEANS_WEIGHT, CERTAINTY_FULL}},
        {"w cost distance dist length len value capacity", {MEANS_WEIGHT, CERTAINTY_FAINT}},
        {"id type label key name kind index timeset", {MEANS_DETAIL, CERTAINTY_PLAIN}},
    };
    if (is_of_a_node && is_among(word, "1 2"))
        return (Sense){*word == '1' ? MEANS_SOURCE : MEANS_TARGET, CERTAINTY_NUMBERED};
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
        if (is_among(word, known[i].words)) {
            Sense sense = known[i].sense;
            if (is_of_a_node && sense.meaning <= MEANS_TARGET)
                sense.certainty = MAX(sense.certainty, CERTAINTY_PLAIN);
            return sense;
        }
    return (Sense){MEANS_NOTHING, 0};
}

Sense title_sense(Cell title)
{
    char word[LONGEST_TITLE + 1];
    Cell type = take_type(&title);
    if (cell_is(type, "START_ID") || cell_is(type, "END_ID"))
        return (Sense){cell_is(type, "END_ID") ? MEANS_TARGET : MEANS_SOURCE, CERTAINTY_FULL};
    if (title_is_of_row_numbers(title) || cell_is(type, "ID"))
        return (Sense){MEANS_DETAIL, CERTAINTY_PLAIN};
    simplify(title, word);
    bool is_of_a_node = strip_affixes(word) || (*title.at == '_' && g_ascii_isalpha(*word));
    return sense_of_word(word, is_of_a_node);
}

Sense title_sense_of_name(const char *name)
{
    return title_sense((Cell){name, strlen(name), false});
}

bool title_is(Cell title, const char *name)
{
    if (cell_is(title, name))
        return true;
    take_type(&title);
    return cell_is(title, name);
}

static bool is_usual(Cell title)
{
    char word[LONGEST_TITLE + 1];
    Sense sense = title_sense(title);
    simplify(title, word);
    if (take_type(&title).length || is_among(word, "id node name label type column1 column2"))
        return true;
    return sense.meaning <= MEANS_WEIGHT && sense.certainty > CERTAINTY_FAINT;
}

bool titles_are_usual(const Cell *cells, size_t count)
{
    return count > 0 && is_usual(cells[0]) && (count == 1 || is_usual(cells[1]));
}

bool title_names_an_id(Cell title)
{
    if (title.length < 2 || g_ascii_strncasecmp(title.at + title.length - 2, "id", 2) != 0)
        return false;
    return title.length == 2 || !g_ascii_isalpha(title.at[title.length - 3]) ||
           (title.at[title.length - 2] == 'I' && g_ascii_islower(title.at[title.length - 3]));
}

bool title_is_of_row_numbers(Cell title)
{
    static const char unnamed[] = "Unnamed: 0";
    return !title.length ||
           (title.length >= strlen(unnamed) && !memcmp(title.at, unnamed, strlen(unnamed)));
}

bool cell_is_missing_value(Cell cell)
{
    char word[LONGEST_TITLE + 1];
    simplify(cell, word);
    return is_among(word, "na nan null none nil missing unknown") || cell_is(cell, "\\N") ||
           cell_is(cell, "?") || cell_is(cell, "-") || cell_is(cell, ".");
}
