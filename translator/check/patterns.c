/* A regular expression that is written out is compiled here too, so that a mistake in it is found
 * before any data is loaded. */
#include "translator/check/check.h"

/* GLib's messages repeat the text, and give the cause after a colon. */
static const char *cause_of(const GError *error)
{
    const char *colon = g_strrstr(error->message, ": ");
    return colon ? colon + 2 : error->message;
}

static bool check_utf8(const Expr *literal)
{
    if (g_utf8_validate(literal->text, -1, NULL))
        return true;
    error_at(literal->span, "a regular expression needs UTF-8 text, and this is not");
    return false;
}

static void check_replacement(const Expr *replacement)
{
    g_autoptr(GError) error = NULL;
    if (replacement->kind == EXPR_STRING && check_utf8(replacement) &&
        !g_regex_check_replacement(replacement->text, NULL, &error))
        error_at(replacement->span, "this is not a valid replacement: %s", cause_of(error));
}

static void check_group(const Expr *group, int groups)
{
    if (group->kind == EXPR_INTEGER && (group->integer < 0 || group->integer > groups))
        error_at(group->span, "the pattern has no group %s: it has %d, and 0 is the whole match",
                 expr_text(group), groups);
}

void check_pattern(const Expr *call)
{
    if (call->function->kind < FN_MATCHES || call->function->kind > FN_REPLACE_ALL)
        return;
    const Expr *pattern = arg_at(call, 1);
    if (is_call_of(call, FN_REPLACE_ALL))
        check_replacement(arg_at(call, 2));
    if (pattern->kind != EXPR_STRING || !check_utf8(pattern))
        return;
    g_autoptr(GError) error = NULL;
    g_autoptr(GRegex) regex = g_regex_new(pattern->text, 0, 0, &error);
    if (!regex)
        error_at(pattern->span, "this is not a regular expression: %s", cause_of(error));
    else if (is_call_of(call, FN_EXTRACT) && list_size(call->args) > 2)
        check_group(arg_at(call, 2), g_regex_get_capture_count(regex));
}
