/* A bar chart, in SVG, of our time over the peer's for each job that has a target. */
#include "tools/bench/bench.h"

#include <math.h>

/* In pixels. */
enum { WIDTH = 940, LEFT = 320, PLOT = 490, TOP = 76, ROW = 26, BAR = 16, BOTTOM = 40 };

/* A longer bar is cut, so that one slow job cannot squeeze all the others. */
static const double longest = 3.5;
static const char met[] = "#2b7bba", missed[] = "#e08a2e";

typedef struct {
    const char *job, *peer;
    double ratio, target;
} Bar;

static GArray *bars;

void add_bar(const char *job, const char *peer, double ratio, double target)
{
    Bar bar = {job, peer, ratio, target};
    if (isnan(ratio) || isnan(target))
        return;
    if (!bars)
        bars = g_array_new(FALSE, FALSE, sizeof bar);
    g_array_append_val(bars, bar);
}

static int x_of(double ratio)
{
    return LEFT + (int)lround(PLOT * fmin(ratio, longest) / longest);
}

static void draw_heading(FILE *svg)
{
    draw_title(svg, LEFT, 26, "Time of s2bsp over the peer's; shorter is faster");
    draw_box(svg, LEFT, 43, 12, 12, met);
    draw_text(svg, LEFT + 18, 54, "start", "target met");
    draw_box(svg, LEFT + 110, 43, 12, 12, missed);
    draw_text(svg, LEFT + 128, 54, "start", "target missed");
    draw_box(svg, LEFT + 245, 40, 3, 18, "black");
    draw_text(svg, LEFT + 254, 54, "start", "target");
    draw_text(svg, LEFT + PLOT + 50, TOP - 8, "end", "Ratio");
    draw_text(svg, LEFT + PLOT + 64, TOP - 8, "start", "Peer");
}

static void draw_axis(FILE *svg, int height)
{
    for (int halves = 0; halves <= 2 * longest; halves++) {
        draw_box(svg, x_of(halves / 2.0), TOP, 1, height, "#e0e0e0");
        draw_text(svg, x_of(halves / 2.0), TOP + height + 20, "middle",
                  halves == 2 ? "1 = peer" : text("%g", halves / 2.0));
    }
}

static void draw_bar(FILE *svg, const Bar *bar, int top)
{
    int y = top + (ROW - BAR) / 2, baseline = y + BAR - 3;
    draw_text(svg, LEFT - 10, baseline, "end", bar->job);
    draw_box(svg, LEFT, y, x_of(bar->ratio) - LEFT, BAR, bar->ratio <= bar->target ? met : missed);
    if (bar->ratio > longest)
        fprintf(svg, "<path d='M%d %dh5l-6 %dh-5z' fill='white'/>\n", LEFT + PLOT - 16, y, BAR);
    draw_box(svg, x_of(bar->target) - 1, y - 3, 3, BAR + 6, "black");
    draw_text(svg, LEFT + PLOT + 50, baseline, "end", text("%.2f", bar->ratio));
    draw_text(svg, LEFT + PLOT + 64, baseline, "start", bar->peer);
}

void write_chart(void)
{
    if (!bars)
        return;
    int rows = (int)bars->len;
    FILE *svg = svg_open("chart.svg", WIDTH, TOP + rows * ROW + BOTTOM);
    draw_heading(svg);
    draw_axis(svg, rows * ROW);
    for (int row = 0; row < rows; row++)
        draw_bar(svg, &g_array_index(bars, Bar, row), TOP + row * ROW);
    draw_box(svg, x_of(1), TOP - 4, 1, rows * ROW + 8, "#444");
    svg_close(svg, "chart.svg");
}
