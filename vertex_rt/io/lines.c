/* The lines of a file, for $read. */
#include "vertex_rt/io/reader.h"

#include "bsp/world.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/checkpoint/identity.h"
#include "vertex_rt/io/guard.h"
#include "vertex_rt/s2bsp.h"

#include <errno.h>
#include <unistd.h>

struct VrtLines {
    Reader reader;
    Block block;
    const char *path, *where;
};

static void free_lines(void *lines)
{
    reader_close(&((VrtLines *)lines)->reader);
    g_free(lines);
}

VrtLines *vrt_open_lines(VrtString path, bool shared, const char *where)
{
    VrtLines *lines = program_own(g_new0(VrtLines, 1), free_lines);
    lines->where = where;
    if (is_stdin(path->bytes))
        vrt_fail(where, "$read takes a file; read standard input with -i TABLE=-");
    if (access(path->bytes, R_OK) != 0)
        vrt_fail(where, "cannot read '%s': %s", path->bytes, strerror(errno));
    lines->path = path->bytes;
    guard_source(path->bytes, "a file of $read");
    if (!shared || bsp_rank() == 0)
        identity_note_file(path->bytes);
    reader_open(&lines->reader, path->bytes, !shared || bsp_rank() == 0);
    if (shared && lines->reader.source)
        reader_select(&lines->reader, 0, bsp_rank(), bsp_size());
    return lines;
}

bool vrt_next_line(VrtLines *lines, VrtString *line)
{
    Block *block = &lines->block;
    while (block->at == block->end)
        if (!reader_next(&lines->reader, block)) {
            if (reader_error(&lines->reader))
                vrt_fail(lines->path, "%s", reader_error(&lines->reader));
            if (lines->reader.line_too_long)
                vrt_fail(lines->where, "'%s' has a line longer than the limit of %d MB",
                         lines->path, LONGEST_LINE >> 20);
            program_release(lines);
            return false;
        }
    *line = vrt_string(block->at, (size_t)(line_end(block->at) - block->at));
    block->at = next_line(block->at, block->end);
    return true;
}
