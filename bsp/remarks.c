/* Open MPI reports a failure many times over, in banners between two rules of dashes and in lines
 * that start with a host and a process. One of them says which rank was killed. */
#include "bsp/internal.h"
#include "bsp/launcher.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_HELD = 1 << 16, LONGEST_LINE = 1 << 16 };

Remarks remarks_new(void)
{
    return (Remarks){.unread = g_string_new(NULL), .held = g_string_new(NULL)};
}

void remarks_free(Remarks *remarks)
{
    g_string_free(remarks->unread, TRUE);
    g_string_free(remarks->held, TRUE);
    g_free(remarks->loss);
}

char *remarks_on_signal(const char *who, int signal_number)
{
    return g_strdup_printf(
        "a rank was ended by a signal: %s (%s)%s", g_strsignal(signal_number), who,
        signal_number == SIGKILL ? "; the kernel does that when a host is out of memory" : "");
}

static bool matches(const char *pattern, const char *line)
{
    return g_regex_match_simple(pattern, line, G_REGEX_RAW, 0);
}

/* Open MPI 5 wraps this sentence, so it is looked for in all that has been held. */
static void note_killed_rank(Remarks *remarks)
{
    g_auto(GStrv) parts = g_regex_split_simple(
        "process (rank "
        "\\d+)\\s+with\\s+PID\\s+\\d+\\s+on\\s+node\\s+(\\S+)\\s+exited\\s+on\\s+signal\\s+(\\d+)",
        remarks->held->str, G_REGEX_RAW, 0);
    if (remarks->loss || g_strv_length(parts) < 4)
        return;
    g_autofree char *who = g_strdup_printf("%s on %s", parts[1], parts[2]);
    remarks->loss = remarks_on_signal(who, (int)strtol(parts[3], NULL, 10));
}

static void pass(Remarks *remarks, const char *text, size_t length)
{
    fwrite(text, 1, length, stderr);
    remarks->in_progress_line = *text == '\r' && text[length - 1] != '\n';
}

/* `text` ends in a newline. */
static void take_line(Remarks *remarks, const char *text, size_t length)
{
    g_autofree char *line = g_strndup(text, length);
    bool is_rule = matches("-{74}\n", line) && !strstr(line, ": error: ");
    bool is_gap = length == 1 && (remarks->held->len || remarks->loss); /* between its reports */
    if (is_rule || is_gap || remarks->in_banner ||
        matches("^(\\[[\\w.-]+(:\\d+\\]|\\]\\[\\[)|mpirun: |\\d+ (more|total) process)", line)) {
        remarks->in_banner ^= is_rule;
        if (remarks->held->len < MOST_HELD || strstr(line, "signal") ||
            strstr(line, "process rank"))
            g_string_append(remarks->held, line);
        if (strstr(line, "signal"))
            note_killed_rank(remarks);
    } else if (strstr(line, BSP_LOSS) && strstr(line, BSP_SILENCE)) {
        remarks->is_silence = true;
        if (!remarks->loss)
            remarks->loss = g_strchomp(g_strdup(strstr(line, BSP_LOSS) + strlen(BSP_LOSS)));
    } else {
        remarks->has_error |= strstr(line, ": error: ") != NULL;
        pass(remarks, text, length);
    }
}

/* The line of progress has no end to wait for. */
void remarks_add(Remarks *remarks, const char *bytes, size_t size)
{
    GString *unread = g_string_append_len(remarks->unread, bytes, (gssize)size);
    size_t at = 0;
    for (const char *end; (end = memchr(unread->str + at, '\n', unread->len - at));
         at = (size_t)(end + 1 - unread->str))
        take_line(remarks, unread->str + at, (size_t)(end + 1 - unread->str) - at);
    if (unread->str[at] == '\r' || unread->len - at > LONGEST_LINE) {
        pass(remarks, unread->str + at, unread->len - at);
        at = unread->len;
    }
    g_string_erase(unread, 0, (gssize)at);
}

void remarks_end(Remarks *remarks)
{
    if (remarks->unread->len)
        pass(remarks, remarks->unread->str, remarks->unread->len);
    if (remarks->in_progress_line)
        fputs("\r\033[K", stderr);
}
