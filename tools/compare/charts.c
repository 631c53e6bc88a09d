/* Bar and line charts as inline SVG. A variant's name is its class, which gives it its colour. */
#include "tools/compare/compare.h"

#include <math.h>

enum { BAR_LEFT = 70, BAR_WIDTH = 290, BAR_PITCH = 30 };
enum { LEFT = 52, RIGHT = 440, TOP = 10, BOTTOM = 120, MOST_DOTS = 60 };

void draw_bars(GString *out, const Comparison *comparison, Figure figure)
{
    double most = 0;
    for (int i = 0; i < comparison->count; i++)
        most = fmax(most, median(&comparison->variants[i], figure));
    g_string_append_printf(out, "<svg viewBox=\"0 0 460 %d\" role=\"img\" aria-label=\"%s\">\n",
                           comparison->count * BAR_PITCH, column_titles[figure]);
    for (int i = 0; i < comparison->count; i++) {
        const Variant *variant = &comparison->variants[i];
        double value = median(variant, figure), width = most > 0 ? BAR_WIDTH * value / most : 0;
        g_autofree char *text = figure_text(figure, value);
        int y = i * BAR_PITCH;
        g_string_append_printf(
            out,
            "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">%s</text>"
            "<rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"%.1f\" height=\"20\" rx=\"2\"></rect>"
            "<text x=\"%.1f\" y=\"%d\">%s</text>\n",
            BAR_LEFT - 8, y + 19, variant->name, variant->name, BAR_LEFT, y + 5, width,
            BAR_LEFT + width + 6, y + 19, text);
    }
    g_string_append(out, "</svg>\n");
}

static const GArray *values_of(const Run *run, bool messages)
{
    return messages ? run->messages : run->active;
}

static double per_superstep(const Run *run, bool messages, guint point)
{
    return g_array_index(values_of(run, messages), double, point) / run->stride;
}

/* A power of ten, since modes differ by orders of magnitude. */
static int decades(const Comparison *comparison, bool messages)
{
    double most = 10;
    for (int i = 0; i < comparison->count; i++) {
        const Run *run = typical_run(&comparison->variants[i]);
        for (guint point = 0; point < values_of(run, messages)->len; point++)
            most = fmax(most, per_superstep(run, messages, point));
    }
    return (int)ceil(log10(most));
}

/* Zero lies half a decade below 1. */
static double y_of(double value, int top)
{
    double height = value < 1 ? value / 2 : log10(value) + 0.5;
    return BOTTOM - (BOTTOM - TOP) * height / (top + 0.5);
}

static double x_of(guint point, guint count)
{
    return count > 1 ? LEFT + (double)(RIGHT - LEFT) * point / (count - 1) : (LEFT + RIGHT) / 2.0;
}

static void draw_axes(GString *out, const Run *run, guint count, int top)
{
    static const char *const units[] = {"", "k", "M", "G", "T", "P", "E"};
    for (int power = -1; power <= top; power += power < 0 ? 1 : 1 + top / 7) {
        double y = y_of(power < 0 ? 0 : pow(10, power), top);
        g_string_append_printf(out, "<line x1=\"%d\" x2=\"%d\" y1=\"%.1f\" y2=\"%.1f\"></line>",
                               LEFT, RIGHT, y, y);
        if (power >= 0)
            g_string_append_printf(out,
                                   "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%.0f%s</text>",
                                   LEFT - 8, y + 4, pow(10, power % 3), units[MIN(power / 3, 6)]);
    }
    guint ticks = MIN(count, 6);
    for (guint tick = 0; tick < ticks; tick++) {
        guint point = ticks > 1 ? tick * (count - 1) / (ticks - 1) : 0;
        g_string_append_printf(out, "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%.0f</text>",
                               x_of(point, count), BOTTOM + 17, point * run->stride + 1);
    }
}

void draw_series(GString *out, const Comparison *comparison, const Variant *variant, bool messages)
{
    const Run *run = typical_run(variant);
    const char *what = messages ? "messages" : "active vertices";
    guint count = values_of(run, messages)->len;
    int top = decades(comparison, messages);
    g_string_append_printf(out,
                           "<svg class=\"series\" viewBox=\"0 0 460 142\" role=\"img\" "
                           "aria-label=\"%s: %s per superstep\">\n",
                           variant->name, what);
    draw_axes(out, run, count, top);
    g_string_append_printf(out, "\n<polyline class=\"%s\" points=\"", variant->name);
    /* A line through two points would suggest a trend. */
    for (guint i = 0; count > 2 && i < count; i++)
        g_string_append_printf(out, "%.1f,%.1f ", x_of(i, count),
                               y_of(per_superstep(run, messages, i), top));
    g_string_append(out, "\"></polyline>\n");
    for (guint i = 0; count <= MOST_DOTS && i < count; i++)
        g_string_append_printf(out,
                               "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"3\">"
                               "<title>%s, superstep %u, %s: %.0f</title></circle>\n",
                               variant->name, x_of(i, count),
                               y_of(per_superstep(run, messages, i), top), variant->name, i + 1,
                               what, per_superstep(run, messages, i));
    g_string_append(out, "</svg>\n");
}
