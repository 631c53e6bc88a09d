#include "vertex_rt/io/foreign.h"

#include "vertex_rt/io/hints.h"

enum { EXAMINED_BYTES = 4096, TAR_NAME_END = 99, TAR_MARK_AT = 257 };

#define PIPE_IT(tool) "; unpack it, or pipe it from '" tool "' to -i TABLE=-"
#define EXPORT_IT ", which s2bsp does not read; export it as CSV or JSON Lines"
#define REPACK_IT "; unpack it, or have it written with gzip or zstd"
#define MARK(bytes) bytes, sizeof(bytes) - 1

static bool has_control_bytes(const char *bytes, size_t size)
{
    for (size_t i = 0; i < MIN(size, EXAMINED_BYTES); i++)
        if (g_ascii_iscntrl(bytes[i]) && !g_ascii_isspace(bytes[i]))
            return true;
    return false;
}

bool foreign_is_parquet(const char *bytes, size_t size)
{
    return size >= strlen("PAR1") && !strncmp(bytes, "PAR1", strlen("PAR1")) &&
           has_control_bytes(bytes, size);
}

/* A name could start with the same letters as some marks, so a file must also be no text. */
const char *foreign_binary_kind(const char *bytes, size_t size)
{
    static const struct {
        const char *mark;
        size_t length;
        const char *kind;
    } known[] = {
        {MARK("PK\x03\x04"), "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
        {MARK("\xd0\xcf\x11\xe0"), "a workbook; save the sheet as CSV"},
        {MARK("\3757zXZ"), "compressed with xz" PIPE_IT("xzcat")},
        {MARK("\x04\x22\x4d\x18"), "compressed with lz4" PIPE_IT("lz4cat")},
        {MARK("\x02\x21\x4c\x18"), "compressed with lz4" PIPE_IT("lz4cat")},
        {MARK("\x1f\x9d"), "compressed with compress" PIPE_IT("zcat")},
        {MARK("\x78\x01"), "compressed with deflate" PIPE_IT("pigz -dzc")},
        {MARK("\x78\x5e"), "compressed with deflate" PIPE_IT("pigz -dzc")},
        {MARK("\x78\x9c"), "compressed with deflate" PIPE_IT("pigz -dzc")},
        {MARK("\x78\xda"), "compressed with deflate" PIPE_IT("pigz -dzc")},
        {MARK("\xff\x06\0\0sNaPpY"), "compressed with Snappy" REPACK_IT},
        {MARK("7z\xbc\xaf"), "a 7-Zip archive; unpack it"},
        {MARK("PAR1"), "Parquet, which is read only from a plain file; save or unpack it first"},
        {MARK("ORC"), "ORC" EXPORT_IT},
        {MARK("Obj\x01"), "Avro" EXPORT_IT},
        {MARK("ARROW1"), "Arrow or Feather" EXPORT_IT},
        {MARK("SQLite format 3"), "an SQLite database" EXPORT_IT},
        {MARK("\x89HDF"), "HDF5" EXPORT_IT},
        {MARK("MATLAB 5.0"), "a MATLAB file" EXPORT_IT},
        {MARK("\x93NUMPY"), "a numpy array; write it with numpy.savetxt"},
        {MARK("\x80\x04\x95"), "a Python pickle" EXPORT_IT},
        {MARK("\x80\x05\x95"), "a Python pickle" EXPORT_IT},
        {MARK("X\n\0\0\0"), "an R object; write it with write.csv"},
        {MARK("RDX3\nX\n"), "an R workspace; write the table with write.csv"},
    };
    if (size >= 10 && !memcmp(bytes, "BZh", 3) && g_ascii_isdigit(bytes[3]) &&
        (!memcmp(bytes + 4, "1AY&SY", 6) || !memcmp(bytes + 4, "\x17rE8P\x90", 6)))
        return "compressed with bzip2" PIPE_IT("bzcat");
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
        if (size >= known[i].length && !memcmp(bytes, known[i].mark, known[i].length) &&
            has_control_bytes(bytes, size))
            return known[i].kind;
    return size > TAR_MARK_AT + 5 && !memcmp(bytes + TAR_MARK_AT, "ustar", 5) &&
                   !bytes[TAR_NAME_END]
               ? "a tar archive; unpack it"
               : NULL;
}

/* Hadoop's codecs, among others, write no mark. */
static const char *kind_by_name(Block start, const char *path)
{
    static const char *const known[][2] = {
        {".lz4", "compressed with lz4" REPACK_IT},
        {".snappy", "compressed with Snappy" REPACK_IT},
        {".deflate", "compressed with deflate" REPACK_IT},
        {".br", "compressed with Brotli" PIPE_IT("brotli -dc")},
        {".lzma", "compressed with lzma" PIPE_IT("xzcat")},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
        if (has_extension(path, known[i][0]) &&
            has_control_bytes(start.at, (size_t)(start.end - start.at)))
            return known[i][1];
    return NULL;
}

#define XML_PROLOGUE "\\s*+(?:<[?!][^>]*+>\\s*+)*+"
#define DOT_COMMENTS "\\s*+(?:(?://|#).*+\\s*+|/\\*(?s:.*?)\\*/\\s*+)*+"

const char *foreign_text_kind(Block start, const char *path)
{
    /* The first string is text that the pattern needs, which spares most files the search. */
    static const char *const known[][3] = {
        {"<gexf", XML_PROLOGUE "<gexf", "GEXF, which s2bsp does not read; export it as GraphML"},
        {"<", "\\s*<(?:\\?xml |!DOCTYPE |html[ >])",
         "XML or HTML, but not GraphML; export the graph as GraphML or CSV"},
        {"{", DOT_COMMENTS "(?:strict\\s+)?(?:di)?graph(?:\\s+\\w+|\\s*\"[^\"]*\")?\\s*\\{",
         "DOT, which s2bsp does not read; convert it to GML with Graphviz's gv2gml"},
        {"nodedef>", "nodedef>", "GDF, which s2bsp does not read; export it as GraphML"},
        {"{", "(?:#.*\\s+)*+(?:\\S+ 0\\s+)*+\\S+ \\d+\\r?\\n\\S+ \\{(?:\\}|')",
         "networkx's multi-line adjacency list; save the graph with write_edgelist"},
    };
    g_autofree char *text = g_strndup(start.at, (size_t)MIN(start.end - start.at, EXAMINED_BYTES));
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
        if (strstr(text, known[i][0]) &&
            g_regex_match_simple(known[i][1], text,
                                 G_REGEX_RAW | G_REGEX_ANCHORED | G_REGEX_CASELESS, 0))
            return known[i][2];
    return kind_by_name(start, path);
}
