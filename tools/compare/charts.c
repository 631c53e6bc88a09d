/* Bar and line charts as inline SVG. A variant's name is its class, which gives it its colour. */
#include "tools/compare/compare.h"

#include <math.h>

enum { BAR_LEFT = 70, BAR_WIDTH = 290, BAR_PITCH = 30 };
enum { LEFT = 52, RIGHT = 440, TOP = 10, BOTTOM = 220, MOST_DOTS = 60 };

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

/* Supersteps count from 1. */
static double superstep_of(const Run *run, guint point)
{
    return point * run->stride + 1;
}

static double x_of(double superstep, double last)
{
    return last > 1 ? LEFT + (RIGHT - LEFT) * (superstep - 1) / (last - 1) : (LEFT + RIGHT) / 2.0;
}

static void draw_axes(GString *out, double last, int top)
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
    int ticks = (int)fmin(last, 6);
    for (int tick = 0; tick < ticks; tick++) {
        double superstep = ticks > 1 ? floor(tick * (last - 1) / (ticks - 1)) + 1 : 1;
        g_string_append_printf(out, "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%.0f</text>",
                               x_of(superstep, last), BOTTOM + 17, superstep);
    }
}

/* `size` is that of the dots, which differs so that those in one place can all be seen. */
static void draw_line(GString *out, const Variant *variant, bool messages, double last, int top,
                      double size)
{
    const Run *run = typical_run(variant);
    guint count = values_of(run, messages)->len;
    g_string_append_printf(out, "\n<polyline class=\"%s\" points=\"", variant->name);
    /* A line through two points would suggest a trend, so their dots must stand out alone. */
    size += count > 2 ? 0 : 3;
    for (guint i = 0; count > 2 && i < count; i++)
        g_string_append_printf(out, "%.1f,%.1f ", x_of(superstep_of(run, i), last),
                               y_of(per_superstep(run, messages, i), top));
    g_string_append(out, "\"></polyline>\n");
    for (guint i = 0; count <= MOST_DOTS && i < count; i++)
        g_string_append_printf(out,
                               "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\">"
                               "<title>%s, superstep %.0f, %s: %.0f</title></circle>\n",
                               variant->name, x_of(superstep_of(run, i), last),
                               y_of(per_superstep(run, messages, i), top), size, variant->name,
                               superstep_of(run, i), messages ? "messages" : "active vertices",
                               per_superstep(run, messages, i));
}

void draw_series(GString *out, const Comparison *comparison, bool messages)
{
    int top = decades(comparison, messages);
    double last = 1;
    for (int i = 0; i < comparison->count; i++) {
        const Run *run = typical_run(&comparison->variants[i]);
        last = fmax(last, superstep_of(run, MAX(values_of(run, messages)->len, 1) - 1));
    }
    g_string_append_printf(out,
                           "<svg class=\"series\" viewBox=\"0 0 460 %d\" role=\"img\" "
                           "aria-label=\"%s per superstep\">\n",
                           BOTTOM + 22, messages ? "messages" : "active vertices");
    draw_axes(out, last, top);
    for (int i = 0; i < comparison->count; i++)
        draw_line(out, &comparison->variants[i], messages, last, top,
                  2 + 0.8 * (comparison->count - 1 - i));
    g_string_append(out, "</svg>\n");
}
