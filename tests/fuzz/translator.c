/* A libFuzzer target for the whole translator: any text gives C, or an error that says why not. */
#include "translator/translator.h"

#include <glib.h>
#include <stdint.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Translation translation = translate_text("fuzz.sl", (const char *)data, size, TRANSLATE_C);
    g_assert(translation.output || strstr(translation.messages, "error: "));
    translation_free(&translation);
    return 0;
}
