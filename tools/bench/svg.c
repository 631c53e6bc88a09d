/* The few shapes that the benchmark's charts are made of. */
#include "tools/bench/bench.h"

static const char *path_of(const char *name)
{
    return text("%s/%s", settings.folder, name);
}

FILE *svg_open(const char *name, int width, int height)
{
    FILE *svg = create_file(path_of(name));
    fprintf(svg,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
            "font-family='sans-serif' font-size='13' fill='#222'>\n",
            width, height, width, height);
    draw_box(svg, 0, 0, width, height, "white");
    return svg;
}

void svg_close(FILE *svg, const char *name)
{
    fputs("</svg>\n", svg);
    close_file(svg, path_of(name));
    printf("\nThe chart is in %s.\n", path_of(name));
}

void draw_box(FILE *svg, int x, int y, int width, int height, const char *colour)
{
    fprintf(svg, "<rect x='%d' y='%d' width='%d' height='%d' fill='%s'/>\n", x, y, width, height,
            colour);
}

void draw_text(FILE *svg, int x, int y, const char *anchor, const char *words)
{
    fprintf(svg, "<text x='%d' y='%d' text-anchor='%s'>%s</text>\n", x, y, anchor, words);
}

void draw_title(FILE *svg, int x, int y, const char *words)
{
    fprintf(svg, "<text x='%d' y='%d' font-size='16' font-weight='bold'>%s</text>\n", x, y, words);
}
