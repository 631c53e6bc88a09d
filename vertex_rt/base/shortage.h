/* The error for running out of memory, which says what the rank was doing and what holds the most.
 */
#ifndef VRT_BASE_SHORTAGE_H
#define VRT_BASE_SHORTAGE_H

/* Such as "loading" and a file's name. Both strings are kept. */
void shortage_note_work(const char *activity, const char *subject);

/* `cause` is like "could not get 9 MB". Allocates nothing. */
_Noreturn void shortage_fail(const char *cause);

#endif
