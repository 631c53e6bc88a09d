#include "vertex_rt/trace/page.h"

#include <glib.h>
#include <string.h>

#define RECORDING_TAG "<script type=\"application/json\" class=\"recording\">"

/* The assembler copies the file in, so that an executable needs nothing beside it. */
#define EMBED(name, file)                                                           \
    __asm__(".pushsection .rodata\n" #name ": .incbin \"vertex_rt/trace/page/" file \
            "\"\n.byte 0\n.popsection");                                            \
    extern const char(name)[]

EMBED(page_html, "page.html");
EMBED(page_css, "page.css");
EMBED(replay_js, "replay.js");
EMBED(layout_js, "layout.js");
EMBED(draw_js, "draw.js");
EMBED(page_js, "page.js");

static void put(Sink *sink, const char *text)
{
    sink_write(sink, text, strlen(text));
}

static void put_element(Sink *sink, const char *start, const char *content, const char *end)
{
    put(sink, start);
    put(sink, content);
    put(sink, end);
}

void trace_write_page(Sink *sink, char *const *recordings)
{
    const char *const scripts[] = {replay_js, layout_js, draw_js, page_js};
    const char *head_end = strstr(page_html, "</head>"), *body_end = strstr(page_html, "</body>");
    sink_write(sink, page_html, (size_t)(head_end - page_html));
    put_element(sink, "<style>\n", page_css, "</style>\n");
    sink_write(sink, head_end, (size_t)(body_end - head_end));
    for (; *recordings; recordings++)
        put_element(sink, RECORDING_TAG, *recordings, "</script>\n");
    for (size_t i = 0; i < G_N_ELEMENTS(scripts); i++)
        put_element(sink, "<script>\n", scripts[i], "</script>\n");
    put(sink, body_end);
}

char *trace_recording_of(const char *page)
{
    const char *tag = strstr(page, RECORDING_TAG);
    if (!tag)
        return NULL;
    const char *start = tag + strlen(RECORDING_TAG);
    return g_strndup(start, strcspn(start, "<"));
}
