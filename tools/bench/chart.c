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

static void draw_box(FILE *svg, int x, int y, int width, int height, const char *colour)
{
    fprintf(svg, "<rect x='%d' y='%d' width='%d' height='%d' fill='%s'/>\n", x, y, width, height,
            colour);
}

static void draw_text(FILE *svg, int x, int y, const char *anchor, const char *words)
{
    fprintf(svg, "<text x='%d' y='%d' text-anchor='%s'>%s</text>\n", x, y, anchor, words);
}

static void draw_heading(FILE *svg)
{
    fprintf(svg,
            "<text x='%d' y='26' font-size='16' font-weight='bold'>Time of s2bsp over the "
            "peer's; shorter is faster</text>\n",
            LEFT);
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

static void draw_chart(FILE *svg)
{
    int rows = (int)bars->len, height = TOP + rows * ROW + BOTTOM;
    fprintf(svg,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
            "font-family='sans-serif' font-size='13' fill='#222'>\n",
            WIDTH, height, WIDTH, height);
    draw_box(svg, 0, 0, WIDTH, height, "white");
    draw_heading(svg);
    draw_axis(svg, rows * ROW);
    for (int row = 0; row < rows; row++)
        draw_bar(svg, &g_array_index(bars, Bar, row), TOP + row * ROW);
    draw_box(svg, x_of(1), TOP - 4, 1, rows * ROW + 8, "#444");
    fputs("</svg>\n", svg);
}

void write_chart(void)
{
    const char *path = text("%s/chart.svg", settings.folder);
    if (!bars)
        return;
    FILE *svg = create_file(path);
    draw_chart(svg);
    close_file(svg, path);
    printf("The chart is in %s.\n", path);
}
