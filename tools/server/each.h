/* A loop over a GPtrArray without NULLs. The list may itself be NULL, and may grow meanwhile. */
#ifndef TOOLS_SERVER_EACH_H
#define TOOLS_SERVER_EACH_H

#include <glib.h>

typedef struct {
    const GPtrArray *list;
    guint at;
} Cursor;

static inline void *cursor_next(Cursor *cursor)
{
    return cursor->list && cursor->at < cursor->list->len ? cursor->list->pdata[cursor->at++]
                                                          : NULL;
}

#define EACH(Type, item, list)                                     \
    for (Type * item, *item##_cursor = (void *)&(Cursor){list, 0}; \
         (item = cursor_next((void *)item##_cursor));)

#endif
