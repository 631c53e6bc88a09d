/* The language's operations on strings. */
#include "vertex_rt/base/strings.h"

#include <glib.h>
#include <string.h>

VrtValue vrt_fail_with(VrtString message, const char *where)
{
    vrt_fail(where, "%s", message->bytes);
}

VrtString vrt_c_string(const char *text, const char *where)
{
    if (!text)
        vrt_fail(where, "the C function returned NULL for a String");
    return vrt_string(text, strlen(text));
}

VrtString vrt_concat(VrtString a, VrtString b, const char *where)
{
    if (a->length + b->length > LONGEST_STRING)
        vrt_fail(where, "the joined string is longer than the limit of 1 GB");
    g_autoptr(GString) joined = g_string_new_len(a->bytes, (gssize)a->length);
    g_string_append_len(joined, b->bytes, (gssize)b->length);
    return vrt_string(joined->str, joined->len);
}

int vrt_compare(VrtString a, VrtString b)
{
    int order = a == b ? 0 : memcmp(a->bytes, b->bytes, MIN(a->length, b->length));
    return order ? order : (a->length > b->length) - (a->length < b->length);
}

VrtString vrt_least_s(VrtString a, VrtString b)
{
    return vrt_compare(a, b) < 0 ? a : b;
}

VrtString vrt_greatest_s(VrtString a, VrtString b)
{
    return vrt_compare(a, b) > 0 ? a : b;
}

bool vrt_next_piece(VrtString text, VrtString separator, size_t *offset, VrtString *piece,
                    const char *where)
{
    if (!separator->length)
        vrt_fail(where, "cannot split at an empty separator");
    if (*offset > text->length)
        return false;
    const char *start = text->bytes + *offset;
    const char *end = memmem(start, text->length - *offset, separator->bytes, separator->length);
    size_t length = end ? (size_t)(end - start) : text->length - *offset;
    *piece = vrt_string(start, length);
    *offset += length + separator->length;
    return true;
}

void vrt_split(VrtString text, VrtString separator, int count, VrtString *pieces, const char *where)
{
    size_t offset = 0;
    for (int i = 0; i < count; i++)
        if (!vrt_next_piece(text, separator, &offset, &pieces[i], where))
            vrt_fail(where, "$split needs %d pieces, but \"%.60s\" has %d", count, text->bytes, i);
}

void vrt_split_into(VrtString text, VrtString separator, int64_t limit, int count,
                    VrtString *pieces, const char *where)
{
    if (limit <= 0) {
        vrt_split(text, separator, count, pieces, where);
        return;
    }
    if (count > limit)
        vrt_fail(where, "$split needs %d pieces, but is limited to %d", count, (int)limit);
    size_t offset = 0;
    for (int i = 0; i < count; i++)
        if (i + 1 == limit && offset <= text->length)
            pieces[i] = vrt_string(text->bytes + offset, text->length - offset);
        else if (!vrt_next_piece(text, separator, &offset, &pieces[i], where))
            pieces[i] = vrt_string("", 0);
}
