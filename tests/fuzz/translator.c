/* A libFuzzer target for the whole translator: any text gives C and its explanation, or an error
 * that says why not. */
#include "translator/translator.h"

#include <glib.h>
#include <stdint.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Translation translation = translate_text("fuzz.sl", (const char *)data, size, TRANSLATE_C);
    g_assert(translation.output || strstr(translation.messages, "error: "));
    for (TranslateGoal goal = TRANSLATE_EXPLANATION;
         translation.output && goal <= TRANSLATE_ANSWER_FORM; goal++) {
        Translation other = translate_text("fuzz.sl", (const char *)data, size, goal);
        g_assert(other.output &&
                 (goal != TRANSLATE_DOT || g_utf8_validate(other.output, -1, NULL)));
        translation_free(&other);
    }
    translation_free(&translation);
    return 0;
}
