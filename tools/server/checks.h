/* Checks a change or a query, together with just the statements that it could affect or depends on.
 */
#ifndef TOOLS_SERVER_CHECKS_H
#define TOOLS_SERVER_CHECKS_H

#include "tools/server/listing.h"
#include "translator/translator.h"

/* The program owns what it points to. */
typedef struct {
    bool passes;
    bool has_only_gaps;     /* errors that further statements could mend */
    const char *messages;   /* without the warnings that have been shown before */
    const Statement *blame; /* for the first error, or NULL */
} Verdict;

/* Makes the change if it passes, and shows its warnings. */
Verdict checks_admit(const Change *change);

/* Says whether the table's input has names as ids. Fails the request if the rules cannot take that.
 */
void checks_give_names(Definition *table, bool names);

/* Where `id` stands for String; see TranslateOptions. */
const char *const *checks_named_scopes(void);

/* Shows its warnings, or fails the request. */
void checks_require(Contents contents);

/* The program owns the translation. */
const Translation *translate_listing(const Listing *listing, TranslateGoal goal,
                                     TranslateOptions options);

#endif
