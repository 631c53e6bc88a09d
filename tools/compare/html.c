/* The comparison as one static page, which runs no script and loads nothing. */
#include "tools/compare/compare.h"

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<style>\n"
    "body { font: 15px/1.5 system-ui, sans-serif; color: #1d2530; background: #fff;\n"
    "       max-width: 980px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }\n"
    "h1 { font-size: 1.6em; margin: 0 } h2 { font-size: 1.15em; margin: 1.5em 0 .3em }\n"
    "h3 { font-size: .95em; margin: .6em 0 .1em } p { margin: .3em 0 }\n"
    "small, .quiet { color: #5a6572; font-weight: normal }\n"
    ".verdict { background: #e8f5ec; border-radius: 6px; padding: .5em .8em; margin: 1em 0 }\n"
    ".scroll { overflow-x: auto }\n"
    "table { border-collapse: collapse; width: 100%; margin-bottom: .6em;\n"
    "        font-variant-numeric: tabular-nums; font-size: .93em }\n"
    "th, td { text-align: right; padding: .35em .5em; border-bottom: 1px solid #dde2e8 }\n"
    "th { overflow-wrap: normal } td { white-space: nowrap } th:first-child { text-align: left }\n"
    ".pair { display: grid; gap: 0 2em;\n"
    "        grid-template-columns: repeat(auto-fit, minmax(min(320px, 100%), 1fr)) }\n"
    "svg { width: 100%; display: block } text { font-size: 13px; fill: #1d2530 }\n"
    ".series text { font-size: 11px; fill: #5a6572 } line { stroke: #e3e7ec }\n"
    "rect, circle { fill: currentColor }\n"
    "polyline { fill: none; stroke: currentColor; stroke-width: 1.8; stroke-linejoin: round }\n"
    ".baseline { color: #66707c } .auto { color: #0072b2 } .bsp { color: #c85400 }\n"
    ".delta { color: #00845f } .async { color: #a8508a }\n</style>\n";

/* The one way for users' text to get onto the page. */
static void add_text(GString *out, const char *before, const char *text, const char *after)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *escaped = g_markup_escape_text(valid, -1);
    g_string_append_printf(out, "%s%s%s", before, escaped, after);
}

static void add_heading(GString *out, const Comparison *comparison)
{
    g_autofree char *verdict = verdict_text(comparison);
    add_text(out, "<title>", comparison->program, ": s2bsp compare</title>\n");
    add_text(out, "<h1>", comparison->program, " <small>in each mode</small></h1>\n");
    if (comparison->variants->is_baseline)
        add_text(out, "<p class=\"quiet\">Baseline: <code>", comparison->variants->path,
                 "</code></p>\n");
    if (comparison->arguments->len) {
        g_string_append(out, "<p class=\"quiet\">Run with:<code>");
        for (guint i = 0; i < comparison->arguments->len; i++)
            add_text(out, " ", comparison->arguments->pdata[i], "");
        g_string_append(out, "</code></p>\n");
    }
    add_text(out, "<p class=\"verdict\">", verdict, "</p>\n");
}

static void add_table(GString *out, const Comparison *comparison)
{
    g_string_append(out, "<div class=\"scroll\"><table>\n<tr><th>variant</th>");
    for (int column = 0; column < COLUMN_COUNT; column++)
        add_text(out, "<th>", column_titles[column], "</th>");
    for (int i = 0; i < comparison->count; i++) {
        const Variant *variant = &comparison->variants[i];
        g_string_append_printf(out, "</tr>\n<tr><th class=\"%s\">%s</th>", variant->name,
                               variant->name);
        for (int column = 0; column < COLUMN_COUNT; column++) {
            g_autofree char *cell = cell_text(variant, column);
            add_text(out, "<td>", cell, "</td>");
        }
    }
    g_autofree char *setting = setting_text(comparison);
    g_autoptr(GPtrArray) notes = mode_notes(comparison);
    add_text(out, "</tr>\n</table></div>\n<p class=\"quiet\">", setting, "</p>\n");
    for (guint i = 0; i < notes->len; i++)
        add_text(out, "<p>", notes->pdata[i], "</p>\n");
}

static void add_series_notes(GString *out, const Variant *variant)
{
    const Run *run = typical_run(variant);
    bool unbroken = false;
    for (guint i = 0; i < run->epochs->len; i++)
        unbroken |= g_str_equal(g_array_index(run->epochs, Epoch, i).mode, "async");
    if (run->stride > 1)
        g_string_append_printf(
            out, "<p class=\"quiet\">Each point of %s is the mean of %.0f supersteps.</p>\n",
            variant->name, run->stride);
    if (unbroken)
        g_string_append(out, "<p class=\"quiet\">An asynchronous epoch has no barriers, so all its "
                             "work after the start is one point.</p>\n");
}

static void add_series(GString *out, const Comparison *comparison)
{
    g_string_append(out, "<p class=\"legend\">");
    for (int i = 0; i < comparison->count; i++)
        g_string_append_printf(out, "<strong class=\"%s\">&#9679; %s</strong> &ensp; ",
                               comparison->variants[i].name, comparison->variants[i].name);
    g_string_append(out, "</p>\n<div class=\"pair\">\n");
    for (int messages = 0; messages < 2; messages++) {
        g_string_append_printf(out, "<div><h3>%s</h3>\n",
                               messages ? "Messages" : "Active vertices");
        draw_series(out, comparison, messages);
        g_string_append(out, "</div>\n");
    }
    g_string_append(out, "</div>\n");
    for (int i = 0; i < comparison->count; i++)
        add_series_notes(out, &comparison->variants[i]);
}

void write_html(GString *out, const Comparison *comparison)
{
    g_string_append(out, head);
    add_heading(out, comparison);
    add_table(out, comparison);
    g_string_append(out, "<div class=\"pair\">\n<div><h2>Compute time</h2>\n");
    draw_bars(out, comparison, FIGURE_COMPUTE);
    g_string_append(out, "</div>\n<div><h2>Messages <small>before combining</small></h2>\n");
    draw_bars(out, comparison, FIGURE_MESSAGES);
    g_string_append(out, "</div>\n</div>\n<h2>Superstep by superstep</h2>\n<p class=\"quiet\">From "
                         "the run with the median time. Across: the supersteps that had work. Up: "
                         "a logarithmic scale.</p>\n");
    add_series(out, comparison);
    g_string_append(out, "</html>\n");
}
